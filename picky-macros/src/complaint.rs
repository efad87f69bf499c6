//! Errors as rustc shows them.

use picky_core::runtime::error::{Code, Report};
use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::quote_spanned;

/// An error on some tokens.
pub struct Complaint {
    pub code: Code,
    pub message: String,
    pub first: Span,
    pub last: Span,
}

impl Complaint {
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

    /// Valid as an item or an expression. As an expression it silences all that depends on it.
    pub fn to_error(&self) -> TokenStream {
        let mut message = Literal::string(&format!("[{}] {}", self.code, self.message));
        message.set_span(self.last);
        // rustc underlines from the start of the path to the end of the brackets.
        let mut arguments = Group::new(Delimiter::Brace, TokenTree::from(message).into());
        arguments.set_span(self.last);
        quote_spanned!(self.first=> ::core::compile_error! #arguments)
    }

    /// An item that stops rustc, which evaluates every constant, and that no editor underlines, as none does.
    pub fn to_barrier(&self) -> TokenStream {
        let message = format!(
            "[{}] {}\nnote: a macro has dropped the positions of this program's tokens, so they were joined by guess",
            self.code, self.message
        );
        crate::rust::relocated(
            quote::quote!(
                const _: () = ::core::panic!("{}", #message);
            ),
            self.first,
        )
    }

    /// An expression that fits any `Result`. It never runs, as an error or a barrier stands beside it.
    pub fn to_refusal(&self) -> TokenStream {
        let (code, message) = (crate::rust::variant(self.code), &self.message);
        quote::quote!(__picky::Baked::refused(__picky::Code::#code, #message))
    }
}
