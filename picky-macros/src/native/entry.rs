//! The ways into native code: from Rust, and through a closure.

use picky_core::compiler::interface::Ty;
use picky_core::runtime::code::FunctionId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Program;
use super::kinds::{self, Expression, Kind};
use super::writer::name;
use crate::rust::signature::Signature;
use crate::rust::spelling::Speller;

pub fn dispatcher_name(arity: usize) -> Ident {
    format_ident!("__apply{arity}")
}

impl Program<'_> {
    /// A call of a version, for use where `?` returns a `FaultAt`.
    fn invoke(&self, number: usize, arguments: Vec<Expression>, meter: &TokenStream) -> Expression {
        let version = &self.versions[number];
        let convert = |(argument, kind)| kinds::convert(self.speller, argument, kind, &quote!(?));
        let values: Vec<TokenStream> = arguments.into_iter().zip(&version.parameters).map(convert).collect();
        let places = (0..values.len()).map(proc_macro2::Literal::usize_unsuffixed);
        let (name, context) = (name(number), if version.needs_heap { &quote!(__machine) } else { meter });
        let call = quote!(({ let __arguments = (#(#values,)*); #name(#context, #(__arguments.#places),*)? }));
        (call, Kind::of_result(self.function(version.id)))
    }

    /// Calls a closure, which follows its arguments.
    pub(super) fn dispatcher(&mut self, arity: usize) -> TokenStream {
        let functions = self
            .module
            .functions
            .iter()
            .zip(0..)
            .filter(|(function, _)| function.escapes && function.arity == arity);
        let arms = functions.map(|(_, tag)| {
            let version = self.version(FunctionId(tag), &[]);
            let arguments = (0..=arity).map(|at| (quote!(__values[#at]), Kind::Value)).collect();
            let call = self.invoke(version, arguments, &quote!(__machine.meter()));
            let value = kinds::convert(self.speller, call, &Kind::Value, &quote!(?));
            quote!(#tag => #value,)
        });
        let name = dispatcher_name(arity);
        quote! {
            fn #name(
                __machine: &mut __picky::Machine<'_>,
                __values: [__picky::Value; #arity + 1],
            ) -> ::core::result::Result<__picky::Value, __picky::FaultAt> {
                ::core::result::Result::Ok(match __values[#arity].tag() { #(#arms)* _ => ::core::unreachable!() })
            }
        }
    }

    /// The body of a method of `Module`.
    pub(super) fn entry(&mut self, signature: &Signature<'_>, id: FunctionId) -> TokenStream {
        let speller = self.speller;
        let read = |(ty, name): (&Ty, &Ident)| match ty {
            Ty::String => (quote!(#name), Kind::Text),
            _ => kinds::read(speller, ty, &Speller::reference(ty, name), &quote!(?)),
        };
        let arguments: Vec<Expression> = signature.types.iter().zip(&signature.names).map(read).collect();
        let offered: Vec<Kind> = arguments.iter().map(|argument| argument.1.clone()).collect();
        let number = self.version(id, &offered);
        let version = &self.versions[number];
        if version.needs_heap || version.parameters.contains(&Kind::Value) {
            let call = self.invoke(number, arguments, &quote!(__machine.meter()));
            let (value, take) =
                (kinds::convert(speller, call, &Kind::Value, &quote!(?)), speller.take(signature.result));
            return quote!(__instance.run(|__machine, _| {
                __machine.meter().charge(1)?;
                let __value = #value;
                #take
            }));
        }
        let call = self.invoke(number, arguments, &quote!(__meter));
        let (value, shape) =
            (kinds::convert(speller, call, &Kind::Value, &quote!(?)), speller.shape(signature.result));
        quote! {
            let __value = __instance.run_metered(|__meter| {
                __meter.charge(1)?;
                ::core::result::Result::Ok(#value)
            })?;
            __instance.run(|__machine, _| ::core::result::Result::Ok(__picky::Output::<#shape>::take(__value, &mut __machine.heap)?))
        }
    }
}
