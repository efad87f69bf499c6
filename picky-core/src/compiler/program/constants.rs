//! Computing a program's definitions before any run.

use super::{Analysis, Datum};
use crate::compiler::bounds::Bound;
use crate::compiler::diagnostic::Mistake;
use crate::runtime::code::{Executable, GlobalId};
use crate::runtime::error::{Error, Fault, FaultAt};
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::values::{Kept, Meter, Value};

/// What the definitions must do for a text to pass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Demand {
    /// Have values, within the limits of a build.
    Values,
    /// Not fail. A run has more steps and memory than a build, so they may reach a limit.
    NoFailure,
}

impl Analysis {
    /// Whether it is shaped as a module is, with `pub` definitions or rule types and no result.
    pub fn is_module(&self) -> bool {
        self.interface.result.is_none()
            && !(self.interface.exports.is_empty() && self.interface.rules.is_empty())
    }

    /// The proof that a function cannot fail takes its constants to have values.
    pub(super) fn demand_on_constants(&self) -> Option<Demand> {
        let mut items = self.interface.exports.iter().chain(&self.interface.promised);
        match self.is_module() {
            true => Some(Demand::Values),
            false => items.any(|item| item.promises.is_infallible).then_some(Demand::NoFailure),
        }
    }

    /// Makes constants of the definitions. One that may call an `extern` is left for each run that needs it.
    pub(super) fn settle(
        &mut self,
        executable: &mut Executable,
        computed: &[GlobalId],
        needs_host: &[bool],
    ) -> Result<(), Error> {
        /// What is compiled from them stays for as long as the program, and takes about 40 bytes for each step.
        const MOST_COMPILING_STEPS: usize = 25_000_000;
        let Some(kept) = self.compute_constants(executable, computed, needs_host, Demand::Values)? else {
            return Ok(());
        };
        let constants = &mut executable.code.constants;
        let literals = constants.slots.len();
        constants.adopt(kept);
        if let Some(&last) =
            computed.last().filter(|_| constants.compiling_steps(literals) > MOST_COMPILING_STEPS)
        {
            self.diagnostics.report(self.checked[last].name.span, Mistake::TooLarge(Bound::CheckerMemory));
        }
        self.take_errors()
    }

    pub(super) fn compute_constants(
        &mut self,
        executable: &Executable,
        computed: &[GlobalId],
        needs_host: &[bool],
        demand: Demand,
    ) -> Result<Option<Kept>, Error> {
        let Some(&last) = computed.last() else { return Ok(None) };
        let mut machine = Machine::new(&executable.code, no_externs, Meter::new(self.build_limits));
        let mut settled = computed.iter().filter(|global| !needs_host[global.0]);
        let kept = settled
            .try_for_each(|&global| machine.global(global).map(drop).map_err(|fault_at| (global, fault_at)))
            .and_then(|()| machine.heap.keep(Value::UNSET).map_err(|fault| (last, fault.into())));
        if let Err((global, fault_at)) = kept
            && (demand == Demand::Values
                || !matches!(fault_at.fault(), Fault::StepLimit | Fault::MemoryLimit))
        {
            self.report_fault(global, fault_at, &mut machine, executable);
        }
        self.take_errors().map(|()| kept.ok().map(|(kept, _)| kept))
    }

    pub(super) fn public_values(&mut self, executable: &Executable) -> Result<Vec<Datum>, Error> {
        let mut machine = Machine::new(&executable.code, no_externs, Meter::new(self.build_limits));
        let mut values = Vec::new();
        for global in self.interface.values().filter_map(|item| item.global).collect::<Vec<_>>() {
            match machine.global(global).and_then(|value| Ok(Datum::of(value, &mut machine.heap, 0)?)) {
                Ok(datum) => values.push(datum),
                Err(fault_at) => {
                    self.report_fault(global, fault_at, &mut machine, executable);
                    break;
                }
            }
        }
        self.take_errors().map(|()| values)
    }

    fn report_fault(
        &mut self,
        global: GlobalId,
        fault_at: FaultAt,
        machine: &mut Machine<'_>,
        executable: &Executable,
    ) {
        let name = self.checked[global].name;
        let (fault, detail, at) = (fault_at.fault(), machine.heap.take_detail(), executable.span(fault_at));
        let mistake =
            Mistake::ConstantFault { name: self.symbols[name.symbol].to_owned(), fault, detail, at };
        self.diagnostics.report(name.span, mistake);
    }
}
