//! Calls: inlined, direct, through a closure, or in tail position.

use super::builder::{Builder, Destination};
use super::ir::{Atom, Callee, Operation, Repr, Statement, Var};
use super::{Known, Lowerer};
use crate::compiler::check::core::{LocalId, Term, TermKind};
use crate::runtime::code::FunctionId;
use crate::runtime::error::Span;
use crate::runtime::probe::Probe;

/// A function that has been evaluated as far as it needs to be.
pub(super) enum Callable<'c> {
    Inline(&'c [LocalId], &'c Term),
    /// A known function, and its closure if it reads one.
    Direct(FunctionId, Option<Atom>),
    Closure(Atom),
    /// One whose every result goes to a probe.
    Probed(Box<Self>, Probe),
}

impl<'c> Lowerer<'c> {
    pub(super) fn callable(&mut self, term: &'c Term) -> Callable<'c> {
        match term.kind {
            TermKind::Fun(ref parameters, ref body) => Callable::Inline(parameters, body),
            TermKind::Global(global) if matches!(self.known[global.0], Known::Function) => {
                match self.checked[global].body.term() {
                    Some(function)
                        if self.summaries[global.0].is_inlined() && self.effort.allows_inlining() =>
                    {
                        self.callable(function)
                    }
                    _ => Callable::Direct(self.out.globals[global.0], None),
                }
            }
            TermKind::Local(local) => match self.locals[local.0].function {
                Some(id) => Callable::Direct(id, self.built(id).takes_closure.then(|| self.atom(term))),
                None => Callable::Closure(self.atom(term)),
            },
            _ => Callable::Closure(self.atom(term)),
        }
    }

    pub(super) fn call(
        &mut self,
        callable: &Callable<'c>,
        mut arguments: Vec<Atom>,
        repr: Repr,
        span: Span,
        destination: Destination,
    ) {
        if span.start >= self.own_start {
            self.last_call = span;
        }
        let callee = match *callable {
            Callable::Inline(parameters, body) => {
                parameters
                    .iter()
                    .zip(arguments)
                    .for_each(|(&parameter, argument)| self.bind(parameter, argument, None));
                return self.lower(body, destination);
            }
            Callable::Direct(id, _) if destination == Destination::Return && self.function.id == Some(id) => {
                return self.restart(arguments, span);
            }
            Callable::Direct(id, closure) => {
                arguments.extend(closure);
                Callee::Direct(id)
            }
            Callable::Closure(closure) => Callee::Closure(closure),
            Callable::Probed(ref callable, Probe(event, point)) => {
                let result = self.call_for_value(callable, arguments, repr, span);
                self.probe(event, Some(point), result);
                return self.finish(result, span, destination);
            }
        };
        if destination == Destination::Return {
            let site = self.site(span);
            self.emit(Statement::TailCall(callee, arguments, site));
        } else {
            self.finish_operation(Operation::Call(callee, arguments), repr, span, destination);
        }
    }

    pub(super) fn call_for_value(
        &mut self,
        callable: &Callable<'c>,
        arguments: Vec<Atom>,
        repr: Repr,
        span: Span,
    ) -> Atom {
        self.receive(repr, |lowerer, destination| lowerer.call(callable, arguments, repr, span, destination))
    }

    /// A tail call of the function itself assigns its parameters, all at once, and loops.
    fn restart(&mut self, mut arguments: Vec<Atom>, span: Span) {
        for (at, argument) in arguments.iter_mut().enumerate() {
            if let Atom::Var(Var(overwritten)) = *argument
                && overwritten < at
            {
                *argument =
                    self.compute(Operation::Copy(*argument), self.function.variables[overwritten], span);
            }
        }
        for (at, argument) in
            arguments.into_iter().enumerate().filter(|&(at, argument)| argument != Atom::Var(Var(at)))
        {
            self.set(Var(at), Operation::Copy(argument), span);
        }
        self.function.is_loop = true;
        self.emit(Statement::Continue(Builder::TOP));
    }
}
