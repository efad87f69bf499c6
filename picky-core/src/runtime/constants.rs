//! Values that outlive a run.

use std::collections::HashMap;

use super::heap::CELL;
use super::text::text_value;
use super::{Heap, Home, Kind, Outcome, Value};

/// The literals of a program and the values of its definitions. Runs on any thread read them in place.
#[derive(Clone, Debug, Default)]
pub struct Constants {
    pub(crate) cells: Vec<Value>,
    pub(crate) text: String,
    /// The value of each definition that has been computed. The others are [`Value::UNSET`] or missing.
    pub(crate) globals: Vec<Value>,
}

impl Constants {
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

    /// The value of a definition, if it has been computed.
    #[inline]
    pub fn global(&self, global: usize) -> Option<Value> {
        self.globals.get(global).copied().filter(|&value| value != Value::UNSET)
    }

    #[inline]
    pub(crate) fn bytes(&self, text: Value) -> &[u8] {
        &self.text.as_bytes()[text.address()..][..text.len()]
    }

    /// The text of a value, if it is a constant String.
    #[inline]
    pub fn str(&self, value: Value) -> Option<&str> {
        value.is(Kind::Text, Home::Constant).then(|| &self.text[value.address()..][..value.len()])
    }
}

impl Heap<'_> {
    /// Returns this run's constants plus all that `roots` reach, the host's data included, and updates `roots`.
    pub(crate) fn freeze(&mut self, roots: &mut [Value]) -> Outcome<Constants> {
        let mut frozen = self.constants.clone();
        let mut copies = HashMap::new();
        let mut scanned = frozen.cells.len();
        for root in roots {
            *root = self.copy_to(&mut frozen, &mut copies, *root)?;
        }
        while let Some(&cell) = frozen.cells.get(scanned) {
            frozen.cells[scanned] = self.copy_to(&mut frozen, &mut copies, cell)?;
            scanned += 1;
        }
        Ok(frozen)
    }

    /// Copies one object. Its cells still point into this heap until the scan reaches them.
    fn copy_to(
        &mut self,
        frozen: &mut Constants,
        copies: &mut HashMap<Value, Value>,
        value: Value,
    ) -> Outcome<Value> {
        let value = match value.kind() {
            Kind::Rope => self.flat_text(value)?,
            Kind::Appended => self.flat_list(value)?,
            _ => value,
        };
        if value.home() == Home::Constant || (value.cells() == 0 && value.kind() != Kind::Text) {
            return Ok(if value.home() == Home::Host { value.at(Home::Run, 0) } else { value });
        }
        if let Some(&copy) = copies.get(&value) {
            return Ok(copy);
        }
        let copy = if value.kind() == Kind::Text {
            self.hand_over(value.len())?;
            frozen.string(self.str(value))
        } else {
            self.hand_over(value.cells() * CELL + size_of::<(Value, Value)>())?;
            let address = frozen.cells.len();
            if value.kind() == Kind::List {
                frozen.cells.extend([self.first(value)?, self.rest(value)?]);
            } else {
                for index in 0..value.cells() {
                    frozen.cells.push(self.field(value, index)?);
                }
            }
            value.at(Home::Constant, address)
        };
        copies.insert(value, copy);
        Ok(copy)
    }
}
