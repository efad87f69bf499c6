//! Picky values as Rust values.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
#[cfg(feature = "std")]
use core::hash::{BuildHasher, Hash};
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use super::readable::Integer;
use super::shape::{
    Boolean, Crossing, Data, Float, KeyShape, ListOf, MapOf, Marker, Number, Open, OptionOf, PairOf, SetOf,
    Shape, Text,
};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::native::{Counted, List, Map, Run, Set};
use crate::runtime::values::{Heap, Key, StackFloor, Value};

/// A Rust type that a Picky value of the shape `S` can become.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] Picky cannot build a `{Self}` from the type that it has here",
    label = "Picky has the type that `{S}` spells"
)]
pub trait Output<S: Shape>: Sized {
    /// Whether some values do not fit in it, outside any record.
    const IS_NARROW: bool = false;

    /// Converts a value.
    ///
    /// # Errors
    /// An integer does not fit, or the value is too large for the limits.
    fn take(value: Value, heap: &mut Heap<'_>) -> Outcome<Self>;

    /// Converts a value of native code.
    fn make<'h>(value: S::Native<'h>, run: &mut Run<'h>) -> Option<Self>;
}

/// A Rust struct or enum that the datatype marked by `M` can become. The macro implements it.
pub trait Build<M: Marker>: Sized {
    /// Applies [`Output::take`] to each field.
    ///
    /// # Errors
    /// Those of the fields.
    fn build(value: Value, heap: &mut Heap<'_>) -> Outcome<Self>;

    /// Applies [`Output::make`] to each field, if the module has native code.
    fn assemble<'h>(_value: M::Native<'h>, _run: &mut Run<'h>) -> Option<Self> {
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
    pub fn take_field<S: Shape, T: Output<S>>(&mut self, value: Value, index: usize) -> Outcome<T> {
        T::take(self.field(value, index)?, self)
    }
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<C: Crossing> Output<Number<C>> for $ty {
            const IS_NARROW: bool = <$ty>::MIN as i128 > i64::MIN as i128;

            #[inline(always)]
            fn take(value: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
                fit::<C, Self>(value.as_number()).map_err(|cause| heap.fail(Fault::HostOverflow, cause))
            }

            #[inline(always)]
            fn make<'h>(number: <Number<C> as Shape>::Native<'h>, _: &mut Run<'h>) -> Option<Self> {
                Self::try_from(number).ok()
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[inline(always)]
fn fit<C: Crossing, T: Integer>(number: i64) -> Result<T, String> {
    #[cold]
    fn too_large(place: &str, ty: &str, number: i64) -> String {
        format!("{place} is a `{ty}` in Rust, which cannot hold {number}")
    }
    T::try_from(number).map_err(|_| too_large(C::PLACE, core::any::type_name::<T>(), number))
}

macro_rules! scalars {
    ($($shape:ty => $ty:ty, $read:ident;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Output<$shape> for $ty {
            #[inline(always)]
            fn take(value: Value, _: &mut Heap<'_>) -> Outcome<Self> {
                Ok(value.$read() as Self)
            }

            #[inline(always)]
            fn make<'h>(value: <$shape as Shape>::Native<'h>, _: &mut Run<'h>) -> Option<Self> {
                Some(value as Self)
            }
        }
    )*};
}
scalars! {
    Float => f32, as_float;
    Float => f64, as_float;
    Boolean => bool, as_boolean;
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
            fn make<'h>(text: &'h str, run: &mut Run<'h>) -> Option<Self> {
                run.scan(text).and(run.take(text.len())).map(|()| text.into())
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

    fn make<'h>((): <Open as Shape>::Native<'h>, _: &mut Run<'h>) -> Option<Self> {
        None
    }
}

impl<S: Shape, T: Output<S>> Output<ListOf<S>> for Vec<T> {
    const IS_NARROW: bool = T::IS_NARROW;

    fn take(mut list: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        heap.hand_over(list.len() * size_of::<T>().max(1))?;
        heap.charge(list.len())?;
        let mut items = Self::with_capacity(list.len());
        while let Some(item) = heap.next(&mut list)? {
            items.push(T::take(item, heap)?);
        }
        Ok(items)
    }

    #[inline]
    fn make<'h>(list: List<'h, S::Native<'h>>, run: &mut Run<'h>) -> Option<Self> {
        run.take(list.count().checked_mul(size_of::<T>().max(1))?)?;
        let mut items = Self::with_capacity(list.count());
        list.each(run, |item, run| T::make(item, run).map(|item| items.push(item)))?;
        Some(items)
    }
}

macro_rules! sequences {
    ($($ty:ty),*) => {$(
        impl<S: Shape, T: Output<S>> Output<ListOf<S>> for $ty {
            const IS_NARROW: bool = T::IS_NARROW;

            fn take(list: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
                <Vec<T> as Output<ListOf<S>>>::take(list, heap).map(Self::from)
            }

            fn make<'h>(list: List<'h, S::Native<'h>>, run: &mut Run<'h>) -> Option<Self> {
                <Vec<T> as Output<ListOf<S>>>::make(list, run).map(Self::from)
            }
        }
    )*};
}
sequences!(Box<[T]>, VecDeque<T>);

impl<S: Shape, T: Output<S>> Output<OptionOf<S>> for Option<T> {
    const IS_NARROW: bool = T::IS_NARROW;

    fn take(option: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        heap.unwrap(option).map(|value| T::take(value, heap)).transpose()
    }

    #[inline]
    fn make<'h>(option: Option<S::Native<'h>>, run: &mut Run<'h>) -> Option<Self> {
        if let Some(value) = option { T::make(value, run).map(Some) } else { Some(None) }
    }
}

impl<A: Shape, B: Shape, T: Output<A>, U: Output<B>> Output<PairOf<A, B>> for (T, U) {
    const IS_NARROW: bool = T::IS_NARROW || U::IS_NARROW;

    fn take(pair: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        Ok((heap.take_field(pair, 0)?, heap.take_field(pair, 1)?))
    }

    #[inline]
    fn make<'h>(pair: (A::Native<'h>, B::Native<'h>), run: &mut Run<'h>) -> Option<Self> {
        Some((T::make(pair.0, run)?, U::make(pair.1, run)?))
    }
}

fn make_entries<'h, K: Key, V: Copy, E, C: FromIterator<E>>(
    map: Map<'h, K, V>,
    run: &mut Run<'h>,
    make: impl Fn((K, V), &mut Run<'h>) -> Option<E>,
) -> Option<C> {
    run.charge(map.count()).and(run.take(map.count().checked_mul(2 * size_of::<E>())?))?;
    map.entries(run)?.iter().map(|&entry| make(entry, run)).collect()
}

fn take_entries<A: KeyShape, B: Shape, K: Output<A>, V: Output<B>, M: FromIterator<(K, V)>>(
    map: Value,
    heap: &mut Heap<'_>,
) -> Outcome<M> {
    heap.hand_over(2 * map.len() * size_of::<(K, V)>())?;
    heap.entries(map)?
        .into_iter()
        .map(|(key, value)| Ok((K::take(key, heap)?, V::take(value, heap)?)))
        .collect()
}

impl<A: KeyShape, B: Shape, K: Output<A> + Ord, V: Output<B>> Output<MapOf<A, B>> for BTreeMap<K, V> {
    const IS_NARROW: bool = K::IS_NARROW || V::IS_NARROW;

    fn take(map: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        take_entries(map, heap)
    }

    fn make<'h>(map: Map<'h, A::Native<'h>, B::Native<'h>>, run: &mut Run<'h>) -> Option<Self> {
        make_entries(map, run, <(K, V) as Output<PairOf<A, B>>>::make)
    }
}

#[cfg(feature = "std")]
impl<A: KeyShape, B: Shape, K: Output<A> + Hash + Eq, V: Output<B>, H: BuildHasher + Default>
    Output<MapOf<A, B>> for HashMap<K, V, H>
{
    const IS_NARROW: bool = K::IS_NARROW || V::IS_NARROW;

    fn take(map: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        take_entries(map, heap)
    }

    fn make<'h>(map: Map<'h, A::Native<'h>, B::Native<'h>>, run: &mut Run<'h>) -> Option<Self> {
        make_entries(map, run, <(K, V) as Output<PairOf<A, B>>>::make)
    }
}

fn take_keys<S: KeyShape, K: Output<S>, T: FromIterator<K>>(set: Value, heap: &mut Heap<'_>) -> Outcome<T> {
    heap.hand_over(2 * set.len() * size_of::<K>())?;
    heap.entries(set.as_map())?.into_iter().map(|(key, _)| K::take(key, heap)).collect()
}

impl<S: KeyShape, K: Output<S> + Ord> Output<SetOf<S>> for BTreeSet<K> {
    const IS_NARROW: bool = K::IS_NARROW;

    fn take(set: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        take_keys(set, heap)
    }

    fn make<'h>(set: Set<'h, S::Native<'h>>, run: &mut Run<'h>) -> Option<Self> {
        make_entries(set.0, run, |(key, ()), run| K::make(key, run))
    }
}

#[cfg(feature = "std")]
impl<S: KeyShape, K: Output<S> + Hash + Eq, H: BuildHasher + Default> Output<SetOf<S>> for HashSet<K, H> {
    const IS_NARROW: bool = K::IS_NARROW;

    fn take(set: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        take_keys(set, heap)
    }

    fn make<'h>(set: Set<'h, S::Native<'h>>, run: &mut Run<'h>) -> Option<Self> {
        make_entries(set.0, run, |(key, ()), run| K::make(key, run))
    }
}

impl<M: Marker, T: Build<M>> Output<Data<M>> for T {
    #[inline]
    fn take(value: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        if !value.is_empty() {
            heap.descend()?;
            heap.charge(1)?;
        }
        T::build(value, heap)
    }

    #[inline(always)]
    fn make<'h>(value: M::Native<'h>, run: &mut Run<'h>) -> Option<Self> {
        T::assemble(value, run)
    }
}

impl<M: Marker, T: Build<M>> Build<M> for Box<T> {
    fn build(value: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        // The allocator keeps about two words of its own beside each box.
        heap.hand_over(size_of::<T>() + 2 * size_of::<usize>())?;
        T::build(value, heap).map(Self::new)
    }

    fn assemble<'h>(value: M::Native<'h>, run: &mut Run<'h>) -> Option<Self> {
        run.take(size_of::<T>() + 2 * size_of::<usize>())?;
        T::assemble(value, run).map(Self::new)
    }
}
