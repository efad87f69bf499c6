//! Building one function, and closure conversion.

use foldhash::HashMap;

use super::Lowerer;
use super::ir::{Atom, Function, Label, Operation, Repr, Statement, Test, Var};
use super::reads::Reads;
use crate::compiler::check::core::{LocalId, Term};
use crate::compiler::order::Arrange;
use crate::compiler::types::{Head, Type};
use crate::runtime::code::FunctionId;
use crate::runtime::error::Span;
use crate::runtime::probe::{Event, PointId};
use crate::runtime::values::{Kind, Value};

/// Where the value of a term goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Destination {
    Return,
    Var(Var),
    /// The value is a Boolean, and if it is this one, the block is left.
    BreakIf(bool, Label),
}

/// Where a local of the core is.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub atom: Atom,
    /// How many functions enclose the one that holds `atom`.
    pub depth: usize,
    /// The function that it is a closure of, if that is known.
    pub function: Option<FunctionId>,
}

impl Binding {
    pub const UNBOUND: Self = Self { atom: Atom::Constant(Value::UNSET), depth: 0, function: None };
}

#[derive(Default)]
pub(super) struct Builder {
    pub id: Option<FunctionId>,
    pub arity: usize,
    pub variables: Vec<Repr>,
    labels: usize,
    pub statements: Vec<Statement>,
    /// Whether it calls itself in tail position, which restarts the loop [`Builder::TOP`].
    pub is_loop: bool,
    /// The place in its closure of each local that it takes from an enclosing function.
    captures: HashMap<LocalId, usize>,
    pub reads: Reads,
    /// The point that each of its returns must tell of, if it has probes and tail calls too.
    pub leaves: Option<PointId>,
    /// The variables whose List will be added to another that is being gathered, and that one.
    pub poured: HashMap<Var, Var>,
    /// The fields of each value that is only taken apart, and so is never built.
    pub unbuilt: HashMap<Var, Vec<Atom>>,
}

impl Builder {
    pub const TOP: Label = Label(0);

    pub fn closure(&self) -> Atom {
        Atom::Var(Var(self.arity))
    }
}

impl<'c> Lowerer<'c> {
    pub(super) fn repr(&self, ty: Type) -> Repr {
        match self.checked.types.head(ty) {
            Some(Head::Number) => Repr::Number,
            Some(Head::Float) => Repr::Float,
            Some(Head::Boolean) => Repr::Boolean,
            _ => Repr::Value,
        }
    }

    pub(super) fn local_repr(&self, local: LocalId) -> Repr {
        self.repr(self.checked.locals[local.0].scheme.ty)
    }

    pub(super) fn reserve_function(&mut self) -> FunctionId {
        self.effort.count_function();
        self.out.functions.push(Function::default());
        FunctionId(self.out.first_function + self.out.functions.len() as u32 - 1)
    }

    /// What has been built of a function so far.
    pub(super) fn built(&mut self, id: FunctionId) -> &mut Function {
        &mut self.out.functions[(id.0 - self.out.first_function) as usize]
    }

    pub(super) fn begin_function(&mut self, id: FunctionId, mut variables: Vec<Repr>) {
        let arity = variables.len();
        variables.push(Repr::Value);
        let builder = Builder { id: Some(id), arity, variables, ..Builder::default() };
        self.enclosing.push(std::mem::replace(&mut self.function, builder));
    }

    /// Returns the locals that the function's closure must hold, in order.
    pub(super) fn end_function(&mut self, span: Span) -> Vec<LocalId> {
        let built = std::mem::replace(&mut self.function, self.enclosing.pop().unwrap_or_default());
        let Builder { id: Some(id), arity, variables, mut statements, is_loop, captures, .. } = built else {
            return Vec::new();
        };
        if is_loop {
            statements = vec![Statement::Loop(Builder::TOP, statements, self.site(span))];
        }
        let function = self.built(id);
        (function.arity, function.variables, function.body) = (arity, variables, statements);
        function.takes_closure |= !captures.is_empty();
        let mut captures: Vec<(LocalId, usize)> = captures.into_iter().collect();
        captures.arrange_by_key(|&(_, at)| at);
        captures.into_iter().map(|(local, _)| local).collect()
    }

    /// `itself` is the name by which the body reaches its own closure, so no closure is ever part of a cycle.
    pub(super) fn build_function(
        &mut self,
        id: FunctionId,
        parameters: &[LocalId],
        body: &'c Term,
        itself: Option<LocalId>,
    ) -> Vec<LocalId> {
        self.begin_function(id, parameters.iter().map(|&local| self.local_repr(local)).collect());
        parameters.iter().enumerate().for_each(|(at, &local)| self.bind(local, Atom::Var(Var(at)), None));
        if let Some(itself) = itself {
            self.built(id).takes_closure = true;
            self.bind(itself, self.function.closure(), Some(id));
        }
        self.lower(body, Destination::Return);
        self.end_function(body.span)
    }

    pub(super) fn closure(&mut self, id: FunctionId, captures: &[LocalId], span: Span) -> Atom {
        let captures = if self.gives_up_at(span) { &[] } else { captures };
        let captures: Vec<Atom> = captures.iter().map(|&local| self.local(local, span)).collect();
        self.object(Value::new(Kind::Closure, id.0, captures.len() as u32), captures, span)
    }

    pub(super) fn bind(&mut self, local: LocalId, atom: Atom, function: Option<FunctionId>) {
        self.locals[local.0] = Binding { atom, depth: self.enclosing.len(), function };
    }

    pub(super) fn local(&mut self, local: LocalId, span: Span) -> Atom {
        let Binding { atom, depth, .. } = self.locals[local.0];
        if depth == self.enclosing.len() || matches!(atom, Atom::Constant(_)) {
            return atom;
        }
        let next = self.function.captures.len();
        let at = *self.function.captures.entry(local).or_insert(next);
        self.field(self.function.closure(), at, None, self.local_repr(local), span)
    }

    pub(super) fn variable(&mut self, repr: Repr) -> Var {
        self.function.variables.push(repr);
        Var(self.function.variables.len() - 1)
    }

    pub(super) fn emit(&mut self, statement: Statement) {
        if let Statement::Break(label)
        | Statement::BreakIf(_, _, label, _)
        | Statement::Accumulate { added: label, .. }
        | Statement::Next { done: label, .. } = statement
        {
            self.function.reads.leave(label);
        }
        self.effort.count_statement();
        self.function.statements.push(statement);
    }

    pub(super) fn set(&mut self, var: Var, operation: Operation, span: Span) {
        let site = self.site(span);
        self.emit(Statement::Set(var, operation, site));
    }

    pub(super) fn compute(&mut self, operation: Operation, repr: Repr, span: Span) -> Atom {
        if let Operation::Field(Atom::Var(whole), index, _) = operation
            && let Some(fields) = self.function.unbuilt.get(&whole)
        {
            return fields[index];
        }
        let var = self.variable(repr);
        self.set(var, operation, span);
        Atom::Var(var)
    }

    /// A variable that will be assigned again.
    pub(super) fn mutable(&mut self, initial: Atom, repr: Repr, span: Span) -> Var {
        let var = self.variable(repr);
        self.set(var, Operation::Copy(initial), span);
        var
    }

    pub(super) fn break_if(&mut self, test: Test, answer: bool, label: Label, span: Span) {
        let site = self.site(span);
        self.emit(Statement::BreakIf(test, answer, label, site));
    }

    fn nested(&mut self, build: impl FnOnce(&mut Self, Label)) -> (Label, Vec<Statement>) {
        self.function.labels += 1;
        let (label, start) = (Label(self.function.labels), self.function.statements.len());
        self.function.reads.open(label);
        build(self, label);
        self.effort.count_looks(self.function.reads.depth() / 16);
        self.function.reads.close();
        (label, self.function.statements.split_off(start))
    }

    pub(super) fn block(&mut self, build: impl FnOnce(&mut Self, Label)) {
        let (label, body) = self.nested(build);
        self.emit(Statement::Block(label, body));
    }

    pub(super) fn repeat(&mut self, span: Span, build: impl FnOnce(&mut Self, Label)) {
        let ((label, body), site) = (self.nested(build), self.site(span));
        self.emit(Statement::Loop(label, body, site));
    }

    /// One of several alternatives in the block `end`. It may leave its own block to go on to the next.
    pub(super) fn alternative(&mut self, end: Label, build: impl FnOnce(&mut Self, Label)) {
        self.block(|lowerer, next| {
            build(lowerer, next);
            let last = lowerer.function.statements.last();
            if !matches!(
                last,
                Some(
                    Statement::Return(_)
                        | Statement::TailCall(..)
                        | Statement::Continue(_)
                        | Statement::Break(_)
                )
            ) {
                lowerer.emit(Statement::Break(end));
            }
        });
    }

    /// Runs `build`, which sends a value to the destination that it is given, and returns that value.
    pub(super) fn receive(&mut self, repr: Repr, build: impl FnOnce(&mut Self, Destination)) -> Atom {
        let var = self.variable(repr);
        build(self, Destination::Var(var));
        // Every choice is inside a block, so a copy out here is the only assignment.
        let is_copy =
            |last: &mut Statement| matches!(last, Statement::Set(set, Operation::Copy(_), _) if *set == var);
        match self.function.statements.pop_if(is_copy) {
            Some(Statement::Set(_, Operation::Copy(atom), _)) => {
                self.effort.discount_statement();
                atom
            }
            _ => Atom::Var(var),
        }
    }

    pub(super) fn finish(&mut self, atom: Atom, span: Span, destination: Destination) {
        match (destination, atom) {
            (Destination::Return, _) => {
                self.probe(Event::Leave, self.function.leaves, atom);
                self.emit(Statement::Return(atom));
            }
            (Destination::Var(var), _) => self.set(var, Operation::Copy(atom), span),
            (Destination::BreakIf(answer, label), Atom::Var(_)) => {
                self.break_if(Test::Boolean(atom), answer, label, span)
            }
            (Destination::BreakIf(answer, label), Atom::Constant(value)) => {
                if value.as_boolean() == answer {
                    self.emit(Statement::Break(label));
                }
            }
        }
    }

    pub(super) fn finish_operation(
        &mut self,
        operation: Operation,
        repr: Repr,
        span: Span,
        destination: Destination,
    ) {
        if let Destination::Var(var) = destination {
            return self.set(var, operation, span);
        }
        let atom = self.compute(operation, repr, span);
        self.finish(atom, span, destination);
    }

    /// Finishes with the Boolean that `branch` decides, when given a [`Destination::BreakIf`].
    pub(super) fn finish_branch(
        &mut self,
        span: Span,
        destination: Destination,
        branch: impl FnOnce(&mut Self, bool, Label),
    ) {
        if let Destination::BreakIf(answer, label) = destination {
            return branch(self, answer, label);
        }
        self.block(|lowerer, end| {
            lowerer.alternative(end, |lowerer, no| {
                branch(lowerer, false, no);
                lowerer.finish(Atom::Constant(Value::boolean(true)), span, destination);
            });
            lowerer.finish(Atom::Constant(Value::boolean(false)), span, destination);
        });
    }

    /// Finishes with whether `test` gives `wanted`.
    pub(super) fn finish_test(&mut self, test: Test, wanted: bool, span: Span, destination: Destination) {
        self.finish_branch(span, destination, |lowerer, answer, label| {
            lowerer.break_if(test, answer == wanted, label, span)
        });
    }
}
