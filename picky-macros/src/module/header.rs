//! The Rust syntax around a module's program.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use syn::{Meta, Visibility};

use super::binding::{self, Binding};
use super::file_path::FilePath;
use crate::report::PlacedReport;
use crate::tokens::{flatten, is_mark, is_word};

/// These are about the module itself. Any other attribute goes to each of its types.
const MODULE_ATTRIBUTES: [&str; 7] = ["doc", "cfg", "allow", "warn", "deny", "forbid", "expect"];

pub struct Header {
    pub visibility: Visibility,
    pub name: Ident,
    pub body: Body,
    pub attributes: Attributes,
}

pub enum Body {
    Inline(Vec<TokenTree>),
    File(FilePath),
}

#[derive(Default)]
pub struct Attributes {
    pub is_native: bool,
    pub bindings: Vec<Binding>,
    pub of_module: Vec<Meta>,
    pub of_types: Vec<Meta>,
    pub reports: Vec<PlacedReport>,
}

/// Splits off the attributes and the visibility. syn is given each alone, so that one mistake spoils no more, and
/// never a program, as it would recurse into nesting that the reader has yet to refuse.
fn preamble(mut tokens: &[TokenTree]) -> (Vec<&Group>, &[TokenTree], &[TokenTree]) {
    let mut attributes = Vec::new();
    while let [hash, TokenTree::Group(attribute), rest @ ..] = tokens
        && is_mark(hash, '#')
    {
        attributes.push(attribute);
        tokens = rest;
    }
    let (visibility, rest) = tokens.split_at(match tokens {
        [word, TokenTree::Group(scope), ..]
            if is_word(word, "pub") && scope.delimiter() == Delimiter::Parenthesis =>
        {
            2
        }
        [word, ..] if is_word(word, "pub") => 1,
        _ => 0,
    });
    (attributes, visibility, rest)
}

pub fn is_module(tokens: &[TokenTree]) -> bool {
    preamble(&flatten(tokens.iter().cloned().collect())).2.first().is_some_and(|word| is_word(word, "mod"))
}

/// Reads one module off the front of `tokens`.
pub fn parse(tokens: &mut &[TokenTree]) -> Result<Header, PlacedReport> {
    let (groups, visibility, rest) = preamble(tokens);
    let malformed = || {
        let span =
            rest.iter().take(3).next_back().or(tokens.last()).map_or_else(Span::call_site, TokenTree::span);
        PlacedReport::syntax(
            "expected a module",
            "write `mod name { … }` or `mod name = \"path.picky\";`",
            span,
        )
    };
    let [keyword, TokenTree::Ident(name), rest @ ..] = rest else { return Err(malformed()) };
    let mut attributes = Attributes::default();
    groups.into_iter().for_each(|group| attributes.add(group));
    let (body, rest) = match rest {
        _ if !is_word(keyword, "mod") => return Err(malformed()),
        [TokenTree::Group(body), rest @ ..] if body.delimiter() == Delimiter::Brace => {
            (Body::Inline(attributes.take_inner_docs(body.stream().into_iter().collect())), rest)
        }
        [equals, rest @ ..] if is_mark(equals, '=') && rest.first().is_some_and(|it| !is_mark(it, ';')) => {
            let (path, rest) = split_path(rest);
            let body = FilePath::parse(path).map(Body::File).unwrap_or_else(|report| {
                attributes.reports.push(report);
                Body::Inline(Vec::new())
            });
            (body, rest)
        }
        _ => return Err(malformed()),
    };
    *tokens = &rest[usize::from(rest.first().is_some_and(|end| is_mark(end, ';')))..];
    let visibility = syn::parse2(visibility.iter().cloned().collect()).map_err(|error| {
        let help = "write `pub`, `pub(crate)`, `pub(super)` or `pub(in path)`";
        PlacedReport::syntax("malformed visibility", help, error.span())
    })?;
    Ok(Header { visibility, name: name.clone(), body, attributes })
}

/// A path ends at a `;`, which may be left out before the next module.
fn split_path(tokens: &[TokenTree]) -> (&[TokenTree], &[TokenTree]) {
    let ends = |token: &TokenTree| {
        is_mark(token, ';') || is_mark(token, '#') || is_word(token, "pub") || is_word(token, "mod")
    };
    tokens.split_at(tokens.iter().position(ends).unwrap_or(tokens.len()))
}

impl Attributes {
    fn add(&mut self, attribute: &Group) {
        let name = flatten(attribute.stream()).first().map(ToString::to_string).unwrap_or_default();
        let help = match (name.as_str(), syn::parse2(attribute.stream())) {
            ("native", Ok(Meta::Path(path))) if path.is_ident("native") => return self.is_native = true,
            ("native", _) => "write `#[native]`",
            ("bind", Ok(Meta::List(list))) if list.path.is_ident("bind") => {
                for binding in binding::parse_list(list.tokens) {
                    match binding {
                        Ok(binding) => self.bindings.push(binding),
                        Err(report) => self.reports.push(report),
                    }
                }
                return;
            }
            ("bind", _) => "write `#[bind(Record = path::Struct, extern-name = path::function)]`",
            ("total", _) => "write `#![total]` at the start of the program",
            (name, Ok(meta)) if MODULE_ATTRIBUTES.contains(&name) => return self.of_module.push(meta),
            (_, Ok(meta)) => return self.of_types.push(meta),
            (_, Err(_)) => "write `#[name]`, `#[name(…)]` or `#[name = value]`",
        };
        self.reports.push(PlacedReport::syntax(
            &format!("malformed `{name}` attribute"),
            help,
            attribute.span(),
        ));
    }

    /// Returns what follows the `//!` comments at the start of a module.
    fn take_inner_docs(&mut self, mut body: Vec<TokenTree>) -> Vec<TokenTree> {
        while let [hash, bang, TokenTree::Group(attribute), ..] = &body[..]
            && is_mark(hash, '#')
            && is_mark(bang, '!')
            && attribute.stream().into_iter().next().is_some_and(|name| is_word(&name, "doc"))
        {
            self.add(attribute);
            body.drain(..3);
        }
        body
    }
}
