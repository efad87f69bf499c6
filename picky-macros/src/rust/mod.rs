//! Picky's types and values in Rust.

pub mod crossing;
pub mod declaration;
pub mod literal;
pub mod names;
pub mod record;
pub mod spelling;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The name of a variant of one of picky-core's plain enums.
pub fn variant(value: impl std::fmt::Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

/// An empty type with this name, for rustc to put in an error.
pub fn name_type(name: &TokenStream) -> TokenStream {
    quote!(enum #name {})
}
