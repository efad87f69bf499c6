//! What the proofs of a function change in a call of it.

use crate::runtime::error::{Code, Error};
use crate::runtime::values::Limits;

/// What has been proved of the function that is being called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Proof {
    /// Neither of the others.
    Nothing,
    /// A bound on its steps. That counts the program alone, so crossing to and from Rust takes none.
    Budget,
    /// That too, and that it cannot fail. It has no way to report a limit, so it runs with none.
    Infallible,
}

impl Proof {
    #[inline(always)]
    pub(super) fn limits(self, chosen: Limits) -> Limits {
        if self == Self::Infallible { Limits::NONE } else { chosen }
    }

    /// Native code reads a getter afresh each time, so no proof holds of it. At a limit it hands the call over.
    #[inline(always)]
    pub(super) fn native_limits(self, chosen: Limits) -> Limits {
        if self == Self::Infallible { Limits::DEFAULT } else { chosen }
    }
}

/// The result of an infallible function.
///
/// # Panics
/// A List, Map, Set or String would have reached 2³² elements, which no proof rules out.
#[inline(always)]
#[track_caller]
pub fn proved<T>(result: Result<T, Error>) -> T {
    #[cold]
    #[track_caller]
    fn stop(error: &Error) -> ! {
        if error.code() == Code::MemoryLimit.name() {
            panic!("capacity overflow in an infallible function\n{error}")
        }
        unreachable!("a function that was proved infallible has failed\n{error}")
    }
    match result {
        Ok(value) => value,
        Err(error) => stop(&error),
    }
}
