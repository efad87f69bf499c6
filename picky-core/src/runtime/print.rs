//! Values as source text.

use std::fmt::Write;

use super::{Heap, Kind, Outcome, Value};

/// What is still to be printed.
enum Pending<'h> {
    Value(Value),
    /// The elements of a List, each after a space.
    Elements(Value),
    Label(&'h str),
    Mark(char),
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
        let mut out = String::new();
        let mut pending = vec![Pending::Value(value)];
        while let Some(next) = pending.pop().filter(|_| out.len() <= enough) {
            self.charge(1)?;
            self.reserve_now(out.len() + out.len() / 4 + pending.len() * size_of::<Pending<'_>>())?;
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
            }
        }
        Ok(out)
    }

    fn print_outermost(
        &mut self,
        value: Value,
        out: &mut String,
        pending: &mut Vec<Pending<'h>>,
    ) -> Outcome<()> {
        // Writing to a String cannot fail.
        let _ = match value.kind() {
            Kind::Number => write!(out, "{}", value.as_number()),
            Kind::Float => write!(out, "{:?}", value.as_float()),
            Kind::Boolean => write!(out, "{}", value.as_boolean()),
            Kind::Text | Kind::Rope => {
                self.charge(value.len() / 8)?;
                self.reserve_now(out.len() + value.len())?;
                write!(out, "{:?}", self.text(value)?)
            }
            Kind::List | Kind::Appended => {
                pending.extend([Pending::Mark('}'), Pending::Elements(value)]);
                out.write_str("{list")
            }
            Kind::Map => {
                self.push_parts(value, &[], pending)?;
                out.write_str("{dict")
            }
            Kind::Data => {
                let variant = &self.variants[value.tag() as usize];
                self.push_parts(value, &variant.fields, pending)?;
                write!(out, "{{{}", variant.name)
            }
            Kind::Stream => out.write_str("<stream>"),
            Kind::Closure | Kind::Unset | Kind::Moved => out.write_str("<fun>"),
        };
        Ok(())
    }

    fn push_parts(
        &mut self,
        value: Value,
        labels: &'h [String],
        pending: &mut Vec<Pending<'h>>,
    ) -> Outcome<()> {
        pending.push(Pending::Mark('}'));
        for (index, part) in self.parts(value)?.into_iter().enumerate().rev() {
            pending.push(Pending::Value(part));
            pending.extend(labels.get(index).map(|label| Pending::Label(label)));
            pending.push(Pending::Mark(' '));
        }
        Ok(())
    }
}
