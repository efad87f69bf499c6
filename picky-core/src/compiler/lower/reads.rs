//! Reading each field once, which matters most when the field is the host's.

use super::Lowerer;
use super::ir::{Atom, Label, Operation, Repr};
use crate::runtime::error::Span;
use crate::runtime::values::Tag;

/// The fields that have been read on every path to the current statement.
///
/// A variable that is assigned again is so only at the end of a loop's turn, so no read of it goes stale.
#[derive(Default)]
pub(super) struct Reads {
    done: Vec<Read>,
    /// Each open block, and how many of `done` every jump to its end has behind it.
    open: Vec<(Label, usize)>,
}

struct Read {
    object: Atom,
    index: usize,
    tag: Option<Tag>,
    value: Atom,
}

impl Reads {
    /// How far back to look, so that lowering stays linear.
    const RECENT: usize = 32;

    pub fn open(&mut self, label: Label) {
        self.open.push((label, usize::MAX));
    }

    pub fn leave(&mut self, label: Label) {
        if let Some((_, certain)) = self.open.iter_mut().rfind(|(open, _)| *open == label) {
            *certain = self.done.len().min(*certain);
        }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn close(&mut self) {
        self.done.truncate(self.open.pop().map_or(0, |(_, certain)| certain));
        for (_, certain) in self.open.iter_mut().filter(|(_, certain)| *certain != usize::MAX) {
            *certain = self.done.len().min(*certain);
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn field(
        &mut self,
        object: Atom,
        index: usize,
        tag: Option<Tag>,
        repr: Repr,
        span: Span,
    ) -> Atom {
        let mut recent = self.function.reads.done.iter().rev().take(Reads::RECENT);
        if let Some(read) = recent.find(|read| (read.object, read.index, read.tag) == (object, index, tag)) {
            return read.value;
        }
        let value = self.compute(Operation::Field(object, index, tag), repr, span);
        self.function.reads.done.push(Read { object, index, tag, value });
        value
    }
}
