//! The start of a value as source, without its secret fields. However large the value is, this reads only what it shows.

use std::fmt::Write;
use std::ops::Range;

use crate::runtime::error::Outcome;
use crate::runtime::values::{Heap, Kind, Value};

pub(super) const SECRET: &str = "<secret>";

/// The bytes after which a value is cut.
const LONGEST: usize = 120;
/// The entries of a Map or a Set are in order, so all must be read to show the first. A larger one shows only its size.
const MOST_ENTRIES: usize = 32;

struct Printer<'p, 'h> {
    heap: &'p mut Heap<'h>,
    out: &'p mut String,
    end: usize,
}

/// Adds it to `out`, and gives its bytes there.
pub(super) fn show(value: Value, heap: &mut Heap<'_>, out: &mut String) -> Range<usize> {
    let (start, end) = (out.len(), out.len() + LONGEST);
    let is_whole = heap.without_collecting(|heap| Printer { heap, out, end }.value(value)).is_ok();
    if !is_whole || out.len() > end {
        out.truncate((start..=end.min(out.len())).rfind(|&at| out.is_char_boundary(at)).unwrap_or(start));
        out.push('…');
    }
    start..out.len()
}

impl Printer<'_, '_> {
    fn is_full(&self) -> bool {
        self.out.len() > self.end
    }

    fn part(
        &mut self,
        label: Option<&str>,
        value: impl FnOnce(&mut Self) -> Outcome<Option<Value>>,
    ) -> Outcome<()> {
        if self.is_full() {
            return Ok(());
        }
        self.out.push(' ');
        label.into_iter().for_each(|label| self.out.extend([label, ": "]));
        match value(self)? {
            Some(value) => self.value(value)?,
            None => self.out.push_str(SECRET),
        }
        Ok(())
    }

    /// Most values are small Numbers, and `write!` takes longer to start than this does to finish.
    fn number(&mut self, number: i64) {
        match number {
            0..10 => self.out.push(char::from(b'0' + number as u8)),
            10.. => [number / 10, number % 10].into_iter().for_each(|part| self.number(part)),
            _ => _ = write!(self.out, "{number}"),
        }
    }

    fn value(&mut self, mut value: Value) -> Outcome<()> {
        // Writing to a String cannot fail.
        match value.kind() {
            Kind::Boolean => self.out.push_str(if value.as_boolean() { "true" } else { "false" }),
            Kind::Number => self.number(value.as_number()),
            Kind::Float => _ = write!(self.out, "{:?}", value.as_float()),
            Kind::Text | Kind::Rope => {
                let text = self.heap.text(value)?;
                let text = &text
                    [..(0..=text.len().min(LONGEST)).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)];
                if text.bytes().fold(true, |is_plain, byte| {
                    is_plain & matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\')
                }) {
                    self.out.push('"');
                    self.out.push_str(text);
                    self.out.push('"');
                } else {
                    _ = write!(self.out, "{text:?}");
                }
            }
            Kind::List | Kind::Appended => {
                self.out.push_str("{list");
                while !value.is_empty() && !self.is_full() {
                    self.part(None, |it| it.heap.next(&mut value))?;
                }
                self.out.push('}');
            }
            kind @ (Kind::Map | Kind::Set) => {
                self.out.push_str(if kind == Kind::Map { "{dict" } else { "{set" });
                let is_large = value.len() > MOST_ENTRIES;
                for (key, entry) in if is_large { Vec::new() } else { self.heap.entries(value.as_map())? } {
                    [key, entry][..1 + usize::from(kind == Kind::Map)]
                        .iter()
                        .try_for_each(|&part| self.part(None, |_| Ok(Some(part))))?;
                }
                _ = if is_large {
                    write!(self.out, " … {} in all}}", value.len())
                } else {
                    self.out.write_char('}')
                };
            }
            Kind::Data if value.json_kind().is_none() && value.extension().is_none() => {
                let variant = &self.heap.variants[value.tag() as usize];
                self.out.extend(["{", &variant.name]);
                for at in 0..value.field_count().min(LONGEST) {
                    let field = |it: &mut Self| {
                        (!variant.secrets.contains(&at)).then(|| it.heap.field(value, at)).transpose()
                    };
                    self.part(variant.fields.get(at).map(String::as_str), field)?;
                }
                self.out.push('}');
            }
            _ => self.out.push_str(&self.heap.print_start(value, LONGEST)?),
        }
        Ok(())
    }
}
