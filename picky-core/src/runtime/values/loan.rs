//! What a run reads in place of the host's. A value holds its number in a table, which the collector prunes.

use alloc::vec::Vec;
use core::ops::Range;

use super::borrow::{Handle, Opaque};
use super::map::Entry;
use super::{Batch, FieldSet, Heap, InRegisters, Kind, Origin, Tag, Value};
use crate::runtime::error::{Fault, Outcome};

/// Something of the host's.
#[derive(Clone, Copy)]
pub(crate) enum Lent<'h> {
    Text(&'h str),
    Parts(&'h dyn Parts),
    Table(&'h dyn Table),
    Handle(Handle<'h>),
}

/// A value of the host's, with its type erased so that every function shares the code of a call.
pub trait Argument {
    /// Makes a Picky value of it.
    ///
    /// # Errors
    /// It does not fit.
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value>;
}

/// The number of an `extern`, and what a call of it has returned.
pub type Answer<'h> = (u32, &'h dyn Argument);

/// A record or a list of the host's.
pub(crate) trait Parts {
    /// Reads a field or an element.
    fn part<'h>(&'h self, index: usize, heap: &mut Heap<'h>) -> InRegisters;

    /// As for [`Heap::preload`].
    fn fields<'h>(&'h self, wanted: FieldSet, registers: &mut [Value], _: &mut Heap<'h>) -> bool {
        Batch::fill(wanted, registers, Batch::withhold_all)
    }

    /// The same for an element of a list of records.
    fn fields_of_element<'h>(
        &'h self,
        _index: usize,
        _: FieldSet,
        _: &mut [Value],
        _: &mut Heap<'h>,
    ) -> bool {
        false
    }

    /// Whether reading it runs none of the user's code, so that the audit may.
    #[cfg(feature = "audit")]
    fn is_plain(&self) -> bool {
        false
    }

    /// Where some text first stands among these elements of a list of Strings.
    fn find_text(&self, _text: &[u8], _among: Range<usize>) -> Option<usize> {
        None
    }
}

pub(crate) type VisitEntry<'v, 'h> = dyn FnMut(Entry, &mut Heap<'h>) -> Outcome<bool> + 'v;

/// A map or a set of the host's. A key is never a rope.
pub(crate) trait Table {
    fn origin(&self) -> Origin;

    /// Whether reading it runs none of the user's code, so that the audit may.
    #[cfg(feature = "audit")]
    fn is_plain(&self) -> bool;

    fn has(&self, key: Value, heap: &Heap<'_>) -> bool;
    /// The value of a key, as an Option.
    fn get<'h>(&'h self, key: Value, heap: &mut Heap<'h>) -> Outcome<Value>;
    /// Visits the entries in any order, until `visit` says true.
    fn any_entry<'h>(&'h self, heap: &mut Heap<'h>, visit: &mut VisitEntry<'_, 'h>) -> Outcome<bool>;
}

impl<'h> Heap<'h> {
    #[inline]
    pub(crate) fn lent_table(&self, map: Value) -> &'h dyn Table {
        match self.arenas.loans[map.loan().0] {
            Lent::Table(table) => table,
            _ => unreachable!("the types keep anything else from being read as a Map"),
        }
    }

    /// The reference that a value of an opaque type was made from.
    #[inline]
    pub fn opaque<M: Opaque>(&self, value: Value) -> &'h M::Rust<'h> {
        let handle =
            if let Lent::Handle(handle) = self.arenas.loans[value.loan().0] { Some(handle) } else { None };
        handle.and_then(Handle::get::<M>).expect("the types say which opaque type this is")
    }

    #[inline(always)]
    pub(crate) fn lent_parts(&self, loan: usize) -> &'h dyn Parts {
        match self.arenas.loans[loan] {
            Lent::Parts(parts) => parts,
            _ => unreachable!("the types keep anything else from being read as a record or a list"),
        }
    }

    #[inline(always)]
    pub(super) fn lent_part(&mut self, loan: usize, index: usize) -> Outcome<Value> {
        self.lent_parts(loan).part(index, self).unpack()
    }

    /// Makes a value of something of the host's, with `len` bytes, elements or fields.
    #[inline(always)]
    pub(crate) fn borrow(&mut self, kind: Kind, tag: Tag, len: usize, lent: Lent<'h>) -> Outcome<Value> {
        let loans = &mut self.arenas.loans;
        match u32::try_from(len) {
            Ok(len) if loans.len() != loans.capacity() => Ok(record(loans, Value::new(kind, tag, len), lent)),
            // Only the copy need be in memory.
            _ => self.borrow_when_full(kind, tag, len, &{ lent }).unpack(),
        }
    }

    /// Does the whole job, so that its callers, which are all the readers of fields, need save nothing across a call.
    #[cold]
    #[inline(never)]
    fn borrow_when_full(&mut self, kind: Kind, tag: Tag, len: usize, &lent: &Lent<'h>) -> InRegisters {
        InRegisters::new(u32::try_from(len).map_err(|_| Fault::MemoryLimit).and_then(|len| {
            // The table grows for the whole run, and not for the routine that happens to fill it.
            self.off_contract(|heap| heap.reserve_now(heap.arenas.loans.len() / 4 * size_of::<Lent<'_>>()))?;
            Ok(record(&mut self.arenas.loans, Value::new(kind, tag, len), lent))
        }))
    }
}

#[inline(always)]
fn record<'h>(loans: &mut Vec<Lent<'h>>, value: Value, lent: Lent<'h>) -> Value {
    let loan = loans.len();
    loans.push(lent);
    value.on_loan(loan, 0)
}
