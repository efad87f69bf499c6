//! Each thread keeps the machine of its last call from Rust, with its buffers, so that a small call allocates nothing.
//!
//! Building a machine takes longer than most rules do. A parked one needs only to be told its code and its limits.

#![expect(unsafe_code)]

use alloc::boxed::Box;

use super::stack::Stack;
use super::{Externs, Machine};
use crate::runtime::code::Code;
use crate::runtime::values::{Limits, Meter, pool};

pool::spare! {
    PARKED: Option<Box<Machine<'static>>> = None;
}

#[cold]
fn unused() -> Box<Machine<'static>> {
    Box::new(Machine::new(Code::EMPTY, super::no_externs, Meter::new(Limits::DEFAULT)))
}

impl<'h> Machine<'h> {
    /// Starts a run, as [`Self::new`] does.
    #[inline(always)]
    pub(crate) fn unpark(code: &'h Code, externs: Externs, meter: Meter) -> Box<Self> {
        let idle = pool::take(&PARKED).unwrap_or_else(unused);
        // SAFETY: only the lifetime changes, and an idle machine holds nothing but references that last for ever.
        let mut machine = unsafe { Box::from_raw(Box::into_raw(idle).cast::<Self>()) };
        (machine.code, machine.externs) = (code, externs);
        machine.heap.begin(&code.constants, &code.variants, meter);
        if let Some(link) = &code.link {
            machine.join(link);
        }
        machine
    }

    /// Ends the run, and leaves the machine for the thread's next.
    #[inline(always)]
    pub(crate) fn park(mut self: Box<Self>) {
        let Self {
            heap,
            code,
            other,
            crossed_at: _,
            externs: _,
            stack: Stack { values, frames, base: _, size: _, bytes },
            pinned,
        } = &mut *self;
        (*code, *other, *bytes) = (Code::EMPTY, Code::EMPTY, 0);
        pool::clear(values);
        pool::clear(frames);
        pinned.clear();
        heap.end(&Code::EMPTY.constants);
        // SAFETY: every field that borrows has just been emptied, or pointed at a constant.
        let idle = unsafe { Box::from_raw(Box::into_raw(self).cast::<Machine<'static>>()) };
        pool::put(&PARKED, Some(idle));
    }
}
