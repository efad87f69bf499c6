//! A call whose reasons are wanted. It is made as usual, and then handed to whoever can make it again with probes.

use alloc::boxed::Box;
use core::any::Any;
use core::panic::RefUnwindSafe;

use super::{Baked, Instance, Proof};
use crate::runtime::error::{Error, Fault, FaultAt, Outcome};
use crate::runtime::eval::Machine;
use crate::runtime::values::watch::{Answers, Watch};
use crate::runtime::values::{Arena, Argument, Heap, Limits, Meter, Value};

/// What the compiler keeps with some code, and the run time does not look into.
pub(crate) trait Attachment: Any + Send + Sync + RefUnwindSafe {}

impl<T: Any + Send + Sync + RefUnwindSafe> Attachment for T {}

pub(crate) trait Witness: Send + Sync + RefUnwindSafe {
    fn hear_of<'h>(&'h self, call: Call<'_, 'h>);
}

/// A call that has ended.
pub(crate) struct Call<'c, 'h> {
    pub baked: &'static Baked,
    pub arena: Arena<'h>,
    pub entry: usize,
    pub arguments: &'c [&'h dyn Argument],
    pub proof: Proof,
    pub limits: Limits,
    pub answers: Answers<'h>,
    pub fault: Option<Fault>,
}

impl<'h> Machine<'h> {
    /// Calls the nth `pub` function on the host's values.
    pub(crate) fn enter_with(
        &mut self,
        entry: usize,
        arguments: &[&'h dyn Argument],
    ) -> Result<Value, FaultAt> {
        const FEW: usize = 8;
        let (mut few, mut many) = ([Value::UNSET; FEW], alloc::vec::Vec::new());
        let values = few.get_mut(..arguments.len()).unwrap_or_else(|| {
            many.resize(arguments.len(), Value::UNSET);
            &mut many
        });
        for (value, argument) in values.iter_mut().zip(arguments) {
            *value = argument.lend(&mut self.heap)?;
        }
        self.enter(entry, values)
    }
}

impl Instance {
    #[cold]
    pub(super) fn call_before(
        &self,
        witness: &dyn Witness,
        (entry, proof): (usize, Proof),
        arguments: &[&dyn Argument],
        take: &mut dyn FnMut(Value, &mut Heap<'_>) -> Outcome<()>,
    ) -> Result<(), Error> {
        let (baked, executable, limits) = (self.baked, self.executable(), proof.native_limits(self.limits));
        Arena::scope(|arena, _| {
            let mut machine = baked.machine(executable, Meter::new(proof.limits(self.limits)));
            (machine.heap.is_proved, machine.heap.arena) = (proof != Proof::Nothing, Some(arena));
            machine.heap.watch = Some(Box::new(Watch::Answers(Answers::within(limits.memory / 4))));
            let outcome = machine.enter_with(entry, arguments);
            let fault = outcome.err().map(FaultAt::fault);
            let outcome = outcome.and_then(|result| {
                machine.heap.leave_program();
                Ok(take(result, &mut machine.heap)?)
            });
            let (outcome, watch) = (
                outcome.map_err(|stop| executable.error(stop, &mut machine.heap)),
                machine.heap.watch.take(),
            );
            machine.park();
            if let Some(Watch::Answers(answers)) = watch.map(|watch| *watch) {
                witness.hear_of(Call { baked, arena, entry, arguments, proof, limits, answers, fault });
            }
            outcome
        })
    }
}
