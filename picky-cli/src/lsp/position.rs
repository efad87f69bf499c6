//! Between offsets in bytes, and the protocol's lines and UTF-16 columns.

use lsp_types::{Position, Range};
use picky_core::compiler::source::File;
use picky_core::runtime::error::Span;

/// A file as the editor holds it.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub file: &'a File,
    /// The columns that byte-order marks take at the start of the editor's text. The checker's has none.
    pub marks: u32,
}

impl Text<'_> {
    pub fn range(self, span: Span) -> Range {
        let bytes = self.file.range(span);
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    pub fn position(self, offset: usize) -> Position {
        let (line, bytes) = self.file.line_at(offset);
        Position::new(line as u32, self.margin(line as u32) + width(&self.file.text[bytes.start..offset]))
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(self, position: Position) -> usize {
        let text = &self.file.text;
        let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
        let line = text[start..].split('\n').next().unwrap_or_default();
        let mut units = self.margin(position.line) as usize;
        let found = line.char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character as usize
        });
        start + found.map_or(line.len(), |(at, _)| at)
    }

    fn margin(self, line: u32) -> u32 {
        if line == 0 { self.marks } else { 0 }
    }
}

/// How many columns a text takes.
pub fn width(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}
