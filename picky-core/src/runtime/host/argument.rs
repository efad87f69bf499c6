//! The arguments of a call from Rust.

use super::inferred::Inferred;
use super::input::Input;
use super::shape::Shape;
use crate::runtime::error::Outcome;
use crate::runtime::values::{Argument, Heap, Value, View};

/// Erases the type of an argument.
#[inline(always)]
pub fn argument<S: Shape, T: Input<S>>(value: &T) -> &dyn Argument {
    View::<S, T>::of(value)
}

impl<S: Shape, T: Input<S>> Argument for View<S, T> {
    #[inline]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        heap.has_wide_integers |= T::IS_WIDE;
        self.1.lend(heap)
    }
}

/// A capture. `Like` is the usual Rust type for the shape.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] this capture is `{Self}`, but Picky needs a type like `{Like}`",
    label = "Picky uses it as `{S}`",
    note = "arithmetic and order are on Numbers unless the program says otherwise, as with `{{ann @x Float}}`"
)]
pub trait Capture<Like, S> {
    /// Applies [`argument`].
    fn argument(&self) -> &dyn Argument;
}

#[diagnostic::do_not_recommend]
impl<Like, S: Shape, T: Input<S>> Capture<Like, S> for T {
    fn argument(&self) -> &dyn Argument {
        argument(self)
    }
}

/// A capture whose Rust type decides part of its Picky type.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] this capture is `{Self}`, which has no Picky type that fits here",
    label = "this does not fit",
    note = "a capture is a number, a `bool`, a string, or a slice, `Option`, pair, map or set of those"
)]
pub trait OpenCapture<S> {
    /// Applies [`argument`].
    fn argument(&self) -> &dyn Argument;
}

#[diagnostic::do_not_recommend]
impl<S: Shape, T: Inferred<Shape = S> + Input<S>> OpenCapture<S> for T {
    fn argument(&self) -> &dyn Argument {
        argument(self)
    }
}
