//! Showing that a formula holds for no values of its variables.
//!
//! A *case* is some formulas that are all assumed. It is closed if they simplify to `false`, or are at odds as
//! [arithmetic](orders) or as tests of text. Otherwise it takes in the [laws] that bear on it, and is split on a test.

pub mod case;
pub mod laws;
pub mod orders;

use foldhash::HashSet;

use self::case::Judge;
use super::formula::{Graph, Id, Op, Operation, Replacements};
use crate::runtime::error::Span;

/// On the way to one case.
const MOST_SPLITS: usize = 2_000;
const MOST_LAWS: usize = 150;
const MOST_UNFOLDINGS: usize = 4;

/// A case that could not be closed.
pub struct Open(Vec<Id>);

struct Prover<'g> {
    graph: &'g mut Graph,
    judge: Judge,
    /// Those that the current case has taken in.
    laws: Vec<Id>,
}

/// The answer means nothing if the graph is then exhausted.
pub fn refute(graph: &mut Graph, formulas: &[Id]) -> Result<(), Open> {
    Prover { graph, judge: Judge::default(), laws: Vec::new() }.close(formulas.to_vec(), 0, 0)
}

impl Prover<'_> {
    fn close(&mut self, case: Vec<Id>, splits: usize, unfoldings: usize) -> Result<(), Open> {
        let Some(case) = self.saturated(case) else { return Ok(()) };
        if self.graph.is_exhausted() || splits > MOST_SPLITS {
            return Err(Open(case));
        }
        let laws = self.laws.len();
        if let Some(test) = self.judge.undecided(self.graph, &case) {
            for assumed in [test, self.graph.not(test)] {
                self.close([&case[..], &[assumed]].concat(), splits + 1, unfoldings)?;
                self.laws.truncate(laws);
            }
            return Ok(());
        }
        match (unfoldings < MOST_UNFOLDINGS).then(|| unfold(self.graph, &case)).flatten() {
            Some(mut bodies) => {
                let case = case.iter().map(|&formula| self.graph.replaced(formula, &mut bodies)).collect();
                self.close(case, splits + 1, unfoldings + 1)
            }
            None => Err(Open(case)),
        }
    }

    /// The same case with what follows from it without a split, unless that closes it.
    fn saturated(&mut self, mut case: Vec<Id>) -> Option<Vec<Id>> {
        loop {
            case = self.judge.settled(self.graph, case)?;
            let mut taken: HashSet<Id> = self.laws.iter().copied().chain([Id::TRUE]).collect();
            let known = self.laws.len();
            let new = laws::bearing_on(self.graph, &case).into_iter().filter(|&law| taken.insert(law));
            self.laws.extend(new.take(MOST_LAWS - known));
            if self.laws.len() == known || self.graph.is_exhausted() {
                return Some(case);
            }
            case.extend(&self.laws[known..]);
        }
    }
}

/// A body for each call of a recursive function, if there is one.
pub fn unfold(graph: &mut Graph, case: &[Id]) -> Option<Replacements> {
    let mut calls = graph.all_within(case);
    calls.retain(|&id| graph.is_closed(id));
    let bodies: Vec<(Id, Id)> =
        calls.into_iter().filter_map(|call| Some((call, graph.unfolded(call)?))).collect();
    (!bodies.is_empty()).then(|| Replacements::of(bodies))
}

impl Open {
    /// The first term in it of whose value little is known.
    pub fn obstacle(&self, graph: &mut Graph) -> Option<Span> {
        let all = graph.all_within(&self.0);
        let is_obscure = |&id: &Id| match graph[id].op {
            Op::Library(Operation::Known(known)) => !known.only_moves_data(),
            Op::Library(_) | Op::Fold | Op::Gives | Op::Times => true,
            // Only one that stands for a loop with an `extern` in it has a place.
            Op::Variable(_) => true,
            _ => false,
        };
        all.into_iter().filter(is_obscure).map(|id| graph.origin_of(id)).find(|&span| span != Span::default())
    }
}
