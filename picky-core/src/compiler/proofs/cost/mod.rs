//! Counting steps and memory.
//!
//! The evaluator charges each call of a function, and each turn of a loop, by the size of its code, and each primitive
//! by the sizes of its arguments. [`Weights`] bounds the first from the source, and a primitive's contract the second.
//! A [`Tally`] adds them up, with the [`Space`] that they take, and [`Rounds`] says how often a recursion pays them.

mod rounds;
mod space;
mod tally;
mod weight;

pub(super) use rounds::{Count, Rounds, Totals};
pub(super) use space::{Repetition, Space};
pub(super) use tally::{Event, Tally, Ways};
pub(crate) use weight::Inlined;
pub(super) use weight::Weights;
