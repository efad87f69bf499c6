//! Random choices. A case is a list of rolls, and lower rolls make simpler programs, so proptest can shrink it.

use proptest::collection::vec;
use proptest::prelude::any;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

pub struct Dice(std::vec::IntoIter<u16>);

impl Dice {
    /// A number below `sides`. It is 0 once the rolls have run out.
    pub fn roll(&mut self, sides: usize) -> usize {
        (usize::from(self.0.next().unwrap_or(0)) * sides) >> 16
    }

    /// Sets some rolls aside, for choices that must not depend on how many others are made.
    pub fn split(&mut self) -> Self {
        Self(self.0.by_ref().take(40).collect::<Vec<_>>().into_iter())
    }

    pub fn one_in(&mut self, sides: usize) -> bool {
        self.roll(sides) == sides - 1
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.roll(choices.len())]
    }
}

/// The number of cases that the long mode asks for.
pub fn long_mode() -> Option<u32> {
    let cases = std::env::var("PICKY_PROPERTY_CASES").ok()?;
    Some(cases.parse().expect("PICKY_PROPERTY_CASES is a number"))
}

fn seeded(config: Config) -> TestRunner {
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

fn runner(cases: u32) -> TestRunner {
    let config = Config { cases, failure_persistence: None, max_shrink_time: 10_000, ..Config::default() };
    match long_mode() {
        Some(cases) => TestRunner::new(Config { cases, ..config }),
        None => seeded(config),
    }
}

fn rolls() -> impl Strategy<Value = Vec<u16>> {
    vec(any::<u16>(), 0..1_200)
}

/// Tries a property, and panics with what it says of the simplest case that fails.
pub fn for_all(quick_cases: u32, property: impl Fn(&mut Dice) -> TestCaseResult) {
    let outcome = runner(quick_cases).run(&rolls(), |rolls| property(&mut Dice(rolls.into_iter())));
    if let Err(failure) = outcome {
        panic!("{}", failure.to_string().split("minimal failing input").next().unwrap());
    }
}

/// Cases for a property that must see them all at once, and so cannot shrink them.
pub fn samples() -> impl Iterator<Item = Dice> {
    samples_of(runner(1))
}

/// The same cases in either mode.
pub fn fixed_samples() -> impl Iterator<Item = Dice> {
    samples_of(seeded(Config::default()))
}

fn samples_of(mut runner: TestRunner) -> impl Iterator<Item = Dice> {
    std::iter::repeat_with(move || Dice(rolls().new_tree(&mut runner).unwrap().current().into_iter()))
}
