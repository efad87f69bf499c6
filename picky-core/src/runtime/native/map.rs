//! Maps and Sets in native code.

use super::{Counted, Gathering, Json, List, Piece, Plain, Run, Visit};
use crate::runtime::values::{Index, Key, Ordered, strings};

/// Takes an entry, and says whether to stop.
pub type VisitEntry<'v, 'h, K, V> = dyn FnMut(K, V, &mut Run<'h>) -> Option<bool> + 'v;

/// A map or a set of the host's.
pub trait Entries<'h, K, V> {
    /// Whether it has a key.
    fn has(&self, key: K) -> bool;
    /// Reads the value of a key, if it has one.
    fn get(&'h self, key: K, run: &mut Run<'h>) -> Option<Option<V>>;
    /// Visits the entries in any order, until `visit` says true.
    fn any(&'h self, run: &mut Run<'h>, visit: &mut VisitEntry<'_, 'h, K, V>) -> Option<bool>;
}

/// A Map.
#[derive(Clone, Copy)]
pub enum Map<'h, K, V> {
    /// Entries in order of key. A constant has an index.
    Sorted(&'h [(K, V)], Option<&'h Index>),
    /// The host's entries, and their number.
    Host(&'h dyn Entries<'h, K, V>, usize),
}

/// A Set.
#[derive(Clone, Copy)]
pub struct Set<'h, K>(pub Map<'h, K, ()>);

impl<K: Copy, V: Copy> Counted for Map<'_, K, V> {
    #[inline(always)]
    fn count(self) -> usize {
        match self {
            Self::Sorted(entries, _) => entries.len(),
            Self::Host(_, len) => len,
        }
    }
}

impl<K: Copy> Counted for Set<'_, K> {
    #[inline(always)]
    fn count(self) -> usize {
        self.0.count()
    }
}

/// Sorts by key, and keeps the order of equal keys.
pub(super) fn sort_entries<K: Ordered, V>(entries: &mut [(K, V)], run: &mut Run<'_>) -> Option<()> {
    let rounds = (entries.len() + 1).ilog2() as usize;
    // The longest key may be in most of the comparisons.
    let longest = entries.iter().map(|entry| entry.0.steps()).max().unwrap_or(0);
    run.charge(entries.len().checked_mul(rounds)?.checked_mul(1 + longest)?)?;
    entries.sort_by(|left, right| left.0.order(right.0));
    Some(())
}

/// Sorts by key, and keeps the last entry of each.
pub(super) fn distinct<'h, K: Key, V: Copy>(
    entries: &'h mut [(K, V)],
    run: &mut Run<'h>,
) -> Option<&'h [(K, V)]> {
    sort_entries(entries, run)?;
    let mut kept = 0;
    for at in 0..entries.len() {
        if entries.get(at + 1).is_none_or(|next| next.0 != entries[at].0) {
            entries[kept] = entries[at];
            kept += 1;
        }
    }
    Some(&entries[..kept])
}

impl<'h, K: Key, V: Copy> Map<'h, K, V> {
    /// A Map in which a later key wins.
    pub(super) fn of(entries: &'h mut [(K, V)], run: &mut Run<'h>) -> Option<Self> {
        Some(Self::Sorted(distinct(entries, run)?, None))
    }

    #[inline(always)]
    pub(super) fn get(self, key: K, run: &mut Run<'h>) -> Option<Option<V>> {
        run.charge(key.steps())?;
        let (entries, place) = match self {
            Self::Host(entries, _) => return entries.get(key, run),
            Self::Sorted(entries, Some(index)) => {
                (entries, index.find(key.hashed(index.seed), |at| entries[at].0 == key))
            }
            Self::Sorted(entries, None) => (entries, entries.binary_search_by(|it| it.0.cmp(&key)).ok()),
        };
        Some(place.map(|at| entries[at].1))
    }

    #[inline(always)]
    pub(super) fn has(self, key: K, run: &mut Run<'h>) -> Option<bool> {
        match self {
            Self::Host(entries, _) => run.charge(key.steps()).map(|()| entries.has(key)),
            Self::Sorted(..) => Some(self.get(key, run)?.is_some()),
        }
    }

    /// As for [`Entries`]. It pays for them all.
    #[inline(always)]
    pub(super) fn any(self, run: &mut Run<'h>, visit: &mut VisitEntry<'_, 'h, K, V>) -> Option<bool> {
        run.charge(self.count())?;
        let entries = match self {
            Self::Host(entries, _) => return entries.any(run, visit),
            Self::Sorted(entries, _) => entries,
        };
        for &(key, value) in entries {
            if visit(key, value, run)? {
                return Some(true);
            }
        }
        Some(false)
    }

    /// The entries in order, which are a copy if they are the host's.
    #[inline]
    pub(crate) fn entries(self, run: &mut Run<'h>) -> Option<&'h [(K, V)]> {
        if let Self::Sorted(entries, _) = self {
            return Some(entries);
        }
        let mut all = Gathering::expecting(self.count());
        self.any(run, &mut |key, value, run| all.push((key, value), run).map(|()| false))?;
        distinct(all.into_slice(), run)
    }

    /// A copy in which a key has a value, or is gone.
    pub(super) fn put(self, key: K, value: Option<V>, run: &mut Run<'h>) -> Option<Self> {
        let old = self.entries(run)?;
        run.charge(key.steps())?;
        let (before, after) = match old.binary_search_by(|entry| entry.0.cmp(&key)) {
            Ok(at) => (&old[..at], &old[at + 1..]),
            Err(at) => old.split_at(at),
        };
        let Some(filler) = value.map(|value| (key, value)).or(old.first().copied()) else {
            return Some(self);
        };
        run.exceed(size_of_val(old))?;
        let start = before.len() + usize::from(value.is_some());
        let new = run.filled(start + after.len(), filler)?;
        new[..before.len()].copy_from_slice(before);
        new[start..].copy_from_slice(after);
        Some(Self::Sorted(new, None))
    }

    /// The entries of both, where `over` wins.
    pub(super) fn merge(self, over: Self, run: &mut Run<'h>) -> Option<Self> {
        let (mut base, mut over) = (self.entries(run)?, over.entries(run)?);
        let (small, large) = if base.len() < over.len() { (base, over) } else { (over, base) };
        run.charge(small.iter().map(|entry| 1 + entry.0.steps()).sum())?;
        run.exceed(size_of_val(large))?;
        let mut all = Gathering::expecting(base.len() + over.len());
        while let Some((left, right)) = base.first().zip(over.first()) {
            let order = left.0.cmp(&right.0);
            all.push(if order.is_lt() { *left } else { *right }, run)?;
            (base, over) = (&base[usize::from(order.is_le())..], &over[usize::from(order.is_ge())..]);
        }
        base.iter().chain(over).try_for_each(|&entry| all.push(entry, run))?;
        Some(Self::Sorted(all.into_slice(), None))
    }
}

impl<'h, K: Key + Plain<'h>, V: Plain<'h>> Map<'h, K, V> {
    fn walk_as(self, name: &'static str, run: &mut Run<'h>, visit: &mut impl Visit<'h>) -> Option<()> {
        visit(Piece::Open(name), run)?;
        run.descend(true).and(run.charge(self.count()))?;
        for &(key, value) in self.entries(run)? {
            key.walk(run, visit)?;
            value.walk(run, visit)?;
        }
        visit(Piece::Close, run)
    }
}

impl<'h, K: Key + Plain<'h>, V: Plain<'h>> Plain<'h> for Map<'h, K, V> {
    fn equal(self, other: Self, run: &mut Run<'h>) -> Option<bool> {
        if self.count() != other.count() {
            return Some(false);
        }
        let (left, right) = (self.entries(run)?, other.entries(run)?);
        List::Slice(left, None).equal(List::Slice(right, None), run)
    }

    fn walk(self, run: &mut Run<'h>, visit: &mut impl Visit<'h>) -> Option<()> {
        self.walk_as("dict", run, visit)
    }

    #[inline]
    fn to_json(self, run: &mut Run<'h>) -> Option<Json<'h>> {
        run.descend(true).and(run.charge(self.count()))?;
        let mut all = Gathering::expecting(self.count());
        for &(key, value) in self.entries(run)? {
            let key = match key.to_json(run)? {
                Json::Integer(number) => run.copy(strings::decimal(number, &mut [0; 20]))?,
                Json::Text(text) => text,
                _ => return None,
            };
            all.push((key, value.to_json(run)?), run)?;
        }
        Some(Json::Object(all.into_slice()))
    }
}

impl<'h, K: Key + Plain<'h>> Plain<'h> for Set<'h, K> {
    fn equal(self, other: Self, run: &mut Run<'h>) -> Option<bool> {
        self.0.equal(other.0, run)
    }

    fn walk(self, run: &mut Run<'h>, visit: &mut impl Visit<'h>) -> Option<()> {
        self.0.walk_as("set", run, visit)
    }

    #[inline]
    fn to_json(self, run: &mut Run<'h>) -> Option<Json<'h>> {
        let keys = List::Slice(self.0.entries(run)?, None).mapped(run, |entry| entry.0)?;
        Json::array(keys.into(), run)
    }
}
