//! What generated code calls.

mod baked;
mod instance;
mod proof;
mod testing;
#[cfg(feature = "why")]
pub(crate) mod witness;

pub use baked::Baked;
pub use instance::{Closure, Instance};
pub use proof::{Proof, proved};
#[cfg(feature = "compiler")]
pub(crate) use testing::{BUILD_LIMITS, difference};

/// The names that generated code uses.
pub mod support {
    pub use alloc::boxed::Box;
    pub use alloc::collections::{BTreeMap, BTreeSet};
    pub use alloc::string::String;
    pub use alloc::vec;
    pub use alloc::vec::Vec;
    pub use core::option::Option::{self, None, Some};

    pub use super::{Baked, Closure, Instance, Proof, proved};
    pub use crate::runtime::code::{FunctionId, GlobalId};
    pub use crate::runtime::error::{Code, Error, Fault, FaultAt, Outcome};
    pub use crate::runtime::eval::{Machine, no_externs};
    pub use crate::runtime::extension::{self, Feature, Packed, Reads};
    pub use crate::runtime::host::*;
    pub use crate::runtime::library::shared;
    pub use crate::runtime::native::{
        Counted, Gathering, Held, Json, Lasting, List, Map, Piece, Plain, Run, Set, Visit, library,
    };
    pub use crate::runtime::values::scalar::{Comparison, FloatOp, NumberOp, UnaryOp};
    pub use crate::runtime::values::{
        Argument, Batch, Heap, Index, Limits, Opaque, Payload, TextTest, Value, Wrapping,
    };
}
