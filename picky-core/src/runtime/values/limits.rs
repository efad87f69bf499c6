//! The limits on a run.

/// How much work and memory one run may use. The default is 10⁹ steps and 1 GiB.
///
/// A step is about one call, one turn of a loop, or one element that a library function handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) steps: u64,
    pub(crate) memory: usize,
}

impl Default for Limits {
    #[inline]
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self { steps: 1_000_000_000, memory: 1 << 30 };
    pub(crate) const NONE: Self = Self::DEFAULT.steps(u64::MAX).memory(usize::MAX);

    /// Stops a run with `step-limit` when it needs more than this many steps.
    #[must_use]
    pub const fn steps(self, steps: u64) -> Self {
        const MOST: u64 = i64::MAX as u64;
        Self { steps: if steps < MOST { steps } else { MOST }, ..self }
    }

    /// Stops a run with `memory-limit` when its live data needs more than this many bytes.
    #[must_use]
    pub const fn memory(self, bytes: usize) -> Self {
        // Leaves room for sums of sizes that are each within the limit.
        const MOST: usize = usize::MAX / 4;
        Self { memory: if bytes < MOST { bytes } else { MOST }, ..self }
    }
}
