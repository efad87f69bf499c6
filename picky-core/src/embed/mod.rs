//! Picky as Rust programs meet it: what the `picky` crate re-exports, and what generated code calls.

mod baked;
mod instance;
mod load;
mod standalone;

pub use baked::Baked;
pub use instance::{Closure, Instance};
pub use load::LoadOptions;
pub use standalone::{Program, Value, check, check_path};

/// The names that generated code uses.
pub mod support {
    pub use super::{Baked, Closure, Instance, LoadOptions};
    pub use crate::GlobalId;
    pub use crate::diagnostic::{Code, Error};
    pub use crate::eval::{Machine, no_externs};
    pub use crate::host::*;
    pub use crate::library::{Helper, PrimitiveId, Routine};
    pub use crate::lower::ir::FunctionId;
    pub use crate::runtime::scalar::{Comparison, FloatOp, NumberOp, UnaryOp};
    pub use crate::runtime::{Fault, Heap, Kind, Limits, Meter, Outcome, Stop, TextTest, Value};
}
