//! Keeping rustc from suggesting Rust inside a Picky program, as in `[name() : String]`.
//!
//! rustc suggests no edit to what a derive has written. So code that rustc itself may refuse goes through one, which
//! stands at the user's token. rustc names the derive below each error, and that name is the one place to state the rule.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::tokens::is_word;

/// An expression within the items of [`under_rule`] whose errors are about that rule.
pub fn checked(expression: &TokenStream) -> TokenStream {
    quote!(__checked(#expression))
}

/// Declares `items`, in a block that has no other rule. Errors in what is [`checked`] point at `span`.
pub fn under_rule(rule: &str, items: &TokenStream, span: Span) -> TokenStream {
    let rule = Ident::new(rule, Span::call_site().located_at(span));
    quote!(use __picky::Rule as #rule; #[derive(#rule)] #[__items(#items)] struct __Rule;)
}

/// The derive. Its input starts with the attribute that holds the items.
pub fn derive(input: TokenStream) -> TokenStream {
    let inside = |tokens: TokenStream| {
        let mut groups = tokens.into_iter().filter_map(|token| match token {
            TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        });
        groups.next().unwrap_or_default()
    };
    claimed(inside(inside(input)), false)
}

/// Makes the tokens of each checked expression the derive's own.
fn claimed(tokens: TokenStream, is_checked: bool) -> TokenStream {
    let (mut output, mut follows_mark) = (TokenStream::new(), false);
    for mut token in tokens {
        let is_claimed = std::mem::replace(&mut follows_mark, is_word(&token, "__checked")) || is_checked;
        // What these two mean depends on the crate that wrote them.
        let is_foreign = is_word(&token, "$crate") || is_word(&token, "gen");
        let span = if is_claimed && !is_foreign { Span::call_site() } else { token.span() };
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), claimed(group.stream(), is_claimed)).into();
        }
        token.set_span(span);
        output.extend((!follows_mark).then_some(token));
    }
    output
}
