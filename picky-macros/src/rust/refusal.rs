//! Refusing a program in ways that an editor does not underline.

use proc_macro2::TokenStream;
use quote::quote;

use super::writing::{relocated, variant};
use crate::report::PlacedReport;

impl PlacedReport {
    /// An item that stops rustc, which evaluates every constant, and that no editor underlines, as none does.
    pub fn to_barrier(&self) -> TokenStream {
        let message = format!(
            "[{}] {}\nnote: a macro has dropped the positions of this program's tokens, so they were joined by guess",
            self.code, self.message
        );
        relocated(
            quote!(
                const _: () = ::core::panic!("{}", #message);
            ),
            self.first,
        )
    }

    /// An expression that fits any `Result`. It never runs, as an error or a barrier stands beside it.
    pub fn to_refusal(&self) -> TokenStream {
        let (code, message) = (variant(self.code), &self.message);
        quote!(__picky::Baked::refused(__picky::Code::#code, #message))
    }
}
