//! Running a program's `test` forms.

use crate::compiler::check::core::Test;
use crate::compiler::diagnostic::{Diagnostics, Mistake};
use crate::runtime::code::{Executable, FunctionId};
use crate::runtime::embed::{Baked, difference};
use crate::runtime::error::{Fault, Span};
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::values::{Arena, Limits, Meter, Within};

/// A test that reached an `extern` where there was no host, and so has yet to run.
pub struct HostTest {
    /// The `test` form.
    pub span: Span,
    /// The functions that compute its two sides.
    pub sides: [FunctionId; 2],
}

/// What answers a test that calls for the host.
#[derive(Clone, Copy)]
pub(super) enum Host {
    /// The functions that this module has bound.
    Bound(&'static Baked),
    /// Nothing yet, so the test is put off.
    Later,
    /// Nothing ever will, so the test fails.
    Never,
}

/// Returns the tests that were put off.
pub(super) fn run_tests(
    executable: &Executable,
    tests: &[Test],
    sides: &[[FunctionId; 2]],
    (host, limits): (Host, Limits),
    diagnostics: &mut Diagnostics,
) -> Vec<HostTest> {
    let (mut postponed, mut meter) = (Vec::new(), Meter::new(limits));
    let mut rest = tests.iter().zip(sides);
    // A run may stop half way through a stream that later tests share, so those get a new machine.
    while rest.len() > 0 {
        let stop = Arena::scope(|arena, within| {
            let mut machine = start(executable, host, meter, within);
            machine.heap.arena = Some(arena);
            for (test, &sides) in &mut rest {
                match difference(&mut machine, sides) {
                    Ok(None) => {}
                    Ok(Some([actual, expected])) => {
                        diagnostics.report(test.span, Mistake::TestDiffers { actual, expected })
                    }
                    Err(fault_at) => {
                        meter = machine.heap.meter;
                        return Some((
                            HostTest { span: test.span, sides },
                            fault_at,
                            machine.heap.take_detail(),
                        ));
                    }
                }
            }
            None
        });
        let Some((test, fault_at, detail)) = stop else { break };
        let fault = fault_at.fault();
        if fault == Fault::NoHost && matches!(host, Host::Later) {
            postponed.push(test);
            continue;
        }
        diagnostics.report(test.span, Mistake::TestFault { fault, detail, at: executable.span(fault_at) });
        if fault == Fault::StepLimit {
            break;
        }
    }
    postponed
}

fn start<'h, 'env>(
    executable: &'env Executable,
    host: Host,
    meter: Meter,
    _: Within<'h, 'env>,
) -> Machine<'h> {
    match host {
        Host::Bound(baked) => *baked.machine(executable, meter),
        Host::Later | Host::Never => Machine::new(&executable.code, no_externs, meter),
    }
}
