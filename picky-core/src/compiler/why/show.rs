//! The start of a value as source, without its secret fields. However large the value is, this reads only what it shows.

use std::fmt::Write;
use std::ops::Range;

use crate::compiler::rule::Punctuation;
use crate::runtime::error::Outcome;
use crate::runtime::values::{Heap, Kind, Value, Wrapping};

pub(super) const SECRET: &str = "<secret>";

/// The bytes after which a value is cut.
const LONGEST: usize = 120;
/// The entries of a Map or a Set are in order, so all must be read to show the first. A larger one shows only its size.
const MOST_ENTRIES: usize = 32;

/// Picky's own.
pub(super) const OWN: Punctuation = Punctuation {
    list: ["{list", "}"],
    set: ["{set", "}"],
    map: ["{dict", "}"],
    json: ["<json ", ">"],
    variant: ["{", "", "}"],
    option: None,
    gaps: [" ", " "],
    after_key: " ",
    readers: &[],
    uses_data_names: false,
};

struct Printer<'p, 'h> {
    marks: &'p Punctuation,
    heap: &'p mut Heap<'h>,
    out: &'p mut String,
    end: usize,
}

/// Adds it to `out`, and gives its bytes there.
pub(super) fn show(value: Value, marks: &Punctuation, heap: &mut Heap<'_>, out: &mut String) -> Range<usize> {
    let (start, end) = (out.len(), out.len() + LONGEST);
    let is_whole = heap.without_collecting(|heap| Printer { marks, heap, out, end }.value(value)).is_ok();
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
        (gap, label): (&str, Option<&str>),
        value: impl FnOnce(&mut Self) -> Outcome<Option<Value>>,
    ) -> Outcome<()> {
        if self.is_full() {
            return Ok(());
        }
        self.out.push_str(gap);
        label.into_iter().for_each(|label| self.out.extend([label, ": "]));
        match value(self)? {
            Some(value) => self.value(value)?,
            None => self.out.push_str(SECRET),
        }
        Ok(())
    }

    fn gap(&self, at: usize) -> &'static str {
        self.marks.gaps[at.min(1)]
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
                let len = value.len();
                self.out.push_str(self.marks.list[0]);
                while !value.is_empty() && !self.is_full() {
                    self.part((self.gap(len - value.len()), None), |it| it.heap.next(&mut value))?;
                }
                self.out.push_str(self.marks.list[1]);
            }
            kind @ (Kind::Map | Kind::Set) => {
                let [open, close] = if kind == Kind::Map { self.marks.map } else { self.marks.set };
                self.out.push_str(open);
                if value.len() > MOST_ENTRIES {
                    _ = write!(self.out, "{}… {} in all", self.gap(0), value.len());
                } else {
                    for (at, (key, entry)) in self.heap.entries(value.as_map())?.into_iter().enumerate() {
                        let parts = [(self.gap(at), key), (self.marks.after_key, entry)];
                        parts[..1 + usize::from(kind == Kind::Map)]
                            .iter()
                            .try_for_each(|&(gap, part)| self.part((gap, None), |_| Ok(Some(part))))?;
                    }
                }
                self.out.push_str(close);
            }
            Kind::Data if value.json_kind().is_some() => {
                let printed = self.heap.print_start(value, LONGEST)?;
                let bare = printed.strip_prefix(OWN.json[0]).unwrap_or(&printed);
                self.out.extend([
                    self.marks.json[0],
                    bare.strip_suffix(OWN.json[1]).unwrap_or(bare),
                    self.marks.json[1],
                ]);
            }
            Kind::Data if value.tag() <= Value::SOME_TAG && self.marks.option.is_some() => {
                let [none, open, close] = self.marks.option.unwrap_or_default();
                match self.heap.unwrap(value) {
                    Some(inner) => {
                        self.part((open, None), |_| Ok(Some(inner))).map(|()| self.out.push_str(close))?
                    }
                    None => self.out.push_str(none),
                }
            }
            Kind::Data if value.extension().is_none() => {
                let variant = &self.heap.variants[value.tag() as usize];
                let labels = if self.marks.uses_data_names { variant.keys() } else { &variant.fields };
                if let (Wrapping::Name(name), true) = (&variant.wrapping, self.marks.uses_data_names) {
                    _ = write!(self.out, "{name:?}");
                    return Ok(());
                }
                self.out.extend([self.marks.variant[0], &variant.name, self.marks.variant[1]]);
                for at in 0..value.field_count().min(LONGEST) {
                    let field = |it: &mut Self| {
                        (!variant.secrets.contains(&at)).then(|| it.heap.field(value, at)).transpose()
                    };
                    self.part((self.gap(at), labels.get(at).map(String::as_str)), field)?;
                }
                self.out.push_str(self.marks.variant[2]);
            }
            _ => {
                let printed = self.heap.print_start(value, LONGEST)?;
                let call = printed.strip_prefix('{').and_then(|it| it.strip_suffix('}')?.split_once(' '));
                let reader = |name| self.marks.readers.iter().find(|(own, _)| *own == name);
                match call.and_then(|(name, literal)| Some((reader(name)?.1, literal))) {
                    Some((name, literal)) => self.out.extend([name, "(", literal, ")"]),
                    None => self.out.push_str(&printed),
                }
            }
        }
        Ok(())
    }
}
