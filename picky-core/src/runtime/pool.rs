//! Each thread keeps the buffers of its last run, so that a small run allocates nothing.
//!
//! A run takes a buffer only when it first needs it, so one that builds no data pays for none.

use std::cell::Cell;
use std::thread::LocalKey;

use super::{Lent, Value};

/// The most bytes that one buffer may have and still be kept.
const KEPT: usize = 256 << 10;

pub(crate) type Spare<T> = LocalKey<Cell<T>>;

thread_local! {
    pub(crate) static CELLS: Cell<Vec<Value>> = const { Cell::new(Vec::new()) };
    pub(crate) static TEXT: Cell<String> = const { Cell::new(String::new()) };
    pub(crate) static DRAFT: Cell<String> = const { Cell::new(String::new()) };
    pub(crate) static LOANS: Cell<Vec<Lent<'static>>> = const { Cell::new(Vec::new()) };
}

/// Takes a spare buffer, which is empty.
#[inline]
pub(crate) fn take<T: Default>(spare: &'static Spare<T>) -> T {
    spare.try_with(Cell::take).unwrap_or_default()
}

#[inline]
fn keep<T>(spare: &'static Spare<T>, buffer: T, bytes: usize) {
    if (1..=KEPT).contains(&bytes) {
        // A thread that is ending has no use for it.
        let _ = spare.try_with(|spare| spare.set(buffer));
    }
}

#[inline]
pub(crate) fn give<T>(spare: &'static Spare<Vec<T>>, mut buffer: Vec<T>) {
    buffer.clear();
    let bytes = buffer.capacity() * size_of::<T>();
    keep(spare, buffer, bytes);
}

#[inline]
pub(crate) fn give_text(spare: &'static Spare<String>, mut buffer: String) {
    buffer.clear();
    let bytes = buffer.capacity();
    keep(spare, buffer, bytes);
}

#[inline]
pub(crate) fn give_loans(mut loans: Vec<Lent<'_>>) {
    loans.clear();
    // Collecting in place keeps the allocation, and ends the borrows.
    give(&LOANS, loans.into_iter().map(|_| unreachable!("it has been emptied")).collect());
}
