//! Lists: linked cells whose length travels with the pointer, or a slice of the host's.

use alloc::vec;
use alloc::vec::Vec;

use super::heap::CELL;
use super::{Heap, Home, Kind, Value};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::tariff;

/// The length up to which `append` copies its first list at once. Beyond it the copy waits for a reader,
/// so that a list grown at its far end is copied once and not at every step.
const SHORT: usize = 8;

impl Heap<'_> {
    /// Puts an element before a List.
    ///
    /// # Errors
    /// The List is as long as a List can be.
    #[inline]
    pub fn cons(&mut self, first: Value, rest: Value) -> Outcome<Value> {
        let len = (rest.len() as u32).checked_add(1).ok_or(Fault::MemoryLimit)?;
        Ok(self.allocate(Value::new(Kind::List, 0, len), [first, rest].into_iter()))
    }

    /// The first element of a List.
    ///
    /// # Errors
    /// The List is empty, or the element is the host's and does not fit.
    #[inline]
    pub fn first(&mut self, list: Value) -> Outcome<Value> {
        let list = self.flat_list(list)?;
        match list.home() {
            _ if list.is_empty() => Err(Fault::EmptyList),
            Home::Host => self.lent_part(list.loan().0, list.loan().1),
            Home::Run | Home::Constant => Ok(self.cell(list, 0)),
        }
    }

    /// All but the first element of a List.
    ///
    /// # Errors
    /// The List is empty.
    #[inline]
    pub fn rest(&mut self, list: Value) -> Outcome<Value> {
        let list = self.flat_list(list)?;
        match list.home() {
            _ if list.is_empty() => Err(Fault::EmptyList),
            Home::Host => Ok(list.after_first()),
            Home::Run | Home::Constant => Ok(self.cell(list, 1)),
        }
    }

    /// Takes the first element off a List, if it has one.
    ///
    /// # Errors
    /// The element is the host's and does not fit.
    #[inline(always)]
    pub fn next(&mut self, list: &mut Value) -> Outcome<Option<Value>> {
        if list.is_empty() { Ok(None) } else { self.advance(list).map(Some) }
    }

    /// Takes the first element off a List that has one.
    #[inline(always)]
    pub(crate) fn advance(&mut self, list: &mut Value) -> Outcome<Value> {
        if list.is_lent() {
            let (loan, index) = list.loan();
            *list = list.after_first();
            return self.lent_part(loan, index);
        }
        let whole = self.flat_list(*list)?;
        *list = self.cell(whole, 1);
        Ok(self.cell(whole, 0))
    }

    /// A List without its first `count` elements, of which it has at least that many.
    pub(crate) fn skip(&mut self, mut list: Value, count: usize) -> Outcome<Value> {
        if list.home() == Home::Host {
            return Ok(list.slice(count, list.len() - count));
        }
        self.charge(count)?;
        for _ in 0..count {
            list = self.rest(list)?;
        }
        Ok(list)
    }

    /// Where an element first stands.
    #[inline(always)]
    pub(crate) fn position(&mut self, wanted: Value, list: Value) -> Outcome<Option<usize>> {
        if list.is_lent() && wanted.is_text() {
            self.lent_position(wanted, list)
        } else if let Some(indexed) = self.index(list) {
            self.look_up(wanted, indexed)
        } else {
            self.walk_to(wanted, list)
        }
    }

    #[inline(never)]
    fn walk_to(&mut self, wanted: Value, mut list: Value) -> Outcome<Option<usize>> {
        let len = list.len();
        while let Some(element) = self.next(&mut list)? {
            if self.equal(wanted, element)? {
                return Ok(Some(len - list.len() - 1));
            }
        }
        Ok(None)
    }

    /// Lets the host's list look for a String, so that no element need be lent.
    #[inline(always)]
    fn lent_position(&mut self, text: Value, list: Value) -> Outcome<Option<usize>> {
        /// The elements that are paid for at once.
        const BATCH: usize = 32;
        let (text, (loan, first)) = (self.flat_text(text)?, list.loan());
        let (mut start, end) = (first, first + list.len());
        while start < end {
            let batch = start..end.min(start + BATCH);
            self.charge(batch.len() * (1 + tariff::compare(text.len())))?;
            start = batch.end;
            if let Some(at) = self.lent_parts(loan).find_text(self.bytes(text), batch) {
                return Ok(Some(at - first));
            }
        }
        Ok(None)
    }

    /// Pays for a primitive that is about to make `count` elements, and for its working copy of them.
    pub(crate) fn reserve_elements(&mut self, count: usize) -> Outcome<()> {
        u32::try_from(count).map_err(|_| Fault::MemoryLimit)?;
        self.reserve(count * 2 * CELL)?;
        self.charge(count)
    }

    /// The first `count` elements of a List, for a primitive that will make as many.
    pub(crate) fn elements(&mut self, mut list: Value, count: usize) -> Outcome<Vec<Value>> {
        self.reserve_elements(count)?;
        let mut elements = Vec::with_capacity(count);
        while elements.len() < count {
            elements.extend(self.next(&mut list)?);
        }
        Ok(elements)
    }

    /// Puts `elements` before `rest`.
    ///
    /// # Errors
    /// The List would be longer than a List can be.
    pub fn prepend(
        &mut self,
        elements: impl DoubleEndedIterator<Item = Value>,
        rest: Value,
    ) -> Outcome<Value> {
        elements.rev().try_fold(rest, |rest, element| self.cons(element, rest))
    }

    pub(crate) fn append(&mut self, front: Value, back: Value) -> Outcome<Value> {
        let len = u32::try_from(front.len() + back.len()).map_err(|_| Fault::MemoryLimit)?;
        if back.is_empty() {
            return Ok(front);
        }
        if front.len() <= SHORT {
            self.reserve_elements(front.len())?;
            let reversed = self.reversed(front)?;
            return Ok(self.reverse_fresh(reversed, back));
        }
        // As with a rope, the full length must fit.
        self.promise(front.len() * 2 * CELL)?;
        Ok(self.allocate(Value::new(Kind::Appended, 0, len), [front, back].into_iter()))
    }

    /// A reversed copy, which the caller has paid for.
    pub(crate) fn reversed(&mut self, mut list: Value) -> Outcome<Value> {
        let mut reversed = Value::EMPTY_LIST;
        while let Some(element) = self.next(&mut list)? {
            reversed = self.cons(element, reversed)?;
        }
        Ok(reversed)
    }

    /// Reverses a List that has just been built with [`Self::cons`], and that nothing else points to,
    /// onto the front of `reversed`.
    pub(crate) fn reverse_fresh(&mut self, mut list: Value, mut reversed: Value) -> Value {
        while !list.is_empty() {
            let rest = core::mem::replace(&mut self.arenas.cells[list.address() + 1], reversed);
            (reversed, list) = (list.slice(0, reversed.len() + 1), rest);
        }
        reversed
    }

    #[inline]
    pub(super) fn flat_list(&mut self, list: Value) -> Outcome<Value> {
        if list.is(Kind::Appended, Home::Run) {
            self.off_contract(|heap| heap.flatten_appended(list))
        } else {
            Ok(list)
        }
    }

    /// An appended List that has been read holds its elements in its first cell, and nothing in its second.
    #[cold]
    fn flatten_appended(&mut self, list: Value) -> Outcome<Value> {
        let (front, back) = (self.cell(list, 0), self.cell(list, 1));
        if back == Value::UNSET {
            return Ok(front);
        }
        self.reserve_now(front.len() * 2 * CELL)?;
        self.charge(front.len())?;
        let mut pending = vec![front];
        let mut reversed = Value::EMPTY_LIST;
        while let Some(mut piece) = pending.pop() {
            if piece.kind() == Kind::Appended {
                pending.extend([self.cell(piece, 1), self.cell(piece, 0)]);
            } else if let Some(element) = self.next(&mut piece)? {
                pending.push(piece);
                reversed = self.cons(element, reversed)?;
            }
        }
        let flat = self.reverse_fresh(reversed, back);
        self.arenas.cells[list.address()..][..2].copy_from_slice(&[flat, Value::UNSET]);
        Ok(flat)
    }
}
