//! Measuring what parts of a run use.

use super::Machine;

/// What the parts of a run that were measured have used together.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// The steps that they took.
    pub steps: u64,
    /// The most bytes that they had in use, with garbage that was yet to be collected.
    pub memory: usize,
}

impl Usage {
    /// Adds what `part` uses, beyond the memory that is in use already.
    pub fn measure<'h, T>(
        &mut self,
        machine: &mut Machine<'h>,
        part: impl FnOnce(&mut Machine<'h>) -> T,
    ) -> T {
        let steps_left = |machine: &Machine<'_>| machine.heap.meter.fuel + machine.heap.spare_fuel;
        let (steps, bytes) = (steps_left(machine), machine.heap.used());
        machine.heap.peak = bytes;
        let result = part(machine);
        self.steps += steps.abs_diff(steps_left(machine));
        self.memory += machine.heap.peak.max(machine.heap.used()) - bytes;
        result
    }
}
