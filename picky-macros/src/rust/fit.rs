//! Having rustc check that a Rust type fits, and say so in Picky's words if it does not.
//!
//! Each place where a value crosses gets a trait of its own, as only a trait can carry a message with its names.

use picky_core::compiler::boundary::Direction;
use picky_core::compiler::interface::Ty;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::extension;
use super::names::Case;
use super::spelling::Speller;
use super::writing::relocated;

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

/// Whose value a Rust value is built from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// The evaluator's, where `__heap` is in scope. The result is an `Outcome`.
    Heap,
    /// Native code's, where `__run` is in scope. The result is an `Option`.
    Native,
}

impl Place<'_> {
    fn marker(&self) -> Ident {
        format_ident!("__Place{}", self.id)
    }

    /// Whether a value of the right Rust type may still not fit.
    pub fn may_misfit(&self) -> bool {
        self.ty.all_parts().iter().any(|part| matches!(part, Ty::Number | Ty::Extension(_)))
    }

    /// What [`Self::shape`] needs in scope.
    pub fn declaration(&self) -> Option<TokenStream> {
        self.may_misfit().then(|| extension::declare_place(&self.marker(), &self.subject))
    }

    pub fn shape(&self) -> TokenStream {
        self.speller.shape_at(self.ty, Some(&self.marker()))
    }

    /// Makes errors in `tokens` point at the place. rustc reports a mistake once if each use of a type is there.
    pub fn here(&self, tokens: TokenStream) -> TokenStream {
        relocated(tokens, self.span)
    }

    /// The trait that carries the message. Were its name shared, rustc would list the others that have it.
    fn fits(&self) -> Ident {
        format_ident!("__Fits{}", self.id)
    }

    /// A `Field` of `reference`, which points at a field. `advice` is for one that does not fit.
    pub fn read(&self, reference: &TokenStream, advice: Option<&str>) -> TokenStream {
        let (shape, fits, declaration) = (self.shape(), self.fits(), self.readable(advice));
        let call = self.here(quote!(let __field = #reference; __fit(__field)));
        let function = self.here(quote! {
            fn __fit<'h, __T: #fits>(field: &'h __T) -> impl __picky::Field<'h, #shape> + use<'h, __T> { field }
        });
        quote!({ #declaration #[inline(always)] #function #call })
    }

    /// A `Field` of a value, which may be owned.
    pub fn computed(&self, value: &TokenStream) -> TokenStream {
        let (shape, fits, declaration) = (self.shape(), self.fits(), self.readable(None));
        let own = self.here(quote!(__own));
        let function = self.here(quote! {
            fn __own<'h, __T: #fits + 'h>(value: __T) -> impl __picky::Field<'h, #shape> + use<'h, __T> { __picky::Owned(value) }
        });
        quote!({
            use __picky::OwnsField as _;
            #declaration #[inline(always)] #function
            __picky::Probe::<#shape, _>(#value, ::core::marker::PhantomData).field(#own)
        })
    }

    /// A `Result` of what an `extern`'s function has returned.
    pub fn returned(&self, call: &TokenStream) -> TokenStream {
        let (shape, fits, hidden) = (self.shape(), self.fits(), self.hidden());
        let words =
            self.words(Direction::In, Some("it may also be in a `Result` whose error implements `Display`"));
        let call = self.here(quote!(let __result = #call; __fit(__result)));
        let function = self.here(quote! {
            fn __fit<__H, __E, __T: #fits<__H, __E>>(
                result: __T,
            ) -> ::core::result::Result<impl __picky::Input<#shape> + use<__H, __E, __T>, __E> { result.into_result() }
        });
        quote!({
            #words trait #fits<__H, __E>: __picky::Returned<#shape, __H, Error = __E> {}
            #hidden impl<__H, __E, __T: __picky::Returned<#shape, __H, Error = __E>> #fits<__H, __E> for __T {}
            #[inline(always)] #function #call
        })
    }

    /// A Rust value, whose type the context gives.
    pub fn built(&self, value: &TokenStream, source: Source) -> TokenStream {
        let (shape, words, hidden) = (self.shape(), self.words(Direction::Out, None), self.hidden());
        let fits = self.fits();
        let (function, context) = match source {
            Source::Heap => (
                quote! {
                    fn __fit<__T: #fits>(value: __picky::Value, heap: &mut __picky::Heap<'_>) -> __picky::Outcome<__T> {
                        <__T as __picky::Output<#shape>>::take(value, heap)
                    }
                },
                quote!(__heap),
            ),
            Source::Native => (
                quote! {
                    fn __fit<'h, __T: #fits>(value: <#shape as __picky::Shape>::Native<'h>, run: &mut __picky::Run<'h>) -> __picky::Option<__T> {
                        <__T as __picky::Output<#shape>>::make(value, run)
                    }
                },
                quote!(__run),
            ),
        };
        let (function, call) = (self.here(function), self.here(quote!(__fit(#value, #context))));
        quote!(({
            #words trait #fits: __picky::Output<#shape> {}
            #hidden impl<__T: __picky::Output<#shape>> #fits for __T {}
            #[inline(always)] #function #call
        }))
    }

    fn readable(&self, advice: Option<&str>) -> TokenStream {
        let (shape, fits, hidden) = (self.shape(), self.fits(), self.hidden());
        let words = self.words(Direction::In, advice);
        quote! {
            #words trait #fits: __picky::Input<#shape> {}
            #hidden impl<__T: __picky::Input<#shape>> #fits for __T {}
        }
    }

    fn hidden(&self) -> Option<TokenStream> {
        self.speller.front.has_prelude().then(|| quote!(#[diagnostic::do_not_recommend]))
    }

    fn words(&self, direction: Direction, also: Option<&str>) -> Option<TokenStream> {
        let verb = if direction == Direction::In { "read as" } else { "build from" };
        let plain = |text: &str| text.replace('{', "{{").replace('}', "}}");
        let (subject, ty) = (plain(&self.subject), plain(&self.speller.front.interface.show(self.ty)));
        let message =
            format!("[type-mismatch] {subject} is `{{Self}}` in Rust, which Picky cannot {verb} `{ty}`");
        let mut notes: Vec<String> =
            self.ty.all_parts().into_iter().filter_map(|part| self.fitting(part, direction)).collect();
        notes.dedup();
        let notes = notes.iter().map(String::as_str).chain(also).map(plain);
        self.speller.front.has_prelude().then(|| {
            quote!(#[diagnostic::on_unimplemented(message = #message, label = "does not fit", #(note = #notes),*)])
        })
    }

    /// Which Rust types would do for one part of the type.
    fn fitting(&self, part: &Ty, direction: Direction) -> Option<String> {
        let is_built = direction == Direction::Out;
        let words = match part {
            Ty::Number if is_built => "a `Number` becomes any integer type",
            Ty::String if is_built => "a `String` becomes `String`, `Box<str>`, `Rc<str>` or `Arc<str>`",
            Ty::List(_) if is_built => "a `List` becomes a `Vec`, a boxed slice or a `VecDeque`",
            Ty::Map(..) if is_built => "a `Map` becomes a `HashMap` or a `BTreeMap`",
            Ty::Set(_) if is_built => "a `Set` becomes a `HashSet` or a `BTreeSet`",
            Ty::Number => "a `Number` is any integer type, or one that implements `picky::AsNumber`",
            Ty::Float => "a `Float` is `f64` or `f32`",
            Ty::Json => "a `Json` is `serde_json::Value`",
            Ty::Extension(it) => extension::fitting(*it),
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
