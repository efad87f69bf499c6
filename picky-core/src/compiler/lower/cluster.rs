//! Grouping rows that accept several literals each. Rows that share a literal go together, so that no value suits
//! two clusters and no row is written twice.

use std::borrow::Cow;

use foldhash::HashMap;

use super::row::{Key, Row, RowTest};
use crate::compiler::order::Arrange;

/// The rows of a cluster that differ in their keys are tried in turn, so past this many a new search starts.
const MOST_MIXED_ROWS: usize = 32;

#[derive(Default)]
pub(super) struct Cluster<'c> {
    pub keys: Vec<Key<'c>>,
    /// The places of its rows.
    places: Vec<usize>,
    /// Whether some row lacks some key.
    is_mixed: bool,
}

impl<'c> Cluster<'c> {
    /// Its rows, in order. Those of a mixed cluster must test their patterns again.
    pub fn rows<'r>(&self, all: &[&'r Row<'c>]) -> Vec<Cow<'r, Row<'c>>> {
        let row = |&at: &usize| match all[at] {
            row if self.is_mixed => Cow::Owned(Row { is_complete: false, ..row.clone() }),
            row => Cow::Borrowed(row),
        };
        self.places.iter().map(row).collect()
    }
}

/// Clusters as many of the first rows as it can, and says how many, unless none of them has an `or` in this column.
pub(super) fn cluster<'c>(rows: &[&Row<'c>], column: usize) -> Option<(Vec<Cluster<'c>>, usize)> {
    let first = rows[0].cells.get(column).filter(|_| matches!(rows[0].test, RowTest::Match(..)))?;
    let cells = rows.iter().map_while(|row| row.cells.get(column).filter(|it| it.subject.is(&first.subject)));
    cells.clone().find(|cell| !cell.alternatives.is_empty())?;
    let (mut clusters, mut owners) = (Vec::<Cluster<'c>>::new(), HashMap::<Key<'c>, usize>::default());
    let mut count = 0;
    for cell in cells {
        let keys = distinct(cell.keys());
        let touched = distinct(keys.iter().filter_map(|key| owners.get(key).copied()));
        match touched[..] {
            [only]
                if !clusters[only].is_mixed
                    && clusters[only].keys.len() == keys.len()
                    && keys.iter().all(|key| owners.contains_key(key)) =>
            {
                clusters[only].places.push(count);
            }
            _ if touched.iter().map(|&at| clusters[at].places.len()).sum::<usize>() >= MOST_MIXED_ROWS => {
                break;
            }
            _ => {
                let keys = keys.into_iter().filter(|key| !owners.contains_key(key)).collect();
                let mut joined = Cluster { keys, places: vec![count], is_mixed: !touched.is_empty() };
                for earlier in touched.into_iter().map(|at| std::mem::take(&mut clusters[at])) {
                    joined.keys.extend(earlier.keys);
                    joined.places.extend(earlier.places);
                }
                joined.places.arrange();
                owners.extend(joined.keys.iter().map(|&key| (key, clusters.len())));
                clusters.push(joined);
            }
        }
        count += 1;
    }
    clusters.retain(|cluster| !cluster.places.is_empty());
    Some((clusters, count))
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.arrange();
    items.dedup();
    items
}
