//! The machine's stack: how it grows, and which of its values the collector keeps.
//!
//! Every value in it is valid at all times, as a collection either updates a slot or clears it.

use alloc::vec::Vec;

use super::Machine;
use crate::runtime::code::{Address, Code, Layout, Register};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::values::Value;

#[derive(Default)]
pub(super) struct Stack {
    pub values: Vec<Value>,
    pub frames: Vec<Frame>,
    /// Where the running call's values start. Few instructions need it, so it is not worth a machine register.
    pub base: usize,
    /// How many registers the running call has.
    pub size: usize,
    /// How much of it the heap has been told of.
    pub bytes: usize,
}

/// A call that is waiting for a result.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub resume: Address,
    pub result: Register,
    pub base: usize,
}

/// Where the machine is: before an instruction, in the frame from `base` up to `top`.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub address: Address,
    pub base: usize,
    pub top: usize,
}

impl Stack {
    /// Clears each register that will not be read again, so that it keeps nothing alive.
    fn clear_dead(&mut self, mut codes: [&Code; 2], at: Position) {
        let clear = |code: &Code, values: &mut [Value], address: Address| {
            let Some(function) = code.function_at(address) else { return };
            // Registers with scalars are not listed as roots, so only a value that is no scalar is known to be dead.
            for (value, register) in values.iter_mut().zip(0..function.registers) {
                if !value.is_scalar() && !function.is_root(register, address) {
                    *value = Value::UNSET;
                }
            }
        };
        self.values[at.top..].fill(Value::UNSET);
        clear(codes[0], &mut self.values[at.base..], at.address);
        for frame in self.frames.iter().rev() {
            if frame.resume == codes[0].way_back() {
                codes.reverse();
                continue;
            }
            clear(codes[0], &mut self.values[frame.base..], frame.resume);
            self.values[frame.base + frame.result as usize] = Value::UNSET;
        }
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn position(&self, address: Address) -> Position {
        Position { address, base: self.stack.base, top: self.stack.base + self.stack.size }
    }

    /// Lays out the outermost frame. It has no room for a call, so the first call readies the rest.
    #[inline(always)]
    pub(super) fn start(&mut self, function: &Layout, arguments: &[Value]) -> Outcome<()> {
        /// The values of a frame too small to matter to any limit.
        const SMALL: u32 = 64;
        const FEW: usize = 8;

        if function.extent > SMALL {
            self.heap.reserve_now(
                (function.extent as usize * size_of::<Value>()).saturating_sub(self.stack.bytes),
            )?;
        }
        let Stack { values, frames, .. } = &mut self.stack;

        values.clear();
        if function.extent as usize <= FEW {
            // A fixed number of values is written with no loop.
            values.extend([Value::UNSET; FEW]);
            values.truncate(function.extent as usize);
        } else {
            values.resize(function.extent as usize, Value::UNSET);
        }
        values.iter_mut().zip(arguments).for_each(|(value, argument)| *value = *argument);
        frames.clear();
        self.stack.base = 0;
        if function.extent > SMALL {
            self.account_for_stack();
        }
        Ok(())
    }

    #[cold]
    pub(super) fn collect_at(&mut self, at: Position) -> Outcome<()> {
        self.stack.clear_dead([self.code, self.other], at);
        let needed = at.top + self.code.widest.max(self.other.widest).max(1) as usize;
        if self.stack.values.len() > 4 * needed {
            self.stack.values.truncate(2 * needed);
            self.stack.values.shrink_to_fit();
            self.stack.frames.shrink_to(2 * self.stack.frames.len());
            self.account_for_stack();
        }
        self.heap.collect(&mut [&mut self.stack.values[..at.top], &mut self.pinned])
    }

    pub(super) fn account_for_stack(&mut self) {
        let bytes = size_of_val(&self.stack.values[..]) + self.stack.frames.len() * size_of::<Frame>();
        self.heap.outside = self.heap.outside - self.stack.bytes + bytes;
        self.stack.bytes = bytes;
    }

    /// Makes the stack at least `needed` long.
    #[cold]
    pub(super) fn grow_stack(&mut self, needed: usize, at: Position) -> Outcome<()> {
        self.account_for_stack();
        let wanted = needed + (needed / 8).clamp(16, 1 << 12);
        let bytes = |machine: &Self| wanted.saturating_sub(machine.stack.values.len()) * size_of::<Value>();
        if self.heap.used() + bytes(self) > self.heap.meter.memory {
            self.collect_at(at)?;
            if self.heap.used() + bytes(self) > self.heap.meter.memory {
                return Err(Fault::MemoryLimit);
            }
        }
        let values = &mut self.stack.values;
        if values.capacity() < wanted {
            values.reserve_exact(self.heap.next_capacity(wanted, size_of::<Value>()) - values.len());
        }
        values.resize(wanted, Value::UNSET);
        self.account_for_stack();
        Ok(())
    }
}
