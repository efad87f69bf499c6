//! The list functions that call a function.

use std::rc::Rc;

use super::turns::{LINK, Loop};
use super::{Operation, Walker};
use crate::compiler::check::core::{Term, TermKind};
use crate::compiler::diagnostic::{Ends, Hazard};
use crate::compiler::proofs::algebra::{Bound, Linear, Range};
use crate::compiler::proofs::cost::{Repetition, Weights};
use crate::compiler::proofs::knowledge::{
    Attribute, Extent, Measure, Node, Part, Recurrence, Source, Summary, Value,
};
use crate::compiler::types::{Head, Type, Types};
use crate::runtime::library::{Helper, Nodes, Subject, Traversal};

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
        if !matches!(traversal, Traversal::SortBy | Traversal::GroupBy | Traversal::Reachable) {
            self.looped_ranges.extend(arguments.last().map(std::ptr::from_ref));
        }
        let first = if others.is_empty() { self.walk(first)? } else { self.callee(first)? };
        let values = [vec![first], self.walk_all(others)?].concat();
        let at = if traversal == Traversal::Reachable { 1 } else { values.len() - 1 };
        let (list, types) = (values[at], &self.program.checked.types);
        let element = types.arguments(arguments[at].ty).last().copied().unwrap_or(Type::ERROR);
        let each = Loop {
            list,
            element,
            share: self.share(list, element),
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
                let nodes = self.nodes_made(&each, results.as_deref(), term.ty);
                self.stage(
                    &each,
                    each.length.clone(),
                    (each.of_any_turn(results, &self.known), nodes),
                    source,
                )
            }
            Traversal::Reachable => return self.reachable(&each, values[2], source, call),
            Traversal::FlatMap => return self.flat_map(&each, (source, term.ty), call),
            Traversal::Count => {
                self.turns(&each, call);
                let count = self.at_most(&each, source)?;
                self.known.number(count)
            }
            Traversal::Any | Traversal::All => {
                let (goes_on, is_wanted) = (traversal == Traversal::All, self.known.seeks_bounds());
                let passing = self.turns(&each, |walker, element| {
                    call(walker, element)
                        .filter(|_| is_wanted)
                        .and_then(|test| walker.assume_truth(test, goes_on))?;
                    Some(walker.known.outlasting(element, 2, start))
                });

                let ends = is_wanted
                    .then(|| self.known.all_pass(list, &passing.unwrap_or_default()))
                    .into_iter()
                    .collect();
                let stops = vec![Linear::from(0).below(&each.length)];
                self.known.boolean(if goes_on { [stops, ends] } else { [ends, stops] }, source)
            }
            Traversal::Filter | Traversal::Find => {
                let kept = self.turns(&each, |walker, element| {
                    call(walker, element).and_then(|test| walker.assume_truth(test, true))?;
                    Some(walker.known.outlasting(element, 2, start))
                });
                let kept = each.of_any_turn(kept, &self.known);
                let result = if traversal == Traversal::Find {
                    self.known.add(Node::Among(Rc::new(Summary::optional(kept))), source)
                } else {
                    let length = self.at_most(&each, source)?;
                    let nodes = self.json_nodes_kept(Nodes::NoMore, &[list], term.ty);
                    self.stage(&each, length, (kept, nodes), source)
                };
                self.no_more_nodes(result, list, each.element, 0)?
            }
            Traversal::SortBy | Traversal::GroupBy => {
                let keys = each.of_any_turn(self.turns(&each, summarised), &self.known);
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
                let (values, old) = (
                    each.of_any_turn(self.turns(&each, summarised), &self.known),
                    self.known.summarise(list),
                );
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
    fn stage(
        &mut self,
        each: &Loop,
        length: Linear,
        contents: (Rc<Summary>, Option<Bound>),
        source: Source,
    ) -> Value {
        let list = self.list_with_nodes(length, contents, source);
        self.unbuilt.extend(self.unbuilt.contains(&each.list).then_some(list));
        list
    }

    /// The nodes of all that the turns make, if the elements have shares of them and the result holds Json.
    fn nodes_made(&self, each: &Loop, made: Option<&Summary>, result: Type) -> Option<Bound> {
        let made = made.filter(|_| each.share.is_some() && self.holds_json(result))?;
        Some(each.total(&self.known.nodes_in(made), &self.known))
    }

    /// The loop is over the entries of the Map, each of which is read at most once.
    fn reachable(
        &mut self,
        each: &Loop,
        given: Value,
        source: Source,
        call: impl FnOnce(&mut Self, Value) -> Option<Value>,
    ) -> Option<Value> {
        let next = self.turns(each, |walker, entry| {
            call(walker, entry).map(|keys| walker.known.outlasting(keys, 0, each.start))
        });
        if !self.known.seeks_bounds() {
            return Some(self.known.unknown(source));
        }
        let (next, given) = (next.unwrap_or_default(), self.known.summarise(given));
        let length =
            |keys: &Summary| self.known.extent(keys, Measure::Length).map(|it| it.above).unwrap_or_default();
        let count = &length(&given) + &each.total(&length(&next), &self.known);
        let keys = self
            .known
            .part(&self.known.join(&given, &each.of_any_turn(Some(next), &self.known)), Part::Element);
        let summary =
            Summary::measured(Measure::Length, Extent::length(count.clone())).with(Part::Key, keys.clone());
        let seen = self.known.add(Node::Among(Rc::new(summary)), source);
        let ((), mut turn) = self.aside(|walker| {
            let Some(key) = walker.known.among(keys, Source::Unknown) else { return };
            for (name, collection) in [("set-has?", seen), ("set-add", seen), ("dict-get", each.list)] {
                walker.pay_for_call(name, &[key, collection], each.span);
            }
        });
        // A key takes a turn of two loops, and the function is part of the code of one.
        turn.steps = &(&turn.steps + &each.weight) + &Bound::constant(2.0 * Weights::REACHING);
        turn.space.keep(&Bound::constant(LINK));
        let rounds = Repetition {
            any: &Bound::clone,
            total: &|bound| bound * &count,
            carried: Some(count.scaled(3.0 * LINK)),
        };
        self.tally.then(turn.repeated(each.span, &rounds));
        self.tally.space.build(&count);
        Some(seen)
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
        if self.relates_nodes(ty) {
            let [own, others] = [value, other].map(|it| self.known.attribute(it, Attribute::Nodes));
            self.known.assume([(own + fewer).at_most(&others)])?;
        }
        Some(value)
    }

    fn flat_map(
        &mut self,
        each: &Loop,
        (source, ty): (Source, Type),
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
            is_within_nodes = walker.known.types.is_node(each.element)
                && walker.relates_nodes(each.element)
                && walker.known.proves_at_most(&length, &nodes);
            Some(walker.known.outlasting(result, 0, each.start))
        });
        let all_nodes = self.nodes_made(each, results.as_deref(), ty);
        let longest =
            results.as_ref().and_then(|it| self.known.extent(it, Measure::Length)).map(|it| it.above);
        let total = each.total(&longest.unwrap_or_default(), &self.known);
        self.tally.space.build(&total);
        let results = each.of_any_turn(results, &self.known);
        let length = Linear::from(self.known.within(Extent::length(total), source));
        let nodes = is_within_nodes.then(|| self.known.attribute(each.list, Attribute::Nodes));
        self.known.assume(nodes.map(|nodes| length.at_most(&nodes)))?;
        let elements = self.known.described(|known| known.part(&results, Part::Element));
        Some(self.list_with_nodes(length, (elements, all_nodes), source))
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
        let count = self.known.facts.range(&each.length, self.known.path).meet(each.limits);
        if let Some(scale) = self.scale(each.element) {
            return Some(match self.element(each.list, source) {
                Some(element) => self.sum_on(scale, element, count, each.span),
                None => self.known.number(0.into()),
            });
        }
        let summary = self.known.summarise(each.list);
        let Some(element) = self.known.extent(&self.known.part(&summary, Part::Element), Measure::Number)
        else {
            return Some(self.known.number(0.into()));
        };
        let range = element.range * Range { low: 0, ..count };
        let total = self.known.within(
            Extent { range, above: &element.above * &each.turns, below: &element.below * &each.turns },
            source,
        );
        if !self.known.facts.plain_range(&total.into()).is_within(Range::NUMBER) {
            let ends = [(element.range.low, i64::MIN), (element.range.high, i64::MAX)]
                .map(|(end, limit)| Some(end as i64).filter(|&it| it != limit));
            self.may_fail(operation.span, Hazard::SumOverflows(Ends::Number(ends)), Vec::new());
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
        recurrence.transient = each.share.as_ref().map(|share| share.variable);
        let tally = loop {
            let carried = recurrence.carried(0, None, &self.known);
            let (made, tally) = turn(self, carried);
            if !recurrence.advance(&[made.unwrap_or_default()], &self.known) || self.known.is_exhausted() {
                break tally;
            }
        };
        let solution = recurrence.solve(&|step| each.total(step, &self.known));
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
