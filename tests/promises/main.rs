//! `#[budget]` and `#[infallible]` as Rust meets them: on the evaluator, as native code and in loaded text.

mod calls;
mod refusals;
mod replacement;
#[path = "../support/mod.rs"]
mod support;
