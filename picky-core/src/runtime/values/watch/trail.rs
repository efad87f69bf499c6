//! The part of a run that its reasons may need, as a tree of entries in one list.
//!
//! A call and a turn of a loop are *brackets*: an entry, and then those inside it. A turn that does not matter is
//! dropped as it ends. The rest is pruned when it grows large, so a long run leaves a short trail.

use alloc::vec::Vec;

use crate::runtime::error::{Fault, Outcome};
use crate::runtime::probe::{Event, PointId, Probe};
use crate::runtime::values::{Value, pool};

pool::spare! {
    SPARE: Option<Trail> = None;
}

/// How much of a long run a trail keeps.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reach {
    /// Of the entries inside brackets that have ended, at each pruning.
    entries: usize,
    /// Of the turns that matter in one loop.
    turns: u64,
}

impl Reach {
    pub const TREE: Self = Self { entries: 1 << 15, turns: 1_000 };
    /// For the reasons of every element of a result. A search for a note takes longer with each turn that is kept.
    #[cfg(feature = "tools")]
    pub const ELEMENTS: Self = Self { entries: 1 << 20, turns: 10_000 };
}
/// A longer chain of tail calls keeps only its first few and its last.
const LONGEST_CHAIN: u32 = 4;

/// A value at a point.
///
/// - The bracket of a call has its result. If tail calls before it were dropped, it starts with a note of how many.
/// - That of a turn has its element, and ends with notes of its place in the source and among those that were tried.
/// - After a loop's last turn come notes of how many were tried, and how many mattered.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub value: Value,
    pub point: PointId,
    /// The entries of a bracket, with its own, or 0 for a note. A bracket with nothing inside has been pruned.
    pub size: u32,
}

struct Call {
    start: usize,
    /// How many calls have led to it in tail position.
    chain: u32,
}

struct Loop {
    point: PointId,
    /// How many calls are under way around it.
    calls: usize,
    /// The entry of the current turn.
    start: usize,
    turns: u64,
    /// The turns that have come through every `filter` of the loop.
    tried: u64,
    mattered: u64,
    matters: bool,
}

#[derive(Default)]
pub(crate) struct Trail {
    pub entries: Vec<Entry>,
    calls: Vec<Call>,
    loops: Vec<Loop>,
    is_in_tail_call: bool,
    /// How many entries lead to the next pruning.
    threshold: usize,
    most_entries: usize,
    reach: Reach,
    /// What the `extern`s are to answer, from the last to the first, unless they are to be called.
    pub answers: Option<Vec<Value>>,
    /// The parts of an input that are known by their addresses.
    pub inputs: Vec<Value>,
}

impl Trail {
    pub fn within(bytes: usize, reach: Reach) -> Self {
        // A list may have room for twice its entries, and each may be a bracket that is open.
        let most_entries =
            (bytes / (2 * (size_of::<Entry>() + size_of::<Call>()))).min(u32::MAX as usize / 2);
        Self {
            threshold: most_entries.min(2 * reach.entries),
            most_entries,
            reach,
            ..pool::take(&SPARE).unwrap_or_default()
        }
    }

    /// Leaves its buffers for the thread's next.
    pub fn recycle(self) {
        let Self { mut entries, mut calls, mut loops, .. } = self;
        pool::clear(&mut entries);
        pool::clear(&mut calls);
        pool::clear(&mut loops);
        pool::put(&SPARE, Some(Self { entries, calls, loops, ..Self::default() }));
    }

    pub(super) fn roots(&mut self) -> impl Iterator<Item = &mut Value> {
        let entries = self.entries.iter_mut().map(|entry| &mut entry.value);
        entries.chain(self.answers.iter_mut().flatten()).chain(&mut self.inputs)
    }

    #[inline(always)]
    pub(super) fn hear(&mut self, Probe(event, point): Probe, value: Value) -> Outcome<()> {
        match event {
            Event::Note => self.note(point, value),
            Event::Pending => {}
            Event::TailCall => {
                self.note(point, Value::UNSET);
                self.is_in_tail_call = true;
            }
            Event::Enter => return self.enter(point),
            Event::Leave => self.leave(value),
            Event::Turn => return self.turn(point, value),
            Event::Keep => self.tried(point, value, true),
            Event::KeepIfTrue => self.tried(point, value, value.as_boolean()),
            Event::KeepIfFalse => self.tried(point, value, !value.as_boolean()),
            Event::KeepIfAny => self.tried(point, value, !value.is_empty()),
            Event::Skip => self.tried(point, value, false),
            Event::EndTurns => self.end_turns(point),
        }
        Ok(())
    }

    #[inline(always)]
    fn note(&mut self, point: PointId, value: Value) {
        self.entries.push(Entry { value, point, size: 0 });
    }

    fn count(&mut self, point: PointId, count: u64) {
        self.note(point, Value::number(count as i64));
    }

    /// Starts a bracket, and gives its place.
    #[inline(always)]
    fn open(&mut self, point: PointId, value: Value) -> Outcome<usize> {
        if self.entries.len() >= self.threshold {
            self.prune()?;
        }
        self.entries.push(Entry { value, point, size: Entry::OPEN });
        Ok(self.entries.len() - 1)
    }

    fn close(&mut self, start: usize) {
        self.entries[start].size = (self.entries.len() - start) as u32;
    }

    fn enter(&mut self, point: PointId) -> Outcome<()> {
        let caller = self.calls.last().filter(|_| core::mem::take(&mut self.is_in_tail_call));
        match caller {
            Some(&Call { start, chain: LONGEST_CHAIN }) => {
                let (own, first) = (self.entries[start], self.entries[start + 1]);
                let dropped =
                    if (first.point, first.size) == (own.point, 0) { first.value.as_number() } else { 0 };
                self.entries.truncate(start + 1);
                self.entries[start].point = point;
                self.note(point, Value::number(dropped + 1));
            }
            _ => {
                let chain = caller.map_or(0, |caller| caller.chain + 1);
                let start = self.open(point, Value::UNSET)?;
                self.calls.push(Call { start, chain });
            }
        }
        Ok(())
    }

    fn leave(&mut self, value: Value) {
        while let Some(Call { start, chain }) = self.calls.pop() {
            self.entries[start].value = value;
            self.close(start);
            if chain == 0 {
                break;
            }
        }
    }

    /// Ends the current turn, if this loop has one.
    #[inline(always)]
    fn end_turn(&mut self, point: PointId) -> bool {
        let is_this = |it: &&mut Loop| it.point == point && it.calls == self.calls.len();
        let Some(current) = self.loops.last_mut().filter(is_this) else { return false };
        let (start, places) = (current.start, [current.turns - 1, current.tried.wrapping_sub(1)]);
        if core::mem::take(&mut current.matters) && current.mattered <= self.reach.turns {
            places.into_iter().for_each(|place| self.count(point, place));
            self.close(start);
        } else {
            self.entries.truncate(start);
        }
        true
    }

    fn turn(&mut self, point: PointId, element: Value) -> Outcome<()> {
        let has_begun = self.end_turn(point);
        let start = self.open(point, element)?;
        match self.loops.last_mut().filter(|_| has_begun) {
            Some(current) => (current.start, current.turns) = (start, current.turns + 1),
            None => {
                let calls = self.calls.len();
                self.loops.push(Loop {
                    point,
                    calls,
                    start,
                    turns: 1,
                    tried: 0,
                    mattered: 0,
                    matters: false,
                });
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn tried(&mut self, point: PointId, value: Value, matters: bool) {
        self.note(point, value);
        if let Some(current) = self.loops.last_mut() {
            (current.tried, current.matters) = (current.tried + 1, matters);
            current.mattered += u64::from(matters);
        }
    }

    fn end_turns(&mut self, point: PointId) {
        let ended = self.end_turn(point).then(|| self.loops.pop()).flatten();
        ended
            .map_or([0, 0], |it| [it.tried, it.mattered])
            .into_iter()
            .for_each(|count| self.count(point, count));
    }

    /// Ends the brackets that a fault has left open. A call then has no result.
    pub fn abandon(&mut self) {
        while let Some(current) = self.loops.pop() {
            // The notes of a turn come last in it, so they go in from the innermost outwards.
            while let Some(call) = (self.calls.len() > current.calls).then(|| self.calls.pop()).flatten() {
                self.close(call.start);
            }
            [current.turns - 1, current.tried].into_iter().for_each(|place| self.count(current.point, place));
            self.close(current.start);
        }
        while let Some(call) = self.calls.pop() {
            self.close(call.start);
        }
    }

    /// Calls `visit` with each entry's place, and with how many brackets that have ended lie around it.
    fn for_each_depth(entries: &[Entry], mut visit: impl FnMut(usize, usize)) {
        let mut ends = Vec::new();
        for (at, entry) in entries.iter().enumerate() {
            while ends.pop_if(|end| *end <= at).is_some() {}
            visit(at, ends.len());
            ends.extend((entry.size > 1 && entry.size != Entry::OPEN).then(|| at + entry.size as usize));
        }
    }

    /// Empties the brackets that lie deepest inside those that have ended.
    #[cold]
    fn prune(&mut self) -> Outcome<()> {
        let mut counts = [0; 64];
        Self::for_each_depth(&self.entries, |_, depth| counts[depth.min(63)] += 1);
        let mut room = Some(self.reach.entries.min(self.most_entries / 4));
        let fits = |count: &&usize| {
            room = room.and_then(|room| room.checked_sub(**count));
            room.is_some()
        };
        let deepest = counts[1..63].iter().take_while(fits).count();

        // How many entries are kept before each.
        let mut places = Vec::with_capacity(self.entries.len() + 1);
        places.push(0_u32);
        Self::for_each_depth(&self.entries, |at, depth| {
            places.push(places[at] + u32::from(depth <= deepest))
        });
        let mut at = 0;
        self.entries.retain_mut(|entry| {
            if entry.size != Entry::OPEN {
                entry.size = places[at + entry.size as usize] - places[at];
            }
            at += 1;
            places[at] > places[at - 1]
        });
        let starts = self
            .calls
            .iter_mut()
            .map(|it| &mut it.start)
            .chain(self.loops.iter_mut().map(|it| &mut it.start));
        starts.for_each(|start| *start = places[*start] as usize);

        self.threshold = (2 * self.entries.len().max(self.reach.entries)).min(self.most_entries);
        if self.entries.len() >= self.most_entries / 4 * 3 { Err(Fault::MemoryLimit) } else { Ok(()) }
    }
}

impl Entry {
    /// The size of a bracket that has not ended.
    const OPEN: u32 = u32::MAX;
}
