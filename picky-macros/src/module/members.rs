//! The syntax of the braces after a bound type: `{ type: type_, id: |r| r.id(), Other: _ }`.

use proc_macro2::{Group, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

use crate::report::PlacedReport;
use crate::rust::bound::Member;
use crate::tokens::{flatten, is_mark, is_word};

/// `name: member`
pub struct Listed {
    pub name: String,
    pub tokens: (Span, Span),
    pub member: Member,
}

pub fn parse(braces: &Group) -> Result<Vec<Listed>, PlacedReport> {
    let tokens = flatten(braces.stream());
    let (mut rest, mut listed) = (&tokens[..], Vec::new());
    while let [first, ..] = rest {
        let malformed = || {
            let help = "write `field: rust_field`, `field: |value| expression`, `Variant: RustVariant` or `Variant: _`";
            PlacedReport::syntax("expected `name: …`", help, first.span())
        };
        let (name, after) = rest.split_at(name_length(rest).ok_or_else(malformed)?);
        // A getter may hold commas of its own, as in `collect::<HashMap<_, _>>()`.
        let is_end = |&at: &usize| {
            is_mark(&after[at], ',') && (at + 1 == after.len() || name_length(&after[at + 1..]).is_some())
        };
        let end = (0..after.len()).find(is_end).unwrap_or(after.len());
        listed.push(Listed {
            name: name.iter().map(ToString::to_string).collect(),
            tokens: (first.span(), name[name.len() - 1].span()),
            member: member(&after[1..end]).ok_or_else(malformed)?,
        });
        rest = after.get(end + 1..).unwrap_or_default();
    }
    Ok(listed)
}

/// How many tokens make the Picky name before a `:`, if one starts here.
fn name_length(tokens: &[TokenTree]) -> Option<usize> {
    let ends = |token: &TokenTree| {
        is_mark(token, ':') || is_mark(token, ',') || matches!(token, TokenTree::Group(_))
    };
    let length = tokens.iter().position(ends).filter(|&at| at > 0 && is_mark(&tokens[at], ':'))?;
    let is_path = matches!(&tokens[length..], [TokenTree::Punct(first), second, ..]
        if first.spacing() == Spacing::Joint && is_mark(second, ':'));
    (!is_path).then_some(length)
}

fn member(tokens: &[TokenTree]) -> Option<Member> {
    let stream = || tokens.iter().cloned().collect::<TokenStream>();
    match tokens {
        [only] if only.to_string() == "_" => Some(Member::Rest),
        [_] => syn::parse2(stream()).ok().map(Member::Renamed),
        [first, ..] if is_mark(first, '|') || is_word(first, "move") => {
            Some(Member::Getter(moved_inside(stream())))
        }
        _ => None,
    }
}

/// A getter is written outside the module, and used inside it.
fn moved_inside(getter: TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = getter.into_iter().collect();
    let starts_path = |at: usize| {
        let is_colon = |at: usize| tokens.get(at).is_some_and(|token| is_mark(token, ':'));
        is_colon(at + 1) && is_colon(at + 2) && !(at > 1 && is_colon(at - 1) && is_colon(at - 2))
    };
    let moved = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            let mut inner = Group::new(group.delimiter(), moved_inside(group.stream()));
            inner.set_span(group.span());
            quote!(#inner)
        }
        _ if is_word(token, "self") && starts_path(at) => quote!(super),
        _ if is_word(token, "super") && starts_path(at) => quote!(super::super),
        _ => quote!(#token),
    };
    tokens.iter().enumerate().map(moved).collect()
}
