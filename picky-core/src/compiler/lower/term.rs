//! Each form of the core.

use super::builder::Destination;
use super::dispatch::{Choice, FEWEST_ROWS};
use super::ir::{Atom, Operation, Repr, Test};
use super::{Known, Lowerer};
use crate::compiler::check::core::{Connective, LocalId, Term, TermKind};
use crate::compiler::read::Literal;
use crate::compiler::types::Head;
use crate::runtime::code::{FunctionId, GlobalId};
use crate::runtime::error::Span;
use crate::runtime::library::Helper;
use crate::runtime::values::{Kind, Value};

/// A stream that has a head.
const STREAM: Value = Value::new(Kind::Stream, 0, 1);

impl<'c> Lowerer<'c> {
    pub(super) fn lower(&mut self, term: &'c Term, destination: Destination) {
        match self.probes_of(term) {
            Some(probes) => self.lower_with_probes(term, probes, destination),
            None => self.lower_bare(term, destination),
        }
    }

    pub(super) fn lower_bare(&mut self, term: &'c Term, destination: Destination) {
        let span = term.span;
        self.effort.count_looks(1);
        if self.gives_up_at(span) {
            return;
        }
        match &term.kind {
            TermKind::Call(callee, arguments) => {
                let (callee, arguments) = (self.callable(callee), self.atoms(arguments));
                self.probe_tail_call(term);
                self.call(&callee, arguments, self.repr(term.ty), span, destination);
            }
            TermKind::Apply(id, arguments) => self.primitive(*id, arguments, term, destination),
            TermKind::Construct(variant, fields) => self.construct(*variant, fields, span, destination),
            TermKind::Select(receiver, field) => self.select(receiver, *field, term, destination),
            TermKind::Update(record, changes) => self.update(record, changes, span, destination),
            TermKind::Let(bindings, body) => {
                self.bind_all(bindings);
                self.lower(body, destination);
            }
            TermKind::Rec(rec) => {
                self.bind_recursive(rec.name, &rec.value);
                self.lower(&rec.body, destination);
            }
            TermKind::If(arms, otherwise) => {
                let is_in_turn = self.probes_of(term).is_some_and(|probes| probes.is_in_turn);
                self.conditional(arms, otherwise, arms.len() >= FEWEST_ROWS && !is_in_turn, destination);
            }
            TermKind::Logic(connective, operands) => self.logic(*connective, operands, span, destination),
            TermKind::Cases(subject, clauses) => self.cases(subject, clauses, destination),
            TermKind::IfSome(bindings, branches) => self.all_some(bindings, branches, destination),
            TermKind::Formatted(value, spec) => {
                let arguments = vec![self.atom(value), Atom::Constant(Value::number(spec.pack()))];
                let text = self.helper(Helper::Format, arguments, span);
                self.finish(text, span, destination);
            }
            TermKind::StreamCons(head, tail) => {
                let parts = vec![self.atom(head), self.atom(tail)];
                self.finish_operation(Operation::Object(STREAM, parts), Repr::Value, span, destination);
            }
            TermKind::Literal(_)
            | TermKind::Local(_)
            | TermKind::Global(_)
            | TermKind::Fun(..)
            | TermKind::Invalid => {
                let atom = self.bare_atom(term);
                self.finish(atom, span, destination);
            }
        }
    }

    pub(super) fn atom(&mut self, term: &'c Term) -> Atom {
        if self.probes_of(term).is_some() {
            return self.receive(self.repr(term.ty), |lowerer, destination| lowerer.lower(term, destination));
        }
        self.bare_atom(term)
    }

    fn bare_atom(&mut self, term: &'c Term) -> Atom {
        match &term.kind {
            TermKind::Literal(literal) => match self.checked.types.head(term.ty) {
                Some(Head::Extension(extension)) => self.extended(extension, literal, term.span),
                _ => self.literal(literal, self.repr(term.ty)),
            },
            TermKind::Local(local) => self.local(*local, term.span),
            TermKind::Global(global) => self.global(*global, self.repr(term.ty), term.span),
            TermKind::Fun(parameters, body) => self.function(parameters, body, None).0,
            TermKind::Invalid => unreachable!("a program with errors is never lowered"),
            _ => self.receive(self.repr(term.ty), |lowerer, destination| lowerer.lower(term, destination)),
        }
    }

    pub(super) fn atoms(&mut self, terms: &'c [Term]) -> Vec<Atom> {
        terms.iter().map(|term| self.atom(term)).collect()
    }

    pub(super) fn literal(&mut self, literal: &'c Literal, repr: Repr) -> Atom {
        Atom::Constant(match *literal {
            Literal::Integer(number) if repr == Repr::Float => Value::float(number as f64),
            Literal::Integer(number) => Value::number(number),
            Literal::Float(float) | Literal::Huge(float) => Value::float(float),
            Literal::Boolean(boolean) => Value::boolean(boolean),
            Literal::String(ref text) => return self.string(text),
        })
    }

    pub(super) fn string(&mut self, text: &'c str) -> Atom {
        // Inlining can bring a long one here many times, and each time it is hashed.
        self.effort.count_looks(text.len() / 64);
        Atom::Constant(*self.strings.entry(text).or_insert_with(|| self.out.constants.string(text)))
    }

    pub(super) fn global(&mut self, global: GlobalId, repr: Repr, span: Span) -> Atom {
        match self.known[global.0] {
            Known::Function => self.closure(self.out.globals[global.0], &[], span),
            Known::Constant(value) => Atom::Constant(value),
            Known::Nothing => self.compute(Operation::Global(global), repr, span),
        }
    }

    fn function(
        &mut self,
        parameters: &[LocalId],
        body: &'c Term,
        itself: Option<LocalId>,
    ) -> (Atom, FunctionId) {
        let id = self.reserve_function();
        let captures = self.build_function(id, parameters, body, itself);
        (self.closure(id, &captures, body.span), id)
    }

    fn bind_all(&mut self, bindings: &'c [(LocalId, Term)]) {
        for (local, value) in bindings {
            if let TermKind::Fun(parameters, body) = &value.kind {
                let (closure, id) = self.function(parameters, body, None);
                self.bind(*local, closure, Some(id));
            } else {
                let atom = self.atom(value);
                self.bind(*local, atom, None);
            }
        }
    }

    fn bind_recursive(&mut self, name: LocalId, value: &'c Term) {
        match &value.kind {
            TermKind::Fun(parameters, body) => {
                let (closure, id) = self.function(parameters, body, Some(name));
                self.bind(name, closure, Some(id));
            }
            TermKind::StreamCons(head, tail) => {
                let parts = vec![self.atom(head), Atom::Constant(Value::UNSET)];
                let stream = self.compute(Operation::Object(STREAM, parts), Repr::Value, value.span);
                self.bind(name, stream, None);
                let tail = self.atom(tail);
                self.helper(Helper::SetTail, vec![stream, tail], value.span);
            }
            TermKind::Let(bindings, body) => {
                self.bind_all(bindings);
                self.bind_recursive(name, body);
            }
            TermKind::Rec(rec) => {
                self.bind_recursive(rec.name, &rec.value);
                self.bind_recursive(name, &rec.body);
            }
            _ => unreachable!("the checker has refused a `rec` of any other shape"),
        }
    }

    fn conditional(
        &mut self,
        arms: &'c [(Term, Term)],
        otherwise: &'c Term,
        is_searched: bool,
        destination: Destination,
    ) {
        self.block(|lowerer, end| {
            let (long, short) = if is_searched { (arms, &[][..]) } else { (&[][..], arms) };
            let rows: Vec<_> = long.iter().map(|(test, result)| lowerer.row_of_arm(test, result)).collect();
            lowerer.choose(
                &rows.iter().collect::<Vec<_>>(),
                0,
                Choice { destination, end, span: otherwise.span },
            );
            for (test, result) in short {
                lowerer.alternative(end, |lowerer, next| {
                    lowerer.lower(test, Destination::BreakIf(false, next));
                    lowerer.lower(result, destination);
                });
            }
            lowerer.lower(otherwise, destination);
        });
    }

    fn all_some(
        &mut self,
        bindings: &'c [(LocalId, Term)],
        branches: &'c [Term; 2],
        destination: Destination,
    ) {
        self.block(|lowerer, end| {
            lowerer.alternative(end, |lowerer, none| {
                for (local, term) in bindings {
                    let (option, repr) = (lowerer.atom(term), lowerer.local_repr(*local));
                    lowerer.break_if(Test::Variant(option, Value::SOME_TAG), false, none, term.span);
                    let value =
                        lowerer.compute(Operation::Field(option, 0, Some(Value::SOME_TAG)), repr, term.span);
                    lowerer.bind(*local, value, None);
                }
                lowerer.lower(&branches[0], destination);
            });
            lowerer.lower(&branches[1], destination);
        });
    }

    /// The last operand is in tail position.
    fn logic(&mut self, connective: Connective, operands: &'c [Term], span: Span, destination: Destination) {
        let decisive = connective == Connective::Or;
        let Some((last, others)) = operands.split_last() else {
            return self.finish(Atom::Constant(Value::boolean(!decisive)), span, destination);
        };
        if matches!(destination, Destination::BreakIf(answer, _) if answer == decisive) {
            return operands.iter().for_each(|operand| self.lower(operand, destination));
        }
        self.block(|lowerer, end| {
            lowerer.alternative(end, |lowerer, decided| {
                others
                    .iter()
                    .for_each(|operand| lowerer.lower(operand, Destination::BreakIf(decisive, decided)));
                lowerer.lower(last, destination);
            });
            lowerer.finish(Atom::Constant(Value::boolean(decisive)), span, destination);
        });
    }
}
