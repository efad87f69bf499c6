//! `#[budget]` and `#[infallible]`: a function is walked for any arguments, and held to what it promises.

use std::rc::Rc;

use super::algebra::{Bound, Polynomial};
use super::cost::Tally;
use super::knowledge::{Sizes, Source, Summary};
use super::recursive::RecursiveTypes;
use super::walk::{Program, Reading, Walker};
use crate::compiler::bounds::{self, Budget, Exhausted};
use crate::compiler::check::core::{Checked, TermKind};
use crate::compiler::diagnostic::{Diagnostics, MayFail, Mistake, OverBudget, Unbounded};
use crate::compiler::interface::{Interface, Item, Ty};
use crate::compiler::read::Symbols;
use crate::compiler::stack::with_deep_stack;
use crate::compiler::vocabulary::Allowance;
use crate::runtime::error::Span;

/// A bound on the steps of a call, in the sizes of its arguments.
#[derive(Clone)]
pub struct Cost {
    tally: Tally,
    sizes: Sizes,
}

impl Cost {
    /// The bound, in the program's own names, if there is one.
    pub fn formula(&self) -> Option<String> {
        self.solved(&self.tally.steps).ok().map(|steps| self.sizes.formula(steps))
    }

    /// The most steps when nothing is larger than `size`. It may be beyond any integer type.
    pub fn steps(&self, size: u64) -> Option<f64> {
        self.at(&self.tally.steps, size).ok()
    }

    /// Why there is no bound, in words.
    pub fn obstacle(&self) -> Option<&'static str> {
        self.solved(&self.tally.steps).err().map(Unbounded::reason)
    }

    fn solved<'b>(&self, bound: &'b Bound) -> Result<&'b Polynomial, Unbounded> {
        match bound {
            Bound::Not(why) => Err(*why),
            // A size of one loop has been carried into a recursion around it.
            Bound::At(steps) if self.sizes.is_unsolved(steps) => Err(Unbounded::Growth),
            Bound::At(steps) => Ok(steps),
        }
    }

    fn at(&self, bound: &Bound, size: u64) -> Result<f64, Unbounded> {
        self.solved(bound).map(|steps| self.sizes.evaluate(steps, size as f64).ceil())
    }

    fn over(&self, name: &str, allowed: Allowance, is_written: bool) -> Option<OverBudget> {
        let size = allowed.size;
        let worded = |bound: &Bound| Ok((self.sizes.formula(self.solved(bound)?), self.at(bound, size)?));
        let found = worded(&self.tally.steps);
        let mut loops: Vec<_> = self.tally.loops.iter().map(|(span, steps)| (*span, worded(steps))).collect();
        loops.retain(|(span, _)| *span != Span::default());
        let steps =
            |found: &Result<(String, f64), Unbounded>| found.as_ref().map_or(f64::INFINITY, |it| it.1);
        loops.sort_by(|left, right| steps(&right.1).total_cmp(&steps(&left.1)));
        loops.truncate(if found.is_ok() { 3 } else { 1 });
        let is_within = found.as_ref().is_ok_and(|(_, steps)| *steps <= allowed.steps as f64);
        (!is_within).then(|| OverBudget { name: name.to_owned(), allowed, is_written, found, loops })
    }
}

/// The cost of one of an interface's functions, or of a result that is a function.
pub(crate) fn cost_of(
    checked: &Checked,
    symbols: &Symbols,
    interface: &Interface,
    item: &Item,
    source_len: usize,
) -> Cost {
    with_deep_stack(|| {
        let types = RecursiveTypes::of(&checked.types);
        let mut budget = bounds::Bound::PromiseWork.budget(source_len);
        let found = examine(&Program::new(checked, symbols, &types), interface, item, false, &mut budget);
        let too_much = || Tally { steps: Bound::Not(Unbounded::Intricate), ..Tally::default() };
        found.map_or_else(|Exhausted| Cost { tally: too_much(), sizes: Sizes::default() }, |(cost, _)| cost)
    })
}

/// Reports each function that may break a promise. The program has no other error.
pub(crate) fn keep_promises(
    checked: &Checked,
    symbols: &Symbols,
    interface: &Interface,
    source_len: usize,
    diagnostics: &mut Diagnostics,
) {
    let promised = || {
        interface
            .exports
            .iter()
            .chain(&interface.promised)
            .filter_map(|item| Some((item, item.promises.allowance()?)))
    };
    if promised().next().is_none() {
        return;
    }
    with_deep_stack(|| {
        let types = RecursiveTypes::of(&checked.types);
        let (program, mut budget) =
            (Program::new(checked, symbols, &types), bounds::Bound::PromiseWork.budget(source_len));
        for (item, allowed) in promised() {
            let Ok((cost, failures)) =
                examine(&program, interface, item, item.promises.is_infallible, &mut budget)
            else {
                return diagnostics.report(item.name.span, Mistake::TooLarge(bounds::Bound::PromiseWork));
            };
            if let Some(over) = cost.over(&item.name.text, allowed, item.promises.budget.is_some()) {
                diagnostics.report(item.name.span, Mistake::OverBudget(Box::new(over)));
            }
            for (span, failure) in failures {
                diagnostics.report(span, Mistake::MayFail(item.name.text.clone(), Box::new(failure)));
            }
        }
    });
}

fn examine(
    program: &Program<'_>,
    interface: &Interface,
    item: &Item,
    seeks_failures: bool,
    budget: &mut Budget,
) -> Result<(Cost, Vec<(Span, MayFail)>), Exhausted> {
    let (checked, reading) = (program.checked, Reading { follows_helpers: true, equality_as: None });
    let mut walker = Walker::new(program, Some(interface), reading, budget.left());
    walker.failures = seeks_failures.then(Vec::new);
    let (function, written) = match (item.global, &checked.result) {
        (Some(global), _) => (walker.global(global), checked[global].body.term()),
        (None, result) => (result.as_ref().and_then(|result| walker.main(result)), result.as_ref()),
    };
    let written = written.and_then(|term| {
        if let TermKind::Global(global) = term.kind { checked[global].body.term() } else { Some(term) }
    });
    let name = |at: usize| match written.map(|term| &term.kind) {
        Some(TermKind::Fun(parameters, _)) => {
            program.symbols[checked.locals[parameters[at].0].name.symbol].to_owned()
        }
        _ => format!("#{}", at + 1),
    };
    if let (Some(function), Ty::Function(parameters, _)) = (function, &item.ty) {
        let argument = |(at, ty): (usize, &Ty)| {
            let place = walker.known.sizes.place(name(at), ty.clone());
            walker.known.among(Rc::new(Summary::of_place(place)), Source::Unknown)
        };
        let arguments: Vec<_> = parameters.iter().enumerate().filter_map(argument).collect();
        walker.call(function, &arguments, item.name.span);
    }
    budget.spend(walker.known.facts.work.get())?;
    let [run, constants] = walker.definitions;
    walker.tally.then(run);
    // A program that is run as a whole computes its constants too.
    walker.tally.then(if item.global.is_none() { constants } else { Tally::default() });
    let failures = walker.failures.map(|own| [walker.early_failures, own].concat()).unwrap_or_default();
    Ok((Cost { tally: walker.tally, sizes: walker.known.sizes }, failures))
}
