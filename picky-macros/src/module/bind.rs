//! `#[bind]`: the user's own types for datatypes, and their functions for externs.

use std::collections::HashMap;

use picky_core::diagnostic::{Code, Report, nearest};
use picky_core::interface::{Interface, Item, Ty};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::header::Binding;
use crate::complaint::Complaint;
use crate::front::Front;
use crate::rust::names::Case;
use crate::rust::on_unimplemented;
use crate::rust::record::relocated;
use crate::rust::spelling::{Bound, Speller};

#[derive(Default)]
pub struct Bindings {
    /// By datatype.
    pub types: HashMap<usize, Bound>,
    /// By place among the externs.
    pub functions: HashMap<usize, Bound>,
    pub complaints: Vec<Complaint>,
}

impl Bindings {
    pub fn resolve(written: &[Binding], front: &Front) -> Self {
        let mut bindings = Self::default();
        for binding in written {
            if let Some(report) = bindings.add(binding, &front.interface) {
                bindings.complaints.push(Complaint::new(&report, binding.tokens));
            }
        }
        for (_, item) in
            front.interface.externs.iter().enumerate().filter(|(at, _)| !bindings.functions.contains_key(at))
        {
            let name = &item.name.text;
            let report = Report::new(Code::UnboundName, format!("the extern `{name}` has no Rust function"));
            let help = format!("put `#[bind({name} = path::to::function)]` on the module");
            bindings.complaints.push(front.complaint(report.at(item.name.span).help(help)));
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
        let (index, call) = (at as u32, call(speller, item, &functions[&at]));
        quote!(#index => { #call })
    });
    quote! {
        fn __externs(
            __index: ::core::primitive::u32,
            __arguments: &[__picky::Value],
            __heap: &mut __picky::Heap<'_>,
        ) -> __picky::Outcome<__picky::Value> {
            match __index { #(#arms)* _ => __picky::no_externs(__index, __arguments, __heap) }
        }
    }
}

fn call(speller: &Speller<'_>, item: &Item, Bound { path, span }: &Bound) -> TokenStream {
    let Ty::Function(parameters, result) = &item.ty else { return TokenStream::new() };
    let (name, show) = (&item.name.text, |ty| speller.front.interface.show(ty));
    let (mut conversions, mut arguments) = (Vec::new(), Vec::new());
    for (at, ty) in parameters.iter().enumerate() {
        let (argument, fits, shape) =
            (format_ident!("__argument{at}"), format_ident!("__Fits{at}"), speller.shape(ty));
        if !matches!(ty, Ty::Number | Ty::Float) {
            let owned = speller.owned(ty);
            conversions.push(
                quote!(let #argument: #owned = __picky::Output::<#shape>::take(__arguments[#at], __heap)?;),
            );
            arguments.push(if *ty == Ty::Boolean { quote!(#argument) } else { quote!(&#argument) });
            continue;
        }
        // The function chooses which integer or float it takes.
        let message =
            format!("the extern `{name}` passes a `{}`, but its Rust function takes `{{Self}}`", show(ty));
        let wording = on_unimplemented(&message, None);
        conversions.push(quote! {
            #wording
            trait #fits: ::core::marker::Sized {
                fn take(_: __picky::Value, _: &mut __picky::Heap<'_>) -> __picky::Outcome<Self>;
            }
            #[diagnostic::do_not_recommend]
            impl<__T: __picky::Output<#shape>> #fits for __T {
                fn take(__value: __picky::Value, __heap: &mut __picky::Heap<'_>) -> __picky::Outcome<Self> {
                    __picky::Output::<#shape>::take(__value, __heap)
                }
            }
        });
        arguments.push(quote!(#fits::take(__arguments[#at], __heap)?));
    }
    let message =
        format!("the extern `{name}` returns a `{}`, but its Rust function returns `{{Self}}`", show(result));
    let wording = on_unimplemented(
        &message,
        Some("it may also return that in a `Result` whose error implements `Display`"),
    );
    let (shape, call) =
        (speller.shape(result), relocated(quote!(__Returns::receive(#path(#(#arguments),*), __heap)), *span));
    quote! {
        #wording
        trait __Returns<__How> { fn receive(self, _: &mut __picky::Heap<'_>) -> __picky::Outcome<__picky::Value>; }
        #[diagnostic::do_not_recommend]
        impl<__How, __T: __picky::Returned<#shape, __How>> __Returns<__How> for __T {
            fn receive(self, __heap: &mut __picky::Heap<'_>) -> __picky::Outcome<__picky::Value> {
                __picky::Returned::receive(self, __heap)
            }
        }
        #(#conversions)*
        #call
    }
}
