//! The host's maps and sets as Picky values. A lookup is one lookup of the host's.

use alloc::vec::Vec;

use super::input::Input;
use super::readable::{AsMap, AsSet};
use super::shape::{Crossing, MapOf, Number, SetOf, Shape, Text};
use crate::runtime::error::Outcome;
use crate::runtime::values::{Entry, Heap, Kind, Lent, Table, Value, View, VisitEntry};

/// The shape of a key.
pub trait KeyShape: Shape {
    /// What the host is asked for.
    type Query: ?Sized + 'static;

    /// Hands a key to `look_up`.
    fn ask<T>(key: Value, heap: &Heap<'_>, look_up: impl FnOnce(&Self::Query) -> T) -> T;
}

impl<C: Crossing> KeyShape for Number<C> {
    type Query = i64;

    #[inline(always)]
    fn ask<T>(key: Value, _: &Heap<'_>, look_up: impl FnOnce(&i64) -> T) -> T {
        look_up(&key.as_number())
    }
}

impl KeyShape for Text {
    type Query = str;

    #[inline(always)]
    fn ask<T>(key: Value, heap: &Heap<'_>, look_up: impl FnOnce(&str) -> T) -> T {
        look_up(heap.str(key))
    }
}

/// Pays for a copy of `count` entries, and makes room to gather them.
fn gathering(count: usize, heap: &mut Heap<'_>) -> Outcome<Vec<Entry>> {
    heap.reserve_now(count.saturating_mul(3 * size_of::<Entry>()))?;
    heap.charge(count).map(|()| Vec::with_capacity(count))
}

impl<K: KeyShape, V: Shape, T: AsMap<K::Query, Key: Input<K>, Value: Input<V>>> Input<MapOf<K, V>> for T {
    const IS_WIDE: bool = T::Key::IS_WIDE || T::Value::IS_WIDE;

    #[inline(always)]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        heap.borrow(Kind::Map, 0, self.len(), Lent::Table(View::<MapOf<K, V>, T>::of(self)))
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        let mut entries = gathering(self.len(), heap)?;
        for (key, value) in self.entries().take(self.len()) {
            entries.push((key.give(heap)?, value.give(heap)?));
        }
        heap.new_map(entries)
    }
}

impl<K: KeyShape, V: Shape, T: AsMap<K::Query, Key: Input<K>, Value: Input<V>>> Table
    for View<MapOf<K, V>, T>
{
    fn has(&self, key: Value, heap: &Heap<'_>) -> bool {
        K::ask(key, heap, |key| self.1.get(key).is_some())
    }

    fn get<'h>(&'h self, key: Value, heap: &mut Heap<'h>) -> Outcome<Option<Value>> {
        K::ask(key, heap, |key| self.1.get(key)).map(|value| value.lend(heap)).transpose()
    }

    fn any_entry<'h>(&'h self, heap: &mut Heap<'h>, visit: &mut VisitEntry<'_, 'h>) -> Outcome<bool> {
        for (key, value) in self.1.entries().take(self.1.len()) {
            if visit((key.lend(heap)?, value.lend(heap)?), heap)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl<K: KeyShape, T: AsSet<K::Query, Key: Input<K>>> Input<SetOf<K>> for T {
    const IS_WIDE: bool = T::Key::IS_WIDE;

    #[inline(always)]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        heap.borrow(Kind::Set, 0, self.len(), Lent::Table(View::<SetOf<K>, T>::of(self)))
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        let mut entries = gathering(self.len(), heap)?;
        for key in self.keys().take(self.len()) {
            entries.push((key.give(heap)?, Value::PRESENT));
        }
        heap.new_map(entries).map(Value::as_set)
    }
}

impl<K: KeyShape, T: AsSet<K::Query, Key: Input<K>>> Table for View<SetOf<K>, T> {
    fn has(&self, key: Value, heap: &Heap<'_>) -> bool {
        K::ask(key, heap, |key| self.1.contains(key))
    }

    fn get<'h>(&'h self, key: Value, heap: &mut Heap<'h>) -> Outcome<Option<Value>> {
        Ok(self.has(key, heap).then_some(Value::PRESENT))
    }

    fn any_entry<'h>(&'h self, heap: &mut Heap<'h>, visit: &mut VisitEntry<'_, 'h>) -> Outcome<bool> {
        for key in self.1.keys().take(self.1.len()) {
            if visit((key.lend(heap)?, Value::PRESENT), heap)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
