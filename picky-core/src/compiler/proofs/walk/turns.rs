//! A loop over a List. One turn is walked, for any element, and then paid for as often as it can come.

use std::rc::Rc;

use super::Walker;
use super::json::Share;
use crate::compiler::proofs::algebra::{Bound, Linear, Range};
use crate::compiler::proofs::cost::{Event, Repetition, Tally};
use crate::compiler::proofs::knowledge::{Attribute, Knowledge, Solution, Source, Summary, Value};
use crate::compiler::types::Type;
use crate::runtime::error::Span;

/// The bytes of an element's place in a List, and of its loan if it is the host's.
pub(super) const LINK: f64 = 64.0;

/// A loop over a List.
pub(super) struct Loop {
    pub list: Value,
    pub element: Type,
    pub length: Linear,
    pub turns: Bound,
    /// What any length of such a List is within.
    pub limits: Range,
    /// The steps of the code of one turn.
    pub weight: Bound,
    /// The bytes that one turn adds to the result.
    pub link: f64,
    pub span: Span,
    /// The first value of its turns.
    pub start: Value,
    pub share: Option<Share>,
}

impl Loop {
    /// A bound of one turn, as it holds of any.
    fn of_any(&self, each: &Bound, known: &Knowledge<'_>) -> Bound {
        self.share.as_ref().map_or_else(|| each.clone(), |share| share.of_any(each, known))
    }

    /// The sum of a bound over all turns.
    pub fn total(&self, each: &Bound, known: &Knowledge<'_>) -> Bound {
        self.share.as_ref().map_or_else(|| each * &self.turns, |share| share.total(each, &self.turns, known))
    }

    /// What any turn makes, if one ends.
    pub fn of_any_turn(&self, made: Option<Rc<Summary>>, known: &Knowledge<'_>) -> Rc<Summary> {
        let made = made.unwrap_or_default();
        self.share.as_ref().map_or(made.clone(), |share| share.outside(&made, known))
    }
}

impl Walker<'_> {
    /// Walks one turn, and pays for all.
    pub(super) fn turns<T>(
        &mut self,
        each: &Loop,
        body: impl FnOnce(&mut Self, Value) -> Option<T>,
    ) -> Option<T> {
        let (result, tally) = self.turn(each, body);
        self.repeat(each, tally, None);
        result
    }

    /// Pays for all the turns. A `fold` gives its solution, and the bytes of what it carries if those are known.
    pub(super) fn repeat(&mut self, each: &Loop, mut turn: Tally, fold: Option<(&Solution, Option<Bound>)>) {
        let (ways, (solution, carried)) = (std::mem::take(&mut turn.ways), fold.unzip());
        let solved =
            |bound: &Bound| solution.map_or_else(|| bound.clone(), |it| it.apply(bound, &self.known.sizes));
        let rounds = Repetition {
            any: &|bound| each.of_any(&solved(bound), &self.known),
            total: &|bound| each.total(&solved(bound), &self.known),
            carried: carried.flatten(),
        };
        let mut all = Tally { ways, ..turn.repeated(each.span, &rounds) };
        if !all.space.kept.is_zero() {
            all.space.build(&each.turns);
        }
        self.tally.then(all);
    }

    pub(super) fn turn<T>(
        &mut self,
        each: &Loop,
        body: impl FnOnce(&mut Self, Value) -> Option<T>,
    ) -> (Option<T>, Tally) {
        let (outer, start) = (self.innermost, self.known.path);
        self.innermost = outer.map(|(at, _)| (at, true));
        let mut entered = None;
        let (result, mut tally) = self.aside(|walker| {
            walker.known.assume([Linear::from(0).below(&each.length)])?;
            let elements = each
                .share
                .as_ref()
                .map_or_else(|| walker.known.elements(each.list), |it| it.elements.clone());
            let element = walker.known.among(elements, Source::Unknown)?;
            if let Some([from, to]) = walker.ranges.get(&each.list).cloned() {
                let own = walker.known.attribute(element, Attribute::NUMBER);
                walker.known.assume([from.at_most(&own), own.below(&to)])?;
            }
            walker
                .no_more_nodes(element, each.list, each.element, 0)
                .and_then(|_| walker.learn_least_nodes(element, each.element))?;
            entered = Some((element, walker.known.path));
            body(walker, element)
        });
        self.innermost = outer;
        tally.steps = &tally.steps + &each.weight;
        tally.space.keep(&Bound::constant(each.link));
        if let Some((element, path)) = entered.filter(|_| !tally.ways.is_empty()) {
            let nodes = [element, each.list].map(|value| self.known.attribute(value, Attribute::Nodes));
            let (ways, turns) = (std::mem::take(&mut tally.ways), (each.length.clone(), each.turns.clone()));
            self.events.push(Event::Loop { ways, turns, nodes, paths: [start, path] });
            tally.ways = Tally::of_event(self.events.len() - 1).ways;
        }
        (result, tally)
    }
}
