//! Interned names.

use foldhash::{HashMap, HashMapExt};
use std::rc::Rc;

/// A name, as an index into [`Symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The names of one program. Index it with a [`Symbol`] for the spelling.
pub struct Symbols {
    spellings: Vec<Rc<str>>,
    known: HashMap<Rc<str>, Symbol>,
}

impl Default for Symbols {
    fn default() -> Self {
        Self { spellings: Vec::with_capacity(48), known: HashMap::with_capacity(48) }
    }
}

impl Symbols {
    pub(crate) fn intern(&mut self, spelling: &str) -> Symbol {
        self.get(spelling).unwrap_or_else(|| {
            let (symbol, spelling) = (Symbol(self.spellings.len() as u32), Rc::<str>::from(spelling));
            self.spellings.push(spelling.clone());
            self.known.insert(spelling, symbol);
            symbol
        })
    }

    pub(crate) fn get(&self, spelling: &str) -> Option<Symbol> {
        self.known.get(spelling).copied()
    }
}

impl std::ops::Index<Symbol> for Symbols {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        &self.spellings[symbol.index()]
    }
}
