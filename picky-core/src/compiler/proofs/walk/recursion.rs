//! Recursion. A round walks every member once, for any arguments that the rounds so far have seen it given.

use std::rc::Rc;

use foldhash::HashMap;

use super::Walker;
use crate::compiler::check::core::{Term, TermKind};
use crate::compiler::diagnostic::Unbounded;
use crate::compiler::order::Arrange;
use crate::compiler::proofs::algebra::{Atom, Bound, Variable};
use crate::compiler::proofs::cost::{Count, Event, Repetition, Rounds, Tally, Totals, Ways};
use crate::compiler::proofs::knowledge::{
    Attribute, Binder, Function, Measure, Recurrence, Source, Summary, Value,
};
use crate::compiler::proofs::measures::{Call, Measures, Member};
use crate::runtime::error::Span;

/// A recursion that is under way.
#[derive(Default)]
pub(super) struct Recursion {
    pub binders: Vec<Binder>,
    places: HashMap<Binder, usize>,
    /// The member that is being walked.
    pub caller: usize,
    /// The calls that end its body, and so take no frame.
    tail_calls: Vec<Span>,
    /// The stack where its rounds begin, and the most bytes that one call puts on it before the next.
    stack: (f64, f64),
    /// Where each member's parameters start among the carried values. The results follow them all.
    offsets: Vec<usize>,
    recurrence: Recurrence,
    /// What this round has made of each carried value.
    made: Vec<Rc<Summary>>,
    /// The carried values, once they are solved.
    solved: Option<Vec<Rc<Summary>>>,
    /// The most children that one call takes out of a node, and a bound on that.
    children: (Variable, Bound),
    /// The first value of its rounds.
    start: Value,
    /// It has been called from within another recursion, so its calls cannot be counted.
    is_tangled: bool,
}

impl Recursion {
    pub fn new(binders: Vec<Binder>) -> Self {
        Self { places: binders.iter().copied().zip(0..).collect(), binders, ..Self::default() }
    }

    fn result_of(&self, member: usize) -> usize {
        self.offsets[self.binders.len()] + member
    }
}

/// Adds the callee of each call that ends a term.
fn tail_calls(term: &Term, callees: &mut Vec<Span>) {
    match &term.kind {
        TermKind::Call(callee, _) => callees.push(callee.span),
        TermKind::Let(_, body) => tail_calls(body, callees),
        TermKind::Rec(rec) => tail_calls(&rec.body, callees),
        TermKind::If(arms, otherwise) => {
            arms.iter()
                .map(|arm| &arm.1)
                .chain([&**otherwise])
                .for_each(|result| tail_calls(result, callees));
        }
        TermKind::Cases(_, clauses) => clauses.iter().for_each(|clause| tail_calls(&clause.body, callees)),
        TermKind::IfSome(_, branches) => branches.iter().for_each(|branch| tail_calls(branch, callees)),
        TermKind::Logic(_, operands) => {
            operands.last().into_iter().for_each(|last| tail_calls(last, callees))
        }
        _ => {}
    }
}

impl<'c> Walker<'c> {
    /// The recursion under way that a function is a member of, where it was named, and its place there.
    pub(super) fn member(&self, function: &Function<'c>) -> Option<(usize, usize)> {
        let (name, mut under_way) =
            (function.name?, self.frames_from(function.frame).filter_map(|it| self.frames[it].recursion));
        under_way.find_map(|recursion| Some((recursion, *self.recursions[recursion].places.get(&name)?)))
    }

    pub(super) fn walk_member(
        &mut self,
        function: Function<'c>,
        summaries: Vec<Rc<Summary>>,
        recursion: usize,
    ) -> (Member, Option<Value>) {
        let arguments: Vec<Value> =
            summaries.into_iter().map(|summary| self.known.parameter(summary)).collect();
        let types = function.parameters.iter().map(|it| self.program.checked.locals[it.0].scheme.ty);
        let member =
            Member { parameters: arguments.iter().copied().zip(types).collect(), start: self.known.path };
        (member, self.enter(function, &arguments, Some(recursion)))
    }

    pub(super) fn call_within(&self, (at, callee): (usize, usize), arguments: &[Value], span: Span) -> Call {
        self.known.spend(4 + arguments.len());
        Call {
            caller: self.recursions[at].caller,
            callee,
            arguments: arguments.to_vec(),
            path: self.known.path,
            span,
        }
    }

    /// A call of a member from within its recursion.
    pub(super) fn recur(
        &mut self,
        (at, callee): (usize, usize),
        arguments: &[Value],
        span: Span,
    ) -> Option<Value> {
        let (call, name) =
            (self.call_within((at, callee), arguments, span), self.recursions[at].binders[callee]);
        self.rounds_begun += 1;
        let recursion = &mut self.recursions[at];
        if recursion.tail_calls.binary_search(&span).is_err() {
            recursion.stack.1 = recursion.stack.1.max(self.stack - recursion.stack.0);
        }
        let summaries: Vec<_> = arguments
            .iter()
            .map(|&argument| self.known.outlasting(argument, 0, self.recursions[at].start))
            .collect();
        let recursion = &mut self.recursions[at];
        for (made, summary) in recursion.made[recursion.offsets[callee]..].iter_mut().zip(&summaries) {
            *made = self.known.join(made, summary);
        }
        let root = recursion.result_of(callee);
        let result = match &recursion.solved {
            Some(solved) => solved[root].clone(),
            None => recursion.recurrence.carried(root, Some(span), &self.known),
        };
        if self.innermost.is_some_and(|(innermost, _)| innermost == at) {
            self.note(Event::Call(call));
        } else {
            recursion.is_tangled = true;
        }
        let result = self.known.among(result, Source::Unknown)?;
        self.obey_law(Some(name), arguments, result)
    }

    pub(super) fn note(&mut self, event: Event) {
        self.events.push(event);
        self.tally.then(Tally::of_event(self.events.len() - 1));
    }

    /// The children of a node, with a length that is counted over the whole recursion and not for each call.
    pub(super) fn children(&mut self, list: Value) -> Value {
        let Some((at, false)) = self.innermost.filter(|&(at, _)| self.recursions[at].solved.is_none()) else {
            return list;
        };
        let (length, nodes) =
            (self.known.attribute(list, Attribute::LENGTH), self.known.attribute(list, Attribute::Nodes));
        let (summary, own) = (self.known.summarise(list), self.known.size(list, Measure::Length));
        let (variable, most) = &mut self.recursions[at].children;
        *most = most.or(&own);
        let counted = self.known.renamed_length(summary, &length, (*variable).into());
        self.known.set(counted, Attribute::Nodes, nodes);
        self.note(Event::Children(length, self.known.path));
        counted
    }

    /// A first call of a recursive function, in a search for bounds.
    pub(super) fn recursion(
        &mut self,
        function: Function<'c>,
        arguments: &[Value],
        span: Span,
    ) -> Option<Value> {
        let Some(functions) = self.group_of(function) else { return Some(self.give_up(span)) };
        let entry = functions.iter().position(|member| member.name == function.name)?;
        let at = self.start(&functions, entry, arguments);
        let (first, calls) = ((self.known.next_value(), self.known.facts.next_atom()), self.rounds_begun);
        let (outer, failures, first_event) =
            (self.innermost.replace((at, false)), self.failures.take(), self.events.len());
        let (members, each) = loop {
            self.events.truncate(first_event);
            let round = self.round(&functions, at);
            let recursion = &mut self.recursions[at];
            if !recursion.recurrence.advance(&recursion.made, &self.known) || self.known.is_exhausted() {
                break round;
            }
        };
        let totals = self.totals(at, &members, first_event, first, (entry, arguments));
        let sizes = &self.known.sizes;
        let solution = self.recursions[at].recurrence.solve(&|step| totals.of(step, sizes));
        let result = solution.carried[self.recursions[at].result_of(entry)].clone();
        let rounds = Repetition {
            any: &|bound| totals.of_any(&solution.apply(bound, sizes), sizes),
            total: &|bound| totals.of(&solution.apply(bound, sizes), sizes),
            carried: None,
        };
        let mut all = each.repeated(span, &rounds);
        all.space.peak = &all.space.peak + &totals.count.calls.scaled(self.recursions[at].stack.1);
        self.tally.then(all);
        (self.recursions[at].solved, self.failures) = (Some(solution.carried), failures);
        if self.seeks_failures() {
            self.round(&functions, at);
        }
        self.events.truncate(first_event);
        (self.innermost, self.rounds_begun) = (outer, calls);
        let result = self.known.among(result, Source::Unknown)?;
        self.obey_law(function.name, arguments, result)
    }

    /// The members of a function's group, if all are plain functions.
    fn group_of(&self, function: Function<'c>) -> Option<Vec<Function<'c>>> {
        let Some(Binder::Global(global)) = function.name else { return Some(vec![function]) };
        let member = |&global| match &self.program.checked[global].body.term()?.kind {
            TermKind::Fun(parameters, body) => {
                Some(Function { parameters, body, frame: 0, name: Some(Binder::Global(global)) })
            }
            _ => None,
        };
        self.program.groups[&global].iter().map(member).collect()
    }

    fn start(&mut self, functions: &[Function<'c>], entry: usize, arguments: &[Value]) -> usize {
        let (mut recursion, mut roots) =
            (Recursion::new(functions.iter().filter_map(|it| it.name).collect()), Vec::new());
        for (member, function) in functions.iter().enumerate() {
            recursion.offsets.push(roots.len());
            tail_calls(function.body, &mut recursion.tail_calls);
            let given =
                arguments.iter().filter(|_| member == entry).map(|&argument| self.known.summarise(argument));
            roots.extend(given.chain(std::iter::repeat_with(Rc::default)).take(function.parameters.len()));
        }
        recursion.offsets.push(roots.len());
        recursion.recurrence = Recurrence::new(roots, functions.len());
        let children = self.known.sizes.placeholder();
        (recursion.children, recursion.recurrence.transient) = ((children, Bound::default()), Some(children));
        recursion.tail_calls.arrange();
        self.known.spend(functions.len() + recursion.tail_calls.len() / 8);
        (recursion.start, recursion.stack) = (self.known.next_value(), (self.stack, 0.0));
        self.recursions.push(recursion);
        self.recursions.len() - 1
    }

    /// Returns the ways through each member, and what any one call costs.
    fn round(&mut self, functions: &[Function<'c>], at: usize) -> (Vec<(Member, Ways)>, Tally) {
        let recursion = &mut self.recursions[at];
        recursion.made = vec![Rc::default(); recursion.result_of(functions.len())];
        let mut each = Tally::default();
        let walk = |(member, &function): (usize, &Function<'c>)| {
            let recursion = &mut self.recursions[at];
            recursion.caller = member;
            let carried = (recursion.offsets[member]..recursion.offsets[member + 1]).map(|root| {
                match &recursion.solved {
                    Some(solved) => solved[root].clone(),
                    None => recursion.recurrence.carried(root, None, &self.known),
                }
            });
            let summaries: Vec<_> = carried.collect();
            if summaries.iter().any(|summary| summary.is_empty()) {
                return Default::default();
            }
            let (walked, mut tally) = self.aside(|walker| {
                let (walked, result) = walker.walk_member(function, summaries, at);
                let (root, result) = (
                    walker.recursions[at].result_of(member),
                    result.map(|it| walker.known.outlasting(it, 0, walker.recursions[at].start)),
                );
                walker.recursions[at].made[root] = result.unwrap_or_default();
                walked
            });
            let ways = std::mem::take(&mut tally.ways);
            each.or(tally);
            (walked, ways)
        };
        (functions.iter().enumerate().map(walk).collect(), each)
    }

    fn totals(
        &mut self,
        at: usize,
        members: &[(Member, Ways)],
        first_event: usize,
        first: (Value, Atom),
        entry: (usize, &[Value]),
    ) -> Totals {
        let (recursion, uncounted) = (&self.recursions[at], Bound::Not(Unbounded::Recursion));
        let throughout = recursion.recurrence.solve(&|step| step * &uncounted);
        let calls = Event::calls(&self.events, members.iter().map(|(_, ways)| ways));
        let walked: Vec<Member> = members.iter().map(|(member, _)| member.clone()).collect();
        let count = match calls.filter(|_| !recursion.is_tangled) {
            None => Count { calls: uncounted, children: None },
            Some(calls) => {
                let measures = Measures::new(&walked, &calls, first, &mut self.known);
                let takes_children =
                    self.events[first_event..].iter().any(|event| matches!(event, Event::Children(..)));
                let (known, events) = (&mut self.known, &self.events[..]);
                Rounds { known, measures, members, events, entry, throughout: &throughout }
                    .count(&calls, takes_children)
            }
        };
        let (variable, most) = &recursion.children;
        let most = self.known.sizes.substituted(&throughout.apply(most, &self.known.sizes), &|it| {
            (it == *variable).then_some(Bound::Not(Unbounded::Growth))
        });
        Totals { count, children: (*variable, most) }
    }
}
