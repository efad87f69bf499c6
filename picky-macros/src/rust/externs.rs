//! Calling the functions behind `extern`s.

use std::collections::HashMap;

use picky_core::compiler::interface::{Item, Ty};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::bound::Bound;
use super::fit::{Place, Source};
use super::rule::{checked, under_rule};
use super::spelling::{Speller, is_scalar, marker};

/// An `extern`, and the function that supplies it.
pub struct Extern<'e> {
    pub function: &'e Bound,
    pub parameters: Vec<Place<'e>>,
    pub result: Place<'e>,
}

impl<'e> Extern<'e> {
    pub fn all(speller: &'e Speller<'e>, functions: &'e HashMap<usize, Bound>) -> Vec<Self> {
        let items = speller.front.interface.externs.iter().enumerate();
        items.filter_map(|(index, item)| Self::new(speller, index, item, &functions[&index])).collect()
    }

    fn new(speller: &'e Speller<'e>, index: usize, item: &'e Item, function: &'e Bound) -> Option<Self> {
        let Ty::Function(types, result) = &item.ty else { return None };
        let place = |what: String, ty, at: usize| Place {
            speller,
            subject: format!("the {what} of `{}`", item.name.text),
            ty,
            id: format!("Extern{index}x{at}"),
            span: function.span,
        };
        let named = item.parameters.iter().zip(types).enumerate();
        let parameters = named.map(|(at, (name, ty))| place(format!("parameter `{name}`"), ty, at)).collect();
        Some(Self { function, parameters, result: place("result".to_owned(), result, types.len()) })
    }

    /// A `Result` of a call's value, or of the `Cause` of its failure.
    pub fn outcome(&self, arguments: &[TokenStream]) -> TokenStream {
        let function = self.function;
        let result = self.result.returned(&checked(&quote!(#function(#(#arguments),*))));
        quote!((#result).map_err(|__error| {
            use __picky::{AnyError as _, BoxedError as _};
            __picky::ErrorOf::value(&__error).cause(__error)
        }))
    }

    /// Declares a function that holds an [`Self::outcome`].
    pub fn under_rule(&self, item: &TokenStream) -> TokenStream {
        under_rule("bind_needs_a_function_with_the_parameters_of_its_extern", item, self.function.span)
    }

    /// A constant that says whether an argument may not fit the Rust type of a scalar parameter.
    pub fn is_narrow(&self, at: usize) -> TokenStream {
        let (shape, name) = (self.parameters[at].shape(), format_ident!("__argument{at}"));
        self.asked(&quote!(__picky::Narrow::<#shape, _>::of(&#name)))
    }

    /// One that says whether the function returns a `Result`, or a value that may not fit.
    pub fn is_unsure(&self) -> TokenStream {
        let shape = self.result.shape();
        self.asked(&quote!(__picky::Unsure::<#shape, _, _>::of(__result)))
    }

    /// The answer to a question about the types of a call that is never made.
    fn asked(&self, question: &TokenStream) -> TokenStream {
        let (speller, function) = (self.result.speller, self.function);
        let names: Vec<_> = (0..self.parameters.len()).map(|at| format_ident!("__argument{at}")).collect();
        let types = self.parameters.iter().map(|place| match place.ty {
            ty if is_scalar(ty) => quote!(_),
            ty => {
                let owned = speller.owned(ty);
                quote!(&'static #owned)
            }
        });
        quote!(__picky::is_real(&|| {
            #(let #names: #types = __picky::unreached();)*
            let __result = #function(#(#names),*);
            #question
        }))
    }

    /// An `Outcome<Value>`, where `__arguments` and `__heap` are in scope.
    fn evaluated(&self) -> TokenStream {
        let (speller, mut conversions, mut arguments) = (self.result.speller, Vec::new(), Vec::new());
        for (at, place) in self.parameters.iter().enumerate() {
            let (name, value) = (format_ident!("__argument{at}"), quote!(__arguments[#at]));
            let (conversion, argument) = match place.ty {
                // The function chooses which Rust type it takes.
                ty if is_scalar(ty) => (place.built(&value, Source::Heap), quote!(#name)),
                Ty::String => (quote!(__picky::TextArgument::take(#value, __heap)), quote!(&#name.0)),
                ty if speller.is_opaque(ty) => {
                    let marker = marker(speller.crossing.number(ty));
                    (quote!(__picky::Outcome::Ok(__heap.opaque::<#marker>(#value))), quote!(#name))
                }
                ty => {
                    let (owned, shape) = (speller.owned(ty), place.shape());
                    (quote!(<#owned as __picky::Output<#shape>>::take(#value, __heap)), quote!(&#name))
                }
            };
            conversions.push(quote!(let #name = #conversion?;));
            arguments.push(argument);
        }
        let (outcome, shape) = (self.outcome(&arguments), self.result.shape());
        let receive = if speller.crossing.reaches_opaque(self.result.ty) {
            let field = self.result.computed(&quote!(__value));
            quote!(__picky::Field::<#shape>::lend(#field, __heap))
        } else if self.result.ty.all_parts().iter().all(|part| matches!(part, Ty::Json | Ty::Option(_))) {
            quote!(__picky::Input::<#shape>::lend_owned(__value, __heap))
        } else {
            quote!(__picky::Input::<#shape>::give(&__value, __heap))
        };
        let item = quote! {
            #[inline(always)]
            fn __call<'h>(__arguments: &[__picky::Value], __heap: &mut __picky::Heap<'h>) -> __picky::Outcome<__picky::Value> {
                #(#conversions)*
                let __value = #outcome.map_err(|__cause| __heap.fail(__picky::Fault::Failure, __cause))?;
                #receive
            }
        };
        let item = self.under_rule(&item);
        quote!(#item __call(__arguments, __heap))
    }
}

/// The function by which the evaluator reaches the externs.
pub fn dispatcher(externs: &[Extern<'_>]) -> TokenStream {
    let places =
        externs.iter().flat_map(|it| it.parameters.iter().chain([&it.result])).map(Place::declaration);
    let (indexes, calls) = (0..externs.len() as u32, externs.iter().map(Extern::evaluated));
    quote! {
        #(#places)*
        fn __externs<'h>(
            __index: u32,
            __arguments: &[__picky::Value],
            __heap: &mut __picky::Heap<'h>,
        ) -> __picky::Outcome<__picky::Value> {
            match __index { #(#indexes => { #calls })* _ => __picky::no_externs(__index, __arguments, __heap) }
        }
    }
}
