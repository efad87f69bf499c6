//! Calls between a rule and its module, which are separate code.
//!
//! Such a call leaves a frame of its own above the caller's. That resumes at the last instruction of the callee's code,
//! which switches back. So no other call or return has to ask which code it is in.

use super::Machine;
use super::execute::{operands, read};
use super::stack::{Frame, Position};
use crate::runtime::code::{Address, Link, Operands, Register};
use crate::runtime::error::Outcome;

impl<'h> Machine<'h> {
    /// Gives the run of a rule what it shares with its module.
    #[inline]
    pub(super) fn join(&mut self, Link { module, own }: &'h Link) {
        (self.other, self.heap.constants, self.heap.kept) = (module, &module.constants, own);
        if self.heap.variants.is_empty() {
            self.heap.variants = &module.variants;
        }
    }

    /// Starts a call of a function of the other code, and gives its address there. A tail call has no `result`.
    #[inline(never)]
    pub(super) fn cross(
        &mut self,
        function: u32,
        result: Option<Register>,
        arguments: Operands,
        at: Position,
    ) -> Outcome<Address> {
        let callee = self.other.function(function).expect("a function is in one code or the other");
        self.heap.charge(callee.steps as usize)?;
        let base = if result.is_some() { at.top } else { at.base };
        // The result passes through the first register.
        let needed = base + callee.extent.max(1) as usize;
        if self.stack.values.len() < needed {
            self.grow_stack(needed, at)?;
        }
        let (stack, arguments) = (&mut self.stack, operands(arguments, self.code));
        for (place, &argument) in (at.top..).zip(arguments) {
            stack.values[place] = read(argument, &stack.values[at.base..], self.code);
        }
        match result {
            Some(result) => stack.frames.push(Frame { resume: at.address + 1, result, base: at.base }),
            None => stack.values.copy_within(at.top..at.top + arguments.len(), base),
        }
        // A tail call that leads back undoes the last crossing, so a loop through both codes takes no more room.
        if stack.frames.pop_if(|last| last.resume == self.code.way_back()).is_none() {
            stack.frames.push(Frame { resume: self.other.way_back(), result: 0, base });
        }
        (stack.base, stack.size) = (base, callee.registers as usize);
        if self.code.link.is_some() {
            self.crossed_at = self.code.sites[at.address as usize];
        }
        core::mem::swap(&mut self.code, &mut self.other);
        Ok(callee.start)
    }
}
