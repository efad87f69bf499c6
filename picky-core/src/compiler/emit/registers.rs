//! Register allocation, by linear scan.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::compiler::lower::liveness::Lifetime;
use crate::compiler::order::Arrange;
use crate::runtime::code::Register;

/// Returns the register of each variable, and how many registers there are. Parameters keep their numbers.
///
/// An instruction reads before it writes, so a variable may take over from one that its statement last reads.
pub(super) fn allocate(lifetimes: &[Option<Lifetime>]) -> (Vec<Register>, u32) {
    let used = lifetimes.iter().enumerate().filter_map(|(var, lifetime)| Some((var, (*lifetime)?)));
    let mut used: Vec<(usize, Lifetime)> = used.collect();
    used.arrange_by_key(|(_, lifetime)| lifetime.from);
    let (mut registers, mut count) = (vec![0; lifetimes.len()], 0);
    let mut taken = BinaryHeap::new();
    for (var, Lifetime { from, to }) in used {
        registers[var] = match taken.peek() {
            Some(&Reverse((free_at, register))) if free_at <= from && from > 0 => {
                taken.pop();
                register
            }
            _ => {
                count += 1;
                count - 1
            }
        };
        taken.push(Reverse((to, registers[var])));
    }
    (registers, count)
}
