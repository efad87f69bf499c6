//! Each thread keeps the buffers of its last run, so that a small run allocates nothing.

use std::cell::Cell;

use super::stack::Stack;
use crate::runtime::{Arenas, Value};

/// The most bytes that one buffer may have and still be kept.
const KEPT: usize = 256 << 10;

#[derive(Default)]
pub(super) struct Buffers<'h> {
    pub arenas: Arenas<'h>,
    pub stack: Stack,
    pub pinned: Vec<Value>,
}

thread_local!(static SPARE: Cell<Buffers<'static>> = Cell::default());

#[inline]
pub(super) fn take<'h>() -> Buffers<'h> {
    SPARE.try_with(Cell::take).unwrap_or_default()
}

#[inline]
pub(super) fn give(Buffers { arenas: Arenas { cells, mut text, loans }, stack, pinned }: Buffers<'_>) {
    text.clear();
    let text = if text.capacity() > KEPT { String::new() } else { text };
    // Collecting in place keeps the allocation, and ends the borrows.
    let loans = emptied(loans).into_iter().map(|_| unreachable!("it has been emptied")).collect();
    let stack = Stack { values: emptied(stack.values), frames: emptied(stack.frames), bytes: 0 };
    let buffers =
        Buffers { arenas: Arenas { cells: emptied(cells), text, loans }, stack, pinned: emptied(pinned) };
    // A thread that is ending has no use for them.
    let _ = SPARE.try_with(|spare| spare.set(buffers));
}

#[inline]
fn emptied<T>(mut buffer: Vec<T>) -> Vec<T> {
    buffer.clear();
    if buffer.capacity() > KEPT / size_of::<T>() { Vec::new() } else { buffer }
}
