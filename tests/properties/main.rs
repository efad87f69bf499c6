//! Properties of random programs. `PICKY_PROPERTY_CASES=N` tries N cases of each, from a fresh seed.

mod agreement;
mod batch;
mod dice;
mod exhaustiveness;
mod form;
mod generate;
mod mutants;
mod recursion;
mod reference;
#[path = "../support/mod.rs"]
mod support;
