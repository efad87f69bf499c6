//! `serde_json::Value` as a Json, and the other way round.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::{Map, Number, Value as Rust};

use super::input::Input;
use super::output::Output;
use super::readable::AsMap;
use super::shape::{JsonShape, ListOf, MapOf, Text};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::native::{Json, Run};
use crate::runtime::values::{Heap, InRegisters, JsonKind, Kind, Lent, Parts, Value, View};

/// What generated code builds a `pub` value with.
pub mod json {
    pub use serde_json::Value;

    /// A number, from its text.
    ///
    /// # Panics
    /// A `Value` cannot hold it.
    pub fn numeral(digits: &str) -> Value {
        Value::Number(digits.parse().unwrap_or_else(|_| panic!("a `serde_json::Value` cannot hold {digits}")))
    }
}

/// A `serde_json::Value`, or a pointer to one.
pub trait AsJson {
    /// That value.
    fn json(&self) -> &Rust;
}

impl AsJson for Rust {
    #[inline(always)]
    fn json(&self) -> &Rust {
        self
    }
}

impl AsMap<str> for Map<String, Rust> {
    type Key = String;
    type Value = Rust;

    #[inline(always)]
    fn is_steady(&self) -> bool {
        true
    }

    #[inline(always)]
    fn len(&self) -> usize {
        Self::len(self)
    }

    #[inline(always)]
    fn get(&self, key: &str) -> Option<&Rust> {
        Self::get(self, key)
    }

    #[inline(always)]
    fn entries(&self) -> impl Iterator<Item = (&String, &Rust)> {
        self.iter()
    }
}

type Elements = ListOf<JsonShape>;
type Entries = MapOf<Text, JsonShape>;

/// About the bytes that a value takes apart from its text, and the same for a key.
const NODE_BYTES: usize = size_of::<Rust>() + 16;

fn kind(json: &Rust) -> JsonKind {
    match json {
        Rust::Null => JsonKind::Null,
        Rust::Bool(_) => JsonKind::Boolean,
        Rust::Number(number) if number.is_i64() => JsonKind::Integer,
        Rust::Number(number) if number.is_f64() => JsonKind::Float,
        Rust::Number(_) => JsonKind::Numeral,
        Rust::String(_) => JsonKind::Text,
        Rust::Array(_) => JsonKind::Array,
        Rust::Object(_) => JsonKind::Object,
    }
}

/// What a node that has no parts holds.
fn leaf(json: &Rust, heap: &mut Heap<'_>) -> Outcome<Value> {
    Ok(match (kind(json), json) {
        (JsonKind::Integer, _) => Value::number(json.as_i64().unwrap_or_default()),
        (JsonKind::Float, _) => Value::float(json.as_f64().unwrap_or_default()),
        (_, Rust::Number(number)) => heap.at_boundary(|heap| heap.new_text(&number.to_string()))?,
        (_, Rust::String(text)) => heap.new_text(text)?,
        _ => Value::boolean(json.as_bool().unwrap_or_default()),
    })
}

impl Parts for Rust {
    #[cfg(feature = "audit")]
    fn is_plain(&self) -> bool {
        true
    }

    fn part<'h>(&'h self, index: usize, heap: &mut Heap<'h>) -> InRegisters {
        InRegisters::new(match self {
            Self::String(text) => heap.borrow_text(text),
            Self::Array(elements) => Input::<Elements>::lend(elements, heap),
            Self::Object(entries) if index == 0 => Input::<Entries>::lend(entries, heap),
            Self::Object(entries) => keys(entries, heap),
            _ => leaf(self, heap),
        })
    }
}

/// The keys, from the last to the first.
fn keys<'h>(entries: &'h Map<String, Rust>, heap: &mut Heap<'h>) -> Outcome<Value> {
    heap.reserve_now(entries.len() * (2 * size_of::<Value>() + size_of::<Lent<'_>>()))?;
    heap.charge(entries.len())?;
    entries.keys().try_fold(Value::EMPTY_LIST, |rest, key| {
        let key = heap.borrow_text(key)?;
        heap.cons(key, rest)
    })
}

#[inline(always)]
fn lend<'h>(json: &'h Rust, heap: &mut Heap<'h>) -> Outcome<Value> {
    match kind(json) {
        JsonKind::Null => Ok(Value::JSON_NULL),
        kind => heap.borrow(Kind::Data, kind.tag(), 1 + usize::from(json.is_object()), Lent::Parts(json)),
    }
}

fn give(json: &Rust, heap: &mut Heap<'_>) -> Outcome<Value> {
    heap.descend().and_then(|()| heap.reserve_now(size_of::<Value>()))?;
    let content = match json {
        Rust::Null => return Ok(Value::JSON_NULL),
        Rust::Array(elements) => Input::<Elements>::give(elements, heap)?,
        Rust::Object(entries) => {
            heap.reserve_now(entries.len() * 4 * size_of::<Value>())?;
            let entries = entries.iter().map(|(key, value)| Ok((heap.new_text(key)?, give(value, heap)?)));
            let entries = entries.collect::<Outcome<_>>()?;
            return heap.new_json_object(entries);
        }
        _ => leaf(json, heap)?,
    };
    Ok(heap.new_json(kind(json), content))
}

/// About the memory that it holds.
fn weigh(json: &Rust, heap: &mut Heap<'_>) -> Outcome<usize> {
    heap.descend().and_then(|()| heap.charge(1))?;
    let own: Outcome<usize> = match json {
        Rust::String(text) => Ok(text.capacity()),
        Rust::Array(elements) => elements.iter().map(|element| weigh(element, heap)).sum(),
        Rust::Object(entries) => {
            entries.iter().map(|(key, value)| Ok(NODE_BYTES + key.capacity() + weigh(value, heap)?)).sum()
        }
        _ => Ok(0),
    };
    Ok(NODE_BYTES + own?)
}

#[diagnostic::do_not_recommend]
impl<T: AsJson + ?Sized> Input<JsonShape> for T {
    #[inline(always)]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        lend(self.json(), heap)
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        give(self.json(), heap)
    }

    fn lend_owned<'h>(self, heap: &mut Heap<'h>) -> Outcome<Value>
    where
        Self: Sized + 'h,
    {
        let bytes = if core::mem::needs_drop::<T>() { weigh(self.json(), heap)? } else { size_of::<T>() };
        match heap.arena.filter(|_| heap.may_hold(bytes)) {
            Some(arena) => lend(arena.hold(self).json(), heap),
            None => give(self.json(), heap),
        }
    }

    #[inline(always)]
    fn read<'h>(&'h self, run: &mut Run<'h>) -> Option<Json<'h>> {
        Some(match self.json() {
            Rust::Null => Json::Null,
            Rust::Bool(boolean) => Json::Boolean(*boolean),
            Rust::Number(number) => match number.as_i64() {
                Some(number) => Json::Integer(number),
                None if number.is_f64() => Json::Float(number.as_f64()?),
                None => Json::Numeral(run.copy(&number.to_string())?),
            },
            Rust::String(text) => Json::Text(text),
            Rust::Array(elements) => Json::HostArray(View::<Elements, _>::of(elements), elements.len()),
            Rust::Object(entries) => Json::HostObject(View::<Entries, _>::of(entries), entries.len()),
        })
    }
}

/// Without its `arbitrary_precision`, `serde_json` would round an integer beyond 64 bits.
fn exact(digits: &str) -> Option<Number> {
    digits.parse().ok().filter(|number: &Number| number.is_u64() || number.to_string() == digits)
}

impl Output<JsonShape> for Rust {
    fn take(json: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        heap.descend().and_then(|()| heap.hand_over(NODE_BYTES))?;
        let text = |text, heap: &mut Heap<'_>| <String as Output<Text>>::take(text, heap);
        let number = match heap.json(json)? {
            (JsonKind::Null, _) => return Ok(Self::Null),
            (JsonKind::Boolean, boolean) => return Ok(Self::Bool(boolean.as_boolean())),
            (JsonKind::Text, content) => return text(content, heap).map(Self::String),
            (JsonKind::Array, list) => return Output::<Elements>::take(list, heap).map(Self::Array),
            (JsonKind::Object, _) => {
                let mut entries = Map::new();
                for (key, value) in heap.json_entries(json)? {
                    heap.hand_over(table_bytes(entries.len()))?;
                    entries.insert(text(key, heap)?, Output::<JsonShape>::take(value, heap)?);
                }
                return Ok(Self::Object(entries));
            }
            (JsonKind::Integer, number) => Ok(number.as_number().into()),
            (JsonKind::Float, float) => {
                Number::from_f64(float.as_float()).ok_or_else(|| float.as_float().to_string())
            }
            (JsonKind::Numeral, digits) => text(digits, heap).map(|digits| exact(&digits).ok_or(digits))?,
        };
        number.map(Self::Number).map_err(|text| {
            heap.fail(Fault::HostOverflow, format!("a `serde_json::Value` cannot hold {text}"))
        })
    }

    fn make<'h>(json: Json<'h>, run: &mut Run<'h>) -> Option<Self> {
        run.descend(true).and(run.take(NODE_BYTES))?;
        let text = |text: &'h str, run: &mut Run<'h>| <String as Output<Text>>::make(text, run);
        Some(match json {
            Json::Null => Self::Null,
            Json::Boolean(boolean) => Self::Bool(boolean),
            Json::Integer(number) => Self::Number(number.into()),
            Json::Float(float) => Self::Number(Number::from_f64(float)?),
            Json::Numeral(digits) => Self::Number(exact(&text(digits, run)?)?),
            Json::Text(content) => Self::String(text(content, run)?),
            Json::Array(_) | Json::HostArray(..) => {
                Self::Array(<Vec<Self> as Output<Elements>>::make(json.elements()?, run)?)
            }
            Json::Object(_) | Json::HostObject(..) => {
                let mut entries = Map::new();
                json.each_entry(run, |key, value, run| {
                    run.take(table_bytes(entries.len()))?;
                    entries.insert(text(key, run)?, Output::<JsonShape>::make(value, run)?);
                    Some(())
                })?;
                Self::Object(entries)
            }
        })
    }
}

/// What one more entry adds to a map. The first brings a whole node of a B-tree.
fn table_bytes(entries: usize) -> usize {
    if entries == 0 { 16 * NODE_BYTES } else { 2 * NODE_BYTES }
}
