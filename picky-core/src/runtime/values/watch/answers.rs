//! What the `extern`s of one run have returned, kept so that a second run need not call them.
//!
//! Nothing is collected during a call of one, so all of its answer lies at the ends of the heap's arenas. Those ends are
//! copied out, and cost the first run none of its memory.

use alloc::vec::Vec;

use crate::runtime::values::heap::{Arenas, CELL};
use crate::runtime::values::{Heap, Home, Kind, Value};

/// How much each arena holds.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    cells: usize,
    text: usize,
    loans: usize,
}

impl Arenas<'_> {
    pub(super) fn lengths(&self) -> Lengths {
        Lengths { cells: self.cells.len(), text: self.text.len(), loans: self.loans.len() }
    }
}

pub(crate) struct Answers<'h> {
    arenas: Arenas<'h>,
    values: Vec<Value>,
    /// The bytes that are left for more, unless one has not fitted.
    room: Option<usize>,
}

/// A value as it is when what lay after `from` lies after `to`. One that lay before is garbage, and is never read.
fn moved(value: Value, from: Lengths, to: Lengths) -> Value {
    let shifted = |at: usize, from: usize, to: usize| at.saturating_sub(from) + to;
    match value.home() {
        Home::Run if value.cells() > 0 => value.at(Home::Run, shifted(value.address(), from.cells, to.cells)),
        Home::Run if value.bare().kind() == Kind::Text => {
            value.at(Home::Run, shifted(value.address(), from.text, to.text))
        }
        Home::Host => value.on_loan(shifted(value.loan().0, from.loans, to.loans), value.loan().1),
        Home::Run | Home::Constant => value,
    }
}

impl<'h> Answers<'h> {
    pub fn within(bytes: usize) -> Self {
        Self { arenas: Arenas::default(), values: Vec::new(), room: Some(bytes) }
    }

    pub fn is_whole(&self) -> bool {
        self.room.is_some()
    }

    pub(super) fn keep(&mut self, answer: Value, arenas: &Arenas<'h>, from: Lengths) {
        let (cells, text, loans) =
            (&arenas.cells[from.cells..], &arenas.text[from.text..], &arenas.loans[from.loans..]);
        let bytes = (cells.len() + 1) * CELL + text.len() + size_of_val(loans);
        self.room = self.room.and_then(|room| room.checked_sub(bytes));
        if self.is_whole() {
            let to = self.arenas.lengths();
            self.arenas.cells.extend(cells.iter().map(|&cell| moved(cell, from, to)));
            self.arenas.text.push_str(text);
            self.arenas.loans.extend(loans);
            self.values.push(moved(answer, from, to));
        }
    }

    /// Puts them in a heap that holds nothing yet, and gives them from the last to the first.
    pub fn place_in(mut self, heap: &mut Heap<'h>) -> Vec<Value> {
        if !self.values.is_empty() {
            heap.arenas = self.arenas;
        }
        self.values.reverse();
        self.values
    }
}
