//! The account of one function that both back ends share.

use crate::runtime::error::{Fault, Outcome};
use crate::runtime::tariff;

/// What a function may still use.
pub struct Work {
    pub(crate) steps: usize,
    room: usize,
    /// The words for its fault.
    pub(crate) detail: Option<&'static str>,
    #[cfg(feature = "audit")]
    pub(crate) most_reserved: usize,
}

impl Work {
    /// Opens an account of steps and bytes.
    #[inline(always)]
    pub const fn new(steps: usize, room: usize) -> Self {
        Self {
            steps,
            room,
            detail: None,
            #[cfg(feature = "audit")]
            most_reserved: 0,
        }
    }

    /// Pays for work that is about to be done.
    #[inline(always)]
    pub(crate) fn charge(&mut self, steps: usize) -> Outcome<()> {
        self.steps = self.steps.checked_sub(steps).ok_or(Fault::StepLimit)?;
        Ok(())
    }

    /// Pays for a pass over text.
    #[inline(always)]
    pub(crate) fn scan(&mut self, text: &str) -> Outcome<()> {
        self.charge(tariff::pass(text.len()))
    }

    /// Demands room for all that the function holds at once. The evaluator collects garbage and tries again.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, bytes: usize) -> Outcome<()> {
        #[cfg(feature = "audit")]
        {
            self.most_reserved = self.most_reserved.max(bytes);
        }
        if bytes <= self.room { Ok(()) } else { Err(Fault::Crowded) }
    }

    /// A value, or else a fault in these words.
    #[inline(always)]
    pub(crate) fn demand<T>(&mut self, value: Option<T>, fault: Fault, detail: &'static str) -> Outcome<T> {
        value.ok_or_else(|| {
            self.detail = Some(detail);
            fault
        })
    }
}
