//! How large a linear expression can be, given some facts: Fourier–Motzkin elimination, with a split on each `Either`.
//!
//! Every limit here works by forgetting facts, so an answer may be too large and is never too small.

use std::cell::Cell;

use super::{Atom, Fact, Linear, Range};

/// The facts on one way through a program: the latest, which leads back to the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path(usize);

struct Known {
    range: Range,
    /// What holds wherever it has been computed.
    definition: Vec<Fact>,
    /// Itself, and the atoms that its definition rests on. Sorted.
    support: Vec<Atom>,
}

struct Step {
    fact: Fact,
    support: Vec<Atom>,
    earlier: Path,
}

/// Every atom and every fact of an analysis.
#[derive(Default)]
pub struct Facts {
    atoms: Vec<Known>,
    steps: Vec<Step>,
    /// The work that has been done.
    pub work: Cell<usize>,
}

const MOST_SUPPORT: usize = 24;
const MOST_FACTS: usize = 48;
const MOST_ROWS: usize = 160;
const MOST_SPLITS: usize = 96;
/// The atom that stands for the expression itself.
const GOAL: Atom = Atom(usize::MAX);

/// The facts that one branch of a search has taken in.
#[derive(Clone, Default)]
struct System<'f> {
    rows: Vec<Linear>,
    /// The `Either`s that have not been split.
    choices: Vec<&'f [Vec<Fact>]>,
    atoms: Vec<Atom>,
}

impl Facts {
    pub fn atom(&mut self, range: Range) -> Atom {
        let atom = Atom(self.atoms.len());
        self.atoms.push(Known { range, definition: Vec::new(), support: vec![atom] });
        atom
    }

    pub fn next_atom(&self) -> Atom {
        Atom(self.atoms.len())
    }

    /// The definition counts only beside a fact that mentions the atom.
    pub fn define(&mut self, atom: Atom, definition: Vec<Fact>) {
        let mut support = self.support_of_facts(&definition);
        support.extend((!support.contains(&atom)).then_some(atom));
        (self.atoms[atom.0].support, self.atoms[atom.0].definition) = (support, definition);
    }

    /// The atoms that an expression rests on.
    pub fn support(&self, linear: &Linear) -> Vec<Atom> {
        tidy(linear.atoms().flat_map(|atom| &self.atoms[atom.0].support).copied().collect())
    }

    fn support_of_facts(&self, facts: &[Fact]) -> Vec<Atom> {
        let mut all = Vec::new();
        for fact in facts {
            fact.for_each_linear(&mut |linear| {
                all.extend(linear.atoms().flat_map(|it| &self.atoms[it.0].support))
            });
        }
        self.spend(all.len() / 8);
        tidy(all)
    }

    pub fn extend(&mut self, earlier: Path, fact: Fact) -> Path {
        if fact.is_true() {
            return earlier;
        }
        self.steps.push(Step { support: self.support_of_facts(std::slice::from_ref(&fact)), fact, earlier });
        Path(self.steps.len())
    }

    /// The facts of a path that come after `start`, the latest first.
    pub fn since(&self, start: Path, path: Path) -> impl Iterator<Item = &Fact> {
        self.steps_since(start, path).map(|step| &step.fact)
    }

    fn steps_since(&self, start: Path, path: Path) -> impl Iterator<Item = &Step> {
        let step = move |path: Path| (path > start).then(|| &self.steps[path.0 - 1]);
        std::iter::successors(step(path), move |latest| step(latest.earlier))
    }

    fn spend(&self, work: usize) {
        self.work.set(self.work.get() + work);
    }

    /// The range that follows from the atoms' own ranges.
    pub fn plain_range(&self, linear: &Linear) -> Range {
        let point = |value| Range::new(value, value);
        linear
            .terms
            .iter()
            .fold(point(linear.constant), |sum, &(atom, times)| sum + self.atoms[atom.0].range * point(times))
    }

    pub fn minimum(&self, linear: &Linear, path: Path) -> i128 {
        -self.maximum(&-linear, path)
    }

    pub fn range(&self, linear: &Linear, path: Path) -> Range {
        Range::new(self.minimum(linear, path), self.maximum(linear, path)).meet(self.plain_range(linear))
    }

    pub fn maximum(&self, linear: &Linear, path: Path) -> i128 {
        self.search(linear, path, None)
    }

    pub fn is_at_most(&self, linear: &Linear, most: i128, path: Path) -> bool {
        self.search(linear, path, Some(most)) <= most
    }

    /// Whether one of the latest facts of a path is seen to be at odds with the others.
    pub fn contradict(&self, path: Path) -> bool {
        self.steps_since(Path::default(), path).take(8).any(|step| {
            let mut system = System::default();
            self.related(step.support.clone(), path)
                .into_iter()
                .for_each(|fact| self.take_in_fact(&mut system, fact));
            self.split(system, Some(-Range::INFINITY), &mut { MOST_SPLITS }) <= -Range::INFINITY
        })
    }

    /// Given `enough`, the search ends as soon as it knows whether the maximum is at most that.
    fn search(&self, linear: &Linear, path: Path, enough: Option<i128>) -> i128 {
        let plain = self.plain_range(linear).high;
        if linear.terms.is_empty() || Some(plain) <= enough {
            return plain;
        }
        let mut system = System::default();
        self.take_in(&mut system, linear - &GOAL.into());
        self.related(self.support(linear), path)
            .into_iter()
            .for_each(|fact| self.take_in_fact(&mut system, fact));
        self.split(system, enough, &mut { MOST_SPLITS }).min(plain)
    }

    /// The facts of a path that bear on some atoms, the nearest first.
    pub fn related(&self, mut atoms: Vec<Atom>, path: Path) -> Vec<&Fact> {
        let (mut rest, mut related): (Vec<&Step>, _) =
            (self.steps_since(Path::default(), path).collect(), Vec::new());
        for _ in 0..4 {
            self.spend(rest.len() * (1 + atoms.len() / 16) / 4);
            let is_near = |step: &mut &Step| step.support.iter().any(|atom| atoms.contains(atom));
            let mut near: Vec<&Step> = rest.extract_if(.., is_near).collect();
            // An early test often guards all that follows it, so both ends of a long path are kept.
            near.sort_by_key(|step| matches!(step.fact, Fact::Either(_)));
            let room = MOST_FACTS - related.len();
            if near.len() > room {
                let plain = near.partition_point(|step| matches!(step.fact, Fact::Natural(_)));
                near.drain(if plain > room { room / 2..plain - room / 2 } else { room..near.len() });
                near.truncate(room);
            }
            let known = atoms.len();
            for atom in near.iter().flat_map(|step| &step.support) {
                atoms.extend((!atoms.contains(atom)).then_some(atom));
            }
            related.extend(near.iter().map(|step| &step.fact));
            if atoms.len() == known {
                break;
            }
        }
        related
    }

    fn take_in_fact<'f>(&'f self, system: &mut System<'f>, fact: &'f Fact) {
        match fact {
            Fact::Natural(linear) => self.take_in(system, linear.clone()),
            Fact::Either(cases) => system.choices.push(cases),
        }
    }

    fn take_in<'f>(&'f self, system: &mut System<'f>, row: Linear) {
        let is_new = |atom: &Atom| *atom != GOAL && !system.atoms.contains(atom);
        let new: Vec<Atom> = row.atoms().filter(is_new).collect();
        system.rows.push(row);
        system.atoms.extend(&new);
        for atom in new {
            let Known { range, definition, .. } = &self.atoms[atom.0];
            system.rows.extend((range.low > -Range::INFINITY).then(|| Linear::from(atom) + -range.low));
            system.rows.extend((range.high < Range::INFINITY).then(|| -&Linear::from(atom) + range.high));
            if system.atoms.len() <= MOST_SUPPORT {
                definition.iter().for_each(|fact| self.take_in_fact(system, fact));
            }
        }
    }

    fn split<'f>(&'f self, mut system: System<'f>, enough: Option<i128>, splits: &mut usize) -> i128 {
        let whole = self.eliminate(system.rows.clone(), system.atoms.clone());
        if system.choices.is_empty() || *splits == 0 || whole <= enough.unwrap_or(-Range::INFINITY) {
            return whole;
        }
        *splits -= 1;
        let mut greatest = -Range::INFINITY;
        for case in system.choices.remove(0) {
            let mut branch = system.clone();
            case.iter().for_each(|fact| self.take_in_fact(&mut branch, fact));
            greatest = greatest.max(self.split(branch, enough, splits));
            if greatest >= whole || enough.is_some_and(|enough| greatest > enough) {
                return whole;
            }
        }
        greatest
    }

    /// The greatest value of [`GOAL`] that the rows allow, which is minus infinity if they contradict one another.
    fn eliminate(&self, mut rows: Vec<Linear>, mut atoms: Vec<Atom>) -> i128 {
        loop {
            rows.iter_mut().for_each(tighten);
            if rows.iter().any(|row| row.as_constant().is_some_and(|it| it < 0)) {
                return -Range::INFINITY;
            }
            rows.retain(|row| !row.terms.is_empty());
            rows.sort_unstable();
            rows.dedup_by(|weaker, stronger| weaker.terms == stronger.terms);
            self.spend(4 + rows.len() * (1 + atoms.len() / 4));
            let products = |atom: Atom| {
                let count = |sign| rows.iter().filter(|row| row.coefficient(atom).signum() == sign).count();
                count(1) * count(-1)
            };
            let Some(at) = (0..atoms.len()).min_by_key(|&at| products(atoms[at])) else { break };
            let atom = atoms.swap_remove(at);
            let with: Vec<Linear> = rows.extract_if(.., |row| row.coefficient(atom) != 0).collect();
            let (lower, upper): (Vec<&Linear>, Vec<&Linear>) =
                with.iter().partition(|row| row.coefficient(atom) > 0);
            let pairs = lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high)));
            let sums = pairs
                .filter_map(|(low, high)| low.combine(-high.coefficient(atom), high, low.coefficient(atom)));
            let is_tame = |row: &Linear| row.terms.iter().all(|term| term.1.unsigned_abs() < 1 << 60);
            rows.extend(sums.filter(is_tame).take(MOST_ROWS.saturating_sub(rows.len())));
        }
        let limits = rows.iter().filter(|row| row.coefficient(GOAL) < 0).map(|row| row.constant);
        limits.fold(Range::INFINITY, i128::min).max(1 - Range::INFINITY)
    }
}

/// Divides a row by its common factor, rounding its constant down, as the atoms are integers.
fn tighten(row: &mut Linear) {
    let gcd = |mut left: i128, mut right: i128| {
        while right != 0 {
            (left, right) = (right, left % right);
        }
        left
    };
    if row.terms.iter().all(|term| term.1.abs() > 1) {
        let factor = row.terms.iter().fold(0, |factor, term| gcd(term.1.abs(), factor)).max(1);
        row.terms.iter_mut().for_each(|term| term.1 /= factor);
        row.constant = row.constant.div_euclid(factor);
    }
}

/// Keeps the oldest atoms, which are nearest to the arguments.
fn tidy(mut atoms: Vec<Atom>) -> Vec<Atom> {
    atoms.sort_unstable();
    atoms.dedup();
    atoms.truncate(MOST_SUPPORT);
    atoms
}
