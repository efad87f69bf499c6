//! `#[budget]` and `#[infallible]`: a function is walked for any arguments, and held to what it promises.

use std::rc::Rc;

use super::algebra::{Bound, Polynomial};
use super::ceilings::{Author, Terms, ceilings};
use super::cost::{Inlined, Space, Tally};
use super::knowledge::{Sizes, Source, Summary};
use super::recursive::RecursiveTypes;
use super::walk::{Program, Reading, Walker};
use crate::compiler::bounds::{self, Budget, Exhausted};
use crate::compiler::check::core::{Checked, TermKind};
use crate::compiler::diagnostic::{Ceiling, Diagnostics, MayFail, Mistake, OverBudget, Resource, Unbounded};
use crate::compiler::interface::{Interface, Item, Ty};
use crate::compiler::order::Arrange;
use crate::compiler::read::Symbols;
use crate::compiler::stack::with_deep_stack;
use crate::compiler::vocabulary::{Allowance, Needs};
use crate::runtime::error::Span;
use crate::runtime::library::Contract;

/// Bounds on the steps and the memory of a call, in the sizes of its arguments.
#[derive(Clone)]
pub struct Cost {
    tally: Tally,
    /// The bytes of its result, as Rust has it.
    result: Bound,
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

    /// The most bytes of live data in the same way, with the result as Rust has it.
    pub fn memory(&self, size: u64) -> Option<f64> {
        self.at(&self.bound_on(Resource::Memory), size).ok()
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

    fn bound_on(&self, resource: Resource) -> Bound {
        let Space { peak, held, copied, longest, .. } = &self.tally.space;
        match resource {
            Resource::Steps | Resource::Degree => self.tally.steps.clone(),
            Resource::Memory => &(peak + held) + &self.result,
            Resource::Copied => copied + &self.result,
            Resource::DegreeOfBytes => &self.bound_on(Resource::Memory) + copied,
            Resource::Length => longest.clone(),
        }
    }

    /// A bound at one size, or its degree.
    fn amount(&self, resource: Resource, size: u64) -> Result<f64, Unbounded> {
        let bound = self.bound_on(resource);
        match resource {
            Resource::Degree | Resource::DegreeOfBytes => Ok(self.sizes.degree(self.solved(&bound)?) as f64),
            _ => self.at(&bound, size),
        }
    }

    /// Without a bound on the result, that on the memory is still worth having. The one on copies says that it has none.
    fn without_unbounded_result(mut self) -> Self {
        if self.solved(&self.result).is_err() {
            self.tally.space.copied = std::mem::take(&mut self.result);
        }
        self
    }

    /// Counts the bytes of the host's own values too.
    fn with_handles_of(mut self, bytes: usize) -> Self {
        let space = &mut self.tally.space;
        space.held = &space.held + &space.handles.scaled(bytes as f64);
        self
    }

    fn needs(&self, size: u64) -> Needs {
        let amount = |resource| self.amount(resource, size).map_or(u64::MAX, |amount| amount as u64);
        Needs {
            steps: amount(Resource::Steps),
            degree: amount(Resource::Degree),
            memory: amount(Resource::Memory),
            copied: amount(Resource::Copied),
            degree_of_bytes: amount(Resource::DegreeOfBytes),
            longest: amount(Resource::Length),
            handles: self.at(&self.tally.space.handles, size).map_or(u64::MAX, |count| count as u64),
        }
    }

    fn over(&self, name: &str, size: u64, ceiling: Ceiling) -> Option<OverBudget> {
        let amount = self.amount(ceiling.resource, size);
        if ceiling.most == u64::MAX || amount.is_ok_and(|amount| amount <= ceiling.most as f64) {
            return None;
        }
        let formula = |bound: &Bound| self.solved(bound).map(|it| self.sizes.formula(it));
        let found = amount.and_then(|amount| Ok((formula(&self.bound_on(ceiling.resource))?, amount)));
        let mut loops = self.tally.loops.clone();
        loops.retain(|(span, _)| *span != Span::default() && ceiling.resource == Resource::Steps);
        let steps = |bound: &Bound| self.at(bound, size).unwrap_or(f64::INFINITY);
        loops.arrange_by(|left, right| steps(&right.1).total_cmp(&steps(&left.1)));
        loops.truncate(if found.is_ok() { 3 } else { 1 });
        let worded =
            |(span, bound): (Span, Bound)| (span, formula(&bound).map(|formula| (formula, steps(&bound))));
        Some(OverBudget {
            name: name.to_owned(),
            size,
            ceiling,
            found,
            loops: loops.into_iter().map(worded).collect(),
        })
    }
}

/// The work that the proofs of one text may do. When thorough walks have used theirs up, there is a little for hurried ones,
/// which look into fewer cases.
struct Work {
    thorough: Budget,
    hurried: Budget,
}

impl Work {
    fn for_source(bytes: usize) -> Self {
        let thorough = bounds::Bound::PromiseWork.budget(bytes);
        Self { hurried: Budget::new(thorough.left() / 4), thorough }
    }

    fn attempt<T>(
        &mut self,
        mut walk: impl FnMut(&mut Budget, bool) -> Result<T, Exhausted>,
    ) -> Result<T, Exhausted> {
        walk(&mut self.thorough, false).or_else(|Exhausted| walk(&mut self.hurried, true))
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
        let program = Program::new(checked, symbols, &types);
        let found = Work::for_source(source_len)
            .attempt(|budget, is_hurried| examine(&program, interface, item, false, (budget, is_hurried)));
        let none = Bound::Not(Unbounded::Intricate);
        let tally = Tally { steps: none.clone(), ..Tally::default() };
        found.map_or(Cost { tally, result: none, sizes: Sizes::default() }, |(cost, _)| cost)
    })
}

/// Reports each function that may break a promise, and notes the needs of the others. The program has no other error.
pub(crate) fn keep_promises(
    checked: &Checked,
    symbols: &Symbols,
    (interface, author): (&mut Interface, Author),
    source_len: usize,
    diagnostics: &mut Diagnostics,
) {
    if interface.exports.iter().chain(&interface.promised).all(|item| item.promises.allowance().is_none()) {
        return;
    }
    let needs = with_deep_stack(|| {
        let types = RecursiveTypes::of(&checked.types);
        let (program, mut work) = (Program::new(checked, symbols, &types), Work::for_source(source_len));
        let needs = |item: &Item| {
            let Some(allowed) = item.promises.allowance() else { return Some(Needs::default()) };
            let held = work.attempt(|budget, is_hurried| {
                hold(&program, interface, item, (allowed, author), (budget, is_hurried), diagnostics)
            });
            held.map_err(|Exhausted| {
                diagnostics.report(item.name.span, Mistake::TooLarge(bounds::Bound::PromiseWork))
            })
            .ok()
        };
        interface.exports.iter().chain(&interface.promised).map_while(needs).collect::<Vec<_>>()
    });
    interface.exports.iter_mut().zip(needs).for_each(|(item, needs)| item.needs = needs);
}

/// The same for a rule, whose module has these functions to inline.
///
/// A thread costs more than most such proofs do. So if the rule `is_small`, a short walk on this stack comes first.
pub(crate) fn hold_rule(
    (checked, symbols, inlined): (&Checked, &Symbols, &Inlined),
    (interface, item, terms): (&Interface, &Item, Terms),
    (source_len, is_small): (usize, bool),
    diagnostics: &mut Diagnostics,
) {
    const SHALLOW: usize = 40;
    const SHORT: usize = 20_000;
    let Some(allowed) = item.promises.allowance() else { return };
    let (types, promise) = (RecursiveTypes::of(&checked.types), (allowed, Author::Replacer(terms)));
    let program = || Program::new(checked, symbols, &types).after(inlined);
    if is_small {
        let (mut program, mut found) = (program(), Diagnostics::default());
        program.deepest = SHALLOW;
        if hold(&program, interface, item, promise, (&mut Budget::new(SHORT), false), &mut found).is_ok()
            && found.is_empty()
        {
            return;
        }
    }
    with_deep_stack(|| {
        let (program, mut work) = (program(), Work::for_source(source_len));
        if work
            .attempt(|budget, is_hurried| {
                hold(&program, interface, item, promise, (budget, is_hurried), diagnostics)
            })
            .is_err()
        {
            diagnostics.report(item.name.span, Mistake::TooLarge(bounds::Bound::PromiseWork));
        }
    });
}

fn hold(
    program: &Program<'_>,
    interface: &Interface,
    item: &Item,
    (allowed, author): (Allowance, Author),
    (budget, is_hurried): (&mut Budget, bool),
    diagnostics: &mut Diagnostics,
) -> Result<Needs, Exhausted> {
    let (cost, failures) =
        examine(program, interface, item, item.promises.is_infallible, (budget, is_hurried))?;
    let cost = if allowed.memory.is_some() { cost } else { cost.without_unbounded_result() };
    let cost =
        if let Author::Replacer(terms) = author { cost.with_handles_of(terms.handle_bytes) } else { cost };
    let mut ceilings = ceilings(item, allowed, author).into_iter();
    let over = ceilings.find_map(|ceiling| cost.over(&item.name.text, allowed.size, ceiling));
    let needs = cost.needs(allowed.size);
    budget.spend(Polynomial::take_effort())?;
    if let Some(over) = over {
        diagnostics.report(item.name.span, Mistake::OverBudget(Box::new(over)));
    }
    for (span, failure) in failures {
        diagnostics.report(span, Mistake::MayFail(item.name.text.clone(), Box::new(failure)));
    }
    Ok(needs)
}

fn examine(
    program: &Program<'_>,
    interface: &Interface,
    item: &Item,
    seeks_failures: bool,
    (budget, is_hurried): (&mut Budget, bool),
) -> Result<(Cost, Vec<(Span, MayFail)>), Exhausted> {
    let (checked, reading) = (program.checked, Reading { follows_helpers: true, equality_as: None });
    let mut walker = Walker::new(program, Some(interface), reading, budget.left());
    (walker.failures, walker.known.facts.is_hurried) = (seeks_failures.then(Vec::new), is_hurried);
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
    let mut result = Bound::default();
    if let (Some(function), Ty::Function(parameters, _)) = (function, &item.ty) {
        let argument = |(at, ty): (usize, &Ty)| {
            let place = walker.known.sizes.place(name(at), ty.clone());
            walker.known.among(Rc::new(Summary::of_place(place)), Source::Unknown)
        };
        let arguments: Vec<_> = parameters.iter().enumerate().filter_map(argument).collect();
        let value = walker.call(function, &arguments, item.name.span);
        result = value.map(|value| walker.copy_for_rust(value)).unwrap_or_default();
    }
    budget.spend(walker.known.facts.work.get())?;
    let [mut run, constants] = walker.definitions;
    // A definition may be computed at any moment of the call.
    run.space.held = &run.space.held + &std::mem::take(&mut run.space.peak);
    run.space.held =
        &run.space.held + &Bound::constant(walker.deepest_stack + 2.0 * Contract::SCRATCH as f64);
    walker.tally.then(run);
    // A program that is run as a whole computes its constants too.
    walker.tally.then(if item.global.is_none() { constants } else { Tally::default() });
    let failures = walker.failures.map(|own| [walker.early_failures, own].concat()).unwrap_or_default();
    Ok((Cost { tally: walker.tally, result, sizes: walker.known.sizes }, failures))
}
