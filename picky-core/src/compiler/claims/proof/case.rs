//! What follows from some formulas at a glance. The proof and the search both go by this.

use foldhash::{HashMap, HashSet};

use super::orders::Orders;
use crate::compiler::claims::formula::{Graph, Id, Op, Replacements};
use crate::compiler::order::Arrange;
use crate::runtime::values::TextTest;

/// It remembers what does not depend on the case.
#[derive(Default)]
pub struct Judge {
    pub orders: Orders,
    tests_within: HashMap<Id, Option<Id>>,
}

impl Judge {
    /// Simplifies each formula by the others. There is no result if they cannot all hold.
    pub fn settled(&mut self, graph: &mut Graph, mut case: Vec<Id>) -> Option<Vec<Id>> {
        const MOST_ROUNDS: usize = 32;
        case = flattened(graph, &case)?;
        for _ in 0..MOST_ROUNDS {
            let simpler = simplified(graph, &case)?;
            if simpler == case || graph.is_exhausted() {
                break;
            }
            case = flattened(graph, &simpler)?;
        }
        (!texts_clash(graph, &case) && !self.orders.clash(graph, &case)).then_some(case)
    }

    /// The first test on which some formula waits.
    pub fn undecided(&mut self, graph: &mut Graph, case: &[Id]) -> Option<Id> {
        let mut test = case.iter().find_map(|&formula| {
            let (atom, _) = graph.polarity(formula);
            if !is_atom(graph, atom) {
                return Some(atom);
            }
            *self.tests_within.entry(atom).or_insert_with(|| {
                let choices = graph.all_within(&[atom]).into_iter().filter(|&id| graph[id].op == Op::If);
                choices.map(|choice| graph[choice].parts[0]).find(|&test| graph.is_closed(test))
            })
        })?;
        while !is_atom(graph, test) {
            test = graph[test].parts[0];
        }
        Some(test)
    }
}

pub fn is_atom(graph: &Graph, formula: Id) -> bool {
    !matches!(graph[formula].op, Op::Not | Op::And | Op::If)
}

fn flattened(graph: &Graph, case: &[Id]) -> Option<Vec<Id>> {
    let (mut flat, mut seen) = (Vec::with_capacity(case.len()), HashSet::from_iter([Id::TRUE]));
    for formula in case {
        let parts = if graph[*formula].op == Op::And {
            &graph[*formula].parts
        } else {
            std::slice::from_ref(formula)
        };
        flat.extend(parts.iter().filter(|&&part| seen.insert(part)));
    }
    (!seen.contains(&Id::FALSE)).then_some(flat)
}

/// Each result follows from the case, which is all that a refutation needs.
fn simplified(graph: &mut Graph, case: &[Id]) -> Option<Vec<Id>> {
    let (mut known, mut defined) = (Replacements::default(), HashSet::default());
    graph.spend(case.len());
    let mut definitions = Vec::with_capacity(case.len());
    for &formula in case {
        let (atom, truth) = graph.polarity(formula);
        let mut facts = vec![(atom, truth)];
        if let (&Op::Is(own), true) = (&graph[atom].op, truth) {
            let data = graph[atom].parts[0];
            let variants = graph.sorts.variants(graph[data].sort);
            let others = variants[..variants.len() - 1].iter().filter(|variant| variant.tag != own);
            facts.extend(others.map(|other| (graph.is(other.tag, data), false)));
        }
        for (atom, truth) in facts {
            (known.wanted.insert(atom, Id::of(truth)) != Some(Id::of(!truth))).then_some(())?;
        }
        // A value that names what is being replaced could grow for ever.
        let definition = definition(graph, formula).filter(|&(name, value)| {
            let is_defined = |id: &Id| defined.contains(id);
            !is_defined(&name)
                && (graph.is_constant(value) || !graph.all_within(&[value]).iter().any(is_defined))
        });
        defined.extend(definition.map(|definition| definition.0));
        known.wanted.extend(definition);
        definitions.push(definition);
    }
    let simpler = case.iter().zip(definitions).map(|(&formula, definition)| {
        if let Some((name, value)) = definition {
            let (name, value) = (graph.replaced_inside(name, &mut known), graph.replaced(value, &mut known));
            return graph.same(name, value);
        }
        let (atom, truth) = graph.polarity(formula);
        match graph.replaced_inside(atom, &mut known) {
            same if same == atom => formula,
            simpler if truth => simpler,
            simpler => graph.not(simpler),
        }
    });
    Some(simpler.collect())
}

/// A formula that another says is the same as a third, which does not hold it. A variable is preferred, and then a field.
pub fn definition(graph: &mut Graph, formula: Id) -> Option<(Id, Id)> {
    let parts = graph[formula].parts.clone();
    let mut sides: Vec<Id> = match graph[formula].op {
        Op::Same => parts.to_vec(),
        Op::Zero => {
            graph.terms(parts[0]).multiples.into_iter().filter(|it| it.1.abs() == 1).map(|it| it.0).collect()
        }
        _ => return None,
    };
    sides.retain(|&id| !graph.is_constant(id));
    sides.arrange_by_key(|&id| {
        (matches!(graph[id].op, Op::Variable(_)), matches!(graph[id].op, Op::Field(..)), id)
    });
    sides.into_iter().rev().take(2).find_map(|name| {
        let value = match parts[..] {
            [gap] => {
                let factor = graph.terms(gap).multiples.into_iter().find(|multiple| multiple.0 == name)?.1;
                graph.sum(&[(name, 1), (gap, -factor)], 0)
            }
            _ => parts[usize::from(parts[0] == name)],
        };
        (graph.is_constant(value) || !graph.all_within(&[value]).contains(&name)).then_some((name, value))
    })
}

/// Whether two tests of one String against constants are at odds.
fn texts_clash(graph: &mut Graph, case: &[Id]) -> bool {
    let tests = case.iter().filter_map(|&formula| {
        let (atom, truth) = graph.polarity(formula);
        let Op::Test(test) = graph[atom].op else { return None };
        Some((graph[atom].parts[0], test, graph.as_text(graph[atom].parts[1])?, truth))
    });
    let tests: Vec<_> = tests.collect();
    tests.iter().filter(|own| own.3).any(|(subject, test, text, _)| {
        graph.spend(tests.len() * (1 + text.len() / 16))
            && tests.iter().filter(|other| other.0 == *subject).any(|(_, other_test, other, truth)| {
                match truth {
                    false => {
                        (other_test == test || *other_test == TextTest::Contains)
                            && other_test.holds(text, other)
                    }
                    true => {
                        other_test == test
                            && *test != TextTest::Contains
                            && !test.holds(text, other)
                            && !test.holds(other, text)
                    }
                }
            })
    })
}
