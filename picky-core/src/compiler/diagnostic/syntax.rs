//! The mistakes that reading and parsing find.

use super::Rewrite;
use crate::compiler::vocabulary::{Attribute, Bracket, BudgetKey, Keyword};
use crate::runtime::error::Span;
use crate::runtime::extension::Extension;

/// Text that is no token, or brackets that do not match.
pub(crate) enum ReadMistake {
    BadNumber(String),
    NumberOutOfRange,
    FloatOutOfRange,
    BadEscape,
    UnterminatedString,
    UnterminatedComment,
    SemicolonInMacro,
    StrayDot,
    CurlyQuote(char),
    SingleQuotes,
    Invisible(char),
    Unclosed { innermost: Bracket, gaps: Vec<Gap> },
    Unopened(Bracket),
    Mismatched { opened: Bracket, at: Span, found: Bracket, gaps: Vec<Gap> },
}

/// Where the indentation suggests that a closing bracket is missing.
#[derive(Clone, Copy)]
pub(crate) struct Gap {
    pub bracket: Bracket,
    pub opener: Span,
    /// The token that it would follow.
    pub after: Span,
}

/// A form of the wrong shape.
pub(crate) enum ParseMistake {
    Missing(Keyword, Part),
    NotBracketed(Keyword, Part),
    Extra(Keyword),
    Infix {
        repair: Rewrite,
    },
    RustCall {
        repair: Rewrite,
    },
    EqualsSign {
        name: Span,
        sign: Span,
        value: Span,
    },
    ArrowBeforeResult,
    ArrowInClause(Keyword),
    ElseInIf,
    EmptyBrackets,
    NotAName,
    NotAnExpression,
    NotAType,
    NotATypeParameter,
    NotAPattern,
    FloatPattern,
    BoundKeyword(Keyword),
    MisplacedKeyword(Keyword),
    NestedDefinition(Keyword),
    CapitalisedVariable(String),
    LowercaseType(String),
    QualifiedDeclaration(String),
    ResultNotLast,
    NotOneExpression,
    PrivateRule,
    TestShape,
    UpdateShape,
    IfSomeShape,
    FieldShape,
    MixedFields,
    LocalDefault,
    StrayColon,
    MisplacedLabel,
    TemplateNotLiteral,
    NeedsLiteral(Extension),
    TemplateBrace(char),
    /// These two have the hole.
    SpecShape(String),
    SpecTooWide(String),
    GuardShape,
}

/// A part of a format spec that only some types can have.
#[derive(Clone, Copy)]
pub(crate) enum SpecPart {
    Radix,
    Sign,
    Zeros,
    Precision,
}

/// A misused attribute. A span in one is that of another attribute, which it is at odds with.
pub(crate) enum AttributeMistake {
    Unknown {
        nearest: Option<String>,
    },
    /// Where no attribute can stand.
    Stray,
    Misplaced(Attribute),
    Shape(Attribute),
    Repeated(Attribute, Span),
    /// A promise on a definition of the type `found`.
    NotAFunction {
        attribute: Attribute,
        name: String,
        found: String,
    },
    UnknownKey(String),
    MissingKey(BudgetKey),
    RepeatedKey(BudgetKey, Span),
    NotACount(BudgetKey),
    UnknownCasing,
    TagAndUntagged(Span),
    OtherWithFields,
    OtherInUntagged(Span),
    NoRoomForTag {
        variant: String,
        tag: Span,
    },
    FieldIsTag {
        name: String,
        tag: Span,
    },
}

/// A part of a special form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Name,
    Type,
    Value,
    Body,
    Header,
    Parameters,
    Function,
    Binding,
    Bindings,
    Test,
    Then,
    Else,
    Clause,
    Pattern,
    Declaration,
    Variant,
    Path,
}
