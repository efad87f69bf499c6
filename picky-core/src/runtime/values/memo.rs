//! What a run computes at most once: definitions, the tails of constant streams, and some reads of the host's data.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::compiled::Cache;
use super::{Heap, Tag, Value};
use crate::runtime::error::Outcome;
use crate::runtime::extension::Extension;

/// A place in the host's data, as one Picky type reads it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Origin {
    address: usize,
    part: Part,
    /// The Rust type and the shape. A wrapper has the address of what it wraps, and one value may be read in two ways.
    view: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Whole,
    Field(Tag, usize),
    Element(usize),
}

impl Origin {
    /// `S` is the shape of the part, or of the whole.
    #[inline(always)]
    pub fn of<S, T>(whole: &T, part: Part) -> Self {
        Self { address: core::ptr::from_ref(whole).addr(), part, view: core::any::type_name::<(S, T)>() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Global(u32),
    /// The address of a constant stream.
    Tail(usize),
    Reading(Origin),
}

#[derive(Default)]
pub(crate) struct Memo {
    /// Most runs have no tree, as dropping even an empty one takes a call.
    values: Option<BTreeMap<Key, Value>>,
    /// The first few readings, which then need no allocation.
    readings: Vec<(Origin, Value)>,
    pub(super) caches: Option<BTreeMap<Extension, Cache>>,
}

impl Memo {
    /// A node of the tree may be half empty.
    const ENTRY: usize = 2 * size_of::<(Key, Value)>();

    #[inline(always)]
    pub fn clear(&mut self) {
        let Self { values, readings, caches } = self;
        readings.clear();
        if values.is_some() || caches.is_some() {
            self.drop_trees();
        }
    }

    #[cold]
    fn drop_trees(&mut self) {
        (self.values, self.caches) = (None, None);
    }

    #[inline(never)]
    pub(super) fn get(&self, key: Key) -> Option<Value> {
        self.values.as_ref()?.get(&key).copied()
    }

    pub fn globals(&self) -> impl Iterator<Item = (u32, Value)> {
        self.values
            .iter()
            .flatten()
            .map_while(|(&key, &value)| if let Key::Global(at) = key { Some((at, value)) } else { None })
    }

    pub fn roots(&mut self) -> impl Iterator<Item = &mut Value> {
        let readings = self.readings.iter_mut().map(|reading| &mut reading.1);
        self.values.iter_mut().flat_map(BTreeMap::values_mut).chain(readings)
    }
}

impl Heap<'_> {
    pub(super) fn remember(&mut self, key: Key, value: Value) {
        if self.memo.values.get_or_insert_default().insert(key, value).is_none() {
            self.outside += Memo::ENTRY;
        }
    }

    /// Reads something of the host's that may answer differently each time. The proofs take a value never to change, so
    /// a call that rests on them keeps the first answer.
    #[inline(always)]
    pub(crate) fn steadily(
        &mut self,
        origin: Origin,
        read: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> Outcome<Value> {
        if self.is_proved
            && let Some(value) = self.recall(origin)
        {
            return Ok(value);
        }
        let value = read(self)?;
        if self.is_proved {
            self.note_reading(origin, value);
        }
        Ok(value)
    }

    #[inline(never)]
    pub(super) fn recall(&self, origin: Origin) -> Option<Value> {
        let early = self.memo.readings.iter().find(|reading| reading.0 == origin);
        early.map(|reading| reading.1).or_else(|| self.memo.get(Key::Reading(origin)))
    }

    /// A call that rests on no proof keeps only the latest.
    #[inline(never)]
    pub(super) fn note_reading(&mut self, origin: Origin, value: Value) {
        const FEW: usize = 32;
        let readings = &mut self.memo.readings;

        if !self.is_proved {
            readings.clear();
        }
        if readings.len() < FEW {
            readings.push((origin, value))
        } else {
            self.remember(Key::Reading(origin), value)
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
