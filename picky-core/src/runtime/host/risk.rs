//! Asking rustc whether a Rust type could make an infallible function fail.
//!
//! Generated code cannot name the types of the host's fields and functions. So it writes a closure in which rustc
//! infers them, and which never runs. The type of the closure's result gives the answer, as a constant.

use core::marker::PhantomData;

use super::externs::Returned;
use super::input::Input;
use super::output::Output;
use super::shape::Shape;

/// A question about a Rust type.
pub trait Risk {
    /// Its answer.
    const IS_REAL: bool;
}

/// Answers the question that a closure returns.
pub const fn is_real<R: Risk>(_question: &impl FnOnce() -> R) -> bool {
    R::IS_REAL
}

/// The greatest of some sizes, or zero.
pub const fn largest(mut sizes: &[usize]) -> usize {
    let mut most = 0;
    while let [size, rest @ ..] = sizes {
        (most, sizes) = (if *size > most { *size } else { most }, rest);
    }
    most
}

/// A value of any type, for such a closure.
///
/// # Panics
/// Always.
pub fn unreached<T>() -> T {
    unreachable!("only the types of this closure are used")
}

/// Whether a value of the shape `S` may not fit in a `T`.
pub struct Narrow<S, T>(PhantomData<(S, T)>);

impl<S: Shape, T: Output<S>> Narrow<S, T> {
    /// Names the type of a value.
    pub fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}

impl<S: Shape, T: Output<S>> Risk for Narrow<S, T> {
    const IS_REAL: bool = T::IS_NARROW;
}

/// Whether the `T` that an `extern` returns may be an error, or may not fit the shape `S`.
pub struct Unsure<S, How, T>(PhantomData<(S, How, T)>);

impl<S: Shape, How, T: Returned<S, How>> Unsure<S, How, T> {
    /// Names the type of a value.
    pub fn of(_: T) -> Self {
        Self(PhantomData)
    }
}

impl<S: Shape, How, T: Returned<S, How>> Risk for Unsure<S, How, T> {
    const IS_REAL: bool = T::CAN_FAIL || <T::Value as Input<S>>::IS_WIDE;
}

/// An integer type whose every value is a Number, as the keys of a Set that an infallible function takes must be.
#[diagnostic::on_unimplemented(
    message = "[may-fail] this function is infallible, but a `{Self}` in its Set may not fit in a `Number`",
    label = "the keys are too wide",
    note = "use keys of the type `i64`, or of a smaller one"
)]
pub trait AlwaysNumber {}

macro_rules! always_numbers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl AlwaysNumber for $integer {}
    )*};
}
always_numbers!(i8 i16 i32 i64 isize u8 u16 u32);
#[cfg(not(target_pointer_width = "64"))]
always_numbers!(usize);
