//! A program with probes in it, and the runs of it that explain others.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::Why;
use super::explain::{Locate, explain};
use super::plan::plan;
use super::points::{FunctionKind, Points, Shape};
use super::secrets::{SecretFields, hide_secrets};
use super::translated::{Original, Translated};
use super::tree::{Gap, Reasons, Tree};
use crate::compiler::check::core::Checked;
use crate::compiler::emit::compile;
use crate::compiler::interface::Linkage;
use crate::compiler::lower::{lower, variant_names};
use crate::compiler::program::Host;
use crate::compiler::read::Symbols;
use crate::compiler::source::Places;
use crate::runtime::code::{Executable, FunctionId, GlobalId};
use crate::runtime::embed::BUILD_LIMITS;
use crate::runtime::error::{Fault, FaultAt, describe_fault};
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::probe::PointId;
use crate::runtime::values::watch::{Reach, Trail, Watch};
use crate::runtime::values::{Arena, Meter, Value};

/// What the runs that are to be explained are like.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// They compute the definitions themselves, and may read an input.
    Program,
    /// They are calls from Rust, and the definitions are constants.
    Module,
    /// They are only counted.
    Coverage,
}

impl Purpose {
    pub const COUNT: usize = 3;
}

pub(crate) struct Probed {
    pub executable: Executable,
    pub points: Points,
    pub places: Arc<Places>,
    /// What it has been translated from, if it is a rule in another notation.
    pub(super) original: Option<Original>,
    /// The two sides of each test.
    pub tests: Vec<[FunctionId; 2]>,
    /// The reasons of the definitions that were computed beforehand.
    pub(super) constants: HashMap<GlobalId, Reasons>,
    /// How the value of each such definition, and of each that is written out, is shown.
    pub(super) shown: Vec<OnceLock<Box<str>>>,
}

/// The steps that reading the values for one tree may take.
const SHOWING: i64 = 1_000_000;

impl<'h> Machine<'h> {
    /// Starts to keep a trail, which takes a quarter of the run's memory.
    pub(crate) fn keep_trail(&mut self, answers: Option<Vec<Value>>) {
        self.keep_trail_of(Reach::TREE, answers);
    }

    pub(super) fn keep_trail_of(&mut self, reach: Reach, answers: Option<Vec<Value>>) {
        let share = self.heap.meter.memory / 4;
        self.heap.meter.memory -= share;
        self.heap.threshold = self.heap.threshold.min(self.heap.meter.memory);
        let mut trail = Trail::within(share, reach);
        trail.answers = answers;
        self.heap.watch = Some(Box::new(Watch::Trail(trail)));
    }

    pub(super) fn take_trail(&mut self) -> Trail {
        let mut trail = self.heap.trail().map(std::mem::take).unwrap_or_default();
        self.heap.watch = None;
        trail.abandon();
        trail
    }
}

impl Probed {
    pub fn compile(
        checked: &Checked,
        symbols: &Symbols,
        linkage: &Linkage,
        places: Arc<Places>,
        purpose: Purpose,
        translated: Option<Translated<'_>>,
    ) -> Option<Self> {
        let variants = variant_names(checked, symbols, linkage);
        let secrets = SecretFields::of(&checked.types, &linkage.first_tags, &variants);
        let marked = translated.iter().flat_map(Translated::marked).collect();
        let (mut points, plan) = plan(checked, &secrets, purpose, &marked);
        if secrets.exist {
            hide_secrets(&mut points, checked, &secrets);
        }
        let mut lowered = lower(checked, symbols, linkage, Some(&plan), places.sources.len()).ok()?;
        let executable = Executable::new(compile(&mut lowered), lowered.sites, places.sources.clone());
        let mut probed = Self {
            original: translated.map(|translated| translated.place_among(&mut points)),
            executable,
            points,
            places,
            tests: lowered.tests,
            constants: HashMap::default(),
            shown: vec![OnceLock::new(); checked.globals.len()],
        };
        if purpose == Purpose::Module {
            let needs_host = checked.needs_host();
            probed.settle(lowered.computed.into_iter().filter(|global| !needs_host[global.0]))?;
        }
        probed.executable.code.make_indexes();
        Some(probed)
    }

    /// Computes some definitions, each with its reasons, and makes them constants.
    fn settle(&mut self, globals: impl Iterator<Item = GlobalId>) -> Option<()> {
        /// They have fitted the limits of a build without probes.
        const SLACK: usize = 4;
        let limits =
            BUILD_LIMITS.steps(SLACK as u64 * BUILD_LIMITS.steps).memory(SLACK * BUILD_LIMITS.memory);
        let mut machine = Machine::new(&self.executable.code, no_externs, Meter::new(limits));
        for global in globals {
            machine.heap.meter.memory = limits.memory;
            machine.keep_trail(None);
            machine.global(global).ok()?;
            let trail = machine.take_trail();
            let reasons = explain(self, &trail.entries, &mut machine.heap, None);
            self.constants.insert(global, reasons);
            trail.recycle();
        }
        let (kept, _) = machine.heap.keep(Value::UNSET).ok()?;
        drop(machine);
        self.executable.code.constants.adopt(kept);
        self.executable.code.constants.compile_all();
        Some(())
    }

    /// The reasons in the trail of a run that has just ended with `own`. The run that it stands for has ended with `fault`.
    pub(super) fn conclude(
        self: &Arc<Self>,
        machine: &mut Machine<'_>,
        own: Option<Fault>,
        fault: Option<Fault>,
        locate: impl FnOnce(&[Value], &mut dyn FnMut(Option<Locate<'_>>)),
    ) -> Tree {
        let (trail, meter) = (machine.take_trail(), machine.heap.meter);
        let mut reasons = Reasons::default();
        // An `extern` that has failed has left no answer.
        if own.is_none() || own == fault || own == Some(Fault::NoHost) && fault.is_some() {
            machine.heap.meter.fuel = SHOWING;
            locate(&trail.inputs, &mut |locate| {
                reasons = explain(self, &trail.entries, &mut machine.heap, locate)
            });
        } else if !self.points.all.is_empty() {
            reasons =
                Reasons::only(trail.entries.first().map_or(PointId(0), |first| first.point), Gap::Limit);
        }
        machine.heap.meter = meter;
        trail.recycle();
        Tree { probed: self.clone(), reasons, failure: fault.map(|fault| describe_fault(fault, None).code) }
    }

    /// The same for a run with no input.
    pub(super) fn conclude_alone(
        self: &Arc<Self>,
        machine: &mut Machine<'_>,
        outcome: Result<Value, FaultAt>,
        fault: Option<Fault>,
    ) -> Tree {
        self.conclude(machine, outcome.err().map(FaultAt::fault), fault, |_, explain| explain(None))
    }

    /// The reasons of a call on a machine that has this code.
    pub fn explain_call(
        self: &Arc<Self>,
        machine: &mut Machine<'_>,
        call: &dyn Fn(&mut Machine<'_>) -> Result<Value, FaultAt>,
    ) -> Why {
        machine.keep_trail(None);
        let outcome = call(machine);
        let fault = outcome.err().map(FaultAt::fault).filter(|fault| !fault.is_limit());
        Why(vec![self.conclude_alone(machine, outcome, fault)])
    }

    /// The reasons of each side of a test that is more than data, up to one that ends with `fault`.
    pub fn explain_test(
        self: &Arc<Self>,
        test: usize,
        fault: Option<Fault>,
        host: Host,
        meter: &mut Meter,
    ) -> Why {
        let is_side = |&id: &PointId| {
            matches!(self.points[id].shape, Shape::Function { kind: FunctionKind::Expression, .. })
        };
        let mut why = Why::default();
        for (side, point) in
            self.tests[test].into_iter().zip(self.points.ids().filter(is_side).skip(2 * test))
        {
            if self.points[self.points[point].last()].shape == Shape::Literal {
                continue;
            }
            let has_ended = Arena::scope(|arena, within| {
                let mut machine = host.machine(&self.executable, *meter, arena, within);
                machine.keep_trail(None);
                let outcome = machine.call(side, &[]);
                why.0.push(self.conclude_alone(&mut machine, outcome, fault));
                meter.fuel = machine.heap.meter.fuel.max(0);
                outcome.is_ok()
            });
            if !has_ended {
                break;
            }
        }
        why
    }
}
