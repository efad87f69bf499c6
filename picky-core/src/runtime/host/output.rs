//! Picky values as Rust values.

use crate::runtime::values::{Constants, Heap, StackFloor, Value};
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt::Display;
#[cfg(feature = "std")]
use core::hash::{BuildHasher, Hash};
#[cfg(feature = "std")]
use std::collections::HashMap;

use super::{Boolean, Data, Float, Input, ListOf, MapOf, Number, Open, OptionOf, PairOf, Text};
use crate::runtime::error::{Fault, Outcome};

/// A Rust type that a Picky value of the shape `S` can become.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] Picky cannot build a `{Self}` from the type that it has here",
    label = "Picky has the type that `{S}` spells"
)]
pub trait Output<S>: Sized {
    /// Converts a value.
    ///
    /// # Errors
    /// An integer does not fit, or the value is too large for the limits.
    fn take(value: Value, heap: &mut Heap<'_>) -> Outcome<Self>;

    /// Converts a scalar or a constant, if that needs no heap.
    #[inline(always)]
    fn take_simple<'c>(_value: Value, _constants: impl FnOnce() -> &'c Constants) -> Option<Self> {
        None
    }
}

/// A Rust struct or enum that the datatype marked by `M` can become. The macro implements it.
pub trait Build<M>: Sized {
    /// Applies [`Output::take`] to each field.
    ///
    /// # Errors
    /// Those of the fields.
    fn build(value: Value, heap: &mut Heap<'_>) -> Outcome<Self>;

    /// The variant with this tag, if it has no fields.
    #[inline(always)]
    fn bare(_tag: u32) -> Option<Self> {
        None
    }
}

impl Heap<'_> {
    /// Allows a conversion to go one datatype deeper.
    ///
    /// Rust's own `Drop`, `Clone` and `Debug` recurse over a nested value, so one that is too deep to build
    /// would overflow the stack later even if it were built with a loop.
    ///
    /// # Errors
    /// The conversion has used its share of the stack.
    #[inline]
    pub fn descend(&mut self) -> Outcome<()> {
        const SHARE: usize = 512 << 10;
        let floor = self.floor.get_or_insert_with(|| StackFloor::below_here(SHARE));
        if floor.is_reached() { Err(Fault::TooDeep) } else { Ok(()) }
    }

    /// Converts a field.
    ///
    /// # Errors
    /// Those of [`Output::take`].
    #[inline]
    pub fn take_field<S, T: Output<S>>(&mut self, value: Value, index: usize) -> Outcome<T> {
        T::take(self.field(value, index)?, self)
    }
}

macro_rules! scalars {
    ($($shape:ty => [$($ty:ty),*] $convert:tt;)*) => {$($(scalars!(@one $shape, $ty, $convert);)*)*};
    (@one $shape:ty, $ty:ty, (|$value:ident| $fitted:expr)) => {
        #[diagnostic::do_not_recommend]
        #[allow(clippy::useless_conversion, clippy::unnecessary_fallible_conversions, reason = "it is so for some of the types")]
        impl Output<$shape> for $ty {
            #[inline]
            fn take($value: Value, _: &mut Heap<'_>) -> Outcome<Self> {
                $fitted.ok_or(Fault::HostOverflow)
            }

            #[inline(always)]
            fn take_simple<'c>($value: Value, _: impl FnOnce() -> &'c Constants) -> Option<Self> {
                $fitted
            }
        }
    };
}
scalars! {
    Number => [i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize] (|value| Self::try_from(value.as_number()).ok());
    Float => [f32, f64] (|value| Some(value.as_float() as Self));
    Boolean => [bool] (|value| Some(value.as_boolean()));
}

macro_rules! strings {
    ($($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Output<Text> for $ty {
            #[inline]
            fn take(value: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
                heap.hand_over(value.len())?;
                heap.text(value).map(Self::from)
            }

            #[inline]
            fn take_simple<'c>(value: Value, constants: impl FnOnce() -> &'c Constants) -> Option<Self> {
                // A long one is paid for.
                constants().str(value).filter(|text| text.len() <= 256).map(Self::from)
            }
        }
    )*};
}
strings!(String, Box<str>, Rc<str>, Arc<str>);

#[diagnostic::do_not_recommend]
impl<T> Output<Open> for T {
    fn take(_: Value, _: &mut Heap<'_>) -> Outcome<Self> {
        unreachable!("no program returns a value of every type")
    }
}

impl<S, T: Output<S>> Output<ListOf<S>> for Vec<T> {
    fn take(mut list: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        heap.hand_over(list.len() * size_of::<T>().max(1))?;
        heap.charge(list.len())?;
        let mut items = Self::with_capacity(list.len());
        while let Some(item) = heap.next(&mut list)? {
            items.push(T::take(item, heap)?);
        }
        Ok(items)
    }
}

impl<S, T: Output<S>> Output<ListOf<S>> for Box<[T]> {
    fn take(list: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        <Vec<T> as Output<ListOf<S>>>::take(list, heap).map(Self::from)
    }
}

impl<S, T: Output<S>> Output<OptionOf<S>> for Option<T> {
    fn take(option: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        (option.tag() == Value::SOME_TAG).then(|| heap.take_field(option, 0)).transpose()
    }
}

impl<A, B, T: Output<A>, U: Output<B>> Output<PairOf<A, B>> for (T, U) {
    fn take(pair: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        Ok((heap.take_field(pair, 0)?, heap.take_field(pair, 1)?))
    }
}

fn take_entries<A, B, K: Output<A>, V: Output<B>, M: FromIterator<(K, V)>>(
    map: Value,
    heap: &mut Heap<'_>,
) -> Outcome<M> {
    heap.hand_over(2 * map.len() * size_of::<(K, V)>())?;
    heap.entries(map)?
        .into_iter()
        .map(|(key, value)| Ok((K::take(key, heap)?, V::take(value, heap)?)))
        .collect()
}

impl<A, B, K: Output<A> + Ord, V: Output<B>> Output<MapOf<A, B>> for BTreeMap<K, V> {
    fn take(map: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        take_entries(map, heap)
    }
}

#[cfg(feature = "std")]
impl<A, B, K: Output<A> + Hash + Eq, V: Output<B>, H: BuildHasher + Default> Output<MapOf<A, B>>
    for HashMap<K, V, H>
{
    fn take(map: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        take_entries(map, heap)
    }
}

impl<M, T: Build<M>> Output<Data<M>> for T {
    #[inline]
    fn take(value: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        if !value.is_empty() {
            heap.descend()?;
            heap.charge(1)?;
        }
        T::build(value, heap)
    }

    #[inline(always)]
    fn take_simple<'c>(value: Value, _: impl FnOnce() -> &'c Constants) -> Option<Self> {
        T::bare(value.tag())
    }
}

impl<M, T: Build<M>> Build<M> for Box<T> {
    fn build(value: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        // The allocator keeps about two words of its own beside each box.
        heap.hand_over(size_of::<T>() + 2 * size_of::<usize>())?;
        T::build(value, heap).map(Self::new)
    }
}

/// What the Rust function behind an `extern` may return. `How` only keeps the two implementations apart.
pub trait Returned<S, How> {
    /// Copies the value into the heap.
    ///
    /// # Errors
    /// The function failed, or its value does not fit.
    fn receive(self, heap: &mut Heap<'_>) -> Outcome<Value>;
}

impl<S, T: Input<S>> Returned<S, ()> for T {
    fn receive(self, heap: &mut Heap<'_>) -> Outcome<Value> {
        self.give(heap)
    }
}

impl<S, T: Input<S>, E: Display> Returned<S, Fault> for Result<T, E> {
    fn receive(self, heap: &mut Heap<'_>) -> Outcome<Value> {
        self.map_err(|error| heap.fail(Fault::Failure, error.to_string()))?.give(heap)
    }
}
