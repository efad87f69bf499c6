//! What reading a field gives: a reference, or a value that a getter has computed.

use core::marker::PhantomData;

use super::input::Input;
use super::shape::{Copying, OptionOf, Shape};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::native::{Plain, Run};
use crate::runtime::values::{Batch, Heap, Origin, Part, Tag, Value};

/// A field that has been read from something that lives for `'h`.
pub trait Field<'h, S: Shape> {
    /// As for [`Input`].
    const IS_WIDE: bool;
    /// Whether lending it copies a collection or a Json, with all that it holds.
    const IS_COPIED: bool = false;

    /// As for [`Input`]. What a getter has computed never is.
    #[inline(always)]
    fn is_steady(&self) -> bool {
        false
    }

    /// As for [`Input`].
    ///
    /// # Errors
    /// Those of the value.
    fn lend(self, heap: &mut Heap<'h>) -> Outcome<Value>;

    /// As for [`Input`].
    ///
    /// # Errors
    /// Those of the value.
    fn give(self, heap: &mut Heap<'_>) -> Outcome<Value>;

    /// As for [`Input`].
    fn read(self, run: &mut Run<'h>) -> Option<S::Native<'h>>;
}

impl<'h, S: Shape, T: Input<S> + ?Sized> Field<'h, S> for &'h T {
    const IS_WIDE: bool = T::IS_WIDE;

    #[inline(always)]
    fn is_steady(&self) -> bool {
        T::is_steady(self)
    }

    #[inline(always)]
    fn lend(self, heap: &mut Heap<'h>) -> Outcome<Value> {
        T::lend(self, heap)
    }

    fn give(self, heap: &mut Heap<'_>) -> Outcome<Value> {
        T::give(self, heap)
    }

    #[inline(always)]
    fn read(self, run: &mut Run<'h>) -> Option<S::Native<'h>> {
        T::read(self, run)
    }
}

impl<'h, S: Shape, F: Field<'h, S>> Field<'h, OptionOf<S>> for Option<F> {
    const IS_WIDE: bool = F::IS_WIDE;
    const IS_COPIED: bool = F::IS_COPIED;

    #[inline(always)]
    fn lend(self, heap: &mut Heap<'h>) -> Outcome<Value> {
        self.map(|field| field.lend(heap)).transpose().map(|value| heap.option(value))
    }

    fn give(self, heap: &mut Heap<'_>) -> Outcome<Value> {
        self.map(|field| field.give(heap)).transpose().map(|value| heap.option(value))
    }

    #[inline(always)]
    fn read(self, run: &mut Run<'h>) -> Option<Option<S::Native<'h>>> {
        if let Some(field) = self { field.read(run).map(Some) } else { Some(None) }
    }
}

/// A computed value that is no reference.
pub struct Owned<T>(pub T);

impl<'h, S: Shape, T: Input<S> + 'h> Field<'h, S> for Owned<T> {
    const IS_WIDE: bool = T::IS_WIDE;
    const IS_COPIED: bool = matches!(S::COPYING, Copying::IfItOwns) && core::mem::needs_drop::<T>();

    #[inline(always)]
    fn lend(self, heap: &mut Heap<'h>) -> Outcome<Value> {
        heap.at_boundary(|heap| match S::COPYING {
            Copying::Always => self.0.give(heap),
            Copying::IfItOwns if core::mem::needs_drop::<T>() => self.0.give(heap),
            Copying::IfItOwns | Copying::Never => {
                heap.hand_over(size_of::<T>())?;
                heap.arena.ok_or(Fault::NoHost)?.hold(self.0).lend(heap)
            }
        })
    }

    fn give(self, heap: &mut Heap<'_>) -> Outcome<Value> {
        self.0.give(heap)
    }

    #[inline(always)]
    fn read(self, run: &mut Run<'h>) -> Option<S::Native<'h>> {
        let value = self.0.read_owned(run)?;
        match S::COPYING {
            Copying::IfItOwns if core::mem::needs_drop::<T>() => value.weigh(run).map(|()| value),
            _ => Some(value),
        }
    }
}

/// Reads the field of a bound type that has this variant and position, unless the run has kept an earlier reading.
///
/// # Errors
/// Those of the field.
#[inline(always)]
pub fn lend_bound<'h, S: Shape, R, F: Field<'h, S>>(
    record: &'h R,
    (tag, at, has_getter): (Tag, usize, bool),
    accessor: impl Fn(&'h R) -> F,
    heap: &mut Heap<'h>,
) -> Outcome<Value> {
    if !has_getter && accessor(record).is_steady() {
        return accessor(record).lend(heap);
    }
    heap.steadily(Origin::of::<S, R>(record, Part::Field(tag, at)), |heap| accessor(record).lend(heap))
}

/// Offers a field that is stored, unless it is of a type of the user's or does not fit.
#[inline(always)]
pub fn offer<'h, S: Shape, F: Field<'h, S>>(
    batch: &mut Batch<'_>,
    index: usize,
    field: impl FnOnce() -> F,
    heap: &mut Heap<'h>,
) {
    batch.offer(
        index,
        #[inline(always)]
        || {
            let field = Some(field()).filter(F::is_steady)?;
            field.lend(heap).map_err(|_| heap.take_cause()).ok()
        },
    );
}

/// Runs a getter, whose parameter then needs no annotation.
#[inline(always)]
pub fn compute<'h, R: ?Sized, T>(record: &'h R, getter: impl FnOnce(&'h R) -> T) -> T {
    getter(record)
}

/// Makes a [`Field`] of a computed value. Its own method applies if that is one already, and else [`OwnsField`].
pub struct Probe<S, T>(pub T, pub PhantomData<S>);

impl<'h, S: Shape, T: Field<'h, S>> Probe<S, T> {
    /// Returns the value.
    #[inline(always)]
    pub fn field<O>(self, _own: impl FnOnce(T) -> O) -> T {
        self.0
    }
}

/// The fallback of [`Probe::field`].
pub trait OwnsField<T> {
    /// Wraps the value.
    fn field<O>(self, own: impl FnOnce(T) -> O) -> O;
}

impl<S, T> OwnsField<T> for Probe<S, T> {
    #[inline(always)]
    fn field<O>(self, own: impl FnOnce(T) -> O) -> O {
        own(self.0)
    }
}

/// Gives [`Field::IS_WIDE`] for the type of a field, which generated code cannot name.
pub const fn is_wide<'h, S: Shape, R: 'h, F: Field<'h, S>>(_accessor: &impl FnOnce(&'h R) -> F) -> bool {
    F::IS_WIDE
}

/// Gives [`Field::IS_COPIED`] in the same way.
pub const fn is_copied<'h, S: Shape, R: 'h, F: Field<'h, S>>(_accessor: &impl FnOnce(&'h R) -> F) -> bool {
    F::IS_COPIED
}
