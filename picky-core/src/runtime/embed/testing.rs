//! Running a `test` form, during the build or with the host's functions.

use alloc::format;
use alloc::string::String;

use super::Instance;
use crate::runtime::code::FunctionId;
use crate::runtime::error::{FaultAt, shorten};
use crate::runtime::eval::Machine;
use crate::runtime::values::Limits;

/// What all the tests of a program may use together, and all its constants too. A compiler is waiting on them.
pub(crate) const BUILD_LIMITS: Limits = Limits { steps: 100_000_000, memory: 256 << 20 };

/// Both sides of a test as they print, if they differ.
pub(crate) fn difference(
    machine: &mut Machine<'_>,
    [actual, expected]: [FunctionId; 2],
) -> Result<Option<[String; 2]>, FaultAt> {
    const SHOWN: usize = 1_000;
    let actual = machine.call(actual, &[])?;
    machine.pin([actual]);
    let expected = machine.call(expected, &[])?;
    let [actual] = machine.unpin();
    if machine.heap.equal(actual, expected)? {
        return Ok(None);
    }
    let mut show = |value| machine.heap.print_start(value, 4 * SHOWN).map(|text| shorten(text, SHOWN));
    Ok(Some([show(actual)?, show(expected)?]))
}

impl Instance {
    /// The body of the Rust test that a `test` has become. `title` says which one, and where it is.
    ///
    /// # Panics
    /// The sides differ, or the run stopped.
    #[track_caller]
    pub fn assert_test(&self, sides: [FunctionId; 2], title: &str) {
        if let Err((words, _)) = self.test(sides, title) {
            panic!("{words}")
        }
    }

    /// The error is how the test has failed, and what has stopped it if anything has.
    pub(crate) fn test(&self, sides: [FunctionId; 2], title: &str) -> Result<(), (String, Option<FaultAt>)> {
        let mut stop = None;
        match self
            .with_limits(BUILD_LIMITS)
            .run(|machine, _| difference(machine, sides).inspect_err(|&fault| stop = Some(fault)))
        {
            Ok(None) => Ok(()),
            Ok(Some([actual, expected])) => {
                Err((format!("{title} failed\n  actual: {actual}\nexpected: {expected}"), None))
            }
            Err(error) => Err((format!("{title} stopped\n{error}"), stop)),
        }
    }
}
