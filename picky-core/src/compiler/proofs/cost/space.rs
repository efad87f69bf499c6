//! The memory that a stretch of a walk takes, in bytes.
//!
//! Whatever is built is taken to live on, until a term ends whose value is a scalar: nothing can then point at it.

use crate::compiler::proofs::algebra::Bound;

#[derive(Clone, Default)]
pub struct Space {
    /// The most that is live at once, beyond what was at the start.
    pub peak: Bound,
    /// What may still be live at the end.
    pub kept: Bound,
    /// What no collection frees until the call from Rust ends. It is no part of the others.
    pub held: Bound,
    /// The parts of that which may be of the host's own types, whose bytes only rustc knows.
    pub handles: Bound,
    /// All that is copied for Rust, which takes time but no steps.
    pub copied: Bound,
    /// The elements of the longest collection, or the bytes of the longest String, that is built.
    pub longest: Bound,
}

impl Space {
    /// Takes some bytes, and keeps them.
    pub fn keep(&mut self, bytes: &Bound) {
        if !bytes.is_zero() {
            self.kept = &self.kept + bytes;
            self.peak = self.peak.or(&self.kept);
        }
    }

    /// Takes some bytes for a moment.
    pub fn borrow(&mut self, bytes: &Bound) {
        if !bytes.is_zero() {
            self.peak = self.peak.or(&(&self.kept + bytes));
        }
    }

    pub fn build(&mut self, length: &Bound) {
        self.longest = self.longest.or(length);
    }

    /// Adds what is done after it.
    pub fn then(&mut self, next: &Self) {
        self.borrow(&next.peak);
        self.kept = &self.kept + &next.kept;
        self.held = &self.held + &next.held;
        self.handles = &self.handles + &next.handles;
        self.copied = &self.copied + &next.copied;
        self.build(&next.longest);
    }

    /// Takes in what may be done instead of it.
    pub fn or(&mut self, other: &Self) {
        self.peak = self.peak.or(&other.peak);
        self.kept = self.kept.or(&other.kept);
        self.held = self.held.or(&other.held);
        self.handles = self.handles.or(&other.handles);
        self.copied = self.copied.or(&other.copied);
        self.build(&other.longest);
    }

    /// That of a whole loop, given that of one round.
    pub fn repeated(&self, rounds: &Repetition<'_>) -> Self {
        let kept = (rounds.total)(&self.kept);
        let kept = rounds.carried.clone().map_or(kept.clone(), |carried| kept.better(carried));
        Self {
            peak: &kept + &(rounds.any)(&self.peak),
            kept,
            held: (rounds.total)(&self.held),
            handles: (rounds.total)(&self.handles),
            copied: (rounds.total)(&self.copied),
            longest: (rounds.any)(&self.longest),
        }
    }
}

/// How the bounds of one round of a loop or a recursion become those of all.
pub struct Repetition<'r> {
    /// Gives one that holds of any round.
    pub any: &'r dyn Fn(&Bound) -> Bound,
    /// Gives one on the sum over all rounds.
    pub total: &'r dyn Fn(&Bound) -> Bound,
    /// The bytes of all that one round hands to the next, if that is known.
    pub carried: Option<Bound>,
}
