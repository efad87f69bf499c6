//! `#[budget]` and `#[infallible]` as Rust meets them: on the evaluator, as native code and in loaded text.

mod calls;
mod ceilings;
mod charges;
mod checking;
mod refusals;
mod replacement;
mod steadiness;
#[path = "../support/mod.rs"]
mod support;
mod views;
