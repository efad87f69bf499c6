//! The public face of a module: its functions, its constants and `Module`.

use picky_core::compiler::interface::{Item, Ty};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::rust::declaration::doc;
use crate::rust::extension;
use crate::rust::literal::constant_type;
use crate::rust::names::Case;
use crate::rust::signature::Signature;
use crate::rust::spelling::Speller;

impl Signature<'_> {
    /// The parameter list and the result.
    pub fn spelled(&self, speller: &Speller<'_>) -> (Vec<TokenStream>, TokenStream) {
        let result = match self.result {
            Ty::Function(types, result) => {
                let (types, result) =
                    (types.iter().map(|ty| speller.borrowed(ty)), fallible(&speller.owned(result)));
                quote!(impl ::core::ops::Fn(#(#types),*) -> #result + ::core::clone::Clone + use<>)
            }
            result => speller.owned(result),
        };
        (self.parameter_types(speller), self.returned(result))
    }

    /// What the function returns, given the type of its value.
    pub fn returned(&self, value: TokenStream) -> TokenStream {
        if self.is_infallible() { value } else { fallible(&value) }
    }

    /// The function's body, given an expression for a `Result`.
    pub fn settled(&self, body: &TokenStream) -> TokenStream {
        if self.is_infallible() { quote!(__picky::proved({ #body })) } else { body.clone() }
    }

    /// What its documentation says of how it fails.
    pub fn errors_doc(&self) -> &'static str {
        if self.is_infallible() {
            "\n It is proved not to fail, and runs with no limits.\n\n # Panics\n A collection or a String reaches 2³² elements."
        } else {
            "\n # Errors\n The run stopped, as with `overflow` or `step-limit`."
        }
    }

    /// The method of `Module`, and the function that calls it on the version that was compiled in.
    pub fn items(
        &self,
        speller: &Speller<'_>,
        (types, result): (Vec<TokenStream>, TokenStream),
        body: &TokenStream,
    ) -> [TokenStream; 2] {
        let (name, names) = (speller.ident(&self.item.name, Case::Snake), &self.names);
        let doc = doc(
            speller.front,
            &self.item.name,
            &format!("Calls `{} : {}`.", self.item.name.text, self.item.printed),
        );
        let body = self.settled(body);
        let errors = self.errors_doc();
        let link = format!(" Calls this version of [`{}`](fn@{name}).\n{errors}", self.item.name.text)
            .replace("@r#", "@");
        [
            quote!(#[doc = #link] #[inline] pub fn #name(&self, #(#names: #types),*) -> #result { #body }),
            quote!(#doc #[doc = #errors] #[inline] pub fn #name(#(#names: #types),*) -> #result { __baked().#name(#(#names),*) }),
        ]
    }

    /// The body of the method, which first tries a call of native code.
    pub fn native(&self, speller: &Speller<'_>, entry: usize, call: &TokenStream) -> TokenStream {
        // Each back end has its own copy of the arguments, so that native code can keep its copy in registers.
        let arguments = self.types.iter().zip(&self.names).enumerate().map(|(at, (ty, name))| {
            let argument = format_ident!("__argument{at}");
            let reference = Speller::reference(ty, &argument);
            quote!(let #argument = #name; let #argument = #reference;)
        });
        let (evaluated, proof) = (self.evaluated(speller, entry, &quote!(__answers)), self.proof());
        quote!(#(#arguments)* self.0.call_native(#proof, move |__run, _| { #call }, move |__answers| #evaluated))
    }

    /// The body of the method, on the evaluator. `answers` are those that `extern`s have given native code.
    pub fn evaluated(&self, speller: &Speller<'_>, entry: usize, answers: &TokenStream) -> TokenStream {
        let proof = self.proof();
        if let Ty::Function(..) = self.result {
            let (arguments, take) = (speller.lend_all(self.types, &self.names), speller.take(self.result));
            return quote!(let __instance = &self.0; __instance.run_under(#proof, |__machine, _| {
                let __arguments = #arguments;
                let __value = __machine.enter(#entry, &__arguments)?;
                __machine.heap.leave_program();
                #take
            }));
        }
        let (mut shapes, mut places) = (Vec::new(), Vec::new());
        for (at, (ty, name)) in self.types.iter().zip(&self.names).enumerate() {
            let subject = format!("the argument `{name}` of `{}`", self.item.name.text);
            let (place, declaration) = extension::named_place(ty, at, &subject).unzip();
            shapes.push(speller.shape_at(ty, place.as_ref()));
            places.extend(declaration);
        }
        let references = self.types.iter().zip(&self.names).map(|(ty, name)| Speller::reference(ty, name));
        let (result, count) = (speller.shape(self.result), self.types.len());
        let call = quote!(self.0.call::<#result, _, #count>((#entry, #proof), [#(__picky::argument::<#shapes, _>(#references)),*], #answers));
        if places.is_empty() { call } else { quote!({ #(#places)* #call }) }
    }
}

pub fn fallible(ty: &TokenStream) -> TokenStream {
    quote!(::core::result::Result<#ty, __picky::Error>)
}

/// A `pub` value: a `const` if its type allows, and otherwise a function.
pub fn value(speller: &Speller<'_>, item: &Item, expression: &TokenStream) -> TokenStream {
    let doc =
        doc(speller.front, &item.name, &format!("The value of `{} : {}`.", item.name.text, item.printed));
    if let Some(ty) = constant_type(speller, &item.ty) {
        let name = speller.ident(&item.name, Case::Screaming);
        return quote!(#doc pub const #name: #ty = #expression;);
    }
    let (name, ty) = (speller.ident(&item.name, Case::Snake), speller.owned(&item.ty));
    quote!(#doc #[must_use] pub fn #name() -> #ty { #expression })
}

/// `Module`, where `__PROGRAM` is in scope. `load` is the body of each loader, given the call that does the work.
pub fn module_type(
    methods: &[TokenStream],
    signature: &[u8],
    load: &dyn Fn(TokenStream) -> TokenStream,
) -> TokenStream {
    let signature = proc_macro2::Literal::byte_string(signature);
    let loaded = fallible(&quote!(Self));
    let path = quote!(impl ::core::convert::AsRef<__picky::Path>);
    let default = quote!(&<__picky::LoadOptions as ::core::default::Default>::default());
    let from_text = load(quote!(__REPLACEABLE.load(text, options).map(Self)));
    let from_path = load(quote!(__REPLACEABLE.load_path(path.as_ref(), options).map(Self)));
    quote! {
        /// One version of this module, with limits on each call. The default is the version that was compiled in.
        ///
        /// It is cheap to clone, and threads share it without a lock.
        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        pub struct Module(__picky::Instance);

        #[inline]
        fn __baked() -> &'static Module {
            static BAKED: Module = Module(__picky::Instance::new(&__PROGRAM));
            &BAKED
        }

        impl ::core::default::Default for Module {
            #[inline]
            fn default() -> Self { ::core::clone::Clone::clone(__baked()) }
        }

        __picky::with_load! {
        static __REPLACEABLE: __picky::Replaceable = __picky::Replaceable::new(&__PROGRAM, #signature);

        impl Module {
            /// Checks a new version, and runs its tests. All its recursion must be proved to end, and it reads no file.
            /// It may import what this module imported, by the same path, and gets the copy that was compiled in.
            ///
            /// # Errors
            /// The text has a mistake, or its `pub` functions, their datatypes or its externs differ from this module's.
            pub fn load(text: &str) -> #loaded { Self::load_with(text, #default) }

            /// Like [`Self::load`], but allows what `options` allow.
            ///
            /// # Errors
            /// As for [`Self::load`].
            pub fn load_with(text: &str, options: &__picky::LoadOptions) -> #loaded { #from_text }

            /// Like [`Self::load`], but reads a file and those that it imports.
            ///
            /// # Errors
            /// As for [`Self::load`], or a file cannot be read.
            pub fn load_path(path: #path) -> #loaded { Self::load_path_with(path, #default) }

            /// Like [`Self::load_path`], but allows what `options` allow.
            ///
            /// # Errors
            /// As for [`Self::load_path`].
            pub fn load_path_with(path: #path, options: &__picky::LoadOptions) -> #loaded { #from_path }
        }
        }

        impl Module {
            /// The same version, with other limits on each call.
            #[must_use]
            pub fn with_limits(&self, limits: __picky::Limits) -> Self { Self(self.0.with_limits(limits)) }

            #(#methods)*
        }
    }
}
