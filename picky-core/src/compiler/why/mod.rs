//! Why a run gave what it did, and what tests reach.
//!
//! ```text
//! typed core ─ plan ─ points ─ secrets
//!                └─── lower, with probes ─ a run ─ trail ─ explain ─ tree
//! ```
//!
//! The run that gives the result is an ordinary one. A second, on code with probes, only explains it: so the reasons can
//! change no result, and can be cut short where the run was not.

mod explain;
#[cfg(feature = "tools")]
mod input;
mod places;
mod plan;
pub(crate) mod points;
mod probed;
mod scope;
mod secrets;
mod show;
mod tree;
mod witness;

#[cfg(feature = "tools")]
pub(crate) use input::Locations;
pub(crate) use places::Places;
pub(crate) use probed::{Probed, Purpose};
pub use tree::Why;
pub use witness::{Explainable, Explained, Notebook, why};
