//! How native code holds each variable.

use picky_core::compiler::interface::Ty;
use picky_core::compiler::lower::ir::{Function, Repr, Statement, Var};
use proc_macro2::TokenStream;
use quote::quote;

use crate::rust::spelling::Speller;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Number,
    Float,
    Boolean,
    /// A `Value` of the heap.
    Value,
    /// A `&str`.
    Text,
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

    pub fn is_borrowed(&self) -> bool {
        *self == Self::Text
    }

    pub fn spelled(&self, _: &Speller<'_>) -> TokenStream {
        match self {
            Self::Number => quote!(::core::primitive::i64),
            Self::Float => quote!(::core::primitive::f64),
            Self::Boolean => quote!(::core::primitive::bool),
            Self::Value => quote!(__picky::Value),
            Self::Text => quote!(&'h ::core::primitive::str),
        }
    }

    /// A first value for a variable, where the kind has one. It is never read.
    pub fn filler(&self) -> Option<TokenStream> {
        match self {
            Self::Number => Some(quote!(0_i64)),
            Self::Float => Some(quote!(0_f64)),
            Self::Boolean => Some(quote!(false)),
            Self::Value => Some(quote!(__picky::Value::UNSET)),
            Self::Text => None,
        }
    }
}

/// Reads the host's data through a reference. `fail` follows whatever returns an `Outcome`.
pub fn read(speller: &Speller<'_>, ty: &Ty, reference: &TokenStream, fail: &TokenStream) -> Expression {
    match ty {
        Ty::Number => (quote!((*#reference)), Kind::Number),
        Ty::Float => (quote!((*#reference)), Kind::Float),
        Ty::Boolean => (quote!((*#reference)), Kind::Boolean),
        _ => ([speller.lend(ty, reference), fail.clone()].into_iter().collect(), Kind::Value),
    }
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
        (Kind::Value, Kind::Number) => quote!(#tokens.as_number()),
        (Kind::Value, Kind::Float) => quote!(#tokens.as_float()),
        (Kind::Value, Kind::Boolean) => quote!(#tokens.as_boolean()),
        (Kind::Number, Kind::Value) => quote!(__picky::Value::number(#tokens)),
        (Kind::Float, Kind::Value) => quote!(__picky::Value::float(#tokens)),
        (Kind::Boolean, Kind::Value) => quote!(__picky::Value::boolean(#tokens)),
        (Kind::Text, Kind::Value) => quote!(__machine.heap.borrow_text(#tokens)#fail),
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
