//! One call of native code: its account, its memory, and what it has asked of the host.

use alloc::vec::Vec;

use bumpalo::collections::String;

use crate::runtime::error::Outcome;
use crate::runtime::extension::Work;
use crate::runtime::tariff;
use crate::runtime::values::{Answer, Arena, Argument, Limits, StackFloor};

/// One call from Rust. Each method returns `None` if the evaluator must take the call over.
pub struct Run<'h> {
    fuel: i64,
    /// The bytes that it may still take. Nothing is freed before the call ends.
    room: usize,
    /// What is left for [`Self::exceed`].
    allowance: usize,
    floor: StackFloor,
    arena: Arena<'h>,
    pub(crate) latest: Option<&'h Answered<'h>>,
}

/// What an `extern` has returned. The evaluator is given these again, so that none is called twice.
pub(crate) struct Answered<'h> {
    answer: Answer<'h>,
    earlier: Option<&'h Self>,
}

/// Every answer up to this one, the earliest first.
pub(crate) fn answers<'h>(latest: Option<&'h Answered<'h>>) -> Vec<Answer<'h>> {
    let mut all: Vec<_> =
        core::iter::successors(latest, |answer| answer.earlier).map(|it| it.answer).collect();
    all.reverse();
    all
}

impl<'h> Run<'h> {
    const STACK: usize = 128 << 10;
    const MOST_ROOM: usize = 64 << 20;
    const ALLOWANCE: usize = 4 << 20;
    /// The bytes of work that [`Self::exceed`] does not count.
    const SLIGHT: usize = 2 << 10;

    #[inline(always)]
    pub(crate) fn new(limits: Limits, arena: Arena<'h>) -> Self {
        Self {
            fuel: limits.steps as i64,
            room: Self::MOST_ROOM.min(limits.memory / 8),
            allowance: Self::ALLOWANCE,
            floor: StackFloor::below_here(Self::STACK),
            arena,
            latest: None,
        }
    }

    /// Pays for work that is about to be done.
    #[inline(always)]
    pub fn charge(&mut self, steps: usize) -> Option<()> {
        if steps == 0 {
            return Some(());
        }
        self.fuel -= (steps as u64).min(1 << 62) as i64;
        (self.fuel >= 0).then_some(())
    }

    /// Holds the call to its budget. Native code reads a getter afresh each time, so the proof of that is not about it.
    #[inline(always)]
    pub fn keep_within(&mut self, steps: u64) {
        self.fuel = self.fuel.min(i64::try_from(steps).unwrap_or(i64::MAX));
    }

    /// Says that the rest of the call is the boundary's work, which a function with a budget does not pay for.
    #[inline(always)]
    pub fn leave_program(&mut self) {
        self.fuel = i64::MAX;
    }

    /// Pays for a call. One that `nests` takes a frame of the thread's stack.
    #[inline(always)]
    pub fn descend(&mut self, nests: bool) -> Option<()> {
        if nests && self.floor.is_reached() { None } else { self.charge(1) }
    }

    /// Calls a primitive that both back ends share.
    #[inline(always)]
    pub fn call<T>(&mut self, function: impl FnOnce(&mut Work) -> Outcome<T>) -> Option<T> {
        let steps = usize::try_from(self.fuel).unwrap_or(usize::MAX);
        let mut work = Work::new(steps, self.room);
        let result = function(&mut work).ok()?;
        self.fuel -= (steps - work.steps) as i64;
        Some(result)
    }

    /// Refuses a loop over a range that the steps left cannot pay for.
    #[inline(always)]
    pub(super) fn afford(&self, from: i64, to: i64) -> Option<()> {
        (to.saturating_sub(from) <= self.fuel).then_some(())
    }

    /// Pays for reading or copying text.
    #[inline(always)]
    pub(crate) fn scan(&mut self, text: &str) -> Option<()> {
        self.charge(tariff::pass(text.len()))
    }

    /// Counts a pass over `bytes` that the evaluator's ropes and trees would save. A loop of them is better left to it.
    #[inline(always)]
    pub(crate) fn exceed(&mut self, bytes: usize) -> Option<()> {
        if bytes > Self::SLIGHT {
            self.allowance = self.allowance.checked_sub(bytes)?;
        }
        self.charge(bytes.min(Self::SLIGHT) / 512)
    }

    /// Counts memory that is about to be taken, from the arena or for Rust.
    #[inline(always)]
    pub(crate) fn take(&mut self, bytes: usize) -> Option<()> {
        self.room = self.room.checked_sub(bytes)?;
        Some(())
    }

    /// Keeps a value until the call ends.
    #[inline]
    pub fn hold<T: 'h>(&mut self, value: T) -> Option<&'h T> {
        self.take(size_of::<T>()).map(|()| self.arena.hold(value))
    }

    #[inline]
    pub(crate) fn filled<T: Copy>(&mut self, len: usize, value: T) -> Option<&'h mut [T]> {
        self.take(len.checked_mul(size_of::<T>().max(1))?)?;
        Some(self.arena.filled(len, value))
    }

    /// An empty string with room for this many bytes.
    #[inline]
    pub(crate) fn string(&mut self, bytes: usize) -> Option<String<'h>> {
        self.take(bytes).map(|()| String::with_capacity_in(bytes, self.arena.bump()))
    }

    #[inline]
    pub(crate) fn copy(&mut self, text: &str) -> Option<&'h str> {
        self.scan(text)?;
        self.take(text.len()).map(|()| &*self.arena.bump().alloc_str(text))
    }

    /// Keeps what an `extern` has returned. This goes ahead even if there is no room, as it cannot be asked for again.
    #[inline]
    pub(crate) fn record<T: Argument + 'h>(&mut self, called: u32, value: T) -> Option<&'h T> {
        let value = self.arena.hold(value);
        self.latest = Some(self.arena.hold(Answered { answer: (called, value), earlier: self.latest }));
        self.take(size_of::<T>() + size_of::<Answered<'_>>()).map(|()| value)
    }
}
