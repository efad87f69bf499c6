//! The evaluator: a register machine with a stack of its own, so that no program can overflow the thread's.

mod crossing;
mod execute;
mod parking;
mod stack;
mod usage;

use alloc::vec::Vec;

use crate::runtime::code::{Code, FunctionId, GlobalId, Site};
use crate::runtime::error::{Fault, FaultAt, Outcome};
use crate::runtime::values::{Heap, Meter, Value};
use stack::Stack;
pub use usage::Usage;

/// Calls the host's nth `extern`. The macro writes one such function for each module.
pub type Externs = fn(u32, &[Value], &mut Heap<'_>) -> Outcome<Value>;

/// The externs of a program that has no host.
///
/// # Errors
/// Always.
pub fn no_externs(_: u32, _: &[Value], _: &mut Heap<'_>) -> Outcome<Value> {
    Err(Fault::NoHost)
}

/// One run of a program. A call may collect garbage, after which only its result and the pinned values are valid.
pub struct Machine<'h> {
    /// The run's memory.
    pub heap: Heap<'h>,
    code: &'h Code,
    /// Of a rule and its module, the one that is not running.
    other: &'h Code,
    /// The rule's last call of its module, which is to blame for a fault in there.
    crossed_at: Site,
    externs: Externs,
    stack: Stack,
    /// What Rust code needs again after a call.
    pinned: Vec<Value>,
}

impl<'h> Machine<'h> {
    /// Starts a run.
    pub fn new(code: &'h Code, externs: Externs, meter: Meter) -> Self {
        let heap = Heap::new(&code.constants, &code.variants, meter);
        Self {
            heap,
            code,
            other: Code::EMPTY,
            crossed_at: Site::NONE,
            externs,
            stack: Stack::default(),
            pinned: Vec::new(),
        }
    }

    /// Calls a function. One that reads its closure takes it as a last argument.
    ///
    /// # Errors
    /// The run stopped.
    #[inline(always)]
    pub fn call(&mut self, function: FunctionId, arguments: &[Value]) -> Result<Value, FaultAt> {
        let layout = self.code.function(function.0).expect("Rust calls only the code's own functions");
        self.start(layout, arguments)?;
        self.execute(layout)
    }

    /// Calls the nth `pub` function.
    ///
    /// # Errors
    /// The run stopped.
    #[inline(always)]
    pub fn enter(&mut self, entry: usize, arguments: &[Value]) -> Result<Value, FaultAt> {
        self.call(self.code.entries[entry], arguments)
    }

    /// Computes the definitions and then the result, which is [`Value::UNSET`] if there is none.
    ///
    /// # Errors
    /// The run stopped.
    pub fn main(&mut self) -> Result<Value, FaultAt> {
        self.code.main.map_or(Ok(Value::UNSET), |main| self.call(main, &[]))
    }

    /// Calls a closure.
    ///
    /// # Errors
    /// The run stopped.
    pub fn apply(&mut self, closure: Value, arguments: &[Value]) -> Result<Value, FaultAt> {
        let layout = &self.code.functions[closure.tag() as usize];
        self.start(layout, arguments)?;
        self.stack.values[arguments.len()] = closure;
        self.execute(layout)
    }

    /// The value of a global that is no function, which is computed if it has not been.
    ///
    /// # Errors
    /// The run stopped.
    #[inline]
    pub fn global(&mut self, global: GlobalId) -> Result<Value, FaultAt> {
        if let Some(value) = self.heap.global(global.0 as u32) {
            return Ok(value);
        }
        let value = self.call_global(global)?;
        self.set_global(global, value);
        Ok(value)
    }

    /// Calls the function of a global with no arguments.
    pub(crate) fn call_global(&mut self, global: GlobalId) -> Result<Value, FaultAt> {
        self.call(self.code.globals[global.0], &[])
    }

    /// Gives a global its value for this run, as the macro does for each capture.
    pub fn set_global(&mut self, global: GlobalId, value: Value) {
        self.heap.set_global(global.0 as u32, value);
    }

    /// Keeps values valid through calls, until [`Self::unpin`].
    #[inline(always)]
    pub fn pin<const N: usize>(&mut self, values: [Value; N]) {
        self.pinned.extend(values);
    }

    /// Takes back the values that were last pinned.
    #[inline(always)]
    pub fn unpin<const N: usize>(&mut self) -> [Value; N] {
        let values = *self.pinned.last_chunk().expect("each `unpin` follows a `pin` of as many values");
        self.pinned.truncate(self.pinned.len() - N);
        values
    }
}

/// Runs a routine again, just after a collection, with all the room that the limit leaves.
#[cold]
fn retry(
    heap: &mut Heap<'_>,
    routine: crate::runtime::library::Routine,
    arguments: &[Value],
) -> Outcome<Value> {
    heap.threshold = heap.meter.memory;
    let result = routine.run(heap, arguments);
    heap.plan_collection();
    result.map_err(|fault| if fault == Fault::Crowded { Fault::MemoryLimit } else { fault })
}

/// What the host is handed is its own once the call returns, and no longer counts.
#[inline(never)]
fn call_host(heap: &mut Heap<'_>, externs: Externs, index: u32, arguments: &[Value]) -> Outcome<Value> {
    let (outside, floor) = (heap.outside, heap.floor.take());
    let answer = heap.answers.split_off_first().filter(|answer| answer.0 == index).map(|answer| answer.1);
    // A getter has changed its answer, and led this run another way than native code went.
    if answer.is_none() {
        heap.answers = &[];
    }
    let result = heap.at_boundary(|heap| {
        #[cfg(feature = "why")]
        if heap.watch.is_some() {
            return heap.ask_watched(&|heap| externs(index, arguments, heap));
        }
        if let Some(answer) = answer { answer.lend(heap) } else { externs(index, arguments, heap) }
    });
    (heap.outside, heap.floor) = (outside, floor);
    result
}
