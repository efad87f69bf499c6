//! Where the parts of a program are, as its author sees it.

use std::sync::Arc;

use super::Sources;
use crate::runtime::code::wire::{Wire, wire};
use crate::runtime::error::{Place, Span};

pub(crate) struct Places {
    pub sources: Arc<Sources>,
    /// If the first text was written out from Rust's tokens, their places in order, and the names of their files.
    tokens: Vec<Token>,
    files: Vec<String>,
}

struct Token {
    start: u32,
    file: usize,
    line: u32,
    column: u32,
}
wire!(struct Token { start file line column });

impl Places {
    #[cfg(feature = "why")]
    pub fn of(sources: Arc<Sources>) -> Self {
        Self { sources, tokens: Vec::new(), files: Vec::new() }
    }

    #[cfg(feature = "why")]
    pub fn bake(tokens: impl Iterator<Item = (u32, Place)>) -> Vec<u8> {
        let mut files = Vec::new();
        let token = |(start, Place { file, line, column })| {
            files.extend((files.last() != Some(&file)).then_some(file));
            Token { start, file: files.len() - 1, line, column }
        };
        [tokens.map(token).collect::<Vec<_>>().to_bytes(), files.to_bytes()].concat()
    }

    pub fn from_baked(sources: Arc<Sources>, mut bytes: &[u8]) -> Self {
        Self { sources, tokens: Wire::get(&mut bytes), files: Wire::get(&mut bytes) }
    }

    pub fn place(&self, span: Span) -> Place {
        let earlier = &self.tokens[..self.tokens.partition_point(|token| token.start <= span.start)];
        match earlier.last().filter(|_| self.sources.file(span).start == 0) {
            Some(&Token { file, line, column, .. }) => Place { file: self.files[file].clone(), line, column },
            None => self.sources.place(span),
        }
    }
}
