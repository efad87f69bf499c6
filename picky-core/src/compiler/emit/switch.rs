//! A chain of tests of one value's variant, as one jump through a table.

use super::Compiler;
use crate::runtime::code::{Address, Instruction, Operand, Operands};
use crate::runtime::values::Tag;

/// Fewer tests than this are as quick to make in turn.
const FEWEST_TESTS: usize = 3;

/// Keeps the tables in proportion to the code, however many variants a type has.
const MOST_ENTRIES_PER_TEST: usize = 4;

impl Compiler<'_> {
    /// Replaces the first test of each chain in the function that begins at `start`. The others stay for any path to them.
    pub(super) fn make_switches(&mut self, start: Address) {
        let mut is_in_chain = vec![false; (self.here() - start) as usize];
        let mut tests: Vec<(Tag, Address)> = Vec::new();
        for first in start..self.here() {
            let Instruction::IfVariant { value, .. } = self.code.instructions[first as usize] else {
                continue;
            };
            let mut next = first;
            tests.clear();
            while let Instruction::IfVariant { answer, value: tested, tag, target } =
                self.code.instructions[next as usize]
                && tested.0 == value.0
                && !std::mem::replace(&mut is_in_chain[(next - start) as usize], true)
            {
                let (if_so, if_not) = if answer { (target, next + 1) } else { (next + 1, target) };
                tests.push((tag, if_so));
                next = if_not;
            }
            if let Some(table) = self.table(&tests, next) {
                self.code.instructions[first as usize] = Instruction::Switch { value, table, target: next };
            }
        }
    }

    fn table(&mut self, tests: &[(Tag, Address)], otherwise: Address) -> Option<Operands> {
        let tags = || tests.iter().map(|test| test.0);
        let (low, high) = (tags().min()?, tags().max()?);
        let count = (high - low) as usize + 1;
        if tests.len() < FEWEST_TESTS || count > MOST_ENTRIES_PER_TEST * tests.len() {
            return None;
        }
        let (at, operands) = (self.code.operands.len(), &mut self.code.operands);
        operands.extend([Operand(count as u32 + 1), Operand(low)]);
        operands.resize(at + 2 + count, Operand(otherwise));
        // The first test of a tag is the one that counts.
        tests
            .iter()
            .rev()
            .for_each(|&(tag, address)| operands[at + 2 + (tag - low) as usize] = Operand(address));
        Some(Operands(at as u32))
    }
}
