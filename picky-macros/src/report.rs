//! Reports as rustc shows them.

use picky_core::runtime::error::{Code, Report};
use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::quote_spanned;

/// A report, placed on Rust tokens.
pub struct PlacedReport {
    pub code: Code,
    pub message: String,
    pub first: Span,
    pub last: Span,
}

impl PlacedReport {
    /// A report that needs no excerpt of its own, as rustc draws one for the tokens.
    pub fn new(report: &Report, (first, last): (Span, Span)) -> Self {
        // With nothing to point at, these labels would only repeat their headlines.
        let repeats = matches!(
            report.code,
            Code::TypeMismatch | Code::UnboundName | Code::UnknownType | Code::Duplicate
        );
        let label = (!repeats && !report.label.is_empty()).then(|| format!(": {}", report.label));
        let notes = report.notes.iter().map(|note| format!("\nnote: {note}"));
        let helps = report.helps.iter().map(|help| format!("\nhelp: {help}"));
        let message = [report.headline.clone()].into_iter().chain(label).chain(notes).chain(helps).collect();
        Self { code: report.code, message, first, last }
    }

    pub fn at(report: &Report, token: Span) -> Self {
        Self::new(report, (token, token))
    }

    /// A mistake in the Rust around a program.
    pub fn syntax(headline: &str, help: &str, token: Span) -> Self {
        Self::at(&Report::new(Code::Syntax, headline).help(help), token)
    }

    /// Valid as an item or an expression. As an expression it silences all that depends on it.
    pub fn to_error(&self) -> TokenStream {
        let mut message = Literal::string(&format!("[{}] {}", self.code, self.message));
        message.set_span(self.last);
        // rustc underlines from the start of the path to the end of the brackets.
        let mut arguments = Group::new(Delimiter::Brace, TokenTree::from(message).into());
        arguments.set_span(self.last);
        quote_spanned!(self.first=> ::core::compile_error! #arguments)
    }
}
