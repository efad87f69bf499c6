//! The user's own Rust types and functions, on the evaluator, as native code and in loaded text.

/// Declares the module of one file for each back end, and keeps its text to load.
macro_rules! on_every_back_end {
    ($file:literal, $text:expr, $($bindings:tt)*) => {
        picky::picky! { #[bind($($bindings)*)] mod evaluated = $file; }
        picky::picky! { #[bind($($bindings)*)] #[native] mod native = $file; }
        const TEXT: &str = $text;
    };
}

/// Runs a block with each version of the module.
macro_rules! each {
    (|$rules:ident| $body:block) => {
        for $rules in [evaluated::Module::default(), evaluated::Module::load(TEXT).unwrap()] $body
        for $rules in [native::Module::default(), native::Module::load(TEXT).unwrap()] $body
    };
}

mod collections;
#[path = "../support/counting.rs"]
mod counting;
mod getters;
mod handles;
mod integers;
mod preloading;
mod sets;
mod variants;
