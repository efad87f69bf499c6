//! Values that outlive a run.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::heap::CELL;
use super::text::text_value;
use super::{Entry, Heap, Home, Indexed, Kind, Slot, Value};
use crate::runtime::error::{Fault, Outcome};

/// The literals of a program and the values of its definitions. Runs on any thread read them in place.
#[derive(Clone, Debug, Default)]
pub struct Constants {
    pub(crate) cells: Vec<Value>,
    pub(crate) text: String,
    /// The value of each definition that has been computed. The others are [`Value::UNSET`] or missing.
    pub(crate) globals: Vec<Value>,
    pub(crate) indexes: Vec<Indexed>,
    /// In the order of their addresses.
    pub(crate) slots: Vec<Slot>,
}

/// What a run has left for later ones, or the constants of a rule. Its addresses go on from those of the program's [`Constants`].
#[derive(Debug)]
pub struct Kept {
    pub(super) cells: Vec<Value>,
    pub(super) text: String,
    /// In the order of their numbers.
    pub(super) globals: Vec<(u32, Value)>,
    pub(super) indexes: Vec<Indexed>,
    /// A rule's patterns, or copies of what the host had compiled, in the order of their addresses.
    pub(super) slots: Vec<Slot>,
}

impl Kept {
    pub(super) const NOTHING: &'static Self = &Self::new();

    const fn new() -> Self {
        Self {
            cells: Vec::new(),
            text: String::new(),
            globals: Vec::new(),
            indexes: Vec::new(),
            slots: Vec::new(),
        }
    }

    pub(super) fn global(&self, global: u32) -> Option<Value> {
        self.globals.binary_search_by_key(&global, |known| known.0).ok().map(|at| self.globals[at].1)
    }
}

impl Constants {
    pub(crate) const fn new() -> Self {
        Self {
            cells: Vec::new(),
            text: String::new(),
            globals: Vec::new(),
            indexes: Vec::new(),
            slots: Vec::new(),
        }
    }

    pub(crate) fn string(&mut self, string: &str) -> Value {
        let value = text_value(string.len(), string.is_ascii()).at(Home::Constant, self.text.len());
        self.text.push_str(string);
        value
    }

    pub(crate) fn allocate(&mut self, object: Value, cells: &[Value]) -> Value {
        let address = self.cells.len();
        self.cells.extend_from_slice(cells);
        object.at(Home::Constant, address)
    }

    /// A Map of some of these values, in which a later key wins.
    pub(crate) fn map(&mut self, mut entries: Vec<Entry>) -> Value {
        let key = |&(key, _): &Entry| self.str(key).ok_or(key.as_number());
        entries.reverse();
        entries.sort_by_key(key);
        entries.dedup_by_key(|entry| key(entry));
        self.balanced(&entries)
    }

    fn balanced(&mut self, entries: &[Entry]) -> Value {
        let (left, [(key, value), right @ ..]) = entries.split_at(entries.len() / 2) else {
            return Value::EMPTY_MAP;
        };
        let node = [*key, *value, self.balanced(left), self.balanced(right)];
        self.allocate(Value::new(Kind::Map, 0, entries.len() as u32), &node)
    }

    /// The elements of a List that is one of these values.
    pub(crate) fn elements(&self, list: Value) -> impl Iterator<Item = Value> {
        let links = core::iter::successors(Some(list), |link| self.cells.get(link.address() + 1).copied());
        links.take(list.len()).map(|link| self.cells[link.address()])
    }

    /// Adds what a run on these constants has kept.
    pub(crate) fn adopt(&mut self, kept: Kept) {
        self.add_slots(kept.cells.iter().copied().chain(kept.globals.iter().map(|global| global.1)));
        self.cells.extend(kept.cells);
        self.text.push_str(&kept.text);
        for (global, value) in kept.globals {
            self.globals.resize(self.globals.len().max(global as usize + 1), Value::UNSET);
            self.globals[global as usize] = value;
        }
    }

    /// Takes out all that has been added since these were a copy of `earlier`.
    pub(crate) fn split_off(&mut self, earlier: &Self) -> Kept {
        Kept {
            cells: self.cells.split_off(earlier.cells.len()),
            text: self.text.split_off(earlier.text.len()),
            globals: Vec::new(),
            indexes: self.indexes.split_off(earlier.indexes.len()),
            slots: self.slots.split_off(earlier.slots.len()),
        }
    }

    /// The value of a definition, if it has been computed.
    #[inline]
    pub fn global(&self, global: usize) -> Option<Value> {
        self.globals.get(global).copied().filter(|&value| value != Value::UNSET)
    }

    /// The text of a value, if it is one of these Strings.
    #[inline]
    pub fn str(&self, value: Value) -> Option<&str> {
        self.text.get(value.address()..)?.get(..value.len()).filter(|_| value.is(Kind::Text, Home::Constant))
    }

    fn holds(&self, value: Value) -> bool {
        let end = if value.kind() == Kind::Text { self.text.len() } else { self.cells.len() };
        value.home() == Home::Constant && value.address() < end
    }
}

impl<'h> Heap<'h> {
    #[inline(always)]
    pub(super) fn constant_bytes(&self, address: usize, len: usize) -> &'h [u8] {
        let shared = self.constants.text.as_bytes();
        shared
            .get(address..address + len)
            .unwrap_or_else(|| &self.kept.text.as_bytes()[address - shared.len()..][..len])
    }

    /// Copies all that `value` and the computed globals reach, the host's data included, but for the constants.
    pub(crate) fn keep(&mut self, value: Value) -> Outcome<(Kept, Value)> {
        let (mut kept, mut copies) = (Kept::new(), BTreeMap::new());
        let value = self.copy_to(&mut kept, &mut copies, value)?;
        let mut globals: Vec<(u32, Value)> =
            self.kept.globals.iter().copied().chain(self.memo.globals()).collect();
        self.hand_over(size_of_val(&globals[..]))?;
        globals.sort_unstable_by_key(|known| known.0);
        for (_, value) in &mut globals {
            *value = self.copy_to(&mut kept, &mut copies, *value)?;
        }
        let mut scanned = 0;
        while let Some(&cell) = kept.cells.get(scanned) {
            kept.cells[scanned] = self.copy_to(&mut kept, &mut copies, cell)?;
            scanned += 1;
        }
        Ok((Kept { globals, ..kept }, value))
    }

    /// Copies one object. Its cells still point into this heap until the scan reaches them.
    fn copy_to(
        &mut self,
        kept: &mut Kept,
        copies: &mut BTreeMap<(u64, u64), Value>,
        value: Value,
    ) -> Outcome<Value> {
        const NOTE: usize = size_of::<(Value, Value)>();
        let value = match value.kind() {
            _ if value.is_in_some() => self.some_in_cell(value.bare()),
            Kind::Rope => self.flat_text(value)?,
            Kind::Appended => self.flat_list(value)?,
            Kind::Map => self.tree(value)?,
            Kind::Set => self.tree(value.as_map())?.as_set(),
            Kind::Opaque => return Err(Fault::OpaqueEscapes),
            _ => value,
        };
        if value.cells() == 0 && (value.kind() != Kind::Text || value.is_empty()) {
            return Ok(if value.is_scalar() { value } else { value.at(Home::Run, 0) });
        }
        if self.constants.holds(value) {
            return Ok(value);
        }
        if let Some(&copy) = copies.get(&value.words()) {
            return Ok(copy);
        }
        let copy = if value.kind() == Kind::Text {
            self.hand_over(value.len() + NOTE)?;
            let (text, address) = (self.str(value), self.constants.text.len() + kept.text.len());
            kept.text.push_str(text);
            text_value(text.len(), text.is_ascii()).at(Home::Constant, address)
        } else {
            self.hand_over(value.cells() * CELL + NOTE)?;
            let address = self.constants.cells.len() + kept.cells.len();
            let mut object = value;
            if let Some((shape, slot)) = self.keep_compiled(value, address)? {
                kept.slots.push(slot);
                kept.cells.extend((0..shape.cells()).map(|index| self.cell(value, index)));
                object = shape;
            } else if value.kind() == Kind::List {
                kept.cells.extend([self.first(value)?, self.rest(value)?]);
            } else {
                for index in 0..value.cells() {
                    kept.cells.push(self.field(value, index)?);
                }
            }
            object.at(Home::Constant, address)
        };
        copies.insert(value.words(), copy);
        Ok(copy)
    }
}
