//! What must happen before an expression has a value, and what becomes of a failure on the way.
//!
//! Steps gather up to the nearest form that may leave its part unevaluated. They are then wrapped around that part's code,
//! so that a failure goes to a [`Sink`].

use picky_core::compiler::rule::Encoding;

use super::{Term, Translator};
use crate::advice::{Failure, Guard};
use crate::code::{Code, Form};
use crate::mistake::Refused;
use crate::read::syntax::Literal;
use crate::types::Type;

/// A place among the failures of a translation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FailureId(usize);

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// Any failure here is the failure of the whole expression.
    Raise,
    /// Something further out may absorb one.
    Catch,
}

#[derive(Clone, Copy)]
pub enum Step<'a> {
    Name(&'a str, Code<'a>),
    /// Names the value of an Option.
    Unwrap(&'a str, Code<'a>, FailureId),
    Require(Code<'a>, FailureId),
    /// Names an outcome, which may be any of these failures.
    Settle(&'a str, Code<'a>, &'a [FailureId]),
}

/// How code gives its value or its failure.
#[derive(Clone, Copy, PartialEq)]
pub enum Sink {
    /// The value itself. A failure stops the run.
    Value,
    /// A Number: 0 for false, 1 for true, or two more than a [`FailureId`].
    Outcome,
    /// An Option, which does not say what has failed.
    Option,
}

#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub steps: &'a [Step<'a>],
    pub term: Term<'a>,
}

impl Step<'_> {
    fn failures(&self) -> &[FailureId] {
        match self {
            Self::Name(..) => &[],
            Self::Unwrap(_, _, failure) | Self::Require(_, failure) => std::slice::from_ref(failure),
            Self::Settle(_, _, failures) => failures,
        }
    }
}

impl Block<'_> {
    pub fn may_fail(&self) -> bool {
        self.steps.iter().any(|step| !step.failures().is_empty())
    }
}

impl<'a> Translator<'a> {
    /// A failure of the current expression. One that is written again is the same.
    pub(super) fn failure(&mut self, message: &'a str, guard: Guard<'a>) -> FailureId {
        const LOOKED_AT: usize = 32;
        let is_same = |it: &Failure<'_>| it.message == message && it.written == self.written();
        let first = self.failures.len().saturating_sub(LOOKED_AT);
        let earlier = self.failures[first..].iter().position(is_same).filter(|_| self.mode == Mode::Catch);
        FailureId(earlier.map(|at| first + at).unwrap_or_else(|| {
            self.failures.push(Failure { part: self.current.part, written: self.written(), message, guard });
            self.failures.len() - 1
        }))
    }

    fn written(&self) -> &'a str {
        &self.text[self.current.span.range()]
    }

    /// The value of an Option, whose `None` is a failure.
    pub(super) fn unwrap(&mut self, option: Code<'a>, hint: &'a str, failure: FailureId) -> Code<'a> {
        let name = self.fresh(hint);
        self.steps.push(Step::Unwrap(name, self.marked(option, Encoding::Success), failure));
        self.name(name)
    }

    pub(super) fn require(&mut self, test: Code<'a>, failure: FailureId) {
        self.steps.push(Step::Require(self.marked(test, Encoding::Guard), failure));
    }

    /// The same term, in a form that may be written more than once.
    pub(super) fn named(&mut self, term: Term<'a>) -> Term<'a> {
        if term.code.is_plain() {
            return term;
        }
        let name = self.fresh("value");
        self.steps.push(Step::Name(name, term.code));
        Term::new(self.name(name), term.ty)
    }

    /// Keeps the steps of some work to itself.
    pub(super) fn block(
        &mut self,
        mode: Mode,
        work: impl FnOnce(&mut Self) -> Refused<Term<'a>>,
    ) -> Refused<Block<'a>> {
        let (outer, steps, known) =
            (std::mem::replace(&mut self.mode, mode), self.steps.len(), self.known.len());
        let term = work(self)?;
        self.mode = outer;
        self.known.truncate(known);
        Ok(Block { steps: self.arena.alloc_slice_fill_iter(self.steps.drain(steps..)), term })
    }

    /// Goes on with a block, to change its term.
    pub(super) fn resumed(
        &mut self,
        block: Block<'a>,
        change: impl FnOnce(&mut Self, Term<'a>) -> Refused<Term<'a>>,
    ) -> Refused<Block<'a>> {
        self.block(self.mode, |it| {
            it.steps.extend(block.steps);
            change(it, block.term)
        })
    }

    /// The sink for a value of this type that one of some blocks gives.
    pub(super) fn sink_for<'b>(&self, ty: Type<'a>, blocks: impl IntoIterator<Item = &'b Block<'b>>) -> Sink {
        match self.mode == Mode::Catch && blocks.into_iter().any(Block::may_fail) {
            true if ty == Type::Bool => Sink::Outcome,
            true => Sink::Option,
            false => Sink::Value,
        }
    }

    pub(super) fn sealed(&self, block: Block<'a>) -> Code<'a> {
        self.deliver(block, Sink::Value)
    }

    pub(super) fn deliver(&self, Block { steps, term }: Block<'a>, sink: Sink) -> Code<'a> {
        let (steps, value) = match (sink, steps, term.code.unmarked()) {
            (Sink::Outcome, [earlier @ .., Step::Settle(name, outcome, _)], Form::Truth(truth))
                if name == truth =>
            {
                (earlier, *outcome)
            }
            (Sink::Outcome, ..) => (steps, self.code("{if $0 1 0}", [term.code])),
            (Sink::Option, ..) => (steps, self.code("{Some $0}", [term.code])),
            (Sink::Value, ..) => (steps, term.code),
        };
        self.guarded(steps, value, sink)
    }

    /// Takes some steps before code that already gives to the sink.
    pub(super) fn guarded(&self, steps: &[Step<'a>], value: Code<'a>, sink: Sink) -> Code<'a> {
        steps.iter().rfold(value, |rest, step| match *step {
            Step::Name(name, value) => self.code("{with {$0 $1} $2}", [self.name(name), value, rest]),
            Step::Unwrap(name, option, failure) => self.code(
                "{if-some {[$0 $1]} $2 $3}",
                [self.name(name), option, rest, self.failed(failure, sink)],
            ),
            Step::Require(test, failure) => {
                self.code("{if $0 $1 $2}", [test, rest, self.failed(failure, sink)])
            }
            Step::Settle(name, outcome, failures) => {
                let name = self.name(name);
                let failed = if sink == Sink::Outcome { name } else { self.one_of(name, failures, sink) };
                self.code("{with {$0 $1} {if {< $0 2} $2 $3}}", [name, outcome, rest, failed])
            }
        })
    }

    pub(super) fn failed(&self, FailureId(id): FailureId, sink: Sink) -> Code<'a> {
        let Failure { part, message, .. } = self.failures[id];
        match sink {
            Sink::Value => self.arena.alloc(Form::Marked(
                self.arena.alloc(Form::Raise(id, message)),
                part,
                Encoding::Other,
            )),
            Sink::Outcome => self.literal(Literal::Int(id as i64 + 2)).code,
            Sink::Option => self.name("None"),
        }
    }

    fn one_of(&self, outcome: Code<'a>, failures: &[FailureId], sink: Sink) -> Code<'a> {
        let (&last, others) = failures.split_last().expect("an outcome that cannot fail is not settled");
        if others.is_empty() || sink == Sink::Option {
            return self.failed(last, sink);
        }
        let clause =
            |&it: &FailureId| self.code("[$0 $1]", [self.failed(it, Sink::Outcome), self.failed(it, sink)]);
        self.code(
            "{cases $0 $1 [_ $2]}",
            [outcome, self.row(others.iter().map(clause)), self.failed(last, sink)],
        )
    }

    /// The value of code that gives to a sink, and so may end in a failure of one of these blocks.
    pub(super) fn receive<'b>(
        &mut self,
        (code, ty): (Code<'a>, Type<'a>),
        sink: Sink,
        blocks: impl IntoIterator<Item = &'b Block<'b>>,
    ) -> Term<'a> {
        let code = match sink {
            Sink::Value => code,
            Sink::Outcome => {
                let (name, failures) = (self.fresh("outcome"), self.failures_of(blocks));
                self.steps.push(Step::Settle(name, self.marked(code, Encoding::Outcome), failures));
                self.arena.alloc(Form::Truth(name))
            }
            Sink::Option => {
                let failure = self.any_failure(blocks);
                self.unwrap(code, "value", failure)
            }
        };
        Term::new(code, ty)
    }

    fn failures_of<'b>(&self, blocks: impl IntoIterator<Item = &'b Block<'b>>) -> &'a [FailureId] {
        let all = blocks.into_iter().flat_map(|block| block.steps).flat_map(Step::failures).copied();
        let mut all = bumpalo::collections::Vec::from_iter_in(all, self.arena);
        all.sort_unstable();
        all.dedup();
        all.into_bump_slice()
    }

    /// One failure that stands for all those of some blocks.
    pub(super) fn any_failure<'b>(&mut self, blocks: impl IntoIterator<Item = &'b Block<'b>>) -> FailureId {
        const NAMED: usize = 3;
        let all = self.failures_of(blocks);
        if let [only] = all {
            return *only;
        }
        let mut messages: Vec<&str> = Vec::new();
        for message in all.iter().flat_map(|it| self.failures[it.0].message.split(", or ")) {
            messages.extend((messages.len() <= NAMED && !messages.contains(&message)).then_some(message));
        }
        messages.iter_mut().skip(NAMED).for_each(|message| *message = "another error");
        self.failure(self.arena.alloc_str(&messages.join(", or ")), self.failures[all[0].0].guard)
    }

    /// A choice between two blocks whose terms have one type. `template` has them last.
    pub(super) fn either(
        &mut self,
        template: &'static str,
        [first, second]: [Code<'a>; 2],
        blocks: [Block<'a>; 2],
    ) -> Term<'a> {
        let ty = blocks[0].term.ty;
        let sink = self.sink_for(ty, &blocks);
        let [then, otherwise] = blocks.map(|block| self.deliver(block, sink));
        self.receive((self.code(template, [first, second, then, otherwise]), ty), sink, &blocks)
    }
}
