//! The walk: the typed core, run on symbolic values.
//!
//! It takes every branch, with the facts that lead there, and follows each call into its function. A loop or a
//! recursion is gone round until what it carries is known for any round. Every method returns `None` where the
//! program cannot go on: the facts are false, or it has failed, or the work has run out.
//!
//! That is the search for bounds. A proof of termination shares the forms and the primitives, but follows no
//! recursion and pays for nothing. Where it goes its own way is in [`relating`].

mod amounts;
mod branches;
mod calls;
mod contracts;
mod data;
mod decimals;
mod format;
mod json;
mod laws;
mod lookups;
mod primitives;
mod recursion;
mod relating;
mod traversals;
mod turns;

use std::rc::Rc;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use super::algebra::{Bound, Fact, Linear, Range};
use super::cost::{Event, Inlined, Tally, Weights};
use super::knowledge::{Attribute, Binder, Extent, Knowledge, Measure, Node, Source, Summary, Value};
use super::measures::Call;
use super::recursive::RecursiveTypes;
use crate::compiler::check::core::{Body, Checked, LocalId, Term, TermKind};
use crate::compiler::diagnostic::{Ends, Hazard, KnownRange, MayFail, Unbounded};
use crate::compiler::interface::Interface;
use crate::compiler::read::{Literal, Symbols};
use crate::compiler::types::{Head, Type};
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;
use crate::runtime::extension::Extension;
use crate::runtime::values::scalar::Comparison;
use recursion::Recursion;
pub(super) use relating::Clues;

/// What the deep stack has room for.
const DEEPEST: usize = 6_000;

/// What every walk of a program starts from.
pub struct Program<'c> {
    pub checked: &'c Checked,
    pub symbols: &'c Symbols,
    types: &'c RecursiveTypes<'c>,
    /// Whether each global may reach an `extern` or a capture.
    needs_host: Vec<bool>,
    /// The group of each global that is recursive.
    groups: HashMap<GlobalId, &'c [GlobalId]>,
    has_externs: bool,
    /// What contracts call the longest name.
    longest_name: OnceLock<usize>,
    inlined: OnceLock<Inlined>,
    /// Terms within terms, through calls, that the stack has room for.
    pub deepest: usize,
    /// Stands for the body of an `extern`.
    nothing: Term,
}

impl<'c> Program<'c> {
    pub fn new(checked: &'c Checked, symbols: &'c Symbols, types: &'c RecursiveTypes<'c>) -> Self {
        let recursive = checked.groups.iter().filter(|group| group.is_recursive);
        let groups = recursive
            .flat_map(|group| group.members.iter().map(|&member| (member, &group.members[..])))
            .collect();

        let has_externs = checked.globals.iter().any(|global| matches!(global.body, Body::Extern(_)));
        Self {
            checked,
            symbols,
            types,
            needs_host: checked.needs_host(),
            groups,
            has_externs,
            longest_name: OnceLock::new(),
            inlined: OnceLock::new(),
            deepest: DEEPEST,
            nothing: Term::invalid(Span::default()),
        }
    }

    /// Spares a rule the weighing of its module.
    pub fn after(self, settled: &Inlined) -> Self {
        Self { inlined: settled.clone().with_new(self.checked).into(), ..self }
    }

    fn longest_name(&self) -> usize {
        let variants = || self.checked.types.datatypes.iter().flat_map(|it| it.variant_names(self.symbols));
        *self.longest_name.get_or_init(|| variants().map(|names| names.longest()).max().unwrap_or(0))
    }
}

/// How a walk reads the program.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    /// Otherwise nothing is known of what a named function returns.
    pub follows_helpers: bool,
    /// What to take `=` on Numbers for, to see whether that would help.
    pub equality_as: Option<Comparison>,
}

/// One call of a function. A name is looked up in each frame from there to the outermost.
struct Frame {
    outer: Option<usize>,
    /// The recursion that it is a round of.
    recursion: Option<usize>,
}

pub struct Walker<'c> {
    program: &'c Program<'c>,
    reading: Reading,
    pub known: Knowledge<'c>,
    frames: Vec<Frame>,
    frame: usize,
    locals: HashMap<(usize, LocalId), Value>,
    globals: HashMap<GlobalId, Option<Value>>,
    /// The members of a group whose termination is in question.
    members: HashMap<Binder, Value>,
    recursions: Vec<Recursion>,
    /// The recursion that the walk is directly within, and whether a loop lies between.
    innermost: Option<(usize, bool)>,
    events: Vec<Event>,
    /// The calls among those members, and what has been noticed on the way to the next.
    calls: Vec<(Call, Clues)>,
    clues: Clues,
    /// The functions whose bodies have been walked for any arguments.
    escaped: HashSet<Value>,
    /// The two ends of each `range`.
    ranges: HashMap<Value, [Linear; 2]>,
    /// The Lists that a loop may run over without building them, so that no limit holds of their lengths.
    unbuilt: HashSet<Value>,
    laws: HashMap<GlobalId, Option<laws::Law>>,
    /// The `range`s that a loop is sure to run over in that way.
    looped_ranges: HashSet<*const Term>,
    externs: HashMap<GlobalId, calls::Extern>,
    lookups: lookups::Lookups<'c>,
    /// The Options that hold the children of a Json.
    opened: HashSet<Value>,
    /// The Maps that are sure to have as many entries as their size says, as one of the host's is not.
    exact: HashSet<Value>,
    /// The next function to be entered is part of the code around it.
    is_paid_for: bool,
    depth: usize,
    visits: usize,
    /// How many calls of a recursion that is under way have been met.
    rounds_begun: usize,
    /// The bytes of the frames of the calls that have led here, where a recursion has only one of each.
    stack: f64,
    pub deepest_stack: f64,
    weights: Option<Weights<'c>>,
    pub tally: Tally,
    /// What the definitions that a run computes for itself have cost, and those that are constants.
    pub definitions: [Tally; 2],
    /// There is no list unless failures are sought.
    pub failures: Option<Vec<(Span, MayFail)>>,
    /// Those of the definitions that a run computes for itself.
    pub early_failures: Vec<(Span, MayFail)>,
    /// The calls that have led here.
    callers: Vec<Span>,
}

impl<'c> Walker<'c> {
    /// With an interface the walk seeks bounds. Without, it learns only how values relate.
    pub fn new(
        program: &'c Program<'c>,
        interface: Option<&'c Interface>,
        reading: Reading,
        most_work: usize,
    ) -> Self {
        Self {
            program,
            reading,
            known: Knowledge::new(program.types, interface, most_work),
            frames: vec![Frame { outer: None, recursion: None }],
            frame: 0,
            locals: HashMap::default(),
            globals: HashMap::default(),
            members: HashMap::default(),
            recursions: Vec::new(),
            innermost: None,
            events: Vec::new(),
            calls: Vec::new(),
            clues: Clues::default(),
            escaped: HashSet::default(),
            ranges: HashMap::default(),
            unbuilt: HashSet::default(),
            laws: HashMap::default(),
            looped_ranges: HashSet::default(),
            externs: HashMap::default(),
            lookups: Default::default(),
            opened: HashSet::default(),
            exact: HashSet::default(),
            is_paid_for: false,
            depth: 0,
            visits: 0,
            rounds_begun: 0,
            stack: 0.0,
            deepest_stack: 0.0,
            weights: interface.map(|_| {
                Weights::new(program.checked, program.inlined.get_or_init(|| Inlined::of(program.checked)))
            }),
            tally: Tally::default(),
            definitions: Default::default(),
            failures: None,
            early_failures: Vec::new(),
            callers: Vec::new(),
        }
    }

    pub fn walk(&mut self, term: &'c Term) -> Option<Value> {
        let value = self.callee(term)?;
        if !self.known.seeks_bounds()
            && matches!(term.kind, TermKind::Fun(..) | TermKind::Global(_) | TermKind::Local(_))
        {
            self.escape(value, term.span);
        }
        Some(value)
    }

    /// Walks a term whose value, if it is a function, is only to be called.
    fn callee(&mut self, term: &'c Term) -> Option<Value> {
        let (kept, calls) = (self.tally.space.kept.clone(), self.rounds_begun);
        let value = self.deeper(|walker| walker.value_of(term));
        let own = self.weigh(|weights| weights.bytes(term));
        self.tally.space.keep(&Bound::constant(own));
        // What a recursive call is given, or is made in the midst of, lives on into the next round.
        if calls == self.rounds_begun
            && matches!(self.head(term), Some(Head::Number | Head::Float | Head::Boolean))
        {
            self.tally.space.kept = kept;
        }
        value
    }

    fn head(&self, term: &Term) -> Option<Head> {
        self.program.checked.types.head(term.ty)
    }

    fn deeper(&mut self, walk: impl FnOnce(&mut Self) -> Option<Value>) -> Option<Value> {
        if self.depth > self.program.deepest {
            self.known.exhaust();
        }
        if self.known.is_exhausted() {
            return None;
        }
        self.visits += 1;
        self.known.spend(usize::from(self.visits.is_multiple_of(8)));
        self.depth += 1;
        let value = walk(self);
        self.depth -= 1;
        value
    }

    fn value_of(&mut self, term: &'c Term) -> Option<Value> {
        match &term.kind {
            TermKind::Literal(literal) => Some(self.literal(literal, term)),
            TermKind::Local(local) => Some(self.local(*local)),
            TermKind::Global(global) => self.global(*global),
            TermKind::Fun(parameters, body) => Some(self.function(parameters, body, None)),
            TermKind::Call(callee, arguments) => {
                let (function, arguments) = (self.callee(callee)?, self.walk_all(arguments)?);
                self.call(function, &arguments, callee.span)
            }
            TermKind::Apply(primitive, arguments) => self.primitive(primitive.get(), arguments, term),
            TermKind::Construct(variant, fields) => self.construct(*variant, fields),
            TermKind::Select(receiver, field) => self.select(receiver, *field, term.span),
            TermKind::Update(record, changes) => self.update(record, changes),
            TermKind::StreamCons(head, tail) => self.stream_cons(head, tail),
            TermKind::Let(bindings, body) => self.bind_all(bindings).and_then(|()| self.walk(body)),
            TermKind::Rec(rec) => self.bind_rec(rec).and_then(|()| self.walk(&rec.body)),
            TermKind::If(arms, otherwise) => self.conditional(arms, otherwise),
            TermKind::Logic(connective, operands) => self.logic(*connective, operands),
            TermKind::Cases(subject, clauses) => self.cases(subject, clauses),
            TermKind::IfSome(bindings, branches) => self.if_some(bindings, branches),
            TermKind::Formatted(value, spec) => self.formatted(value, *spec),
            TermKind::Invalid => Some(self.known.unknown(Source::Unknown)),
        }
    }

    fn walk_all(&mut self, terms: &'c [Term]) -> Option<Vec<Value>> {
        terms.iter().map(|term| self.walk(term)).collect()
    }

    fn bind(&mut self, local: LocalId, value: Value) {
        self.known.spend(1);
        self.locals.insert((self.frame, local), value);
    }

    fn bind_all(&mut self, bindings: &'c [(LocalId, Term)]) -> Option<()> {
        bindings.iter().try_for_each(|(local, value)| self.walk(value).map(|value| self.bind(*local, value)))
    }

    fn frames_from(&self, frame: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(frame), |&frame| self.frames[frame].outer)
    }

    /// A local that is bound outside all that is walked is the same throughout.
    fn local(&mut self, local: LocalId) -> Value {
        let mut frames = self.frames_from(self.frame).chain([0]).enumerate();
        let found = frames.find_map(|(passed, frame)| {
            self.known.spend(usize::from(passed % 16 == 15));
            self.locals.get(&(frame, local)).copied()
        });
        drop(frames);
        found.unwrap_or_else(|| *self.locals.entry((0, local)).or_insert(self.known.unknown(Source::Nothing)))
    }

    fn literal(&mut self, literal: &Literal, term: &Term) -> Value {
        if let Some(scale) = self.scale(term.ty) {
            return self.amount_literal(literal, scale, term.span);
        }
        match (literal, self.program.checked.types.head(term.ty)) {
            (Literal::Integer(number), Some(Head::Number)) => self.known.number(i128::from(*number).into()),
            (Literal::Boolean(truth), _) => {
                let cases = [*truth, !truth].map(|is_out| is_out.then(Fact::never).into_iter().collect());
                self.known.boolean(cases, Source::Nothing)
            }

            (Literal::String(text), Some(Head::Extension(extension))) if self.known.seeks_bounds() => {
                self.known.spend(text.len() / 16);
                let size = extension.size_of_literal(self.program.checked.packed(extension, text));
                let mut summary = Summary::measured(Measure::Text, Extent::exactly(size));
                if extension == Extension::Regex {
                    summary = summary.bounded(Measure::Widest, Bound::constant(text.len() as f64));
                }
                self.known.add(Node::Among(Rc::new(summary)), Source::Nothing)
            }
            (Literal::String(text), Some(Head::String)) => self.text_literal(text),
            _ => self.known.scalar(Source::Nothing),
        }
    }

    fn text_literal(&mut self, text: &str) -> Value {
        self.known.spend(text.len() / 256);
        let scalars = text.chars().count();
        let extent = || Extent { above: Bound::constant(text.len() as f64), ..Extent::exactly(scalars) };
        let summary = self.known.described(|_| Rc::new(Summary::measured(Measure::Text, extent())));
        let value = self.known.add(Node::Among(summary), Source::Nothing);
        self.known.set(value, Attribute::TEXT, (scalars as i128).into());
        value
    }

    fn pay(&mut self, steps: Bound, span: Span) {
        self.known.spend(steps.polynomial().map_or(0, |it| it.terms().len()));
        self.tally.steps = &self.tally.steps + &steps;
        self.tally.blame(span, steps);
    }

    /// The steps of the code itself, for one call or one turn.
    fn weight(&mut self, term: &Term) -> Bound {
        Bound::constant(self.weigh(|weights| weights.steps(term)))
    }

    fn weigh(&mut self, ask: impl FnOnce(&mut Weights<'c>) -> f64) -> f64 {
        let Some(weights) = &mut self.weights else { return 0.0 };
        let amount = ask(weights);
        self.known.spend(std::mem::take(&mut weights.looks) / 4);
        amount
    }

    /// Does some work on a tally of its own, and then stands where it did.
    fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Tally) {
        let (path, outer) = (self.known.path, std::mem::take(&mut self.tally));
        let result = work(self);
        self.known.path = path;
        (result, std::mem::replace(&mut self.tally, outer))
    }

    fn seeks_failures(&self) -> bool {
        self.failures.as_ref().is_some_and(|failures| failures.len() < 20)
    }

    /// Notes that the operation here fails, if it is ever reached.
    fn may_fail(&mut self, span: Span, hazard: Hazard, known: Vec<KnownRange>) {
        if self.seeks_failures() && !self.known.facts.contradict(self.known.path) {
            let failure = MayFail { hazard, known, calls: self.callers.clone() };
            self.failures.iter_mut().for_each(|failures| failures.push((span, failure.clone())));
        }
    }

    /// Notes that an operation fails unless `low ≤ high`, and goes on where it does not.
    fn require(
        &mut self,
        [low, high]: [&Linear; 2],
        hazard: Hazard,
        operation: &Operation<'_>,
    ) -> Option<()> {
        if self.seeks_failures() && !self.known.proves_at_most(low, high) {
            let known = self.ranges_of(operation);
            self.may_fail(operation.span, hazard, known);
        }
        self.known.assume([low.at_most(high)])
    }

    /// What is known of an operation's operands, for an error.
    fn ranges_of(&mut self, operation: &Operation<'_>) -> Vec<KnownRange> {
        let operands = operation.terms.iter().zip(operation.values).take(4);
        let unknown = operands.filter(|(term, _)| !matches!(term.kind, TermKind::Literal(_)));
        unknown
            .filter_map(|(term, &value)| {
                Some(KnownRange { span: term.span, ends: self.ends(value, term.ty)? })
            })
            .collect()
    }

    fn ends(&mut self, value: Value, ty: Type) -> Option<Ends> {
        if let Some(scale) = self.scale(ty) {
            return Some(self.ends_on(scale, value));
        }
        let (attribute, limits) = match self.program.checked.types.head(ty)? {
            Head::Number => (Attribute::NUMBER, Range::NUMBER),
            Head::List | Head::Stream => (Attribute::LENGTH, Range::LENGTH),
            Head::String => (Attribute::TEXT, Range::LENGTH),
            _ => return None,
        };
        let ends = self.ends_within(value, attribute, limits);
        Some(if attribute == Attribute::NUMBER { Ends::Number(ends) } else { Ends::Length(ends) })
    }

    /// Each end of an attribute's range, unless it is that of the type.
    fn ends_within(&mut self, value: Value, attribute: Attribute, limits: Range) -> [Option<i64>; 2] {
        let linear = self.known.attribute(value, attribute);
        let Range { low, high } = self.known.facts.range(&linear, self.known.path).meet(limits);
        [(low, limits.low), (high, limits.high)].map(|(end, limit)| (end != limit).then_some(end as i64))
    }

    /// A value that the walk cannot follow, so that neither its cost nor its failures are known.
    fn give_up(&mut self, span: Span) -> Value {
        self.pay(Bound::Not(Unbounded::Function), span);
        self.may_fail(span, Hazard::UnknownFunction, Vec::new());
        self.known.unknown(Source::Unknown)
    }
}

/// A use of a primitive.
struct Operation<'o> {
    terms: &'o [Term],
    values: &'o [Value],
    span: Span,
}
