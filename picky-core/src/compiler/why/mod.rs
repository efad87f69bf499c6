//! Why a run gave what it did, and what tests reach.
//!
//! ```text
//! typed core ─ plan ─ points ─ secrets
//!                └─── lower, with probes ─ a run ─ trail ─ explain ─ tree
//! ```
//!
//! The run that gives the result is an ordinary one. A second, on code with probes, only explains it: so the reasons can
//! change no result, and can be cut short where the run was not.

#[cfg(feature = "tools")]
mod deciding;
mod explain;
#[cfg(any(feature = "serde", feature = "tools"))]
mod input;
#[cfg(feature = "tools")]
mod origins;
mod plan;
pub(crate) mod points;
mod probed;
mod scope;
mod secrets;
mod show;
mod translated;
mod tree;
mod witness;

#[cfg(feature = "tools")]
pub use deciding::Clause;
#[cfg(any(feature = "serde", feature = "tools"))]
pub(crate) use input::Locations;

#[cfg(feature = "tools")]
pub use origins::Blame;
pub(crate) use probed::{Probed, Purpose};
pub(crate) use translated::Translated;

pub use tree::Why;
pub use witness::{Explainable, Explained, Notebook, why};
