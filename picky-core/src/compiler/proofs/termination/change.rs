//! Size-change graphs, and the search for a cycle in which nothing descends.

use foldhash::HashSet;

use crate::compiler::bounds::{Budget, Exhausted};
use crate::compiler::graph;
use crate::compiler::order::Arrange;

/// One recursive call.
pub(super) struct Step {
    pub caller: usize,
    pub callee: usize,
    pub change: Change,
}

/// The measure `to`, at the end of a chain of calls, is at most what `from` was at its start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    /// It has fallen on the way.
    pub is_strict: bool,
    /// It has been above some constant on the way.
    pub is_bounded: bool,
}

impl Edge {
    /// A measure that is the same throughout, and below every floor.
    pub const GROUND: usize = usize::MAX;

    /// Says only that a measure has a floor. So has any that was at least as great, some calls before.
    pub fn to_ground(from: usize) -> Self {
        Self { from, to: Self::GROUND, is_strict: false, is_bounded: true }
    }
}

/// What a chain of calls does to the measures. Sorted, and with no edge that another says more than.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Change(Vec<Edge>);

impl Change {
    pub fn new(mut edges: Vec<Edge>) -> Self {
        edges.arrange_by(|left, right| (left.from, left.to, right).cmp(&(right.from, right.to, left)));
        edges.dedup_by(|weak, strong| {
            (weak.from, weak.to) == (strong.from, strong.to) && weak.is_bounded <= strong.is_bounded
        });
        Self(edges)
    }

    fn then(&self, next: &Self) -> Self {
        let onward = |first: Edge| {
            let from_there = next.0[next.0.partition_point(|it| it.from < first.to)..]
                .iter()
                .take_while(move |it| it.from == first.to);
            from_there.map(move |second| Edge {
                from: first.from,
                to: second.to,
                is_strict: first.is_strict || second.is_strict,
                is_bounded: first.is_bounded || second.is_bounded,
            })
        };
        Self::new(self.0.iter().copied().flat_map(onward).collect())
    }

    /// Whether repeating this cycle for ever would bring a measure down for ever, while it stays above a constant.
    fn descends(&self) -> bool {
        self.0.chunk_by(|left, right| left.from == right.from).any(|edges| {
            edges.iter().any(|edge| edge.from == edge.to && edge.is_strict)
                && edges.iter().any(|edge| edge.is_bounded)
        })
    }

    fn weight(&self) -> usize {
        4 + self.0.len() + self.0.len().pow(2) / 256
    }
}

/// Returns the calls of one cycle that cannot be proved to end, for each knot of functions that has one.
///
/// An endless chain of calls visits some first function of its knot endlessly. So it is enough to check the
/// cycles through the first function, then remove that function and check the knots that are left.
pub(super) fn unproved_cycles(
    functions: usize,
    calls: &[Step],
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
    calls: &[Step],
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
