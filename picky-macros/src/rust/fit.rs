//! Having rustc check that a Rust type fits, and say so in Picky's words if it does not.
//!
//! Each place where a value crosses gets a trait of its own, as only a trait can carry a message with its names.

use picky_core::compiler::interface::Ty;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::names::Case;
use super::relocated;
use super::spelling::Speller;

/// A field, or a parameter or the result of an `extern`.
pub struct Place<'p> {
    pub speller: &'p Speller<'p>,
    /// Such as "the field `Event.ip`".
    pub subject: String,
    pub ty: &'p Ty,
    /// Keeps its items apart from those of other places.
    pub id: String,
    /// Where to point.
    pub span: Span,
}

impl Place<'_> {
    fn marker(&self) -> Ident {
        format_ident!("__Place{}", self.id)
    }

    pub fn has_numbers(&self) -> bool {
        self.ty.all_parts().contains(&&Ty::Number)
    }

    /// What [`Self::shape`] needs in scope.
    pub fn declaration(&self) -> Option<TokenStream> {
        let (marker, subject) = (self.marker(), &self.subject);
        self.has_numbers().then(|| quote!(enum #marker {} impl __picky::Crossing for #marker { const PLACE: &'static str = #subject; }))
    }

    pub fn shape(&self) -> TokenStream {
        self.speller.shape_at(self.ty, Some(&self.marker()))
    }

    /// A `Field` of `reference`, which points at a field.
    pub fn read(&self, reference: &TokenStream) -> TokenStream {
        let (shape, call) = (self.shape(), relocated(quote!(__fit(#reference)), self.span));
        let fits = self.readable();
        quote!({
            #fits
            #[inline(always)]
            fn __fit<'h, __T: __Fits>(field: &'h __T) -> impl __picky::Field<'h, #shape> + use<'h, __T> { field }
            #call
        })
    }

    /// A `Field` of a value, which may be owned.
    pub fn computed(&self, value: &TokenStream) -> TokenStream {
        let (shape, fits) = (self.shape(), self.readable());
        let own = relocated(quote!(__own), self.span);
        quote!({
            use __picky::OwnsField as _;
            #fits
            #[inline(always)]
            fn __own<'h, __T: __Fits + 'h>(value: __T) -> impl __picky::Field<'h, #shape> + use<'h, __T> { __picky::Owned(value) }
            __picky::Probe::<#shape, _>(#value, ::core::marker::PhantomData).field(#own)
        })
    }

    /// A `Result` of what an `extern`'s function has returned.
    pub fn returned(&self, call: &TokenStream) -> TokenStream {
        let (shape, words) = (
            self.shape(),
            self.words("read as", Some("it may also be in a `Result` whose error implements `Display`")),
        );
        let (hidden, call) = (self.hidden(), relocated(quote!(__fit(#call)), self.span));
        quote!({
            #words trait __Fits<__H>: __picky::Returned<#shape, __H> {}
            #hidden impl<__H, __T: __picky::Returned<#shape, __H>> __Fits<__H> for __T {}
            #[inline(always)]
            fn __fit<__H, __T: __Fits<__H>>(result: __T) -> ::core::result::Result<__T::Value, __T::Error> { result.into_result() }
            #call
        })
    }

    /// An `Outcome` of a Rust value, whose type the context gives, where `__heap` is in scope.
    pub fn built(&self, value: &TokenStream) -> TokenStream {
        let (shape, words, hidden) = (self.shape(), self.words("build from", None), self.hidden());
        let call = relocated(quote!(__fit(#value, __heap)), self.span);
        quote!(({
            #words trait __Fits: __picky::Output<#shape> {}
            #hidden impl<__T: __picky::Output<#shape>> __Fits for __T {}
            #[inline(always)]
            fn __fit<__T: __Fits>(value: __picky::Value, heap: &mut __picky::Heap<'_>) -> __picky::Outcome<__T> {
                <__T as __picky::Output<#shape>>::take(value, heap)
            }
            #call
        }))
    }

    fn readable(&self) -> TokenStream {
        let getter = "a getter in `bind` can convert it, as in `Type = path { field: |value| … }`";
        let (shape, words, hidden) = (self.shape(), self.words("read as", Some(getter)), self.hidden());
        quote! {
            #words trait __Fits: __picky::Input<#shape> {}
            #hidden impl<__T: __picky::Input<#shape>> __Fits for __T {}
        }
    }

    fn hidden(&self) -> Option<TokenStream> {
        self.speller.front.has_prelude().then(|| quote!(#[diagnostic::do_not_recommend]))
    }

    fn words(&self, verb: &str, also: Option<&str>) -> Option<TokenStream> {
        let plain = |text: &str| text.replace('{', "{{").replace('}', "}}");
        let (subject, ty) = (plain(&self.subject), plain(&self.speller.front.interface.show(self.ty)));
        let message =
            format!("[type-mismatch] {subject} is `{{Self}}` in Rust, which Picky cannot {verb} `{ty}`");
        let mut notes: Vec<String> =
            self.ty.all_parts().into_iter().filter_map(|part| self.fitting(part)).collect();
        notes.dedup();
        let notes = notes.iter().map(String::as_str).chain(also).map(plain);
        self.speller.front.has_prelude().then(|| {
            quote!(#[diagnostic::on_unimplemented(message = #message, label = "does not fit", #(note = #notes),*)])
        })
    }

    /// Which Rust types would do for one part of the type.
    fn fitting(&self, part: &Ty) -> Option<String> {
        let words = match part {
            Ty::Number => "a `Number` is any integer type, or one that implements `picky::AsNumber`",
            Ty::Float => "a `Float` is `f64` or `f32`",
            Ty::Boolean => "a `Boolean` is `bool`",
            Ty::String => {
                "a `String` is `String`, `str`, `Cow<str>`, `char`, or a type that implements `picky::AsString`"
            }
            Ty::List(_) => {
                "a `List` is a `Vec`, a slice, an array, a `VecDeque`, or a type that implements `picky::AsList`"
            }
            Ty::Map(..) => "a `Map` is a `HashMap`, a `BTreeMap`, or a type that implements `picky::AsMap`",
            Ty::Set(_) => "a `Set` is a `HashSet`, a `BTreeSet`, or a type that implements `picky::AsSet`",
            Ty::Option(_) => "an `Option` is Rust's `Option`",
            Ty::Pair(..) => "a `Pair` is a tuple of two",
            Ty::Data(data, _) => {
                let name = &self.speller.front.interface.datatypes[*data].name.text;
                return Some(match self.speller.bound.get(data) {
                    Some(bound) => format!("`{name}` is bound to `{}`", bound.written()),
                    None => format!(
                        "`{name}` is the module's own `{}`; to use a type of yours, add `{name} = path` to `bind`",
                        Case::Camel.spell(name)?
                    ),
                });
            }
            _ => return None,
        };
        Some(words.to_owned())
    }
}
