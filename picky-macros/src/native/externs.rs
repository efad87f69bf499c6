//! Calling the function behind an `extern` from native code.

use picky_core::compiler::interface::Ty;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::rust::externs::Extern;
use crate::rust::fit::{Place, Source};
use crate::rust::rule::checked;
use crate::rust::spelling::is_scalar;

pub fn name(index: usize) -> Ident {
    format_ident!("__extern{index}")
}

pub fn definition(index: usize, it: &Extern<'_>) -> TokenStream {
    let speller = it.result.speller;
    let native = |place: &Place<'_>| {
        let shape = place.shape();
        quote!(<#shape as __picky::Shape>::Native<'h>)
    };
    let names: Vec<Ident> = (0..it.parameters.len()).map(|at| format_ident!("__argument{at}")).collect();
    let (mut conversions, mut texts, mut is_simple) = (Vec::new(), Vec::new(), true);
    for (place, name) in it.parameters.iter().zip(&names) {
        let conversion = match place.ty {
            ty if is_scalar(ty) => place.built(&quote!(#name), Source::Native),
            Ty::String => {
                texts.push(name);
                continue;
            }
            ty if speller.is_opaque(ty) => quote!(__picky::Some(#name.0)),
            ty => {
                is_simple = false;
                let (owned, shape) = (speller.owned(ty), place.shape());
                quote!(<#owned as __picky::Output<#shape>>::make(#name, __run).and_then(|__it| __run.hold(__it)))
            }
        };
        conversions.push(quote!(let #name = #conversion?;));
    }
    // Other arguments may need a coercion, which a test of the function's type does not make.
    let tested = (is_simple && it.function.is_path()).then_some(it.function);
    let tested = tested.map_or(quote!(()), |function| checked(&quote!(#function)));
    let texts = (!texts.is_empty()).then(|| {
        quote! {
            use __picky::CopiesText as _;
            let __parameters = __picky::Parameters::of(&#tested, (#(#names,)*));
            #(let #texts = __parameters.text(#texts, __run)?;)*
        }
    });
    let outcome = it.outcome(&names.iter().map(|name| quote!(#name)).collect::<Vec<_>>());
    let receive =
        if speller.crossing.reaches_opaque(it.result.ty) { quote!(receive_lent) } else { quote!(receive) };
    let (types, result, shape) = (it.parameters.iter().map(native), native(&it.result), it.result.shape());
    let parameters = quote!((__run: &mut __picky::Run<'h>, #(#names: #types),*) -> __picky::Option<#result>);
    let called = index as u32;
    let call = it.under_rule(&quote! {
        #[inline(always)]
        fn __call<'h> #parameters {
            #(#conversions)* #texts
            match #outcome {
                ::core::result::Result::Ok(__value) => __picky::#receive::<#shape, _>(#called, __value, __run),
                ::core::result::Result::Err(__cause) => __picky::refuse(#called, __cause, __run),
            }
        }
    });
    let name = name(index);
    quote!(#[inline] fn #name<'h> #parameters { #call __call(__run, #(#names),*) })
}
