//! From text to code.
//!
//! ```text
//! text ─ read ─ parse ─ check ─ proofs ─ lower ─┬─ emit
//!                                               └─ native Rust (picky-macros)
//! ```
//!
//! Each stage is a module that uses only the stages before it. [`program`] leads a text through them all.

pub mod boundary;
pub mod bounds;
pub(crate) mod check;
pub(crate) mod claims;
pub mod diagnostic;
mod emit;
pub mod graph;
pub mod interface;
pub mod load;
pub mod lower;
pub mod naming;
pub(crate) mod order;
pub(crate) mod parse;
pub mod program;
mod proofs;
pub mod read;
pub mod rule;
pub mod source;
mod stack;
pub(crate) mod types;
pub mod vocabulary;
#[cfg(feature = "why")]
pub mod why;
