//! Putting probes in, where a plan asks for them.
//!
//! Code with probes computes each term that has one, so it does without the idioms that skip a term. Loops are fused
//! as usual, and a long `cond` is still searched unless each of its tests is to be counted.

use foldhash::HashMap;

use super::Lowerer;
use super::builder::Destination;
use super::call::Callable;
use super::ir::{Atom, Statement};
use crate::compiler::check::core::Term;
use crate::runtime::probe::{Event, PointId, Probe};
use crate::runtime::values::Value;

/// The probes of each term that has some, by its address.
pub(crate) type Plan = HashMap<*const Term, Probes>;

/// The probes around one term, from the outside in.
#[derive(Clone, Copy, Default)]
pub(crate) struct Probes {
    /// The function that it is the body of.
    pub function: Option<PointId>,
    /// Whether it may end in a tail call that must stay one. Nothing can then come after it.
    pub is_open_ended: bool,
    /// The branch or the test that it is, or the operand that waits for a tail call.
    pub before: Option<Probe>,
    /// Where its value is noted. A tail call is noted once it has its arguments.
    pub note: Option<PointId>,
    /// Whether it is a `cond` whose tests must all be made in turn.
    pub is_in_turn: bool,
    /// If it is a list function: where its turns are noted, and what follows each call of its function.
    pub turn: Option<PointId>,
    pub each: Option<Probe>,
}

const NOTHING: Atom = Atom::Constant(Value::UNSET);

impl<'c> Lowerer<'c> {
    /// A build without the feature keeps none of this file.
    #[inline(always)]
    pub(super) fn has_probes(&self) -> bool {
        cfg!(feature = "why") && self.plan.is_some()
    }

    #[inline(always)]
    pub(super) fn probes_of(&self, term: &Term) -> Option<Probes> {
        self.plan.filter(|_| self.has_probes())?.get(&std::ptr::from_ref(term)).copied()
    }

    pub(super) fn probe(&mut self, event: Event, point: Option<PointId>, value: Atom) {
        if let Some(point) = point.filter(|_| self.has_probes()) {
            self.emit(Statement::Probe(Probe(event, point), value));
        }
    }

    pub(super) fn lower_with_probes(&mut self, term: &'c Term, probes: Probes, destination: Destination) {
        let Probes { function, is_open_ended, before, note, turn, .. } = probes;
        self.probe(Event::Enter, function, NOTHING);
        before.into_iter().for_each(|Probe(event, point)| self.probe(event, Some(point), NOTHING));
        if is_open_ended {
            self.function.leaves = self.function.leaves.or(function);
            return self.lower_bare(term, destination);
        }
        let value = self.receive(self.repr(term.ty), |lowerer, to| lowerer.lower_bare(term, to));
        self.probe(Event::EndTurns, turn, NOTHING);
        self.probe(Event::Note, note, value);
        self.probe(Event::Leave, function, value);
        self.finish(value, term.span, destination);
    }

    /// Says that a call is about to be made, if it is one that no probe can follow.
    pub(super) fn probe_tail_call(&mut self, call: &Term) {
        let note = self.probes_of(call).filter(|probes| probes.is_open_ended).and_then(|probes| probes.note);
        self.probe(Event::TailCall, note, NOTHING);
    }

    /// The function that a list function calls. One that has joined another's loop does not say which turns matter.
    pub(super) fn function_of(
        &mut self,
        traversal: &Term,
        function: &'c Term,
        has_joined: bool,
    ) -> Callable<'c> {
        let callable = self.callable(function);
        match self.probes_of(traversal).and_then(|probes| probes.each) {
            Some(Probe(event, point)) => Callable::Probed(
                Box::new(callable),
                Probe(if has_joined { Event::Note } else { event }, point),
            ),
            None => callable,
        }
    }
}
