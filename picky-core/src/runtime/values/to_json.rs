//! Any data as a Json. Shared parts are converted each time that they occur, and paid for each time.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::heap::CELL;
use super::{Heap, JsonKind, Kind, Payload, Value, Wrapping, strings};
use crate::runtime::error::Outcome;

/// What is still to be done. Each leaves one Json on a stack, on which a key is a bare String.
enum Task<'h> {
    Convert(Value),
    Key(Value),
    /// Gathers this many elements.
    Array(usize),
    /// Gathers this many keys, each with its value.
    Object(usize),
    /// Puts this key and this string before the entries of an object.
    Tag(&'h str, &'h str),
}

impl<'h> Heap<'h> {
    pub(crate) fn convert_to_json(&mut self, value: Value) -> Outcome<Value> {
        let (mut tasks, mut done) = (vec![Task::Convert(value)], Vec::new());
        while let Some(task) = tasks.pop() {
            let count = if let Task::Array(count) | Task::Object(count) = task { count } else { 0 };
            let working = tasks.capacity() * size_of::<Task<'_>>() + done.capacity() * CELL;
            self.reserve(working + count * 10 * CELL)?;
            self.charge(1 + count)?;
            self.make_room(&mut done, 1)?;
            let made = match task {
                Task::Convert(value) => self.begin_json(value, &mut tasks)?,
                Task::Key(key) if key.kind() == Kind::Number => {
                    Some(self.new_text(strings::decimal(key.as_number(), &mut [0; 20]))?)
                }
                Task::Key(key) => Some(key),
                Task::Array(_) => {
                    let list = self.prepend(done.drain(done.len() - count..), Value::EMPTY_LIST)?;
                    Some(self.new_json(JsonKind::Array, list))
                }
                Task::Object(_) => {
                    let start = done.len() - 2 * count;
                    let entries = done[start..].chunks(2).map(|entry| (entry[0], entry[1])).collect();
                    done.truncate(start);
                    Some(self.new_json_object(entries)?)
                }
                Task::Tag(key, name) => {
                    done.pop().map(|object| self.tagged(key, name, object)).transpose()?
                }
            };
            done.extend(made);
        }
        Ok(done[0])
    }

    /// Converts a leaf, or else adds the tasks for the parts.
    fn begin_json(&mut self, mut value: Value, tasks: &mut Vec<Task<'h>>) -> Outcome<Option<Value>> {
        if let Some((extension, packed)) = self.packed(value) {
            self.charge(extension.most_bytes(packed) / 8)?;
            let bare = self.packed(value).map(|(extension, packed)| extension.bare(packed));
            value = self.new_text(&bare.unwrap_or_default())?;
        }
        let kind = match value.kind() {
            Kind::Number => JsonKind::Integer,
            Kind::Float => JsonKind::Float,
            Kind::Boolean => JsonKind::Boolean,
            Kind::Text | Kind::Rope => JsonKind::Text,
            Kind::Data if value.json_kind().is_some() => return Ok(Some(value)),
            Kind::Data if value.tag() == Value::NONE_TAG => return Ok(Some(Value::JSON_NULL)),
            Kind::Data => return self.begin_variant(value, tasks),
            Kind::Map => {
                self.make_room(tasks, 1 + 2 * value.len())?;
                let entries = self.entries(value)?;
                tasks.push(Task::Object(entries.len()));
                tasks.extend(entries.iter().rev().flat_map(|it| [Task::Convert(it.1), Task::Key(it.0)]));
                return Ok(None);
            }
            kind => {
                self.make_room(tasks, 1 + value.len())?;
                let elements =
                    if kind == Kind::Set { self.parts(value) } else { self.elements(value, value.len()) }?;
                tasks.push(Task::Array(elements.len()));
                tasks.extend(elements.into_iter().rev().map(Task::Convert));
                return Ok(None);
            }
        };
        Ok(Some(self.new_json(kind, value)))
    }

    fn begin_variant(&mut self, value: Value, tasks: &mut Vec<Task<'h>>) -> Outcome<Option<Value>> {
        self.make_room(tasks, 3 + 2 * value.field_count())?;
        let variant = &self.variants[value.tag() as usize];
        // The key of a wrapping object is the first thing to be done.
        let (payload, key) = match &variant.wrapping {
            _ if value.tag() == Value::SOME_TAG => (Payload::Only, None),
            _ if value.tag() == Value::PAIR_TAG => (Payload::Array, None),
            Wrapping::Null => return Ok(Some(Value::JSON_NULL)),
            Wrapping::Name(name) => return self.name_as_json(name).map(Some),
            Wrapping::Bare(payload) => (*payload, None),
            Wrapping::Under(name, payload) => {
                tasks.push(Task::Object(1));
                (*payload, Some(self.borrow_text(name)?))
            }
            Wrapping::Beside(key, name, payload) => {
                tasks.push(Task::Tag(key, name));
                (*payload, None)
            }
        };
        let fields = self.parts(value)?;
        if payload == Payload::Object {
            self.begin_fields(variant.keys(), &fields, tasks)?;
        } else {
            tasks.extend((payload == Payload::Array).then_some(Task::Array(fields.len())));
            tasks.extend(fields.into_iter().rev().map(Task::Convert));
        }
        tasks.extend(key.map(Task::Key));
        Ok(None)
    }

    fn begin_fields(
        &mut self,
        keys: &'h [String],
        fields: &[Value],
        tasks: &mut Vec<Task<'h>>,
    ) -> Outcome<()> {
        let is_present = |field: &Value| (field.kind(), field.tag()) != (Kind::Data, Value::NONE_TAG);
        self.charge(fields.len())?;
        tasks.push(Task::Object(fields.iter().filter(|field| is_present(field)).count()));
        for (key, &field) in keys.iter().zip(fields).rev().filter(|(_, field)| is_present(field)) {
            tasks.extend([Task::Convert(field), Task::Key(self.borrow_text(key)?)]);
        }
        Ok(())
    }

    fn name_as_json(&mut self, name: &'h str) -> Outcome<Value> {
        self.borrow_text(name).map(|name| self.new_json(JsonKind::Text, name))
    }

    fn tagged(&mut self, key: &'h str, name: &'h str, object: Value) -> Outcome<Value> {
        let mut entries = vec![(self.borrow_text(key)?, self.name_as_json(name)?)];
        if object.json_kind() == Some(JsonKind::Object) {
            entries.extend(self.json_entries(object)?);
        }
        self.new_json_object(entries)
    }
}
