//! The functions on Sets.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use super::{Counted, Gathering, List, Map, Run, Set, maps};
use crate::runtime::values::Key;

pub fn list_to_set<'h, K: Key>(run: &mut Run<'h>, keys: List<'h, K>) -> Option<Set<'h, K>> {
    Map::of(keys.mapped(run, |key| (key, ()))?, run).map(Set)
}

pub fn set_to_list<'h, K: Key>(run: &mut Run<'h>, set: Set<'h, K>) -> Option<List<'h, K>> {
    maps::dict_keys(run, set.0)
}

#[inline(always)]
pub fn set_has<'h, K: Key>(run: &mut Run<'h>, key: K, set: Set<'h, K>) -> Option<bool> {
    set.0.has(key, run)
}

pub fn set_add<'h, K: Key>(run: &mut Run<'h>, key: K, set: Set<'h, K>) -> Option<Set<'h, K>> {
    set.0.put(key, Some(()), run).map(Set)
}

pub fn set_remove<'h, K: Key>(run: &mut Run<'h>, key: K, set: Set<'h, K>) -> Option<Set<'h, K>> {
    set.0.put(key, None, run).map(Set)
}

pub fn union<'h, K: Key>(run: &mut Run<'h>, left: Set<'h, K>, right: Set<'h, K>) -> Option<Set<'h, K>> {
    left.0.merge(right.0, run).map(Set)
}

pub fn intersection<'h, K: Key>(
    run: &mut Run<'h>,
    left: Set<'h, K>,
    right: Set<'h, K>,
) -> Option<Set<'h, K>> {
    if left.count() <= right.count() {
        select(run, left, right, true)
    } else {
        select(run, right, left, true)
    }
}

pub fn difference<'h, K: Key>(run: &mut Run<'h>, left: Set<'h, K>, right: Set<'h, K>) -> Option<Set<'h, K>> {
    select(run, left, right, false)
}

#[inline(always)]
pub fn subset<'h, K: Key>(run: &mut Run<'h>, left: Set<'h, K>, right: Set<'h, K>) -> Option<bool> {
    Some(left.count() <= right.count() && !has_any(run, left, right, false)?)
}

#[inline(always)]
pub fn overlaps<'h, K: Key>(run: &mut Run<'h>, left: Set<'h, K>, right: Set<'h, K>) -> Option<bool> {
    if left.count() <= right.count() {
        has_any(run, left, right, true)
    } else {
        has_any(run, right, left, true)
    }
}

/// The keys of `set` that are in `other`, or that are not.
fn select<'h, K: Key>(
    run: &mut Run<'h>,
    set: Set<'h, K>,
    other: Set<'h, K>,
    is_in_other: bool,
) -> Option<Set<'h, K>> {
    let mut kept = Gathering::default();
    set.0.any(run, &mut |key, (), run| {
        if other.0.has(key, run)? == is_in_other {
            kept.push((key, ()), run)?;
        }
        Some(false)
    })?;
    Map::of(kept.into_slice(), run).map(Set)
}

/// Whether [`select`] would find a key.
#[inline(always)]
fn has_any<'h, K: Key>(
    run: &mut Run<'h>,
    set: Set<'h, K>,
    other: Set<'h, K>,
    is_in_other: bool,
) -> Option<bool> {
    set.0.any(run, &mut |key, (), run| Some(other.0.has(key, run)? == is_in_other))
}
