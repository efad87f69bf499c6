//! Maps: persistent weight-balanced trees, whose sizes travel with their pointers.
//!
//! The recursion here is over the height of a balanced tree.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::heap::CELL;
use super::{Heap, Kind, Lent, Value, VisitEntry};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::tariff;

/// A key and its value.
pub(crate) type Entry = (Value, Value);

const NODE: usize = 4 * CELL;

/// How many times one subtree may outweigh the other, and when one rotation restores that. These are the
/// only whole numbers for which insertion and removal both keep the balance (Hirai and Yamamoto, 2011).
const DELTA: usize = 3;
const GAMMA: usize = 2;

fn weight(map: Value) -> usize {
    map.len() + 1
}

fn height(map: Value) -> usize {
    tariff::bits(map.len())
}

impl<'h> Heap<'h> {
    fn node(&mut self, (key, value): Entry, [left, right]: [Value; 2]) -> Value {
        let node = Value::new(Kind::Map, 0, (left.len() + right.len() + 1) as u32);
        self.allocate(node, [key, value, left, right].into_iter())
    }

    fn open(&self, node: Value) -> (Entry, [Value; 2]) {
        ((self.cell(node, 0), self.cell(node, 1)), [self.cell(node, 2), self.cell(node, 3)])
    }

    /// Builds a node whose subtrees were balanced before one of them gained or lost an entry.
    fn balance(&mut self, entry: Entry, subtrees: [Value; 2]) -> Value {
        let heavy = usize::from(subtrees[1].len() > subtrees[0].len());
        let light = subtrees[1 - heavy];
        if weight(subtrees[heavy]) <= DELTA * weight(light) {
            return self.node(entry, subtrees);
        }
        // Written for a heavy right side, and mirrored for a heavy left.
        let facing = |[near, far]: [Value; 2]| if heavy == 1 { [near, far] } else { [far, near] };
        let (child, grandchildren) = self.open(subtrees[heavy]);
        let [inner, outer] = facing(grandchildren);
        if weight(inner) < GAMMA * weight(outer) {
            let lowered = self.node(entry, facing([light, inner]));
            return self.node(child, facing([lowered, outer]));
        }
        let (middle, halves) = self.open(inner);
        let [near, far] = facing(halves);
        let sides = [self.node(entry, facing([light, near])), self.node(child, facing([far, outer]))];
        self.node(middle, facing(sides))
    }

    /// Readies a key for a search from the root of `map`, and pays for the search.
    #[inline(always)]
    fn search_key(&mut self, key: Value, map: Value) -> Outcome<Value> {
        self.charge(tariff::search(height(map), key.len()))?;
        self.flat_text(key)
    }

    /// The value of a key, as an Option.
    #[inline]
    pub(crate) fn map_get(&mut self, key: Value, map: Value) -> Outcome<Value> {
        if map.is_lent() {
            let key = self.search_key(key, map)?;
            return self.lent_table(map).get(key, self);
        }
        self.search(key, map).map(|value| self.option(value))
    }

    #[inline]
    fn search(&mut self, key: Value, mut map: Value) -> Outcome<Option<Value>> {
        if let Some(indexed) = self.index(map) {
            return Ok(self.look_up(key, indexed)?.map(|at| indexed.entries[at].1));
        }
        let key = self.search_key(key, map)?;
        while !map.is_empty() {
            match self.order(key, self.cell(map, 0)) {
                Ordering::Equal => return Ok(Some(self.cell(map, 1))),
                side => map = self.cell(map, 2 + usize::from(side.is_gt())),
            }
        }
        Ok(None)
    }

    #[inline]
    pub(crate) fn map_has(&mut self, key: Value, map: Value) -> Outcome<bool> {
        if !map.is_lent() {
            return Ok(self.search(key, map)?.is_some());
        }
        let key = self.search_key(key, map)?;
        Ok(self.lent_table(map).has(key, self))
    }

    /// The tree of a Map, which is a copy if the Map is the host's. The proofs do not follow a table through `union` or
    /// `json->dict`, so the copy is the boundary's work, and is kept for the next change.
    pub(crate) fn tree(&mut self, map: Value) -> Outcome<Value> {
        if !map.is_lent() {
            return Ok(map);
        }
        let origin = self.lent_table(map).origin();
        if let Some(copy) = self.recall(origin) {
            return Ok(copy);
        }
        let copy = self.at_boundary(|heap| {
            let entries = heap.entries(map)?;
            heap.reserve_now(entries.len() * (NODE + size_of::<Entry>())).map(|()| heap.balanced(&entries))
        })?;
        self.note_reading(origin, copy);
        Ok(copy)
    }

    /// Sets a key's value, or removes the key if there is no value.
    pub(crate) fn map_put(&mut self, key: Value, value: Option<Value>, map: Value) -> Outcome<Value> {
        let is_copied = map.is_lent() && self.recall(self.lent_table(map).origin()).is_none();
        self.reserve(if is_copied { map.len() } else { height(map) } * NODE)?;
        let map = self.tree(map)?;
        u32::try_from(weight(map)).map_err(|_| Fault::MemoryLimit)?;
        let key = self.search_key(key, map)?;
        Ok(self.put(key, value, map))
    }

    fn put(&mut self, key: Value, value: Option<Value>, map: Value) -> Value {
        if map.is_empty() {
            return value.map_or(map, |value| self.node((key, value), [map, map]));
        }
        let (entry, mut subtrees) = self.open(map);
        match (self.order(key, entry.0), value) {
            (Ordering::Equal, Some(value)) => self.node((key, value), subtrees),
            (Ordering::Equal, None) if subtrees[1].is_empty() => subtrees[0],
            (Ordering::Equal, None) => {
                let (successor, right) = self.pop_least(subtrees[1]);
                self.balance(successor, [subtrees[0], right])
            }
            (side, _) => {
                let side = usize::from(side.is_gt());
                subtrees[side] = self.put(key, value, subtrees[side]);
                self.balance(entry, subtrees)
            }
        }
    }

    fn pop_least(&mut self, map: Value) -> (Entry, Value) {
        let (entry, [left, right]) = self.open(map);
        if left.is_empty() {
            return (entry, right);
        }
        let (least, left) = self.pop_least(left);
        (least, self.balance(entry, [left, right]))
    }

    pub(crate) fn map_merge(&mut self, base: Value, over: Value) -> Outcome<Value> {
        let (small, mut large) = if base.len() < over.len() { (base, over) } else { (over, base) };
        if small.len() * height(large) > large.len() {
            self.reserve((base.len() + over.len()) * (NODE + size_of::<Entry>()))?;
            let entries = [self.entries(base)?, self.entries(over)?].concat();
            return self.new_map(entries);
        }
        for (key, value) in self.entries(small)? {
            if small == over || !self.map_has(key, large)? {
                large = self.map_put(key, Some(value), large)?;
            }
        }
        Ok(large)
    }

    /// The keys and values of a Map, in order.
    ///
    /// # Errors
    /// The steps have run out.
    pub fn entries(&mut self, map: Value) -> Outcome<Vec<(Value, Value)>> {
        self.charge(map.len())?;
        if map.is_lent() {
            self.reserve_now(map.len() * 2 * (size_of::<Entry>() + size_of::<Lent<'_>>()))?;
        }
        let mut entries = Vec::with_capacity(map.len());
        self.any_entry(map, &mut |entry, _| {
            entries.push(entry);
            Ok(false)
        })?;
        if map.is_lent() {
            // Of keys that read alike the last wins, as in native code.
            entries.reverse();
            self.at_boundary(|heap| heap.sort_entries(&mut entries))?;
            entries.dedup_by(|a, b| self.order(a.0, b.0).is_eq());
        }
        Ok(entries)
    }

    /// Visits the entries until `visit` says true. Those of the host's come in any order.
    pub(crate) fn any_entry(&mut self, map: Value, visit: &mut VisitEntry<'_, 'h>) -> Outcome<bool> {
        if map.is_lent() {
            return self.lent_table(map).any_entry(self, visit);
        }
        if map.is_empty() {
            return Ok(false);
        }
        let (entry, [left, right]) = self.open(map);
        Ok(self.any_entry(left, visit)? || visit(entry, self)? || self.any_entry(right, visit)?)
    }

    /// Builds a Map, in which a later key wins.
    ///
    /// # Errors
    /// The steps or the memory have run out.
    pub fn new_map(&mut self, mut entries: Vec<(Value, Value)>) -> Outcome<Value> {
        u32::try_from(entries.len()).map_err(|_| Fault::MemoryLimit)?;
        self.reserve_now(entries.len() * NODE)?;
        entries.reverse();
        self.sort_entries(&mut entries)?;
        entries.dedup_by(|a, b| self.order(a.0, b.0).is_eq());
        Ok(self.balanced(&entries))
    }

    /// Builds a Map of entries that are in order, and that the caller has paid for.
    pub(crate) fn balanced(&mut self, entries: &[Entry]) -> Value {
        let (left, [middle, right @ ..]) = entries.split_at(entries.len() / 2) else {
            return Value::EMPTY_MAP;
        };
        let subtrees = [self.balanced(left), self.balanced(right)];
        self.node(*middle, subtrees)
    }
}
