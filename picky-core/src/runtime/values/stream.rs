//! Streams. The second cell holds a closure until the tail is wanted, nothing while it runs, and then the tail.

use super::memo::Key;
use super::{Heap, Home, Kind, Value};
use crate::runtime::error::{Fault, Outcome};

impl Heap<'_> {
    pub(crate) fn stream_first(&self, stream: Value) -> Outcome<Value> {
        if stream.is_empty() { Err(Fault::EmptyStream) } else { Ok(self.cell(stream, 0)) }
    }

    /// Returns the tail, or the closure that the caller must now run and pass to [`Self::set_tail`].
    pub(crate) fn claim_tail(&mut self, stream: Value) -> Outcome<Value> {
        if stream.is_empty() {
            return Err(Fault::EmptyStream);
        }
        let forced = (stream.home() == Home::Constant).then(|| self.memo.get(Key::Tail(stream.address())));
        let tail = forced.flatten().unwrap_or_else(|| self.cell(stream, 1));
        match tail.kind() {
            Kind::Unset => return Err(Fault::StreamCycle),
            Kind::Closure => self.set_tail(stream, Value::UNSET),
            _ => {}
        }
        Ok(tail)
    }

    pub(crate) fn set_tail(&mut self, stream: Value, tail: Value) {
        if stream.home() == Home::Constant {
            self.remember(Key::Tail(stream.address()), tail);
        } else {
            self.arenas.cells[stream.address() + 1] = tail;
        }
    }
}
