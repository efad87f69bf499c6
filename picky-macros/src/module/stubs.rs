//! The items of a module that has errors. They exist so that completion works and calls add no errors.

use std::collections::HashSet;

use picky_core::compiler::boundary::{Export, Plan};
use picky_core::compiler::interface::Ty;
use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::items;
use super::rule_types::{RuleType, rule_types};
use crate::report::PlacedReport;
use crate::rust::literal::constant_type;
use crate::rust::names::{self, Case};
use crate::rust::signature::Signature;
use crate::rust::spelling::Speller;

pub fn stubs(
    speller: &Speller<'_>,
    plan: &Plan<'_>,
    first: &PlacedReport,
    others: &[PlacedReport],
) -> TokenStream {
    let is_guessed = speller.front.transcript.is_guessed;
    let (mut methods, mut items) = (Vec::new(), Vec::new());
    for export in &plan.exports {
        let Some(signature) = Signature::of(export.item) else {
            items.push(value(speller, export, first));
            continue;
        };
        let body = first.to_refusal();
        let [method, function] = match signature.result {
            result if export.can_cross && !matches!(result, Ty::Function(..)) => {
                signature.items(speller, signature.spelled(speller), &body)
            }
            _ if is_guessed => generic(speller, &signature, &body),
            _ => signature.items(speller, unknown(&signature), &body),
        };
        methods.push(method);
        items.push(function);
    }
    // rustc says nothing of what is done with a type that holds an error.
    let (length, errors) = if is_guessed {
        (quote!(0), [first].into_iter().chain(others).map(PlacedReport::to_barrier).collect::<Vec<_>>())
    } else {
        (first.to_error(), others.iter().map(PlacedReport::to_error).collect())
    };
    let salvaged = salvaged(speller, plan, is_guessed);
    let module = if salvaged.is_empty() {
        let (module, reasons) =
            (items::module_type(&methods, &[], &|_| first.to_refusal()), super::reasons::explainable());
        quote!(#module #reasons)
    } else {
        quote!(
            pub type Module = __Invalid;
            fn __baked() -> __Invalid {
                []
            }
        )
    };
    let rules = plan.rules.iter().filter_map(|&(number, can_cross)| {
        let signature = Signature::of(&speller.front.interface.rules[number])?;
        let spelled = if can_cross && !matches!(signature.result, Ty::Function(..)) {
            signature.spelled_for_rule(speller)
        } else {
            unknown(&signature)
        };
        Some(RuleType { number, signature, spelled, body: first.to_refusal() })
    });
    let (texts, rules) = (super::reasons::texts(speller.front, None), rule_types(speller, rules));
    quote! {
        type __Invalid = [(); #length];
        #(#errors)*
        static __PROGRAM: __picky::Baked = __picky::Baked::new(b"", __picky::no_externs);
        #module #texts #rules #(#items)* #salvaged
    }
}

fn value(
    speller: &Speller<'_>,
    &Export { item, case, can_cross }: &Export<'_>,
    first: &PlacedReport,
) -> TokenStream {
    let (name, message) = (speller.ident(&item.name, case), &first.message);
    let placeholder = match item.ty {
        _ if !can_cross => return quote!(pub const #name: __Invalid = [];),
        _ if constant_type(speller, &item.ty).is_none() => {
            return items::value(speller, item, &quote!(::core::panic!("{}", #message)));
        }
        Ty::Number => quote!(0),
        Ty::Float => quote!(0.0),
        Ty::Boolean => quote!(false),
        Ty::String => quote!(""),
        _ => quote!(&[]),
    };
    items::value(speller, item, &placeholder)
}

fn unknown(signature: &Signature<'_>) -> (Vec<TokenStream>, TokenStream) {
    (vec![quote!(impl ::core::marker::Sized); signature.types.len()], signature.returned(quote!(__Invalid)))
}

/// With no error to hide behind, a function whose type is in doubt accepts and returns anything.
fn generic(speller: &Speller<'_>, signature: &Signature<'_>, body: &TokenStream) -> [TokenStream; 2] {
    let (name, names) = (speller.ident(&signature.item.name, Case::Snake), &signature.names);
    let (parameters, result) =
        (quote!(#(#names: impl ::core::marker::Sized),*), signature.returned(quote!(__T)));
    let body = signature.settled(body);
    [quote!(&self,), quote!()]
        .map(|receiver| quote!(pub fn #name<__T>(#receiver #parameters) -> #result { #body }))
}

/// Stand-ins for the names that the checker has lost, found by skimming the text.
fn salvaged(speller: &Speller<'_>, plan: &Plan<'_>, is_guessed: bool) -> TokenStream {
    let interface = &speller.front.interface;
    let text = speller.front.sources.files().first().filter(|_| !is_guessed).map_or("", |file| &file.text);
    let is_gap = |letter: char| letter.is_whitespace() || "{}()[]:".contains(letter);
    let words: Vec<&str> = text.split(is_gap).filter(|word| !["", "rec"].contains(word)).collect();
    // An export whose type is lost may have been a function or a value.
    let exported = plan.exports.iter().flat_map(|export| {
        let cases =
            if export.item.ty == Ty::Invalid { [export.case; 2] } else { [Case::Snake, Case::Screaming] };
        cases.into_iter().filter_map(|case| case.spell(&export.item.name.text))
    });
    let declared = plan.datatypes.iter().chain(speller.bound.keys());
    let declared = declared.filter_map(|&data| Case::Camel.spell(&interface.datatypes[data].name.text));
    let rules =
        plan.rules.iter().filter_map(|&(number, _)| Case::Camel.spell(&interface.rules[number].name.text));
    let mut taken: HashSet<String> =
        exported.chain(declared).chain(rules).chain(["Module".to_owned()]).collect();
    let mut claim = |case: Case, name| {
        taken.insert(case.spell(name)?).then(|| names::ident(case, name, Span::call_site()))
    };
    let mut items = TokenStream::new();
    for at in 0..words.len() {
        match words[at..] {
            ["pub", "define", name, ..] => {
                let names = [Case::Snake, Case::Screaming].into_iter().filter_map(|case| claim(case, name));
                items.extend(quote!(#(pub const #names: __Invalid = [];)*));
            }
            ["define-type" | "define-record" | "define-rule", name, ..] => {
                items.extend(claim(Case::Camel, name).map(|name| quote!(pub type #name = __Invalid;)));
            }
            _ => {}
        }
    }
    items
}
