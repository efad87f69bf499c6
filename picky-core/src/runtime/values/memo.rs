//! What a run computes at most once, and cannot write into the constants: definitions, and the tails of streams.

use alloc::collections::BTreeMap;

use super::extended::Recent;
use super::{Heap, Value};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Global(u32),
    /// The address of a constant stream.
    Tail(usize),
}

#[derive(Default)]
pub(super) struct Memo {
    /// Most runs have no tree, as dropping even an empty one takes a call.
    values: Option<BTreeMap<Key, Value>>,
    pub recent: Recent,
}

impl Memo {
    /// A node of the tree may be half empty.
    const ENTRY: usize = 2 * size_of::<(Key, Value)>();

    #[inline(always)]
    pub fn owns_nothing(&self) -> bool {
        let Self { values, recent } = self;
        values.is_none() && recent.owns_nothing()
    }

    #[inline(never)]
    pub fn get(&self, key: Key) -> Option<Value> {
        self.values.as_ref()?.get(&key).copied()
    }

    pub fn globals(&self) -> impl Iterator<Item = (u32, Value)> {
        self.values
            .iter()
            .flatten()
            .map_while(|(&key, &value)| if let Key::Global(at) = key { Some((at, value)) } else { None })
    }

    pub fn roots(&mut self) -> impl Iterator<Item = &mut Value> {
        self.values.iter_mut().flat_map(BTreeMap::values_mut)
    }
}

impl Heap<'_> {
    pub(super) fn remember(&mut self, key: Key, value: Value) {
        if self.memo.values.get_or_insert_default().insert(key, value).is_none() {
            self.outside += Memo::ENTRY;
        }
    }

    /// The value of a definition or a capture, if it is known yet.
    #[inline]
    pub(crate) fn global(&self, global: u32) -> Option<Value> {
        let later = || self.memo.get(Key::Global(global)).or_else(|| self.kept.global(global));
        self.constants.global(global as usize).or_else(later)
    }

    pub(crate) fn set_global(&mut self, global: u32, value: Value) {
        self.remember(Key::Global(global), value);
    }
}
