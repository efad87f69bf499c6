//! Picky's types, spelled as empty Rust types.

use core::marker::PhantomData;

use crate::runtime::extension::{Compile, Extended, Source};
use crate::runtime::native::{Held, Json, List, Map, Plain, Set};
use crate::runtime::values::{Heap, Key, Opaque, Value};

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
    /// Its type in native code.
    type Native<'h>: Plain<'h>;
}

/// The shape of a key.
pub trait KeyShape: for<'h> Shape<Native<'h>: Key> {
    /// What the host is asked for.
    type Query: ?Sized + 'static;

    /// A key of the evaluator's, which is no rope.
    fn of<'h>(key: Value, heap: &'h Heap<'_>) -> Self::Native<'h>;

    /// What to ask for.
    fn query<'k>(key: &'k Self::Native<'_>) -> &'k Self::Query;
}

/// The type by which the macro names a datatype.
pub trait Marker: 'static {
    /// As for [`Shape`]. It is `()` in a module that has no native code.
    type Native<'h>: Plain<'h>;
}

/// An extension type that borrows nothing.
pub trait Static: Extended + 'static {}

impl<E: Extended + 'static> Static for E {}

macro_rules! shapes {
    ($($(#[$doc:meta])* $name:ident $(<$($part:ident: $bound:tt $(= $default:ty)?),*>)? => $native:ty, $copying:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name $(<$($part $(= $default)?),*>(PhantomData<($($part,)*)>))?;

        impl $(<$($part: $bound),*>)? Shape for $name $(<$($part),*>)? {
            const COPYING: Copying = $copying;
            type Native<'h> = $native;
        }
    )*};
}

shapes! {
    /// The shape of a Number.
    Number<C: Crossing = ()> => i64, Copying::Always;
    /// The shape of a Float.
    Float => f64, Copying::Always;
    /// The shape of a Boolean.
    Boolean => bool, Copying::Always;
    /// The shape of a String.
    Text => &'h str, Copying::Always;
    /// The shape of a Json.
    JsonShape => Json<'h>, Copying::IfItOwns;
    /// The shape of a type that the program leaves open, and so has no value of.
    Open => (), Copying::Always;
    /// The shape of a List.
    ListOf<S: Shape> => List<'h, S::Native<'h>>, S::COPYING.and(Copying::IfItOwns);
    /// The shape of an Option.
    OptionOf<S: Shape> => Option<S::Native<'h>>, S::COPYING;
    /// The shape of a Pair.
    PairOf<A: Shape, B: Shape> => (A::Native<'h>, B::Native<'h>), A::COPYING.and(B::COPYING);
    /// The shape of a Map.
    MapOf<K: KeyShape, V: Shape> => Map<'h, K::Native<'h>, V::Native<'h>>, V::COPYING.and(Copying::IfItOwns);
    /// The shape of a Set.
    SetOf<K: KeyShape> => Set<'h, K::Native<'h>>, Copying::IfItOwns;
    /// The shape of an extension type.
    Of<E: Static, C: Crossing = ()> => E::At<'h>, Copying::Always;
    /// The shape of one that is compiled, by its Rust type.
    CompiledOf<R: Compile> => Source<'h, R>, Copying::Never;
    /// The shape of a datatype.
    Data<M: Marker> => M::Native<'h>, Copying::Never;
    /// The shape of an opaque type.
    HandleOf<M: Opaque> => Held<'h, M>, Copying::Never;
}

impl<C: Crossing> KeyShape for Number<C> {
    type Query = i64;

    #[inline(always)]
    fn of<'h>(key: Value, _: &'h Heap<'_>) -> Self::Native<'h> {
        key.as_number()
    }

    #[inline(always)]
    fn query<'k>(key: &'k Self::Native<'_>) -> &'k i64 {
        key
    }
}

impl KeyShape for Text {
    type Query = str;

    #[inline(always)]
    fn of<'h>(key: Value, heap: &'h Heap<'_>) -> &'h str {
        heap.str(key)
    }

    #[inline(always)]
    fn query<'k>(key: &'k Self::Native<'_>) -> &'k str {
        key
    }
}

impl KeyShape for Open {
    type Query = ();

    fn of<'h>(_: Value, _: &'h Heap<'_>) -> Self::Native<'h> {}

    fn query<'k>(key: &'k Self::Native<'_>) -> &'k () {
        key
    }
}
