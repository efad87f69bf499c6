//! Buffers that a thread keeps between uses, so that a small run allocates nothing.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;

use super::{Lent, Value};

/// The most bytes that one buffer may have and still be kept.
const KEPT: usize = 512 << 10;

/// Where a thread keeps a buffer. Without `std` there is no such place, and each run allocates its own.
pub(crate) struct Spare<T: 'static>(pub fn(&mut Visit<'_, T>));

type Visit<'v, T> = dyn FnMut(&Cell<T>) + 'v;

macro_rules! spare {
    ($($visibility:vis $name:ident: $ty:ty = $empty:expr;)*) => {$(
        $visibility const $name: $crate::runtime::values::pool::Spare<$ty> = $crate::runtime::values::pool::Spare(|_visit| {
            #[cfg(feature = "std")]
            {
                std::thread_local!(static BUFFER: core::cell::Cell<$ty> = const { core::cell::Cell::new($empty) });
                // A thread that is ending has no use for it.
                let _ = BUFFER.try_with(_visit);
            }
        });
    )*};
}
pub(crate) use spare;

spare! {

    pub(crate) ELEMENTS: Vec<Value> = Vec::new();

    pub(crate) DRAFT: String = String::new();

}

/// Takes a spare buffer, which is empty.
#[inline(always)]
pub(crate) fn take<T: Default>(spare: &'static Spare<T>) -> T {
    let mut buffer = T::default();
    spare.0(&mut |kept| buffer = kept.take());
    buffer
}

/// Changes a spare buffer where it is kept.
#[inline(always)]
pub(crate) fn edit<T: Default>(spare: &'static Spare<T>, mut change: impl FnMut(&mut T)) {
    spare.0(&mut |kept| {
        let mut buffer = kept.take();
        change(&mut buffer);
        kept.set(buffer);
    });
}

#[inline(always)]
pub(crate) fn put<T: Default>(spare: &'static Spare<T>, mut buffer: T) {
    spare.0(&mut |kept| kept.set(core::mem::take(&mut buffer)));
}

#[inline(always)]
pub(crate) fn keep<T: Default>(spare: &'static Spare<T>, buffer: T, bytes: usize) {
    if (1..=KEPT).contains(&bytes) {
        put(spare, buffer);
    }
}

/// Empties a buffer that is kept where it is, and frees it if it is large.
#[inline(always)]
pub(crate) fn clear<T>(buffer: &mut Vec<T>) {
    #[cold]
    fn free<T>(buffer: &mut Vec<T>) {
        *buffer = Vec::new();
    }
    if buffer.capacity() > KEPT / size_of::<T>() {
        free(buffer);
    }
    buffer.clear();
}

#[inline(always)]
pub(crate) fn clear_text(buffer: &mut String) {
    if buffer.capacity() > KEPT {
        *buffer = String::new();
    }
    buffer.clear();
}

#[inline(always)]
pub(crate) fn give<T>(spare: &'static Spare<Vec<T>>, mut buffer: Vec<T>) {
    buffer.clear();
    let bytes = buffer.capacity() * size_of::<T>();
    keep(spare, buffer, bytes);
}

#[inline(always)]
pub(crate) fn give_text(spare: &'static Spare<String>, mut buffer: String) {
    buffer.clear();
    let bytes = buffer.capacity();
    keep(spare, buffer, bytes);
}

#[inline(always)]
pub(crate) fn give_loans(spare: &'static Spare<Vec<Lent<'static>>>, loans: Vec<Lent<'_>>) {
    give(spare, emptied(loans));
}

/// Collecting in place keeps the allocation, and changes the lifetime.
#[inline(always)]
pub(crate) fn emptied<'h>(mut loans: Vec<Lent<'_>>) -> Vec<Lent<'h>> {
    loans.clear();
    loans.into_iter().map(|_| unreachable!("it has been emptied")).collect()
}
