//! The Picky type of a capture whose use does not decide it, as in `{format "{}" @name}`.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::marker::PhantomData;
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use super::output::Output;
use super::shape::{Boolean, Float, KeyShape, ListOf, MapOf, Number, OptionOf, PairOf, SetOf, Shape, Text};
use crate::runtime::error::Outcome;
use crate::runtime::values::{Heap, Value};

/// A Rust type with one natural Picky type.
pub trait Inferred {
    /// The shape of that type.
    type Shape: 'static;
}

macro_rules! inferred {
    ($($generics:tt $shape:ty => $($ty:ty),*;)*) => {$($(inferred!(@one $generics $shape, $ty);)*)*};
    (@one [$($generics:tt)*] $shape:ty, $ty:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Inferred for $ty {
            type Shape = $shape;
        }
    };
}

inferred! {
    [] Number => i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize;
    [] Float => f32, f64;
    [] Boolean => bool;
    [] Text => str, String, Cow<'_, str>, char;
    [T: Inferred] ListOf<T::Shape> => [T], Vec<T>, VecDeque<T>;
    [K: Inferred] SetOf<K::Shape> => BTreeSet<K>;
    [T: Inferred, const N: usize] ListOf<T::Shape> => [T; N];
    [T: Inferred] OptionOf<T::Shape> => Option<T>;
    [A: Inferred, B: Inferred] PairOf<A::Shape, B::Shape> => (A, B);
    [K: Inferred, V: Inferred] MapOf<K::Shape, V::Shape> => BTreeMap<K, V>;
    [T: Inferred + ?Sized] T::Shape => &T, &mut T, Box<T>, Rc<T>, Arc<T>;
}

#[cfg(feature = "std")]
inferred! {
    [K: Inferred, V: Inferred, H] MapOf<K::Shape, V::Shape> => HashMap<K, V, H>;
    [K: Inferred, H] SetOf<K::Shape> => HashSet<K, H>;
}

/// A shape that captures have decided, and the Rust type of a result with that shape.
pub trait Usual: Shape + Sized {
    /// That type.
    type Rust: Output<Self>;

    /// Converts a value, where only a witness says which shape it has.
    ///
    /// # Errors
    /// Those of [`Output::take`].
    fn take_as(_: PhantomData<Self>, value: Value, heap: &mut Heap<'_>) -> Outcome<Self::Rust> {
        Output::take(value, heap)
    }
}

macro_rules! usual {
    ($([$($generics:tt)*] $shape:ty => $ty:ty;)*) => {$(
        impl<$($generics)*> Usual for $shape {
            type Rust = $ty;
        }
    )*};
}

usual! {
    [] Number => i64;
    [] Float => f64;
    [] Boolean => bool;
    [] Text => String;
    [S: Usual] ListOf<S> => Vec<S::Rust>;
    [S: Usual] OptionOf<S> => Option<S::Rust>;
    [A: Usual, B: Usual] PairOf<A, B> => (A::Rust, B::Rust);
    [K: KeyShape + Usual<Rust: Ord>, V: Usual] MapOf<K, V> => BTreeMap<K::Rust, V::Rust>;
    [K: KeyShape + Usual<Rust: Ord>] SetOf<K> => BTreeSet<K::Rust>;
}

/// Each shape, its usual Rust type, and any others.
macro_rules! extended {
    ($($feature:literal $shape:ty => $usual:ty $(, $other:ty)*;)*) => {$(
        #[cfg(feature = $feature)]
        const _: () = {
            #[allow(unused_imports, reason = "each type needs only some of these")]
            use crate::runtime::{extension::{rust, types}, host::shape::{CompiledOf, Of}};
            inferred! { [] $shape => $usual $(, $other)*; }
            usual! { [] $shape => $usual; }
        };
    )*};
}

extended! {
    "decimal" Of<types::Decimal<'static>> => rust::Decimal;
    "time" Of<types::Time<'static>> => rust::Time;
    "time" Of<types::Duration<'static>> => rust::Duration, core::time::Duration;
    "time" CompiledOf<rust::Zone> => rust::Zone;
    "regex" CompiledOf<rust::Regex> => rust::Regex;
    "net" Of<types::Ip<'static>> => rust::Ip, core::net::Ipv4Addr, core::net::Ipv6Addr;
    "net" Of<types::Cidr<'static>> => rust::Cidr;
    "json" super::shape::JsonShape => serde_json::Value;
    "semver" Of<types::Version<'static>> => rust::Version;
}

#[cfg(all(feature = "time", feature = "std"))]
inferred! {
    [] super::shape::Of<crate::runtime::extension::types::Time<'static>> => std::time::SystemTime;
}
