//! The memory of the opaque values that `extern`s return. A run keeps them until it ends, and only rustc knows their size.

use std::collections::BTreeSet;

use picky_core::compiler::interface::{Item, Ty};
use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::rust::spelling::Speller;
use crate::rust::writing::relocated;

/// The constant `__HANDLE_BYTES`, and items that stop the build if a function then passes the `memory` of its budget.
pub fn sizes(speller: &Speller<'_>) -> TokenStream {
    let (interface, crossing) = (&speller.front.interface, &speller.crossing);
    let results = interface.externs.iter().filter_map(|item| match &item.ty {
        Ty::Function(_, result) if crossing.reaches_opaque(result) => Some(result),
        _ => None,
    });
    let kept: BTreeSet<usize> = results.flat_map(|result| crossing.instances_in(result)).collect();
    let types = kept.into_iter().map(|number| {
        let instance = &crossing.instances[number];
        speller.owned(&Ty::Data(instance.data, instance.arguments.clone()))
    });
    let checks = interface.functions().filter_map(|function| check(speller, function));
    quote! {
        const __HANDLE_BYTES: usize = __picky::largest(&[#(::core::mem::size_of::<#types>()),*]);
        #(#checks)*
    }
}

fn check(speller: &Speller<'_>, function: &Item) -> Option<TokenStream> {
    let (allowed, needs) = (function.promises.allowance()?.memory?, function.needs);
    let each = allowed.saturating_sub(needs.memory).checked_div(needs.handles)?;
    let message = format!(
        "[over-budget] `{}` may keep {} values that `extern`s return, and its `memory` leaves {each} bytes for each\n\
         help: raise `memory`, or return a smaller Rust type",
        function.name.text, needs.handles
    );
    let span = speller.front.tokens(function.name.span).map_or_else(Span::call_site, |tokens| tokens.0);
    let stop = relocated(quote!(::core::panic!("{}", #message)), span);
    Some(quote!(const _: () = if __HANDLE_BYTES as u64 > #each { #stop };))
}
