//! From a data file to the argument of a program.
//!
//! A format's reader describes the file to a [`Draft`], which keeps only what the parameter's type may need. The
//! [`Document`] that it becomes is then converted, by that type.

mod convert;
mod datatype;
mod document;
mod draft;
mod extension;
mod file;
mod json;
mod misfit;
mod need;
mod numeral;
mod parameter;
mod rule;
mod scalar;
#[cfg(feature = "serde")]
mod serialized;
mod shape;
mod slip;
#[cfg(feature = "tools")]
mod supplied;
mod trials;
mod untagged;
mod wording;

pub use document::{Document, NodeId, Scalar};
pub use draft::{Collection, Draft, OutOfRoom};
pub use file::DataFile;
pub use parameter::Remarks;
pub use rule::Rule;
pub use shape::UnknownFields;
pub use slip::Slip;
#[cfg(feature = "tools")]
pub use supplied::Supplied;
