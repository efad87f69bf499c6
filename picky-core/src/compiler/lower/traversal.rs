//! The list functions, as loops.
//!
//! A `map`, `filter` or `range` that feeds another list function joins its loop, and builds no list. That
//! interleaves their work, so it is done only where at most one of them can fail, and no failure is skipped.

use super::Lowerer;
use super::builder::Destination;
use super::call::Callable;
use super::ir::{Atom, Label, Operation, Repr, Statement, Test, Var};
use super::primitive::number;
use super::summary::Risk;
use crate::compiler::check::core::{Term, TermKind};

use crate::runtime::error::Span;
use crate::runtime::library::{Form, Helper, Idiom, Implementation, PrimitiveId, Routine, Traversal};
use crate::runtime::probe::{Event, PointId};
use crate::runtime::values::Value;
use crate::runtime::values::scalar::{Comparison, FloatOp, NumberOp};

/// A `map` or `filter` that has joined a loop.
struct Stage<'c> {
    function: Callable<'c>,
    /// What a `map` makes, or `None` for a `filter`.
    makes: Option<Repr>,
    span: Span,
}

enum Source {
    List(Var, Repr),
    Range(Var, Atom),
}

/// The elements that reach a list function.
pub(super) struct Pipeline<'c> {
    source: Source,
    /// The last is the first to run.
    stages: Vec<Stage<'c>>,
    /// Where probes note its turns.
    turn: Option<PointId>,
}

impl Pipeline<'_> {
    fn plain(source: Source, turn: Option<PointId>) -> Self {
        Self { source, stages: Vec::new(), turn }
    }
}

/// If `list` is a `map` or a `filter`: which, its function and its list.
fn stage(list: &Term) -> Option<(Traversal, &Term, &Term)> {
    let TermKind::Apply(primitive, arguments) = &list.kind else { return None };
    match primitive.get().implementation {
        Implementation::Traversal(which @ (Traversal::Map | Traversal::Filter)) => {
            Some((which, &arguments[0], &arguments[1]))
        }
        _ => None,
    }
}

impl<'c> Lowerer<'c> {
    pub(super) fn traversal(
        &mut self,
        traversal: Traversal,
        arguments: &'c [Term],
        term: &'c Term,
        destination: Destination,
    ) {
        let stages = |has_wide_integers| self.fusible_stages(traversal, arguments, has_wide_integers);
        let (narrow, wide) = match self.has_wide_integers {
            Some(known) => return self.fused(traversal, arguments, stages(known), term, destination),
            None => (stages(false), stages(true)),
        };
        if narrow == wide {
            return self.fused(traversal, arguments, narrow, term, destination);
        }
        // Only rustc knows the host's types. Loops further in have the answer, so the code at most doubles.
        self.block(|lowerer, end| {
            lowerer.alternative(end, |lowerer, otherwise| {
                lowerer.break_if(Test::WideIntegers, true, otherwise, term.span);
                lowerer.has_wide_integers = Some(false);
                lowerer.fused(traversal, arguments, narrow, term, destination);
            });
            lowerer.has_wide_integers = Some(true);
            lowerer.fused(traversal, arguments, wide, term, destination);
        });
        self.has_wide_integers = None;
    }

    /// How many of the `map`s and `filter`s that feed a list function can join its loop.
    pub(super) fn fusible_stages(
        &self,
        traversal: Traversal,
        arguments: &[Term],
        has_wide_integers: bool,
    ) -> usize {
        let can_fail = |risk: Risk| risk == Risk::Any || risk == Risk::WideInteger && has_wide_integers;
        let mut list = &arguments[arguments.len() - 1];
        if stage(list).is_none() {
            return 0;
        }
        let mut must_not_fail = match traversal {
            Traversal::SortBy | Traversal::Reachable => return 0,
            // Stopping early must not hide a failure of an earlier stage.
            Traversal::Any | Traversal::All | Traversal::Find => true,
            // A sum of Numbers keeps its own overflow back until the loop has ended.
            Traversal::Sum => self.element_repr(list) == Repr::Value,
            // It reads the lists that it is given.
            Traversal::FlatMap if has_wide_integers => true,
            _ => can_fail(self.risk_of_calling(&arguments[0])),
        };
        let mut count = 0;
        while let Some((_, function, earlier)) = stage(list) {
            let reading =
                self.checked.types.arguments(earlier.ty).iter().map(|&element| self.risk_of_reading(element));
            let fails = can_fail(reading.fold(self.risk_of_calling(function), Risk::max));
            if fails && must_not_fail {
                break;
            }
            (count, list, must_not_fail) = (count + 1, earlier, must_not_fail || fails);
        }
        count
    }

    /// One loop for a list function and the last `stages` of those that feed it.
    fn fused(
        &mut self,
        traversal: Traversal,
        arguments: &'c [Term],
        stages: usize,
        term: &'c Term,
        destination: Destination,
    ) {
        let (repr, span, list) = (self.repr(term.ty), term.span, &arguments[arguments.len() - 1]);
        if traversal == Traversal::Sum {
            let total = self.sum(term, stages);
            return self.finish(total, span, destination);
        }
        let function = self.function_of(term, &arguments[0], false);
        let turn = self.probes_of(term).and_then(|probes| probes.turn);
        let result = match traversal {
            Traversal::Any | Traversal::All | Traversal::Find => {
                let pipeline = self.pipeline(term, stages);
                return self.search(traversal, &function, pipeline, span, destination);
            }
            Traversal::Fold => {
                let (initial, pipeline) = (self.atom(&arguments[1]), self.pipeline(term, stages));
                self.accumulate(initial, repr, pipeline, span, |lowerer, total, element, _| {
                    lowerer.call(
                        &function,
                        vec![Atom::Var(total), element],
                        repr,
                        span,
                        Destination::Var(total),
                    );
                })
            }
            Traversal::Count => {
                let pipeline = self.pipeline(term, stages);
                self.accumulate(number(0), repr, pipeline, span, |lowerer, count, element, skip| {
                    lowerer.call(
                        &function,
                        vec![element],
                        Repr::Boolean,
                        span,
                        Destination::BreakIf(false, skip),
                    );
                    lowerer.set(count, Operation::Number(NumberOp::Add, Atom::Var(count), number(1)), span);
                })
            }
            Traversal::SortBy | Traversal::GroupBy => {
                let elements = self.atom(list);
                let source = Source::List(self.mutable(elements, Repr::Value, span), self.element_repr(list));
                let keys =
                    self.gather((Traversal::Map, false), &function, Pipeline::plain(source, turn), span);
                let helper =
                    if traversal == Traversal::SortBy { Helper::SortByKeys } else { Helper::GroupByKeys };
                self.helper(helper, vec![keys, elements], span)
            }
            Traversal::Reachable => self.reachable(&function, [&arguments[1], list], turn, span),
            Traversal::DictMap => {
                let map = self.atom(list);
                let values = self.helper(Helper::Values, vec![map], span);
                let repr =
                    self.checked.types.arguments(list.ty).last().map_or(Repr::Value, |&ty| self.repr(ty));
                let source = Source::List(self.mutable(values, Repr::Value, span), repr);
                let mapped =
                    self.gather((Traversal::Map, false), &function, Pipeline::plain(source, turn), span);
                self.helper(Helper::WithValues, vec![map, mapped], span)
            }
            _ => {
                let pipeline = self.pipeline(term, stages);
                let risks = self
                    .checked
                    .types
                    .arguments(term.ty)
                    .iter()
                    .map(|&element| self.risk_of_reading(element));
                let is_safe_to_read =
                    self.has_wide_integers == Some(false) || risks.max() == Some(Risk::None);
                self.gather((traversal, is_safe_to_read), &function, pipeline, span)
            }
        };
        self.finish(result, span, destination);
    }

    fn element_repr(&self, list: &Term) -> Repr {
        self.checked.types.arguments(list.ty).first().map_or(Repr::Value, |&element| self.repr(element))
    }

    /// Evaluates as much of a list function's List as does not join its loop.
    pub(super) fn pipeline(&mut self, traversal: &'c Term, count: usize) -> Pipeline<'c> {
        let TermKind::Apply(_, arguments) = &traversal.kind else {
            unreachable!("it is a call of the library")
        };
        let (mut list, mut stages) = (&arguments[arguments.len() - 1], Vec::new());
        while let Some((traversal, function, earlier)) = stage(list).filter(|_| stages.len() < count) {
            let makes = (traversal == Traversal::Map).then(|| self.element_repr(list));
            stages.push(Stage { function: self.function_of(list, function, true), makes, span: list.span });
            list = earlier;
        }
        let source = match &list.kind {
            TermKind::Apply(primitive, ends)
                if matches!(primitive.get().implementation, Implementation::Range) =>
            {
                let (from, to) = (self.atom(&ends[0]), self.atom(&ends[1]));
                self.helper(Helper::AffordRange, vec![from, to], list.span);
                Source::Range(self.mutable(from, Repr::Number, list.span), to)
            }
            _ => {
                let elements = self.atom(list);
                Source::List(self.mutable(elements, Repr::Value, list.span), self.element_repr(list))
            }
        };
        Pipeline { source, stages, turn: self.probes_of(traversal).and_then(|probes| probes.turn) }
    }

    /// `body` is given each element, and a block that it may leave to go on to the next.
    fn for_each(&mut self, pipeline: Pipeline<'c>, span: Span, body: impl FnOnce(&mut Self, Atom, Label)) {
        self.repeat(span, |lowerer, done| {
            let first = match pipeline.source {
                Source::List(list, repr) => {
                    let (element, site) = (lowerer.variable(repr), lowerer.site(span));
                    lowerer.emit(Statement::Next { element, list, done, site });
                    element
                }
                Source::Range(counter, to) => {
                    lowerer.break_if(
                        Test::Numbers(Comparison::Less, Atom::Var(counter), to),
                        false,
                        done,
                        span,
                    );
                    counter
                }
            };
            lowerer.probe(Event::Turn, pipeline.turn, Atom::Var(first));
            lowerer.block(|lowerer, skip| {
                let mut element = Atom::Var(first);
                for Stage { function, makes, span } in pipeline.stages.iter().rev() {
                    match *makes {
                        Some(repr) => element = lowerer.call_for_value(function, vec![element], repr, *span),
                        None => lowerer.call(
                            function,
                            vec![element],
                            Repr::Boolean,
                            *span,
                            Destination::BreakIf(false, skip),
                        ),
                    }
                }
                body(lowerer, element, skip);
            });
            if let Source::Range(counter, _) = pipeline.source {
                lowerer.set(counter, Operation::Number(NumberOp::Add, Atom::Var(counter), number(1)), span);
            }
        });
    }

    pub(super) fn accumulate(
        &mut self,
        initial: Atom,
        repr: Repr,
        pipeline: Pipeline<'c>,
        span: Span,
        step: impl FnOnce(&mut Self, Var, Atom, Label),
    ) -> Atom {
        let total = self.mutable(initial, repr, span);
        self.for_each(pipeline, span, |lowerer, element, skip| step(lowerer, total, element, skip));
        Atom::Var(total)
    }

    fn sum(&mut self, term: &'c Term, stages: usize) -> Atom {
        let (ty, span, each) = (term.ty, term.span, self.probes_of(term).and_then(|probes| probes.each));
        let (pipeline, repr) = (self.pipeline(term, stages), self.repr(ty));
        // Only the functions that have joined its loop have anything to say of an element.
        let (event, each) = (if stages > 0 { Event::Keep } else { Event::Skip }, each.map(|probe| probe.1));
        if repr != Repr::Number {
            let zero = self.zero(ty, span);
            return self.accumulate(zero, repr, pipeline, span, |lowerer, total, element, _| {
                lowerer.probe(event, each, element);
                let sum =
                    lowerer.binary((NumberOp::Add, FloatOp::Add), ty, [Atom::Var(total), element], span);
                lowerer.set(total, sum, span);
            });
        }
        // An overflow waits for the end, as an earlier stage that fails on a later element comes first.
        let excess = self.mutable(number(0), repr, span);
        let total = self.accumulate(number(0), repr, pipeline, span, |lowerer, total, element, added| {
            lowerer.probe(event, each, element);
            lowerer.emit(Statement::Accumulate { total, element, added });
            lowerer.set(excess, Operation::Copy(number(1)), span);
        });
        self.compute(Operation::Number(NumberOp::Add, Atom::Var(excess), number(i64::MAX)), repr, span);
        total
    }

    /// `map`, `filter` and `flat-map`, with whether no element of the result can fail to be read.
    fn gather(
        &mut self,
        (traversal, is_safe_to_read): (Traversal, bool),
        function: &Callable<'c>,
        pipeline: Pipeline<'c>,
        span: Span,
    ) -> Atom {
        let empty = Atom::Constant(Value::EMPTY_LIST);
        let reversed = self.accumulate(empty, Repr::Value, pipeline, span, |lowerer, list, element, skip| {
            let keep = |lowerer: &mut Self, element| {
                lowerer.set(list, Operation::Cons(element, Atom::Var(list)), span)
            };
            if traversal == Traversal::Filter {
                lowerer.call(function, vec![element], Repr::Boolean, span, Destination::BreakIf(false, skip));
                return keep(lowerer, element);
            }
            if traversal == Traversal::Map {
                let result = lowerer.call_for_value(function, vec![element], Repr::Value, span);
                return keep(lowerer, result);
            }
            lowerer.pour(list, is_safe_to_read, span, |lowerer, to| {
                lowerer.call(function, vec![element], Repr::Value, span, to)
            });
        });
        self.helper(Helper::ReverseFresh, vec![reversed], span)
    }

    /// Adds the elements of the List that `build` makes to one that is being gathered. If `by_parts`, an `append` or a
    /// `list` in it adds its own parts as they come, and builds nothing.
    fn pour(
        &mut self,
        gathered: Var,
        by_parts: bool,
        span: Span,
        build: impl FnOnce(&mut Self, Destination),
    ) {
        let rest = self.receive(Repr::Value, |lowerer, destination| {
            if let (true, Destination::Var(rest)) = (by_parts, destination) {
                lowerer.function.poured.insert(rest, gathered);
            }
            build(lowerer, destination);
        });
        if rest != Atom::Constant(Value::EMPTY_LIST) {
            let source = Source::List(self.mutable(rest, Repr::Value, span), Repr::Value);
            self.for_each(Pipeline::plain(source, None), span, |lowerer, element, _| {
                lowerer.set(gathered, Operation::Cons(element, Atom::Var(gathered)), span);
            });
        }
    }

    /// Does that for a call whose result is being poured, and says whether it is one.
    pub(super) fn pour_parts(
        &mut self,
        id: PrimitiveId,
        arguments: &'c [Term],
        span: Span,
        destination: Destination,
    ) -> bool {
        let Destination::Var(rest) = destination else { return false };
        let Some(&gathered) = self.function.poured.get(&rest) else { return false };
        let is_computed = |term: &Term| !matches!(term.kind, TermKind::Literal(_));
        if id.get().idiom == Some(Idiom::Append) {
            self.pour(gathered, true, span, |lowerer, to| lowerer.lower(&arguments[0], to));
            self.lower(&arguments[1], destination);
        } else if matches!(id.get().implementation, Implementation::Form(Form::List))
            && arguments.iter().any(is_computed)
        {
            for argument in arguments {
                let element = self.atom(argument);
                self.set(gathered, Operation::Cons(element, Atom::Var(gathered)), span);
            }
            self.finish(Atom::Constant(Value::EMPTY_LIST), span, destination);
        } else {
            return false;
        }
        true
    }

    /// A key waits in a List from when it is first seen, so each is looked up once.
    fn reachable(
        &mut self,
        next: &Callable<'c>,
        [map, keys]: [&'c Term; 2],
        turn: Option<PointId>,
        span: Span,
    ) -> Atom {
        let (map, key_repr, keys) = (self.atom(map), self.element_repr(keys), self.atom(keys));
        let [seen, waiting] = [Value::EMPTY_MAP.as_set(), Value::EMPTY_LIST]
            .map(|empty| self.mutable(Atom::Constant(empty), Repr::Value, span));
        let routine = |name, arguments: &[Atom]| {
            Operation::Routine(Routine::Primitive(PrimitiveId::own(name)), arguments.to_vec())
        };
        let meet = |lowerer: &mut Self, keys: Atom| {
            let source = Source::List(lowerer.mutable(keys, Repr::Value, span), key_repr);
            lowerer.for_each(Pipeline::plain(source, None), span, |lowerer, key, skip| {
                let is_seen =
                    lowerer.compute(routine("set-has?", &[key, Atom::Var(seen)]), Repr::Boolean, span);
                lowerer.break_if(Test::Boolean(is_seen), true, skip, span);
                lowerer.set(seen, routine("set-add", &[key, Atom::Var(seen)]), span);
                lowerer.set(waiting, Operation::Cons(key, Atom::Var(waiting)), span);
            });
        };
        meet(self, keys);
        self.for_each(Pipeline::plain(Source::List(waiting, key_repr), turn), span, |lowerer, key, skip| {
            let entry = lowerer.compute(routine("dict-get", &[key, map]), Repr::Value, span);
            lowerer.break_if(Test::Variant(entry, Value::SOME_TAG), false, skip, span);
            let value = lowerer.compute(Operation::Field(entry, 0, Some(Value::SOME_TAG)), Repr::Value, span);
            let keys = lowerer.call_for_value(next, vec![value], Repr::Value, span);
            meet(lowerer, keys);
        });
        Atom::Var(seen)
    }

    /// `any?`, `all?` and `find`.
    fn search(
        &mut self,
        traversal: Traversal,
        function: &Callable<'c>,
        pipeline: Pipeline<'c>,
        span: Span,
        destination: Destination,
    ) {
        let sought = traversal != Traversal::All;
        self.block(|lowerer, end| {
            lowerer.for_each(pipeline, span, |lowerer, element, skip| {
                lowerer.call(
                    function,
                    vec![element],
                    Repr::Boolean,
                    span,
                    Destination::BreakIf(!sought, skip),
                );
                match traversal {
                    Traversal::Find => lowerer.variant(Value::SOME_TAG, vec![element], span, destination),
                    _ => lowerer.finish(Atom::Constant(Value::boolean(sought)), span, destination),
                }
                lowerer.emit(Statement::Break(end));
            });
            let otherwise = if traversal == Traversal::Find { Value::NONE } else { Value::boolean(!sought) };
            lowerer.finish(Atom::Constant(otherwise), span, destination);
        });
    }
}
