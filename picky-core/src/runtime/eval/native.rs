//! What native code asks of the machine. It keeps its values in Rust variables, so it names the live ones
//! wherever garbage may be collected.

use super::{Machine, call_host, retry};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::library::Routine;
use crate::runtime::values::{Meter, TextTest, Value};

impl Machine<'_> {
    /// The account of steps.
    #[inline(always)]
    pub fn meter(&mut self) -> &mut Meter {
        &mut self.heap.meter
    }

    /// Whether it is time to call [`Self::collect`].
    #[inline(always)]
    pub fn is_crowded(&self) -> bool {
        self.heap.is_crowded()
    }

    /// Collects garbage, and returns `live` at its new addresses.
    ///
    /// # Errors
    /// What is live passes the memory limit.
    #[inline(always)]
    pub fn collect<const N: usize>(&mut self, mut live: [Value; N]) -> Outcome<[Value; N]> {
        self.collect_with(&mut live, &mut []).map(|()| live)
    }

    #[cold]
    fn collect_with(&mut self, live: &mut [Value], arguments: &mut [Value]) -> Outcome<()> {
        self.stack.values.clear();
        self.stack.frames.clear();
        self.account_for_stack();
        self.heap.collect(&mut [live, arguments, &mut self.pinned])
    }

    /// Runs a routine, which may need garbage collected first.
    ///
    /// # Errors
    /// Those of the routine.
    #[inline(always)]
    pub fn routine(
        &mut self,
        routine: Routine,
        arguments: &mut [Value],
        live: &mut [Value],
    ) -> Outcome<Value> {
        match routine.run(&mut self.heap, arguments) {
            Err(Fault::Crowded) => self.collect_and_retry(routine, arguments, live),
            result => result,
        }
    }

    #[cold]
    fn collect_and_retry(
        &mut self,
        routine: Routine,
        arguments: &mut [Value],
        live: &mut [Value],
    ) -> Outcome<Value> {
        self.collect_with(live, arguments)?;
        retry(&mut self.heap, routine, arguments)
    }

    /// Calls the host's nth `extern`.
    ///
    /// # Errors
    /// The function failed, or a value does not fit.
    pub fn host(&mut self, index: u32, arguments: &[Value]) -> Outcome<Value> {
        call_host(&mut self.heap, self.externs, index, arguments)
    }

    /// Builds a variant, a closure or a stream, whose kind, tag and length `shape` gives.
    #[inline(always)]
    pub fn object<const N: usize>(&mut self, shape: Value, parts: [Value; N]) -> Value {
        self.heap.allocate(shape, parts.into_iter())
    }

    /// Tests two Strings.
    ///
    /// # Errors
    /// The steps or the memory have run out.
    #[inline]
    pub fn test_text(&mut self, test: TextTest, subject: Value, other: Value) -> Outcome<bool> {
        self.heap.test_text(test, subject, other)
    }
}
