//! Json on the heap: a variant with a tag of its own for each kind of node.
//!
//! Build one from the leaves up, with [`Heap::new_json`], [`Heap::new_json_numeral`] and [`Heap::new_json_object`], and
//! read one with [`Heap::json`]. None of them collects garbage.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::heap::CELL;
use super::{Entry, Heap, Kind, Tag, Value};
use crate::runtime::error::Outcome;

/// Far above the tags of any program's own variants, and below those of the extension types.
const FIRST_TAG: Tag = 0xff_fe00;

/// What a node of a Json is, and so what it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JsonKind {
    /// Nothing.
    Null,
    /// A Boolean.
    Boolean,
    /// A Number.
    Integer,
    /// A Float.
    Float,
    /// A String, which spells in JSON's syntax a number that is neither of those.
    Numeral,
    /// A String.
    Text,
    /// A List of Json.
    Array,
    /// A Map from Strings to Json. A second field lists its keys from the last to the first.
    Object,
}

impl JsonKind {
    pub(crate) const ALL: [Self; 8] = [
        Self::Null,
        Self::Boolean,
        Self::Integer,
        Self::Float,
        Self::Numeral,
        Self::Text,
        Self::Array,
        Self::Object,
    ];

    pub(crate) const fn tag(self) -> Tag {
        FIRST_TAG + self as Tag
    }
}

impl Value {
    /// Json's `null`.
    pub const JSON_NULL: Self = Self::variant(JsonKind::Null.tag());

    /// Its kind of node, if it is a Json.
    #[inline]
    pub fn json_kind(self) -> Option<JsonKind> {
        let number = self.tag().checked_sub(FIRST_TAG).filter(|_| self.kind() == Kind::Data)?;
        JsonKind::ALL.get(number as usize).copied()
    }

    /// The fields that equality looks at. The order of an object's keys is not among them.
    #[inline]
    pub(super) fn compared_fields(self) -> usize {
        if self.tag() == JsonKind::Object.tag() { 1 } else { self.field_count() }
    }
}

impl Heap<'_> {
    /// Makes a Json that is neither `null` nor an object, from what its kind holds.
    #[inline]
    pub fn new_json(&mut self, kind: JsonKind, content: Value) -> Value {
        debug_assert!(!matches!(kind, JsonKind::Null | JsonKind::Object));
        self.construct(kind.tag(), &[content])
    }

    /// Makes a Json of a whole number of any size, or of a numeral whose `Display` is in JSON's syntax.
    ///
    /// # Errors
    /// The steps or the memory have run out.
    pub fn new_json_numeral(&mut self, numeral: impl ToString) -> Outcome<Value> {
        let digits = numeral.to_string();
        let (kind, content) = match digits.parse() {
            Ok(number) => (JsonKind::Integer, Value::number(number)),
            Err(_) => (JsonKind::Numeral, self.new_text(&digits)?),
        };
        Ok(self.new_json(kind, content))
    }

    /// Makes an object of Strings and Jsons, in this order. A key that recurs has its first place and its last value.
    ///
    /// # Errors
    /// The steps or the memory have run out.
    pub fn new_json_object(&mut self, mut entries: Vec<(Value, Value)>) -> Outcome<Value> {
        self.reserve_now(entries.len() * 10 * CELL)?;
        let map = self.new_map(entries.clone())?;
        if map.len() < entries.len() {
            entries.iter_mut().zip(0..).for_each(|(entry, place)| entry.1 = Value::number(place));
            self.sort_entries(&mut entries)?;
            entries.dedup_by(|a, b| self.order(a.0, b.0).is_eq());
            entries.sort_unstable_by_key(|entry| entry.1.as_number());
        }
        let keys = self.prepend(entries.into_iter().rev().map(|entry| entry.0), Value::EMPTY_LIST)?;
        Ok(self.construct(JsonKind::Object.tag(), &[map, keys]))
    }

    /// The kind of a Json, and what that kind holds.
    ///
    /// # Errors
    /// The memory has run out.
    #[inline]
    pub fn json(&mut self, json: Value) -> Outcome<(JsonKind, Value)> {
        match json.json_kind() {
            None | Some(JsonKind::Null) => Ok((JsonKind::Null, Value::UNSET)),
            Some(kind) => Ok((kind, self.field(json, 0)?)),
        }
    }

    /// What a Json holds, if it is of this kind.
    #[inline]
    pub(crate) fn json_as(&mut self, kind: JsonKind, json: Value) -> Outcome<Option<Value>> {
        (json.tag() == kind.tag()).then(|| self.field(json, 0)).transpose()
    }

    /// The entries of a Json that is an object, in its own order.
    pub(crate) fn json_entries(&mut self, object: Value) -> Outcome<Vec<Entry>> {
        let (map, mut keys) = (self.field(object, 0)?, self.field(object, 1)?);
        self.reserve_now(keys.len() * 6 * CELL)?;
        let mut entries = Vec::with_capacity(keys.len());
        while let Some(key) = self.next(&mut keys)? {
            let value = self.map_get(key, map)?;
            entries.extend(self.unwrap(value).map(|value| (key, value)));
        }
        entries.reverse();
        Ok(entries)
    }

    /// An object in which a key has a value. Anything else counts as an empty object.
    pub(crate) fn json_set(&mut self, key: Value, value: Value, json: Value) -> Outcome<Value> {
        let old = self.json_as(JsonKind::Object, json)?;
        let map = self.map_put(key, Some(value), old.unwrap_or(Value::EMPTY_MAP))?;
        let mut keys = if old.is_some() { self.field(json, 1)? } else { Value::EMPTY_LIST };
        if map.len() > keys.len() {
            keys = self.cons(key, keys)?;
        }
        Ok(self.construct(JsonKind::Object.tag(), &[map, keys]))
    }

    pub(crate) fn json_remove(&mut self, key: Value, json: Value) -> Outcome<Value> {
        let Some(map) = self.json_as(JsonKind::Object, json)? else { return Ok(json) };
        if !self.map_has(key, map)? {
            return Ok(json);
        }
        let (map, keys) = (self.map_put(key, None, map)?, self.field(json, 1)?);
        let Some(at) = self.position(key, keys)? else { return Ok(json) };
        let (later, earlier) = (self.elements(keys, at)?, self.skip(keys, at + 1)?);
        let keys = self.prepend(later.into_iter(), earlier)?;
        Ok(self.construct(JsonKind::Object.tag(), &[map, keys]))
    }
}
