//! The user's own Rust, as `#[bind]` names it.

use std::collections::HashMap;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, GenericArgument, PathArguments, TypePath};

/// A Rust type or function, spelled for use inside the module.
#[derive(Clone)]
pub struct Bound {
    pub target: Target,
    /// Where to point when it does not fit.
    pub span: Span,
    /// What the braces say of a type's fields and variants, by their Picky names.
    pub members: HashMap<String, Member>,
}

#[derive(Clone)]
pub enum Member {
    /// Rust's name or position for it.
    Renamed(syn::Member),
    /// A closure that computes a field.
    Getter(TokenStream),
    /// A variant that takes all of Rust's others.
    Rest,
}

#[derive(Clone)]
pub enum Target {
    Path(TypePath),
    /// What starts as a path and goes on, such as `TABLE.lookup` or `chosen!()`.
    Extended(Expr),
}

impl Bound {
    pub fn new(target: Target, span: Span) -> Self {
        Self { target, span, members: HashMap::new() }
    }

    pub fn is_path(&self) -> bool {
        matches!(self.target, Target::Path(_))
    }

    /// For a message.
    pub fn written(&self) -> String {
        self.to_token_stream().to_string().replace(' ', "").replace(',', ", ")
    }

    /// A type with `'h` for each `'_`.
    pub fn for_the_run(&self) -> TokenStream {
        fn named(tokens: TokenStream) -> TokenStream {
            let mut is_lifetime = false;
            let name = |token: TokenTree| {
                let follows_quote = std::mem::replace(&mut is_lifetime, token.to_string() == "'");
                match token {
                    TokenTree::Group(group) => Group::new(group.delimiter(), named(group.stream())).into(),
                    TokenTree::Ident(name) if follows_quote && name == "_" => {
                        Ident::new("h", Span::call_site()).into()
                    }
                    other => other,
                }
            };
            tokens.into_iter().map(name).collect()
        }
        named(self.to_token_stream())
    }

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
