//! The indexes of a program's constant Lists, Maps and Sets. Such a value's tag says which is its own.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Constants, Entry, Heap, Home, Index, Key, Kind, Value};
use crate::runtime::error::Outcome;
use crate::runtime::tariff;

/// An index, and the entries at its places. The elements of a List are their own values.
#[derive(Clone, Debug)]
pub(crate) struct Indexed {
    pub index: Index<Vec<u32>>,
    pub entries: Vec<Entry>,
    /// The bytes of the longest key. A longer String is not hashed, so a lookup's cost is the constant's alone.
    pub longest: usize,
}

impl Constants {
    /// Indexes the collections of keys that code can reach: among `literals`, the definitions, and their parts.
    /// The cells before `first` have been seen to already.
    pub(crate) fn make_indexes(&mut self, literals: &mut [Value], first: usize) {
        // Lists can share their tails, so there may be far more elements than cells.
        let mut indexer = Indexer {
            first,
            budget: self.cells.len(),
            done: BTreeMap::new(),
            is_literal: true,
            constants: self,
        };
        literals.iter_mut().for_each(|literal| *literal = indexer.indexed(*literal, 0));
        indexer.is_literal = false;
        for global in 0..if first == 0 { indexer.constants.globals.len() } else { 0 } {
            indexer.constants.globals[global] = indexer.indexed(indexer.constants.globals[global], 0);
        }
    }

    fn push_entries(&self, collection: Value, cells: &mut Vec<usize>) {
        let mut rest = collection;
        while !rest.is_empty() {
            let node = rest.address();
            if collection.kind() == Kind::List {
                cells.push(node);
                rest = self.cells[node + 1];
            } else {
                self.push_entries(self.cells[node + 2], cells);
                cells.push(node);
                rest = self.cells[node + 3];
            }
        }
    }
}

struct Indexer<'c> {
    constants: &'c mut Constants,
    first: usize,
    done: BTreeMap<(u64, u64), Value>,
    /// The parts that may still be visited.
    budget: usize,
    is_literal: bool,
}

impl Indexer<'_> {
    const DEEPEST: usize = 8;
    const MOST: usize = 1 << 23;

    fn indexed(&mut self, value: Value, depth: usize) -> Value {
        let has_parts =
            matches!(value.kind(), Kind::List | Kind::Map | Kind::Set | Kind::Data | Kind::Closure);
        if !has_parts
            || value.home() != Home::Constant
            || value.address() < self.first
            || depth > Self::DEEPEST
        {
            return value;
        }
        if let Some(&known) = self.done.get(&value.words()) {
            return known;
        }
        // A List that is written out as keys shares nothing, and a budget counts on its index.
        let is_written = self.is_literal && depth == 0 && value.kind() == Kind::List;
        let Some(budget) = self.budget.checked_sub(if is_written { 0 } else { value.len() }) else {
            return value;
        };
        self.budget = budget;
        if matches!(value.kind(), Kind::Data | Kind::Closure) {
            (value.address()..value.address() + value.len()).for_each(|cell| self.index_cell(cell, depth));
            return value;
        }
        let (mut keys, offset) = (Vec::with_capacity(value.len()), usize::from(value.kind() != Kind::List));
        self.constants.push_entries(value, &mut keys);
        keys.iter().for_each(|key| self.index_cell(key + offset, depth));
        let Some(index) = self.index_of(&keys) else { return value };
        let cells = &self.constants.cells;
        let entries = keys.iter().map(|&key| (cells[key], cells[key + offset])).collect();
        let longest = keys.iter().map(|&key| cells[key].len()).max().unwrap_or(0);
        self.constants.indexes.push(Indexed { index, entries, longest });
        let tagged = Value::new(value.kind(), self.constants.indexes.len() as u32, value.len() as u32);
        *self.done.entry(value.words()).or_insert(tagged.at(Home::Constant, value.address()))
    }

    fn index_cell(&mut self, cell: usize, depth: usize) {
        if cell >= self.first {
            self.constants.cells[cell] = self.indexed(self.constants.cells[cell], depth + 1);
        }
    }

    fn index_of(&self, cells: &[usize]) -> Option<Index<Vec<u32>>> {
        let keys = cells.iter().map(|&cell| self.constants.cells[cell]);
        (self.constants.indexes.len() < Self::MOST).then(|| self.constants.index_keys(keys))?
    }
}

impl Constants {
    /// An index of some of these values, if they are keys and there are enough of them.
    pub fn index_keys(&self, keys: impl ExactSizeIterator<Item = Value> + Clone) -> Option<Index<Vec<u32>>> {
        match keys.clone().next().filter(|_| keys.len() >= Index::FEWEST_KEYS)?.kind() {
            Kind::Number => Index::of(&keys.map(Value::as_number).collect::<Vec<_>>()),
            Kind::Text => {
                let keys: Vec<&str> = keys.map(|key| self.str(key).unwrap_or_default()).collect();
                // Many keys can share one long text.
                let bytes: usize = keys.iter().map(|key| key.len()).sum();
                (bytes <= 256 * keys.len()).then(|| Index::of(&keys))?
            }
            _ => None,
        }
    }
}

impl<'h> Heap<'h> {
    #[inline]
    pub(super) fn index(&self, collection: Value) -> Option<&'h Indexed> {
        let (place, shared) = ((collection.tag() as usize).checked_sub(1)?, &self.constants.indexes);
        shared.get(place).or_else(|| self.kept.indexes.get(place - shared.len()))
    }
    /// The place of a key in a constant.
    #[inline]
    pub(super) fn look_up(
        &mut self,
        key: Value,
        Indexed { index, entries, longest }: &Indexed,
    ) -> Outcome<Option<usize>> {
        if key.len() > *longest {
            return Ok(None);
        }
        self.charge(tariff::search(1, key.len()))?;
        if key.is(Kind::Number, Home::Run) {
            let number = key.as_number();
            return Ok(index.find(number.hashed(index.seed), |at| entries[at].0.as_number() == number));
        }
        let key = self.flat_text(key)?;
        let text = self.bytes(key);
        Ok(index.find(text.hashed(index.seed), |at| {
            self.constant_bytes(entries[at].0.address(), entries[at].0.len()) == text
        }))
    }
}
