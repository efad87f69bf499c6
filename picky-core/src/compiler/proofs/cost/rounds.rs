//! How many calls a recursion makes.
//!
//! Where a call makes at most one other, that is the depth of the chain, which its measures bound. Where it makes
//! several, each call is given a *potential*, a multiple of a measure, that must pay for all the calls beneath it.

use super::Event;
use super::tally::Ways;
use crate::compiler::diagnostic::Unbounded;
use crate::compiler::graph::{components, is_cyclic};
use crate::compiler::proofs::algebra::{Bound, Linear, Path, Variable};
use crate::compiler::proofs::knowledge::{Knowledge, Sizes, Solution, Value};
use crate::compiler::proofs::measures::{Call, Measures, Member};

const NONE: Bound = Bound::Not(Unbounded::Recursion);
const REFILLED: Bound = Bound::Not(Unbounded::Refilled);
const EXPONENTIAL: Bound = Bound::Not(Unbounded::Exponential);
/// A floor or a debt this far out comes from the limits of a type.
const FAR: i128 = 1 << 31;

pub struct Count {
    pub calls: Bound,
    /// The children that all the calls take out of their nodes together, if the potential has paid for those too.
    pub children: Option<Bound>,
}

/// One measure for each member.
type Ranking = [Linear];

pub struct Rounds<'r, 'c> {
    pub known: &'r mut Knowledge<'c>,
    pub measures: Measures<'r>,
    pub members: &'r [(Member, Ways)],
    pub events: &'r [Event],
    /// The first call's member and arguments.
    pub entry: (usize, &'r [Value]),
    /// What holds of any call, however many there are.
    pub throughout: &'r Solution,
}

/// The way to sum a bound of one call over all the calls of a recursion.
pub struct Totals {
    pub count: Count,
    /// The variable for the children that one call takes out of a node, and a bound on that.
    pub children: (Variable, Bound),
}

impl Totals {
    /// A bound of one call, as it holds of any.
    pub fn of_any(&self, each: &Bound, sizes: &Sizes) -> Bound {
        let (variable, most) = &self.children;
        sizes.substituted(each, &|it| (it == *variable).then(|| most.clone()))
    }

    pub fn of(&self, each: &Bound, sizes: &Sizes) -> Bound {
        let (Count { calls, children }, (variable, _)) = (&self.count, &self.children);
        let at_most = |bound: &Bound| self.of_any(bound, sizes);
        let Some((each, children)) = each.polynomial().zip(children.as_ref()) else {
            return calls * &at_most(each);
        };
        let (rest, per_child) = each.divided_by(*variable);
        &(calls * &at_most(&Bound::At(rest))) + &(children * &at_most(&Bound::At(per_child)))
    }
}

impl Rounds<'_, '_> {
    pub fn count(mut self, calls: &[&Call], takes_children: bool) -> Count {
        self.measures.widen(self.known);
        let rankings = self.rankings();
        let width = self.members.iter().fold(Bound::default(), |most, (_, ways)| most.or(&self.width(ways)));
        let mut paid = |with_children| {
            rankings.iter().map(|it| self.potential(it, calls, with_children)).fold(NONE, Bound::better)
        };
        if let paid @ Bound::At(_) = if takes_children { paid(true) } else { NONE } {
            return Count { calls: paid.clone(), children: Some(paid) };
        }
        let is_chain = width.as_constant().is_some_and(|width| width <= 1.0);
        let paid = if is_chain { NONE } else { paid(false) };
        let depth = if paid == NONE { self.depth(&rankings, calls, 0) } else { NONE };
        let calls = match width.as_constant().zip(depth.as_constant()) {
            _ if is_chain => depth,
            Some((width, depth)) => Some(width.max(2.0).powf(depth.ceil()))
                .filter(|&all| all < 1e30)
                .map_or(EXPONENTIAL, Bound::constant),
            None if paid != NONE || depth.polynomial().is_none() || width.polynomial().is_none() => paid,
            None => self.powers(&width, &depth),
        };
        Count { calls, children: None }
    }

    /// The calls of a tree whose nodes each have at most `width` children.
    fn powers(&self, width: &Bound, depth: &Bound) -> Bound {
        const DEEPEST: f64 = 8.0;
        let Some(depth) = depth.as_constant().filter(|&depth| depth <= DEEPEST) else { return EXPONENTIAL };
        let (width, one) = (self.throughout.apply(width, &self.known.sizes), Bound::constant(1.0));
        (1..depth.ceil() as usize).fold(one.clone(), |below, _| &one + &(&width * &below))
    }

    fn rankings(&self) -> Vec<Vec<Linear>> {
        const MOST: usize = 300;
        self.measures.of.iter().fold(vec![Vec::new()], |so_far, own| {
            let none = [Linear::default()];
            let own = if own.is_empty() { &none[..] } else { own };
            so_far
                .iter()
                .flat_map(|start| own.iter().map(|it| [&start[..], std::slice::from_ref(it)].concat()))
                .take(MOST)
                .collect()
        })
    }

    /// The most calls that one call makes.
    fn width(&self, ways: &Ways) -> Bound {
        let of_event = |&event: &usize| match &self.events[event] {
            Event::Call(_) => Bound::constant(1.0),
            Event::Children(..) => Bound::default(),
            Event::Loop { ways, turns, .. } => &self.width(ways) * &turns.1,
        };
        let Some(ways) = &ways.0 else { return NONE };
        self.known.spend(ways.len());
        ways.iter().fold(Bound::default(), |most, way| most.or(&way.iter().map(of_event).sum()))
    }

    fn after(&mut self, ranking: &Ranking, call: &Call) -> Option<Linear> {
        self.measures
            .at(call.callee, &ranking[call.callee], &call.arguments, self.known)
            .filter(|_| !self.known.is_exhausted())
    }

    /// A bound on a measure, less `floor`, at the first call.
    fn at_entry(&mut self, ranking: &Ranking, floor: i128) -> Bound {
        let (member, arguments) = self.entry;
        let measure = self.measures.at(member, &ranking[member], arguments, self.known);
        measure.map_or(NONE, |measure| self.known.above(&(measure + -floor)))
    }

    /// The most calls in a chain of these. A measure that none raises bounds how often some are made, and what is
    /// left is a chain of the others between each two of those.
    fn depth(&mut self, rankings: &[Vec<Linear>], calls: &[&Call], level: usize) -> Bound {
        const MOST_LEVELS: usize = 3;
        let mut edges = vec![Vec::new(); self.members.len()];
        calls.iter().for_each(|call| edges[call.caller].push(call.callee));
        if !components(&edges).iter().any(|component| is_cyclic(component, &edges)) {
            return Bound::constant(self.members.len() as f64);
        }
        let mut best = NONE;
        for ranking in rankings.iter().filter(|_| level < MOST_LEVELS) {
            let Some((rounds, rest)) = self.descent(ranking, calls, level) else { continue };
            let found = match rounds {
                // The calls that were counted before have made this measure larger.
                Bound::Not(Unbounded::Recursion) if level > 0 => REFILLED,
                Bound::Not(_) => rounds,
                _ if rounds.at_scale() >= best.at_scale() => continue,
                _ => &(&rounds + &Bound::constant(1.0)) * &self.depth(rankings, &rest, level + 1),
            };
            // Any guess at a measure can fail for a Number that has no bound, so that says less of the cause.
            best = if best == NONE || found == REFILLED && best.polynomial().is_none() {
                found
            } else {
                best.better(found)
            };
        }
        best
    }

    /// How often the calls that bring a measure down can be made, and the calls that leave it as it is.
    fn descent<'k>(
        &mut self,
        ranking: &Ranking,
        calls: &[&'k Call],
        level: usize,
    ) -> Option<(Bound, Vec<&'k Call>)> {
        let (mut falling, mut rest, mut floor) = (Vec::new(), Vec::new(), i128::MAX);
        for &call in calls {
            let (before, after) = (&ranking[call.caller], self.after(ranking, call)?);
            match self.known.facts.maximum(&(&after - before), call.path) {
                1.. => return None,
                0 => rest.push(call),
                _ => falling.push((before, after, call.path)),
            }
        }
        let facts = &self.known.facts;
        falling.iter().for_each(|(before, _, path)| floor = floor.min(facts.minimum(before, *path).min(FAR)));
        let all = |holds: &dyn Fn(&Linear, &Linear, Path) -> bool| {
            falling.iter().all(|(before, after, path)| holds(before, after, *path))
        };
        let halves = floor > -FAR
            && all(&|before, after, path| facts.is_at_most(&(&(after * 2) - before), floor - 1, path));
        let doubles = all(&|before, after, path| {
            facts.is_at_most(&(after - &(before * 2)), 0, path) && facts.is_at_most(before, -1, path)
        });
        let height = match level {
            _ if falling.is_empty() => return None,
            _ if floor <= -FAR => Bound::Not(Unbounded::Number),
            0 => self.at_entry(ranking, floor - 1),
            _ => ranking.iter().zip(self.members).fold(Bound::default(), |most, (measure, (member, _))| {
                let height = self.known.along(member.start, |it| it.above(&(measure.clone() + (1 - floor))));
                most.or(&self.throughout.apply(&height, &self.known.sizes))
            }),
        };
        let rounds = match height.polynomial() {
            _ if !halves => height,
            // The count goes on to bound sizes, which a loop around this could not solve under a logarithm.
            Some(height) if self.known.sizes.is_unsolved(height) => Bound::constant(Sizes::MOST_BITS),
            _ => self.known.sizes.bits(&height),
        };
        Some((if doubles { rounds.better(Bound::constant(Sizes::MOST_BITS)) } else { rounds }, rest))
    }

    /// Seeks a potential `scale × measure + credit` for each member. The credits start as low as keeps every
    /// potential from being negative, and rise until each call can pay one for each call that it makes, and
    /// hand each its own potential.
    fn potential(&mut self, ranking: &Ranking, calls: &[&Call], with_children: bool) -> Bound {
        let mut floors = vec![FAR; ranking.len()];
        for call in calls {
            let Some(after) = self.after(ranking, call) else { return NONE };
            floors[call.callee] = floors[call.callee].min(self.known.facts.minimum(&after, call.path));
        }
        for scale in [1, 2, 4, 16].into_iter().filter(|_| floors.iter().all(|&floor| floor > -FAR)) {
            let mut credits: Vec<i128> = floors.iter().map(|floor| -scale * floor.min(&8)).collect();
            for _ in 0..ranking.len() + 2 {
                let (members, purse) =
                    (self.members, Purse { ranking, scale, credits: &credits, with_children });
                let needed = |(member, (_, ways)): (usize, &(Member, Ways))| {
                    Some(self.debt(ways, &(&ranking[member] * scale), purse)?.max(credits[member]))
                };
                let Some(raised) = members.iter().enumerate().map(needed).collect::<Option<Vec<i128>>>()
                else {
                    break;
                };
                if raised == credits {
                    let own = Bound::constant(1.0 + credits[self.entry.0].max(0) as f64);
                    return &self.at_entry(ranking, 0).scaled(scale as f64) + &own;
                }
                credits = raised;
            }
        }
        NONE
    }

    /// The most by which the payments on one of some ways pass `means`.
    fn debt(&mut self, ways: &Ways, means: &Linear, purse: Purse<'_>) -> Option<i128> {
        ways.0.as_ref()?.iter().try_fold(-FAR, |most, way| {
            let (mut owed, mut path, mut children) = (-means, Path::default(), Vec::new());
            for event in way.iter().map(|&event| &self.events[event]) {
                let (payment, at) = match event {
                    Event::Call(call) => (
                        &self.after(purse.ranking, call)? * purse.scale + (1 + purse.credits[call.callee]),
                        call.path,
                    ),
                    Event::Children(count, _) if !purse.with_children || children.contains(&count) => {
                        continue;
                    }
                    Event::Children(count, path) => {
                        children.push(count);
                        (count.clone(), *path)
                    }
                    // Each turn is given its element's share of the nodes, and a turn that is not taken pays nothing.
                    Event::Loop { ways, turns, nodes: [own, all], paths } => {
                        let share = own * purse.scale;
                        let each = self
                            .debt(ways, &share, purse)?
                            .max(self.known.facts.maximum(&-&share, paths[1]).max(-FAR));
                        (&(all * purse.scale) + &(&turns.0 * each), paths[0])
                    }
                };
                (owed, path) = (owed.combine(1, &payment, 1)?, at);
            }
            let debt = if path == Path::default() && owed == -means {
                -FAR
            } else {
                self.known.facts.maximum(&owed, path)
            };
            (debt < FAR).then_some(most.max(debt))
        })
    }
}

#[derive(Clone, Copy)]
struct Purse<'p> {
    ranking: &'p Ranking,
    scale: i128,
    credits: &'p [i128],
    with_children: bool,
}
