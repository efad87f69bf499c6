//! Picky's types, spelled as empty Rust types.

use core::marker::PhantomData;

/// Where a Number crosses, for the error if it does not fit. The macro declares one for each such place.
pub trait Crossing: 'static {
    /// Such as "the field `Event.id`".
    const PLACE: &'static str;
}

impl Crossing for () {
    const PLACE: &'static str = "a value from Rust";
}

/// When the evaluator copies a value that a getter has computed, rather than keeping it until the call ends.
#[derive(Clone, Copy)]
pub enum Copying {
    /// It is small, or is text.
    Always,
    /// A collection that owns nothing is a view, and is as cheap to keep as a reference.
    IfItOwns,
    /// A copy of a record would run all its getters.
    Never,
}

impl Copying {
    const fn and(self, other: Self) -> Self {
        if self as u8 > other as u8 { self } else { other }
    }
}

/// A Picky type.
pub trait Shape: 'static {
    /// What to do with a computed value of this type.
    const COPYING: Copying;
}

macro_rules! shapes {
    ($($(#[$doc:meta])* $name:ident $(<$($part:ident: $bound:tt $(= $default:ty)?),*>)? => $copying:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name $(<$($part $(= $default)?),*>(PhantomData<($($part,)*)>))?;

        impl $(<$($part: $bound),*>)? Shape for $name $(<$($part),*>)? {
            const COPYING: Copying = $copying;
        }
    )*};
}

shapes! {
    /// The shape of a Number.
    Number<C: Crossing = ()> => Copying::Always;
    /// The shape of a Float.
    Float => Copying::Always;
    /// The shape of a Boolean.
    Boolean => Copying::Always;
    /// The shape of a String.
    Text => Copying::Always;
    /// The shape of a type that the program leaves open, and so has no value of.
    Open => Copying::Always;
    /// The shape of a List.
    ListOf<S: Shape> => S::COPYING.and(Copying::IfItOwns);
    /// The shape of an Option.
    OptionOf<S: Shape> => S::COPYING;
    /// The shape of a Pair.
    PairOf<A: Shape, B: Shape> => A::COPYING.and(B::COPYING);
    /// The shape of a Map.
    MapOf<K: Shape, V: Shape> => V::COPYING.and(Copying::IfItOwns);
    /// The shape of a Set.
    SetOf<K: Shape> => Copying::IfItOwns;
    /// The shape of a datatype, which the macro names with a marker type of its own.
    Data<M: 'static> => Copying::Never;
    /// The shape of an opaque type, named in the same way.
    HandleOf<M: 'static> => Copying::Never;
}
