//! Whether the patterns of a `cases` cover every value, and whether each can be reached.
//!
//! This explores the decision tree of the patterns without building it. A row lists only the tests that its
//! clause still needs, so wide records cost little, and a branch that can teach nothing new is cut. An `or` stays
//! whole until its part is tested. Its alternatives then tend to leave the same rows, which are explored only once.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::hash::{Hash, Hasher};

use foldhash::HashSet;

use super::core::Pattern;
use crate::compiler::bounds::{Budget, Exhausted};
use crate::compiler::diagnostic::quote_name;
use crate::compiler::read::{Literal, Symbols};
use crate::compiler::types::{Types, VariantId};

pub(super) struct Coverage {
    /// A value that no pattern matches, as source.
    pub missing: Option<String>,
    pub is_reached: Vec<bool>,
}

/// A part of the subject. Part 0 is the whole.
type Part = usize;

/// The outermost form of a value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Case<'p> {
    Variant(VariantId),
    Empty,
    Cons,
    Boolean(bool),
    Number(i64),
    String(&'p str),
    /// A String of this length, which no pattern has.
    OtherString(usize),
}

/// A pattern, or what is left of a list pattern after some elements.
#[derive(Clone, Copy)]
enum View<'p> {
    Whole(&'p Pattern),
    Items(&'p [Pattern], Option<&'p Pattern>),
}

/// Views are the same if they are of the same place in a pattern.
impl PartialEq for View<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.place() == other.place()
    }
}

impl Eq for View<'_> {}

impl Hash for View<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.place().hash(hasher);
    }
}

impl<'p> View<'p> {
    fn place(self) -> (*const Pattern, Option<usize>) {
        match self {
            Self::Whole(pattern) => (pattern, None),
            Self::Items(items, _) => (items.as_ptr(), Some(items.len())),
        }
    }

    /// What there is to test, unless this matches anything.
    fn test(self) -> Option<Self> {
        match self {
            Self::Whole(Pattern::Any | Pattern::Bind(_) | Pattern::Literal(Literal::Float(_))) => None,
            Self::Whole(Pattern::List(items, rest)) => Self::Items(items, rest.as_deref()).test(),
            Self::Items([], Some(rest)) => Self::Whole(rest).test(),
            Self::Whole(Pattern::Or(all)) => {
                all.iter().all(|it| Self::Whole(it).test().is_some()).then_some(self)
            }
            _ => Some(self),
        }
    }

    /// How many alternatives it has.
    fn width(self) -> usize {
        match self {
            Self::Whole(Pattern::Or(all)) | Self::Items([], Some(Pattern::Or(all))) => all.len(),
            _ => 1,
        }
    }

    /// Each alternative of a test, after the case that it demands.
    fn cases(self) -> impl Iterator<Item = (Case<'p>, Self)> {
        let (only, several) = match self {
            Self::Whole(Pattern::Or(all)) => (None, &all[..]),
            _ => (Some(self), &[][..]),
        };
        let alternatives = only.into_iter().chain(several.iter().filter_map(|it| Self::Whole(it).test()));
        alternatives.filter_map(|view| Some((view.case()?, view)))
    }

    fn case(self) -> Option<Case<'p>> {
        Some(match self {
            Self::Items([], _) => Case::Empty,
            Self::Items(..) => Case::Cons,
            Self::Whole(Pattern::Variant(variant, _)) => Case::Variant(*variant),
            Self::Whole(Pattern::Literal(Literal::Boolean(boolean))) => Case::Boolean(*boolean),
            Self::Whole(Pattern::Literal(Literal::Integer(number))) => Case::Number(*number),
            Self::Whole(Pattern::Literal(Literal::String(text))) => Case::String(text),
            Self::Whole(_) => return None,
        })
    }

    fn fields(self) -> Vec<(usize, Self)> {
        match self {
            Self::Whole(Pattern::Variant(_, fields)) => {
                fields.iter().map(|(at, field)| (*at, Self::Whole(field))).collect()
            }
            Self::Items([first, items @ ..], rest) => {
                vec![(0, Self::Whole(first)), (1, Self::Items(items, rest))]
            }
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Row<'p> {
    clause: usize,
    is_guarded: bool,
    /// The next to make is last.
    tests: Vec<(Part, View<'p>)>,
}

/// The rows that may wait at once, by [`Row::weight`]. Steps alone would let their copies take gigabytes.
const MOST_WAITING: usize = 4_000_000;

impl Row<'_> {
    fn weight(&self) -> usize {
        1 + self.tests.len()
    }
}

fn weight(rows: &[Row<'_>]) -> usize {
    rows.iter().map(Row::weight).sum()
}

fn add<'p>(rows: &mut Vec<Row<'p>>, row: Row<'p>) {
    if rows.last() != Some(&row) {
        rows.push(row);
    }
}

/// One answer on the way down the tree.
struct Choice<'p> {
    part: Part,
    case: Case<'p>,
    previous: Option<usize>,
}

struct Explorer<'p> {
    types: &'p Types,
    symbols: &'p Symbols,
    /// From a part and a field's position to the field's part.
    parts: HashMap<(Part, usize), Part>,
    choices: Vec<Choice<'p>>,
    /// The weight of the rows in branches that have yet to be explored.
    waiting: usize,
    /// Whether an `or` has been split, without which rows seldom repeat.
    has_alternatives: bool,
    explored: HashSet<Vec<Row<'p>>>,
    /// The weight of `explored`.
    remembered: usize,
}

/// Each pattern comes with whether its clause has a guard.
pub(super) fn analyse(
    patterns: &[(&Pattern, bool)],
    types: &Types,
    symbols: &Symbols,
    budget: &mut Budget,
) -> Result<Coverage, Exhausted> {
    let mut explorer = Explorer {
        types,
        symbols,
        parts: HashMap::new(),
        choices: Vec::new(),
        waiting: 0,
        has_alternatives: false,
        explored: HashSet::default(),
        remembered: 0,
    };
    let mut coverage = Coverage { missing: None, is_reached: vec![false; patterns.len()] };
    let rows = patterns.iter().enumerate().map(|(clause, &(pattern, is_guarded))| Row {
        clause,
        is_guarded,
        tests: View::Whole(pattern).test().map(|view| (0, view)).into_iter().collect(),
    });
    let mut pending = vec![(rows.collect::<Vec<Row<'_>>>(), None)];
    explorer.waiting = weight(&pending[0].0);
    while let Some((mut rows, path)) = pending.pop() {
        explorer.waiting -= weight(&rows);
        // Later choices are those of branches that are done.
        explorer.choices.truncate(path.map_or(0, |at| at + 1));
        // A clause with a guard takes nothing from those after it, so it matters only until it is reached.
        let mut is_first = true;
        rows.retain(|row| {
            coverage.is_reached[row.clause] |= is_first && row.is_guarded && row.tests.is_empty();
            let is_kept = !(row.is_guarded && coverage.is_reached[row.clause]);
            is_first &= !is_kept;
            is_kept
        });
        let catch_all = rows.iter().position(|row| row.tests.is_empty() && !row.is_guarded);
        rows.truncate(catch_all.map_or(rows.len(), |at| at + 1));
        let is_settled = catch_all.is_some() || coverage.missing.is_some();
        if is_settled && rows.iter().all(|row| coverage.is_reached[row.clause]) {
            continue;
        }
        match rows.first().map(|row| (row.clause, row.tests.last())) {
            None => coverage.missing = Some(explorer.witness(path)),
            Some((clause, None)) => coverage.is_reached[clause] = true,
            Some((_, Some(&(part, _)))) => {
                if !explorer.is_new(&rows, budget)? {
                    continue;
                }
                let part = explorer.undecided_alternative(&rows).unwrap_or(part);
                for (case, rows) in explorer.split(rows, part, budget)?.into_iter().rev() {
                    explorer.choices.push(Choice { part, case, previous: path });
                    explorer.waiting += weight(&rows);
                    pending.push((rows, Some(explorer.choices.len() - 1)));
                }
            }
        }
    }
    Ok(coverage)
}

impl<'p> Explorer<'p> {
    /// Whether no branch so far has had these rows.
    fn is_new(&mut self, rows: &[Row<'p>], budget: &mut Budget) -> Result<bool, Exhausted> {
        if !self.has_alternatives {
            return Ok(true);
        }
        budget.spend(weight(rows) / 4)?;
        if self.explored.contains(rows) {
            return Ok(false);
        }
        if self.remembered + weight(rows) <= MOST_WAITING / 4 {
            self.remembered += weight(rows);
            self.explored.insert(rows.to_vec());
        }
        Ok(true)
    }

    /// A part that tells two alternatives of one clause apart. Testing others first would multiply their rows.
    fn undecided_alternative(&self, rows: &[Row<'p>]) -> Option<Part> {
        let pair = rows
            .windows(2)
            .filter(|_| self.has_alternatives)
            .find(|pair| pair[0].clause == pair[1].clause)?;
        Some(pair.iter().max_by_key(|row| row.tests.len())?.tests.last()?.0)
    }

    /// For each case of `part` that the rows tell apart, the rows that can still match.
    fn split(
        &mut self,
        rows: Vec<Row<'p>>,
        part: Part,
        budget: &mut Budget,
    ) -> Result<BTreeMap<Case<'p>, Vec<Row<'p>>>, Exhausted> {
        let mut branches: BTreeMap<Case<'p>, Vec<Row<'p>>> = BTreeMap::new();
        for (_, view) in rows.iter().filter_map(|row| row.tests.iter().rfind(|test| test.0 == part)) {
            budget.spend(view.width() - 1)?;
            view.cases().for_each(|(case, _)| _ = branches.insert(case, Vec::new()));
        }
        if let Some(other) = self.unnamed_case(&branches) {
            branches.insert(other, Vec::new());
        }
        let mut copied = 0;
        for mut row in rows {
            let Some(at) = row.tests.iter().rposition(|test| test.0 == part) else {
                budget.spend(branches.len() * (1 + row.tests.len() / 4))?;
                copied += branches.len() * row.weight();
                if self.waiting + copied > MOST_WAITING {
                    return Err(Exhausted);
                }
                branches.values_mut().for_each(|branch| add(branch, row.clone()));
                continue;
            };
            let (_, test) = row.tests.remove(at);
            budget.spend(row.tests.len() - at)?;
            let mut cases = test.cases();
            let Some((case, view)) = cases.next() else { continue };
            for (case, view) in cases {
                self.has_alternatives = true;
                budget.spend(row.tests.len() / 4)?;
                let row = self.open(row.clone(), part, view, budget)?;
                copied += row.weight();
                if self.waiting + copied > MOST_WAITING {
                    return Err(Exhausted);
                }
                add(branches.entry(case).or_default(), row);
            }
            add(branches.entry(case).or_default(), self.open(row, part, view, budget)?);
        }
        Ok(branches)
    }

    /// Adds the tests of the fields of `part` to a row, once its outermost form is known to be that of `view`.
    fn open(
        &mut self,
        mut row: Row<'p>,
        part: Part,
        view: View<'p>,
        budget: &mut Budget,
    ) -> Result<Row<'p>, Exhausted> {
        let fields = view.fields();
        let compared = if let Some(Case::String(text)) = view.case() { text.len() / 64 } else { 0 };
        budget.spend(1 + fields.iter().map(|(_, field)| field.width()).sum::<usize>() + compared)?;
        for (position, field) in fields.into_iter().rev() {
            let Some(test) = field.test() else { continue };
            let next = self.parts.len() + 1;
            row.tests.push((*self.parts.entry((part, position)).or_insert(next), test));
        }
        Ok(row)
    }

    /// One case to stand for all that no row names.
    fn unnamed_case<T>(&self, named: &BTreeMap<Case<'p>, T>) -> Option<Case<'p>> {
        const OTHER_STRINGS: &str = "abcdefghijklmnopqrstuvwxyz";
        let is_unnamed = |case: &Case<'p>| !named.contains_key(case);
        match *named.keys().next()? {
            Case::Variant(VariantId { data, .. }) => (0..self.types[data].variants.len())
                .map(|index| Case::Variant(VariantId { data, index }))
                .find(is_unnamed),
            Case::Empty | Case::Cons => [Case::Empty, Case::Cons].into_iter().find(is_unnamed),
            Case::Boolean(_) => [false, true].map(Case::Boolean).into_iter().find(is_unnamed),
            Case::Number(_) => (0..).map(Case::Number).find(is_unnamed),
            Case::String(_) | Case::OtherString(_) => {
                let longest =
                    named.keys().map(|case| if let Case::String(text) = case { text.len() } else { 0 }).max();
                let short =
                    (0..=OTHER_STRINGS.len()).map(|len| Case::String(&OTHER_STRINGS[..len])).find(is_unnamed);
                short.or(longest.map(|len| Case::OtherString(len + 1)))
            }
        }
    }

    fn witness(&self, mut path: Option<usize>) -> String {
        let mut known = HashMap::new();
        while let Some(choice) = path.map(|at| &self.choices[at]) {
            known.insert(choice.part, choice.case);
            path = choice.previous;
        }
        let mut out = String::new();
        self.write(Some(0), &known, &mut out);
        out
    }

    fn write(&self, mut part: Option<Part>, known: &HashMap<Part, Case<'p>>, out: &mut String) {
        /// A short pattern can stand for a value with very many fields.
        const ROOM: usize = 2_000;
        let case = |part: Option<Part>| known.get(&part?).copied();
        let field = |part: Option<Part>, position: usize| self.parts.get(&(part?, position)).copied();
        match case(part) {
            None => out.push('_'),
            Some(Case::Boolean(boolean)) => _ = write!(out, "{boolean}"),
            Some(Case::Number(number)) => _ = write!(out, "{number}"),
            Some(Case::String(text)) => _ = write!(out, "{text:?}"),
            Some(Case::OtherString(len)) => _ = write!(out, "{:?}", "a".repeat(len)),
            Some(Case::Empty | Case::Cons) => {
                out.push_str("{list");
                while case(part) == Some(Case::Cons) {
                    out.push(' ');
                    if out.len() > ROOM {
                        out.push('…');
                        break;
                    }
                    self.write(field(part, 0), known, out);
                    part = field(part, 1);
                }
                out.push('}');
            }
            Some(Case::Variant(variant)) => {
                out.extend(["{", &quote_name(&self.symbols[self.types[variant].name.symbol])]);
                for (position, declared) in self.types[variant].fields.iter().enumerate() {
                    out.push(' ');
                    if out.len() > ROOM {
                        out.push('…');
                        break;
                    }
                    if let Some(name) = declared.name.filter(|_| !variant.data.is_built_in()) {
                        out.extend([&quote_name(&self.symbols[name.symbol]), ": "]);
                    }
                    self.write(field(part, position), known, out);
                }
                out.push('}');
            }
        }
    }
}
