//! A program that the macro has put in the binary.

use alloc::boxed::Box;

use once_cell::race::OnceBox;

use crate::runtime::code::Executable;
use crate::runtime::error::{Code, Error, Report};
use crate::runtime::eval::{Externs, Machine};
use crate::runtime::extension::Feature;
use crate::runtime::values::Meter;

/// Compiled code as bytes, which are unpacked on first use.
pub struct Baked {
    code: &'static [u8],
    externs: Externs,
    has_wide_integers: bool,
    /// For each `extern`, whether a call of it may fail. It is empty if no function is infallible and there is no rule type.
    pub(crate) fallible_externs: &'static [bool],
    /// The size of the largest type that a run may have to keep, as part of what an `extern` has returned.
    pub(crate) handle_bytes: usize,
    executable: OnceBox<Executable>,
}

impl Baked {
    /// Takes what the macro wrote.
    pub const fn new(code: &'static [u8], externs: Externs) -> Self {
        Self {
            code,
            externs,
            has_wide_integers: false,
            fallible_externs: &[],
            handle_bytes: 0,
            executable: OnceBox::new(),
        }
    }

    /// Says whether a bound type has a field that may hold an integer that is no Number.
    #[must_use]
    pub const fn with_wide_integers(mut self, may_have: bool) -> Self {
        self.has_wide_integers = may_have;
        self
    }

    /// Says which `extern`s a new version of an infallible function may not reach.
    #[must_use]
    pub const fn with_fallible_externs(mut self, may_fail: &'static [bool]) -> Self {
        self.fallible_externs = may_fail;
        self
    }

    /// Says how much memory the proofs must allow for each value of the host's that a run keeps.
    #[must_use]
    pub const fn with_handles_of(mut self, bytes: usize) -> Self {
        self.handle_bytes = bytes;
        self
    }

    /// Stops the build if the macro has had a feature that the program has not, as when a build script uses Picky too.
    ///
    /// # Panics
    /// The feature is off.
    #[must_use]
    pub const fn needing(self, feature: Feature, message: &str) -> Self {
        assert!(feature.is_on(), "{}", message);
        self
    }

    /// Starts a run of this version, or of one that stands in for it.
    #[inline(always)]
    pub(crate) fn machine<'h>(&self, executable: &'h Executable, meter: Meter) -> Box<Machine<'h>> {
        let mut machine = Machine::unpark(&executable.code, self.externs, meter);
        machine.heap.has_wide_integers = self.has_wide_integers;
        machine
    }

    #[inline]
    pub(crate) fn executable(&self) -> &Executable {
        self.executable.get_or_init(|| Box::new(Executable::from_baked(self.code)))
    }

    /// Gives editors a body to look at, in a program that has an error and so never builds.
    ///
    /// # Errors
    /// Always.
    pub fn refused<T>(code: Code, headline: &str) -> Result<T, Error> {
        Err(Error::at_place(Report::new(code, headline), None))
    }
}
