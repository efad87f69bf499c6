//! The limits on a run hold, whatever the program does.

mod contracts;
#[path = "../support/counting.rs"]
mod counting;
#[path = "../support/steps.rs"]
mod measuring;
mod memory;
mod sharing;
mod steps;
mod workloads;

use picky::Limits;

/// What a program prints, or the code that it stops with.
fn outcome(program: &str, limits: Limits) -> String {
    let result = picky::check(program).unwrap().with_limits(limits).run();
    result.map_or_else(|error| error.code().to_owned(), |value| value.to_string())
}
