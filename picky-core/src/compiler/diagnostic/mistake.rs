//! Every mistake that a program can hold.

use super::{AttributeMistake, MayFail, OverBudget, ParseMistake, ReadMistake, Rewrite, SpecPart, Wrapper};
use crate::compiler::bounds::Bound;
use crate::compiler::source::{Sources, Unreadable};
use crate::compiler::vocabulary::Class;
use crate::runtime::error::{Code, Fault, ReasonLine, Report, Span};
use crate::runtime::extension::{Extension, Feature};

/// One mistake. Names and types in it have already been printed.
pub(crate) enum Mistake {
    Read(ReadMistake),
    Parse(ParseMistake),
    Attribute(AttributeMistake),
    Encoding {
        line: usize,
    },
    Import {
        path: String,
        mistake: ImportMistake,
    },
    TooLarge(Bound),
    Unbound {
        namespace: Namespace,
        name: String,
        hint: Option<Hint>,
    },
    UnboundInAlternative {
        name: String,
        bound: Span,
    },
    /// A function that `let` or `with` binds uses its own name.
    NotRecursive {
        name: String,
        binding: Span,
        value: Span,
    },
    FreeTypeVariable {
        name: String,
    },
    Duplicate {
        name: String,
        first: Span,
    },
    AmbiguousImport {
        name: String,
        first: Span,
        second: Span,
    },
    Mismatch {
        expected: String,
        found: String,
        reason: Reason,
        repair: Option<&'static str>,
        /// The calls that would convert it, if it is an expression.
        wrappers: &'static [Wrapper],
        namesakes: Option<(Box<str>, [Span; 2])>,
    },
    /// A mismatch with a parameter that has no annotation, and whose type took its default.
    Defaulted {
        function: String,
        parameter: Span,
        default: String,
        found: String,
        annotation: String,
    },
    OutsideClass {
        class: Class,
        found: String,
        is_rigid: bool,
        reason: Reason,
    },
    RigidEscape {
        name: String,
    },
    RustSyntax {
        repair: Rewrite,
    },
    ContainsOnList {
        found: String,
        repair: Rewrite,
    },
    UpdateOfVariants {
        found: String,
    },
    ExternType {
        name: String,
        found: String,
    },
    RuleType {
        name: String,
        found: String,
    },
    FormAsValue {
        name: &'static str,
        shape: String,
    },
    NotAFunction {
        found: String,
        repair: Option<Rewrite>,
    },
    /// `{a > b}`, where the type of `a` was not known.
    InfixCall {
        repair: Rewrite,
    },
    Arity {
        callee: String,
        expected: Count,
        found: usize,
        repair: Option<Rewrite>,
    },
    /// Too few fields by position, where the last has a default.
    DefaultsByPosition {
        variant: String,
        expected: usize,
        found: usize,
        example: String,
    },
    TypeArity {
        name: String,
        expected: usize,
        found: usize,
    },
    PatternArity {
        variant: String,
        expected: usize,
        found: usize,
    },
    TemplateArity {
        holes: usize,
        found: usize,
    },
    UnfitSpec {
        hole: String,
        part: SpecPart,
        found: String,
    },
    InfiniteType {
        variable: String,
        ty: String,
    },
    BadLiteral {
        extension: Extension,
        reason: String,
    },
    /// The replacement of a `regex-replace` names a group that its pattern lacks.
    #[cfg_attr(not(feature = "regex"), expect(dead_code, reason = "only a pattern has groups"))]
    NoSuchGroup {
        name: String,
        meant: Option<String>,
    },
    Unreadable {
        found: String,
        why: Unread,
    },
    Feature {
        name: String,
        feature: Feature,
    },
    CondWithoutElse,
    NonExhaustive {
        missing: String,
        has_guards: bool,
    },
    UnreachableCase {
        clause: Span,
    },
    EscapingType {
        name: String,
        declared: Span,
        found: String,
    },
    UninhabitedType {
        name: String,
    },
    NegativeType {
        name: String,
        holder: Span,
        is_total: bool,
    },
    UnknownField {
        field: String,
        owner: Option<String>,
        nearest: Option<String>,
        known: Vec<String>,
    },
    AmbiguousField {
        field: String,
        candidates: Vec<String>,
    },
    AmbiguousVariant {
        name: String,
        candidates: Vec<String>,
    },
    UnknownVariant {
        owner: String,
        variant: String,
        nearest: Option<String>,
        known: Vec<String>,
    },
    MissingFields {
        variant: String,
        missing: Vec<String>,
    },
    RecNotDelayed {
        cycle: Vec<String>,
        at: Span,
    },
    Termination {
        cycle: Vec<RecursiveCall>,
        mistake: TerminationMistake,
        is_total: bool,
    },
    OverBudget(Box<OverBudget>),
    /// An infallible function, and how it may fail.
    MayFail(String, Box<MayFail>),
    TestDiffers {
        actual: String,
        expected: String,
        reasons: Vec<ReasonLine>,
    },
    TestFault {
        reasons: Vec<ReasonLine>,
        fault: Fault,
        detail: Option<Box<str>>,
        at: Option<Span>,
    },
    ConstantFault {
        name: String,
        fault: Fault,
        detail: Option<Box<str>>,
        at: Option<Span>,
    },
    Claim(super::ClaimMistake),
    Replacement(ReplacementMistake),
}

pub(crate) enum ImportMistake {
    /// The two files that the path could mean.
    Ambiguous([String; 2]),
    Load(Unreadable),
    /// The files of the cycle, from the first back to the first.
    Cycle(Vec<String>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Values,
    Types,
}

/// Why `from-json` cannot read a type.
#[derive(Clone, Copy)]
pub(crate) enum Unread {
    /// A part of it is not known.
    Unknown,
    /// An untagged variant holds it, and nothing else.
    Circular,
    /// The default of one of its fields reads it again.
    ReadByDefault,
}

/// The likeliest reason why a name is not in scope.
pub(crate) enum Hint {
    /// Another file defines it, here, without `pub`.
    Private(Span),
    OtherNamespace,
    /// It is from another language, and these words say what Picky has.
    Foreign(&'static str),
    /// It is a function of another language, which Picky has under another name.
    Counterpart,
    Nearest(String),
}

/// Why a type was expected.
#[derive(Clone, Copy)]
pub(crate) enum Reason {
    Context,
    Annotation(Span),
    Result(Span),
    /// The callee, and which argument.
    Argument(Span, usize),
    Field(Span),
    SharedField(Span),
    Branch(Span),
    Element(Span),
    Subject(Span),
    Pattern(Span),
    TestSide(Span),
    Test,
    ZeroTest,
    Connective,
    /// As the body of a claim.
    Claim,
    /// By a binding of an `if-some`.
    Optional,
}

/// How many arguments something takes.
#[derive(Clone, Copy)]
pub(crate) enum Count {
    Exactly(usize),
    OneOrTwo,
    TwoOrMore,
    Even,
    Any,
}

impl Count {
    pub fn allows(self, count: usize) -> bool {
        match self {
            Self::Exactly(exactly) => count == exactly,
            Self::OneOrTwo => matches!(count, 1 | 2),
            Self::TwoOrMore => count >= 2,
            Self::Even => count.is_multiple_of(2),
            Self::Any => true,
        }
    }
}

pub(crate) struct RecursiveCall {
    pub caller: String,
    pub callee: String,
    pub span: Span,
}

/// The likeliest reason why a recursion could not be proved to end. Later ones say more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TerminationMistake {
    NothingShrinks,
    MayBeNoShorter,
    NoBound,
    StepMayBeZero,
    FloatMeasure,
    EqualityAsBound,
    UsedAsValue,
    EndlessStream,
}

/// Why new text cannot replace a compiled-in module.
pub(crate) enum ReplacementMistake {
    MissingFunction { name: String, ty: String },
    ExtraFunction { name: String },
    DifferentType { name: String, expected: String, found: String },
    DifferentDatatype { name: String, expected: String },
    DifferentStub { name: String, expected: String, found: String },
    UnboundExtern { name: String },
    FallibleExtern { function: String, name: String },
}

impl From<ReadMistake> for Mistake {
    fn from(mistake: ReadMistake) -> Self {
        Self::Read(mistake)
    }
}

impl From<ParseMistake> for Mistake {
    fn from(mistake: ParseMistake) -> Self {
        Self::Parse(mistake)
    }
}

impl From<AttributeMistake> for Mistake {
    fn from(mistake: AttributeMistake) -> Self {
        Self::Attribute(mistake)
    }
}

impl From<ReplacementMistake> for Mistake {
    fn from(mistake: ReplacementMistake) -> Self {
        Self::Replacement(mistake)
    }
}

impl Mistake {
    pub(crate) fn describe(self, sources: &Sources) -> Report {
        super::wording::describe(self, sources)
    }

    pub(super) fn code(&self) -> Code {
        match self {
            Self::Attribute(AttributeMistake::FieldIsTag { .. }) => Code::Duplicate,
            Self::Replacement(ReplacementMistake::FallibleExtern { .. }) => Code::MayFail,
            Self::Read(_) | Self::Parse(_) | Self::Attribute(_) | Self::FormAsValue { .. } => Code::Syntax,
            Self::Encoding { .. } => Code::Encoding,
            Self::Import { .. } => Code::Import,
            Self::TooLarge(_) => Code::TooLarge,
            Self::Unbound { namespace: Namespace::Values, .. }
            | Self::UnboundInAlternative { .. }
            | Self::NotRecursive { .. }
            | Self::Replacement(
                ReplacementMistake::MissingFunction { .. } | ReplacementMistake::UnboundExtern { .. },
            ) => Code::UnboundName,
            Self::Unbound { .. } | Self::FreeTypeVariable { .. } => Code::UnknownType,
            Self::Duplicate { .. } | Self::AmbiguousImport { .. } => Code::Duplicate,
            Self::Mismatch { .. }
            | Self::Defaulted { .. }
            | Self::OutsideClass { .. }
            | Self::RigidEscape { .. }
            | Self::RustSyntax { .. }
            | Self::ContainsOnList { .. }
            | Self::UpdateOfVariants { .. }
            | Self::ExternType { .. }
            | Self::RuleType { .. }
            | Self::UnfitSpec { .. }
            | Self::Unreadable { .. }
            | Self::Replacement(_) => Code::TypeMismatch,
            Self::BadLiteral { .. } | Self::NoSuchGroup { .. } => Code::BadLiteral,
            Self::Feature { .. } => Code::Feature,
            Self::NotAFunction { .. } | Self::InfixCall { .. } => Code::NotAFunction,
            Self::Arity { .. }
            | Self::DefaultsByPosition { .. }
            | Self::TypeArity { .. }
            | Self::PatternArity { .. }
            | Self::TemplateArity { .. } => Code::Arity,
            Self::InfiniteType { .. } => Code::InfiniteType,
            Self::CondWithoutElse | Self::NonExhaustive { .. } => Code::NonExhaustive,
            Self::UnreachableCase { .. } => Code::UnreachableCase,
            Self::EscapingType { .. } => Code::EscapingType,
            Self::UninhabitedType { .. } => Code::UninhabitedType,
            Self::NegativeType { .. } => Code::NegativeType,
            Self::UnknownField { .. } => Code::UnknownField,
            Self::AmbiguousVariant { .. } => Code::AmbiguousVariant,
            Self::UnknownVariant { .. } => Code::UnboundName,
            Self::AmbiguousField { .. } => Code::AmbiguousField,
            Self::MissingFields { .. } => Code::MissingField,
            Self::RecNotDelayed { .. } => Code::RecNotDelayed,
            Self::Termination { .. } => Code::Termination,
            Self::OverBudget(_) => Code::OverBudget,
            Self::MayFail(..) => Code::MayFail,
            Self::Claim(mistake) => mistake.code(),
            Self::TestDiffers { .. } | Self::TestFault { .. } => Code::TestFailed,
            Self::ConstantFault { fault, .. } => crate::runtime::error::describe_fault(*fault, None).code,
        }
    }
}
