//! Calling an entry with constants, on the evaluator.

use super::formula::{Graph, Id};
use super::subject::Subject;
use crate::runtime::code::GlobalId;
use crate::runtime::error::{Code, Fault, FaultAt, Outcome, describe_fault};
use crate::runtime::eval::Machine;
use crate::runtime::values::{Heap, Limits, Meter, Value};

/// What one run may take.
const MOST: Limits = Limits { steps: 1_000_000, memory: 64 << 20 };

/// One of the versions in question.
pub struct Side<'s> {
    pub subject: &'s Subject,
    pub entry: usize,
    pub arity: usize,
    /// Each `extern` or capture, and its place among the values that follow the arguments.
    pub hosts: Vec<(GlobalId, usize)>,
}

#[derive(Clone, PartialEq)]
pub enum Ending {
    Truth(bool),
    /// Any other value, as it prints.
    Gives(String),
    Fails(Code),
    /// It has reached a limit, which says nothing of the program.
    Unfinished,
}

/// Each `extern` has one answer for the whole run.
fn answer(global: u32, _: &[Value], heap: &mut Heap<'_>) -> Outcome<Value> {
    heap.global(global).ok_or(Fault::NoHost)
}

impl Side<'_> {
    fn call(&self, machine: &mut Machine<'_>, graph: &Graph, values: &[Id]) -> Result<Value, FaultAt> {
        let values: Vec<Value> = machine.heap.without_collecting(|heap| {
            values.iter().map(|&id| graph.to_value(id, heap)).collect::<Outcome<_>>()
        })?;
        let (arguments, answers) = values.split_at(self.arity);
        self.hosts.iter().for_each(|&(global, at)| machine.set_global(global, answers[at]));
        machine.enter(self.entry, arguments)
    }

    /// Its steps are taken from `left`.
    pub fn run(&self, graph: &Graph, values: &[Id], left: &mut Limits) -> Ending {
        let limits = Limits { steps: left.steps.min(MOST.steps), memory: left.memory.min(MOST.memory) };
        let mut machine = Machine::new(&self.subject.executable.code, answer, Meter::new(limits));
        let ending =
            self.call(&mut machine, graph, values).map_err(FaultAt::fault).and_then(|value| match value {
                _ if value == Value::boolean(value.as_boolean()) => Ok(Ending::Truth(value.as_boolean())),
                _ => machine.heap.print(value).map(Ending::Gives),
            });
        left.steps -= limits.steps.saturating_sub(machine.heap.steps_left() as u64);
        ending.unwrap_or_else(|fault| match fault {
            _ if fault.is_limit() || fault == Fault::NoHost => Ending::Unfinished,
            _ => Ending::Fails(describe_fault(fault, None).code),
        })
    }

    /// The reasons of a run that has finished.
    #[cfg(feature = "why")]
    pub fn why(&self, graph: &Graph, values: &[Id]) -> crate::compiler::why::Why {
        /// Code with probes is slower.
        const SLACK: u64 = 4;
        let Some(probed) = self.subject.probed() else { return Default::default() };
        let mut machine =
            Machine::new(&probed.executable.code, answer, Meter::new(MOST.steps(SLACK * MOST.steps)));
        probed.explain_call(&mut machine, &|machine| self.call(machine, graph, values))
    }
}
