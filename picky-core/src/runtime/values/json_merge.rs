//! JSON Merge Patch, as in RFC 7386.

use alloc::vec;
use alloc::vec::Vec;

use super::{Entry, Heap, JsonKind, Value};
use crate::runtime::error::Outcome;

/// An object of the patch, which makes one of the result.
struct Patching {
    target: Value,
    patch: Value,
    entries: Vec<Entry>,
    /// The object and the entry whose value this is.
    place: (usize, usize),
}

impl Heap<'_> {
    /// Keys keep the target's order, and new ones follow.
    pub(crate) fn json_merge(&mut self, target: Value, patch: Value) -> Outcome<Value> {
        /// What an entry or an object takes while the result is being made, and in it.
        const BYTES: usize = 256;
        if patch.json_kind() != Some(JsonKind::Object) {
            return Ok(patch);
        }
        let (mut objects, mut bytes) =
            (vec![Patching { target, patch, entries: Vec::new(), place: (0, 0) }], 0);
        let mut at = 0;
        while let Some(&Patching { target, patch, .. }) = objects.get(at) {
            let (old, changes) =
                (self.json_as(JsonKind::Object, target)?.unwrap_or(Value::EMPTY_MAP), self.json(patch)?.1);
            bytes += (1 + old.len() + changes.len()) * BYTES;
            self.reserve(bytes)?;
            self.charge(1 + old.len() + changes.len())?;
            let mut entries = if old.is_empty() { Vec::new() } else { self.json_entries(target)? };
            for (key, _) in self.json_entries(patch)? {
                entries.extend((!self.map_has(key, old)?).then_some((key, Value::JSON_NULL)));
            }
            for (key, value) in entries {
                let change = self.map_get(key, changes).map(|change| self.unwrap(change))?;
                match change.map(|patch| (patch, patch.json_kind())) {
                    Some((_, Some(JsonKind::Null))) => continue,
                    Some((patch, Some(JsonKind::Object))) => {
                        objects.push(Patching {
                            target: value,
                            patch,
                            entries: Vec::new(),
                            place: (at, objects[at].entries.len()),
                        });
                    }
                    _ => {}
                }
                objects[at].entries.push((key, change.unwrap_or(value)));
            }
            at += 1;
        }
        let mut merged = Value::JSON_NULL;
        while let Some(Patching { entries, place, .. }) = objects.pop() {
            merged = self.new_json_object(entries)?;
            objects.get_mut(place.0).into_iter().for_each(|outer| outer.entries[place.1].1 = merged);
        }
        Ok(merged)
    }
}
