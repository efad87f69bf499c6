//! Running a program's `test` forms.

use super::Analysis;
use crate::compiler::diagnostic::Mistake;
use crate::runtime::code::{Executable, FunctionId};
use crate::runtime::embed::{Baked, difference};
use crate::runtime::error::{Fault, Span};
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::values::{Arena, Limits, Meter, Within};

/// A test that reached an `extern` where there was no host, and so has yet to run.
pub struct HostTest {
    /// The `test` form.
    pub span: Span,
    /// Its place among the program's tests.
    pub number: usize,
    /// The functions that compute its two sides.
    pub sides: [FunctionId; 2],
}

/// What answers a test that calls for the host.
#[derive(Clone, Copy)]
pub(crate) enum Host {
    /// The functions that this module has bound.
    Bound(&'static Baked),
    /// Nothing yet, so the test is put off.
    Later,
    /// Nothing ever will, so the test fails.
    Never,
}

impl Host {
    pub fn machine<'h, 'env>(
        self,
        executable: &'env Executable,
        meter: Meter,
        arena: Arena<'h>,
        _: Within<'h, 'env>,
    ) -> Machine<'h> {
        let mut machine = match self {
            Self::Bound(baked) => *baked.machine(executable, meter),
            Self::Later | Self::Never => Machine::new(&executable.code, no_externs, meter),
        };
        machine.heap.arena = Some(arena);
        machine
    }
}

/// How a test has ended, if it has not passed.
pub(crate) enum Setback {
    /// It has reached an `extern`, and there is no host yet.
    Postponed,
    Failed(Mistake),
}

/// Runs some tests, which share the limits, and gives the place of each that does not pass.
pub(crate) fn setbacks(
    executable: &Executable,
    tests: &[[FunctionId; 2]],
    host: Host,
    limits: Limits,
) -> Vec<(usize, Setback)> {
    let (mut setbacks, mut meter, mut rest) = (Vec::new(), Meter::new(limits), tests.iter().enumerate());
    // A run may stop half way through a stream that later tests share, so those get a new machine.
    while rest.len() > 0 {
        let stop = Arena::scope(|arena, within| {
            let mut machine = host.machine(executable, meter, arena, within);
            for (number, &sides) in &mut rest {
                match difference(&mut machine, sides) {
                    Ok(None) => {}
                    Ok(Some([actual, expected])) => {
                        setbacks.push((
                            number,
                            Setback::Failed(Mistake::TestDiffers { actual, expected, reasons: Vec::new() }),
                        ));
                    }
                    Err(fault_at) => {
                        meter = machine.heap.meter;
                        return Some((number, fault_at, machine.heap.take_detail()));
                    }
                }
            }
            None
        });
        let Some((number, fault_at, detail)) = stop else { break };
        let (fault, at) = (fault_at.fault(), executable.span(fault_at));
        setbacks.push((
            number,
            match (fault, host) {
                (Fault::NoHost, Host::Later) => Setback::Postponed,
                _ => Setback::Failed(Mistake::TestFault { fault, detail, at, reasons: Vec::new() }),
            },
        ));
        if fault == Fault::StepLimit {
            break;
        }
    }
    setbacks
}

impl Analysis {
    /// Reports the tests that fail, and returns those that are put off.
    pub(super) fn run_tests(
        &mut self,
        executable: &Executable,
        tests: &[[FunctionId; 2]],
        host: Host,
    ) -> Vec<HostTest> {
        let mut postponed = Vec::new();
        #[cfg(feature = "why")]
        let (mut recipe, mut meter) = (None, Meter::new(self.build_limits));
        for (number, setback) in setbacks(executable, tests, host, self.build_limits) {
            let span = self.checked.tests[number].span;
            match setback {
                Setback::Postponed => postponed.push(HostTest { span, number, sides: tests[number] }),
                Setback::Failed(_) if self.diagnostics.is_full() => {}
                Setback::Failed(mistake) => {
                    #[cfg(feature = "why")]
                    let mistake = recipe
                        .get_or_insert_with(|| self.recipe())
                        .with_reasons(mistake, number, host, &mut meter);
                    self.diagnostics.report(span, mistake);
                }
            }
        }
        postponed
    }
}
