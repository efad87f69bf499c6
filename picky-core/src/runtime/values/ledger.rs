//! What the audit of a call must know, and cannot see from outside it. Without the feature `audit`, nothing is kept.

#[cfg(feature = "audit")]
use core::cell::Cell;

use super::Heap;

#[cfg(feature = "audit")]
#[derive(Default)]
pub(crate) struct Ledger {
    /// The steps and the bytes that were no part of the call's own contract.
    pub other_steps: usize,
    pub other_bytes: usize,
    /// The most bytes that have been in use or asked for, apart from those.
    pub most_bytes: Cell<usize>,
}

impl Heap<'_> {
    /// Does work that the running primitive does not answer for: the boundary's, or what an earlier one has put off.
    #[inline(always)]
    pub(crate) fn off_contract<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        #[cfg(feature = "audit")]
        let (ledger, steps, bytes) = (core::mem::take(&mut self.ledger), self.steps_left(), self.used());
        let result = work(self);
        #[cfg(feature = "audit")]
        {
            self.ledger = Ledger {
                other_steps: ledger.other_steps.saturating_add(steps.saturating_sub(self.steps_left())),
                other_bytes: ledger.other_bytes + self.used().saturating_sub(bytes),
                ..ledger
            };
        }
        result
    }

    /// Notes that the running primitive needs this much room beyond what is in use.
    #[inline(always)]
    pub(crate) fn note_demand(&self, _bytes: usize) {
        #[cfg(feature = "audit")]
        {
            let total = self.used().saturating_sub(self.ledger.other_bytes).saturating_add(_bytes);
            self.ledger.most_bytes.update(|most| most.max(total));
        }
    }
}
