//! Arithmetic. Only that on Numbers is understood, and the choice that `min` and `max` make.

use super::{Meaning, Reader};
use crate::compiler::claims::formula::{Id, Known, Op, Operation, Shape, Sort};
use crate::runtime::extension::Extension;
use crate::runtime::library::{Generic, PrimitiveId, Sig};
use crate::runtime::values::scalar::{Comparison, FloatOp, NumberOp};

impl Reader<'_> {
    /// From the left. One operand alone is negated.
    pub(super) fn arithmetic(&mut self, ops: (NumberOp, FloatOp), operands: &[Id], sort: Sort) -> Meaning {
        let (first, others) = match operands {
            [_] if sort == Sort::FLOAT => (self.graph.float(-0.0), operands),
            [_] => (self.zero(sort), operands),
            _ => (operands[0], &operands[1..]),
        };
        others.iter().fold(Meaning::sure(first), |so_far, &next| {
            let result = self.binary(ops, so_far.value, next);
            self.provided(so_far.returns, result)
        })
    }

    pub(super) fn zero(&mut self, sort: Sort) -> Id {
        let zero = match self.graph.sorts[sort] {
            Shape::Float => Some(self.graph.float(0.0)),
            Shape::Extension(Extension::Duration) => self.graph.parsed(Extension::Duration, "0s"),
            Shape::Extension(extension) => self.graph.parsed(extension, "0"),
            _ => Some(self.graph.number(0)),
        };
        zero.unwrap_or_else(|| self.graph.give_up(sort))
    }

    pub(super) fn binary(&mut self, (op, float_op): (NumberOp, FloatOp), left: Id, right: Id) -> Meaning {
        let sort = self.graph[left].sort;
        match (op, sort) {
            (NumberOp::Min | NumberOp::Max, _) => {
                let beats = if op == NumberOp::Min { Comparison::Less } else { Comparison::Greater };
                let mut reasons = vec![self.graph.compare(beats, right, left)];
                reasons.extend(
                    (sort == Sort::FLOAT).then(|| self.graph.known(Known::IsNan, &[left], Sort::BOOLEAN)),
                );
                let is_replaced = self.graph.or(&reasons);
                Meaning::sure(self.graph.choose(is_replaced, right, left))
            }
            (_, Sort::NUMBER) => self.on_numbers(op, left, right),
            (_, Sort::FLOAT) => {
                Meaning::sure(self.graph.make(Op::Library(Operation::Float(float_op)), &[left, right], sort))
            }
            _ => self.generic(Generic::Arithmetic(op), &[left, right], sort),
        }
    }

    pub(super) fn generic(&mut self, generic: Generic, operands: &[Id], sort: Sort) -> Meaning {
        let is_wanted = |sig: &Sig| match (*sig, &self.graph.sorts[sort]) {
            (Sig::Extension(own), &Shape::Extension(wanted)) => own == wanted,
            (sig, shape) => matches!((sig, shape), (Sig::Number, Shape::Number) | (Sig::Float, Shape::Float)),
        };
        match PrimitiveId::instance(generic, is_wanted) {
            Some(primitive) => self.fallible(Operation::of(primitive), operands, sort),
            None => self.give_up(sort),
        }
    }

    pub(super) fn checked(&mut self, value: Id) -> Meaning {
        Meaning { value, returns: self.graph.fits(value) }
    }

    pub(super) fn absolute(&mut self, number: Id) -> Meaning {
        let (is_natural, opposite) = (self.graph.natural(number, 0), self.graph.sum(&[(number, -1)], 0));
        let value = self.graph.choose(is_natural, number, opposite);
        self.checked(value)
    }

    pub(super) fn on_numbers(&mut self, op: NumberOp, left: Id, right: Id) -> Meaning {
        let value = match op {
            NumberOp::Add => self.graph.sum(&[(left, 1), (right, 1)], 0),
            NumberOp::Subtract => self.graph.difference(left, right),
            NumberOp::Multiply => self.graph.times(left, right),
            NumberOp::Divide | NumberOp::Remainder | NumberOp::Modulo => {
                return self.division(op, left, right);
            }
            NumberOp::ShiftLeft | NumberOp::ShiftRight => {
                return self.fallible(Operation::Number(op), &[left, right], Sort::NUMBER);
            }
            _ => {
                return Meaning::sure(self.graph.make(
                    Op::Library(Operation::Number(op)),
                    &[left, right],
                    Sort::NUMBER,
                ));
            }
        };
        self.checked(value)
    }

    fn division(&mut self, op: NumberOp, dividend: Id, divisor: Id) -> Meaning {
        let graph = &mut *self.graph;
        let (quotient, mut faults) = (
            graph.make(Op::Quotient, &[dividend, divisor], Sort::NUMBER),
            vec![graph.holds(Op::Zero, &[divisor])],
        );
        let remainder = graph.remainder(dividend, divisor, quotient);
        let value = match op {
            NumberOp::Divide => {
                let overflows = [(dividend, i64::MIN), (divisor, -1)].map(|(operand, edge)| {
                    let edge = graph.number(edge);
                    graph.same(operand, edge)
                });
                faults.push(graph.and(&overflows));
                quotient
            }
            NumberOp::Remainder => remainder,
            _ => {
                let (is_positive, not_negative) = (graph.natural(remainder, -1), graph.natural(remainder, 0));
                let (not_positive, is_upward) = (graph.not(is_positive), graph.natural(divisor, 0));
                let (has_its_sign, moved) = (
                    graph.choose(is_upward, not_negative, not_positive),
                    graph.sum(&[(remainder, 1), (divisor, 1)], 0),
                );
                graph.choose(has_its_sign, remainder, moved)
            }
        };
        let fails = graph.or(&faults);
        Meaning { value, returns: graph.not(fails) }
    }
}
