//! A question about all the arguments of one entry, or of two that take the same.

use super::formula::{Graph, Id, Op, Operation, Replacements, Sort};
use super::meaning::{Hosting, Meaning, Reader};
use super::proof::refute;
use super::search::{Search, shrink};
use super::source::source;
use super::subject::Subject;
use super::trial::{Ending, Side};
use crate::compiler::diagnostic::{Doubt, Example};
use crate::compiler::interface::Ty;
use crate::runtime::error::Span;
use crate::runtime::values::Limits;

/// The work that each part of an inquiry may take.
const READING: usize = 2_000_000;
const PROVING: usize = 1_500_000;
const SEARCHING: usize = 3_000_000;
const SHRINKING: usize = 200_000;
/// Some arguments, and how each side has ended on them.
type Tried = (Vec<Id>, Vec<Ending>);
type IsExample<'t> = &'t dyn Fn(&[Side<'_>], &Graph, &[Id], &[Ending]) -> bool;

/// That of a whole claim.
pub const MOST_WORK: usize = 2 * READING + 2 * PROVING + SEARCHING + SHRINKING;
const MOST_GUESSES: usize = 3_000;
/// Of all its runs.
const MOST_STEPS: u64 = 20_000_000;

pub struct Inquiry<'s> {
    pub graph: Graph,
    pub sides: Vec<Side<'s>>,
    /// Those of the arguments, and then one for the answer of each host.
    variables: Vec<Id>,
    hosts: Vec<String>,
    literals: Vec<Id>,
    /// That of each side, unless one is too large to read.
    pub meanings: Option<Vec<Meaning>>,
    pub work: usize,
    /// What is left for runs.
    pub limits: Limits,
    /// The guesses on which every side has run to its end.
    pub tried: usize,
}

impl<'s> Inquiry<'s> {
    /// There is none if the entries take different arguments, or if even their types are too much work.
    pub fn new(
        entries: &[(&'s Subject, usize)],
        hosting: Hosting,
        mut work: usize,
        limits: Limits,
    ) -> Option<Self> {
        let (mut graph, mut sides, mut literals) = (Graph::new(), Vec::new(), Vec::new());
        let (mut signatures, mut hosts) = (Vec::new(), Vec::<(String, Sort)>::new());
        let variables = graph.within(&mut work, READING, |graph| {
            for &(subject, entry) in entries {
                let (mut reader, own) = (Reader::new(subject, graph, hosting), &subject.entries[entry]);
                let signature: Vec<Sort> =
                    own.item.ty.parts().into_iter().map(|ty| reader.sort_of_declared(ty)).collect();
                let mut side = Side { subject, entry, arity: signature.len() - 1, hosts: Vec::new() };
                for (item, result) in subject.hosts(own.global) {
                    let host = (item.name.text.clone(), reader.sort_of_declared(result));
                    let is_extern = matches!(item.ty, Ty::Function(..));
                    let number =
                        hosts.iter().position(|known| is_extern && *known == host).unwrap_or(hosts.len());
                    hosts.extend((number == hosts.len()).then_some(host));
                    side.hosts.extend(item.global.map(|global| (global, number)));
                }
                literals.extend(reader.literals(own.global));
                signatures.push(signature);
                sides.push(side);
            }
            let sorts = signatures[0][..sides[0].arity].iter().chain(hosts.iter().map(|host| &host.1));
            sorts.map(|&sort| graph.variable(sort)).collect::<Vec<_>>()
        })?;
        signatures.iter().all(|signature| *signature == signatures[0]).then_some(())?;
        let meanings = graph.within(&mut work, READING, |graph| {
            // A span does not say which version it is of, so only the last has any.
            let meaning = |(at, side): (usize, &Side<'_>)| {
                let (mut reader, own) =
                    (Reader::new(side.subject, graph, hosting), &side.subject.entries[side.entry]);
                (reader.hosts, reader.notes_origins) = (side.hosts.clone(), at == 0);
                reader.entry(own.global, &own.item.ty, &variables[..side.arity])
            };
            Vec::from_iter(sides.iter().rev().enumerate().map(meaning)).into_iter().rev().collect()
        });
        let (hosts, limits) =
            (hosts.into_iter().map(|host| host.0).collect(), limits.steps(limits.steps.min(MOST_STEPS)));
        Some(Self { graph, sides, variables, hosts, literals, meanings, work, limits, tried: 0 })
    }

    /// Shows that no arguments make all of some formulas hold. They are made from the meanings of the sides.
    pub fn rule_out(
        &mut self,
        formulas: impl FnOnce(&mut Graph, &[Meaning]) -> Vec<Id>,
    ) -> Result<(), Doubt> {
        let meanings = self.meanings.as_ref().ok_or(Doubt::TooMuchWork)?;
        let outcome = self.graph.within(&mut self.work, PROVING, |graph| {
            graph.origin = Span::default();
            let formulas = formulas(graph, meanings);
            refute(graph, &formulas)
                .map_err(|open| open.obstacle(graph).map_or(Doubt::OpenCase, Doubt::Obscure))
        });
        outcome.unwrap_or(Err(Doubt::TooMuchWork))
    }

    /// Runs the sides on guesses that may make a formula hold, until `judge` says to stop or the work runs out.
    pub fn search(
        &mut self,
        goal: impl FnOnce(&mut Graph, &[Meaning]) -> Id,
        judge: &mut dyn FnMut(&mut Self, Option<Tried>) -> bool,
    ) {
        let (meanings, answers) = (self.meanings.as_ref(), &self.variables[self.sides[0].arity..]);
        let mut budget = SEARCHING.min(self.work);
        self.work -= budget;
        let goal = self.graph.within(&mut budget, SEARCHING / 4, |graph| {
            let goal = goal(graph, meanings?);
            let places = graph.all_within(&[goal]).into_iter().filter_map(|id| match graph[id].op {
                Op::Library(Operation::Host { number, .. }) => Some((id, answers[number])),
                Op::Succeeds(Operation::Host { .. }) => Some((id, Id::TRUE)),
                _ => None,
            });
            let mut places = Replacements::of(places);
            Some(graph.replaced(goal, &mut places))
        });
        let mut search =
            Search::new(&self.graph, goal.flatten(), self.variables.clone(), self.literals.clone());
        for _ in 0..MOST_GUESSES {
            let guess = search.guess(&mut self.graph, &mut budget);
            let finished = guess.and_then(|guess| {
                run_all(&self.sides, &self.graph, &guess, &mut self.limits).map(|endings| (guess, endings))
            });
            self.tried += usize::from(finished.is_some());
            if judge(self, finished) || budget == 0 || self.limits.steps == 0 {
                break;
            }
        }
        self.work += budget;
    }

    /// Makes some values smaller, for as long as what the sides give for them passes a test.
    pub fn shrink(&mut self, values: &mut [Id], is_example: IsExample<'_>) {
        self.graph.within(&mut self.work, SHRINKING, |graph| {
            shrink(graph, values, &mut |graph, values| {
                let endings = run_all(&self.sides, graph, values, &mut self.limits);
                endings.is_some_and(|endings| is_example(&self.sides, graph, values, &endings))
            });
        });
    }

    pub fn example(&self, values: &[Id]) -> Example {
        // A type that only the host's functions have may be in either version alone.
        let names = |side: &Side<'s>| &side.subject.executable.code.variants[..];
        let (first, last) = (&self.sides[0], &self.sides[self.sides.len() - 1]);
        let answers =
            self.hosts.iter().zip(&values[first.arity..]).enumerate().map(|(at, (name, &value))| {
                let owner = if first.hosts.iter().any(|host| host.1 == at) { first } else { last };
                (name.clone(), source(&self.graph, value, names(owner)))
            });
        Example {
            arguments: values[..first.arity]
                .iter()
                .map(|&value| source(&self.graph, value, names(first)))
                .collect(),
            answers: answers.collect(),
        }
    }
}

fn run_all(sides: &[Side<'_>], graph: &Graph, values: &[Id], limits: &mut Limits) -> Option<Vec<Ending>> {
    sides
        .iter()
        .map(|side| Some(side.run(graph, values, limits)).filter(|ending| *ending != Ending::Unfinished))
        .collect()
}
