//! Conversions whose errors name the field or the extern that does not fit.
//!
//! Generated code cannot word these itself, as `#[diagnostic]` is unknown under `#![no_implicit_prelude]`. It
//! declares an empty type with the name instead, and passes that as `Name`. `Like` is the usual Rust type for the shape.

use super::{Inferred, Input, Output, Returned};
use crate::runtime::error::Outcome;
use crate::runtime::values::{Heap, Value};

/// A field of the user's own type that Picky reads.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] the field `{Name}` is `{Self}` in Rust, but Picky needs a type like `{Like}`",
    label = "does not fit",
    note = "if it holds a struct or enum of your own, bind that too"
)]
pub trait ReadField<Name, Like, S, How> {
    /// `Self`. If the field does not fit, this is unknown, which keeps rustc from saying so again.
    type Fitting;
    /// Returns `self`.
    fn fitting(&self) -> &Self::Fitting;
}

#[diagnostic::do_not_recommend]
impl<Name, Like, S, T: Input<S>> ReadField<Name, Like, S, ()> for T {
    type Fitting = T;

    #[inline(always)]
    fn fitting(&self) -> &T {
        self
    }
}

/// No type has this.
pub trait Impossible {}

/// With only one implementation, rustc would take its `Fitting` even for a field that does not fit.
#[diagnostic::do_not_recommend]
impl<Name, Like, S, T: Impossible> ReadField<Name, Like, S, Value> for T {
    type Fitting = T;

    fn fitting(&self) -> &T {
        self
    }
}

macro_rules! outputs {
    ($($(#[$attribute:meta])* $name:ident)*) => {$(
        $(#[$attribute])*
        pub trait $name<Name, Like, S>: Sized {
            /// Converts a value.
            ///
            /// # Errors
            /// Those of [`Output::take`].
            fn take(value: Value, heap: &mut Heap<'_>) -> Outcome<Self>;
        }

        #[diagnostic::do_not_recommend]
        impl<Name, Like, S, T: Output<S>> $name<Name, Like, S> for T {
            #[inline]
            fn take(value: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
                <T as Output<S>>::take(value, heap)
            }
        }
    )*};
}

outputs! {
    /// A field of the user's own type that Picky builds.
    #[diagnostic::on_unimplemented(
        message = "[type-mismatch] the field `{Name}` is `{Self}` in Rust, but Picky needs a type like `{Like}`",
        label = "does not fit"
    )]
    BuildField

    /// A parameter of the function behind an `extern`.
    #[diagnostic::on_unimplemented(
        message = "[type-mismatch] `{Name}` passes a type like `{Like}`, but its Rust function takes `{Self}`",
        label = "this function"
    )]
    ExternParameter
}

/// The result of the function behind an `extern`.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] `{Name}` needs a result like `{Like}`, but its Rust function returns `{Self}`",
    label = "this function",
    note = "the value may also be in a `Result` whose error implements `Display`"
)]
pub trait ExternResult<Name, Like, S, How> {
    /// Copies the value into the heap.
    ///
    /// # Errors
    /// Those of [`Returned::receive`].
    fn receive(self, heap: &mut Heap<'_>) -> Outcome<Value>;
}

#[diagnostic::do_not_recommend]
impl<Name, Like, S, How, T: Returned<S, How>> ExternResult<Name, Like, S, How> for T {
    fn receive(self, heap: &mut Heap<'_>) -> Outcome<Value> {
        Returned::receive(self, heap)
    }
}

/// A capture.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] this capture is `{Self}`, but Picky needs a type like `{Like}`",
    label = "Picky uses it as `{S}`",
    note = "arithmetic and order are on Numbers unless the program says otherwise, as with `{{ann @x Float}}`"
)]
pub trait Capture<Like, S>: Input<S> {
    /// Applies [`Input::has_wide_integers`].
    fn is_wide(&self) -> bool;
}

#[diagnostic::do_not_recommend]
impl<Like, S, T: Input<S>> Capture<Like, S> for T {
    fn is_wide(&self) -> bool {
        T::has_wide_integers()
    }
}

/// A capture whose Rust type decides part of its Picky type.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] this capture is `{Self}`, which has no Picky type that fits here",
    label = "this does not fit",
    note = "a capture is a number, a `bool`, a string, or a slice, `Option`, pair or map of those"
)]
pub trait OpenCapture<S>: Input<S> {
    /// Applies [`Input::has_wide_integers`].
    fn is_wide(&self) -> bool;
}

#[diagnostic::do_not_recommend]
impl<S, T: Inferred<Shape = S> + Input<S>> OpenCapture<S> for T {
    fn is_wide(&self) -> bool {
        T::has_wide_integers()
    }
}
