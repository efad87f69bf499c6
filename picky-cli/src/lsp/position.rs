//! Between offsets in bytes, and the protocol's lines and UTF-16 columns.

use lsp_types::{Position, Range};
use picky_core::compiler::source::File;
use picky_core::runtime::error::Span;

pub fn range(file: &File, span: Span) -> Range {
    let bytes = file.range(span);
    Range::new(position(file, bytes.start), position(file, bytes.end))
}

pub fn position(file: &File, offset: usize) -> Position {
    let (line, bytes) = file.line_at(offset);
    Position::new(line as u32, file.text[bytes.start..offset].encode_utf16().count() as u32)
}

/// A position past the end of its line, or of the text, means that end.
pub fn offset(text: &str, position: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
    let line = text[start..].split('\n').next().unwrap_or_default();
    let mut units = 0;
    let found = line.char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > position.character as usize
    });
    start + found.map_or(line.len(), |(at, _)| at)
}
