//! The garbage collector: Cheney's copying algorithm, which needs no stack.

use alloc::string::String;
use alloc::vec::Vec;

use super::heap::{CELL, COLLECTION, NURSERY, SMALL_NURSERY};
use super::{Heap, Home, Kind, Lent, Value, pool};
use crate::runtime::error::{Fault, Outcome};

const NOT_MOVED: u32 = u32::MAX;

pool::spare! {
    CELLS: Vec<Value> = Vec::new();
    LOANS: Vec<Lent<'static>> = Vec::new();
    MOVED_LOANS: Vec<u32> = Vec::new();
}

/// A collection in progress.
struct Evacuation {
    old_cells: Vec<Value>,
    cells: Vec<Value>,
    /// The new number of each loan.
    moved_loans: Vec<u32>,
    live_loans: u32,
    /// Whether more is live than `cells` has room for. It may not grow, or the run would pass twice its limit.
    has_overflowed: bool,
}

impl Evacuation {
    /// Copies the object of a value, unless that has been done, and returns the value with its new address.
    #[inline]
    fn keep(&mut self, value: Value) -> Value {
        match value.home() {
            Home::Run if value.cells() > 0 => {
                let old = &mut self.old_cells[value.address()..][..value.cells()];
                if old[0].kind() != Kind::Moved {
                    if self.cells.capacity() - self.cells.len() < old.len() {
                        self.has_overflowed = true;
                        return Value::UNSET;
                    }
                    let moved = Value::new(Kind::Moved, 0, 0).at(Home::Run, self.cells.len());
                    self.cells.extend_from_slice(old);
                    old[0] = moved;
                }
                value.at(Home::Run, old[0].address())
            }
            Home::Host => {
                let (loan, offset) = value.loan();
                if self.moved_loans[loan] == NOT_MOVED {
                    self.moved_loans[loan] = self.live_loans;
                    self.live_loans += 1;
                }
                value.on_loan(self.moved_loans[loan] as usize, offset)
            }
            Home::Run | Home::Constant => value,
        }
    }
}

/// The loans that have a new number, in its order. They are copied last, so that dead ones take no room from the cells.
fn surviving<'h>(old: &[Lent<'h>], numbers: &[u32], count: u32) -> Vec<Lent<'h>> {
    let mut loans = pool::emptied(pool::take(&LOANS));
    loans.resize(count as usize, Lent::Text(""));
    for (&lent, &number) in old.iter().zip(numbers).filter(|(_, number)| **number != NOT_MOVED) {
        loans[number as usize] = lent;
    }
    loans
}

impl Heap<'_> {
    /// Keeps what `roots` reach, and updates them. Every other [`Value`] of this heap becomes invalid.
    pub(crate) fn collect(&mut self, roots: &mut [&mut [Value]]) -> Outcome<()> {
        self.peak = self.peak.max(self.used());
        let room = self.room_to_copy();
        let old_cells = core::mem::take(&mut self.arenas.cells);
        let (mut cells, mut moved_loans) = (pool::take(&CELLS), pool::take(&MOVED_LOANS));
        cells.reserve_exact(room);
        moved_loans.resize(self.arenas.loans.len(), NOT_MOVED);
        let mut evacuation =
            Evacuation { old_cells, cells, moved_loans, live_loans: 0, has_overflowed: false };
        for root in roots.iter_mut().flat_map(|roots| roots.iter_mut()).chain(self.memo.roots()) {
            *root = evacuation.keep(*root);
        }
        #[cfg(feature = "why")]
        self.watch.iter_mut().flat_map(|watch| watch.roots()).for_each(|root| *root = evacuation.keep(*root));
        let mut scanned = 0;
        while let Some(&cell) = evacuation.cells.get(scanned) {
            evacuation.cells[scanned] = evacuation.keep(cell);
            scanned += 1;
        }
        // Beside a tight limit, even spare buffers are too much to hold on to.
        let keeps_buffers = self.meter.memory >= 8 * NURSERY;
        if keeps_buffers {
            pool::give(&CELLS, evacuation.old_cells)
        } else {
            drop(evacuation.old_cells)
        }
        let loans = surviving(&self.arenas.loans, &evacuation.moved_loans, evacuation.live_loans);
        let old_loans = core::mem::replace(&mut self.arenas.loans, loans);
        if keeps_buffers {
            pool::give_loans(&LOANS, old_loans);
            pool::give(&MOVED_LOANS, evacuation.moved_loans);
        } else {
            drop((old_loans, evacuation.moved_loans))
        }
        self.arenas.cells = evacuation.cells;
        if evacuation.has_overflowed {
            return Err(Fault::MemoryLimit);
        }
        if !self.arenas.text.is_empty() {
            self.compact_text(roots);
        }

        let live = self.used();
        if live > self.meter.memory {
            return Err(Fault::MemoryLimit);
        }
        self.trim_arenas(self.spare_bytes());
        self.plan_collection();
        // Near the limit, collections come too often for allocation to have paid for them.
        self.charge(if self.meter.memory < NURSERY.max(2 * live) { COLLECTION + live / CELL } else { 0 })
    }

    /// The cells that the copy may have, so that it and the original together stay within twice the limit.
    fn room_to_copy(&mut self) -> usize {
        let limit = self.meter.memory;
        if self.used() > limit / 4 {
            self.trim_arenas(0);
        }
        // The stack has spare capacity too, and each loan needs a new number.
        let others = limit / 32 + self.outside / 2 + self.arenas.loans.len() * size_of::<u32>();
        self.arenas.cells.len().min((2 * limit).saturating_sub(self.used() + others) / CELL)
    }

    fn trim_arenas(&mut self, spare_bytes: usize) {
        self.arenas.cells.shrink_to(self.arenas.cells.len() + spare_bytes / CELL);
        self.arenas.text.shrink_to(self.arenas.text.len() + spare_bytes);
        self.arenas.loans.shrink_to(self.arenas.loans.len() + spare_bytes / size_of::<Lent<'_>>());
    }

    /// Sets the next collection far enough off that it costs a constant for each byte allocated.
    pub(crate) fn plan_collection(&mut self) {
        let nursery = if self.used() < SMALL_NURSERY / 16 { SMALL_NURSERY } else { NURSERY };
        self.threshold = self.used().saturating_mul(3).max(nursery).min(self.meter.memory);
    }

    /// Drops the bytes that no String covers. Strings that share bytes go on sharing them.
    fn compact_text(&mut self, roots: &mut [&mut [Value]]) {
        let roots = roots.iter_mut().flat_map(|roots| roots.iter_mut());
        #[cfg(feature = "why")]
        let roots = roots.chain(self.watch.iter_mut().flat_map(|watch| watch.roots()));
        let values = roots.chain(self.memo.roots()).chain(&mut self.arenas.cells);
        let mut strings: Vec<&mut Value> =
            values.filter(|value| value.bare().is(Kind::Text, Home::Run)).collect();
        strings.sort_unstable_by_key(|string| string.address());
        let mut text = core::mem::take(&mut self.arenas.text).into_bytes();
        let (mut kept, mut copied_to) = (0, 0);
        for string in strings {
            let (start, end) = (string.address(), string.address() + string.len());
            if end > copied_to {
                let fresh = start.max(copied_to)..end;
                text.copy_within(fresh.clone(), kept);
                (kept, copied_to) = (kept + fresh.len(), end);
            }
            *string = string.at(Home::Run, kept - (copied_to - start));
        }
        text.truncate(kept);
        self.arenas.text = String::from_utf8(text).expect("each String is a run of whole characters");
    }
}
