//! A Json that was computed during the build, as a Rust expression.

use picky_core::compiler::program::Datum;
use picky_core::runtime::values::JsonKind;
use proc_macro2::TokenStream;
use quote::quote;

use super::plain;
use super::writing::variant;

/// Its type in Rust.
pub fn rust() -> TokenStream {
    quote!(__picky::json::Value)
}

/// A constant of native code. Each node adds to `count`.
pub fn native(datum: &Datum, count: &mut usize) -> TokenStream {
    *count += 1;
    let Datum::Json(kind, parts) = datum else { return plain::constant(datum) };
    let (name, parts) = (variant(*kind), parts.iter().map(|part| native(part, count)).collect::<Vec<_>>());
    match kind {
        JsonKind::Null => quote!(__picky::Json::Null),
        JsonKind::Array => quote!(__picky::Json::Array(&[#(#parts),*])),
        JsonKind::Object => {
            let entries = parts.chunks(2).map(|entry| quote!((#(#entry),*)));
            quote!(__picky::Json::Object(&[#(#entries),*]))
        }
        _ => quote!(__picky::Json::#name(#(#parts),*)),
    }
}

/// A `serde_json::Value`.
pub fn owned(datum: &Datum) -> TokenStream {
    let Datum::Json(kind, parts) = datum else { return plain::constant(datum) };
    let (rust, written) = (rust(), parts.iter().map(owned).collect::<Vec<_>>());
    match (kind, &parts[..]) {
        (JsonKind::Null, _) => quote!(#rust::Null),
        (JsonKind::Numeral, _) => quote!(__picky::json::numeral(#(#written)*)),
        (_, [Datum::Float(float)]) if !float.is_finite() => {
            let text = float.to_string();
            quote!(__picky::json::numeral(#text))
        }
        (JsonKind::Integer, _) => quote!(<#rust as ::core::convert::From<i64>>::from(#(#written)*)),
        (JsonKind::Array, _) => quote!(#rust::Array(__picky::vec![#(#written),*])),
        (JsonKind::Object, _) => {
            let entries = written.chunks(2).map(|entry| quote!((#(#entry),*)));
            quote!(<#rust as ::core::iter::FromIterator<(&str, #rust)>>::from_iter([#(#entries),*]))
        }
        _ => quote!(<#rust as ::core::convert::From<_>>::from(#(#written)*)),
    }
}
