//! Reading several fields of a record at once, before the code comes to them.
//!
//! Finding the host's record and calling into it takes several times as long as a read. A field whose reading could be
//! noticed, such as a getter's, is left [`Value::UNSET`], to be read when and if it is needed.

use core::slice::IterMut;

use super::{Heap, Value};

/// Some of the first 32 fields of a record, with a bit for each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FieldSet(pub u32);

impl FieldSet {
    #[inline(always)]
    pub fn has(self, index: usize) -> bool {
        index < Batch::MOST_FIELDS && self.0 >> index & 1 == 1
    }

    #[inline(always)]
    pub fn indexes(mut self) -> impl Iterator<Item = usize> {
        core::iter::from_fn(move || {
            let lowest = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(lowest)
        })
    }
}

/// The fields that are wanted, and a register for each in turn.
pub struct Batch<'b> {
    wanted: FieldSet,
    registers: IterMut<'b, Value>,
    is_whole: bool,
}

impl<'b> Batch<'b> {
    /// Any later field of a record is read on its own.
    pub const MOST_FIELDS: usize = u32::BITS as usize;

    /// Has `read` offer the fields in order, and says whether it gave all that are wanted.
    #[inline(always)]
    pub(crate) fn fill(wanted: FieldSet, registers: &'b mut [Value], read: impl FnOnce(&mut Self)) -> bool {
        let mut batch = Self { wanted, registers: registers.iter_mut(), is_whole: true };
        read(&mut batch);
        batch.is_whole
    }

    /// Takes the field at `index` if it is wanted.
    #[inline(always)]
    pub(crate) fn offer(&mut self, index: usize, read: impl FnOnce() -> Option<Value>) {
        if self.wanted.has(index)
            && let Some(register) = self.registers.next()
        {
            let value = read();
            self.is_whole &= value.is_some();
            *register = value.unwrap_or(Value::UNSET);
        }
    }

    /// Leaves a field for later.
    #[inline(always)]
    pub fn withhold(&mut self, index: usize) {
        self.offer(index, || None);
    }

    /// Leaves every field for later.
    #[cold]
    pub(crate) fn withhold_all(&mut self) {
        self.wanted.indexes().for_each(|index| self.withhold(index));
    }
}

impl Heap<'_> {
    /// Puts fields of a record in the first of `registers`, and says whether all are there.
    #[inline(always)]
    pub(crate) fn preload(&mut self, record: Value, wanted: FieldSet, registers: &mut [Value]) -> bool {
        if record.is_lent() {
            return self.lent_parts(record.loan().0).fields(wanted, registers, self);
        }
        self.copy_cells(record, wanted, registers);
        true
    }

    #[inline(never)]
    fn copy_cells(&self, record: Value, wanted: FieldSet, registers: &mut [Value]) {
        wanted.indexes().zip(registers).for_each(|(index, register)| *register = self.cell(record, index));
    }

    /// The same for the first of some records, which then needs no loan. Returns the rest of them, if all went well.
    #[inline(always)]
    pub(crate) fn preload_first(
        &mut self,
        list: Value,
        wanted: FieldSet,
        registers: &mut [Value],
    ) -> Option<Value> {
        if list.is_lent() {
            let (loan, index) = list.loan();
            let is_whole = self.lent_parts(loan).fields_of_element(index, wanted, registers, self);
            return is_whole.then(|| list.after_first());
        }
        (list.is_linked() && self.preload(self.cell(list, 0), wanted, registers)).then(|| self.cell(list, 1))
    }
}
