//! What a promise changes in a call.

use std::collections::{HashMap, HashSet};

use picky::{Limits, picky};
use picky_core::compiler::program::{Analysis, Source};

pub const TEXT: &str = include_str!("rules.picky");

#[derive(Default)]
pub struct Account {
    seats: u32,
    note: String,
    quotas: HashMap<String, i64>,
}

#[derive(Debug, PartialEq)]
pub struct Offer {
    cents: i128,
}

pub struct Clock(i32);

fn skew(clock: &Clock, _zone: &str, _days: i64) -> i32 {
    clock.0
}

fn echo(text: &str) -> &str {
    text
}

macro_rules! modules {
    ($($bindings:tt)*) => {
        picky! { #[bind($($bindings)*)] pub mod evaluated = "tests/promises/rules.picky"; }
        picky! { #[bind($($bindings)*)] #[native] mod native = "tests/promises/rules.picky"; }
    };
}
modules!(
    Account = Account { note: |account| account.note.clone() },
    Offer = Offer,
    Clock = Clock,
    skew = skew,
    echo = echo,
    parse = str::parse::<i64>
);

/// Runs a block with each version of the module.
macro_rules! each {
    (|$rules:ident| $body:block) => {
        for $rules in [evaluated::Module::default(), evaluated::Module::load(TEXT).unwrap()] $body
        for $rules in [native::Module::default(), native::Module::load(TEXT).unwrap()] $body
    };
}

/// Limits with exactly the steps of a function's bound.
fn bound(name: &str, size: u64) -> Limits {
    let steps = Analysis::of(&Source::text("rules", TEXT.as_bytes()), |analysis| {
        analysis.cost(analysis.interface.functions().find(|it| it.name.text == name)?).steps(size)
    });
    Limits::default().steps(steps.unwrap() as u64)
}

#[test]
fn an_infallible_function_returns_its_value_whatever_the_limits() {
    let account = Account { seats: u32::MAX, ..Account::default() };
    assert_eq!([evaluated::price(&account), native::price(&account)].map(|it| it.cents), [450_000; 2]);
    each!(|rules| {
        let rules = rules.with_limits(Limits::default().steps(0).memory(0));
        assert_eq!(rules.price(&account), Offer { cents: 450_000 });
        assert!(rules.is_late(&Clock(3), &HashSet::from([3_u32])));
        assert_eq!(rules.magnitudes(&vec![12; 100_000]), vec![9; 100_000]);
        assert_eq!(rules.parsed("1").unwrap_err().code(), "step-limit");
    });
}

#[test]
fn the_boundary_takes_no_steps_from_a_function_with_a_budget() {
    let quotas = (0..1_000).map(|at| (format!("{at:0>999}"), at)).collect();
    let (account, texts) =
        (Account { seats: 0, note: "x".repeat(1_000), quotas }, vec!["y".repeat(1_000); 1_000]);
    let [crossed, same, names] = ["crossed", "same", "names"].map(|name| bound(name, 1_000));
    each!(|rules| {
        assert_eq!(rules.with_limits(crossed).crossed(&account).unwrap(), account.note);
        assert_eq!(rules.with_limits(same).same(&texts).unwrap(), texts);
        assert_eq!(rules.with_limits(names).names(&account).unwrap().len(), 1_000);
        assert_eq!(rules.with_limits(crossed).unproved(&account).unwrap_err().code(), "step-limit");
    });
}

#[test]
fn a_function_with_a_budget_still_has_limits() {
    let texts = vec!["y".repeat(1_000); 1_000];
    let account =
        Account { quotas: (0..1_000).map(|at| (at.to_string(), at)).collect(), ..Account::default() };
    each!(|rules| {
        let [small, short] = [Limits::default().memory(100_000), Limits::default().steps(500)];
        assert_eq!(rules.with_limits(small).same(&texts).unwrap_err().code(), "memory-limit");
        assert_eq!(rules.with_limits(short).names(&account).unwrap_err().code(), "step-limit");
    });
}
