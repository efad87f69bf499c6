//! What a loop or a recursion carries from one round to the next.
//!
//! The shapes and ranges of the carried values rise until they hold for every round. Each size among them is written
//! `base + x`, for a placeholder `x`. If a round makes it at most `base + x + step`, the size is at most `base` plus
//! the sum of `step` over all rounds. One that is doubled, or multiplied, has no bound.

use std::rc::Rc;

use super::{Knowledge, Measure, Part, Sizes, Summary};
use crate::compiler::diagnostic::Unbounded;
use crate::compiler::graph::components;
use crate::compiler::order::FlatMap;
use crate::compiler::proofs::algebra::{Bound, Product, Range, Variable};
use crate::runtime::error::Span;
use foldhash::HashMap;
use foldhash::HashSet;

/// One size in one carried value.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Slot {
    root: usize,
    parts: Vec<Part>,
    facet: Facet,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Facet {
    Above(Measure),
    Below(Measure),
    Bulk,
}

/// Each call's result has placeholders of its own, as a round may use each of them once.
type Site = Option<Span>;

#[derive(Default)]
pub struct Recurrence {
    /// The carried values. Their bounds are the bases.
    roots: Vec<Rc<Summary>>,
    placeholders: HashMap<(Slot, Site), Variable>,
    sites: HashMap<Variable, Site>,
    /// What the latest round has made of each size.
    updates: HashMap<Slot, Bound>,
    /// The roots from this one on are the results of recursive calls, and those before it are parameters.
    first_result: usize,
    /// A size that differs from round to round, and so is part of no base.
    pub transient: Option<Variable>,
    round: usize,
    has_changed: bool,
}

pub struct Solution {
    /// The carried values, for any round.
    pub carried: Vec<Rc<Summary>>,
    placeholders: HashMap<Variable, Bound>,
}

impl Solution {
    /// A bound of one round, as it holds for any.
    pub fn apply(&self, bound: &Bound, sizes: &Sizes) -> Bound {
        sizes.substituted(bound, &|variable| self.placeholders.get(&variable).cloned())
    }
}

impl Recurrence {
    const MOST_ROUNDS: usize = 12;

    /// Starts from some parameters. The `results` that follow them have no values yet.
    pub fn new(mut roots: Vec<Rc<Summary>>, results: usize) -> Self {
        let first_result = roots.len();
        roots.resize(first_result + results, Rc::default());
        Self { roots, first_result, ..Self::default() }
    }

    /// A carried value, as a round receives it.
    pub fn carried(&mut self, root: usize, site: Site, knowledge: &Knowledge<'_>) -> Rc<Summary> {
        rewritten(&self.roots[root].clone(), root, &mut Vec::new(), &mut |slot, base| {
            let placeholder =
                *self.placeholders.entry((slot, site)).or_insert_with(|| knowledge.sizes.placeholder());
            self.sites.insert(placeholder, site);
            knowledge.spend(1);
            base + &placeholder.into()
        })
    }

    /// Takes what a round has made of each carried value, and says whether another round is needed.
    pub fn advance(&mut self, made: &[Rc<Summary>], knowledge: &Knowledge<'_>) -> bool {
        (self.updates, self.has_changed) = (HashMap::default(), self.round == 0);
        for (root, made) in made.iter().enumerate() {
            let old = self.roots[root].clone();
            let is_hopeless = self.round >= Self::MOST_ROUNDS;
            self.roots[root] = if is_hopeless {
                knowledge.unknown.clone()
            } else {
                self.absorb(&old, made, root, &mut Vec::new(), knowledge)
            };
        }
        self.round += 1;
        self.has_changed || self.round == Self::MOST_ROUNDS + 1
    }

    fn absorb(
        &mut self,
        old: &Rc<Summary>,
        new: &Rc<Summary>,
        root: usize,
        parts: &mut Vec<Part>,
        knowledge: &Knowledge<'_>,
    ) -> Rc<Summary> {
        if new.is_empty() {
            return old.clone();
        }
        if parts.len() >= Summary::DEEPEST {
            self.has_changed |= *old != knowledge.unknown;
            return knowledge.unknown.clone();
        }
        let mut all = (*knowledge.join(old, new)).clone();
        self.has_changed |=
            (&all.places, &all.variants, &all.functions) != (&old.places, &old.variants, &old.functions);
        let slot = |facet| Slot { root, parts: parts.clone(), facet };
        if let Some(bulk) = &mut all.anything {
            *bulk = self.base(
                slot(Facet::Bulk),
                old.anything.as_ref(),
                bulk,
                new.anything.clone().unwrap_or_default(),
            );
        }
        for (&measure, extent) in all.extents.iter_mut() {
            let (before, made) = (old.extents.get(&measure), knowledge.extent(new, measure));
            let (above, below) = made.map(|made| (made.above, made.below)).unwrap_or_default();
            extent.above =
                self.base(slot(Facet::Above(measure)), before.map(|it| &it.above), &extent.above, above);
            extent.below =
                self.base(slot(Facet::Below(measure)), before.map(|it| &it.below), &extent.below, below);
            if let Some(before) = before.filter(|before| before.range != extent.range) {
                self.has_changed = true;
                extent.range = self.widened(before.range, extent.range, measure);
            }
        }
        for (&part, summary) in all.parts.iter_mut() {
            self.has_changed |= !old.parts.contains_key(&part);
            parts.push(part);
            *summary =
                self.absorb(&knowledge.part(old, part), &knowledge.part(new, part), root, parts, knowledge);
            parts.pop();
        }
        Rc::new(all)
    }

    /// After the first round, an end that still moves goes to 0, or as far as it can.
    fn widened(&self, old: Range, new: Range, measure: Measure) -> Range {
        let limits = if measure == Measure::Number { Range::NUMBER } else { Range::LENGTH };
        let low = if new.low == old.low {
            old.low
        } else if new.low >= 0 {
            0
        } else {
            limits.low
        };
        if self.round == 0 {
            new
        } else {
            Range { low, high: if new.high == old.high { old.high } else { limits.high } }
        }
    }

    /// Notes what has been made of a size. Its base takes that in only while it is new, and then stays.
    fn base(&mut self, slot: Slot, old: Option<&Bound>, joined: &Bound, made: Bound) -> Bound {
        self.has_changed |= old.is_none();
        self.updates.insert(slot.clone(), made);
        match (old.filter(|_| self.round > 0), joined) {
            (Some(old), _) => old.clone(),
            (None, Bound::At(joined)) => {
                // A result's base may rest on the parameters, whose sizes are solved first.
                let is_own = |variable| {
                    self.sites.get(&variable).is_some_and(|site| site.is_some() || !self.is_result(&slot))
                };
                Bound::At(joined.partition(&|it| is_own(it) || Some(it) == self.transient).0)
            }
            (None, unbounded) => unbounded.clone(),
        }
    }

    fn is_result(&self, slot: &Slot) -> bool {
        slot.root >= self.first_result
    }

    /// `total` sums a bound over all rounds.
    pub fn solve(&self, total: &impl Fn(&Bound) -> Bound) -> Solution {
        let mut bases = Vec::new();
        for (root, summary) in self.roots.iter().enumerate() {
            rewritten(summary, root, &mut Vec::new(), &mut |slot, base| {
                bases.push((slot, base.clone()));
                base.clone()
            });
        }
        let bases: FlatMap<Slot, Bound> = bases.into_iter().collect();
        let slots: Vec<&Slot> = bases.keys().collect();
        let number = |slot: &Slot| slots.binary_search(&slot).ok();
        let owners: HashMap<Variable, (Option<usize>, Site)> = self
            .placeholders
            .iter()
            .map(|((slot, site), &variable)| (variable, (number(slot), *site)))
            .collect();
        let steps: Vec<Bound> = bases
            .iter()
            .map(|(slot, base)| match (self.updates.get(slot), base) {
                (Some(Bound::At(made)), Bound::At(base)) => Bound::At(made.excess_over(base)),
                (made, _) => made.cloned().unwrap_or_default(),
            })
            .collect();
        let needs = |(step, base): (&Bound, &Bound)| {
            let variables =
                [step, base].into_iter().filter_map(Bound::polynomial).flat_map(|it| it.variables());
            variables.filter_map(|variable| owners.get(&variable)?.0).collect()
        };
        let edges: Vec<Vec<usize>> = steps.iter().zip(bases.values()).map(needs).collect();
        let mut growth = vec![Bound::Not(Unbounded::Growth); slots.len()];
        let solved = |growth: &[Bound], bound: &Bound| {
            bound.substituted(&|variable| {
                Some(owners.get(&variable)?.0.map_or(Bound::Not(Unbounded::Growth), |at| growth[at].clone()))
            })
        };
        for knot in components(&edges) {
            let members: HashSet<usize> = knot.iter().copied().collect();
            let site = |variable: Variable| {
                owners.get(&variable).filter(|it| it.0.is_some_and(|at| members.contains(&at))).map(|it| it.1)
            };
            let is_mixed = knot.iter().any(|&at| self.is_result(slots[at]) != self.is_result(slots[knot[0]]));
            let step: Bound = knot.iter().map(|&at| beyond_once_each(&steps[at], &site)).sum();
            let sum = if is_mixed { Bound::Not(Unbounded::Growth) } else { total(&solved(&growth, &step)) };
            knot.iter().for_each(|&at| growth[at] = sum.clone());
        }
        let whole = |slot: Slot, base: &Bound| {
            &solved(&growth, base) + &number(&slot).map(|at| growth[at].clone()).unwrap_or_default()
        };
        Solution {
            carried: self
                .roots
                .iter()
                .enumerate()
                .map(|(root, it)| rewritten(it, root, &mut Vec::new(), &mut { whole }))
                .collect(),
            placeholders: owners
                .keys()
                .map(|&variable| (variable, solved(&growth, &variable.into())))
                .collect(),
        }
    }
}

/// What is left of a step without the placeholders that have a `site`, if it has those of each site at most once.
fn beyond_once_each(step: &Bound, site: &impl Fn(Variable) -> Option<Site>) -> Bound {
    let Bound::At(polynomial) = step else { return step.clone() };
    let ((rest, carried), mut seen) = (polynomial.partition(&|it| site(it).is_some()), HashSet::default());
    let is_once = |(product, times): &(Product, f64)| {
        product.factors().count() == 1 && *times <= 1.0 && product.factors().all(|it| seen.insert(site(it)))
    };
    if carried.terms().iter().all(is_once) { Bound::At(rest) } else { Bound::Not(Unbounded::Growth) }
}

/// A copy with other bounds.
fn rewritten(
    summary: &Summary,
    root: usize,
    parts: &mut Vec<Part>,
    rewrite: &mut dyn FnMut(Slot, &Bound) -> Bound,
) -> Rc<Summary> {
    let mut copy = summary.clone();
    let mut change =
        |facet, bound: &mut Bound| *bound = rewrite(Slot { root, parts: parts.clone(), facet }, bound);
    copy.anything.iter_mut().for_each(|bulk| change(Facet::Bulk, bulk));
    for (&measure, extent) in copy.extents.iter_mut() {
        change(Facet::Above(measure), &mut extent.above);
        change(Facet::Below(measure), &mut extent.below);
    }
    for (&part, summary) in copy.parts.iter_mut() {
        parts.push(part);
        *summary = rewritten(summary, root, parts, rewrite);
        parts.pop();
    }
    Rc::new(copy)
}
