//! The parameters and result of an exported function.

use picky_core::compiler::interface::{Item, Ty};
use picky_core::runtime::extension::Extension;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::extension;
use super::names::{Case, identifier};
use super::spelling::Speller;

/// A `pub` function as Rust sees it.
pub struct Signature<'f> {
    pub item: &'f Item,
    pub types: &'f [Ty],
    pub result: &'f Ty,
    pub names: Vec<Ident>,
}

impl<'f> Signature<'f> {
    pub fn of(item: &'f Item) -> Option<Self> {
        let Ty::Function(types, result) = &item.ty else { return None };
        let mut names: Vec<Ident> = Vec::new();
        for at in 0..types.len() {
            let written = item.parameters.get(at).and_then(|name| Case::Snake.spell(name));
            let name =
                written.map(|name| identifier(&name, Span::call_site())).filter(|name| !names.contains(name));
            // No Picky name is spelled with a last underscore, keywords aside.
            names.push(name.unwrap_or_else(|| format_ident!("argument{at}_")));
        }
        Some(Self { item, types, result, names })
    }

    pub fn is_infallible(&self) -> bool {
        self.item.promises.is_infallible
    }

    pub fn has_budget(&self) -> bool {
        self.item.promises.allowance().is_some()
    }

    /// The `Proof` under which it is called.
    pub fn proof(&self) -> TokenStream {
        match (self.is_infallible(), self.has_budget()) {
            (true, _) => quote!(__picky::Proof::Infallible),
            (false, true) => quote!(__picky::Proof::Budget),
            (false, false) => quote!(__picky::Proof::Nothing),
        }
    }

    /// A Set or an extension type may be any Rust type that fits, unless a closure is returned: its type would depend on that.
    /// An infallible function takes only those whose every value fits.
    pub fn parameter_types(&self, speller: &Speller<'_>) -> Vec<TokenStream> {
        let spell = |ty: &Ty| match (ty, self.result) {
            (_, Ty::Function(..)) => speller.borrowed(ty),
            (Ty::Extension(Extension::Time | Extension::Duration), _) if self.is_infallible() => {
                speller.borrowed(ty)
            }
            (Ty::Set(key), _) if **key == Ty::Number && self.is_infallible() => {
                quote!(&impl __picky::AsSet<i64, Key: __picky::AsNumber<Integer: __picky::AlwaysNumber>>)
            }
            (Ty::Extension(it), _) => {
                let held = extension::held(*it, &quote!('static));
                quote!(impl __picky::Reads<#held> + ::core::marker::Copy)
            }
            (Ty::Set(key), _) if **key == Ty::Number => {
                quote!(&impl __picky::AsSet<i64, Key: __picky::AsNumber>)
            }
            (Ty::Set(_), _) => quote!(&impl __picky::AsSet<str, Key: __picky::AsString>),
            _ => speller.borrowed(ty),
        };
        self.types.iter().map(spell).collect()
    }
}
