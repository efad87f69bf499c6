//! `#[bind]`: the user's own types for datatypes, and their functions for externs.

use std::collections::HashMap;

use picky_core::compiler::diagnostic::nearest;
use picky_core::compiler::interface::{Interface, Item, Ty};
use picky_core::runtime::error::{Code, Report};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::binding::Binding;
use crate::front::Front;
use crate::report::PlacedReport;
use crate::rust::bound::Bound;
use crate::rust::names::Case;
use crate::rust::spelling::Speller;
use crate::rust::{name_type, relocated};

#[derive(Default)]
pub struct Bindings {
    /// By datatype.
    pub types: HashMap<usize, Bound>,
    /// By place among the externs.
    pub functions: HashMap<usize, Bound>,
    pub reports: Vec<PlacedReport>,
}

impl Bindings {
    pub fn resolve(written: &[Binding], front: &Front) -> Self {
        let mut bindings = Self::default();
        for binding in written {
            if let Some(report) = bindings.add(binding, &front.interface) {
                bindings.reports.push(PlacedReport::new(&report, binding.tokens));
            }
        }
        for (_, item) in
            front.interface.externs.iter().enumerate().filter(|(at, _)| !bindings.functions.contains_key(at))
        {
            let name = &item.name.text;
            let report = Report::new(Code::UnboundName, format!("the extern `{name}` has no Rust function"));
            let help = format!("put `#[bind({name} = path::to::function)]` on the module");
            bindings.reports.push(front.placed(report.at(item.name.span).help(help)));
        }
        bindings
    }

    fn add(&mut self, Binding { name, bound, .. }: &Binding, interface: &Interface) -> Option<Report> {
        let is_type = name.starts_with(char::is_uppercase);
        let (table, case, names): (_, _, Vec<&str>) = if is_type {
            (
                &mut self.types,
                Case::Camel,
                interface.datatypes.iter().map(|it| it.name.text.as_str()).collect(),
            )
        } else {
            (
                &mut self.functions,
                Case::Snake,
                interface.externs.iter().map(|it| it.name.text.as_str()).collect(),
            )
        };
        let is_meant = |at: &usize| names[*at] == name || case.spell(names[*at]).as_ref() == Some(name);
        let meant: Vec<usize> = (0..names.len()).filter(is_meant).collect();
        if meant.is_empty() {
            let (code, kind) =
                if is_type { (Code::UnknownType, "datatype") } else { (Code::UnboundName, "extern") };
            let help = nearest(name, names).map(|nearest| format!("did you mean `{nearest}`?"));
            return Some(
                Report::new(code, format!("this module has no {kind} named `{name}`")).maybe_help(help),
            );
        }
        if is_type && meant.iter().any(|&data| !interface.datatypes[data].parameters.is_empty()) {
            let report =
                Report::new(Code::TypeMismatch, format!("`{name}` is generic, so it cannot be bound"));
            return Some(report.help("leave it out, and use the Rust type that the module declares"));
        }
        let repeats = meant.into_iter().filter(|&at| table.insert(at, bound.clone()).is_some()).count();
        (repeats > 0).then(|| Report::new(Code::Duplicate, format!("`{name}` is bound twice")))
    }
}

/// The function by which the evaluator reaches the externs.
pub fn dispatcher(speller: &Speller<'_>, functions: &HashMap<usize, Bound>) -> TokenStream {
    let arms = speller.front.interface.externs.iter().enumerate().map(|(at, item)| {
        let index = at as u32;
        let call = call(speller, item, &functions[&at]);
        quote!(#index => { #call })
    });
    quote! {
        fn __externs(
            __index: u32,
            __arguments: &[__picky::Value],
            __heap: &mut __picky::Heap<'_>,
        ) -> __picky::Outcome<__picky::Value> {
            match __index { #(#arms)* _ => __picky::no_externs(__index, __arguments, __heap) }
        }
    }
}

fn call(speller: &Speller<'_>, item: &Item, function: &Bound) -> TokenStream {
    let Ty::Function(parameters, result) = &item.ty else { return TokenStream::new() };
    let name = format_ident!("extern_{}", Case::Snake.spell(&item.name.text).unwrap_or_default())
        .into_token_stream();
    let (mut conversions, mut arguments) = (Vec::new(), Vec::new());
    for (at, ty) in parameters.iter().enumerate() {
        let (argument, shape, owned) =
            (format_ident!("__argument{at}"), speller.shape(ty), speller.owned(ty));
        if matches!(ty, Ty::Number | Ty::Float | Ty::Boolean) {
            // The function chooses which integer or float it takes.
            arguments.push(
                quote!(__picky::ExternParameter::<#name, #owned, #shape>::take(__arguments[#at], __heap)?),
            );
        } else {
            conversions.push(
                quote!(let #argument: #owned = __picky::Output::<#shape>::take(__arguments[#at], __heap)?;),
            );
            arguments.push(quote!(&#argument));
        }
    }
    let (declaration, like, shape) = (name_type(&name), speller.owned(result), speller.shape(result));
    let call = relocated(
        quote!(__picky::ExternResult::<#name, #like, #shape, _>::receive(#function(#(#arguments),*), __heap)),
        function.span,
    );
    quote!(#declaration #(#conversions)* #call)
}
