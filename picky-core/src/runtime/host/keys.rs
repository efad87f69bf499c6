//! The standard maps and sets, behind one interface, so that each type of key says once how it is looked up.

use alloc::collections::{BTreeMap, BTreeSet};
use core::borrow::Borrow;
use core::hash::Hash;
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};
#[cfg(feature = "std")]
use std::hash::BuildHasher;

/// A standard map, or a set as a map from each key to itself.
pub trait Keyed {
    type Key;
    type Value;

    fn get(&self, key: &Self::Key) -> Option<&Self::Value>;
    fn get_borrowed<Q: Hash + Ord + ?Sized>(&self, key: &Q) -> Option<&Self::Value>
    where
        Self::Key: Borrow<Q>;
    fn entries(&self) -> impl Iterator<Item = (&Self::Key, &Self::Value)>;
}

/// Finds a key of a type that cannot be made from what it reads as.
pub(super) fn scan<T: Keyed>(table: &T, is_wanted: impl Fn(&T::Key) -> bool) -> Option<&T::Value> {
    table.entries().find(|(key, _)| is_wanted(key)).map(|(_, value)| value)
}

macro_rules! keyed {
    ($($(#[$cfg:meta])* [$($generics:tt)*] $ty:ty => $value:ty, $entry:expr;)*) => {$(
        $(#[$cfg])*
        impl<$($generics)*> Keyed for $ty {
            type Key = K;
            type Value = $value;

            #[inline(always)]
            fn get(&self, key: &K) -> Option<&$value> {
                self.get(key)
            }

            #[inline(always)]
            fn get_borrowed<Q: Hash + Ord + ?Sized>(&self, key: &Q) -> Option<&$value> where K: Borrow<Q> {
                self.get(key)
            }

            #[inline]
            fn entries(&self) -> impl Iterator<Item = (&K, &$value)> {
                self.iter().map($entry)
            }
        }
    )*};
}

keyed! {
    [K: Ord, V] BTreeMap<K, V> => V, core::convert::identity;
    [K: Ord] BTreeSet<K> => K, |key| (key, key);
    #[cfg(feature = "std")]
    [K: Hash + Eq, V, H: BuildHasher] HashMap<K, V, H> => V, core::convert::identity;
    #[cfg(feature = "std")]
    [K: Hash + Eq, H: BuildHasher] HashSet<K, H> => K, |key| (key, key);
}
