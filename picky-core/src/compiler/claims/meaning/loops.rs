//! The library's functions that call a function for each element.

use super::{Meaning, Reader};
use crate::compiler::claims::formula::{Graph, Id, Known, Op, Operation, Shape, Sort};
use crate::runtime::library::{Helper, PrimitiveId, Traversal};
use crate::runtime::values::Value;
use crate::runtime::values::scalar::{FloatOp, NumberOp};

/// What a function from outside a loop gives for its element, or whether it returns.
fn ask(graph: &mut Graph, op: Op, function: Id, element: Id, sort: Sort) -> Id {
    let function = graph.lift(function, 1);
    graph.make(op, &[function, element], sort)
}

fn passes(graph: &mut Graph, test: Id, element: Id) -> Id {
    ask(graph, Op::Gives, test, element, Sort::BOOLEAN)
}

fn fails(graph: &mut Graph, function: Id, element: Id) -> Id {
    let returns = ask(graph, Op::Returns, function, element, Sort::BOOLEAN);
    graph.not(returns)
}

fn mapped(graph: &mut Graph, function: Id, list: Id, sort: Sort) -> Id {
    graph.over(Op::FlatMap, list, |graph, element| {
        let result = ask(graph, Op::Gives, function, element, sort);
        graph.list(&[result], sort)
    })
}

impl Reader<'_> {
    /// `given` is the sort of what the function gives.
    pub(super) fn traversal(
        &mut self,
        (primitive, traversal): (PrimitiveId, Traversal),
        arguments: &[Id],
        [given, sort]: [Sort; 2],
    ) -> Meaning {
        let (function, source, graph) = (arguments[0], arguments[arguments.len() - 1], &mut *self.graph);
        let list = match graph.sorts[graph[source].sort] {
            Shape::Map(_, value) => {
                let sort = graph.sorts.list(value);
                graph.known(Known::DictValues, &[source], sort)
            }
            _ => source,
        };
        let value = match traversal {
            Traversal::Any | Traversal::All | Traversal::Find => {
                return self.search(traversal, function, list);
            }
            Traversal::Fold => return self.fold(function, arguments[1], list),
            Traversal::Sum => return self.sum(list, sort),
            Traversal::Reachable => return self.fallible(Operation::Abstract(primitive), arguments, sort),
            Traversal::Map => mapped(graph, function, list, given),
            Traversal::FlatMap => {
                graph.over(Op::FlatMap, list, |graph, element| ask(graph, Op::Gives, function, element, sort))
            }
            Traversal::Filter => graph.over(Op::FlatMap, list, |graph, element| {
                let (passes, kept, none) = (
                    passes(graph, function, element),
                    graph.make(Op::List, &[element], sort),
                    graph.make(Op::List, &[], sort),
                );
                graph.choose(passes, kept, none)
            }),
            Traversal::Count => graph.over(Op::Total, list, |graph, element| {
                let (passes, one, zero) =
                    (passes(graph, function, element), graph.number(1), graph.number(0));
                graph.choose(passes, one, zero)
            }),
            Traversal::SortBy | Traversal::GroupBy | Traversal::DictMap => {
                let results = mapped(graph, function, list, given);
                let (helper, parts) = match traversal {
                    Traversal::SortBy => (Helper::SortByKeys, [results, list]),
                    Traversal::GroupBy => (Helper::GroupByKeys, [results, list]),
                    _ => (Helper::WithValues, [source, results]),
                };
                graph.make(Op::Library(Operation::helper(helper)), &parts, sort)
            }
        };
        let some_fails = graph.over(Op::Exists, list, |graph, element| fails(graph, function, element));
        Meaning { value, returns: graph.not(some_fails) }
    }

    /// It stops at the first element that decides it, or on which its test fails.
    fn search(&mut self, traversal: Traversal, test: Id, list: Id) -> Meaning {
        let graph = &mut *self.graph;
        let decides = |graph: &mut Graph, element| {
            let passes = passes(graph, test, element);
            if traversal == Traversal::All { graph.not(passes) } else { passes }
        };
        let stops = |graph: &mut Graph, element| {
            let reasons = [decides(graph, element), fails(graph, test, element)];
            graph.or(&reasons)
        };
        let is_decided = graph.over(Op::Exists, list, decides);
        let value = match traversal {
            Traversal::Any => is_decided,
            Traversal::All => graph.not(is_decided),
            _ => {
                let found = graph.over(Op::First, list, decides);
                graph.some_if(is_decided, found)
            }
        };
        if graph.over(Op::Exists, list, |graph, element| fails(graph, test, element)) == Id::FALSE {
            return Meaning::sure(value);
        }
        let (is_stopped, last) = (graph.over(Op::Exists, list, stops), graph.over(Op::First, list, stops));
        let last_returns = graph.holds(Op::Returns, &[test, last]);
        Meaning { value, returns: graph.implies(is_stopped, last_returns) }
    }

    /// Whether it returns is a second fold, which carries that beside the value.
    fn fold(&mut self, step: Id, start: Id, list: Id) -> Meaning {
        let (sort, element) = (self.graph[start].sort, self.graph.sorts.element(self.graph[list].sort));
        let (lifted, element) = (self.graph.lift(step, 2), self.graph.make(Op::Bound(1), &[], element));
        let so_far = self.graph.make(Op::Bound(0), &[], sort);
        let next = self.applied(lifted, &[so_far, element], sort).value;
        let step = self.graph.function(2, next, Id::TRUE);

        let both = self.graph.pair(start, Id::TRUE);
        let carried = self.graph.make(Op::Bound(0), &[], self.graph[both].sort);
        let [so_far, has_returned] = [0, 1].map(|at| self.graph.field(Value::PAIR_TAG, at, carried));
        let next = self.applied(lifted, &[so_far, element], sort);
        let next = self.provided(has_returned, next);
        let next = self.graph.pair(next.value, next.returns);
        let checked_step = self.graph.function(2, next, Id::TRUE);
        let checked = self.graph.make(Op::Fold, &[checked_step, both, list], self.graph[both].sort);
        Meaning {
            value: self.graph.make(Op::Fold, &[step, start, list], sort),
            returns: self.graph.field(Value::PAIR_TAG, 1, checked),
        }
    }

    fn sum(&mut self, list: Id, sort: Sort) -> Meaning {
        let [so_far, element] = [0, 1].map(|index| self.graph.make(Op::Bound(index), &[], sort));
        let Meaning { value, returns } = self.binary((NumberOp::Add, FloatOp::Add), so_far, element);
        let (add, zero) = (self.graph.function(2, value, returns), self.zero(sort));
        let folded = self.fold(add, zero, list);
        if sort == Sort::NUMBER {
            Meaning { value: self.graph.over(Op::Total, list, |_, element| element), ..folded }
        } else {
            folded
        }
    }
}
