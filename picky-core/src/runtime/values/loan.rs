//! What a run reads in place of the host's. A value holds its number in a table, which the collector prunes.

use core::ops::Range;

use super::borrow::{Handle, Opaque};
use super::map::Entry;
use super::{Heap, InRegisters, Kind, Tag, Value};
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

/// A record or a list of the host's.
pub(crate) trait Parts {
    /// Reads a field or an element.
    fn part<'h>(&'h self, index: usize, heap: &mut Heap<'h>) -> InRegisters;

    /// Where some text first stands among these elements of a list of Strings.
    fn find_text(&self, _text: &[u8], _among: Range<usize>) -> Option<usize> {
        None
    }
}

pub(crate) type VisitEntry<'v, 'h> = dyn FnMut(Entry, &mut Heap<'h>) -> Outcome<bool> + 'v;

/// A map or a set of the host's. A key is never a rope.
pub(crate) trait Table {
    fn has(&self, key: Value, heap: &Heap<'_>) -> bool;
    /// The value of a key, as an Option.
    fn get<'h>(&'h self, key: Value, heap: &mut Heap<'h>) -> Outcome<Value>;
    /// Visits the entries in any order, until `visit` says true.
    fn any_entry<'h>(&'h self, heap: &mut Heap<'h>, visit: &mut VisitEntry<'_, 'h>) -> Outcome<bool>;
}

impl<'h> Heap<'h> {
    #[inline]
    pub(super) fn lent_table(&self, map: Value) -> &'h dyn Table {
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
    pub(super) fn lent_parts(&self, loan: usize) -> &'h dyn Parts {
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
        let len = u32::try_from(len).map_err(|_| Fault::MemoryLimit)?;
        let loan = self.arenas.loans.len();
        if loan == self.arenas.loans.capacity() {
            self.grow_loans()?;
        }
        self.arenas.loans.push(lent);
        Ok(Value::new(kind, tag, len).on_loan(loan, 0))
    }

    #[cold]
    fn grow_loans(&self) -> Outcome<()> {
        self.reserve_now(self.arenas.loans.len() / 4 * size_of::<Lent<'_>>())
    }
}
