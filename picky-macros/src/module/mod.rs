//! `picky! { mod name { … } }`: a Picky module as a Rust one.

mod bind;
mod binding;
mod file_path;
mod handles;
mod header;
mod host_tests;
mod items;
mod members;
mod reasons;
mod risks;
mod rule_types;
mod stubs;

use picky_core::compiler::boundary::Plan;
use picky_core::compiler::program::{Analysis, Module};
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;

pub use header::is_module;

use crate::front::Front;
use crate::rust::declaration::Declarer;
use crate::rust::extension;
use crate::rust::externs::{Extern, dispatcher};
use crate::rust::literal::{self, constant_type};
use crate::rust::plain;
use crate::rust::record::conversions;
use crate::rust::signature::Signature;
use crate::rust::spelling::Speller;
use crate::{native, tokens};
use bind::Bindings;
use header::{Attributes, Body, Header};

use risks::Risks;
use rule_types::{RuleType, rule_types};

pub fn expand(prelude: &TokenStream, tokens: Vec<TokenTree>) -> TokenStream {
    let tokens = tokens::flatten(tokens.into_iter().collect());
    let (mut rest, mut modules) = (&tokens[..], TokenStream::new());
    while !rest.is_empty() {
        match header::parse(&mut rest) {
            Ok(header) => modules.extend(module(prelude, header)),
            Err(report) => return [modules, report.to_error()].into_iter().collect(),
        }
    }
    modules
}

fn module(prelude: &TokenStream, Header { visibility, name, body, attributes }: Header) -> TokenStream {
    let variables = if let Body::File(path) = &body { Some(path.dependencies()) } else { None };
    let (front, built) = match body {
        Body::Inline(tokens) => Front::of_tokens(tokens, name.span(), Analysis::module),
        Body::File(path) => Front::of_file(&path.text, path.span, Analysis::module),
    };
    let Attributes { is_native, bindings, of_module, of_types, mut reports } = attributes;
    let needs_scope = bindings.iter().any(|binding| binding.needs_scope);
    let mut bindings = Bindings::resolve(&bindings, &front);
    let mut speller = Speller::new(&front);
    speller.bind(std::mem::take(&mut bindings.types));
    let plan = Plan::of(&mut speller.crossing, built.is_err());
    // After a mistake in the program, a missing name or an open type may be a mere consequence.
    match &built {
        Err(error) => reports.extend(front.placed_reports(error)),
        Ok(_) if !reports.is_empty() => {}
        Ok(built) => {
            reports.append(&mut bindings.reports);
            reports.extend(plan.reports.iter().map(|report| front.placed(report.clone())));
            if reports.is_empty() {
                reports.extend(risks::refusals(&speller, &bindings, built));
            }
        }
    }
    let declarer = Declarer::new(&speller, &of_types);
    let types = plan.datatypes.iter().map(|&data| declarer.declare(data));
    // With no type to go on, a misspelt attribute would pass unseen.
    let attribute_check =
        (plan.datatypes.is_empty() && !of_types.is_empty()).then(|| declarer.declare_unused());
    let items = match (&built, reports.split_first()) {
        (_, Some((first, others))) => stubs::stubs(&speller, &plan, first, others),
        (Ok(built), None) => working_items(&speller, built, &bindings, is_native),
        (Err(_), None) => unreachable!("an error has at least one report"),
    };
    let is_documented = of_module.iter().any(|attribute| attribute.path().is_ident("doc"));
    let doc = (!is_documented).then(|| quote!(#[doc = " A module written in Picky."]));
    let (scope, dependencies) = (
        (needs_scope || !of_types.is_empty()).then(|| {
            quote!(
                use super::*;
            )
        }),
        front.dependencies(),
    );
    // A crate may forbid rustc's lints, so none is allowed here. They pass over tokens that a macro has made.
    quote! {
        #doc
        #[allow(clippy::all, clippy::pedantic)]
        #(#[#of_module])*
        #visibility mod #name {
            #prelude #scope #dependencies #variables
            #(#types)* #attribute_check
            #items
        }
    }
}

fn working_items(speller: &Speller<'_>, built: &Module, bindings: &Bindings, is_native: bool) -> TokenStream {
    let front = speller.front;
    let signatures: Vec<Signature<'_>> = front.interface.functions().filter_map(Signature::of).collect();
    let externs = Extern::all(speller, &bindings.functions);
    let native = is_native.then(|| native::compile(speller, built, &signatures, &externs)).flatten();
    let (mut methods, mut functions) = (Vec::new(), Vec::new());
    for (entry, signature) in signatures.iter().enumerate() {
        let body = match native.as_ref().and_then(|native| native.entries[entry].as_ref()) {
            Some(native) => signature.native(speller, entry, native),
            None => signature.evaluated(speller, entry, &quote!(&[])),
        };
        let [method, function] = signature.items(speller, signature.spelled(speller), &body);
        methods.push(method);
        functions.push(function);
    }
    let values = front.interface.values().zip(&built.values).map(|(item, datum)| {
        let is_constant = constant_type(speller, &item.ty).is_some();
        let expression =
            if is_constant { plain::constant(datum) } else { literal::owned(speller, datum, &item.ty) };
        items::value(speller, item, &expression)
    });
    let code = Literal::byte_string(&built.executable.bake(|span| front.place(span)));
    let Risks { checks, fallible_externs } = Risks::of(speller, built, &externs);
    let (externs, module) =
        (dispatcher(&externs), items::module_type(&methods, &built.signature, &|work| work));
    let (conversions, native) = (conversions(speller, native.is_some()), native.map(|native| native.items));
    let handles = handles::sizes(speller);
    let demands = extension::demands(&front.interface);
    let (texts, reasons) = (reasons::texts(front, Some(&built.recipe)), reasons::explainable());
    let rules =
        front.interface.rules.iter().filter_map(Signature::of).enumerate().map(|(number, signature)| {
            let (spelled, body) =
                (signature.spelled_for_rule(speller), signature.evaluated(speller, 0, &quote!(&[])));
            RuleType { number, signature, spelled, body }
        });
    let rules = rule_types(speller, rules);
    let tests = host_tests::host_tests(front, &built.host_tests);
    quote! {
        static __PROGRAM: __picky::Baked = __picky::Baked::new(#code, __externs).with_wide_integers(__HAS_WIDE_INTEGERS)
            .with_handles_of(__HANDLE_BYTES) #fallible_externs #demands;
        #module #texts #reasons #rules #(#functions)* #(#values)*
        #externs #conversions #native #tests #checks #handles
    }
}
