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

/// Makes rustc word a missing implementation as `message`, in which `{Self}` is the type at fault.
pub fn on_unimplemented(message: &str, note: Option<&str>) -> TokenStream {
    let (message, note) = (format!("[type-mismatch] {message}"), note.into_iter());
    quote!(#[diagnostic::on_unimplemented(message = #message, label = "this does not fit" #(, note = #note)*)])
}
