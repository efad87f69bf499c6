//! The traits by which a Rust type reads as one of Picky's.

use alloc::borrow::Cow;
use core::borrow::Borrow;
use core::fmt::Display;

use super::keys::{Keyed, scan};

/// One of Rust's integer types.
pub trait Integer: Copy + Display + TryFrom<i64> + TryInto<i64> {
    /// Whether some of its values are no Number.
    const IS_WIDE: bool;
}

/// A type that reads as a `Number`.
///
/// ```
/// struct UserId(u64);
///
/// impl picky::AsNumber for UserId {
///     type Integer = u64;
///     fn integer(&self) -> u64 { self.0 }
/// }
/// ```
pub trait AsNumber {
    /// Any of Rust's integer types. A value that does not fit in an `i64` stops the run with `overflow`.
    type Integer: Integer;

    /// Reads it.
    fn integer(&self) -> Self::Integer;

    #[doc(hidden)]
    #[inline(always)]
    fn is_steady(&self) -> bool {
        false
    }

    /// The value that reads as `integer`. Without this, finding a key of this type in a map takes a walk over it.
    #[inline]
    fn from_integer(integer: Self::Integer) -> Option<Self>
    where
        Self: Sized,
    {
        let _ = integer;
        None
    }
}

/// A type that reads as a `String`.
///
/// ```
/// struct Email(String);
///
/// impl picky::AsString for Email {
///     fn text(&self) -> std::borrow::Cow<'_, str> { self.0.as_str().into() }
/// }
/// ```
pub trait AsString {
    /// Reads it.
    fn text(&self) -> Cow<'_, str>;

    #[doc(hidden)]
    #[inline(always)]
    fn is_steady(&self) -> bool {
        false
    }

    /// The value that reads as `text`. Without this, finding a key of this type in a map takes a walk over it.
    #[inline]
    fn from_text(text: &str) -> Option<Self>
    where
        Self: Sized,
    {
        let _ = text;
        None
    }

    #[doc(hidden)]
    #[inline]
    fn find<'t, T: Keyed<Key = Self>>(table: &'t T, text: &str) -> Option<&'t T::Value>
    where
        Self: Sized,
    {
        Self::from_text(text).map_or_else(|| scan(table, |key| key.text() == text), |key| table.get(&key))
    }

    /// The same, where the keys are pointers to this type.
    #[doc(hidden)]
    #[inline]
    fn find_behind<'t, T: Keyed<Key: Borrow<Self>>>(table: &'t T, text: &str) -> Option<&'t T::Value> {
        scan(table, |key| key.borrow().text() == text)
    }
}

/// A type that reads as a `List`, in place.
#[allow(clippy::len_without_is_empty, reason = "there would be more to implement, or more to ignore")]
pub trait AsList {
    /// Any type that Picky can read.
    type Item: ?Sized;

    /// The number of elements.
    fn len(&self) -> usize;

    /// The element at an index below [`Self::len`].
    fn at(&self, index: usize) -> &Self::Item;

    #[doc(hidden)]
    #[inline(always)]
    fn is_steady(&self) -> bool {
        false
    }
}

/// A type that reads as a `Map`, in place. `Q` is `str` if its keys are Strings, and `i64` if they are Numbers.
#[allow(clippy::len_without_is_empty, reason = "as for `AsList`")]
pub trait AsMap<Q: ?Sized + 'static> {
    /// The keys as they are stored.
    type Key: ?Sized;
    /// Any type that Picky can read.
    type Value: ?Sized;

    /// The number of entries.
    fn len(&self) -> usize;

    /// The value of a key.
    fn get(&self, key: &Q) -> Option<&Self::Value>;

    /// The entries, in any order. Picky sorts them. There must be at least one, unless [`Self::len`] is zero.
    fn entries(&self) -> impl Iterator<Item = (&Self::Key, &Self::Value)>;

    #[doc(hidden)]
    #[inline(always)]
    fn is_steady(&self) -> bool {
        false
    }
}

/// A type that reads as a `Set`, in place. `Q` is as for [`AsMap`].
#[allow(clippy::len_without_is_empty, reason = "as for `AsList`")]
pub trait AsSet<Q: ?Sized + 'static> {
    /// The keys as they are stored.
    type Key: ?Sized;

    /// The number of keys.
    fn len(&self) -> usize;

    /// Whether it has a key.
    fn contains(&self, key: &Q) -> bool;

    /// The keys, in any order. Picky sorts them. There must be at least one, unless [`Self::len`] is zero.
    fn keys(&self) -> impl Iterator<Item = &Self::Key>;

    #[doc(hidden)]
    #[inline(always)]
    fn is_steady(&self) -> bool {
        false
    }
}

/// A type that reads as a `Float`.
pub trait AsFloat {
    /// Reads it.
    fn float(&self) -> f64;

    /// Only the types of the standard library implement this trait.
    #[inline(always)]
    fn is_steady(&self) -> bool {
        true
    }
}

/// A type that reads as a `Boolean`.
pub trait AsBoolean {
    /// Reads it.
    fn boolean(&self) -> bool;

    /// Only the types of the standard library implement this trait.
    #[inline(always)]
    fn is_steady(&self) -> bool {
        true
    }
}
