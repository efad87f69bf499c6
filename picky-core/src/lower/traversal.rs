//! The list functions, as loops.
//!
//! A `map`, `filter` or `range` that feeds another list function joins its loop, and builds no list. That
//! interleaves their work, so it is done only where no program could tell from the error that it ends with.

use super::Lowerer;
use super::builder::Destination;
use super::call::Callable;
use super::ir::{Atom, Label, Operation, Repr, Statement, Test, Var};
use super::primitive::number;
use super::summary::Risk;
use crate::check::core::{Term, TermKind};
use crate::library::{Helper, Implementation, Traversal};
use crate::runtime::Value;
use crate::runtime::scalar::{Comparison, FloatOp, NumberOp};
use crate::source::Span;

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
struct Pipeline<'c> {
    source: Source,
    /// The last is the first to run.
    stages: Vec<Stage<'c>>,
}

impl<'c> Lowerer<'c> {
    pub(super) fn traversal(
        &mut self,
        traversal: Traversal,
        arguments: &'c [Term],
        term: &Term,
        destination: Destination,
    ) {
        let (repr, span, list) = (self.repr(term.ty), term.span, &arguments[arguments.len() - 1]);
        if traversal == Traversal::Sum {
            let total = self.sum(list, repr, span);
            return self.finish(total, span, destination);
        }
        let (function, risk) = (self.callable(&arguments[0]), self.risk_of_calling(&arguments[0]));
        let result = match traversal {
            Traversal::Any | Traversal::All | Traversal::Find => {
                // Stopping early must not hide a failure of an earlier stage.
                let pipeline = self.pipeline(list, Risk::Any);
                return self.search(traversal, &function, pipeline, span, destination);
            }
            Traversal::Fold => {
                let (initial, pipeline) = (self.atom(&arguments[1]), self.pipeline(list, risk));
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
                let pipeline = self.pipeline(list, risk);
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
            Traversal::SortBy => {
                let elements = self.atom(list);
                let source = Source::List(self.mutable(elements, Repr::Value, span), self.element_repr(list));
                let keys =
                    self.gather(Traversal::Map, &function, Pipeline { source, stages: Vec::new() }, span);
                self.helper(Helper::SortByKeys, vec![keys, elements], span)
            }
            _ => {
                let pipeline = self.pipeline(list, risk);
                self.gather(traversal, &function, pipeline, span)
            }
        };
        self.finish(result, span, destination);
    }

    fn element_repr(&self, list: &Term) -> Repr {
        self.checked.types.arguments(list.ty).first().map_or(Repr::Value, |&element| self.repr(element))
    }

    /// Evaluates as much of `list` as cannot join a loop whose own body has this risk.
    fn pipeline(&mut self, mut list: &'c Term, mut risk: Risk) -> Pipeline<'c> {
        let mut stages = Vec::new();
        while let TermKind::Apply(primitive, arguments) = &list.kind {
            match primitive.get().implementation {
                Implementation::Range => {
                    let (from, to) = (self.atom(&arguments[0]), self.atom(&arguments[1]));
                    self.helper(Helper::AffordRange, vec![from, to], list.span);
                    return Pipeline {
                        source: Source::Range(self.mutable(from, Repr::Number, list.span), to),
                        stages,
                    };
                }
                Implementation::Traversal(traversal @ (Traversal::Map | Traversal::Filter)) => {
                    let own = self.risk_of_calling(&arguments[0]);
                    if own.min(risk) != Risk::None && own.max(risk) == Risk::Any {
                        break;
                    }
                    let makes = (traversal == Traversal::Map).then(|| self.element_repr(list));
                    stages.push(Stage { function: self.callable(&arguments[0]), makes, span: list.span });
                    (list, risk) = (&arguments[1], risk.max(own));
                }
                _ => break,
            }
        }
        let elements = self.atom(list);
        Pipeline {
            source: Source::List(self.mutable(elements, Repr::Value, list.span), self.element_repr(list)),
            stages,
        }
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

    fn accumulate(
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

    fn sum(&mut self, list: &'c Term, repr: Repr, span: Span) -> Atom {
        let (zero, risk) = if repr == Repr::Float {
            (Value::float(0.0), Risk::None)
        } else {
            (Value::number(0), Risk::Overflow)
        };
        let pipeline = self.pipeline(list, risk);
        self.accumulate(Atom::Constant(zero), repr, pipeline, span, |lowerer, total, element, _| {
            let sum = match repr {
                Repr::Float => Operation::Float(FloatOp::Add, Atom::Var(total), element),
                _ => Operation::Number(NumberOp::Add, Atom::Var(total), element),
            };
            lowerer.set(total, sum, span);
        })
    }

    /// `map`, `filter` and `flat-map`.
    fn gather(
        &mut self,
        traversal: Traversal,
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
            let result = lowerer.call_for_value(function, vec![element], Repr::Value, span);
            if traversal == Traversal::Map {
                return keep(lowerer, result);
            }
            let source = Source::List(lowerer.mutable(result, Repr::Value, span), Repr::Value);
            lowerer.for_each(Pipeline { source, stages: Vec::new() }, span, |lowerer, element, _| {
                keep(lowerer, element)
            });
        });
        self.helper(Helper::ReverseFresh, vec![reversed], span)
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
