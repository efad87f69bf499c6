//! The path in `mod name = path;`. rustc expands `concat!` and `env!` too late, so they are worked out here.

use std::env::{self, VarError};

use picky_core::runtime::error::{Code, Report};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, ExprMacro, Lit, Macro, Token};

use crate::report::PlacedReport;

pub struct FilePath {
    pub text: String,
    pub span: Span,
    /// The environment variables that it was made from.
    variables: Vec<String>,
}

impl FilePath {
    pub fn parse(tokens: &[TokenTree]) -> Result<Self, PlacedReport> {
        let span = tokens.last().map_or_else(Span::call_site, TokenTree::span);
        let mut path = Self { text: String::new(), span, variables: Vec::new() };
        let expression = syn::parse2(tokens.iter().cloned().collect()).map_err(|_| malformed(span))?;
        path.text = path.string(&expression)?;
        Ok(path)
    }

    /// Mentions each variable, which is how Cargo learns to rebuild when one changes.
    pub fn dependencies(&self) -> TokenStream {
        let variables = &self.variables;
        quote!(#(const _: &str = ::core::env!(#variables);)*)
    }

    fn string(&mut self, expression: &Expr) -> Result<String, PlacedReport> {
        match expression {
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Ok(text.value()),
            Expr::Group(fragment) => self.string(&fragment.expr),
            Expr::Macro(ExprMacro { mac, .. }) if is_standard(mac, "concat") => {
                arguments(mac)?.iter().map(|part| self.part(part)).collect()
            }
            Expr::Macro(ExprMacro { mac, .. }) if is_standard(mac, "env") => match &arguments(mac)?[..] {
                [name] => self.variable(name, None),
                [name, help] => self.variable(name, Some(help)),
                _ => Err(malformed(mac.span())),
            },
            _ => Err(malformed(expression.span())),
        }
    }

    /// `concat!` takes other literals besides strings.
    fn part(&mut self, expression: &Expr) -> Result<String, PlacedReport> {
        match expression {
            Expr::Lit(ExprLit { lit: Lit::Char(letter), .. }) => Ok(letter.value().into()),
            Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => Ok(number.base10_digits().into()),
            Expr::Lit(ExprLit { lit: Lit::Float(number), .. }) => Ok(number.base10_digits().into()),
            Expr::Lit(ExprLit { lit: Lit::Bool(truth), .. }) => Ok(truth.value.to_string()),
            Expr::Group(fragment) => self.part(&fragment.expr),
            _ => self.string(expression),
        }
    }

    fn variable(&mut self, name: &Expr, help: Option<&Expr>) -> Result<String, PlacedReport> {
        let (span, name) = (name.span(), self.string(name)?);
        let help = help.map(|help| self.string(help)).transpose()?;
        let value = env::var(&name).map_err(|error| {
            let state = if error == VarError::NotPresent { "set" } else { "Unicode" };
            let usual =
                || (name == "OUT_DIR").then(|| "Cargo sets it only for a crate with a `build.rs`".into());
            let report =
                Report::new(Code::Import, format!("the environment variable `{name}` is not {state}"));
            PlacedReport::at(&report.maybe_help(help.or_else(usual)), span)
        })?;
        self.variables.push(name);
        Ok(value)
    }
}

fn is_standard(call: &Macro, name: &str) -> bool {
    match call.path.segments.iter().map(|segment| &segment.ident).collect::<Vec<_>>()[..] {
        [only] => only == name,
        [library, last] => (library == "core" || library == "std") && last == name,
        _ => false,
    }
}

fn arguments(call: &Macro) -> Result<Vec<Expr>, PlacedReport> {
    let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
    arguments.map(Vec::from_iter).map_err(|error| malformed(error.span()))
}

fn malformed(token: Span) -> PlacedReport {
    let help =
        "write a string, or make one with `concat!` and `env!`; no other macro or constant can be read here";
    PlacedReport::syntax("expected the path of a file", help, token)
}
