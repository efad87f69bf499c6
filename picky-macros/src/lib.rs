//! The `picky!` macro: Rust tokens in, picky-core, Rust tokens out. Depend on `picky-lang` instead.

mod expression;
mod front;
mod module;
mod native;
mod report;
mod rust;
mod tokens;

use proc_macro2::TokenStream;

/// Expands a Picky program. The first token is the path of the `picky` crate.
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    let krate = tokens.next();
    let prelude = quote::quote!(use #krate::__private as __picky;);
    let tokens = tokens::without_inner_docs(tokens);
    if module::is_module(&tokens) {
        module::expand(&prelude, tokens)
    } else {
        expression::expand(&prelude, tokens)
    }
    .into()
}

/// Declares the items of its attribute. Only generated code uses it.
#[doc(hidden)]
#[proc_macro_derive(Rule, attributes(__items))]
pub fn rule(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    rust::rule::derive(input.into()).into()
}
