//! Properties of random programs. `PICKY_PROPERTY_CASES=N` tries N cases of each, from a fresh seed.

mod agreement;
mod amounts;
mod batch;
mod claim_edges;
mod claims;
mod dice;
mod exhaustiveness;
mod externs;
mod form;
mod generate;
mod given;
mod host;
mod hosted;
mod imports;
mod mutants;
mod near_misses;
mod placement;
mod promises;
mod reasons;
mod recursion;
mod reference;
mod replacement;
mod rules;
mod specs;
#[path = "../support/mod.rs"]
mod support;
mod tables;
mod templates;
