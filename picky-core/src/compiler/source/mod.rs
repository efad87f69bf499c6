//! Source text, and positions in it.

mod decode;
mod loader;
mod places;

use crate::runtime::error::{Place, Span};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::OnceLock;

pub use decode::{Undecodable, decode};
pub use loader::{Disk, Loader, NoFiles, Unreadable};
pub(crate) use places::Places;

/// One file of a program.
#[derive(Clone, Debug)]
pub struct File {
    /// What errors call it.
    pub name: String,
    /// Where it is on disk, if it came from there.
    pub path: Option<PathBuf>,
    /// Its text, with no byte-order mark and with `\n` for every line end.
    pub text: String,
    /// The position of its first byte.
    pub start: u32,
    line_starts: OnceLock<Vec<usize>>,
    /// For each byte that `text` lacks, how much of `text` came before it.
    dropped: Vec<u32>,
}

impl File {
    /// The bytes of `text` that a span in this file covers.
    pub fn range(&self, span: Span) -> Range<usize> {
        (span.start - self.start) as usize..(span.end - self.start) as usize
    }

    /// The same in the text as it was given, with its byte-order mark and its line ends.
    pub fn original_range(&self, span: Span) -> Range<usize> {
        let Range { start, end } = self.range(span);
        let original = |at: usize| at + self.dropped.partition_point(|&before| before as usize <= at);
        original(start)..original(end)
    }

    /// The line that holds a byte of `text`, counted from 0, and the line's bytes without its end.
    pub fn line_at(&self, offset: usize) -> (usize, Range<usize>) {
        let starts = self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let line = starts.partition_point(|&start| start <= offset) - 1;
        (line, starts[line]..starts.get(line + 1).map_or(self.text.len(), |next| next - 1))
    }
}

/// The files of one program. The first is the one that imports the others.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<File>,
    /// Where an import was looked for in vain before it was found. A new file there would take its place.
    pub missing: Vec<PathBuf>,
}

impl Sources {
    /// Adds a file, and gives it the next free positions.
    pub fn add(&mut self, name: String, path: Option<PathBuf>, text: &str) -> &File {
        self.add_decoded(name, path, text, text.as_bytes())
    }

    /// The same for a text that has been decoded from these bytes.
    pub(crate) fn add_decoded(
        &mut self,
        name: String,
        path: Option<PathBuf>,
        text: &str,
        bytes: &[u8],
    ) -> &File {
        const MARK: &str = "\u{feff}";
        let mut dropped = if bytes.starts_with(MARK.as_bytes()) { vec![0; MARK.len()] } else { Vec::new() };
        let text = text.strip_prefix(MARK).unwrap_or(text);
        let text = if text.contains('\r') {
            dropped.extend(
                text.match_indices("\r\n").enumerate().map(|(earlier, (at, _))| (at - earlier + 1) as u32),
            );
            text.replace("\r\n", "\n").replace('\r', "\n")
        } else {
            text.to_owned()
        };
        let start = self.len() as u32;
        self.files.push(File { name, path, text, start, line_starts: OnceLock::new(), dropped });
        &self.files[self.files.len() - 1]
    }

    /// Forgets all but the first so many files.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.files.truncate(count);
    }

    /// The number of positions in use. One position lies between files, so the end of each has its own.
    pub(crate) fn len(&self) -> usize {
        self.files.last().map_or(0, |last| last.start as usize + last.text.len() + 1)
    }

    /// Every file, in the order in which they were read.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The file that holds a span.
    pub fn file(&self, span: Span) -> &File {
        &self.files[self.files.partition_point(|file| file.start <= span.start) - 1]
    }

    /// The text that a span covers.
    pub fn text(&self, span: Span) -> &str {
        let file = self.file(span);
        &file.text[file.range(span)]
    }

    /// The text of a span on one line, cut short if it is long, for quoting in a message.
    pub fn quote(&self, span: Span) -> String {
        let words: Vec<&str> = self.text(span).split_whitespace().take(40).collect();
        crate::runtime::error::shorten(words.join(" "), 72)
    }

    /// Where a span starts.
    pub fn place(&self, span: Span) -> Place {
        let file = self.file(span);
        let offset = file.range(span).start;
        let (line, bytes) = file.line_at(offset);
        let column = file.text[bytes.start..offset].chars().count();
        Place { file: file.name.clone(), line: line as u32 + 1, column: column as u32 + 1 }
    }
}
