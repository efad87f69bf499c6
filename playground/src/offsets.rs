//! Between the checker's bytes and the page's UTF-16 units.

use picky_core::compiler::program::Source;
use picky_core::runtime::error::Span;
use serde_json::{Value, json};

/// What errors call the program.
pub const NAME: &str = "program";

/// The text of an editor.
pub struct Text {
    /// The checker would drop a byte-order mark or a carriage return, so each is a space here.
    pub text: String,
    /// The unit at each byte, and at the end.
    units: Vec<u32>,
}

impl Text {
    pub fn new(text: &str) -> Self {
        let rest = text.trim_start_matches('\u{feff}');
        let text = " ".repeat(text[..text.len() - rest.len()].chars().count()) + &rest.replace('\r', " ");
        let (mut units, mut unit) = (Vec::with_capacity(text.len() + 1), 0);
        for letter in text.chars() {
            units.extend(std::iter::repeat_n(unit, letter.len_utf8()));
            unit += letter.len_utf16() as u32;
        }
        units.push(unit);
        Self { text, units }
    }

    pub fn source(&self) -> Source<'_> {
        Source::text(NAME, self.text.as_bytes())
    }

    /// The source for questions about a text that may be half typed.
    pub fn traced(&self) -> Source<'_> {
        Source { is_traced: true, is_lenient: true, ..self.source() }
    }

    pub fn byte(&self, unit: usize) -> usize {
        self.units.partition_point(|&it| (it as usize) < unit).min(self.text.len())
    }

    pub fn unit(&self, byte: usize) -> u32 {
        self.units[byte.min(self.text.len())]
    }

    /// Gives an object the range of a span.
    pub fn at(&self, span: Span, mut object: Value) -> Value {
        [object["from"], object["to"]] = [span.start, span.end].map(|byte| json!(self.unit(byte as usize)));
        object
    }
}
