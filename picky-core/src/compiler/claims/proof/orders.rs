//! The comparisons of a case, as linear facts for the solver that the other proofs use.
//!
//! A value that is no Number stands for its rank: any few values can be numbered in their order.

use foldhash::HashMap;

use crate::compiler::claims::formula::{Graph, Id, Op, Sort};
use crate::compiler::order::Arrange;
use crate::compiler::proofs::algebra::{Atom, Fact, Facts, Linear, Path, Range};

/// Whether each group of comparisons that has been met is at odds.
#[derive(Default)]
pub struct Orders(HashMap<Vec<Id>, bool>);

#[derive(Default)]
struct System {
    facts: Facts,
    atoms: HashMap<Id, Atom>,
    constants: Vec<Id>,
    path: Path,
}

impl Orders {
    pub fn clash(&mut self, graph: &mut Graph, case: &[Id]) -> bool {
        groups(graph, case).into_iter().any(|(_, group)| {
            *self.0.entry(group).or_insert_with_key(|group| {
                let system = System::of(graph, group);
                let is_at_odds = system.facts.are_at_odds(system.path);
                graph.spend(2 * system.facts.work.get());
                is_at_odds
            })
        })
    }
}

/// What a Number that is no sum may be in a case.
pub fn range(graph: &mut Graph, case: &[Id], number: Id) -> Range {
    let group = groups(graph, case).into_iter().find(|(subjects, _)| subjects.contains(&number));
    let mut system = System::of(graph, &group.unwrap_or_default().1);
    let linear = Linear::from(system.atom(graph, number));
    let range = system.facts.range(&linear, system.path);
    graph.spend(2 * system.facts.work.get());
    range
}

/// What a formula compares, if it is a comparison.
fn subjects(graph: &Graph, formula: Id) -> Vec<Id> {
    let (atom, truth) = graph.polarity(formula);
    let form = &graph[atom];
    match form.op {
        // Values that are not the same may have one rank, as `1` and `1.0` do, or `0.0` and `-0.0`.
        Op::Same if !truth && graph.sorts.held_by(graph[form.parts[0]].sort).loose => Vec::new(),
        Op::Natural | Op::Zero => graph.terms(form.parts[0]).multiples.into_iter().map(|it| it.0).collect(),
        Op::Below | Op::Same if graph.has_order(graph[form.parts[0]].sort) => form.parts.to_vec(),
        _ => Vec::new(),
    }
}

/// The comparisons that bear on one another, each group after what it compares.
fn groups(graph: &mut Graph, case: &[Id]) -> Vec<(Vec<Id>, Vec<Id>)> {
    let (mut groups, mut places) = (Vec::<(Vec<Id>, Vec<Id>)>::new(), HashMap::<Id, usize>::default());
    // That two Strings differ says nothing unless some are in order.
    let is_order = |&formula: &Id| graph[graph.polarity(formula).0].op == Op::Below;
    let has_ranks = case.iter().any(is_order);
    for &formula in
        case.iter().filter(|&&formula| has_ranks || graph[graph.polarity(formula).0].op != Op::Same)
    {
        let mut own = subjects(graph, formula);
        own.retain(|&subject| !graph.is_constant(subject));
        let Some(home) = own.iter().map(|subject| places.get(subject).copied().unwrap_or(groups.len())).min()
        else {
            continue;
        };
        groups.resize_with(groups.len().max(home + 1), Default::default);
        for subject in own {
            let (subjects, formulas) = match places.get(&subject) {
                Some(&place) if place == home => continue,
                Some(&place) => std::mem::take(&mut groups[place]),
                None => (vec![subject], Vec::new()),
            };
            places.extend(subjects.iter().map(|&subject| (subject, home)));
            groups[home].0.extend(subjects);
            groups[home].1.extend(formulas);
        }
        groups[home].1.push(formula);
    }
    graph.spend(case.len() + places.len());
    groups
}

/// Whether it is a part of an argument or of an answer, and so cannot be what an overflow has left.
fn is_given(graph: &Graph, mut id: Id) -> bool {
    while matches!(graph[id].op, Op::Field(..) | Op::First | Op::Nth) {
        id = graph[id].parts[graph[id].parts.len() - 1];
    }
    matches!(graph[id].op, Op::Variable(_))
}

impl System {
    fn of(graph: &mut Graph, comparisons: &[Id]) -> Self {
        let mut system = Self::default();
        for &formula in comparisons {
            let (atom, truth) = graph.polarity(formula);
            let Some((left, right)) = system.sides(graph, atom) else { continue };
            let facts = match (&graph[atom].op, truth) {
                (Op::Natural | Op::Below, _) if truth == (graph[atom].op == Op::Below) => {
                    vec![left.below(&right)]
                }
                (Op::Natural | Op::Below, _) => vec![right.at_most(&left)],
                (_, true) => left.equals(&right),
                (_, false) => vec![left.differs_from(&right)],
            };
            facts.into_iter().for_each(|fact| system.assume(fact));
        }
        let mut constants = std::mem::take(&mut system.constants);
        graph.arrange_constants(&mut constants, |&constant| constant);
        for pair in constants.windows(2) {
            let [lower, higher] = [0, 1].map(|at| Linear::from(system.atoms[&pair[at]]));
            let is_tie = graph.order(pair[0], pair[1]).is_some_and(|order| order.is_eq());
            let facts = if is_tie { lower.equals(&higher) } else { vec![lower.below(&higher)] };
            facts.into_iter().for_each(|fact| system.assume(fact));
        }
        system
    }

    fn assume(&mut self, fact: Fact) {
        self.path = self.facts.extend(self.path, fact);
    }

    fn atom(&mut self, graph: &Graph, id: Id) -> Atom {
        *self.atoms.entry(id).or_insert_with(|| {
            self.constants.extend(graph.is_constant(id).then_some(id));
            self.facts.atom(if graph[id].sort == Sort::NUMBER && is_given(graph, id) {
                Range::NUMBER
            } else {
                Range::ALL
            })
        })
    }

    /// A sum with huge multiples is forgotten.
    fn sides(&mut self, graph: &Graph, comparison: Id) -> Option<(Linear, Linear)> {
        let number = match graph[comparison].parts[..] {
            [number] => graph.terms(number),
            [left, right] => return Some((self.atom(graph, left).into(), self.atom(graph, right).into())),
            _ => return None,
        };
        let is_modest =
            number.multiples.iter().all(|it| it.1.abs() < 1 << 59) && number.constant.abs() < 1 << 96;
        let mut terms: Vec<_> =
            number.multiples.into_iter().map(|(id, factor)| (self.atom(graph, id), factor)).collect();
        terms.arrange();
        is_modest.then(|| (Linear { terms, constant: number.constant }, Linear::default()))
    }
}
