//! Values as source text.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::Write;

use super::compare::part_count;
use super::{Heap, JsonKind, Kind, Value, strings};
use crate::runtime::error::Outcome;

/// What is still to be printed.
enum Pending<'h> {
    Value(Value),
    /// The elements of a List, each after a space.
    Elements(Value),
    Label(&'h str),
    Mark(char),
    /// A Json, as JSON.
    Json(Value),
    /// The elements of an array, each after a comma.
    JsonElements(Value),
    /// A String, quoted as in JSON.
    JsonText(Value),
}

impl<'h> Heap<'h> {
    /// Prints a value as source.
    ///
    /// # Errors
    /// The text would take more steps or memory than are left.
    pub fn print(&mut self, value: Value) -> Outcome<String> {
        self.print_start(value, usize::MAX)
    }

    pub(crate) fn variant_name(&self, data: Value) -> &'h str {
        &self.variants[data.tag() as usize].name
    }

    /// Prints a value, but stops once there are more than `enough` bytes.
    pub(crate) fn print_start(&mut self, value: Value, enough: usize) -> Outcome<String> {
        self.print_piece(Pending::Value(value), enough)
    }

    /// A Json as JSON, with no spaces.
    pub(crate) fn print_json(&mut self, json: Value) -> Outcome<String> {
        self.print_piece(Pending::Json(json), usize::MAX)
    }

    fn print_piece(&mut self, whole: Pending<'h>, enough: usize) -> Outcome<String> {
        let mut out = String::new();
        let mut pending = vec![whole];
        while let Some(next) = pending.pop().filter(|_| out.len() <= enough) {
            self.charge(1)?;
            self.make_room(&mut pending, 2)?;
            let most = self.most_bytes(&next)?;
            if out.capacity() - out.len() < most {
                let extra = most + out.len() / 4 + 32;
                self.reserve_now(out.len() + extra + pending.capacity() * size_of::<Pending<'_>>())?;
                out.reserve_exact(extra);
            }
            match next {
                Pending::Value(value) => self.print_outermost(value, &mut out, &mut pending)?,
                Pending::Elements(mut list) => {
                    if let Some(first) = self.next(&mut list)? {
                        out.push(' ');
                        pending.extend([Pending::Elements(list), Pending::Value(first)]);
                    }
                }
                Pending::Label(label) => out.extend([label, ": "]),
                Pending::Mark(mark) => out.push(mark),
                Pending::Json(json) => self.print_json_node(json, &mut out, &mut pending)?,
                Pending::JsonElements(mut list) => {
                    if let Some(first) = self.next(&mut list)? {
                        out.push(',');
                        pending.extend([Pending::JsonElements(list), Pending::Json(first)]);
                    }
                }
                Pending::JsonText(text) => _ = strings::quote_as_json(self.text(text)?, &mut out),
            }
        }
        Ok(out)
    }

    /// Pays for one piece of the output, and returns the most bytes that it can take.
    fn most_bytes(&mut self, piece: &Pending<'h>) -> Outcome<usize> {
        /// Enough for any scalar, and for the marks around anything else.
        const MARKS: usize = 32;
        let name = |name: &str| (name.len() / 16, name.len());
        let (steps, own) = match *piece {
            Pending::Value(text) if matches!(text.kind(), Kind::Text | Kind::Rope) => {
                let steps = strings::quoting_steps(self.text(text)?);
                self.charge(steps)?;
                (0, strings::quoted_len(self.text(text)?))
            }
            Pending::Value(float) if float.kind() == Kind::Float => (strings::FLOAT_STEPS, 0),
            Pending::Value(value) if value.extension().is_some() => {
                let most = self.packed(value).map_or(0, |(extension, packed)| extension.most_bytes(packed));
                (most / 8, most)
            }
            Pending::Value(json) if json.json_kind().is_some() => (0, 0),
            Pending::Json(json) => match self.json(json)? {
                (JsonKind::Float, _) => (strings::FLOAT_STEPS, 0),
                (JsonKind::Numeral, digits) => (digits.len() / 16, digits.len()),
                _ => (0, 0),
            },
            Pending::JsonText(text) => strings::json_quoting_cost(self.text(text)?),
            Pending::Value(data) if matches!(data.kind(), Kind::Data | Kind::Opaque) => {
                name(self.variant_name(data))
            }
            Pending::Label(label) => name(label),
            _ => (0, 0),
        };
        self.charge(steps)?;
        Ok(MARKS + own)
    }

    fn print_outermost(
        &mut self,
        value: Value,
        out: &mut String,
        pending: &mut Vec<Pending<'h>>,
    ) -> Outcome<()> {
        // Writing to a String cannot fail.
        if let Some((extension, packed)) = self.packed(value) {
            let _ = extension.print(packed, out);
            return Ok(());
        }
        let _ = match value.kind() {
            Kind::Number => write!(out, "{}", value.as_number()),
            Kind::Float => write!(out, "{:?}", value.as_float()),
            Kind::Boolean => write!(out, "{}", value.as_boolean()),
            Kind::Text | Kind::Rope => write!(out, "{:?}", self.text(value)?),
            Kind::List | Kind::Appended => {
                pending.extend([Pending::Mark('}'), Pending::Elements(value)]);
                out.write_str("{list")
            }
            Kind::Map => {
                self.push_parts(value, &[], pending)?;
                out.write_str("{dict")
            }
            Kind::Data if value.json_kind().is_some() => {
                pending.extend([Pending::Mark('>'), Pending::Json(value)]);
                out.write_str("<json ")
            }
            Kind::Data => {
                let variant = &self.variants[value.tag() as usize];
                self.push_parts(value, &variant.fields, pending)?;
                write!(out, "{{{}", variant.name)
            }
            Kind::Set => {
                self.push_parts(value, &[], pending)?;
                out.write_str("{set")
            }
            Kind::Opaque => write!(out, "<{}>", self.variant_name(value)),
            Kind::Stream => out.write_str("<stream>"),
            Kind::Closure | Kind::Unset | Kind::Moved => out.write_str("<fun>"),
        };
        Ok(())
    }

    fn print_json_node(
        &mut self,
        json: Value,
        out: &mut String,
        pending: &mut Vec<Pending<'h>>,
    ) -> Outcome<()> {
        match self.json(json)? {
            (JsonKind::Null, _) => out.push_str("null"),
            (JsonKind::Boolean | JsonKind::Integer | JsonKind::Float, scalar) => {
                self.print_outermost(scalar, out, pending)?;
            }
            (JsonKind::Numeral, digits) => out.push_str(self.text(digits)?),
            (JsonKind::Text, text) => pending.push(Pending::JsonText(text)),
            (JsonKind::Array, mut list) => {
                self.make_room(pending, 3)?;
                out.push('[');
                pending.push(Pending::Mark(']'));
                if let Some(first) = self.next(&mut list)? {
                    pending.extend([Pending::JsonElements(list), Pending::Json(first)]);
                }
            }
            (JsonKind::Object, map) => {
                self.make_room(pending, 1 + 4 * map.len())?;
                out.push('{');
                pending.push(Pending::Mark('}'));
                for (index, (key, value)) in self.json_entries(json)?.into_iter().enumerate().rev() {
                    pending.extend([Pending::Json(value), Pending::Mark(':'), Pending::JsonText(key)]);
                    pending.extend((index > 0).then_some(Pending::Mark(',')));
                }
            }
        }
        Ok(())
    }

    fn push_parts(
        &mut self,
        value: Value,
        labels: &'h [String],
        pending: &mut Vec<Pending<'h>>,
    ) -> Outcome<()> {
        self.make_room(pending, 1 + 2 * part_count(value) + labels.len())?;
        pending.push(Pending::Mark('}'));
        for (index, part) in self.parts(value)?.into_iter().enumerate().rev() {
            pending.push(Pending::Value(part));
            pending.extend(labels.get(index).map(|label| Pending::Label(label)));
            pending.push(Pending::Mark(' '));
        }
        Ok(())
    }
}
