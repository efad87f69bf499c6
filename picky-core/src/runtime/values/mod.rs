//! Values, the heap that holds them, and the limits on a run. The evaluator and native code share all of it.
//!
//! A [`Value`] is two plain words. What does not fit in them lives in the [`Heap`] of the run, in the
//! program's [`Constants`], or in the host's own data. Nothing has a destructor, so nothing recurses when it
//! is dropped, and a copying collector reclaims memory, cycles included.

mod arena;
mod batch;
mod borrow;
mod collect;
mod compare;
mod compiled;
mod constants;
mod extended;
mod heap;
mod index;
mod indexed;
mod json;
mod json_merge;
mod ledger;
mod limits;
mod list;
mod loan;
mod map;
mod memo;
mod meter;
mod ordered;
pub(crate) mod pool;
mod print;
pub mod scalar;
pub(crate) mod spec;
mod stream;
pub(crate) mod strings;
mod text;
mod to_json;
mod value;
#[cfg(feature = "why")]
pub(crate) mod watch;
mod wrapping;

pub use arena::Arena;
pub use batch::Batch;
pub(crate) use batch::FieldSet;
pub(crate) use borrow::{Handle, View};
pub use borrow::{Opaque, Within};
pub(crate) use compiled::{Ready, Slot};
pub use constants::{Constants, Kept};
pub(crate) use extended::Detached;
pub use heap::{Heap, VariantNames};
pub use index::{Index, Key};
pub(crate) use indexed::Indexed;
pub use json::JsonKind;
pub use limits::Limits;
pub use loan::{Answer, Argument};
pub(crate) use loan::{Lent, Parts, Table, VisitEntry};
pub(crate) use map::Entry;
pub(crate) use memo::{Origin, Part};
pub use meter::{Meter, StackFloor};
pub use ordered::Ordered;
pub(crate) use text::ShortText;
pub use text::TextTest;
pub(crate) use value::{Home, InRegisters};
pub use value::{Kind, Tag, Value};
pub use wrapping::{Payload, Wrapping};
