//! The arguments of a call from Rust, with their types erased so that every function shares the code of a call.

use super::Input;
use super::view::View;
use crate::runtime::error::Outcome;
use crate::runtime::values::{Heap, Kind, Tag, Value};

/// What can be read with no heap: a scalar, a String and its text, or the outside of a record or a list.
#[derive(Clone, Copy)]
pub struct Glimpse<'h>(pub(crate) Value, pub(crate) &'h str);

impl<'h> Glimpse<'h> {
    #[inline(always)]
    pub(super) fn lent(kind: Kind, tag: Tag, len: usize, text: &'h str) -> Option<Self> {
        Some(Self(Value::new(kind, tag, len.try_into().ok()?).on_loan(0, 0), text))
    }
}

/// A register for a [`Glimpse`]. All zeros is a valid one, which makes them quick to lay out.
#[derive(Clone, Copy, Default)]
pub struct Slot<'h> {
    pub(crate) words: (u64, u64),
    pub(crate) text: Option<&'h str>,
}

impl<'h> From<Glimpse<'h>> for Slot<'h> {
    #[inline(always)]
    fn from(Glimpse(value, text): Glimpse<'h>) -> Self {
        Self { words: value.words(), text: Some(text) }
    }
}

/// An [`Input`] of some shape. Glimpses go straight to their slots, as copying one just written stalls the processor.
pub trait Argument {
    /// Applies [`Input::lend`].
    ///
    /// # Errors
    /// Those of the argument.
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value>;

    /// Glimpses the argument, which is at this position in its call, if that can be done.
    fn glimpse<'h>(&'h self, position: usize, slot: &mut Slot<'h>) -> bool;

    /// Glimpses a field, unless it is a record with fields of its own.
    fn glimpse_field<'h>(&'h self, index: usize, slot: &mut Slot<'h>) -> bool;
}

/// Erases the type of an argument.
#[inline(always)]
pub fn argument<S: 'static, T: Input<S>>(value: &T) -> &dyn Argument {
    View::<S, T>::of(value)
}

impl<S, T: Input<S>> Argument for View<S, T> {
    #[inline]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        self.1.lend(heap)
    }

    #[inline]
    fn glimpse<'h>(&'h self, position: usize, slot: &mut Slot<'h>) -> bool {
        let Some(Glimpse(value, text)) = self.1.glimpse() else { return false };
        *slot = Glimpse(if value.is_lent() { value.on_loan(position, 0) } else { value }, text).into();
        true
    }

    fn glimpse_field<'h>(&'h self, index: usize, slot: &mut Slot<'h>) -> bool {
        let is_whole = |field: &Glimpse<'_>| !(field.0.is_lent() && field.0.kind() == Kind::Data);
        self.1.glimpse_field(index).filter(is_whole).map(|field| *slot = field.into()).is_some()
    }
}
