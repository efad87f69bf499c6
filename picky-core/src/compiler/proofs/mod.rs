//! The three proofs: that recursion ends, that a call is within its budget, and that it cannot fail.
//!
//! One analysis serves all three. [`walk`] runs the typed core on symbolic values, and [`knowledge`] holds what it
//! learns of their ranges and sizes, in the terms of [`algebra`]. On its way the walk notes each recursive call, each
//! step and each operation that may fail. Then:
//!
//! - [`termination`] looks for [`measures`] that every cycle of calls brings down.
//! - [`cost`] counts the calls of a recursion by those same measures, and adds up the steps as a polynomial.
//! - [`promises`] holds the steps, the memory and the failures against the [`ceilings`] that the attributes set.
//!
//! Whatever reaches a limit forgets, so a good program may be refused, and a bad one is never accepted.
//! `docs/soundness.md` gives the argument, and says what it trusts.

pub(crate) mod algebra;
mod ceilings;
mod cost;
mod knowledge;
mod measures;
mod promises;
mod recursive;
mod termination;
mod walk;

pub(crate) use ceilings::{Author, Terms};
pub(crate) use cost::Inlined;
pub use promises::Cost;
pub(crate) use promises::{cost_of, hold_rule, keep_promises};
pub(crate) use termination::prove_termination;
