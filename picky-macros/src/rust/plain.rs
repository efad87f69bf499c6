//! Values that need no type to be written as Rust.

use picky_core::compiler::program::Datum;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

pub fn number(number: i64) -> TokenStream {
    quote!(#number)
}

pub fn float(float: f64) -> TokenStream {
    if float.is_finite() {
        return Literal::f64_unsuffixed(float).to_token_stream();
    }
    let bits = float.to_bits();
    quote!(f64::from_bits(#bits))
}

/// A value of a type that a `const` can have.
pub fn constant(datum: &Datum) -> TokenStream {
    match datum {
        Datum::Number(number) => Literal::i64_unsuffixed(*number).to_token_stream(),
        Datum::Float(value) => float(*value),
        Datum::Boolean(boolean) => quote!(#boolean),
        Datum::String(text) => quote!(#text),
        Datum::List(elements) => {
            let elements = elements.iter().map(constant);
            quote!(&[#(#elements),*])
        }
        _ => unreachable!("no other value has a constant type"),
    }
}
