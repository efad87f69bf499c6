//! Whether the patterns of a `cases` cover every value, and whether each can be reached.
//!
//! This explores the decision tree of the patterns without building it. A row lists only the tests that its
//! clause still needs, so wide records cost little, and a branch that can teach nothing new is cut.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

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

impl<'p> View<'p> {
    /// The case that this demands, unless it matches anything.
    fn case(self) -> Option<(Case<'p>, Self)> {
        let case = match self {
            Self::Whole(Pattern::Any | Pattern::Bind(_) | Pattern::Literal(Literal::Float(_))) => {
                return None;
            }
            Self::Whole(Pattern::List(items, rest)) => return Self::Items(items, rest.as_deref()).case(),
            Self::Items([], Some(rest)) => return Self::Whole(rest).case(),
            Self::Items([], None) => Case::Empty,
            Self::Items(..) => Case::Cons,
            Self::Whole(Pattern::Variant(variant, _)) => Case::Variant(*variant),
            Self::Whole(Pattern::Literal(Literal::Boolean(boolean))) => Case::Boolean(*boolean),
            Self::Whole(Pattern::Literal(Literal::Integer(number))) => Case::Number(*number),
            Self::Whole(Pattern::Literal(Literal::String(text))) => Case::String(text),
        };
        Some((case, self))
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

#[derive(Clone)]
struct Row<'p> {
    clause: usize,
    /// The next to make is last.
    tests: Vec<(Part, Case<'p>, View<'p>)>,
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
}

pub(super) fn analyse(
    patterns: &[&Pattern],
    types: &Types,
    symbols: &Symbols,
    budget: &mut Budget,
) -> Result<Coverage, Exhausted> {
    let mut explorer = Explorer { types, symbols, parts: HashMap::new(), choices: Vec::new(), waiting: 0 };
    let mut coverage = Coverage { missing: None, is_reached: vec![false; patterns.len()] };
    let rows = patterns.iter().enumerate().map(|(clause, pattern)| Row {
        clause,
        tests: View::Whole(pattern).case().map(|(case, view)| (0, case, view)).into_iter().collect(),
    });
    let mut pending = vec![(rows.collect::<Vec<Row<'_>>>(), None)];
    explorer.waiting = weight(&pending[0].0);
    while let Some((mut rows, path)) = pending.pop() {
        explorer.waiting -= weight(&rows);
        // Later choices are those of branches that are done.
        explorer.choices.truncate(path.map_or(0, |at| at + 1));
        let catch_all = rows.iter().position(|row| row.tests.is_empty());
        rows.truncate(catch_all.map_or(rows.len(), |at| at + 1));
        let is_settled = catch_all.is_some() || coverage.missing.is_some();
        if is_settled && rows.iter().all(|row| coverage.is_reached[row.clause]) {
            continue;
        }
        match rows.first().map(|row| (row.clause, row.tests.last())) {
            None => coverage.missing = Some(explorer.witness(path)),
            Some((clause, None)) => coverage.is_reached[clause] = true,
            Some((_, Some(&(part, ..)))) => {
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
    /// For each case of `part` that the rows tell apart, the rows that can still match.
    fn split(
        &mut self,
        rows: Vec<Row<'p>>,
        part: Part,
        budget: &mut Budget,
    ) -> Result<BTreeMap<Case<'p>, Vec<Row<'p>>>, Exhausted> {
        let named = rows.iter().filter_map(|row| row.tests.iter().rfind(|test| test.0 == part));
        let mut branches: BTreeMap<Case<'p>, Vec<Row<'p>>> = named.map(|test| (test.1, Vec::new())).collect();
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
                branches.values_mut().for_each(|branch| branch.push(row.clone()));
                continue;
            };
            let (_, case, view) = row.tests.remove(at);
            let fields = view.fields();
            let compared = if let Case::String(text) = case { text.len() / 64 } else { 0 };
            budget.spend(1 + row.tests.len() - at + fields.len() + compared)?;
            for (position, field) in fields.into_iter().rev() {
                let Some((case, view)) = field.case() else { continue };
                let next = self.parts.len() + 1;
                row.tests.push((*self.parts.entry((part, position)).or_insert(next), case, view));
            }
            branches.entry(case).or_default().push(row);
        }
        Ok(branches)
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
