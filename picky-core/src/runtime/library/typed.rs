//! Primitives that are written once, on Rust's own types, for both back ends.
//!
//! Such a function takes a [`Work`] and then scalars, `&str`s or extension types. A `&str` in its result must be a part
//! of its first argument. This file fits it to the evaluator, and `Run::call` to native code.

use alloc::string::String;
use alloc::vec::Vec;

use crate::runtime::error::Outcome;
use crate::runtime::extension::{Compile, Extended, Refusal, Source, Work};
use crate::runtime::values::{Detached, Heap, Ready, Value};

/// Defines the primitive for such a function, given its Picky name and type.
macro_rules! typed {
    ($name:literal, $function:ident($($argument:ident: $parameter:ident),*) -> $result:tt) => {
        Primitive::new(&[$name], sig!([$($parameter)*] -> $result), Implementation::Typed(stringify!($function), |heap, arguments| {
            use $crate::runtime::library::typed::{Parameter, Returned, parameters};
            let &[$($argument),*] = arguments else { unreachable!("the checker has counted the arguments") };
            let first = heap.flat_text(arguments[0])?;
            $(let $argument = <parameters::$parameter<'static>>::prepare($argument, heap)?;)*
            let mut work = heap.work();
            let result = $function(&mut work, $(<parameters::$parameter<'static>>::get(&$argument, heap)),*);
            let result = result.map(|result| result.detach(&|part| heap.part_of(first, part)));
            $crate::runtime::library::typed::Attach::attach(heap.settle(&work, result)?, heap)
        }))
    };
}
pub(super) use typed;

/// What a `string->…` function returns.
#[inline]
#[allow(dead_code, reason = "every feature may be off")]
pub(super) fn parsed<'t, E: Extended>(work: &mut Work, text: &'t str) -> Outcome<Option<E::At<'t>>> {
    match E::parse(text, work) {
        Ok(value) => Ok(Some(value)),
        Err(Refusal::Invalid(_)) => Ok(None),
        Err(Refusal::Limit(fault)) => Err(fault),
    }
}

/// How an argument is read: first what needs the heap to change, and then what borrows it.
pub(super) trait Parameter {
    type Prepared<'h>;
    type Borrowed<'a>;

    fn prepare<'h>(value: Value, heap: &mut Heap<'h>) -> Outcome<Self::Prepared<'h>>;
    fn get<'a>(prepared: &'a Self::Prepared<'_>, heap: &'a Heap<'_>) -> Self::Borrowed<'a>;
}

/// The implementer of [`Parameter`] for each Picky type.
#[allow(dead_code, unused_imports, reason = "every feature may be off")]
pub(super) mod parameters {
    use super::{Plain, Text};
    use crate::runtime::extension::types;

    pub type Number<'t> = i64;
    pub type Float<'t> = f64;
    pub type Boolean<'t> = bool;
    pub type String<'t> = Text;
    #[cfg(feature = "decimal")]
    pub type Decimal<'t> = Plain<types::Decimal<'t>>;
    #[cfg(feature = "time")]
    pub type Time<'t> = Plain<types::Time<'t>>;
    #[cfg(feature = "time")]
    pub type Duration<'t> = Plain<types::Duration<'t>>;
    #[cfg(feature = "net")]
    pub type Ip<'t> = Plain<types::Ip<'t>>;
    #[cfg(feature = "net")]
    pub type Cidr<'t> = Plain<types::Cidr<'t>>;
    #[cfg(feature = "regex")]
    pub use types::Regex;
    #[cfg(feature = "time")]
    pub use types::Zone;
}

pub(super) struct Text;

/// An extension type that needs no compiling.
pub(super) struct Plain<E>(E);

macro_rules! parameters {
    ($([$($generics:tt)*] $ty:ty => $borrowed:ty, |$value:ident, $heap:pat_param| $prepare:expr, $get:expr;)*) => {$(
        impl<$($generics)*> Parameter for $ty {
            type Prepared<'h> = Value;
            type Borrowed<'a> = $borrowed;

            #[inline(always)]
            fn prepare<'h>($value: Value, $heap: &mut Heap<'h>) -> Outcome<Self::Prepared<'h>> {
                $prepare
            }

            #[inline(always)]
            fn get<'a>(&$value: &'a Self::Prepared<'_>, $heap: &'a Heap<'_>) -> Self::Borrowed<'a> {
                $get
            }
        }
    )*};
}
parameters! {
    [] i64 => i64, |value, _| Ok(value), value.as_number();
    [] f64 => f64, |value, _| Ok(value), value.as_float();
    [] bool => bool, |value, _| Ok(value), value.as_boolean();
    [] Text => &'a str, |value, heap| heap.flat_text(value), heap.str(value);
    [E: Extended] Plain<E> => E::At<'a>, |value, _heap| Ok(value), E::unpack(_heap.unpack(value, E::SIZE));
}

impl<T: Compile> Parameter for Source<'_, T> {
    type Prepared<'h> = (Value, Ready<'h, T>);
    type Borrowed<'a> = Source<'a, T>;

    #[inline(always)]
    fn prepare<'h>(value: Value, heap: &mut Heap<'h>) -> Outcome<Self::Prepared<'h>> {
        Ok((value, heap.compiled(value)?))
    }

    #[inline(always)]
    fn get<'a>((value, compiled): &'a Self::Prepared<'_>, heap: &'a Heap<'_>) -> Source<'a, T> {
        Self::unpack(heap.unpack(*value, Self::SIZE)).with(compiled)
    }
}

/// A result, which may borrow from the heap.
pub(super) trait Returned {
    type Detached: Attach;

    /// `part` gives the String for a part of the first argument.
    fn detach(self, part: &impl Fn(&str) -> Value) -> Self::Detached;
}

/// A result that no longer borrows.
pub(super) trait Attach {
    fn attach(self, heap: &mut Heap<'_>) -> Outcome<Value>;
}

macro_rules! returned {
    ($([$($generics:tt)*] $ty:ty => $detached:ty, |$this:ident, $part:pat_param| $detach:expr;)*) => {$(
        impl<$($generics)*> Returned for $ty {
            type Detached = $detached;

            #[inline(always)]
            fn detach(self, $part: &impl Fn(&str) -> Value) -> $detached {
                let $this = self;
                $detach
            }
        }
    )*};
}
returned! {
    [] i64 => Value, |number, _| Value::number(number);
    [] f64 => Value, |float, _| Value::float(float);
    [] bool => Value, |boolean, _| Value::boolean(boolean);
    [] &str => Value, |text, part| part(text);
    [] String => String, |text, _| text;
    [T: Returned] Option<T> => Option<T::Detached>, |option, part| option.map(|it| it.detach(part));
    [T: Returned] Vec<T> => Vec<T::Detached>, |list, part| list.into_iter().map(|it| it.detach(part)).collect();
    [E: Extended] E => Detached, |value, part| Detached::new(E::EXTENSION, E::SIZE, value.pack(), part);
}

macro_rules! attach {
    ($([$($generics:tt)*] $ty:ty, |$this:ident, $heap:pat_param| $attach:expr;)*) => {$(
        impl<$($generics)*> Attach for $ty {
            #[inline(always)]
            fn attach(self, $heap: &mut Heap<'_>) -> Outcome<Value> {
                let $this = self;
                $attach
            }
        }
    )*};
}
attach! {
    [] Value, |value, _| Ok(value);
    [] String, |text, heap| heap.new_text(&text);
    [] Detached, |detached, heap| Ok(detached.attach_paid(heap));
    [T: Attach] Option<T>, |option, heap| option.map(|it| it.attach(heap)).transpose().map(|it| heap.option(it));
    [T: Attach] Vec<T>, |list, heap| list.into_iter().rev().try_fold(Value::EMPTY_LIST, |rest, element| {
        let element = element.attach(heap)?;
        heap.cons(element, rest)
    });
}
