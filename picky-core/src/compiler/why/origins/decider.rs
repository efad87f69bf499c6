//! The value of the input that has decided a test.

use foldhash::{HashMap, HashSet};

use super::pool::{Origin, Pool};
use super::{Tracer, is_holder};
use crate::compiler::why::points::Search;
use crate::compiler::why::scope::At;
use crate::compiler::why::tree::Reasons;
use crate::runtime::error::Place;
use crate::runtime::values::Value;

impl Tracer<'_, '_> {
    /// The place of the input's value that has decided a term.
    pub(super) fn decider(&mut self, at: At) -> Option<Place> {
        let reasons = self.explainer.alone(at);
        self.decider_among(&reasons)
    }

    /// The same, for the reasons that the explainer has just given.
    pub(super) fn decider_among(&mut self, reasons: &Reasons) -> Option<Place> {
        let points = self.explainer.reader.points;
        self.work += 10 * reasons.nodes.len();
        let line = reasons.way_to_input(points)?[0];
        let around = std::mem::take(&mut self.explainer.searches)
            .into_iter()
            .filter(|(_, lines)| lines.contains(&line));
        // A needle that is in the input speaks for itself, and otherwise the element that it has found does.
        let is_needle = |&(search, _): &(At, _)| {
            let needle = self.explainer.reader.value(search.to(points[search.point].parts[0]));
            needle.is_some_and(|needle| !is_holder(needle) && (self.locate)(needle).is_some())
        };
        let search = around.take(1).find(|it| !is_needle(it));
        let found = search.and_then(|(search, _)| self.found(search).into_iter().next());
        found.map(|(_, origin)| origin.place).or_else(|| reasons.nodes[line].input.as_deref().cloned())
    }

    /// The elements that speak for a search and have an origin, each as it prints.
    fn found(&mut self, at: At) -> Vec<(String, Origin)> {
        let points = self.explainer.reader.points;
        let [first, second] = [0, 1].map(|operand| {
            let operand = at.to(points[at.point].parts[operand]);
            let mut pool = self.trace_operand(operand);
            let elements =
                self.explainer.reader.value(operand).map(|it| self.draw(it, &mut pool)).unwrap_or_default();
            elements
                .into_iter()
                .filter_map(|(leaf, origin)| Some((self.printed(leaf)?, origin)))
                .collect::<Vec<_>>()
        });
        let is_common = points.searches[&at.point] == Search::Common;
        let among = |own: &[(String, Option<Origin>)], other: &[(String, Option<Origin>)]| {
            let other: HashSet<&String> = other.iter().map(|(printed, _)| printed).collect();
            let own = own.iter().filter(|(printed, _)| other.contains(printed) == is_common);
            own.filter_map(|(printed, origin)| Some((printed.clone(), origin.clone()?))).collect::<Vec<_>>()
        };
        [among(&first, &second), if is_common { among(&second, &first) } else { Vec::new() }].concat()
    }

    fn printed(&mut self, value: Value) -> Option<String> {
        self.work += 10;
        self.explainer.heap.print(value).ok()
    }

    /// Of two equal elements, an `intersection` may keep the one that is not the input's.
    pub(super) fn trace_common(&mut self, at: At) -> Pool {
        let (mut found, mut pool): (HashMap<_, _>, _) =
            (self.found(at).into_iter().rev().collect(), Pool::default());
        for leaf in self.explainer.reader.value(at).map(|it| self.leaves(it)).unwrap_or_default() {
            pool.add([(leaf, self.printed(leaf).and_then(|printed| found.remove(&printed)))]);
        }
        pool
    }
}
