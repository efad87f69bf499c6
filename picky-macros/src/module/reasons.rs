//! What `picky::why` and rule types need of a module: its text, and where that came from.

use picky_core::compiler::program::Recipe;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::front::Front;

/// `__TEXTS`, if anything needs it. A module with errors has no recipe, and never runs.
pub fn texts(front: &Front, recipe: Option<&Recipe>) -> Option<TokenStream> {
    (cfg!(feature = "why") || !front.interface.rules.is_empty()).then(|| {
        let places = front.transcript.starts().map(|span| (span.start, front.place(span)));
        let text = Literal::byte_string(&recipe.map(|recipe| recipe.bake(places)).unwrap_or_default());
        quote!(__picky::with_load! { static __TEXTS: &[u8] = #text; })
    })
}

/// `__EXPLAINED` and the `impl` for `Module`.
pub fn explainable() -> Option<TokenStream> {
    cfg!(feature = "why").then(|| {
        quote!(__picky::if_why! {{
            static __EXPLAINED: __picky::Explained = __picky::Explained::new(__TEXTS);

            impl __picky::Explainable for Module {
                fn with_notebook(&self) -> (Self, __picky::Notebook) {
                    let (instance, notebook) = __EXPLAINED.watch(&self.0);
                    (Self(instance), notebook)
                }
            }
        } else {}})
    })
}
