//! What `#[native]` code runs on: typed values that borrow from the host or from an arena, and the library over them.
//!
//! Native code only ever succeeds. Where it would fail, meet a limit, or need what only the evaluator has, it returns
//! `None`, and the evaluator makes the call again. So there is one source of errors, and the two cannot disagree.
//! For that to hold, native code reads all that the evaluator reads, as reading an integer of the host's can fail.

mod json;
mod lasting;
mod list;
mod map;
mod plain;
mod run;

mod jsons;
mod lists;
mod maps;
mod sets;
mod text;

pub use json::Json;
pub use lasting::Lasting;
pub use list::{Gathering, Items, List};
pub use map::{Entries, Map, Set, VisitEntry};
pub use plain::{Counted, Held, Piece, Plain, Visit};
pub use run::Run;
pub(crate) use run::{Answered, answers};

/// The primitives that are Rust functions, under their Picky names as Rust would spell them, and the helpers.
pub mod library {
    pub use super::jsons::*;
    pub use super::lists::*;
    pub use super::maps::*;
    pub use super::sets::*;
    pub use super::text::*;
}
