//! The account of a run, as far as code that needs no heap keeps it.

use super::Limits;
use crate::runtime::error::{Fault, Outcome};

/// What a run may still use.
#[derive(Clone, Copy)]
pub struct Meter {
    pub(crate) fuel: i64,
    pub(crate) memory: usize,
    floor: StackFloor,
}

impl Meter {
    /// The bytes of the thread's stack that native code may use. The evaluator takes over any deeper call.
    const NATIVE_STACK: usize = 128 << 10;

    /// Opens the account.
    #[inline(always)]
    pub fn new(limits: Limits) -> Self {
        Self {
            fuel: limits.steps as i64,
            memory: limits.memory,
            floor: StackFloor::below_here(Self::NATIVE_STACK),
        }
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

    /// Whether native code has used its share of the thread's stack.
    #[inline(always)]
    pub fn is_deep(&self) -> bool {
        self.floor.is_reached()
    }

    /// Refuses a loop over a range that the steps left cannot pay for.
    ///
    /// # Errors
    /// The range is too long.
    #[inline]
    pub fn afford(&self, from: i64, to: i64) -> Outcome<()> {
        if to.saturating_sub(from) > self.fuel { Err(Fault::StepLimit) } else { Ok(()) }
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
