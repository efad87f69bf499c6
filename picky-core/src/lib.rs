//! The Picky language. Depend on `picky-lang` instead: nothing here is a stable interface.
//!
//! ```text
//! text ─ read ─ parse ─ check ─ termination ─ lower ─┬─ compile ─ eval
//!                                                    └─ native Rust (picky-macros)
//! ```
//!
//! Each stage is a module that uses only the stages before it. [`program`] leads a text through them all.

pub mod bounds;
mod check;
mod compile;
#[cfg(any(feature = "serde", feature = "tools"))]
pub mod data;
pub mod diagnostic;
pub mod embed;
pub mod eval;
pub mod graph;
pub mod host;
pub mod interface;
pub mod library;
pub mod lower;
pub mod naming;
mod parse;
pub mod program;
pub mod read;
pub mod runtime;
pub mod source;
mod termination;
#[cfg(feature = "tools")]
pub mod tools;
mod types;
mod wire;

pub use check::core::GlobalId;
pub use parse::Keyword;
