//! What is inside a generated `Module`, and inside a closure that Picky has returned.

use std::sync::Arc;

use super::Baked;
use crate::diagnostic::Error;
use crate::eval::Machine;
use crate::host::Glimpse;
use crate::program::Executable;
use crate::runtime::{Constants, Limits, Meter, Outcome, Stop, Value};

/// One version of a module, and the limits on each call of it.
#[derive(Clone)]
pub struct Instance {
    pub(super) baked: &'static Baked,
    pub(super) loaded: Option<Arc<Executable>>,
    limits: Limits,
}

impl Instance {
    /// The version that was compiled in.
    #[inline]
    pub const fn new(baked: &'static Baked) -> Self {
        Self { baked, loaded: None, limits: Limits::DEFAULT }
    }

    /// The same version with other limits.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        Self { limits, ..self.clone() }
    }

    /// Whether this is the version that native code was written for.
    #[inline]
    pub fn is_baked(&self) -> bool {
        self.loaded.is_none()
    }

    /// Makes one run of native code that needs no heap.
    ///
    /// # Errors
    /// Those of `run`, in words.
    #[inline(always)]
    pub fn run_metered<T>(&self, run: impl FnOnce(&mut Meter) -> Result<T, Stop>) -> Result<T, Error> {
        run(&mut Meter::new(self.limits)).map_err(|stop| self.baked.error(stop))
    }

    #[inline]
    fn executable(&self) -> &Executable {
        self.loaded.as_deref().unwrap_or_else(|| self.baked.executable())
    }

    /// The result of the nth `pub` function, if it can be had without a machine. It is a scalar or a constant.
    #[inline]
    pub fn screen<'h, const N: usize>(
        &'h self,
        entry: usize,
        arguments: [Option<Glimpse<'h>>; N],
        fields: impl Fn(usize, usize) -> Option<Glimpse<'h>>,
    ) -> Option<Value> {
        self.executable().code.screen(entry, self.limits, arguments, fields)
    }

    /// The text of a String among the constants.
    #[inline]
    pub fn constant_text(&self, text: Value) -> String {
        self.executable().code.constants.str(text).unwrap_or_default().to_owned()
    }

    /// Makes one run.
    ///
    /// # Errors
    /// Those of `run`, in words.
    #[inline]
    pub fn run<'h, T>(&'h self, run: impl FnOnce(&mut Machine<'h>) -> Result<T, Stop>) -> Result<T, Error> {
        self.run_on(&self.executable().code.constants, run)
    }

    /// Runs an expression: `lend` sets its captures, and `take` converts its result.
    ///
    /// # Errors
    /// The run stopped.
    pub fn evaluate<'h, T>(
        &'h self,
        lend: impl FnOnce(&mut Machine<'h>) -> Outcome<()>,
        take: impl FnOnce(&'h Self, &mut Machine<'h>, Value) -> Result<T, Stop>,
    ) -> Result<T, Error> {
        self.run(|machine| {
            lend(machine)?;
            let value = machine.main()?;
            take(self, machine, value)
        })
    }

    #[inline(always)]
    fn run_on<'h, T>(
        &'h self,
        constants: &'h Constants,
        run: impl FnOnce(&mut Machine<'h>) -> Result<T, Stop>,
    ) -> Result<T, Error> {
        let executable = self.executable();
        let mut machine =
            Machine::with_constants(&executable.code, constants, self.baked.externs, Meter::new(self.limits));
        run(&mut machine).map_err(|stop| executable.error(stop, &mut machine.heap))
    }

    /// Keeps a closure of a run of this instance for after the run.
    ///
    /// # Errors
    /// What it holds is too large for the limits.
    pub fn keep(&self, machine: &mut Machine<'_>, closure: Value) -> Outcome<Closure> {
        let (constants, value) = machine.freeze(closure)?;
        Ok(Closure { instance: self.clone(), constants: Arc::new(constants), value })
    }
}

impl std::fmt::Debug for Instance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} with {:?}", if self.is_baked() { "compiled in" } else { "loaded" }, self.limits)
    }
}

/// A Picky function that has outlived the run that made it. It borrows nothing from the host.
#[derive(Clone)]
pub struct Closure {
    instance: Instance,
    constants: Arc<Constants>,
    value: Value,
}

impl Closure {
    /// Makes one run, in which the function is the value that `run` is given.
    ///
    /// # Errors
    /// Those of `run`, in words.
    #[inline]
    pub fn run<'h, T>(
        &'h self,
        run: impl FnOnce(&'h Instance, &mut Machine<'h>, Value) -> Result<T, Stop>,
    ) -> Result<T, Error> {
        self.instance.run_on(&self.constants, |machine| run(&self.instance, machine, self.value))
    }
}
