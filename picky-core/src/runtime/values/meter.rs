//! The account of a run.

use super::Limits;
use crate::runtime::error::{Fault, Outcome};

/// What a run may still use.
#[derive(Clone, Copy)]
pub struct Meter {
    pub(crate) fuel: i64,
    pub(crate) memory: usize,
}

impl Meter {
    /// Opens the account.
    #[inline(always)]
    pub fn new(limits: Limits) -> Self {
        Self { fuel: limits.steps as i64, memory: limits.memory }
    }

    /// Pays for work that is about to be done.
    ///
    /// # Errors
    /// The steps have run out.
    #[inline(always)]
    pub fn charge(&mut self, steps: usize) -> Outcome<()> {
        self.fuel -= (steps as u64).min(1 << 62) as i64;
        if self.fuel < 0 { Err(Fault::StepLimit) } else { Ok(()) }
    }
}

/// The lowest address to which Picky lets Rust code recurse on this thread's stack.
#[derive(Clone, Copy)]
pub struct StackFloor(usize);

impl StackFloor {
    /// The floor `bytes` below the caller.
    #[inline(always)]
    pub fn below_here(bytes: usize) -> Self {
        Self(Self::here().saturating_sub(bytes))
    }

    /// Whether the caller has gone through the floor.
    #[inline(always)]
    pub fn is_reached(self) -> bool {
        Self::here() < self.0
    }

    #[inline(always)]
    fn here() -> usize {
        let marker = core::mem::MaybeUninit::<u8>::uninit();
        marker.as_ptr().addr()
    }
}
