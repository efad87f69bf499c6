//! The text of a data file, and the lines and columns in it.

use std::sync::OnceLock;

use crate::runtime::error::Place;

/// The bytes from one place that is remembered to the next.
const STRIDE: usize = 1024;

/// A line and a column.
type Position = (usize, usize);

/// A file's name and text, which all its documents share.
pub struct DataFile {
    /// What errors call it.
    pub name: String,
    /// Only `\n` ends a line.
    pub text: String,
    /// Those of every [`STRIDE`]th byte, as a gate may ask for a place in each document of a long file.
    positions: OnceLock<Vec<Position>>,
}

fn after((line, column): Position, bytes: &[u8]) -> Position {
    const CONTINUATION: std::ops::Range<u8> = 0x80..0xc0;
    let last_line = bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    let characters = last_line.iter().filter(|byte| !CONTINUATION.contains(byte)).count();
    match bytes.iter().filter(|&&byte| byte == b'\n').count() {
        0 => (line, column + characters),
        lines => (line + lines, 1 + characters),
    }
}

impl DataFile {
    /// Takes a file that has been decoded.
    pub fn new(name: String, text: String) -> Self {
        Self { name, text, positions: OnceLock::new() }
    }

    /// The line and the column of a byte.
    pub fn place(&self, at: usize) -> Place {
        let (bytes, at) = (self.text.as_bytes(), at.min(self.text.len()));
        let positions = || {
            let mut positions = vec![(1, 1)];
            for stride in bytes.chunks_exact(STRIDE) {
                positions.push(after(positions[positions.len() - 1], stride));
            }
            positions
        };
        let known = if at < STRIDE { (1, 1) } else { self.positions.get_or_init(positions)[at / STRIDE] };
        let (line, column) = after(known, &bytes[at - at % STRIDE..at]);
        Place { file: self.name.clone(), line: line as u32, column: column as u32 }
    }
}

#[test]
fn every_place_is_the_one_that_counting_gives() {
    let text = ["é".repeat(1500), "\n\na€\n".repeat(400), "😀b".repeat(700)].concat();
    let file = DataFile::new(String::new(), text.clone());
    for at in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
        let lines: Vec<&str> = text[..at].split('\n').collect();
        let Place { line, column, .. } = file.place(at);
        assert_eq!(
            [line as usize, column as usize],
            [lines.len(), lines[lines.len() - 1].chars().count() + 1]
        );
    }
}
