//! One guess that follows the formula: it decides tests, gives variables shapes, and then gives them values.

use foldhash::HashMap;

use super::shapes::{DEEPEST, below, built, has_parts, is_collection};
use super::{Search, Stock};
use crate::compiler::claims::formula::{Graph, Id, Known, Op, Operation, Replacements, Sort};
use crate::compiler::claims::proof::case::{Judge, definition};
use crate::compiler::claims::proof::{laws, orders, unfold};
use crate::runtime::library::{Helper, Routine};

/// The dead ends after which it is better to start again.
const PATIENCE: usize = 120;
const MOST_STEPS: usize = 2_000;
const MOST_UNFOLDINGS: usize = 16;

/// What to put in the place of some terms, and what to assume besides.
#[derive(Default)]
struct Step {
    places: Vec<(Id, Id)>,
    assumed: Vec<Id>,
}

impl Step {
    fn put(term: Id, value: Id) -> Self {
        Self { places: vec![(term, value)], assumed: Vec::new() }
    }
}

struct Descent<'d> {
    graph: &'d mut Graph,
    judge: &'d mut Judge,
    stock: &'d mut Stock,
    /// What has been put in the place of each variable, in terms of those that were left.
    taken: Vec<(Id, Id)>,
    /// How deep in an argument each new variable is.
    depths: HashMap<Id, usize>,
    patience: usize,
    unfoldings: usize,
    /// Whether collections get their elements before any test of them is decided.
    shapes_first: bool,
}

pub fn descend(
    graph: &mut Graph,
    Search { variables, judge, stock, turns, .. }: &mut Search,
    goal: Id,
) -> Option<Vec<Id>> {
    let (shapes_first, taken, depths) = (stock.dice.one_in(2), Vec::new(), HashMap::default());
    let mut descent =
        Descent { graph, judge, stock, taken, depths, patience: PATIENCE, unfoldings: 0, shapes_first };
    /// The first guesses are the ones that people will see.
    const PLAIN_TURNS: usize = 16;
    let is_plain = *turns < PLAIN_TURNS || descent.stock.dice.one_in(2);
    descent.satisfies(vec![goal], 0).then(|| descent.values(variables, is_plain))?
}

impl Descent<'_> {
    fn satisfies(&mut self, case: Vec<Id>, depth: usize) -> bool {
        let case =
            self.judge.settled(self.graph, case).filter(|_| depth < MOST_STEPS && !self.graph.is_exhausted());
        let Some(case) = case else { return self.dead_end() };
        // If nothing is left to choose, the rest is for the evaluator to say.
        let Some(steps) = self.steps(&case) else { return true };
        let taken = self.taken.len();
        for Step { places, assumed } in steps {
            self.taken
                .extend(places.iter().filter(|place| matches!(self.graph[place.0].op, Op::Variable(_))));
            let mut next = case.clone();
            if !places.is_empty() {
                let mut places = Replacements::of(places);
                next.iter_mut().for_each(|formula| *formula = self.graph.replaced(*formula, &mut places));
            }
            next.extend(assumed);
            if self.satisfies(next, depth + 1) {
                return true;
            }
            self.taken.truncate(taken);
            if self.patience == 0 || self.graph.is_exhausted() {
                return false;
            }
        }
        self.dead_end()
    }

    fn dead_end(&mut self) -> bool {
        self.patience = self.patience.saturating_sub(1);
        false
    }

    /// The ways to go on, unless nothing is left to choose.
    fn steps(&mut self, case: &[Id]) -> Option<Vec<Step>> {
        if let Some(step) = case.iter().find_map(|&formula| self.forced(formula)) {
            return Some(vec![step]);
        }
        let mut terms = self.graph.all_within(case);
        terms.retain(|&term| self.graph.is_closed(term));
        let variables: Vec<Id> =
            terms.iter().copied().filter(|&id| matches!(self.graph[id].op, Op::Variable(_))).collect();
        let sort = |id: &Id| self.graph[*id].sort;
        let (whole, scalar) = (
            variables.iter().copied().find(|id| has_parts(self.graph, sort(id))),
            self.stock.dice.pick(&variables),
        );
        if let Some(whole) = whole.filter(|_| self.shapes_first) {
            return Some(self.shapes(whole, case, &terms));
        }
        if let Some(test) = self.judge.undecided(self.graph, case) {
            let mut answers = [test, self.graph.not(test)];
            self.stock.dice.shuffle(&mut answers);
            return Some(answers.map(|answer| Step { assumed: vec![answer], ..Step::default() }).into());
        }
        if let Some(whole) = whole {
            return Some(self.shapes(whole, case, &terms));
        }
        // The innermost first, so that its operand is a variable if any is.
        if let Some(steps) = terms.iter().rev().find_map(|&term| self.inverses(term)) {
            return Some(steps);
        }
        if self.unfoldings < MOST_UNFOLDINGS
            && let Some(bodies) = unfold(self.graph, case)
        {
            self.unfoldings += 1;
            return Some(vec![Step { places: bodies.wanted.into_iter().collect(), ..Step::default() }]);
        }
        scalar.map(|scalar| self.candidates(scalar, case))
    }

    fn forced(&mut self, formula: Id) -> Option<Step> {
        let (atom, truth) = self.graph.polarity(formula);
        let (name, value) = definition(self.graph, formula).unwrap_or((atom, Id::of(truth)));
        matches!(self.graph[name].op, Op::Variable(_)).then(|| {
            // What it is given may be more than it can hold.
            let assumed = (self.graph[name].sort == Sort::NUMBER).then(|| self.graph.fits(value));
            Step { assumed: assumed.into_iter().collect(), ..Step::put(name, value) }
        })
    }

    fn shapes(&mut self, variable: Id, case: &[Id], terms: &[Id]) -> Vec<Step> {
        /// The most elements that a comparison is taken to ask for.
        const LONGEST: i128 = 2_000;
        let (sort, depth) = (self.graph[variable].sort, self.depths.get(&variable).copied().unwrap_or(0));
        if depth > DEEPEST {
            return Vec::from_iter(
                self.stock.simplest(self.graph, sort).map(|value| Step::put(variable, value)),
            );
        }
        let mut choices = self.stock.choices(self.graph, sort, depth);
        if is_collection(self.graph, sort) {
            let counts =
                terms.iter().copied().filter(|&term| self.graph[term].op == Op::Total).collect::<Vec<_>>();
            let count = counts.into_iter().find(|&count| self.graph.all_within(&[count]).contains(&variable));
            let least = count.map_or(0, |count| orders::range(self.graph, case, count).low);
            if (3..LONGEST).contains(&least) {
                choices.insert(self.stock.dice.below(2), least as usize);
            }
        }
        let depth = below(self.graph, sort, depth);
        let mut part = |graph: &mut Graph, sort| {
            let part = graph.variable(sort);
            self.depths.insert(part, depth);
            Some(part)
        };
        choices
            .into_iter()
            .filter_map(|choice| Some(Step::put(variable, built(self.graph, sort, choice, &mut part)?)))
            .collect()
    }

    /// Ways to choose the result of an operation first, and to work back to its operand.
    fn inverses(&mut self, term: Id) -> Option<Vec<Step>> {
        let (form, graph) = (self.graph[term].clone(), &mut *self.graph);
        let (&operand, sort) =
            (form.parts.first().filter(|&&operand| !graph.is_constant(operand))?, form.sort);
        let step = |graph: &mut Graph, value, source| Step {
            assumed: vec![graph.same(operand, source)],
            ..Step::put(term, value)
        };
        let mut steps = match form.op {
            Op::Quotient if graph.as_number(form.parts[1])? > 0 => {
                let quotient = graph.variable(sort);
                vec![Step {
                    assumed: vec![laws::of_division(graph, operand, form.parts[1], quotient)],
                    ..Step::put(term, quotient)
                }]
            }
            Op::Library(Operation::Known(Known::Trim | Known::Upcase | Known::Downcase)) => {
                vec![Step::put(term, operand)]
            }
            Op::Library(Operation::Known(Known::StringToNumber)) => {
                let number = graph.variable(Sort::NUMBER);
                let digits = graph.make(
                    Op::Library(Operation::Naming(Routine::Helper(Helper::Show), 0)),
                    &[number],
                    Sort::STRING,
                );
                let (some, none) = (graph.some(number), graph.some_if(Id::FALSE, number));
                vec![step(graph, some, digits), Step::put(term, none)]
            }
            Op::Library(Operation::Known(Known::Split)) if !graph.as_text(form.parts[1])?.is_empty() => {
                let each = (1..=5).map(|count| {
                    let parts: Vec<Id> = (0..count).map(|_| graph.variable(Sort::STRING)).collect();
                    let pieces: Vec<Id> =
                        parts.iter().flat_map(|&part| [form.parts[1], part]).skip(1).collect();
                    let (list, joined) = (graph.make(Op::List, &parts, sort), graph.concatenate(&pieces));
                    step(graph, list, joined)
                });
                each.collect()
            }
            _ => return None,
        };
        self.stock.dice.shuffle(&mut steps);
        Some(steps)
    }

    /// A few values that the formulas about a variable do not refuse outright.
    fn candidates(&mut self, variable: Id, case: &[Id]) -> Vec<Step> {
        const TRIED: usize = 24;
        const KEPT: usize = 3;
        let (sort, graph) = (self.graph[variable].sort, &mut *self.graph);
        let about: Vec<Id> = case
            .iter()
            .copied()
            .filter(|&formula| graph.all_within(&[formula]).contains(&variable))
            .collect();
        let terms = graph.all_within(&about);
        let near: Vec<Id> =
            terms.iter().copied().filter(|&id| graph.is_constant(id) && graph[id].parts.is_empty()).collect();
        let is_length = |id: &Id| {
            graph[*id].op == Op::Library(Operation::Known(Known::StringLength))
                && graph[*id].parts[0] == variable
        };
        let measure =
            if sort == Sort::NUMBER { Some(variable) } else { terms.iter().copied().find(is_length) };
        let range = measure.map(|measure| orders::range(graph, case, measure));
        let mut kept: Vec<Step> = Vec::new();
        for _ in 0..TRIED {
            let value = match (sort, range) {
                (Sort::STRING, _) => {
                    let text = self.stock.text_for(
                        graph,
                        &about,
                        &near,
                        range.map_or(0, |range| range.low.clamp(0, 1 << 20) as usize),
                    );
                    Some(graph.text(&text))
                }
                (_, Some(range)) => {
                    self.stock.scalar(graph, sort, &near).and_then(|any| graph.as_number(any)).map(|any| {
                        let nearest = any.clamp(range.low, range.high);
                        let inside = nearest + (nearest - any).signum() * self.stock.dice.below(3) as i128;
                        graph.number(if self.stock.dice.one_in(2) { nearest } else { inside })
                    })
                }
                _ => self.stock.scalar(graph, sort, &near),
            };
            let Some(value) = value
                .filter(|&value| graph.is_constant(value) && kept.iter().all(|it| it.places[0].1 != value))
            else {
                continue;
            };
            let mut place = Replacements::of([(variable, value)]);
            if about.iter().all(|&formula| graph.replaced(formula, &mut place) != Id::FALSE) {
                kept.push(Step::put(variable, value));
            }
            if kept.len() == KEPT {
                break;
            }
        }
        kept
    }

    /// The constants that the steps have led to. A variable that is still free gets the simplest, or else any.
    fn values(&mut self, variables: &[Id], is_plain: bool) -> Option<Vec<Id>> {
        let mut values = variables.to_vec();
        for place in std::mem::take(&mut self.taken) {
            let mut place = Replacements::of([place]);
            values.iter_mut().for_each(|value| *value = self.graph.replaced(*value, &mut place));
        }
        let mut free = self.graph.all_within(&values);
        free.retain(|&id| matches!(self.graph[id].op, Op::Variable(_)));
        let places = free.into_iter().map(|variable| {
            let sort = self.graph[variable].sort;
            Some((
                variable,
                if is_plain {
                    self.stock.simplest(self.graph, sort)?
                } else {
                    self.stock.any(self.graph, sort, 2)?
                },
            ))
        });
        let mut places = Replacements::of(places.collect::<Option<Vec<_>>>()?);
        let values = values.into_iter().map(|value| {
            Some(self.graph.replaced(value, &mut places)).filter(|&it| self.graph.is_constant(it))
        });
        values.collect()
    }
}
