//! A clause of a `cond` or a `cases`, seen as a row of a table: the literals that it starts by testing, and the rest.

use super::Lowerer;
use super::ir::Atom;
use crate::compiler::check::core::{Clause, Connective, Pattern, Term, TermKind};
use crate::compiler::read::Literal;
use crate::compiler::types::Head;
use crate::runtime::library::Implementation;
use crate::runtime::values::scalar::Comparison;
use crate::runtime::values::{Tag, TextTest};

#[derive(Clone)]
pub(super) struct Row<'c> {
    pub cells: Vec<Cell<'c>>,
    /// Whether it tests nothing else, its guard apart.
    pub is_complete: bool,
    pub test: RowTest<'c>,
    pub guard: Option<&'c Term>,
    pub body: &'c Term,
}

#[derive(Clone)]
pub(super) enum RowTest<'c> {
    All(Vec<&'c Term>),
    Match(&'c Pattern, Atom),
}

#[derive(Clone)]
pub(super) struct Cell<'c> {
    pub subject: Subject<'c>,
    pub key: Key<'c>,
    /// The further keys that an `or` pattern accepts.
    pub alternatives: Vec<Key<'c>>,
    /// How many of the row's tests this cell and those before it stand for.
    pub tests: usize,
}

#[derive(Clone)]
pub(super) enum Subject<'c> {
    /// A variable, or a field of one.
    Path(&'c Term),
    /// The value of a `cases`, and the fields that lead into it.
    Part(Atom, Vec<(Tag, usize)>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key<'c> {
    Text(&'c str),
    /// The least and the greatest.
    Between(i64, i64),
}

/// The columns that are looked at. Each nests the code a little deeper.
const COLUMNS: usize = 4;

impl<'c> Key<'c> {
    pub fn of_pattern(pattern: &'c Pattern) -> Option<Self> {
        match *pattern {
            Pattern::Literal(Literal::String(ref text)) => Some(Self::Text(text)),
            Pattern::Literal(Literal::Integer(number)) => Some(Self::Between(number, number)),
            _ => None,
        }
    }
}

impl<'c> Cell<'c> {
    pub fn keys(&self) -> impl Iterator<Item = Key<'c>> {
        std::iter::once(self.key).chain(self.alternatives.iter().copied())
    }
}

impl Subject<'_> {
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Path(left), Self::Path(right)) => is_same_path(left, right),
            (Self::Part(_, left), Self::Part(_, right)) => left == right,
            _ => false,
        }
    }
}

fn is_same_path(left: &Term, right: &Term) -> bool {
    match (&left.kind, &right.kind) {
        (TermKind::Local(left), TermKind::Local(right)) => left == right,
        (TermKind::Select(left, field), TermKind::Select(right, other)) => {
            field == other && is_same_path(left, right)
        }
        _ => false,
    }
}

fn conjuncts<'c>(test: &'c Term, all: &mut Vec<&'c Term>) {
    match &test.kind {
        TermKind::Logic(Connective::And, tests) => tests.iter().for_each(|test| conjuncts(test, all)),
        _ => all.push(test),
    }
}

impl<'c> Lowerer<'c> {
    pub(super) fn row_of_arm(&self, test: &'c Term, body: &'c Term) -> Row<'c> {
        let (mut tests, mut cells) = (Vec::new(), Vec::<Cell<'c>>::new());
        conjuncts(test, &mut tests);
        for ((subject, key), count) in tests.iter().map_while(|test| self.literal_test(test)).zip(1..) {
            let subject = Subject::Path(subject);
            match (cells.last_mut().filter(|last| last.subject.is(&subject)), key) {
                (Some(Cell { key: Key::Between(low, high), tests, .. }), Key::Between(least, greatest)) => {
                    (*low, *high, *tests) = (least.max(*low), greatest.min(*high), count);
                }
                _ => cells.push(Cell { subject, key, alternatives: Vec::new(), tests: count }),
            }
        }
        cells.truncate(COLUMNS);
        if self.has_probes() {
            // The search only passes over rows. One that it finds is tested whole, so that its probes report.
            cells.iter_mut().for_each(|cell| cell.tests = 0);
            tests = vec![test];
        }
        let is_complete = cells.last().is_some_and(|last| last.tests == tests.len());
        Row { cells, is_complete, test: RowTest::All(tests), guard: None, body }
    }

    /// A comparison of a path with a literal.
    fn literal_test(&self, test: &'c Term) -> Option<(&'c Term, Key<'c>)> {
        let TermKind::Apply(primitive, operands) = &test.kind else { return None };
        let comparison = match primitive.get().implementation {
            Implementation::Compare(comparison) => comparison,
            Implementation::TextTest(TextTest::Equal) => Comparison::Equal,
            _ => return None,
        };
        let (subject, comparison, literal) = match (&operands[0].kind, &operands[1].kind) {
            (_, TermKind::Literal(literal)) => (&operands[0], comparison, literal),
            (TermKind::Literal(literal), _) => (&operands[1], comparison.mirrored(), literal),
            _ => return None,
        };
        let head = self.checked.types.head(subject.ty);
        let key = match (literal, comparison) {
            (Literal::String(text), Comparison::Equal) if head == Some(Head::String) => Key::Text(text),
            _ if head != Some(Head::Number) => return None,
            (&Literal::Integer(bound), _) => match comparison {
                Comparison::Equal => Key::Between(bound, bound),
                Comparison::Less => Key::Between(i64::MIN, bound.checked_sub(1)?),
                Comparison::LessOrEqual => Key::Between(i64::MIN, bound),
                Comparison::Greater => Key::Between(bound.checked_add(1)?, i64::MAX),
                Comparison::GreaterOrEqual => Key::Between(bound, i64::MAX),
                Comparison::NotEqual => return None,
            },
            _ => return None,
        };
        is_same_path(subject, subject).then_some((subject, key))
    }

    pub(super) fn row_of_clause(&self, clause: &'c Clause, value: Atom) -> Row<'c> {
        let Clause { pattern, guard, body } = clause;
        let mut cells = Vec::new();
        let is_complete = self.literal_parts(pattern, value, &mut Vec::new(), &mut cells).is_some();
        Row { cells, is_complete, test: RowTest::Match(pattern, value), guard: guard.as_ref(), body }
    }

    /// Stops at the first part that is read, or tested, for anything but a literal.
    fn literal_parts(
        &self,
        pattern: &'c Pattern,
        value: Atom,
        path: &mut Vec<(Tag, usize)>,
        cells: &mut Vec<Cell<'c>>,
    ) -> Option<()> {
        let key = match pattern {
            Pattern::Any => return Some(()),
            _ if cells.len() == COLUMNS || path.len() > COLUMNS => return None,
            Pattern::Or(alternatives) => return self.literal_alternatives(alternatives, value, path, cells),
            Pattern::Variant(variant, fields) if self.checked.types[variant.data].variants.len() == 1 => {
                return fields.iter().try_for_each(|(at, field)| {
                    path.push((self.tag(*variant), *at));
                    self.literal_parts(field, value, path, cells).and(path.pop()).map(drop)
                });
            }
            _ => Key::of_pattern(pattern)?,
        };
        let subject = Subject::Part(value, path.clone());
        cells.push(Cell { subject, key, alternatives: Vec::new(), tests: cells.len() + 1 });
        Some(())
    }

    /// Alternatives make one cell if each starts by testing the same part.
    fn literal_alternatives(
        &self,
        alternatives: &'c [Pattern],
        value: Atom,
        path: &mut Vec<(Tag, usize)>,
        cells: &mut Vec<Cell<'c>>,
    ) -> Option<()> {
        self.effort.count_looks(alternatives.len());
        let (mut joined, mut is_complete) = (None::<Cell<'c>>, true);
        for alternative in alternatives {
            let mut own = Vec::new();
            is_complete &= self.literal_parts(alternative, value, path, &mut own).is_some() && own.len() == 1;
            let first = own.into_iter().next()?;
            match &mut joined {
                None => joined = Some(first),
                Some(cell) if cell.subject.is(&first.subject) => cell.alternatives.extend(first.keys()),
                Some(_) => return None,
            }
        }
        cells.push(Cell { tests: cells.len() + 1, ..joined? });
        is_complete.then_some(())
    }
}
