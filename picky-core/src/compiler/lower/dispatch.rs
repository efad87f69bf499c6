//! A long `cond` or `cases` on literals, as a search.
//!
//! Rows that start by testing one value are grouped by what they want of it. No value suits two groups, so only the
//! order within a group matters. A String is looked up in an index, and a Number is found by halving. Each row's code
//! is still written once.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::Lowerer;
use super::builder::Destination;
use super::cluster::{Cluster, cluster};
use super::ir::{Atom, Label, Repr, Statement, Test};
use super::primitive::number;
use super::row::{Key, Row, RowTest, Subject};
use crate::runtime::error::Span;
use crate::runtime::library::Helper;
use crate::runtime::values::TextTest;
use crate::runtime::values::scalar::Comparison;

/// Fewer rows than this are as quick to try in turn.
pub(super) const FEWEST_ROWS: usize = 8;

/// Where a row that matches sends its value, and the block that it then leaves.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub destination: Destination,
    pub end: Label,
    pub span: Span,
}

/// The rows that want a Number from `low` to `high`.
struct Group<'r, 'c> {
    low: i64,
    high: i64,
    rows: Vec<&'r Row<'c>>,
}

impl<'c> Lowerer<'c> {
    /// Tries rows in order, whose cells before `column` are known to match, and goes on if none does.
    pub(super) fn choose(&mut self, mut rows: &[&Row<'c>], column: usize, choice: Choice) {
        while let Some(first) = rows.first() {
            let fewest = if column == 0 { FEWEST_ROWS } else { FEWEST_ROWS / 2 };
            let clusters = cluster(rows, column);
            let (texts, groups, count) = match clusters {
                Some((_, count)) => (Vec::new(), Vec::new(), count),
                None => group(rows, column),
            };
            let is_long = count >= fewest;
            if is_long {
                let value = self.subject(&first.cells[column].subject, choice.span);
                self.block(|lowerer, none| match &clusters {
                    Some((clusters, _)) => {
                        lowerer.search_clusters(clusters, rows, Search { value, column, none, choice })
                    }
                    None => lowerer.search_groups(value, &texts, &groups, column, none, choice),
                });
            }
            let (done, rest) = rows.split_at(count.max(1));
            done.iter().filter(|_| !is_long).for_each(|row| self.try_row(row, column, choice));
            rows = rest;
        }
    }

    fn try_row(&mut self, row: &Row<'c>, column: usize, choice: Choice) {
        self.alternative(choice.end, |lowerer, next| {
            match row.test {
                _ if row.is_complete && column == row.cells.len() => {}
                RowTest::Match(pattern, value) => lowerer.pattern(pattern, value, Some(next), choice.span),
                RowTest::All(ref tests) => {
                    let known = row.cells[..column].last().map_or(0, |cell| cell.tests);
                    tests[known..]
                        .iter()
                        .for_each(|test| lowerer.lower(test, Destination::BreakIf(false, next)));
                }
            }
            row.guard.iter().for_each(|guard| lowerer.lower(guard, Destination::BreakIf(false, next)));
            lowerer.lower(row.body, choice.destination);
        });
    }

    fn subject(&mut self, subject: &Subject<'c>, span: Span) -> Atom {
        match subject {
            Subject::Path(path) => {
                // It is the text of one row, and is read for them all.
                let plan = self.plan.take();
                let value = self.atom(path);
                self.plan = plan;
                value
            }
            Subject::Part(value, fields) => fields
                .iter()
                .fold(*value, |whole, &(tag, at)| self.field(whole, at, Some(tag), Repr::Value, span)),
        }
    }

    fn search_groups(
        &mut self,
        subject: Atom,
        texts: &[&'c str],
        groups: &[Group<'_, 'c>],
        column: usize,
        none: Label,
        choice: Choice,
    ) {
        let search = |value| Search { value, column, none, choice };
        match texts.len() {
            0 => self.halve(groups, (i64::MIN, i64::MAX), &search(subject)),
            1..=4 => texts.iter().zip(groups).for_each(|(text, group)| {
                self.alternative(none, |lowerer, next| {
                    let text = lowerer.string(text);
                    lowerer.break_if(Test::Text(TextTest::Equal, subject, text), false, next, choice.span);
                    lowerer.choose(&group.rows, column + 1, choice);
                });
            }),
            count => {
                let texts = self.list(texts, choice.span, |lowerer, text| lowerer.string(text));
                let place = self.helper(Helper::Position, vec![subject, texts], choice.span);
                self.halve(groups, (-1, count as i64 - 1), &search(place));
            }
        }
    }

    /// The keys of a cluster stand together in the index, so it is a stretch of places.
    fn search_clusters(&mut self, clusters: &[Cluster<'c>], rows: &[&Row<'c>], search: Search) {
        let members: Vec<_> = clusters.iter().map(|cluster| cluster.rows(rows)).collect();
        let (mut keys, mut groups) = (Vec::new(), Vec::new());
        for (cluster, members) in clusters.iter().zip(&members) {
            let low = keys.len() as i64;
            keys.extend(&cluster.keys);
            groups.push(Group {
                low,
                high: keys.len() as i64 - 1,
                rows: members.iter().map(|row| &**row).collect(),
            });
        }
        let value = self.position(search.value, &keys, search.choice.span);
        self.halve(&groups, (-1, keys.len() as i64 - 1), &Search { value, ..search });
    }

    /// Where a value stands among the literals of some patterns, or -1.
    pub(super) fn position(&mut self, value: Atom, keys: &[Key<'c>], span: Span) -> Atom {
        let keys = self.list(keys, span, |lowerer, key| match *key {
            Key::Text(text) => lowerer.string(text),
            Key::Between(only, _) => number(only),
        });
        self.helper(Helper::Position, vec![value, keys], span)
    }

    /// The value is known to be from `low` to `high`.
    fn halve(&mut self, groups: &[Group<'_, 'c>], (low, high): (i64, i64), search: &Search) {
        let leave_if = |lowerer: &mut Self, comparison, bound, label| {
            lowerer.break_if(
                Test::Numbers(comparison, search.value, number(bound)),
                true,
                label,
                search.choice.span,
            );
        };
        match groups.split_at(groups.len() / 2) {
            (_, []) => {}
            ([], [only, ..]) => {
                if low < only.low {
                    leave_if(self, Comparison::Less, only.low, search.none);
                }
                if only.high < high {
                    leave_if(self, Comparison::Greater, only.high, search.none);
                }
                self.choose(&only.rows, search.column + 1, search.choice);
            }
            (lower, upper @ [middle, ..]) => {
                self.block(|lowerer, above| {
                    leave_if(lowerer, Comparison::GreaterOrEqual, middle.low, above);
                    lowerer.halve(lower, (low, middle.low - 1), search);
                    lowerer.emit(Statement::Break(search.none));
                });
                self.halve(upper, (middle.low, high), search);
            }
        }
    }
}

struct Search {
    value: Atom,
    column: usize,
    /// The block to leave if no row matches.
    none: Label,
    choice: Choice,
}

/// Groups as many of the first rows as it can, and says how many. A String stands for its place among those returned.
fn group<'r, 'c>(rows: &[&'r Row<'c>], column: usize) -> (Vec<&'c str>, Vec<Group<'r, 'c>>, usize) {
    let (mut texts, mut places) = (Vec::new(), HashMap::default());
    let (mut groups, mut decided) = (BTreeMap::<i64, Group<'r, 'c>>::new(), Decided::default());
    let mut count = 0;
    for &row in rows {
        let Some(cell) = row.cells.get(column).filter(|it| it.subject.is(&rows[0].cells[column].subject))
        else {
            break;
        };
        let (low, high) = match cell.key {
            Key::Between(low, high) => (low, high),
            Key::Text(text) => {
                let place = *places.entry(text).or_insert_with(|| {
                    texts.push(text);
                    texts.len() as i64 - 1
                });
                (place, place)
            }
        };
        if let Some((low, high)) = decided.trim(low, high) {
            match groups.range_mut(..=high).next_back().map(|it| it.1).filter(|before| before.high >= low) {
                Some(same) if (same.low, same.high) == (low, high) => same.rows.push(row),
                Some(_) => break,
                None => _ = groups.insert(low, Group { low, high, rows: vec![row] }),
            }
            if row.is_complete && row.guard.is_none() && row.cells.len() == column + 1 {
                decided.add(low, high);
            }
        }
        count += 1;
    }
    (texts, groups.into_values().collect(), count)
}

/// The Numbers that an earlier row is sure to take, as stretches that do not touch.
#[derive(Default)]
struct Decided(BTreeMap<i64, i64>);

impl Decided {
    fn around(&self, number: i64) -> Option<(i64, i64)> {
        self.0
            .range(..=number)
            .next_back()
            .map(|(&low, &high)| (low, high))
            .filter(|&(_, high)| number <= high)
    }

    /// What is left of a stretch without its decided ends, so that a ladder of thresholds has no overlap.
    fn trim(&self, low: i64, high: i64) -> Option<(i64, i64)> {
        let low = self.around(low).map_or(Some(low), |(_, end)| end.checked_add(1))?;
        let high = self.around(high).map_or(Some(high), |(start, _)| start.checked_sub(1))?;
        (low <= high).then_some((low, high))
    }

    fn add(&mut self, low: i64, high: i64) {
        let before = low.checked_sub(1).and_then(|last| self.around(last));
        let after = high.checked_add(1).and_then(|next| self.0.remove(&next));
        self.0.insert(before.map_or(low, |(start, _)| start), after.unwrap_or(high));
    }
}
