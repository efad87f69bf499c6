//! The list functions that call a function. One turn is walked, for any element.

use std::rc::Rc;

use super::{Operation, Walker};
use crate::compiler::check::core::{Term, TermKind};
use crate::compiler::diagnostic::Hazard;
use crate::compiler::proofs::algebra::{Bound, Linear, Range};
use crate::compiler::proofs::cost::{Event, Repetition, Tally};
use crate::compiler::proofs::knowledge::{
    Attribute, Extent, Measure, Node, Part, Recurrence, Solution, Source, Summary, Value,
};
use crate::compiler::types::{Head, Type, Types};
use crate::runtime::error::{Fault, Span};
use crate::runtime::library::{Helper, Subject, Traversal};

/// The bytes of an element's place in a List, and of its loan if it is the host's.
const LINK: f64 = 64.0;

/// A loop over a List.
struct Loop {
    list: Value,
    element: Type,
    length: Linear,
    turns: Bound,
    /// What any length of such a List is within.
    limits: Range,
    /// The steps of the code of one turn.
    weight: Bound,
    /// The bytes that one turn adds to the result.
    link: f64,
    span: Span,
    /// The first value of its turns.
    start: Value,
}

/// Whether a summary speaks of all that a value of this type keeps alive, as it does not of a closure's captures.
fn is_plain_data(types: &Types, ty: Type) -> bool {
    fn is_known(types: &Types, ty: Type, room: &mut usize) -> bool {
        *room = room.saturating_sub(1);
        *room > 0
            && types.head(ty).is_some()
            && types.arguments(ty).iter().all(|&it| is_known(types, it, room))
    }
    is_known(types, ty, &mut 32) && !types.holds_code(ty)
}

impl<'c> Walker<'c> {
    pub(super) fn traversal(
        &mut self,
        traversal: Traversal,
        arguments: &'c [Term],
        term: &Term,
    ) -> Option<Value> {
        let (first, others) = arguments.split_first()?;
        if !matches!(traversal, Traversal::SortBy | Traversal::GroupBy) {
            self.looped_ranges.extend(arguments.last().map(std::ptr::from_ref));
        }
        let first = if others.is_empty() { self.walk(first)? } else { self.callee(first)? };
        let values = [vec![first], self.walk_all(others)?].concat();
        let (list, list_ty) = (*values.last()?, arguments.last()?.ty);
        let types = &self.program.checked.types;
        let each = Loop {
            list,
            element: types.arguments(list_ty).last().copied().unwrap_or(Type::ERROR),
            length: self.known.attribute(list, Attribute::LENGTH),
            turns: self.known.size(list, Measure::Length),
            limits: if self.unbuilt.contains(&list) { Range::NATURAL } else { Range::LENGTH },
            weight: self.weight(if others.is_empty() { &self.program.nothing } else { &arguments[0] }),
            link: match traversal {
                Traversal::Any | Traversal::All | Traversal::Count | Traversal::Find | Traversal::Sum => 0.0,
                _ => LINK,
            },
            span: term.span,
            start: self.known.next_value(),
        };
        let start = each.start;
        let source = if self.program.has_externs { Source::Unknown } else { self.known.source_of(&values) };
        let call = |walker: &mut Self, element| walker.call_in_place(first, &[element], &arguments[0]);
        let summarised = |walker: &mut Self, element| {
            call(walker, element).map(|result| walker.known.outlasting(result, 0, start))
        };
        Some(match traversal {
            Traversal::Sum => {
                return self.sum(&each, &Operation { terms: arguments, values: &values, span: term.span });
            }
            Traversal::Fold => return self.fold(&each, first, (values[1], term.ty), &arguments[0]),
            Traversal::Map => {
                let results = self.turns(&each, summarised);
                self.stage(&each, each.length.clone(), results.unwrap_or_default(), source)
            }
            Traversal::FlatMap => return self.flat_map(&each, source, call),
            Traversal::Any | Traversal::All | Traversal::Count => {
                self.turns(&each, call);
                let count = self.at_most(&each, source)?;
                match traversal {
                    Traversal::Count => self.known.number(count),
                    Traversal::Any => {
                        self.known.boolean([Vec::new(), vec![Linear::from(0).below(&each.length)]], source)
                    }
                    _ => self.known.boolean([vec![Linear::from(0).below(&each.length)], Vec::new()], source),
                }
            }
            Traversal::Filter | Traversal::Find => {
                let kept = self.turns(&each, |walker, element| {
                    call(walker, element).and_then(|test| walker.assume_truth(test, true))?;
                    Some(walker.known.outlasting(element, 2, start))
                });
                let result = if traversal == Traversal::Find {
                    self.known.add(Node::Among(Rc::new(Summary::optional(kept.unwrap_or_default()))), source)
                } else {
                    let length = self.at_most(&each, source)?;
                    self.stage(&each, length, kept.unwrap_or_default(), source)
                };
                self.no_more_nodes(result, list, each.element, 0)?
            }
            Traversal::SortBy | Traversal::GroupBy => {
                let keys = self.turns(&each, summarised).unwrap_or_default();
                let helper =
                    if traversal == Traversal::SortBy { Helper::SortByKeys } else { Helper::GroupByKeys };
                let all_keys = self.as_long(&each, keys.clone());
                self.pay_for(helper, Subject::Any, &[all_keys, list], term.span);
                let mut summary = self.known.summarise(list);
                if traversal == Traversal::GroupBy {
                    let group = Summary::list(
                        Extent::length(each.turns.clone()),
                        self.known.part(&summary, Part::Element),
                    );
                    summary = self.known.trimmed(
                        Summary::list(Extent::length(each.turns), Rc::new(group)).with(Part::Key, keys),
                    );
                    return Some(self.known.add(Node::Among(summary), source));
                }
                let sorted = self.known.add(Node::Among(summary), source);
                self.known.set(sorted, Attribute::LENGTH, each.length);
                self.no_more_nodes(sorted, list, each.element, 0)?
            }
            Traversal::DictMap => {
                let (values, old) =
                    (self.turns(&each, summarised).unwrap_or_default(), self.known.summarise(list));
                let entries = self.as_long(&each, values.clone());
                self.pay_for(Helper::Values, Subject::Any, &[entries], term.span);
                self.pay_for(Helper::WithValues, Subject::Any, &[entries; 2], term.span);
                let summary = Summary::list(Extent::length(each.turns), values)
                    .with(Part::Key, self.known.part(&old, Part::Key));
                self.known.add(Node::Among(self.known.trimmed(summary)), source)
            }
        })
    }

    /// A List with an element for each turn, which only a helper sees.
    fn as_long(&mut self, each: &Loop, elements: Rc<Summary>) -> Value {
        let summary = Summary::list(Extent::length(each.turns.clone()), elements);
        self.known.add(Node::Among(Rc::new(summary)), Source::Unknown)
    }

    /// A function that is written where it is called becomes part of the code around it, which has been paid for.
    pub(super) fn call_in_place(
        &mut self,
        function: Value,
        arguments: &[Value],
        term: &Term,
    ) -> Option<Value> {
        self.is_paid_for = matches!(term.kind, TermKind::Fun(..));
        let result = self.call(function, arguments, term.span);
        self.is_paid_for = false;
        result
    }

    /// The result of a `map` or a `filter`, which may join the loops on either side of it.
    fn stage(&mut self, each: &Loop, length: Linear, elements: Rc<Summary>, source: Source) -> Value {
        let list = self.list(length, elements, source);
        self.unbuilt.extend(self.unbuilt.contains(&each.list).then_some(list));
        list
    }

    /// A Number from 0 to the length.
    fn at_most(&mut self, each: &Loop, source: Source) -> Option<Linear> {
        let extent = Extent { range: each.limits, ..Extent::length(each.turns.clone()) };
        let count = Linear::from(self.known.within(extent, source));
        self.known.assume([count.at_most(&each.length)]).map(|()| count)
    }

    /// Learns that a value has at least `fewer` nodes fewer than another.
    pub(super) fn no_more_nodes(
        &mut self,
        value: Value,
        other: Value,
        ty: Type,
        fewer: i128,
    ) -> Option<Value> {
        if self.known.types.may_hold_nodes(ty) {
            let [own, others] = [value, other].map(|it| self.known.attribute(it, Attribute::Nodes));
            self.known.assume([(own + fewer).at_most(&others)])?;
        }
        Some(value)
    }

    /// Walks one turn, and pays for all.
    fn turns<T>(&mut self, each: &Loop, body: impl FnOnce(&mut Self, Value) -> Option<T>) -> Option<T> {
        let (result, tally) = self.turn(each, body);
        self.repeat(each, tally, None);
        result
    }

    /// Pays for all the turns. A `fold` gives its solution, and the bytes of what it carries if those are known.
    fn repeat(&mut self, each: &Loop, mut turn: Tally, fold: Option<(&Solution, Option<Bound>)>) {
        let (ways, (solution, carried)) = (std::mem::take(&mut turn.ways), fold.unzip());
        let any =
            |bound: &Bound| solution.map_or_else(|| bound.clone(), |it| it.apply(bound, &self.known.sizes));
        let rounds =
            Repetition { any: &any, total: &|bound| &any(bound) * &each.turns, carried: carried.flatten() };
        let mut all = Tally { ways, ..turn.repeated(each.span, &rounds) };
        if !all.space.kept.is_zero() {
            all.space.build(&each.turns);
        }
        self.tally.then(all);
    }

    fn turn<T>(
        &mut self,
        each: &Loop,
        body: impl FnOnce(&mut Self, Value) -> Option<T>,
    ) -> (Option<T>, Tally) {
        let (outer, start) = (self.innermost, self.known.path);
        self.innermost = outer.map(|(at, _)| (at, true));
        let mut entered = None;
        let (result, mut tally) = self.aside(|walker| {
            walker.known.assume([Linear::from(0).below(&each.length)])?;
            let element = walker.element(each.list, Source::Unknown)?;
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

    fn flat_map(
        &mut self,
        each: &Loop,
        source: Source,
        call: impl FnOnce(&mut Self, Value) -> Option<Value>,
    ) -> Option<Value> {
        let (mut is_within_nodes, inner_turn) = (false, self.weight(&self.program.nothing));
        let results = self.turns(each, |walker, element| {
            let result = call(walker, element)?;
            let inner_turns = walker.known.size(result, Measure::Length);
            walker.pay(&inner_turns * &inner_turn, each.span);
            walker.tally.space.keep(&inner_turns.scaled(LINK));
            let (length, nodes) = (
                walker.known.attribute(result, Attribute::LENGTH),
                walker.known.attribute(element, Attribute::Nodes),
            );
            is_within_nodes =
                walker.known.types.is_node(each.element) && walker.known.proves_at_most(&length, &nodes);
            Some(walker.known.outlasting(result, 0, each.start))
        });
        let results = results.unwrap_or_default();
        let longest = self.known.extent(&results, Measure::Length).map(|it| it.above).unwrap_or_default();
        self.tally.space.build(&(&longest * &each.turns));
        let length = Linear::from(self.known.within(Extent::length(&longest * &each.turns), source));
        let nodes = is_within_nodes.then(|| self.known.attribute(each.list, Attribute::Nodes));
        self.known.assume(nodes.map(|nodes| length.at_most(&nodes)))?;
        let elements = self.known.described(|known| known.part(&results, Part::Element));
        Some(self.list(length, elements, source))
    }

    /// Every partial sum is within the length times the range of an element.
    fn sum(&mut self, each: &Loop, operation: &Operation<'_>) -> Option<Value> {
        let (source, head) = (self.known.source(each.list), self.program.checked.types.head(each.element));
        if !self.known.seeks_bounds() {
            return Some(self.known.unknown(source));
        }
        self.pay(
            (&each.weight * &each.turns).scaled(if head == Some(Head::Number) { 1.0 } else { 2.0 }),
            each.span,
        );
        if head != Some(Head::Number) {
            if head != Some(Head::Float) {
                self.may_fail(each.span, Hazard::Untracked(Fault::Overflow), Vec::new());
            }
            return Some(self.known.scalar(source));
        }
        let summary = self.known.summarise(each.list);
        let Some(element) = self.known.extent(&self.known.part(&summary, Part::Element), Measure::Number)
        else {
            return Some(self.known.number(0.into()));
        };
        let count = self.known.facts.range(&each.length, self.known.path).meet(each.limits);
        let range = element.range * Range { low: 0, ..count };
        let total = self.known.within(
            Extent { range, above: &element.above * &each.turns, below: &element.below * &each.turns },
            source,
        );
        if !self.known.facts.plain_range(&total.into()).is_within(Range::NUMBER) {
            let [low, high] = [(element.range.low, i64::MIN), (element.range.high, i64::MAX)]
                .map(|(end, limit)| Some(end as i64).filter(|&it| it != limit));
            self.may_fail(operation.span, Hazard::SumOverflows { low, high }, Vec::new());
        }
        let extent = self.known.extent_of(&total.into());
        self.known.among(Rc::new(Summary::number(extent)), source)
    }

    fn fold(
        &mut self,
        each: &Loop,
        function: Value,
        (initial, ty): (Value, Type),
        term: &Term,
    ) -> Option<Value> {
        let turn = |walker: &mut Self, carried: Rc<Summary>| {
            walker.turn(each, |walker, element| {
                let so_far = walker.known.among(carried, Source::Unknown)?;
                walker
                    .call_in_place(function, &[so_far, element], term)
                    .map(|result| walker.known.outlasting(result, 0, each.start))
            })
        };
        if !self.known.seeks_bounds() {
            let anything = self.known.unknown.clone();
            turn(self, anything);
            return Some(self.known.unknown(Source::Unknown));
        }
        let (mut recurrence, failures) =
            (Recurrence::new(vec![self.known.summarise(initial)], 0), self.failures.take());
        let tally = loop {
            let carried = recurrence.carried(0, None, &self.known);
            let (made, tally) = turn(self, carried);
            if !recurrence.advance(&[made.unwrap_or_default()], &self.known) || self.known.is_exhausted() {
                break tally;
            }
        };
        let solution = recurrence.solve(&|step| step * &each.turns);
        // At worst a part takes three links, and a String is a rope with a node for each byte.
        let carried = is_plain_data(&self.program.checked.types, ty)
            .then(|| self.known.bulk(&solution.carried[0], 0.375).scaled(96.0));
        self.repeat(each, tally, Some((&solution, carried)));
        self.failures = failures;
        if self.seeks_failures() {
            turn(self, solution.carried[0].clone());
        }
        self.known.among(solution.carried[0].clone(), Source::Unknown)
    }
}
