//! The Rust types that can be read in place as each Picky type, directly or through a pointer.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::{Glimpse, Input, MapOf, OptionOf, PairOf};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::values::{Heap, Tag, Value};

/// A Rust type that Picky can read as a Number.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] expected a `Number`, found `{Self}`",
    label = "not an integer"
)]
pub trait AsNumber {
    /// Whether some of its values are no Number.
    const IS_WIDE: bool = true;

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
            const IS_WIDE: bool = <$integer>::MAX as u128 > i64::MAX as u128;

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
        #[diagnostic::do_not_recommend]
        impl<T: AsNumber + ?Sized> AsNumber for $pointer {
            const IS_WIDE: bool = T::IS_WIDE;

            #[inline]
            fn number(&self) -> Outcome<i64> {
                T::number(self)
            }
        }

        pointers!(@read $pointer: AsFloat float f64, AsBoolean boolean bool, AsText text &str);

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

            fn has_wide_integers() -> bool {
                T::has_wide_integers()
            }
        }
    )*};
}
pointers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);
