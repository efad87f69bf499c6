//! The ways in which generated code spells a Picky type, and the conversions that follow from the type alone.

use std::collections::HashMap;

use picky_core::compiler::boundary::Crossing;
use picky_core::compiler::interface::{Field, Ty};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::bound::{Bound, Member};
use super::names::{self, Case};
use super::{extension, json};
use crate::front::Front;

pub struct Speller<'f> {
    pub front: &'f Front,
    pub crossing: Crossing<'f>,
    /// The user's own type for a datatype.
    pub bound: HashMap<usize, Bound>,
    /// The open types that the Rust types of captures decide.
    pub inferred: Vec<usize>,
}

/// Whether its Rust types are small and `Copy`, and so are passed as they are.
pub fn is_scalar(ty: &Ty) -> bool {
    matches!(ty, Ty::Number | Ty::Float | Ty::Boolean)
        || matches!(ty, Ty::Extension(it) if extension::is_copy(*it))
}

pub fn marker(instance: usize) -> Ident {
    format_ident!("__Marker{instance}")
}

pub fn type_parameter(id: usize) -> Ident {
    format_ident!("__Open{id}")
}

impl<'f> Speller<'f> {
    pub fn new(front: &'f Front) -> Self {
        Self { front, crossing: Crossing::new(&front.interface), bound: HashMap::new(), inferred: Vec::new() }
    }

    pub fn bind(&mut self, types: HashMap<usize, Bound>) {
        for (&data, bound) in &types {
            let unbuildable =
                bound.members.iter().filter(|(_, member)| !matches!(member, Member::Renamed(_)));
            self.crossing.bound.insert(data, unbuildable.map(|(name, _)| name.clone()).min());
        }
        self.bound = types;
    }

    pub fn is_opaque(&self, ty: &Ty) -> bool {
        matches!(ty, Ty::Data(data, _) if self.front.interface.datatypes[*data].is_opaque)
    }

    /// What `bind` says that Rust calls a field or a variant.
    fn renamed(&self, data: usize, name: &str) -> Option<TokenStream> {
        let Member::Renamed(member) = self.bound.get(&data)?.members.get(name)? else { return None };
        Some(member.to_token_stream())
    }

    pub fn is_inferred(&self, ty: &Ty) -> bool {
        matches!(ty, Ty::Open { id, .. } if self.inferred.contains(id))
    }

    /// It leads to the Picky name, but belongs to the macro, so that rustc's lints pass over it.
    pub fn ident(&self, name: &picky_core::compiler::interface::Name, case: Case) -> Ident {
        names::ident(case, &name.text, Span::call_site().located_at(self.front.token(name.span)))
    }

    /// A field's name or position, as a struct expression or pattern gives it.
    pub fn member(&self, data: usize, field: &Field, position: usize) -> TokenStream {
        let span = self.field_span(data, field).unwrap_or_else(Span::call_site);
        let mut position = Literal::usize_unsuffixed(position);
        position.set_span(span);
        field.name.as_ref().map_or(position.to_token_stream(), |name| {
            self.renamed(data, &name.text)
                .unwrap_or_else(|| names::ident(Case::Snake, &name.text, span).to_token_stream())
        })
    }

    /// The name of a datatype's Rust type.
    pub fn type_name(&self, data: usize) -> TokenStream {
        let generated =
            || names::ident(Case::Camel, &self.front.interface.datatypes[data].name.text, Span::call_site());
        self.bound.get(&data).map_or_else(|| generated().to_token_stream(), Bound::to_token_stream)
    }

    /// The same without its lifetimes, as an expression needs it.
    pub fn type_path(&self, data: usize) -> TokenStream {
        self.bound.get(&data).map_or_else(|| self.type_name(data), Bound::in_expression)
    }

    /// A type of the user's whose one variant has the type's own name is a struct too, such as `Id(u64)`.
    pub fn is_struct(&self, data: usize) -> bool {
        let datatype = &self.front.interface.datatypes[data];
        let is_newtype = matches!(&datatype.variants[..], [only] if only.name.text == datatype.name.text);
        datatype.is_record || is_newtype && self.bound.contains_key(&data)
    }

    /// Where to point when a field of the user's own type does not fit: at the field, unless that is in a file.
    pub fn field_span(&self, data: usize, field: &Field) -> Option<Span> {
        let declared = field.name.as_ref().and_then(|name| self.front.tokens(name.span));
        self.bound.get(&data).map(|bound| declared.map_or(bound.span, |(first, _)| first))
    }

    /// What builds or matches a variant, given a name for its type.
    pub fn constructor(&self, data: usize, variant: usize, ty: &TokenStream) -> TokenStream {
        let datatype = &self.front.interface.datatypes[data];
        let span = self.bound.get(&data).map_or(Span::call_site(), |bound| bound.span);
        let name = &datatype.variants[variant].name.text;
        let name = self
            .renamed(data, name)
            .unwrap_or_else(|| names::ident(Case::Camel, name, span).to_token_stream());
        if self.is_struct(data) { ty.clone() } else { quote!(#ty::#name) }
    }

    /// The type of a result.
    pub fn owned(&self, ty: &Ty) -> TokenStream {
        self.compose(ty, &|part| self.owned(part))
    }

    /// The type of a result, with its parts as `part` spells them.
    pub fn compose(&self, ty: &Ty, part: &dyn Fn(&Ty) -> TokenStream) -> TokenStream {
        let parts = || ty.parts().into_iter().map(part);
        match ty {
            Ty::Number => quote!(i64),
            Ty::Float => quote!(f64),
            Ty::Boolean => quote!(bool),
            Ty::String => quote!(__picky::String),
            Ty::Json => json::rust(),
            Ty::Extension(it) => extension::rust(*it),
            Ty::List(_) => applied(&quote!(__picky::Vec), parts()),
            Ty::Option(_) => applied(&quote!(::core::option::Option), parts()),
            Ty::Map(..) => applied(&quote!(__picky::BTreeMap), parts()),
            Ty::Set(_) => applied(&quote!(__picky::BTreeSet), parts()),
            Ty::Pair(..) => {
                let parts = parts();
                quote!((#(#parts),*))
            }
            Ty::Data(data, arguments) => {
                let parameters = &self.front.interface.datatypes[*data].parameters;
                let held = arguments.iter().zip(parameters).filter(|(_, parameter)| parameter.is_held);
                applied(&self.type_name(*data), held.map(|(argument, _)| part(argument)))
            }
            _ => quote!(_),
        }
    }

    /// The type of a parameter.
    pub fn borrowed(&self, ty: &Ty) -> TokenStream {
        let owned = self.owned(if let Ty::List(element) = ty { element } else { ty });
        match ty {
            _ if is_scalar(ty) => owned,
            Ty::String => quote!(&str),
            Ty::List(_) => quote!(&[#owned]),
            _ => quote!(&#owned),
        }
    }

    /// The empty type that tells picky-core's traits which Picky type is meant.
    pub fn shape(&self, ty: &Ty) -> TokenStream {
        self.shape_at(ty, None)
    }

    /// The same, where `place` says where its Numbers cross.
    pub fn shape_at(&self, ty: &Ty, place: Option<&Ident>) -> TokenStream {
        let name = match ty {
            Ty::Number => applied(&quote!(Number), place.map(Ident::to_token_stream)),
            Ty::Extension(it) => return extension::shape(*it, place),
            Ty::Json => quote!(JsonShape),
            Ty::Set(_) => quote!(SetOf),
            Ty::Float => quote!(Float),
            Ty::Boolean => quote!(Boolean),
            Ty::String => quote!(Text),
            Ty::List(_) => quote!(ListOf),
            Ty::Option(_) => quote!(OptionOf),
            Ty::Pair(..) => quote!(PairOf),
            Ty::Map(..) => quote!(MapOf),
            Ty::Data(..) => {
                let marker = marker(self.crossing.number(ty));
                return if self.is_opaque(ty) {
                    quote!(__picky::HandleOf<#marker>)
                } else {
                    quote!(__picky::Data<#marker>)
                };
            }
            Ty::Open { id, .. } if self.is_inferred(ty) => {
                return type_parameter(*id).to_token_stream();
            }
            _ => quote!(Open),
        };
        applied(&quote!(__picky::#name), ty.parts().into_iter().map(|part| self.shape_at(part, place)))
    }

    /// A sized reference to a parameter of the type that [`Self::borrowed`] gives.
    pub fn reference(ty: &Ty, parameter: &Ident) -> TokenStream {
        let is_sized_reference =
            matches!(ty, Ty::Json | Ty::Option(_) | Ty::Pair(..) | Ty::Map(..) | Ty::Set(_) | Ty::Data(..));
        if is_sized_reference { quote!(#parameter) } else { quote!(&#parameter) }
    }

    /// An `Outcome<Value>` that reads what `reference` points at, where `__machine` is in scope.
    pub fn lend(&self, ty: &Ty, reference: &TokenStream) -> TokenStream {
        let shape = self.shape(ty);
        quote!(__picky::Input::<#shape>::lend(#reference, &mut __machine.heap))
    }

    /// An array of the values of some parameters.
    pub fn lend_all(&self, types: &[Ty], parameters: &[Ident]) -> TokenStream {
        let values = types.iter().zip(parameters).map(|(ty, name)| self.lend(ty, &Self::reference(ty, name)));
        quote!([#(#values?),*])
    }

    /// A `Result` of `__value` as a Rust value, where `__machine` and `__instance` are in scope.
    pub fn take(&self, ty: &Ty) -> TokenStream {
        let Ty::Function(types, result) = ty else {
            let (owned, shape) = (self.owned(ty), self.shape(ty));
            return quote!(::core::result::Result::Ok(<#owned as __picky::Output<#shape>>::take(__value, &mut __machine.heap)?));
        };
        let names: Vec<Ident> = (0..types.len()).map(|at| format_ident!("__argument{at}")).collect();
        let (arguments, result) = (self.lend_all(types, &names), self.take(result));
        let types = types.iter().map(|ty| self.borrowed(ty));
        quote!({
            let __closure = __instance.keep(__machine, __value)?;
            ::core::result::Result::Ok(move |#(#names: #types),*| __closure.run(|__instance, __machine, __function, _| {
                let __arguments = #arguments;
                let __value = __machine.apply(__function, &__arguments)?;
                #result
            }))
        })
    }
}

pub fn applied(name: &TokenStream, arguments: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let mut arguments = arguments.into_iter().peekable();
    if arguments.peek().is_none() { name.clone() } else { quote!(#name<#(#arguments),*>) }
}
