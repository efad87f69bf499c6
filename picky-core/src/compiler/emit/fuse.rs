//! Saving instructions, as choosing the next one costs more than most of them do.

use super::Compiler;
use crate::compiler::lower::ir::{Atom, Label, Operation, Statement, Test, Var};
use crate::runtime::code::{Address, Instruction};
use crate::runtime::values::Value;

/// If the first two statements read an Option: the variable that they set, the Option, and the block that `None` leaves.
fn unwrapping(statements: &[Statement]) -> Option<(Var, Atom, Label)> {
    match *statements {
        [
            Statement::BreakIf(Test::Variant(tested, Value::SOME_TAG), false, none, _),
            Statement::Set(var, Operation::Field(option, ..), _),
            ..,
        ] if tested == option => Some((var, option, none)),
        _ => None,
    }
}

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
            ] if tested == Atom::Var(var) && self.ends_after(var, 1) => {
                let (object, index) = (self.operand(object), index as u32);
                self.site = site;
                self.emit_exit(Instruction::IfField { answer, object, index, target }, label);
                2
            }
            [Set(var, Operation::Field(object, index @ ..=255, _), site), ref rest @ ..] => {
                let is_unwrapped = |it: &(_, Atom, _)| it.1 == Atom::Var(var) && self.ends_after(var, 2);
                let Some((value, _, none)) = unwrapping(rest).filter(is_unwrapped) else { return 0 };
                let (index, to, object) = (index as u8, self.registers[value.0], self.operand(object));
                self.site = site;
                self.emit_exit(Instruction::UnwrapField { index, to, object, target }, none);
                3
            }
            _ => {
                let Some((value, option, none)) = unwrapping(statements) else { return 0 };
                let (to, option) = (self.registers[value.0], self.operand(option));
                self.emit_exit(Instruction::Unwrap { to, option, target }, none);
                2
            }
        }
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
        (done == label).then_some(Instruction::RepeatNext { steps, to, list, target })
    }

    /// Makes each jump to a jump go straight to its end. Jumps lead forward, so one pass from the back is enough.
    pub(super) fn shorten_jumps(&mut self, start: Address) {
        let (instructions, sites) = (&mut self.code.instructions, &mut self.code.sites);
        for at in (start as usize..instructions.len()).rev() {
            let Some(&mut target) = instructions[at].target() else { continue };
            match (instructions[at], instructions.get(target as usize).copied()) {
                (_, Some(Instruction::Jump { target: end })) => {
                    instructions[at].target().into_iter().for_each(|target| *target = end);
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
