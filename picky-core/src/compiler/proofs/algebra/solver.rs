//! How large a linear expression can be, given some facts: Fourier–Motzkin elimination, with a split on each `Either`.
//!
//! Every limit here works by forgetting facts, so an answer may be too large and is never too small.

use std::cell::{Cell, RefCell};

use super::{Atom, Fact, Linear, Range};
use crate::compiler::order::Arrange;
use foldhash::HashMap;

/// The facts on one way through a program: the latest, which leads back to the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path(usize);

struct Known {
    range: Range,
    /// What holds wherever it has been computed.
    definition: Vec<Fact>,
    /// Itself, and the atoms that its definition rests on. Sorted.
    support: Vec<Atom>,
    /// No fact up to this one can rest on it.
    birth: Path,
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
    /// What [`Self::mentions`] has found at intervals along paths, so that no search goes back all the way.
    landmarks: RefCell<HashMap<(Atom, Path), Vec<Path>>>,
    /// There are so many questions that each gets few splits.
    pub is_hurried: bool,
    /// The work that has been done.
    pub work: Cell<usize>,
}

const MOST_SUPPORT: usize = 24;
const MOST_FACTS: usize = 48;
const MOST_ROWS: usize = 160;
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
        let birth = Path(self.steps.len());
        self.atoms.push(Known { range, definition: Vec::new(), support: vec![atom], birth });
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
        self.prefixes(start, path).map(|end| self.latest(end))
    }

    /// A path and each shorter one, back to `start` and without it.
    pub fn prefixes(&self, start: Path, path: Path) -> impl Iterator<Item = Path> {
        let later = move |path: Path| (path > start).then_some(path);
        std::iter::successors(later(path), move |&end| later(self.step(end).earlier))
    }

    pub fn latest(&self, path: Path) -> &Fact {
        &self.step(path).fact
    }

    fn step(&self, path: Path) -> &Step {
        &self.steps[path.0 - 1]
    }

    fn most_splits(&self) -> usize {
        if self.is_hurried { 4 } else { 96 }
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
        self.prefixes(Path::default(), path).take(8).any(|end| {
            let mut system = System::default();
            self.related(self.step(end).support.clone(), path)
                .into_iter()
                .for_each(|fact| self.take_in_fact(&mut system, fact));
            self.split(system, Some(-Range::INFINITY), &mut self.most_splits()) <= -Range::INFINITY
        })
    }

    /// Whether all the facts of a path, taken together, are seen to be at odds.
    pub fn are_at_odds(&self, path: Path) -> bool {
        let mut system = System::default();
        self.since(Path::default(), path).for_each(|fact| self.take_in_fact(&mut system, fact));
        self.split(system, Some(-Range::INFINITY), &mut self.most_splits()) <= -Range::INFINITY
    }

    /// Given `enough`, the search ends as soon as it knows whether the maximum is at most that.
    fn search(&self, linear: &Linear, path: Path, enough: Option<i128>) -> i128 {
        let plain = self.plain_range(linear).high;
        if linear.terms.is_empty() || Some(plain) <= enough {
            return plain;
        }
        let (related, gap) = (self.related(self.support(linear), path), -linear);
        // Most questions are answered by one fact, word for word.
        let stated = related.iter().filter_map(|fact| match fact {
            Fact::Natural(own) if fact.is_like(&gap) => Some(own.constant + linear.constant),
            _ => None,
        });
        if let Some(stated) = stated.min().filter(|&stated| Some(stated) <= enough) {
            return stated;
        }
        let mut system = System::default();
        self.take_in(&mut system, linear - &GOAL.into());
        related.into_iter().for_each(|fact| self.take_in_fact(&mut system, fact));
        self.split(system, enough, &mut self.most_splits()).min(plain)
    }

    /// The prefixes of a path whose latest facts rest on an atom, the shortest first.
    fn mentions(&self, atom: Atom, path: Path) -> Vec<Path> {
        const INTERVAL: usize = 32;
        let (mut landmarks, birth) = (self.landmarks.borrow_mut(), self.atoms[atom.0].birth);
        let unread: Vec<Path> =
            self.prefixes(birth, path).take_while(|&end| !landmarks.contains_key(&(atom, end))).collect();
        let read = unread.last().map_or(path, |&end| self.step(end).earlier);
        let mut found = landmarks.get(&(atom, read)).cloned().unwrap_or_default();
        self.spend(1 + (unread.len() + found.len()) / 4);
        for (count, end) in (1..).zip(unread.into_iter().rev()) {
            found.extend(self.step(end).support.contains(&atom).then_some(end));
            if count % INTERVAL == 0 {
                found.reverse();
                self.thin(&mut found, MOST_FACTS);
                found.arrange();
                self.spend(found.len() / 4);
                landmarks.insert((atom, end), found.clone());
            }
        }
        found
    }

    /// Leaves at most `room` facts, the plain ones first. An early test often guards all that follows it, so both
    /// ends of a long path are kept.
    fn thin(&self, ends: &mut Vec<Path>, room: usize) {
        let is_plain = |end: &Path| matches!(self.latest(*end), Fact::Natural(_));
        ends.arrange_by_key(|end| !is_plain(end));
        if ends.len() > room {
            let plain = ends.partition_point(is_plain);
            let (from, to) = if plain > room { (0, plain) } else { (plain, ends.len()) };
            let half = (room - from) / 2;
            ends.drain(from + half..to - half);
            ends.truncate(room);
        }
    }

    /// The facts of a path that bear on some atoms, the nearest first.
    pub fn related(&self, mut atoms: Vec<Atom>, path: Path) -> Vec<&Fact> {
        let (mut related, mut asked, newest) = (Vec::new(), 0, atoms.iter().copied().max());
        for _ in 0..4 {
            let mut near: Vec<Path> =
                atoms[asked..].iter().flat_map(|&atom| self.mentions(atom, path)).collect();
            near.arrange_by(|left, right| right.cmp(left));
            near.dedup();
            near.retain(|end| !related.contains(end));
            // The newest atom has the fewest facts, which those of an older one must not crowd out.
            if near.len() > MOST_FACTS {
                near.arrange_by_key(|&end| {
                    !newest.is_some_and(|atom| self.step(end).support.contains(&atom))
                });
            }
            self.thin(&mut near, MOST_FACTS - related.len());
            asked = atoms.len();
            for atom in near.iter().flat_map(|&end| &self.step(end).support) {
                atoms.extend((!atoms.contains(atom)).then_some(atom));
            }
            related.extend(near);
            if atoms.len() == asked || related.len() + 1 >= MOST_FACTS {
                break;
            }
        }
        related.into_iter().map(|end| self.latest(end)).collect()
    }

    /// The atoms that an expression rests on, and those that facts relate to them.
    pub fn neighbours(&self, linear: &Linear, path: Path) -> Vec<Atom> {
        let mut atoms = self.support(linear);
        for fact in self.related(atoms.clone(), path) {
            fact.for_each_linear(&mut |linear| atoms.extend(self.support(linear)));
        }
        self.spend(atoms.len() / 4);
        atoms.arrange();
        atoms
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
            rows.arrange();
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
    atoms.arrange();
    atoms.dedup();
    atoms.truncate(MOST_SUPPORT);
    atoms
}
