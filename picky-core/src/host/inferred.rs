//! The Picky type of a capture whose use does not decide it, as in `{format "{}" @name}`.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use std::sync::Arc;

use super::{Boolean, Float, ListOf, MapOf, Number, OptionOf, PairOf, Text};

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
    [] Text => str, String, Cow<'_, str>;
    [T: Inferred] ListOf<T::Shape> => [T], Vec<T>;
    [T: Inferred, const N: usize] ListOf<T::Shape> => [T; N];
    [T: Inferred] OptionOf<T::Shape> => Option<T>;
    [A: Inferred, B: Inferred] PairOf<A::Shape, B::Shape> => (A, B);
    [K: Inferred, V: Inferred] MapOf<K::Shape, V::Shape> => BTreeMap<K, V>;
    [K: Inferred, V: Inferred, H] MapOf<K::Shape, V::Shape> => HashMap<K, V, H>;
    [T: Inferred + ?Sized] T::Shape => &T, &mut T, Box<T>, Rc<T>, Arc<T>;
}
