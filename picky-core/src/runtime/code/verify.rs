//! Testing once that code stays within its frames and its functions, so that the evaluator need not at each instruction.
//!
//! The safety of a run rests on this file, and on nothing that the compiler does.

use core::ops::Range;

use super::{Address, Code, Instruction, Layout, Operand, Operands, Register};

/// What the instructions of one function may name.
pub(super) struct Frame<'c> {
    code: &'c Code,
    layout: &'c Layout,
    addresses: Range<Address>,
}

impl Frame<'_> {
    pub fn has_register(&self, register: Register) -> bool {
        register < self.layout.registers
    }

    pub fn has_address(&self, address: Address) -> bool {
        self.addresses.contains(&address)
    }

    pub fn has_operands(&self, list: Operands) -> bool {
        self.operands(list).is_some()
    }

    fn operands(&self, list: Operands) -> Option<&[Operand]> {
        let (count, rest) = self.code.operands.get(list.0 as usize..)?.split_first()?;
        rest.get(..count.0 as usize)
    }

    fn allows(&self, instruction: Instruction) -> bool {
        instruction.stays_within(self)
            && match instruction {
                // These go on from the instruction after their target.
                Instruction::RepeatNext { target, .. } | Instruction::RepeatPreload { target, .. } => {
                    self.has_address(target + 1)
                }
                Instruction::Switch { table, .. } => self
                    .operands(table)
                    .is_some_and(|table| table.iter().skip(1).all(|it| self.has_address(it.0))),
                Instruction::CrossBack => false,
                _ => true,
            }
    }

    fn is_sound(&self) -> bool {
        let (Layout { registers, extent, .. }, Range { start, end }) = (self.layout, &self.addresses);
        let body = self.code.instructions.get(*start as usize..*end as usize).unwrap_or_default();
        registers <= extent
            && *extent <= self.code.widest
            && body.last().is_some_and(Instruction::never_goes_on)
            && body.iter().all(|&instruction| self.allows(instruction))
    }
}

impl Instruction {
    /// Whether it never leads to the instruction after it.
    pub(crate) fn never_goes_on(&self) -> bool {
        matches!(
            self,
            Self::Return { .. }
                | Self::TailCall { .. }
                | Self::TailCallClosure { .. }
                | Self::Jump { .. }
                | Self::Repeat { .. }
        )
    }
}

impl Code {
    fn is_sound(&self) -> bool {
        let end = self.instructions.len()
            - usize::from(matches!(self.instructions.last(), Some(Instruction::CrossBack)));
        let ends = self.functions.iter().skip(1).map(|next| next.start).chain([end as Address]);
        let frame = |(layout, end): (_, _)| Frame { code: self, layout, addresses: layout.start..end };
        self.functions.iter().zip(ends).map(frame).all(|frame| frame.is_sound())
    }

    /// # Panics
    /// The compiler has a fault.
    pub(crate) fn verify(&self) {
        assert!(self.is_sound(), "Picky's compiler has written code that leaves its frame or its function");
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::*;
    use crate::runtime::code::Fields;
    use crate::runtime::values::FieldSet;

    const RETURN: Instruction = Instruction::Return { from: Operand(0) };

    /// A function of two registers with this body, and another after it.
    fn code(body: &[Instruction]) -> Code {
        let layout = |start| Layout { start, registers: 2, extent: 2, steps: 1, roots: Vec::new() };
        Code {
            instructions: [body, &[RETURN]].concat(),
            functions: vec![layout(0), layout(body.len() as Address)],
            operands: [2, 7, 2, 9].map(Operand).into(),
            widest: 2,
            ..Code::default()
        }
    }

    #[test]
    fn each_way_out_of_a_function_or_its_frame_is_found() {
        let fields = |first| Fields { wanted: FieldSet(1), first, takes_room: false };
        let is_sound = |first| code(&[first, RETURN]).is_sound();
        assert!(is_sound(Instruction::Add { to: 1, left: 0, right: 1 }));
        assert!(is_sound(Instruction::RepeatNext { steps: 1, to: 0, list: 1, target: 0 }));
        for stray in [
            Instruction::Add { to: 2, left: 0, right: 1 },
            Instruction::Add { to: 0, left: 0, right: 2 },
            Instruction::Preload { record: 2, fields: fields(0), target: 1 },
            Instruction::Preload { record: 0, fields: fields(2), target: 1 },
            Instruction::Jump { target: 2 },
            Instruction::CrossBack,
            Instruction::RepeatNext { steps: 1, to: 0, list: 1, target: 1 },
            Instruction::Object { to: 0, shape: Operand(0), parts: Operands(3) },
            Instruction::Switch { value: Operand(0), table: Operands(0), target: 1 },
        ] {
            assert!(!is_sound(stray), "{stray:?}");
        }
        assert!(!code(&[]).is_sound());
        assert!(!code(&[Instruction::Move { to: 0, from: Operand(1) }]).is_sound());
        assert!(!Code { widest: 1, ..code(&[RETURN]) }.is_sound());
    }
}
