//! Equality, hashing and order. Shared parts are visited each time that they occur, and paid for each time.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::map::Entry;
use super::{Heap, Kind, Ordered, TextTest, Value, pool};
use crate::runtime::error::Outcome;
use crate::runtime::tariff;

pool::spare! {
    PENDING: Vec<(Value, Value)> = Vec::new();
}

/// How many passes over its text it takes to order a Version, whose parts are read again each time.
const PARSED: usize = 4;

/// How many values [`Heap::parts`] gives.
pub(super) fn part_count(value: Value) -> usize {
    value.field_count() * if value.kind() == Kind::Map { 2 } else { 1 }
}

impl Heap<'_> {
    /// Structural equality. Floats compare as in IEEE 754 wherever they are, so `NaN` equals nothing.
    ///
    /// # Errors
    /// The steps have run out, or a part is the host's and does not fit.
    #[inline]
    pub fn equal(&mut self, left: Value, right: Value) -> Outcome<bool> {
        let mut pending = Vec::new();
        let is_alike = self.is_alike(left, right, &mut pending)?;
        if pending.capacity() == 0 { Ok(is_alike) } else { self.all_equal(pending) }
    }

    fn all_equal(&mut self, mut pending: Vec<(Value, Value)>) -> Outcome<bool> {
        let mut is_equal = true;
        while is_equal && let Some((left, right)) = pending.pop() {
            is_equal = self.is_alike(left, right, &mut pending)?;
        }
        pool::give(&PENDING, pending);
        Ok(is_equal)
    }

    /// Compares the outsides of two values, and if they are alike, adds their parts to `pending`.
    fn is_alike(
        &mut self,
        mut left: Value,
        mut right: Value,
        pending: &mut Vec<(Value, Value)>,
    ) -> Outcome<bool> {
        self.charge(1)?;
        if left.is_in_some() || right.is_in_some() {
            let Some(values) = self.unwrap(left).zip(self.unwrap(right)) else { return Ok(false) };
            (left, right) = values;
        }
        match left.kind() {
            Kind::Number | Kind::Boolean => return Ok(left.as_number() == right.as_number()),
            Kind::Float => return Ok(left.as_float() == right.as_float()),
            Kind::Text | Kind::Rope => return self.test_text(TextTest::Equal, left, right),
            Kind::Data if left.extension().is_some() => return self.is_same_extended(left, right),
            Kind::Data if left.tag() != right.tag() => return Ok(false),
            _ if left.field_count() != right.field_count() => return Ok(false),
            _ if left.field_count() == 0 => return Ok(true),
            _ if pending.capacity() == 0 => *pending = pool::take(&PENDING),
            _ => {}
        }
        if matches!(left.kind(), Kind::List | Kind::Appended) {
            let firsts = self.next(&mut left)?.zip(self.next(&mut right)?);
            self.make_room(pending, 2)?;
            pending.extend([(left, right)].into_iter().chain(firsts));
            return Ok(true);
        }
        self.make_room(pending, part_count(left))?;
        let start = pending.len();
        if left.kind() == Kind::Data {
            self.charge(left.field_count() / 2)?;
            for index in 0..left.compared_fields() {
                pending.push((self.field(left, index)?, self.field(right, index)?));
            }
        } else {
            pending.extend(self.parts(left)?.into_iter().zip(self.parts(right)?));
        }
        pending[start..].reverse();
        Ok(true)
    }

    /// Equal values have the same canonical form, so this reads no more of their texts than the shorter has.
    fn is_same_extended(&mut self, left: Value, right: Value) -> Outcome<bool> {
        let bytes = [left, right].map(|side| self.text_len(side));
        if bytes == [0, 0] {
            return Ok(self.order(left, right).is_eq());
        }
        self.charge(tariff::compare(bytes[0].min(bytes[1])))?;
        let canonical =
            |value| self.packed(value).map(|(extension, packed)| (extension.known().canonical)(packed));
        Ok(canonical(left) == canonical(right))
    }

    /// Feeds a value to a hasher, alike for equal values. Returns whether it equals itself, as `NaN` does not.
    pub(crate) fn hash(&mut self, value: Value, hasher: &mut impl Hasher) -> Outcome<bool> {
        let mut pending = Vec::new();
        let mut next = Some(value);
        while let Some(mut value) = next {
            self.charge(1)?;
            match value.kind() {
                Kind::Number | Kind::Boolean => value.as_number().hash(hasher),
                Kind::Float if value.as_float().is_nan() => return Ok(false),
                // Adding zero turns -0.0 into 0.0, which it equals.
                Kind::Float => (value.as_float() + 0.0).to_bits().hash(hasher),
                Kind::Text | Kind::Rope => {
                    self.charge_bytes(value.len())?;
                    self.text(value)?.hash(hasher);
                }
                Kind::Data if value.extension().is_some() => {
                    self.charge_bytes(self.text_len(value))?;
                    self.packed(value)
                        .map(|(extension, packed)| (extension.known().canonical)(packed))
                        .hash(hasher);
                }
                Kind::List | Kind::Appended => {
                    value.len().hash(hasher);
                    self.make_room(&mut pending, 2)?;
                    pending.extend(self.next(&mut value)?.into_iter().flat_map(|first| [value, first]));
                }
                _ => {
                    ((value.kind() == Kind::Data).then(|| value.tag()), value.field_count()).hash(hasher);
                    self.make_room(&mut pending, part_count(value))?;
                    pending.extend(self.parts(value)?);
                }
            }
            next = pending.pop();
        }
        Ok(true)
    }

    /// The fields of a variant, the keys of a Set, or the keys and values of a Map in turn.
    pub(super) fn parts(&mut self, value: Value) -> Outcome<Vec<Value>> {
        if value.kind() == Kind::Map {
            return Ok(self.entries(value)?.into_iter().flat_map(<[Value; 2]>::from).collect());
        }
        if value.kind() == Kind::Set {
            return Ok(self.entries(value.as_map())?.into_iter().map(|(key, _)| key).collect());
        }
        self.charge(value.field_count() / 4)?;
        (0..value.compared_fields()).map(|index| self.field(value, index)).collect()
    }

    /// [`Self::order`] for any two values of a type that has one, and paid for.
    #[inline]
    pub(crate) fn compare(&mut self, left: Value, right: Value) -> Outcome<Ordering> {
        let (left, right) = (self.flat_text(left)?, self.flat_text(right)?);
        let bytes = [left, right].map(|side| self.text_len(side));
        self.charge_bytes(match left.extension() {
            None => bytes[0].min(bytes[1]),
            Some(extension) if extension.has_order() => PARSED * (bytes[0] + bytes[1]),
            // Only `=` asks, and the texts decide.
            Some(_) => bytes[0].min(bytes[1]) / 4,
        })?;
        Ok(self.order(left, right))
    }

    /// The bytes of a String, or of the texts in a value of an extension type.
    #[inline]
    fn text_len(&self, value: Value) -> usize {
        self.packed(value).map_or(value.len(), |(_, packed)| packed.text_len())
    }

    /// The total order of Numbers, of Floats, of Strings that are not ropes, or of an extension type.
    #[inline]
    pub(crate) fn order(&self, left: Value, right: Value) -> Ordering {
        match left.kind() {
            Kind::Number => left.as_number().cmp(&right.as_number()),
            Kind::Float => left.as_float().order(right.as_float()),
            Kind::Data => self.packed(left).map_or(Ordering::Equal, |(extension, left)| {
                (extension.known().order)(left, self.unpack(right, extension.known().size))
            }),
            _ => self.bytes(left).cmp(self.bytes(right)),
        }
    }

    /// Sorts by key, and keeps the order of equal keys.
    pub(crate) fn sort_entries(&mut self, entries: &mut [Entry]) -> Outcome<()> {
        let rounds = (entries.len() + 1).ilog2() as usize;
        // The longest Version may be in most of the comparisons, each of which reads all of it.
        let versions = entries.iter().map_while(|(key, _)| self.packed(*key));
        let longest = versions.map(|(_, packed)| PARSED * packed.text_len()).max();
        for (key, _) in entries.iter_mut() {
            self.charge(tariff::search(rounds, longest.unwrap_or(key.len())))?;
            *key = self.flat_text(*key)?;
        }
        entries.sort_by(|left, right| self.order(left.0, right.0));
        Ok(())
    }
}
