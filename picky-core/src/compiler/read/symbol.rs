//! Interned names.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

/// A name, as an index into [`Symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The datatype and the variant of a name such as `Status::Unknown`.
pub(crate) fn split_qualified(name: &str) -> Option<(&str, &str)> {
    name.split_once("::")
}

/// The names of one program. Index it with a [`Symbol`] for the spelling.
pub struct Symbols {
    /// Every spelling, end to end.
    text: String,
    spellings: Vec<Range<usize>>,
    /// By hash. A name whose hash is taken by another tries the next.
    known: HashMap<u64, Symbol>,
}

impl Default for Symbols {
    fn default() -> Self {
        Self {
            text: String::with_capacity(512),
            spellings: Vec::with_capacity(48),
            known: HashMap::with_capacity(48),
        }
    }
}

impl Symbols {
    pub(crate) fn intern(&mut self, spelling: &str) -> Symbol {
        self.find(spelling).unwrap_or_else(|free| {
            let symbol = Symbol(self.spellings.len() as u32);
            self.spellings.push(self.text.len()..self.text.len() + spelling.len());
            self.text.push_str(spelling);
            self.known.insert(free, symbol);
            symbol
        })
    }

    pub(crate) fn get(&self, spelling: &str) -> Option<Symbol> {
        self.find(spelling).ok()
    }

    pub(crate) fn count(&self) -> usize {
        self.spellings.len()
    }

    /// Forgets all but the first so many.
    pub(crate) fn truncate(&mut self, count: usize) {
        for last in (count..self.count()).rev().map(|at| Symbol(at as u32)) {
            let mut key = self.known.hasher().hash_one(&self[last]);
            while self.known[&key] != last {
                key = key.wrapping_add(1);
            }
            self.known.remove(&key);
        }
        self.text.truncate(self.spellings.get(count).map_or(self.text.len(), |first| first.start));
        self.spellings.truncate(count);
    }

    /// The symbol, or the key that is free for it.
    fn find(&self, spelling: &str) -> Result<Symbol, u64> {
        let mut key = self.known.hasher().hash_one(spelling);
        while let Some(&symbol) = self.known.get(&key) {
            if self[symbol] == *spelling {
                return Ok(symbol);
            }
            key = key.wrapping_add(1);
        }
        Err(key)
    }
}

impl std::ops::Index<Symbol> for Symbols {
    type Output = str;

    #[inline]
    fn index(&self, symbol: Symbol) -> &str {
        &self.text[self.spellings[symbol.index()].clone()]
    }
}
