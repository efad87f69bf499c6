//! What is known of a program's values, in two forms.
//!
//! A [`Value`] is one value of one run. Its number, length and so on are linear expressions, so facts can relate it
//! to others. A [`Summary`] describes many values at once, such as the elements of a List or the turns of a loop, by
//! ranges and by polynomials in the sizes of the arguments. Each turns into the other, and forgets a little.

mod arithmetic;
mod attributes;
mod bounds;
mod interval;
mod recurrence;
mod sizes;
mod summary;
mod value;

pub(super) use interval::{INFINITE_RANK, Interval, rank};
pub(super) use recurrence::{Recurrence, Solution};
pub(crate) use sizes::Sizes;
pub(super) use summary::{Extent, Measure, Part, Summary};
pub(super) use value::{Attribute, Binder, Function, Knowledge, Node, Source, Value};
