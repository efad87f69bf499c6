//! The origins of what a list function gives, turn by turn.

use foldhash::HashMap;

use super::pool::{Element, Ground, Origin, Pool, ground};
use super::{MOST_WORK, Tracer, is_holder};
use crate::compiler::why::scope::{At, Turn};
use crate::runtime::library::Traversal;
use crate::runtime::values::Value;

impl Tracer<'_, '_> {
    /// The turns of a loop, each through the `map`s and `filter`s that have joined it.
    pub(super) fn trace_loop(&mut self, at: At, own: Traversal) -> Pool {
        let mut stages = vec![(at, own)];
        let mut source = loop {
            match self.explainer.reader.source(stages[stages.len() - 1].0) {
                (list, Some(traversal)) => stages.push((list, traversal)),
                (list, None) => break self.trace(list),
            }
        };
        let mut pool = Pool::default();
        for turn in self.explainer.reader.turns(at) {
            let mut elements = self.draw(self.explainer.reader.element(turn), &mut source);
            for &(stage, traversal) in stages.iter().rev() {
                match traversal {
                    Traversal::Filter | Traversal::Find => self.sieve(stage, turn, &mut elements),
                    _ => elements = self.transform(stage, Some(turn), elements),
                }
            }
            pool.add(elements);
        }
        pool
    }

    pub(super) fn trace_option(&mut self, at: At) -> Pool {
        let (source, _) = self.explainer.reader.source(at);
        let mut pool = self.trace(source);
        let given =
            self.explainer.reader.value(source).map(|it| self.draw(it, &mut pool)).unwrap_or_default();
        let mut pool = Pool::default();
        pool.add(self.transform(at, None, given));
        pool
    }

    /// Each turn speaks for the elements that it has added.
    pub(super) fn trace_fold(&mut self, at: At) -> Pool {
        let start = at.to(self.explainer.reader.points[at.point].parts[1]);
        let (mut pool, mut before) = (self.trace_operand(start), self.explainer.reader.value(start));
        for turn in self.explainer.reader.turns(at) {
            let after = self.explainer.reader.applied(at, Some(turn)).filter(|&after| is_holder(after));
            if after.is_some() && after != before {
                let mut had: HashMap<Value, usize> = HashMap::default();
                before
                    .into_iter()
                    .flat_map(|it| self.leaves(it))
                    .for_each(|leaf| *had.entry(leaf).or_default() += 1);
                let given = self.draw(self.explainer.reader.element(turn), &mut Pool::default());
                let mut added = self.transform(at, Some(turn), given);
                added.retain(|(leaf, _)| {
                    had.get_mut(leaf).filter(|count| **count > 0).map(|count| *count -= 1).is_none()
                });
                pool.add(added);
            }
            before = after;
        }
        pool
    }

    fn sieve(&mut self, stage: At, turn: Turn, elements: &mut [Element]) {
        let is_open = |origin: &Option<Origin>| ground(origin) < Some(Ground::Guarded);
        if self.work >= MOST_WORK || !elements.iter().any(|(_, origin)| is_open(origin)) {
            return;
        }
        let test = self
            .explainer
            .reader
            .application(stage, Some(turn))
            .and_then(|it| self.explainer.reader.body(it));
        if let Some(place) = test.and_then(|test| self.decider(test)) {
            for (_, origin) in elements.iter_mut().filter(|(_, origin)| is_open(origin)) {
                *origin = Some(Origin { ground: Ground::Sieved, place: place.clone() });
            }
        }
    }

    /// What a loop's function has made of `given`. It takes over their origin, unless it has a test of its own.
    fn transform(&mut self, stage: At, turn: Option<Turn>, given: Vec<Element>) -> Vec<Element> {
        let Some(value) = self.explainer.reader.applied(stage, turn) else { return Vec::new() };
        let best = |best: Option<Origin>, (_, next): Element| {
            if ground(&next) > ground(&best) { next } else { best }
        };
        let (lead, function) =
            (given.into_iter().fold(None, best), self.explainer.reader.application(stage, turn));
        let mut inner = self.trace_call(function);
        let mut elements = self.draw(value, &mut inner);
        for (_, origin) in &mut elements {
            if ground(origin) < Some(Ground::Chosen) && ground(origin) < ground(&lead) {
                origin.clone_from(&lead);
            }
        }
        elements
    }
}
