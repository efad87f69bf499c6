//! The host's maps and sets as Picky values. A lookup is one lookup of the host's.

use alloc::vec::Vec;

use super::input::Input;
use super::readable::{AsMap, AsSet};
use super::shape::{KeyShape, MapOf, SetOf, Shape};
use crate::runtime::error::Outcome;
use crate::runtime::native::{self, Entries, Map, Run, Set};
use crate::runtime::values::{Entry, Heap, Kind, Lent, Origin, Part, Table, Value, View, VisitEntry};

/// Pays for a copy of `count` entries, and makes room to gather them.
fn gathering(count: usize, heap: &mut Heap<'_>) -> Outcome<Vec<Entry>> {
    heap.reserve_now(count.saturating_mul(3 * size_of::<Entry>()))?;
    heap.charge(count).map(|()| Vec::with_capacity(count))
}

impl<K: KeyShape, V: Shape, T: AsMap<K::Query, Key: Input<K>, Value: Input<V>>> Input<MapOf<K, V>> for T {
    const IS_WIDE: bool = T::Key::IS_WIDE || T::Value::IS_WIDE;

    #[inline(always)]
    fn is_steady(&self) -> bool {
        AsMap::is_steady(self)
    }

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

    #[inline(always)]
    fn read<'h>(&'h self, _: &mut Run<'h>) -> Option<Map<'h, K::Native<'h>, V::Native<'h>>> {
        Some(Map::Host(View::<MapOf<K, V>, T>::of(self), self.len()))
    }
}

impl<'h, K: KeyShape, V: Shape, T> Entries<'h, K::Native<'h>, V::Native<'h>> for View<MapOf<K, V>, T>
where
    T: AsMap<K::Query, Key: Input<K>, Value: Input<V>>,
{
    #[inline(always)]
    fn has(&self, key: K::Native<'h>) -> bool {
        self.1.get(K::query(&key)).is_some()
    }

    #[inline(always)]
    fn get(&'h self, key: K::Native<'h>, run: &mut Run<'h>) -> Option<Option<V::Native<'h>>> {
        if let Some(value) = self.1.get(K::query(&key)) { value.read(run).map(Some) } else { Some(None) }
    }

    #[inline(always)]
    fn any(
        &'h self,
        run: &mut Run<'h>,
        visit: &mut native::VisitEntry<'_, 'h, K::Native<'h>, V::Native<'h>>,
    ) -> Option<bool> {
        for (key, value) in self.1.entries().take(self.1.len()) {
            if visit(key.read(run)?, value.read(run)?, run)? {
                return Some(true);
            }
        }
        Some(false)
    }
}

impl<K: KeyShape, V: Shape, T: AsMap<K::Query, Key: Input<K>, Value: Input<V>>> Table
    for View<MapOf<K, V>, T>
{
    fn origin(&self) -> Origin {
        Origin::of::<MapOf<K, V>, T>(&self.1, Part::Whole)
    }

    #[cfg(feature = "audit")]
    fn is_plain(&self) -> bool {
        self.1.is_steady()
    }

    fn has(&self, key: Value, heap: &Heap<'_>) -> bool {
        self.1.get(K::query(&K::of(key, heap))).is_some()
    }

    fn get<'h>(&'h self, key: Value, heap: &mut Heap<'h>) -> Outcome<Value> {
        let value = self.1.get(K::query(&K::of(key, heap)));
        value.map(|value| value.lend(heap)).transpose().map(|value| heap.option(value))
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
    fn is_steady(&self) -> bool {
        AsSet::is_steady(self)
    }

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

    #[inline(always)]
    fn read<'h>(&'h self, _: &mut Run<'h>) -> Option<Set<'h, K::Native<'h>>> {
        Some(Set(Map::Host(View::<SetOf<K>, T>::of(self), self.len())))
    }
}

impl<'h, K: KeyShape, T: AsSet<K::Query, Key: Input<K>>> Entries<'h, K::Native<'h>, ()>
    for View<SetOf<K>, T>
{
    #[inline(always)]
    fn has(&self, key: K::Native<'h>) -> bool {
        self.1.contains(K::query(&key))
    }

    fn get(&'h self, key: K::Native<'h>, _: &mut Run<'h>) -> Option<Option<()>> {
        Some(self.1.contains(K::query(&key)).then_some(()))
    }

    #[inline(always)]
    fn any(
        &'h self,
        run: &mut Run<'h>,
        visit: &mut native::VisitEntry<'_, 'h, K::Native<'h>, ()>,
    ) -> Option<bool> {
        for key in self.1.keys().take(self.1.len()) {
            if visit(key.read(run)?, (), run)? {
                return Some(true);
            }
        }
        Some(false)
    }
}

impl<K: KeyShape, T: AsSet<K::Query, Key: Input<K>>> Table for View<SetOf<K>, T> {
    fn origin(&self) -> Origin {
        Origin::of::<SetOf<K>, T>(&self.1, Part::Whole)
    }

    #[cfg(feature = "audit")]
    fn is_plain(&self) -> bool {
        self.1.is_steady()
    }

    fn has(&self, key: Value, heap: &Heap<'_>) -> bool {
        self.1.contains(K::query(&K::of(key, heap)))
    }

    fn get<'h>(&'h self, key: Value, heap: &mut Heap<'h>) -> Outcome<Value> {
        let value = Table::has(self, key, heap).then_some(Value::PRESENT);
        Ok(heap.option(value))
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
