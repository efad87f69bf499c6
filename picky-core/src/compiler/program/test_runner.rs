//! Running a program's `test` forms.

use crate::compiler::check::core::Test;
use crate::compiler::diagnostic::{Diagnostics, Mistake};
use crate::runtime::code::{Executable, FunctionId};
use crate::runtime::error::{Fault, FaultAt, shorten};
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::values::{Limits, Meter};

/// What all the tests of a program may use together, and all its constants too. A compiler is waiting on them.
pub(crate) const BUILD_LIMITS: Limits = Limits { steps: 100_000_000, memory: 256 << 20 };

pub(super) fn run_tests(
    executable: &Executable,
    tests: &[Test],
    sides: &[[FunctionId; 2]],
    limits: Limits,
    diagnostics: &mut Diagnostics,
) {
    if tests.is_empty() {
        return;
    }
    let mut machine = Machine::new(&executable.code, no_externs, Meter::new(limits));
    for (test, &sides) in tests.iter().zip(sides) {
        match difference(&mut machine, sides) {
            Ok(None) => {}
            Ok(Some([actual, expected])) => {
                diagnostics.report(test.span, Mistake::TestDiffers { actual, expected })
            }
            Err(fault_at) => {
                let (fault, detail, at) =
                    (fault_at.fault(), machine.heap.take_detail(), executable.span(fault_at));
                diagnostics.report(test.span, Mistake::TestFault { fault, detail, at });
                if fault == Fault::StepLimit {
                    return;
                }
                // The run may have stopped half way through a stream that later tests share.
                machine = Machine::new(&executable.code, no_externs, machine.heap.meter);
            }
        }
    }
}

/// Both values as they print, if they differ.
fn difference(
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
