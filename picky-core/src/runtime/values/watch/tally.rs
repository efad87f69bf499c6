//! How often the runs of a program have reached each of its points.

use alloc::vec;
use alloc::vec::Vec;

use crate::runtime::probe::{Event, PointId, Probe};
use crate::runtime::values::{Kind, Value};

pub(crate) struct Tally {
    /// For each point, the times that it was not `true`, and that it was.
    pub hits: Vec<[u64; 2]>,
    /// The points that wait for the value of a call, with how often each has been reached.
    pending: Vec<(PointId, u64)>,
    /// For each call under way, how many of those are older than it. One in tail position counts as its caller.
    calls: Vec<usize>,
    is_in_tail_call: bool,
}

impl Tally {
    pub fn of(points: usize) -> Self {
        Self { hits: vec![[0; 2]; points], pending: Vec::new(), calls: Vec::new(), is_in_tail_call: false }
    }

    /// The same counts, for a run that starts where another may have failed.
    pub fn afresh(self) -> Self {
        Self { hits: self.hits, ..Self::of(0) }
    }

    pub(super) fn hear(&mut self, Probe(event, point): Probe, value: Value) {
        let answer = usize::from(value.kind() == Kind::Boolean && value.as_boolean());
        match event {
            Event::Note => self.hits[point.0 as usize][answer] += 1,
            Event::TailCall => self.is_in_tail_call = true,
            Event::Enter => {
                self.hits[point.0 as usize][0] += 1;
                if !core::mem::take(&mut self.is_in_tail_call) {
                    self.calls.push(self.pending.len());
                }
            }
            Event::Pending => {
                let own = self.calls.last().copied().unwrap_or(0);
                match self.pending[own..].iter_mut().find(|waiting| waiting.0 == point) {
                    Some((_, times)) => *times += 1,
                    None => self.pending.push((point, 1)),
                }
            }
            Event::Leave => {
                for (point, times) in self.pending.drain(self.calls.pop().unwrap_or(0)..) {
                    self.hits[point.0 as usize][answer] += times;
                }
            }
            _ => {}
        }
    }
}
