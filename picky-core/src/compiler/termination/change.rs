//! Size-change graphs, and the search for a cycle in which nothing descends.

use foldhash::HashSet;

use super::size::{Fact, Side, Size, Within};
use crate::compiler::bounds::{Budget, Exhausted};
use crate::compiler::diagnostic::TerminationMistake;
use crate::compiler::graph;
use crate::runtime::error::Span;

pub(super) struct Call {
    pub caller: usize,
    pub callee: usize,
    pub change: Change,
    pub span: Span,
    /// What to blame if this call turns out to be in a cycle that cannot be proved.
    pub mistake: TerminationMistake,
}

/// The ways in which an argument can be "no larger" than a parameter.
#[derive(Clone, Copy)]
enum Measure {
    Data,
    Down,
    Up,
    Same,
}

/// What a chain of calls does to the parameters that it starts with.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Change {
    /// For each parameter at the end, and each measure, the starting parameter that it is within.
    arguments: Vec<[Option<Within>; 4]>,
    /// Pairs `low ≤ high + c` that must have held at the start for the chain to be followed. Sorted.
    bounds: Vec<(Side, Side)>,
}

impl Change {
    pub fn of_call(arity: usize, sizes: &[Size], facts: &[Fact]) -> Self {
        let same = |size: &Size| size.same.map(|parameter| Within { parameter, is_strict: false });
        let mut arguments: Vec<_> =
            sizes.iter().map(|size| [size.part, size.downward(), size.upward(), same(size)]).collect();
        arguments.resize(arity, [None; 4]);
        Self::new(arguments, facts.iter().map(|fact| (fact.low, fact.high)).collect())
    }

    fn new(arguments: Vec<[Option<Within>; 4]>, mut bounds: Vec<(Side, Side)>) -> Self {
        bounds.sort_unstable();
        bounds.dedup();
        Self { arguments, bounds }
    }

    fn edge(&self, parameter: usize, measure: Measure) -> Option<Within> {
        self.arguments[parameter][measure as usize]
    }

    /// The side at the start that a side at the end has only moved from in `direction`, and whether strictly.
    fn origin(&self, side: Side, direction: Measure) -> Option<(Side, bool)> {
        match side {
            Side::Constant => Some((side, false)),
            Side::Parameter(at) => {
                self.edge(at, direction).map(|from| (Side::Parameter(from.parameter), from.is_strict))
            }
            Side::DecidedBy(at) => {
                self.edge(at, Measure::Same).map(|from| (Side::DecidedBy(from.parameter), false))
            }
        }
    }

    /// The bound at the start that a bound at the end implies, and whether the gap has narrowed.
    fn narrowed(&self, (low, high): (Side, Side)) -> Option<((Side, Side), bool)> {
        let ((low, has_risen), (high, has_fallen)) =
            (self.origin(low, Measure::Up)?, self.origin(high, Measure::Down)?);
        Some(((low, high), has_risen || has_fallen))
    }

    fn then(&self, next: &Self) -> Self {
        let arguments = next.arguments.iter().map(|edges| {
            std::array::from_fn(|measure| {
                let second = edges[measure]?;
                let first = self.arguments[second.parameter][measure]?;
                Some(Within { is_strict: first.is_strict || second.is_strict, ..first })
            })
        });
        let inherited = next.bounds.iter().filter_map(|&bound| Some(self.narrowed(bound)?.0));
        Self::new(arguments.collect(), self.bounds.iter().copied().chain(inherited).collect())
    }

    /// Whether repeating this cycle for ever would shrink some data, or some bounded gap, for ever.
    fn descends(&self) -> bool {
        let shrinks =
            |parameter| self.edge(parameter, Measure::Data) == Some(Within { parameter, is_strict: true });
        (0..self.arguments.len()).any(shrinks)
            || self.bounds.iter().any(|&bound| self.narrowed(bound) == Some((bound, true)))
    }

    fn weight(&self) -> usize {
        4 + self.arguments.len() + self.bounds.len()
    }
}

/// Returns the calls of one cycle that cannot be proved to end, for each knot of functions that has one.
///
/// An endless chain of calls visits some first function of its knot endlessly. So it is enough to check the
/// cycles through the first function, then remove that function and check the knots that are left.
pub(super) fn unproved_cycles(
    functions: usize,
    calls: &[Call],
    budget: &mut Budget,
) -> Result<Vec<Vec<usize>>, Exhausted> {
    let mut outgoing = vec![Vec::new(); functions];
    calls.iter().enumerate().for_each(|(index, call)| outgoing[call.caller].push(index));
    let (mut pending, mut unproved) = (vec![(0..functions).collect::<Vec<usize>>()], Vec::new());
    while let Some(members) = pending.pop() {
        let callees = |&member: &usize| -> Vec<usize> {
            outgoing[member]
                .iter()
                .filter_map(|&call| members.binary_search(&calls[call].callee).ok())
                .collect()
        };
        let edges: Vec<Vec<usize>> = members.iter().map(callees).collect();
        budget.spend(members.iter().map(|&member| 1 + outgoing[member].len()).sum())?;
        for component in
            graph::components(&edges).into_iter().filter(|component| graph::is_cyclic(component, &edges))
        {
            let knot: Vec<usize> = component.into_iter().map(|at| members[at]).collect();
            match unproved_cycle(&knot, calls, &outgoing, budget)? {
                Some(cycle) => unproved.push(cycle),
                None => pending.push(knot[1..].to_vec()),
            }
        }
    }
    Ok(unproved)
}

/// Searches every chain of calls from the first of `knot`, shortest first.
///
/// By Ramsey's theorem, an endless chain ends up repeating a change that is the same when done twice.
fn unproved_cycle(
    knot: &[usize],
    calls: &[Call],
    outgoing: &[Vec<usize>],
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, Exhausted> {
    struct Chain {
        change: Change,
        last_call: usize,
        previous: Option<usize>,
    }
    let (mut chains, mut seen) = (Vec::<Chain>::new(), HashSet::default());
    let mut extending: Option<usize> = None;
    loop {
        let end = extending.map_or(knot[0], |at| calls[chains[at].last_call].callee);
        budget.spend(outgoing[end].len() / 8)?;
        for &last_call in
            outgoing[end].iter().filter(|&&call| knot.binary_search(&calls[call].callee).is_ok())
        {
            let call = &calls[last_call];
            let change =
                extending.map_or_else(|| call.change.clone(), |at| chains[at].change.then(&call.change));
            budget.spend(change.weight())?;
            if call.callee == knot[0] && !change.descends() && change.then(&change) == change {
                let earlier = std::iter::successors(extending, |&at| chains[at].previous)
                    .map(|at| chains[at].last_call);
                let mut cycle: Vec<usize> = [last_call].into_iter().chain(earlier).collect();
                cycle.reverse();
                return Ok(Some(cycle));
            }
            if seen.insert((call.callee, change.clone())) {
                chains.push(Chain { change, last_call, previous: extending });
            }
        }
        extending = Some(extending.map_or(0, |at| at + 1));
        if extending == Some(chains.len()) {
            return Ok(None);
        }
    }
}
