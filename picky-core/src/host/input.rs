//! Rust values as Picky values.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use std::sync::Arc;

use super::Glimpse;
use super::view::View;
use super::{Boolean, Data, Float, ListOf, MapOf, Number, OptionOf, PairOf, Text};
use crate::runtime::{Fault, Heap, Kind, Lent, Outcome, Tag, Value};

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

/// A Rust type that Picky can read as a Number.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] expected a `Number`, found `{Self}`",
    label = "not an integer"
)]
pub trait AsNumber {
    /// Reads it.
    ///
    /// # Errors
    /// It does not fit in 64 signed bits.
    fn number(&self) -> Outcome<i64>;
}

/// A Rust type that Picky can read as a Float.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] expected a `Float`, found `{Self}`",
    label = "not a float"
)]
pub trait AsFloat {
    /// Reads it.
    fn float(&self) -> f64;
}

/// A Rust type that Picky can read as a Boolean.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] expected a `Boolean`, found `{Self}`",
    label = "not a `bool`"
)]
pub trait AsBoolean {
    /// Reads it.
    fn boolean(&self) -> bool;
}

/// A Rust type that Picky can read as a String.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] expected a `String`, found `{Self}`",
    label = "not a string"
)]
pub trait AsText {
    /// Reads it.
    fn text(&self) -> &str;
}

/// A Rust type that Picky can read as a List.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] expected a `List`, found `{Self}`",
    label = "not a slice, an array or a `Vec`"
)]
pub trait AsItems {
    /// The type of the elements.
    type Item;

    /// Reads it.
    fn items(&self) -> &[Self::Item];
}

/// A Rust struct or enum that Picky can read as the datatype that `M` marks. The macro implements it.
pub trait Record<M> {
    /// The struct or enum itself, behind any pointers.
    type Target;

    /// Follows the pointers.
    fn target(&self) -> &Self::Target;

    /// The variant's tag, and how many fields it has.
    fn variant(&self) -> (Tag, usize);

    /// Applies [`Input::lend`] to a field.
    ///
    /// # Errors
    /// Those of the field.
    fn field<'h>(&'h self, index: usize, heap: &mut Heap<'h>) -> Outcome<Value>;

    /// Applies [`Input::give`] to a field.
    ///
    /// # Errors
    /// Those of the field.
    fn give_field(&self, index: usize, heap: &mut Heap<'_>) -> Outcome<Value>;

    /// Applies [`Input::glimpse`] to a field.
    fn glimpse_field(&self, index: usize) -> Option<Glimpse<'_>>;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl AsNumber for $integer {
            #[inline]
            fn number(&self) -> Outcome<i64> {
                i64::try_from(*self).map_err(|_| Fault::HostOverflow)
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! readers {
    ($($reader:ident::$method:ident for $ty:ty => $result:ty, |$this:ident| $read:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl $reader for $ty {
            #[inline]
            fn $method(&self) -> $result {
                let $this = self;
                $read
            }
        }
    )*};
}
readers! {
    AsFloat::float for f32 => f64, |float| f64::from(*float);
    AsFloat::float for f64 => f64, |float| *float;
    AsBoolean::boolean for bool => bool, |boolean| *boolean;
    AsText::text for str => &str, |text| text;
    AsText::text for String => &str, |text| text;
    AsText::text for Cow<'_, str> => &str, |text| text;
}

macro_rules! sequences {
    ($(<$($parameter:ident $(: $bound:ident)?),* $(; $len:ident)?> $sequence:ty,)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameter $(: $bound)?),* $(, const $len: usize)?> AsItems for $sequence {
            type Item = T;

            #[inline]
            fn items(&self) -> &[T] {
                self
            }
        }
    )*};
}
sequences!(<T> [T], <T> Vec<T>, <T; N> [T; N], <T: Clone> Cow<'_, [T]>,);

/// Reads through a pointer.
macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        pointers!(@read $pointer: AsNumber number Outcome<i64>, AsFloat float f64, AsBoolean boolean bool, AsText text &str);

        #[diagnostic::do_not_recommend]
        impl<T: AsItems + ?Sized> AsItems for $pointer {
            type Item = T::Item;

            #[inline]
            fn items(&self) -> &[T::Item] {
                T::items(self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<M, T: Record<M>> Record<M> for $pointer {
            type Target = T::Target;

            #[inline]
            fn target(&self) -> &T::Target {
                T::target(self)
            }

            #[inline]
            fn variant(&self) -> (Tag, usize) {
                T::variant(self)
            }

            #[inline]
            fn field<'h>(&'h self, index: usize, heap: &mut Heap<'h>) -> Outcome<Value> {
                T::field(self, index, heap)
            }

            fn give_field(&self, index: usize, heap: &mut Heap<'_>) -> Outcome<Value> {
                T::give_field(self, index, heap)
            }

            #[inline]
            fn glimpse_field(&self, index: usize) -> Option<Glimpse<'_>> {
                T::glimpse_field(self, index)
            }
        }

        pointers!(@input $pointer: OptionOf<A>, PairOf<A, B>, MapOf<A, B>);
    )*};
    (@read $pointer:ty: $($reader:ident $method:ident $result:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: $reader + ?Sized> $reader for $pointer {
            #[inline]
            fn $method(&self) -> $result {
                T::$method(self)
            }
        }
    )*};
    (@input $pointer:ty: $($shape:ident<$($part:ident),*>),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($part,)* T: Input<$shape<$($part),*>>> Input<$shape<$($part),*>> for $pointer {
            #[inline]
            fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
                T::lend(self, heap)
            }

            fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
                T::give(self, heap)
            }
        }
    )*};
}
pointers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);

/// Implements [`Input`] where lending and giving differ only in what they do to the parts.
macro_rules! copied {
    ($(impl[$($generics:tt)*] $shape:ty, $ty:ty, |$this:ident, $heap:ident, $part:ident| $body:expr;)*) => {$(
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
        }
    )*};
}

/// A Map has no form that reads in place, so its entries are copied when it is first touched.
macro_rules! entries {
    ($map:ident, $heap:ident, $part:ident) => {{
        let mut entries = Vec::with_capacity($map.len());
        for (key, value) in $map {
            entries.push(($part!(key), $part!(value)));
        }
        $heap.new_map(entries)
    }};
}

copied! {
    impl[S, T: Input<S>] OptionOf<S>, Option<T>, |this, heap, part| {
        let Some(value) = this else { return Ok(Value::NONE) };
        let value = part!(value);
        Ok(heap.option(Some(value)))
    };
    impl[A, B, T: Input<A>, U: Input<B>] PairOf<A, B>, (T, U), |this, heap, part| {
        let fields = [part!(this.0), part!(this.1)];
        Ok(heap.construct(Value::PAIR_TAG, &fields))
    };
    impl[A, B, K: Input<A>, V: Input<B>] MapOf<A, B>, BTreeMap<K, V>, |this, heap, part| entries!(this, heap, part);
    impl[A, B, K: Input<A>, V: Input<B>, H] MapOf<A, B>, HashMap<K, V, H>, |this, heap, part| entries!(this, heap, part);
}

macro_rules! scalars {
    ($($shape:ty: $reader:ident, |$this:ident| $value:expr;)*) => {$(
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

            #[inline(always)]
            fn glimpse(&self) -> Option<Glimpse<'_>> {
                let $this = self;
                Outcome::ok($value).map(|value| Glimpse(value, ""))
            }
        }
    )*};
}
scalars! {
    Number: AsNumber, |this| this.number().map(Value::number);
    Float: AsFloat, |this| Ok(Value::float(this.float()));
    Boolean: AsBoolean, |this| Ok(Value::boolean(this.boolean()));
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
