//! What could make an infallible function fail on the way between Rust and Picky.
//!
//! The macro sees Picky's types, and refuses what follows from those. Only rustc knows the host's, so each other risk
//! becomes a constant that stops the build.

use std::collections::{BTreeSet, HashSet};

use picky_core::compiler::boundary::Direction;
use picky_core::compiler::boundary::refusal;
use picky_core::compiler::interface::{Item, Ty};
use picky_core::compiler::program::Module;

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::bind::Bindings;
use crate::report::PlacedReport;
use crate::rust::externs::Extern;
use crate::rust::fit::Place;
use crate::rust::record::Record;
use crate::rust::spelling::{Speller, is_scalar};
use crate::rust::writing::relocated;

#[derive(Default)]
pub struct Risks {
    /// Items that stop the build.
    pub checks: TokenStream,
    /// The call on `Baked` that tells `load` which externs to keep from infallible functions.
    pub fallible_externs: TokenStream,
}

/// A way to fail that depends on a type of the host's.
struct Risk {
    kind: Kind,
    /// A constant that says whether it does.
    test: TokenStream,
    subject: String,
    span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Wide,
    Narrow,
    CopiedJson,
    Unsure,
}

/// The externs that infallible functions may call, by their places, each after one such function.
fn trusted<'s>(speller: &'s Speller<'_>, built: &'s Module) -> impl Iterator<Item = (&'s Item, usize)> {
    let interface = &speller.front.interface;
    built.trusted_externs.iter().filter_map(|&(function, called)| {
        let function = interface.infallible().find(|item| item.global == Some(function))?;
        Some((function, interface.externs.iter().position(|item| item.global == Some(called))?))
    })
}

/// The risks that need no word from rustc. Every type has been admitted, and every extern is bound.
pub fn refusals(speller: &Speller<'_>, bindings: &Bindings, built: &Module) -> Vec<PlacedReport> {
    let front = speller.front;
    let results =
        front.interface.infallible().filter_map(|function| speller.crossing.risk_of_result(function));
    let externs = trusted(speller, built).filter_map(|(function, at)| {
        let called = &front.interface.externs[at];
        let report = speller.crossing.risk_of_calling(function, called)?;
        let tokens = front
            .tokens(called.name.span)
            .unwrap_or((bindings.functions[&at].span, bindings.functions[&at].span));
        Some(PlacedReport::new(&report, tokens))
    });
    results.map(|report| front.placed(report)).chain(externs).collect()
}

impl Risks {
    pub fn of(speller: &Speller<'_>, built: &Module, externs: &[Extern<'_>]) -> Self {
        let interface = &speller.front.interface;
        // A translation asks which externs may fail.
        if interface.infallible().next().is_none() && interface.rules.is_empty() {
            return Self::default();
        }
        // Every field counts, whether or not this version reads it, as the next may.
        let own = interface.infallible().flat_map(|function| {
            let risks = match &function.ty {
                Ty::Function(parameters, result) => {
                    let mut risks = of_fields(speller, parameters.iter(), Direction::In);
                    risks.extend(of_fields(speller, [&**result].into_iter(), Direction::Out));
                    risks
                }
                _ => Vec::new(),
            };
            risks.into_iter().map(move |risk| (function, risk))
        });
        let called = trusted(speller, built).flat_map(|(function, at)| {
            of_extern(speller, &externs[at]).into_iter().map(move |risk| (function, risk))
        });
        let mut seen = HashSet::new();
        let checks = own.chain(called).filter(|(_, risk)| seen.insert((risk.kind, risk.test.to_string())));
        let may_fail = externs.iter().zip(&interface.externs).map(|(it, item)| {
            let (is_deep, tests) = (
                speller.crossing.copies_any_depth(item),
                of_extern(speller, it).into_iter().map(|risk| risk.test),
            );
            quote!(#is_deep #(|| #tests)*)
        });
        Self {
            checks: checks.map(|(function, risk)| risk.check(function)).collect(),
            fallible_externs: quote!(.with_fallible_externs(const { &[#(#may_fail),*] })),
        }
    }
}

/// The risks in the bound types that values of some types may hold.
fn of_fields<'t>(
    speller: &Speller<'_>,
    types: impl Iterator<Item = &'t Ty>,
    direction: Direction,
) -> Vec<Risk> {
    let instances: BTreeSet<usize> = types.flat_map(|ty| speller.crossing.instances_in(ty)).collect();
    let mut risks = Vec::new();
    for record in
        instances.into_iter().map(|number| Record::new(speller, number)).filter(|it| it.bound.is_some())
    {
        for slot in &record.fields {
            let place = &slot.place;
            match direction {
                _ if !place.may_misfit() => {}
                Direction::In => risks.push(Risk::at(place, Kind::Wide, record.is_wide(slot))),
                _ => risks.push(Risk::at(place, Kind::Narrow, record.is_narrow(slot))),
            }
            if direction == Direction::In && place.ty.all_parts().contains(&&Ty::Json) {
                risks.push(Risk::at(place, Kind::CopiedJson, record.is_copied(slot)));
            }
        }
    }
    risks
}

fn of_extern(speller: &Speller<'_>, it: &Extern<'_>) -> Vec<Risk> {
    let scalars =
        it.parameters.iter().enumerate().filter(|(_, place)| is_scalar(place.ty) && place.may_misfit());
    let mut risks: Vec<Risk> =
        scalars.map(|(at, place)| Risk::at(place, Kind::Narrow, it.is_narrow(at))).collect();
    risks.push(Risk::at(&it.result, Kind::Unsure, it.is_unsure()));
    let copied = it.parameters.iter().map(|place| place.ty).filter(|ty| !speller.is_opaque(ty));
    risks.extend(of_fields(speller, copied, Direction::Out));
    risks.extend(of_fields(speller, [it.result.ty].into_iter(), Direction::In));
    risks
}

impl Risk {
    fn at(place: &Place<'_>, kind: Kind, test: TokenStream) -> Self {
        Self { kind, test, subject: place.subject.clone(), span: place.span }
    }

    fn check(&self, function: &Item) -> TokenStream {
        let (what, repair) = match self.kind {
            Kind::Wide => (
                "may hold a value in Rust that does not fit in Picky",
                "use a type that always fits, such as `i64` or `u32`, or a getter in `bind` that converts to one",
            ),
            Kind::Narrow => (
                "has a Rust type that cannot hold every value of its Picky type",
                "use the usual Rust type, such as `i64` for a `Number`",
            ),
            Kind::CopiedJson => (
                "is a Json that a getter returns by value, and may be too deep to copy",
                "return a reference from the getter",
            ),
            Kind::Unsure => (
                "is a `Result` in Rust, or a value that may not fit in Picky",
                "return an Option in place of a `Result`, and an `i64` in place of a wider integer",
            ),
        };
        let report = refusal(function, &format!("{} {what}", self.subject)).help(repair);
        let PlacedReport { code, message, .. } = PlacedReport::at(&report, self.span);
        let (test, message) = (&self.test, format!("[{code}] {message}"));
        let stop = relocated(quote!(::core::panic!("{}", #message)), self.span);
        quote!(const _: () = if #test { #stop };)
    }
}
