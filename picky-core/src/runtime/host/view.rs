//! Type erasure for what the host lends, with the crate's only `unsafe`.
//!
//! A `&dyn` must point at a type that names the shape as well as the host's type. The safe way to get one is to
//! box a wrapper, which allocates for every record and list that a rule touches. The cast here allocates nothing,
//! which the benchmark's allocation count shows.

use crate::runtime::values::{Heap, Parts, Value};
use core::marker::PhantomData;

use super::{AsItems, Data, Input, ListOf, Record};
use crate::runtime::error::Outcome;

/// A `T`, seen as the Picky type that `S` spells.
#[repr(transparent)]
pub(super) struct View<S, T>(PhantomData<fn() -> S>, pub T);

impl<S, T> View<S, T> {
    #[inline]
    #[expect(unsafe_code)]
    pub fn of(value: &T) -> &Self {
        // SAFETY: `View` is `repr(transparent)` over `T` and adds no invariant, so a valid `&T` is a valid
        // `&View<S, T>` for the same lifetime.
        unsafe { &*core::ptr::from_ref(value).cast::<Self>() }
    }
}

impl<M: 'static, T: Record<M>> Parts for View<Data<M>, T> {
    fn part<'h>(&'h self, index: usize, heap: &mut Heap<'h>) -> Outcome<Value> {
        self.1.field(index, heap)
    }
}

impl<S: 'static, T: AsItems<Item: Input<S>>> Parts for View<ListOf<S>, T> {
    fn part<'h>(&'h self, index: usize, heap: &mut Heap<'h>) -> Outcome<Value> {
        self.1.items()[index].lend(heap)
    }
}
