//! The syntax of the list in `#[bind(…)]`.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Token, TypePath};

use super::members::{self, Listed};
use crate::report::PlacedReport;
use crate::rust::bound::{Bound, Target};
use crate::tokens::{flatten, is_mark};

/// `name = path`
pub struct Binding {
    pub name: String,
    pub tokens: (Span, Span),
    pub bound: Bound,
    pub listed: Vec<Listed>,
    /// Whether the path needs the names around the module.
    pub needs_scope: bool,
}

/// Reads on after a malformed binding, so that the others still stand.
pub fn parse_list(list: TokenStream) -> Vec<Result<Binding, PlacedReport>> {
    let all = |input: ParseStream<'_>| {
        let mut bindings = Vec::new();
        while !input.is_empty() {
            if input.parse::<Option<Token![,]>>()?.is_none() {
                bindings.push(binding(input));
            }
        }
        Ok(bindings)
    };
    all.parse2(flatten(list).into_iter().collect())
        .unwrap_or_else(|error| vec![Err(not_a_path(error.span()))])
}

fn is_at_end(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,])
}

/// A Picky name is any run of tokens, and may hold a `=`. It ends at the one that only a path follows.
fn binding(input: ParseStream<'_>) -> Result<Binding, PlacedReport> {
    let (start, mut read) = (input.span(), Vec::<TokenTree>::new());
    while !is_at_end(input)
        && let Ok(token) = input.parse::<TokenTree>()
    {
        let ahead = input.fork();
        if is_mark(&token, '=')
            && let Some(last) = read.last()
            && let Ok(bound) = bound(&ahead)
            && let Ok(braces) = ahead.parse::<Option<Group>>()
            && braces.as_ref().is_none_or(|it| it.delimiter() == Delimiter::Brace)
            && is_at_end(&ahead)
            && let Ok((bound, needs_scope)) = moved_inside(bound)
        {
            input.advance_to(&ahead);
            let name = read.iter().map(ToString::to_string).collect();
            let listed = braces.as_ref().map_or(Ok(Vec::new()), members::parse)?;
            return Ok(Binding { name, tokens: (start, last.span()), bound, listed, needs_scope });
        }
        read.push(token);
    }
    let equals = read.iter().rposition(|token| is_mark(token, '=')).filter(|&at| at > 0);
    Err(match equals.and_then(|at| read.get(at + 1)) {
        Some(token) => not_a_path(token.span()),
        None => {
            let help = "write `Record = path::Struct` or `extern-name = path::function`";
            PlacedReport::syntax("expected `name = path`", help, start)
        }
    })
}

fn not_a_path(token: Span) -> PlacedReport {
    let help = "name a function or a type; a closure or an expression cannot be bound";
    PlacedReport::syntax("expected a path", help, token)
}

/// All that stands right of the `=`.
fn bound(input: ParseStream<'_>) -> syn::Result<Bound> {
    let ahead = input.fork();
    let ty: TypePath = ahead.parse()?;
    let span = ty.path.segments.last().map_or(input.span(), |last| last.ident.span());
    let goes_on = ahead.peek(Token![.])
        || ahead.peek(Token![!])
        || ahead.peek(syn::token::Paren)
        || ahead.peek(syn::token::Bracket);
    if !goes_on {
        input.advance_to(&ahead);
        return Ok(Bound::new(Target::Path(ty), span));
    }
    match input.parse()? {
        expression @ (Expr::Call(_)
        | Expr::Field(_)
        | Expr::Index(_)
        | Expr::Macro(_)
        | Expr::MethodCall(_)) => Ok(Bound::new(Target::Extended(expression), span)),
        _ => Err(syn::Error::new(span, "expected a path")),
    }
}

/// A path is written outside the module, and used inside it. Also says whether it needs the names outside.
fn moved_inside(written: Bound) -> syn::Result<(Bound, bool)> {
    let mut rest = written.to_token_stream().into_iter();
    let Some(start) = rest.next() else { return Ok((written, false)) };
    let parent = quote_spanned!(start.span()=> super);
    let moved = match start.to_string().as_str() {
        "self" => quote!(#parent #(#rest)*),
        "super" => quote!(#parent::#written),
        start => return Ok((written, !matches!(start, "crate" | "$crate" | ":"))),
    };
    Ok((Bound { target: bound.parse2(moved)?.target, ..written }, false))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(list: &str) -> Vec<String> {
        let show = |binding: Result<Binding, PlacedReport>| match binding {
            Ok(it) => format!("{}:{}", it.name, it.bound.in_expression()).replace(' ', ""),
            Err(report) => report.message.lines().take(1).collect(),
        };
        parse_list(list.parse().unwrap()).into_iter().map(show).collect()
    }

    #[test]
    fn names_are_pickys_and_paths_are_rusts() {
        assert_eq!(
            parsed(
                "admin? = self::f, tree->list = super::g, a<=b = T.h, P = P<'_, fn() -> u8, u8>, R = R<'_>,"
            ),
            ["admin?:super::f", "tree->list:super::super::g", "a<=b:T.h", "P:P::<fn()->u8,u8>", "R:R"]
        );
    }

    #[test]
    fn a_malformed_binding_leaves_the_others() {
        assert_eq!(
            parsed("f = |x| x, g =, h = <T as U>::h"),
            ["expected a path", "expected `name = path`", "h:<TasU>::h"]
        );
    }
}
