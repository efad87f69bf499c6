//! The user's own Rust, as `#[bind]` names it.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::{Expr, GenericArgument, PathArguments, TypePath};

/// A Rust type or function, spelled for use inside the module.
#[derive(Clone)]
pub struct Bound {
    pub target: Target,
    /// Where to point when it does not fit.
    pub span: Span,
}

#[derive(Clone)]
pub enum Target {
    Path(TypePath),
    /// What starts as a path and goes on, such as `TABLE.lookup` or `chosen!()`.
    Extended(Expr),
}

impl Bound {
    /// A type as an expression spells it: `Pair<'_, u8>` is `Pair::<u8>`.
    pub fn in_expression(&self) -> TokenStream {
        let Target::Path(mut ty) = self.target.clone() else { return self.to_token_stream() };
        for segment in &mut ty.path.segments {
            let PathArguments::AngleBracketed(list) = &mut segment.arguments else { continue };
            let arguments = std::mem::take(&mut list.args).into_iter();
            list.args = arguments.filter(|it| !matches!(it, GenericArgument::Lifetime(_))).collect();
            list.colon2_token.get_or_insert_default();
            if list.args.is_empty() {
                segment.arguments = PathArguments::None;
            }
        }
        ty.into_token_stream()
    }
}

impl ToTokens for Bound {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match &self.target {
            Target::Path(path) => path.to_tokens(tokens),
            Target::Extended(expression) => expression.to_tokens(tokens),
        }
    }
}
