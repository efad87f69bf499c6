//! The functions on Maps.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use super::lists::pairs;
use super::map::sort_entries;
use super::{Gathering, List, Map, Run};
use crate::runtime::values::Key;

pub fn list_to_dict<'h, K: Key, V: Copy>(
    run: &mut Run<'h>,
    entries: List<'h, (K, V)>,
) -> Option<Map<'h, K, V>> {
    Map::of(entries.mapped(run, |entry| entry)?, run)
}

#[inline(always)]
pub fn dict_get<'h, K: Key, V: Copy>(run: &mut Run<'h>, key: K, map: Map<'h, K, V>) -> Option<Option<V>> {
    map.get(key, run)
}

#[inline(always)]
pub fn dict_has<'h, K: Key, V: Copy>(run: &mut Run<'h>, key: K, map: Map<'h, K, V>) -> Option<bool> {
    map.has(key, run)
}

pub fn dict_set<'h, K: Key, V: Copy>(
    run: &mut Run<'h>,
    key: K,
    value: V,
    map: Map<'h, K, V>,
) -> Option<Map<'h, K, V>> {
    map.put(key, Some(value), run)
}

pub fn dict_remove<'h, K: Key, V: Copy>(
    run: &mut Run<'h>,
    key: K,
    map: Map<'h, K, V>,
) -> Option<Map<'h, K, V>> {
    map.put(key, None, run)
}

pub fn dict_merge<'h, K: Key, V: Copy>(
    run: &mut Run<'h>,
    base: Map<'h, K, V>,
    over: Map<'h, K, V>,
) -> Option<Map<'h, K, V>> {
    base.merge(over, run)
}

#[inline]
pub fn dict_to_list<'h, K: Key, V: Copy>(run: &mut Run<'h>, map: Map<'h, K, V>) -> Option<List<'h, (K, V)>> {
    Some(List::Slice(map.entries(run)?, None))
}

#[inline]
pub fn dict_keys<'h, K: Key, V: Copy>(run: &mut Run<'h>, map: Map<'h, K, V>) -> Option<List<'h, K>> {
    dict_to_list(run, map)?.mapped(run, |entry| entry.0).map(List::from)
}

#[inline]
pub fn dict_values<'h, K: Key, V: Copy>(run: &mut Run<'h>, map: Map<'h, K, V>) -> Option<List<'h, V>> {
    dict_to_list(run, map)?.mapped(run, |entry| entry.1).map(List::from)
}

pub fn group_by_keys<'h, K: Key, T: Copy>(
    run: &mut Run<'h>,
    keys: List<'h, K>,
    list: List<'h, T>,
) -> Option<Map<'h, K, List<'h, T>>> {
    let entries = pairs(run, keys, list)?;
    sort_entries(entries, run)?;
    let (entries, mut groups): (&'h [(K, T)], _) = (entries, Gathering::default());
    for group in entries.chunk_by(|left, right| left.0 == right.0) {
        let elements = List::Slice(group, None).mapped(run, |entry| entry.1)?;
        groups.push((group[0].0, List::from(elements)), run)?;
    }
    Some(Map::Sorted(groups.into_slice(), None))
}

pub fn with_values<'h, K: Key, A: Copy, B: Copy>(
    run: &mut Run<'h>,
    map: Map<'h, K, A>,
    values: List<'h, B>,
) -> Option<Map<'h, K, B>> {
    let keys = dict_keys(run, map)?;
    Some(Map::Sorted(pairs(run, keys, values)?, None))
}
