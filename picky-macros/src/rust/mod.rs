//! Picky's types and values in Rust.

pub mod bound;
pub mod crossing;
pub mod declaration;
pub mod externs;
pub mod fit;
pub mod literal;
mod markdown;
pub mod names;
pub mod record;
mod refusal;
pub mod signature;
pub mod spelling;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

/// The name of a variant of one of picky-core's plain enums.
pub fn variant(value: impl std::fmt::Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

/// Makes errors in `tokens` point at `span`, and leaves what their names mean as it is.
pub fn relocated(tokens: TokenStream, span: Span) -> TokenStream {
    let relocate = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), relocated(group.stream(), span)).into();
        }
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.into_iter().map(relocate).collect()
}

/// Makes rustc's own errors in an expression point at `span`, with no suggestion of Rust to write there.
///
/// The tokens stay in this library, inside a macro that is called at `span`. rustc names that macro below each
/// error, so `rule` is the one place to say what went wrong.
pub fn under_rule(rule: &str, expression: TokenStream, span: Span) -> TokenStream {
    let (name, called) = (Ident::new(rule, Span::call_site()), Ident::new(rule, span));
    let (expression, call) = (relocated(expression, Span::call_site()), quote_spanned!(span=> #called!()));
    quote!(({ macro_rules! #name { () => { #expression } } #call }))
}
