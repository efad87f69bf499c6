//! The Rust type of each `define-rule`.

use picky_core::compiler::interface::Ty;
use proc_macro2::TokenStream;
use quote::quote;

use super::items::fallible;
use crate::rust::declaration::doc;
use crate::rust::names::Case;
use crate::rust::signature::Signature;
use crate::rust::spelling::Speller;

/// A rule type, with the parts that differ in a module that has errors.
pub struct RuleType<'f> {
    pub number: usize,
    pub signature: Signature<'f>,
    /// The parameter list and the result of `call`.
    pub spelled: (Vec<TokenStream>, TokenStream),
    /// Its body, which gives a `Result`.
    pub body: TokenStream,
}

/// The types and `__RULES`, where `__PROGRAM` and `__TEXTS` are in scope.
pub fn rule_types<'f>(
    speller: &Speller<'_>,
    types: impl Iterator<Item = RuleType<'f>>,
) -> Option<TokenStream> {
    let types: Vec<_> = types.map(|it| it.declare(speller)).collect();
    (!types.is_empty()).then(|| {
        quote!(__picky::with_load! {
            static __RULES: __picky::Rules = __picky::Rules::new(&__PROGRAM, __TEXTS, __picky::NOTATION);
            #(#types)*
        })
    })
}

impl Signature<'_> {
    /// As for a function, but any map serves for a Map. A function cannot say so, as its callers may count on inference.
    pub fn spelled_for_rule(&self, speller: &Speller<'_>) -> (Vec<TokenStream>, TokenStream) {
        let (mut types, result) = self.spelled(speller);
        for (spelled, ty) in types.iter_mut().zip(self.types) {
            if let Ty::Map(key, value) = ty {
                let key = if **key == Ty::Number {
                    quote!(i64, Key = i64)
                } else {
                    quote!(str, Key: __picky::AsString)
                };
                let value = speller.owned(value);
                *spelled = quote!(&impl __picky::AsMap<#key, Value = #value>);
            }
        }
        (types, result)
    }
}

impl RuleType<'_> {
    fn declare(self, speller: &Speller<'_>) -> TokenStream {
        let Self { number, signature, spelled: (types, result), body } = self;
        let (item, names, body) = (signature.item, &signature.names, signature.settled(&body));
        let (name, read, errors) =
            (speller.ident(&item.name, Case::Camel), fallible(&quote!(Self)), signature.errors_doc());
        let doc = doc(
            speller.front,
            &item.name,
            &format!("One expression that is read at run time, as a `{}`.", item.printed),
        );
        let default = quote!(&<__picky::LoadOptions as ::core::default::Default>::default());
        let text = &item.name.text;
        quote! {
            #doc
            ///
            /// It is cheap to clone, and threads share it without a lock. Two are equal if they are written alike.
            #[derive(::core::clone::Clone, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            pub struct #name(__picky::LoadedRule);

            impl #name {
                /// Like `parse`, which reads an expression in Picky, but allows what `options` allow.
                ///
                /// # Errors
                /// The text has a mistake, or may break a promise of this type's attributes.
                pub fn parse_with(text: &str, options: &__picky::LoadOptions) -> #read {
                    __RULES.read(#number, __picky::Language::Own, text, options).map(Self)
                }

                /// The same rule, with other limits on each call.
                #[must_use]
                pub fn with_limits(&self, limits: __picky::Limits) -> Self { Self(self.0.with_limits(limits)) }

                /// Runs the rule.
                #[doc = #errors]
                #[inline]
                pub fn call(&self, #(#names: #types),*) -> #result { #body }
            }

            impl ::core::str::FromStr for #name {
                type Err = __picky::Error;

                fn from_str(text: &str) -> #read { Self::parse_with(text, #default) }
            }

            impl ::core::fmt::Display for #name {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { ::core::fmt::Display::fmt(&self.0, f) }
            }

            impl ::core::fmt::Debug for #name {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { f.debug_tuple(#text).field(&self.0).finish() }
            }

            __picky::with_cel! {
                impl #name {
                    /// Reads an expression in CEL.
                    ///
                    /// # Errors
                    /// The text has a mistake, uses what is `unsupported`, or may break a promise of this type's attributes.
                    pub fn from_cel(text: &str) -> #read { Self::from_cel_with(text, #default) }

                    /// Like [`Self::from_cel`], but allows what `options` allow.
                    ///
                    /// # Errors
                    /// As for [`Self::from_cel`].
                    pub fn from_cel_with(text: &str, options: &__picky::LoadOptions) -> #read {
                        __RULES.read(#number, __picky::Language::Other, text, options).map(Self)
                    }
                }
            }

            __picky::with_serde! {
                impl __picky::serde::Serialize for #name {
                    fn serialize<__S: __picky::serde::Serializer>(&self, serializer: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                        __picky::serde::Serialize::serialize(&self.0, serializer)
                    }
                }

                impl<'de> __picky::serde::Deserialize<'de> for #name {
                    fn deserialize<__D: __picky::serde::Deserializer<'de>>(deserializer: __D) -> ::core::result::Result<Self, __D::Error> {
                        __RULES.deserialize(#number, deserializer).map(Self)
                    }
                }
            }

            __picky::if_why! {{
                impl __picky::Explainable for #name {
                    fn with_notebook(&self) -> (Self, __picky::Notebook) {
                        let (rule, notebook) = __picky::Explainable::with_notebook(&self.0);
                        (Self(rule), notebook)
                    }
                }
            } else {}}
        }
    }
}
