//! What a stretch of a walk has cost.

use super::{Repetition, Space};
use crate::compiler::order::Arrange;
use crate::compiler::proofs::algebra::{Bound, Linear, Path};
use crate::compiler::proofs::measures::Call;
use crate::runtime::error::Span;

/// Something that bears on how often the innermost recursion goes round.
pub enum Event {
    Call(Call),
    /// The children of a node have been taken out, and there are this many.
    Children(Linear, Path),
    /// A loop, any turn of which takes one of these ways.
    Loop {
        ways: Ways,
        turns: (Linear, Bound),
        /// The nodes of the turn's element, and of the whole List.
        nodes: [Linear; 2],
        /// Where the loop starts, and where a turn does.
        paths: [Path; 2],
    },
}

impl Event {
    /// The calls on some ways, unless they are too many to have been kept.
    pub fn calls<'e>(events: &'e [Self], ways: impl Iterator<Item = &'e Ways>) -> Option<Vec<&'e Call>> {
        let (mut pending, mut calls): (Vec<&Ways>, _) = (ways.collect(), Vec::new());
        while let Some(ways) = pending.pop() {
            // Each event is also a way by itself.
            for way in ways.0.as_ref()?.iter().filter(|way| way.len() == 1) {
                match &events[way[0]] {
                    Self::Call(call) => calls.push(call),
                    Self::Loop { ways, .. } => pending.push(ways),
                    Self::Children(..) => {}
                }
            }
        }
        Some(calls)
    }
}

/// Each set of events that one run may meet, by their numbers, unless there are too many. A run may stop anywhere.
#[derive(Clone)]
pub struct Ways(pub Option<Vec<Vec<usize>>>);

impl Default for Ways {
    fn default() -> Self {
        Self(Some(Vec::new()))
    }
}

impl Ways {
    const MOST: usize = 1_000;

    pub fn is_empty(&self) -> bool {
        self.0.as_ref().is_some_and(Vec::is_empty)
    }

    fn combine(&mut self, other: Self, are_both_met: bool) {
        self.0 = self.0.take().zip(other.0).and_then(|(mut own, others)| {
            let products = if are_both_met { own.len() } else { 0 };
            (own.len() + (products + 1) * others.len() <= Self::MOST).then(|| {
                let both: Vec<_> = own[..products]
                    .iter()
                    .flat_map(|one| others.iter().map(|other| [&one[..], other].concat()))
                    .collect();
                own.extend(others.into_iter().chain(both));
                own
            })
        });
    }
}

#[derive(Clone, Default)]
pub struct Tally {
    pub steps: Bound,
    pub space: Space,
    /// The dearest loops, each with all that is inside it. One that has no bound comes before those around it.
    pub loops: Vec<(Span, Bound)>,
    pub ways: Ways,
}

impl Tally {
    const MOST_LOOPS: usize = 6;

    pub fn of_event(event: usize) -> Self {
        Self { ways: Ways(Some(vec![vec![event]])), ..Self::default() }
    }

    /// Adds what is done after it.
    pub fn then(&mut self, next: Self) {
        self.steps = &self.steps + &next.steps;
        self.space.then(&next.space);
        self.ways.combine(next.ways, true);
        next.loops.into_iter().for_each(|(span, steps)| self.blame(span, steps));
    }

    /// Takes in what may be done instead of it.
    pub fn or(&mut self, other: Self) {
        self.steps = self.steps.or(&other.steps);
        self.space.or(&other.space);
        self.ways.combine(other.ways, false);
        other.loops.into_iter().for_each(|(span, steps)| self.blame(span, steps));
    }

    pub fn blame(&mut self, span: Span, steps: Bound) {
        if steps.as_constant().is_some_and(|steps| steps < 100.0) {
            return;
        }
        match self.loops.iter_mut().find(|known| known.0 == span) {
            Some(known) => known.1 = known.1.or(&steps),
            None => self.loops.push((span, steps)),
        }
        self.loops.arrange_by(|left, right| right.1.at_scale().total_cmp(&left.1.at_scale()));
        self.loops.truncate(Self::MOST_LOOPS);
    }

    /// The tally of a whole loop, given that of one round.
    pub fn repeated(self, span: Span, rounds: &Repetition<'_>) -> Self {
        let (total, space) = (rounds.total, self.space.repeated(rounds));
        let loops = self.loops.iter().map(|(span, steps)| (*span, total(steps))).collect();
        let mut all = Self { steps: total(&self.steps), space, loops, ways: Ways::default() };
        // If the rounds themselves have no bound, what is inside them is not to blame.
        if total(&Bound::constant(1.0)).polynomial().is_none() {
            all.loops.clear();
        }
        all.blame(span, all.steps.clone());
        all
    }
}
