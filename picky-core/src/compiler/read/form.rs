//! The reader's output: brackets and atoms, with no meaning yet.

use super::Symbol;
use crate::compiler::vocabulary::Bracket;
use crate::runtime::error::Span;

/// What the reader made of one file.
#[derive(Default)]
pub struct Forms {
    /// The forms at the top level.
    pub forms: Vec<Form>,
    /// Every comment, in order.
    pub comments: Vec<Span>,
}

/// An atom, or a bracketed list of forms.
#[derive(Debug)]
pub struct Form {
    /// What it is.
    pub kind: FormKind,
    /// Where it is.
    pub span: Span,
}

/// The kinds of [`Form`].
#[derive(Debug)]
pub enum FormKind {
    /// `tree->stream`
    Name(Symbol),
    /// `'a`, whose symbol includes the quote.
    TypeVariable(Symbol),
    /// `42`, `2.5`, `true` or `"text"`.
    Literal(Literal),
    /// `:`
    Colon,
    /// `.field`
    Selector(Symbol),
    /// `receiver.field`
    Select(Box<Form>, Name),
    /// `{a b c}`
    List(Bracket, Vec<Form>),
    /// `#[…]`
    Attribute(Vec<Form>),
    /// `#![…]`
    ProgramAttribute(Vec<Form>),
    /// In the macro, `@name` or `@{…}`.
    Capture,
    /// Text that has already been reported.
    Invalid,
}

/// A name and where it stands.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    /// The name.
    pub symbol: Symbol,
    /// Where it stands.
    pub span: Span,
}

/// A value written out.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// A Number, or a Float where the context needs one.
    Integer(i64),
    /// A Float.
    Float(f64),
    /// An integer that is no Number, as the nearest Float. It serves as that, or as a Decimal.
    Huge(f64),
    /// A Boolean.
    Boolean(bool),
    /// A String.
    String(Box<str>),
}

impl Form {
    pub(crate) fn name(&self) -> Option<Name> {
        match self.kind {
            FormKind::Name(symbol) => Some(Name { symbol, span: self.span }),
            _ => None,
        }
    }

    pub(crate) fn list(&self) -> Option<&[Form]> {
        match &self.kind {
            FormKind::List(_, items) => Some(items),
            _ => None,
        }
    }

    pub(crate) fn is_attribute(&self) -> bool {
        matches!(self.kind, FormKind::Attribute(_))
    }

    pub(crate) fn is_colon(&self) -> bool {
        matches!(self.kind, FormKind::Colon)
    }
}
