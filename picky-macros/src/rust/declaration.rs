//! The structs and enums that stand for datatypes.

use picky_core::compiler::graph::components;
use picky_core::compiler::interface::{Datatype, Interface, Name, Tagging, Ty, Variant};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Meta, Path, Token};

use super::markdown::without_doctests;
use super::names::Case;
use super::spelling::{Speller, applied};
use super::writing::relocated;
use crate::front::Front;

/// The doc comment of a name, or else `fallback`, so that `missing_docs` has nothing to say.
pub fn doc(front: &Front, name: &Name, fallback: &str) -> TokenStream {
    let text = match (name.doc.as_str(), front.tokens(name.span)) {
        ("", _) => fallback.to_owned(),
        (in_rust, Some(_)) => in_rust.to_owned(),
        (in_file, None) => without_doctests(in_file),
    };
    let lines = text.lines().map(|line| format!(" {line}"));
    // rustdoc names this place when an example in the comment fails.
    relocated(quote!(#(#[doc = #lines])*), front.token(name.span))
}

pub struct Declarer<'s> {
    speller: &'s Speller<'s>,
    attributes: TokenStream,
    derives_serde: bool,
    /// serde hides the fields of a tagged or untagged enum from `from_str`, which then cannot respell them.
    needs_aliases: bool,
    /// Datatypes that hold one another with no List or Map between have the same number here.
    cycles: Vec<usize>,
}

/// The datatypes that a value of this type holds without a pointer.
fn inline_datatypes(ty: &Ty) -> Vec<usize> {
    let own = if let Ty::Data(data, _) = ty { Some(*data) } else { None };
    let parts = if matches!(ty, Ty::List(_) | Ty::Map(..) | Ty::Set(_)) { Vec::new() } else { ty.parts() };
    own.into_iter().chain(parts.into_iter().flat_map(inline_datatypes)).collect()
}

fn cycles(interface: &Interface) -> Vec<usize> {
    let held = |datatype: &Datatype| {
        datatype
            .variants
            .iter()
            .flat_map(|variant| &variant.fields)
            .flat_map(|field| inline_datatypes(&field.ty))
            .collect()
    };
    let edges: Vec<Vec<usize>> = interface.datatypes.iter().map(held).collect();
    let mut cycles = vec![0; edges.len()];
    for (number, members) in components(&edges).into_iter().enumerate() {
        members.into_iter().for_each(|member| cycles[member] = number);
    }
    cycles
}

/// What an attribute derives. A malformed list is left for rustc to explain.
fn derives(attribute: &Meta) -> Punctuated<Path, Token![,]> {
    match attribute {
        Meta::List(list) if list.path.is_ident("derive") => {
            list.parse_args_with(Punctuated::parse_terminated).unwrap_or_default()
        }
        _ => Punctuated::new(),
    }
}

impl<'s> Declarer<'s> {
    pub fn new(speller: &'s Speller<'s>, attributes: &[Meta]) -> Self {
        let derived: Vec<Path> = attributes.iter().flat_map(derives).collect();
        let is_derived = |name: &str| {
            derived.iter().filter_map(|path| path.segments.last()).any(|last| last.ident == name)
        };
        let standard = [("fmt", "Debug"), ("clone", "Clone"), ("cmp", "PartialEq")].into_iter();
        let standard = standard.filter(|(_, name)| !is_derived(name)).map(|(module, name)| {
            let (module, name) = (format_ident!("{module}"), format_ident!("{name}"));
            quote!(::core::#module::#name)
        });
        let datatypes = &speller.front.interface.datatypes;
        Self {
            speller,
            needs_aliases: is_derived("Deserialize")
                && datatypes.iter().any(|datatype| datatype.representation.tagging != Tagging::External),
            attributes: quote!(#[derive(#(#standard),*)] #(#[#attributes])*),
            derives_serde: is_derived("Serialize") || is_derived("Deserialize"),
            cycles: cycles(&speller.front.interface),
        }
    }

    pub fn declare_unused(&self) -> TokenStream {
        let attributes = &self.attributes;
        quote!(#attributes struct __Unused {})
    }

    pub fn declare(&self, data: usize) -> TokenStream {
        let datatype = &self.speller.front.interface.datatypes[data];
        let held = datatype.parameters.iter().enumerate().filter(|(_, parameter)| parameter.is_held);
        let name = self.speller.ident(&datatype.name, Case::Camel).to_token_stream();
        let header = applied(&name, held.map(|(at, _)| parameter(at).to_token_stream()));
        let (doc, attributes) = (
            doc(self.speller.front, &datatype.name, &format!("The Picky type `{}`.", datatype.name.text)),
            &self.attributes,
        );
        if let ([variant], true) = (&datatype.variants[..], datatype.is_record) {
            let fields = self.fields(data, variant, &quote!(pub));
            let end = variant.fields.iter().all(|field| field.name.is_none()).then(|| quote!(;));
            return quote!(#doc #attributes pub struct #header #fields #end);
        }
        let other = datatype.representation.other.filter(|_| self.derives_serde);
        // serde demands that the variant for other names comes last.
        let order = (0..datatype.variants.len()).filter(|&at| Some(at) != other).chain(other);
        let variants = order.map(|at| {
            let variant = &datatype.variants[at];
            let (name, fields) =
                (self.speller.ident(&variant.name, Case::Camel), self.fields(data, variant, &quote!()));
            let (notes, other) =
                (self.notes(&variant.name, &name), (Some(at) == other).then(|| quote!(#[serde(other)])));
            quote!(#notes #other #name #fields)
        });
        let tagging = match &datatype.representation.tagging {
            Tagging::Internal(tag) if self.derives_serde => quote!(#[serde(tag = #tag)]),
            Tagging::Untagged if self.derives_serde => quote!(#[serde(untagged)]),
            _ => quote!(),
        };
        quote!(#doc #attributes #tagging pub enum #header { #(#variants),* })
    }

    fn notes(&self, name: &Name, in_rust: &Ident) -> TokenStream {
        let (doc, text) = (doc(self.speller.front, name, &format!("`{}`", name.text)), &name.text);
        match &name.rename {
            Some(rename) if self.derives_serde => quote!(#doc #[serde(rename = #rename)]),
            None if self.needs_aliases && in_rust.unraw() != text => quote!(#doc #[serde(alias = #text)]),
            _ => doc,
        }
    }

    fn fields(&self, data: usize, variant: &Variant, visibility: &TokenStream) -> TokenStream {
        let fields = variant.fields.iter().map(|field| {
            let ty = self.field_type(&field.ty, Some(self.cycles[data]));
            let Some(name) = &field.name else { return quote!(#visibility #ty) };
            let ident = self.speller.ident(name, Case::Snake);
            let notes = self.notes(name, &ident);
            quote!(#notes #visibility #ident: #ty)
        });
        match variant.fields.first().map(|field| &field.name) {
            None => quote!(),
            Some(None) => quote!((#(#fields),*)),
            Some(Some(_)) => quote!({ #(#fields),* }),
        }
    }

    /// `cycle` is that of the owner, until a pointer has come between.
    fn field_type(&self, ty: &Ty, cycle: Option<usize>) -> TokenStream {
        match ty {
            Ty::Function(..) | Ty::Stream(_) | Ty::Open { .. } | Ty::Invalid => quote!(__Invalid),
            Ty::Parameter(at) => parameter(*at).to_token_stream(),
            Ty::Data(..) if inline_datatypes(ty).iter().any(|&data| Some(self.cycles[data]) == cycle) => {
                applied(&quote!(__picky::Box), [self.field_type(ty, None)])
            }
            Ty::List(_) | Ty::Map(..) | Ty::Set(_) => {
                self.speller.compose(ty, &|part| self.field_type(part, None))
            }
            _ => self.speller.compose(ty, &|part| self.field_type(part, cycle)),
        }
    }
}

/// The underscore keeps it from hiding a datatype, whose names have none.
fn parameter(at: usize) -> Ident {
    format_ident!("T_{at}")
}
