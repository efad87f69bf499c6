//! How the standard library's types read.

use alloc::borrow::Cow;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::borrow::Borrow;
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use super::keys::{Keyed, scan};
use super::readable::{AsBoolean, AsFloat, AsList, AsMap, AsNumber, AsSet, AsString, Integer};

/// Says of a type that it cannot change while it is borrowed.
macro_rules! steady {
    () => {
        #[inline(always)]
        fn is_steady(&self) -> bool {
            true
        }
    };
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Integer for $integer {
            const IS_WIDE: bool = <$integer>::MAX as u128 > i64::MAX as u128;
        }

        #[diagnostic::do_not_recommend]
        impl AsNumber for $integer {
            type Integer = Self;

            steady!();

            #[inline(always)]
            fn integer(&self) -> Self {
                *self
            }

            #[inline(always)]
            fn from_integer(integer: Self) -> Option<Self> {
                Some(integer)
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! scalars {
    ($($reader:ident::$method:ident for $ty:ty => $result:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl $reader for $ty {
            #[inline(always)]
            fn $method(&self) -> $result {
                (*self).into()
            }
        }
    )*};
}
scalars! {
    AsFloat::float for f32 => f64;
    AsFloat::float for f64 => f64;
    AsBoolean::boolean for bool => bool;
}

#[diagnostic::do_not_recommend]
impl AsString for str {
    steady!();

    #[inline(always)]
    fn text(&self) -> Cow<'_, str> {
        Cow::Borrowed(self)
    }

    #[inline(always)]
    fn find_behind<'t, T: Keyed<Key: Borrow<Self>>>(table: &'t T, text: &str) -> Option<&'t T::Value> {
        table.get_borrowed(text)
    }
}

macro_rules! strings {
    ($($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl AsString for $ty {
            steady!();

            #[inline(always)]
            fn text(&self) -> Cow<'_, str> {
                Cow::Borrowed(self)
            }

            #[inline(always)]
            fn find<'t, T: Keyed<Key = Self>>(table: &'t T, text: &str) -> Option<&'t T::Value> {
                table.get_borrowed(text)
            }
        }
    )*};
}
strings!(String, Cow<'_, str>);

#[diagnostic::do_not_recommend]
impl AsString for char {
    steady!();

    fn text(&self) -> Cow<'_, str> {
        const PRINTABLE: &str = r##" !"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_`abcdefghijklmnopqrstuvwxyz{|}~"##;
        let known = (*self as usize).checked_sub(' ' as usize).and_then(|at| PRINTABLE.get(at..=at));
        known.map_or_else(|| self.to_string().into(), Cow::Borrowed)
    }

    fn find<'t, T: Keyed<Key = Self>>(table: &'t T, text: &str) -> Option<&'t T::Value> {
        table.get(&text.parse().ok()?)
    }
}

macro_rules! sequences {
    ($([$($generics:tt)*] $sequence:ty, $len:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> AsList for $sequence {
            type Item = T;

            steady!();

            #[inline(always)]
            fn len(&self) -> usize {
                $len(self)
            }

            #[inline(always)]
            fn at(&self, index: usize) -> &T {
                &self[index]
            }
        }
    )*};
}
sequences! {
    [T] [T], <[T]>::len;
    [T] Vec<T>, Vec::len;
    [T] VecDeque<T>, VecDeque::len;
    [T, const N: usize] [T; N], <[T]>::len;
    [T: Clone] Cow<'_, [T]>, <[T]>::len;
}

/// A type that can be looked up by a `Q`.
pub trait Key<Q: ?Sized + 'static>: Sized {
    fn look_up<'t, T: Keyed<Key = Self>>(table: &'t T, key: &Q) -> Option<&'t T::Value>;
}

impl<K: AsString> Key<str> for K {
    #[inline(always)]
    fn look_up<'t, T: Keyed<Key = K>>(table: &'t T, key: &str) -> Option<&'t T::Value> {
        K::find(table, key)
    }
}

impl<K: AsNumber> Key<i64> for K {
    #[inline(always)]
    fn look_up<'t, T: Keyed<Key = K>>(table: &'t T, key: &i64) -> Option<&'t T::Value> {
        let walk = || scan(table, |stored| stored.integer().try_into().ok() == Some(*key));
        K::from_integer((*key).try_into().ok()?).map_or_else(walk, |key| table.get(&key))
    }
}

macro_rules! tables {
    ($($(#[$cfg:meta])* $map:ident $set:ident $($hasher:ident)?;)*) => {$(
        $(#[$cfg])*
        #[diagnostic::do_not_recommend]
        impl<Q: ?Sized + 'static, K: Key<Q>, V, $($hasher)?> AsMap<Q> for $map<K, V, $($hasher)?> where Self: Keyed<Key = K, Value = V> {
            type Key = K;
            type Value = V;

            steady!();

            #[inline(always)]
            fn len(&self) -> usize {
                self.len()
            }

            #[inline(always)]
            fn get(&self, key: &Q) -> Option<&V> {
                K::look_up(self, key)
            }

            #[inline]
            fn entries(&self) -> impl Iterator<Item = (&K, &V)> {
                self.iter()
            }
        }

        $(#[$cfg])*
        #[diagnostic::do_not_recommend]
        impl<Q: ?Sized + 'static, K: Key<Q>, $($hasher)?> AsSet<Q> for $set<K, $($hasher)?> where Self: Keyed<Key = K> {
            type Key = K;

            steady!();

            #[inline(always)]
            fn len(&self) -> usize {
                self.len()
            }

            #[inline(always)]
            fn contains(&self, key: &Q) -> bool {
                K::look_up(self, key).is_some()
            }

            #[inline]
            fn keys(&self) -> impl Iterator<Item = &K> {
                self.iter()
            }
        }
    )*};
}
tables! {
    BTreeMap BTreeSet;
    #[cfg(feature = "std")]
    HashMap HashSet H;
}
