//! The boundary with Rust: how the host's data is read in place, and how results become Rust values.
//!
//! One Rust type can stand for several Picky types and the other way round, so each trait takes a *shape*: an
//! empty type that spells the Picky type. The macro writes the shapes, and rustc checks the Rust side.

mod answer;
mod argument;
mod extended;
mod externs;
mod field;
mod inferred;
mod input;
#[cfg(feature = "json")]
mod json_value;
mod keys;
mod output;
mod pointers;
mod readable;
mod risk;
mod shape;
mod standard;
mod table;

pub use answer::{Callable, CopiesText, Parameters, receive, receive_lent, refuse};
pub use argument::{Capture, OpenCapture, argument};
pub use extended::parsed;
pub use externs::{AnyError, BoxedError, ErrorOf, Returned, TextArgument};
pub use field::{Field, Owned, OwnsField, Probe, compute, is_copied, is_wide, lend_bound, offer};
pub use inferred::{Inferred, Usual};
pub use input::{AsOpaque, Input, Record};
#[cfg(feature = "json")]
pub use json_value::json;
pub use output::{Build, Output};
pub use readable::{AsBoolean, AsFloat, AsList, AsMap, AsNumber, AsSet, AsString, Integer};
pub use risk::{AlwaysNumber, Narrow, Unsure, is_real, largest, unreached};
pub use shape::*;
