//! The Rust syntax around a module's program.

use picky_core::compiler::read::string_literal;
use picky_core::runtime::error::{Code, Report};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::complaint::Complaint;
use crate::rust::spelling::Bound;
use crate::tokens::{flatten, is_mark, is_word};

/// These are about the module itself. Any other attribute goes to each of its types.
const MODULE_ATTRIBUTES: [&str; 7] = ["doc", "cfg", "allow", "warn", "deny", "forbid", "expect"];

pub struct Header {
    pub visibility: TokenStream,
    pub name: Ident,
    pub body: Body,
    pub attributes: Attributes,
}

pub enum Body {
    Inline(Vec<TokenTree>),
    File(String, Span),
}

#[derive(Default)]
pub struct Attributes {
    pub is_native: bool,
    pub bindings: Vec<Binding>,
    pub of_module: Vec<TokenStream>,
    pub of_types: Vec<TokenStream>,
    /// Whether a path in `bindings` needs the names around the module.
    pub needs_scope: bool,
    pub complaints: Vec<Complaint>,
}

/// `name = path`
pub struct Binding {
    pub name: String,
    pub tokens: (Span, Span),
    pub bound: Bound,
}

fn syntax(headline: &str, help: &str, span: Span) -> Complaint {
    Complaint::at(&Report::new(Code::Syntax, headline).help(help), span)
}

/// Splits off the attributes and the visibility.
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
pub fn parse(tokens: &mut &[TokenTree]) -> Result<Header, Complaint> {
    let (groups, visibility, rest) = preamble(tokens);
    let malformed = || {
        let span =
            rest.iter().take(3).next_back().or(tokens.last()).map_or_else(Span::call_site, TokenTree::span);
        syntax("expected a module", "write `mod name { … }` or `mod name = \"path.picky\";`", span)
    };
    let [keyword, TokenTree::Ident(name), rest @ ..] = rest else { return Err(malformed()) };
    let mut attributes = Attributes::default();
    groups.into_iter().for_each(|group| attributes.add(group));
    let (body, rest) = match rest {
        _ if !is_word(keyword, "mod") => return Err(malformed()),
        [TokenTree::Group(body), rest @ ..] if body.delimiter() == Delimiter::Brace => {
            (Body::Inline(attributes.take_inner_docs(body.stream().into_iter().collect())), rest)
        }
        [equals, TokenTree::Literal(path), rest @ ..] if is_mark(equals, '=') => {
            (Body::File(string_literal(&path.to_string()).ok_or_else(malformed)?, path.span()), rest)
        }
        _ => return Err(malformed()),
    };
    *tokens = &rest[usize::from(rest.first().is_some_and(|end| is_mark(end, ';')))..];
    Ok(Header { visibility: visibility.iter().cloned().collect(), name: name.clone(), body, attributes })
}

impl Attributes {
    fn add(&mut self, attribute: &Group) {
        let tokens = flatten(attribute.stream());
        let name = tokens.first().map(ToString::to_string).unwrap_or_default();
        let help = match (name.as_str(), tokens.get(1..).unwrap_or_default()) {
            ("native", []) => return self.is_native = true,
            ("native", _) => "write `#[native]`",
            ("bind", [TokenTree::Group(list)]) => return self.bind_all(&flatten(list.stream())),
            ("bind", _) => "write `#[bind(Record = path::Struct, extern-name = path::function)]`",
            ("total", _) => "write `#![total]` at the start of the program",
            _ if MODULE_ATTRIBUTES.contains(&name.as_str()) => {
                return self.of_module.push(attribute.stream());
            }
            _ => return self.of_types.push(attribute.stream()),
        };
        self.complaints.push(syntax(&format!("malformed `{name}` attribute"), help, attribute.span()));
    }

    /// Returns what follows the `//!` comments at the start of a module.
    fn take_inner_docs(&mut self, mut body: Vec<TokenTree>) -> Vec<TokenTree> {
        while let [hash, bang, TokenTree::Group(attribute), ..] = &body[..]
            && is_mark(hash, '#')
            && is_mark(bang, '!')
            && attribute.stream().into_iter().next().is_some_and(|name| is_word(&name, "doc"))
        {
            self.of_module.push(attribute.stream());
            body.drain(..3);
        }
        body
    }

    fn bind_all(&mut self, tokens: &[TokenTree]) {
        // Before the `=`, an angle bracket is part of a Picky name.
        let (mut is_path, mut depth) = (false, 0);
        let ends_binding = |token: &TokenTree| {
            is_path |= is_mark(token, '=');
            depth += i32::from(is_path) * (i32::from(is_mark(token, '<')) - i32::from(is_mark(token, '>')));
            let ends = depth <= 0 && is_mark(token, ',');
            is_path &= !ends;
            ends
        };
        tokens
            .split(ends_binding)
            .filter(|binding| !binding.is_empty())
            .for_each(|binding| self.bind(binding));
    }

    fn bind(&mut self, tokens: &[TokenTree]) {
        let equals = tokens.iter().rposition(|token| is_mark(token, '=')).unwrap_or(0);
        let (name @ [first, ..], path @ [.., last]) = (&tokens[..equals], &tokens[equals + 1..]) else {
            let help = "write `Record = path::Struct` or `extern-name = path::function`";
            return self.complaints.push(syntax("expected `name = path`", help, tokens[0].span()));
        };
        if !matches!(path[0], TokenTree::Ident(_)) && !is_mark(&path[0], ':') && !is_mark(&path[0], '<') {
            let help = "name a function or a type; a closure or an expression cannot be bound";
            return self.complaints.push(syntax("expected a path", help, path[0].span()));
        }
        // The path is written outside the module, and used inside it.
        let (start, rest) = (&path[0], &path[1..]);
        let parent = quote_spanned!(start.span()=> super);
        let path = match start.to_string().as_str() {
            "self" => quote!(#parent #(#rest)*),
            "super" => quote!(#parent::#(#path)*),
            start => {
                self.needs_scope |= !matches!(start, "crate" | "$crate" | ":");
                quote!(#(#path)*)
            }
        };
        let span = tokens[equals + 1..]
            .iter()
            .take_while(|token| !is_mark(token, '<'))
            .last()
            .unwrap_or(last)
            .span();
        self.bindings.push(Binding {
            name: name.iter().map(ToString::to_string).collect(),
            tokens: (first.span(), name[name.len() - 1].span()),
            bound: Bound { path, span },
        });
    }
}
