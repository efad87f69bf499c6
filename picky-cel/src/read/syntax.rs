//! A CEL expression as it was written, with its macros recognised.

use picky_core::runtime::error::Span;

/// The number of an expression among the parts of its text.
pub type PartId = usize;

#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub kind: &'a Kind<'a>,
    pub span: Span,
    pub part: PartId,
}

/// Two are equal if they are written alike, wherever they stand.
impl PartialEq for Expr<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl PartialEq for Name<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

#[derive(PartialEq)]
pub enum Kind<'a> {
    Literal(Literal<'a>),
    Variable(&'a str),
    /// `of.field` or `of[index]`, perhaps with a `?`.
    Access {
        of: Expr<'a>,
        key: Key<'a>,
        is_optional: bool,
    },
    /// `has(of.field)`
    Has(Expr<'a>, Name<'a>),
    Call(Call<'a>),
    Not(Expr<'a>),
    Arithmetic(Arithmetic, &'a [Expr<'a>]),
    Relation(Relation, Expr<'a>, Expr<'a>),
    /// A chain of `&&`, which `false` decides, or of `||`.
    Logic {
        decisive: bool,
        operands: &'a [Expr<'a>],
    },
    /// A chain of `?:`.
    Choice(&'a [[Expr<'a>; 2]], Expr<'a>),
    List(&'a [Element<'a>]),
    Map(&'a [(Expr<'a>, Element<'a>)]),
    Macro(Macro<'a>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Literal<'a> {
    Null,
    Bool(bool),
    Int(i64),
    Double(f64),
    String(&'a str),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Key<'a> {
    Field(Name<'a>),
    Index(Expr<'a>),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Call<'a> {
    pub name: Name<'a>,
    /// Whether the first argument stands before the name.
    pub is_method: bool,
    pub arguments: &'a [Expr<'a>],
}

/// An element of a list or a value of a map. One after a `?` is an optional, and is left out if it has no value.
#[derive(Clone, Copy, PartialEq)]
pub struct Element<'a> {
    pub value: Expr<'a>,
    pub is_optional: bool,
}

/// A form that gives a variable to `body`.
#[derive(Clone, Copy, PartialEq)]
pub struct Macro<'a> {
    pub binder: Binder<'a>,
    pub subject: Expr<'a>,
    pub variable: &'a str,
    pub body: Expr<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Binder<'a> {
    /// `all`, which `false` decides, or `exists`.
    Quantifier {
        decisive: bool,
    },
    ExistsOne,
    Filter,
    Map {
        filter: Option<Expr<'a>>,
    },
    OptMap,
    OptFlatMap,
    Bind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Arithmetic {
    Add,
    /// With one operand, it negates.
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Arithmetic {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
}

impl Relation {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
            Self::In => "in",
        }
    }
}

impl<'a> Expr<'a> {
    pub fn literal(self) -> Option<Literal<'a>> {
        if let Kind::Literal(literal) = *self.kind { Some(literal) } else { None }
    }
}

impl<'a> Key<'a> {
    /// A field, or a string in brackets.
    pub fn text(self) -> Option<&'a str> {
        match self {
            Self::Field(name) => Some(name.text),
            Self::Index(index) => {
                if let Literal::String(text) = index.literal()? {
                    Some(text)
                } else {
                    None
                }
            }
        }
    }
}

impl<'a> Kind<'a> {
    /// Visits the expressions directly inside it, in the order in which they are evaluated.
    pub fn for_each_child(&self, mut visit: impl FnMut(Expr<'a>)) {
        match *self {
            Self::Literal(_) | Self::Variable(_) => {}
            Self::Access { of, key: Key::Field(_), .. } | Self::Has(of, _) | Self::Not(of) => visit(of),
            Self::Access { of: left, key: Key::Index(right), .. } | Self::Relation(_, left, right) => {
                [left, right].into_iter().for_each(visit);
            }
            Self::Call(Call { arguments: all, .. })
            | Self::Arithmetic(_, all)
            | Self::Logic { operands: all, .. } => {
                all.iter().copied().for_each(visit);
            }
            Self::Choice(arms, otherwise) => {
                arms.iter().flatten().copied().chain([otherwise]).for_each(visit)
            }
            Self::List(elements) => elements.iter().for_each(|element| visit(element.value)),
            Self::Map(entries) => entries.iter().flat_map(|(key, it)| [*key, it.value]).for_each(visit),
            Self::Macro(Macro { binder, subject, body, .. }) => {
                let filter = if let Binder::Map { filter } = binder { filter } else { None };
                [Some(subject), filter, Some(body)].into_iter().flatten().for_each(visit);
            }
        }
    }
}
