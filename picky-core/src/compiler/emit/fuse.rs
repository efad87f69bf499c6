//! Saving instructions, as choosing the next one costs more than most of them do.

use super::Compiler;
use crate::compiler::lower::ir::{Atom, Label, Operation, Repr, Statement, Test, Var};
use crate::runtime::code::{Address, Instruction, Operand};
use crate::runtime::values::Value;

impl Compiler<'_> {
    /// Emits one instruction for the first few statements if there is one that does them all, and says for how many.
    pub(super) fn fuse(&mut self, statements: &[Statement]) -> usize {
        use Statement::{BreakIf, Set};
        let target = 0;
        match *statements {
            [Set(var, ref operation, site), Set(copy, Operation::Copy(from), _), ..]
                if from == Atom::Var(var) && self.ends_after(var, 1) =>
            {
                self.site = site;
                self.operation(copy, operation);
                2
            }
            [
                Set(var, Operation::Field(object, index, _), site),
                BreakIf(Test::Boolean(tested), answer, label, _),
                ..,
            ] if tested == Atom::Var(var)
                && self.ends_after(var, 1)
                && self.preloaded(object, index).is_none() =>
            {
                self.site = site;
                if self.unwrap(var, object) {
                    return 1;
                }
                let (object, index) = (self.operand(object), index as u32);
                self.emit_exit(Instruction::IfField { answer, object, index, target }, label);
                2
            }
            _ => 0,
        }
    }

    /// Reads the value of an Option by the instruction that has just tested it, and says whether there is one.
    pub(super) fn unwrap(&mut self, value: Var, option: Atom) -> bool {
        let (Atom::Var(option), Some(last)) = (option, self.only_way_here()) else { return false };
        let (Instruction::IfVariant { answer: false, tag: Value::SOME_TAG, value: tested, .. }
        | Instruction::IfVariant { answer: true, tag: Value::NONE_TAG, value: tested, .. }) = last
        else {
            return false;
        };
        if tested.0 != self.registers[option.0] {
            return false;
        }
        let (to, target, none) = (self.registers[value.0], 0, self.take_back_exit());
        match self.only_way_here() {
            Some(Instruction::Field { to: read, object, index: index @ ..=255 })
                if read == tested.0 && self.ends_after(option, 0) =>
            {
                // The statements since keep their addresses, which are just after this instruction.
                self.code.instructions.pop();
                self.site = self.code.sites.pop().unwrap_or(self.site);
                let index = index as u8;
                let instruction = match self.variables[value.0] {
                    Repr::Value => Instruction::UnwrapField { index, to, object, target },
                    _ => Instruction::UnwrapScalarField { index, to, object, target },
                };
                self.emit_exit(instruction, none);
            }
            _ => self.emit_exit(Instruction::Unwrap { to, option: tested, target }, none),
        }
        true
    }

    /// If the last instruction sets a constant only for this test, makes it a jump to where the test would lead.
    ///
    /// Other paths still reach the test, which must be emitted next.
    pub(super) fn foresee(&mut self, test: Test, answer: bool, label: Label) {
        let Test::Numbers(comparison, Atom::Var(var), Atom::Constant(right)) = test else { return };
        let Some(&Instruction::Move { to, from }) = self.code.instructions.last() else { return };
        let Some(literal) = from.0.checked_sub(Operand::LITERAL) else { return };
        if to != self.registers[var.0] || !self.ends_after(var, 0) {
            return;
        }
        let left = self.code.literals[literal as usize];
        self.code.instructions.pop();
        self.code.sites.pop();
        if comparison.holds(left.as_number(), right.as_number()) == answer {
            self.emit_exit(Instruction::Jump { target: 0 }, label);
        } else {
            self.last_target = self.here() + 2;
            self.emit(Instruction::Jump { target: self.last_target });
        }
    }

    /// The last instruction, unless a jump leads past it.
    fn only_way_here(&self) -> Option<Instruction> {
        self.code.instructions[self.last_target as usize..].last().copied()
    }

    /// Removes the last instruction, which leaves an open block, and gives that block's label.
    fn take_back_exit(&mut self) -> Label {
        self.code.instructions.pop();
        self.code.sites.pop();
        let here = self.here();
        self.addresses.iter_mut().rev().take_while(|at| **at > here).for_each(|at| *at = here);
        let left = self.open.iter_mut().rfind(|open| open.exits.last() == Some(&here));
        let left = left.expect("closing the block would have made a target");
        left.exits.pop();
        left.label
    }

    /// Whether the last statement to need a variable is this many after the current one.
    fn ends_after(&self, var: Var, count: usize) -> bool {
        self.lifetimes[var.0].is_some_and(|lifetime| lifetime.to == self.addresses.len() - 1 + count)
    }

    /// The last instruction of a loop, if it is one over a List.
    pub(super) fn repeat_next(
        &self,
        label: Label,
        body: &[Statement],
        steps: u32,
        target: Address,
    ) -> Option<Instruction> {
        let &Statement::Next { element, list, done, .. } = body.first()? else { return None };
        let (steps, to, list) = (steps.try_into().ok()?, self.registers[element.0], self.registers[list.0]);
        (done == label).then(|| match self.skips_element(element) {
            Some(fields) => {
                Instruction::RepeatPreload { steps, list: list as u16, fields, target: target + 1 }
            }
            None => Instruction::RepeatNext { steps, to, list, target },
        })
    }

    /// Makes each jump to a jump, or to the test that it has just made, go straight to its end. Jumps lead forward,
    /// so one pass from the back is enough.
    pub(super) fn shorten_jumps(&mut self, start: Address) {
        let (instructions, sites) = (&mut self.code.instructions, &mut self.code.sites);
        for at in (start as usize..instructions.len()).rev() {
            let Some(&mut target) = instructions[at].target() else { continue };
            match (instructions[at], instructions.get(target as usize).copied()) {
                (_, Some(Instruction::Jump { target: end })) => {
                    instructions[at].target().into_iter().for_each(|target| *target = end);
                }
                (
                    Instruction::IfVariant { answer, value, tag, .. },
                    Some(Instruction::IfVariant { answer: same, value: again, tag: own, target: end }),
                ) if (answer, value.0, tag) == (same, again.0, own) => {
                    instructions[at] = Instruction::IfVariant { answer, value, tag, target: end };
                }
                (
                    Instruction::Jump { .. },
                    Some(last @ (Instruction::Return { .. } | Instruction::Repeat { .. })),
                ) => (instructions[at], sites[at]) = (last, sites[target as usize]),
                _ => {}
            }
        }
    }
}
