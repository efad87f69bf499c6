//! How native code holds each variable.

use picky_core::compiler::interface::Ty;
use picky_core::compiler::lower::ir::{Function, Repr, Statement, Var};
use proc_macro2::TokenStream;
use quote::quote;

use crate::rust::spelling::{Speller, fields_trait};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Number,
    Float,
    Boolean,
    /// A `Value` of the heap.
    Value,
    /// A `&str`.
    Text,
    /// A reference to a list, struct or enum of the host's, which has this type.
    Host(Ty),
    /// What a loop has left of a list of the host's, whose elements have this type.
    Slice(Ty),
}

/// A Rust expression, and how it holds its value.
pub type Expression = (TokenStream, Kind);

impl From<Repr> for Kind {
    fn from(repr: Repr) -> Self {
        match repr {
            Repr::Number => Self::Number,
            Repr::Float => Self::Float,
            Repr::Boolean => Self::Boolean,
            Repr::Value => Self::Value,
        }
    }
}

impl Kind {
    pub fn of_result(function: &Function) -> Self {
        function.result.unwrap_or(Repr::Value).into()
    }

    /// How the host's data of this type is held.
    pub fn of_host(ty: &Ty) -> Self {
        match ty {
            Ty::Number => Self::Number,
            Ty::Float => Self::Float,
            Ty::Boolean => Self::Boolean,
            Ty::String => Self::Text,
            Ty::List(_) | Ty::Data(..) => Self::Host(ty.clone()),
            _ => Self::Value,
        }
    }

    pub fn is_borrowed(&self) -> bool {
        matches!(self, Self::Text | Self::Host(_))
    }

    pub fn spelled(&self, speller: &Speller<'_>) -> TokenStream {
        match self {
            Self::Number => quote!(::core::primitive::i64),
            Self::Float => quote!(::core::primitive::f64),
            Self::Boolean => quote!(::core::primitive::bool),
            Self::Value => quote!(__picky::Value),
            Self::Text => quote!(&'h ::core::primitive::str),
            Self::Host(ty @ Ty::Data(..)) => {
                let fields = fields_trait(speller.crossing.number(ty));
                quote!(&'h impl #fields)
            }
            Self::Host(ty) => {
                let reader = speller.reader(ty);
                quote!(&'h impl #reader)
            }
            Self::Slice(_) => quote!(_),
        }
    }

    /// A first value for a variable, where the kind has one. It is never read.
    pub fn filler(&self) -> Option<TokenStream> {
        match self {
            Self::Number => Some(quote!(0_i64)),
            Self::Float => Some(quote!(0_f64)),
            Self::Boolean => Some(quote!(false)),
            Self::Value => Some(quote!(__picky::Value::UNSET)),
            Self::Text | Self::Host(_) | Self::Slice(_) => None,
        }
    }
}

/// Reads the host's data through a reference. `fail` follows whatever returns an `Outcome`.
pub fn read(speller: &Speller<'_>, ty: &Ty, reference: &TokenStream, fail: &TokenStream) -> Expression {
    let tokens = match ty {
        Ty::Number => quote!(__picky::AsNumber::number(#reference)#fail),
        Ty::Float => quote!(__picky::AsFloat::float(#reference)),
        Ty::Boolean => quote!(__picky::AsBoolean::boolean(#reference)),
        Ty::String => quote!(__picky::AsText::text(#reference)),
        Ty::List(_) => reference.clone(),
        Ty::Data(..) => {
            let reader = speller.reader(ty);
            quote!(#reader::__target(#reference))
        }
        _ => [speller.lend(ty, reference), fail.clone()].into_iter().collect(),
    };
    (tokens, Kind::of_host(ty))
}

/// Changes how a value is held. Only making a `Value` of something borrowed needs `__machine`.
pub fn convert(
    speller: &Speller<'_>,
    (tokens, from): Expression,
    to: &Kind,
    fail: &TokenStream,
) -> TokenStream {
    match (&from, to) {
        _ if from == *to => tokens,
        (Kind::Host(_), Kind::Slice(_)) => quote!(#tokens.__items()),
        (Kind::Value, Kind::Number) => quote!(#tokens.as_number()),
        (Kind::Value, Kind::Float) => quote!(#tokens.as_float()),
        (Kind::Value, Kind::Boolean) => quote!(#tokens.as_boolean()),
        (Kind::Number, Kind::Value) => quote!(__picky::Value::number(#tokens)),
        (Kind::Float, Kind::Value) => quote!(__picky::Value::float(#tokens)),
        (Kind::Boolean, Kind::Value) => quote!(__picky::Value::boolean(#tokens)),
        (Kind::Text, Kind::Value) => quote!(__machine.heap.borrow_text(#tokens)#fail),
        (Kind::Host(ty), Kind::Value) => [speller.lend(ty, &tokens), fail.clone()].into_iter().collect(),
        // Booleans are compared as Numbers.
        _ => convert(speller, (convert(speller, (tokens, from), &Kind::Value, fail), Kind::Value), to, fail),
    }
}

/// How often each variable is assigned, and whether a loop takes elements off it.
pub fn assignments(function: &Function) -> Vec<(usize, bool)> {
    let mut uses = vec![(0, false); function.variables.len()];
    let mut pending: Vec<&Statement> = function.body.iter().collect();
    while let Some(statement) = pending.pop() {
        match *statement {
            Statement::Set(Var(var), ..) => uses[var].0 += 1,
            Statement::Next { element, list, .. } => {
                (uses[element.0].0, uses[list.0].1) = (uses[element.0].0 + 1, true)
            }
            _ => pending.extend(statement.inner()),
        }
    }
    uses
}

/// A parameter borrows what it is offered, unless a tail call assigns it.
pub fn parameters(function: &Function, offered: &[Kind]) -> Vec<Kind> {
    let uses = if offered.iter().any(Kind::is_borrowed) { assignments(function) } else { Vec::new() };
    let kind = |at: usize| match offered.get(at) {
        Some(kind) if kind.is_borrowed() && uses[at].0 == 0 => kind.clone(),
        _ => function.variables[at].into(),
    };
    (0..function.arity + usize::from(function.takes_closure)).map(kind).collect()
}
