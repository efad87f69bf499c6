//! Rust values as Picky values.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::collections::HashMap;

use super::view::View;
use super::{
    AsBoolean, AsFloat, AsItems, AsNumber, AsText, Boolean, Data, Float, Glimpse, ListOf, MapOf, Number,
    OptionOf, PairOf, Record, Text,
};
use crate::runtime::error::Outcome;
use crate::runtime::values::{Heap, Kind, Lent, Value};

/// A Rust type that Picky can read as the shape `S`.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] Picky cannot read a `{Self}` as the type that it needs here",
    label = "Picky needs the type that `{S}` spells"
)]
pub trait Input<S> {
    /// Makes a value that reads `self` in place.
    ///
    /// # Errors
    /// An integer does not fit, or the memory has run out.
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value>;

    /// Makes a value that does not borrow `self`.
    ///
    /// # Errors
    /// As for [`Self::lend`].
    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value>;

    /// Whether it may hold an integer that is no Number, outside any record.
    #[inline(always)]
    fn has_wide_integers() -> bool
    where
        Self: Sized,
    {
        false
    }

    /// Reads what can be read with no heap.
    #[inline(always)]
    fn glimpse(&self) -> Option<Glimpse<'_>> {
        None
    }

    /// Applies [`Self::glimpse`] to a field, if this is a record.
    #[inline(always)]
    fn glimpse_field(&self, _index: usize) -> Option<Glimpse<'_>> {
        None
    }
}

/// Implements [`Input`] where lending and giving differ only in what they do to the parts.
macro_rules! copied {
    ($(impl[$($generics:tt)*] $shape:ty, $ty:ty, [$($inner:ty),*], |$this:ident, $heap:ident, $part:ident| $body:expr;)*) => {$(
        impl<$($generics)*> Input<$shape> for $ty {
            #[inline]
            fn lend<'h>(&'h self, $heap: &mut Heap<'h>) -> Outcome<Value> {
                macro_rules! $part { ($value:expr) => { $value.lend($heap)? } }
                let $this = self;
                $body
            }

            fn give(&self, $heap: &mut Heap<'_>) -> Outcome<Value> {
                macro_rules! $part { ($value:expr) => { $value.give($heap)? } }
                let $this = self;
                $body
            }

            fn has_wide_integers() -> bool {
                $(<$inner>::has_wide_integers())||*
            }
        }
    )*};
}

/// A Map has no form that reads in place, so its entries are copied when it is first touched.
macro_rules! entries {
    ($map:ident, $heap:ident, $part:ident) => {{
        $heap.reserve_now($map.len().saturating_mul(6 * size_of::<Value>()))?;
        $heap.charge($map.len())?;
        let mut entries = Vec::with_capacity($map.len());
        for (key, value) in $map {
            entries.push(($part!(key), $part!(value)));
        }
        $heap.new_map(entries)
    }};
}

copied! {
    impl[S, T: Input<S>] OptionOf<S>, Option<T>, [T], |this, heap, part| {
        let Some(value) = this else { return Ok(Value::NONE) };
        let value = part!(value);
        Ok(heap.option(Some(value)))
    };
    impl[A, B, T: Input<A>, U: Input<B>] PairOf<A, B>, (T, U), [T, U], |this, heap, part| {
        let fields = [part!(this.0), part!(this.1)];
        Ok(heap.construct(Value::PAIR_TAG, &fields))
    };
    impl[A, B, K: Input<A>, V: Input<B>] MapOf<A, B>, BTreeMap<K, V>, [K, V], |this, heap, part| entries!(this, heap, part);
}

#[cfg(feature = "std")]
copied! {
    impl[A, B, K: Input<A>, V: Input<B>, H] MapOf<A, B>, HashMap<K, V, H>, [K, V], |this, heap, part| entries!(this, heap, part);
}

macro_rules! scalars {
    ($($shape:ty: $reader:ident, $is_wide:expr, |$this:ident| $value:expr;)*) => {$(
        impl<T: $reader> Input<$shape> for T {
            #[inline]
            fn lend(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
                Input::<$shape>::give(self, heap)
            }

            #[inline]
            fn give(&self, _: &mut Heap<'_>) -> Outcome<Value> {
                let $this = self;
                $value
            }

            fn has_wide_integers() -> bool {
                $is_wide
            }

            #[inline(always)]
            fn glimpse(&self) -> Option<Glimpse<'_>> {
                let $this = self;
                Outcome::ok($value).map(|value| Glimpse(value, ""))
            }
        }
    )*};
}
scalars! {
    Number: AsNumber, T::IS_WIDE, |this| this.number().map(Value::number);
    Float: AsFloat, false, |this| Ok(Value::float(this.float()));
    Boolean: AsBoolean, false, |this| Ok(Value::boolean(this.boolean()));
}

impl<T: AsText> Input<Text> for T {
    #[inline]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        heap.borrow_text(self.text())
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        heap.new_text(self.text())
    }

    #[inline(always)]
    fn glimpse(&self) -> Option<Glimpse<'_>> {
        Glimpse::lent(Kind::Text, 0, self.text().len(), self.text())
    }
}

impl<S: 'static, T: AsItems<Item: Input<S>>> Input<ListOf<S>> for T {
    #[inline]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        heap.borrow(Kind::List, 0, self.items().len(), Lent::Parts(View::<ListOf<S>, T>::of(self)))
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        heap.reserve_now(self.items().len().saturating_mul(2 * size_of::<Value>()))?;
        heap.charge(self.items().len())?;
        self.items().iter().rev().try_fold(Value::EMPTY_LIST, |rest, item| {
            let first = item.give(heap)?;
            heap.cons(first, rest)
        })
    }

    fn has_wide_integers() -> bool {
        T::Item::has_wide_integers()
    }

    #[inline(always)]
    fn glimpse(&self) -> Option<Glimpse<'_>> {
        Glimpse::lent(Kind::List, 0, self.items().len(), "")
    }
}

impl<M: 'static, T: Record<M>> Input<Data<M>> for T {
    #[inline]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        match self.variant() {
            (tag, 0) => Ok(Value::variant(tag)),
            (tag, len) => heap.borrow(Kind::Data, tag, len, Lent::Parts(View::<Data<M>, T>::of(self))),
        }
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        let (tag, len) = self.variant();
        heap.descend()?;
        let fields = (0..len).map(|index| self.give_field(index, heap)).collect::<Outcome<Vec<Value>>>()?;
        Ok(heap.construct(tag, &fields))
    }

    #[inline(always)]
    fn glimpse(&self) -> Option<Glimpse<'_>> {
        match self.variant() {
            (tag, 0) => Some(Glimpse(Value::variant(tag), "")),
            (tag, len) => Glimpse::lent(Kind::Data, tag, len, ""),
        }
    }

    #[inline(always)]
    fn glimpse_field(&self, index: usize) -> Option<Glimpse<'_>> {
        Record::glimpse_field(self, index)
    }
}

/// Applies [`Input::has_wide_integers`] to the type of a field, which generated code cannot name.
#[inline(always)]
pub fn field_has_wide_integers<'r, S, R: 'r, T: Input<S> + 'r>(_field: impl FnOnce(&'r R) -> &'r T) -> bool {
    T::has_wide_integers()
}
