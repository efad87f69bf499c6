//! What is inside a generated `Module`, and inside a closure that Picky has returned.

use alloc::sync::Arc;

use super::{Baked, Proof};
use crate::runtime::code::{Executable, GlobalId};
use crate::runtime::error::{Error, FaultAt, Outcome};
use crate::runtime::eval::Machine;
use crate::runtime::host::{Output, Shape};
use crate::runtime::native::{Answered, Run, answers};
use crate::runtime::values::{Answer, Arena, Argument, Kept, Limits, Meter, Value, Within};

/// One version of a module, and the limits on each call of it.
#[derive(Clone)]
pub struct Instance {
    pub(crate) baked: &'static Baked,
    pub(crate) loaded: Option<Arc<Executable>>,
    pub(super) limits: Limits,
    /// Who is told of each call, while reasons are wanted.
    #[cfg(feature = "why")]
    pub(crate) witness: Option<Arc<dyn super::witness::Witness>>,
}

impl Instance {
    /// The version that was compiled in.
    #[inline]
    pub const fn new(baked: &'static Baked) -> Self {
        Self {
            baked,
            loaded: None,
            limits: Limits::DEFAULT,
            #[cfg(feature = "why")]
            witness: None,
        }
    }

    /// Another version, which answers to the same host.
    pub(crate) fn replaced(self, executable: Executable) -> Self {
        Self { loaded: Some(Arc::new(executable)), ..self }
    }

    /// The same version with other limits.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        Self { limits, ..self.clone() }
    }

    /// Makes a call by native code, if that was written for this version and gets through, and else by `evaluated`.
    ///
    /// # Errors
    /// Those of `evaluated`.
    #[inline(always)]
    pub fn call_native<'env, T>(
        &self,
        proof: Proof,
        native: impl for<'h> FnOnce(&mut Run<'h>, Within<'h, 'env>) -> Option<T>,
        evaluated: impl FnOnce(&[Answer<'_>]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        #[cold]
        #[inline(never)]
        fn hand_over<T>(latest: Option<&Answered<'_>>, evaluated: impl FnOnce(&[Answer<'_>]) -> T) -> T {
            evaluated(&answers(latest))
        }
        Arena::scope(
            #[inline(always)]
            |arena, within| {
                let mut run = Run::new(proof.native_limits(self.limits), arena);
                match self.may_run_natively().then(|| native(&mut run, within)) {
                    Some(Some(result)) => Ok(result),
                    _ => hand_over(run.latest, evaluated),
                }
            },
        )
    }

    #[inline(always)]
    fn may_run_natively(&self) -> bool {
        #[cfg(feature = "why")]
        if self.witness.is_some() {
            return false;
        }
        self.loaded.is_none()
    }

    #[inline]
    pub(super) fn executable(&self) -> &Executable {
        self.loaded.as_deref().unwrap_or_else(|| self.baked.executable())
    }

    /// Calls the nth `pub` function on the evaluator. `answers` stand in for the first calls of `extern`s.
    ///
    /// # Errors
    /// The run stopped.
    #[inline]
    pub fn call<S: Shape, T: Output<S>, const N: usize>(
        &self,
        (entry, proof): (usize, Proof),
        arguments: [&dyn Argument; N],
        answers: &[Answer<'_>],
    ) -> Result<T, Error> {
        #[cfg(feature = "why")]
        if let Some(witness) = &self.witness {
            let mut result = None;
            let take = &mut |value, heap: &mut crate::runtime::values::Heap<'_>| {
                T::take(value, heap).map(|taken| result = Some(taken))
            };
            self.call_before(&**witness, (entry, proof), &{ arguments }, take)?;
            return Ok(result.expect("a call that does not fail has a result"));
        }
        self.run_under(
            proof,
            #[inline(always)]
            |machine, _| {
                machine.heap.answers = answers;
                let mut values = [Value::UNSET; N];
                for (value, argument) in values.iter_mut().zip(arguments) {
                    *value = argument.lend(&mut machine.heap)?;
                }
                let result = machine.enter(entry, &values)?;
                machine.heap.leave_program();
                Ok(T::take(result, &mut machine.heap)?)
            },
        )
    }

    /// Makes one run.
    ///
    /// # Errors
    /// Those of `run`, in words.
    #[inline(always)]
    pub fn run<'env, T>(
        &'env self,
        run: impl for<'h> FnOnce(&mut Machine<'h>, Within<'h, 'env>) -> Result<T, FaultAt>,
    ) -> Result<T, Error> {
        self.run_under(Proof::Nothing, run)
    }

    /// Makes one run, of a function of which something may be proved.
    ///
    /// # Errors
    /// Those of `run`, in words.
    #[inline(always)]
    pub fn run_under<'env, T>(
        &'env self,
        proof: Proof,
        run: impl for<'h> FnOnce(&mut Machine<'h>, Within<'h, 'env>) -> Result<T, FaultAt>,
    ) -> Result<T, Error> {
        let executable = self.executable();
        Arena::scope(
            #[inline(always)]
            |arena, within| {
                let mut machine = self.baked.machine(executable, Meter::new(proof.limits(self.limits)));
                machine.heap.is_proved = proof != Proof::Nothing;
                machine.heap.arena = Some(arena);

                let result =
                    run(&mut machine, within).map_err(|stop| executable.error(stop, &mut machine.heap));
                machine.park();
                result
            },
        )
    }

    /// Runs an expression on its captures. `take` converts its result, whose shape is `S`.
    ///
    /// # Errors
    /// The run stopped.
    pub fn evaluate<S, T, const N: usize>(
        &self,
        (captures, shape): ([(GlobalId, &dyn Argument); N], S),
        take: impl FnOnce(&Self, &mut Machine<'_>, Value, S) -> Result<T, FaultAt>,
    ) -> Result<T, Error> {
        self.run(|machine, _| {
            for (global, capture) in captures {
                let value = capture.lend(&mut machine.heap)?;
                machine.set_global(global, value);
            }
            let value = machine.main()?;
            take(self, machine, value, shape)
        })
    }

    /// Keeps a closure of a run of this instance for after the run.
    ///
    /// # Errors
    /// What it holds is too large for the limits.
    pub fn keep(&self, machine: &mut Machine<'_>, closure: Value) -> Outcome<Closure> {
        let (kept, value) = machine.heap.keep(closure)?;
        Ok(Closure { instance: self.clone(), kept: Arc::new(kept), value })
    }
}

impl core::fmt::Debug for Instance {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{} with {:?}", if self.loaded.is_none() { "compiled in" } else { "loaded" }, self.limits)
    }
}

/// A Picky function that has outlived the run that made it. It borrows nothing from the host.
#[derive(Clone)]
pub struct Closure {
    instance: Instance,
    kept: Arc<Kept>,
    value: Value,
}

impl Closure {
    /// Makes one run, in which the function is the value that `run` is given.
    ///
    /// # Errors
    /// Those of `run`, in words.
    #[inline]
    pub fn run<'env, T>(
        &'env self,
        run: impl for<'h> FnOnce(&Instance, &mut Machine<'h>, Value, Within<'h, 'env>) -> Result<T, FaultAt>,
    ) -> Result<T, Error> {
        self.instance.run(|machine, within| {
            machine.heap.kept = &self.kept;
            run(&self.instance, machine, self.value, within)
        })
    }
}
