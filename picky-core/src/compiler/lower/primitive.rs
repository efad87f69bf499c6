//! Primitives, as the operations and tests that their types allow.

use super::Lowerer;
use super::builder::Destination;
use super::call::Callable;
use super::ir::{Atom, Operation, Repr, Test};
use crate::compiler::check::core::Term;
use crate::compiler::types::Head;
use crate::runtime::error::Span;
use crate::runtime::library::{Form, Generic, Helper, Idiom, Implementation, PrimitiveId, Routine};
use crate::runtime::values::scalar::{Comparison, FloatOp, NumberOp, UnaryOp};
use crate::runtime::values::{Kind, TextTest, Value};

pub(super) fn number(number: i64) -> Atom {
    Atom::Constant(Value::number(number))
}

impl<'c> Lowerer<'c> {
    pub(super) fn primitive(
        &mut self,
        id: PrimitiveId,
        arguments: &'c [Term],
        term: &'c Term,
        destination: Destination,
    ) {
        if !self.has_probes()
            && (self.nested_idiom(id, arguments, term, destination)
                || self.pour_parts(id, arguments, term.span, destination))
        {
            return;
        }
        let (repr, span) = (self.repr(term.ty), term.span);
        let atom = match id.get().implementation {
            Implementation::Arithmetic(op, float_op) => {
                return self.arithmetic(op, float_op, arguments, term, destination);
            }
            Implementation::Clamp => {
                let atoms = self.atoms(arguments);
                let capped = self.binary((NumberOp::Min, FloatOp::Min), term.ty, [atoms[1], atoms[2]], span);
                let capped = self.compute(capped, repr, span);
                let clamped = self.binary((NumberOp::Max, FloatOp::Max), term.ty, [atoms[0], capped], span);
                return self.finish_operation(clamped, repr, span, destination);
            }
            Implementation::Generic(generic) => return self.generic(generic, arguments, term, destination),
            Implementation::Unary(UnaryOp::Abs, _) if repr == Repr::Value => {
                return self.generic(Generic::Abs, arguments, term, destination);
            }
            Implementation::Compare(comparison) => {
                return self.compare(comparison, arguments, span, destination);
            }
            Implementation::Traversal(traversal) => {
                return self.traversal(traversal, arguments, term, destination);
            }
            Implementation::OptionMap { wraps } => {
                return self.option_map(wraps, arguments, term, destination);
            }
            Implementation::Not => {
                return self.finish_branch(span, destination, |lowerer, answer, label| {
                    lowerer.lower(&arguments[0], Destination::BreakIf(!answer, label));
                });
            }
            Implementation::Value(value) => Atom::Constant(value),
            Implementation::Form(Form::List) => self.list(arguments, span, Self::atom),
            Implementation::Form(Form::Dict) => self.dict(arguments, span),
            Implementation::Form(Form::Set) => self.set_of(arguments, span),
            Implementation::Form(_) => self.format(arguments, span),
            _ => {
                let atoms = self.atoms(arguments);
                return self.strict(id, atoms, repr, span, destination);
            }
        };
        self.finish(atom, span, destination);
    }

    /// A primitive that needs only the values of its arguments.
    fn strict(
        &mut self,
        id: PrimitiveId,
        atoms: Vec<Atom>,
        repr: Repr,
        span: Span,
        destination: Destination,
    ) {
        let idiom = id.get().idiom;
        if idiom == Some(Idiom::Glob)
            && let Some(test) = self.plain_glob(atoms[0], atoms[1])
        {
            return self.finish_test(test, true, span, destination);
        }
        if idiom == Some(Idiom::Reverse)
            && let Some(list) = self.reversed_constant(atoms[0], span)
        {
            return self.finish(list, span, destination);
        }
        let operation = match id.get().implementation {
            Implementation::TextTest(test) => {
                return self.finish_test(Test::Text(test, atoms[0], atoms[1]), true, span, destination);
            }
            Implementation::Member(_) => match self.equality_tests(atoms[0], atoms[1]) {
                Some(tests) => return self.finish_any(&tests, span, destination),
                None => Operation::Routine(Routine::Primitive(id), atoms),
            },
            Implementation::OrElse => return self.or_else(atoms[0], atoms[1], repr, span, destination),
            Implementation::IsEmpty => {
                return self.finish_test(Test::Empty(atoms[0]), true, span, destination);
            }
            Implementation::Masked(mask, comparison) => {
                let masked = match mask {
                    -1 => atoms[0],
                    _ => self.compute(
                        Operation::Number(NumberOp::And, atoms[0], number(mask)),
                        Repr::Number,
                        span,
                    ),
                };
                return self.finish_test(
                    Test::Numbers(comparison, masked, number(0)),
                    true,
                    span,
                    destination,
                );
            }
            Implementation::Number(op) => Operation::Number(op, atoms[0], atoms[1]),
            Implementation::Step(op, step) => Operation::Number(op, atoms[0], number(step)),
            Implementation::Unary(op, float_op) => {
                Operation::Unary(if repr == Repr::Float { float_op } else { op }, atoms[0])
            }
            Implementation::Cons => Operation::Cons(atoms[0], atoms[1]),
            Implementation::First => Operation::First(atoms[0]),
            Implementation::Rest => Operation::Rest(atoms[0]),
            Implementation::Length => Operation::Length(atoms[0]),
            Implementation::Range => Operation::Routine(Routine::Helper(Helper::Range), atoms),
            Implementation::StreamRest => Operation::Copy(self.stream_rest(atoms[0], span)),
            Implementation::StreamTake => Operation::Copy(self.stream_take(atoms[0], atoms[1], span)),
            _ => Operation::Routine(Routine::Primitive(id), atoms),
        };
        self.finish_operation(operation, repr, span, destination);
    }

    /// A test against each element, if the list is a short constant of Numbers, Strings or bare variants.
    fn equality_tests(&self, value: Atom, list: Atom) -> Option<Vec<Test>> {
        let Atom::Constant(list) = list else { return None };
        let tests = self.out.constants.elements(list).map(|element| match element {
            element if element.kind() == Kind::Number => {
                Some(Test::Numbers(Comparison::Equal, value, Atom::Constant(element)))
            }
            element if element.kind() == Kind::Text => {
                Some(Test::Text(TextTest::Equal, value, Atom::Constant(element)))
            }
            element => (element.kind() == Kind::Data && element.is_empty())
                .then(|| Test::Variant(value, element.tag())),
        });
        (list.len() <= 8).then(|| tests.collect())?
    }

    fn finish_any(&mut self, tests: &[Test], span: Span, destination: Destination) {
        self.finish_branch(span, destination, |lowerer, answer, label| {
            lowerer.block(|lowerer, found| {
                tests
                    .iter()
                    .for_each(|&test| lowerer.break_if(test, true, if answer { label } else { found }, span));
                lowerer.finish(
                    Atom::Constant(Value::boolean(false)),
                    span,
                    Destination::BreakIf(answer, label),
                );
            });
        });
    }

    pub(super) fn helper(&mut self, helper: Helper, arguments: Vec<Atom>, span: Span) -> Atom {
        self.compute(Operation::Routine(Routine::Helper(helper), arguments), Repr::Value, span)
    }

    fn generic(&mut self, generic: Generic, arguments: &'c [Term], term: &Term, destination: Destination) {
        let atoms = self.atoms(arguments);
        let operation = self.instance(generic, arguments[0].ty, atoms);
        self.finish_operation(operation, self.repr(term.ty), term.span, destination);
    }

    /// Every operand is evaluated before any is added, as for any other call.
    fn arithmetic(
        &mut self,
        op: NumberOp,
        float_op: FloatOp,
        arguments: &'c [Term],
        term: &Term,
        destination: Destination,
    ) {
        let (repr, span, atoms) = (self.repr(term.ty), term.span, self.atoms(arguments));
        let (mut left, rest) = match atoms[..] {
            // Subtracting from -0.0 negates every Float, zero included.
            [_] if repr == Repr::Float => (Atom::Constant(Value::float(-0.0)), &atoms[..]),
            [_] => (self.zero(term.ty, span), &atoms[..]),
            _ => (atoms[0], &atoms[1..]),
        };
        for &right in &rest[..rest.len() - 1] {
            let operation = self.binary((op, float_op), term.ty, [left, right], span);
            left = self.compute(operation, repr, span);
        }
        let last = self.binary((op, float_op), term.ty, [left, rest[rest.len() - 1]], span);
        self.finish_operation(last, repr, span, destination);
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        arguments: &'c [Term],
        span: Span,
        destination: Destination,
    ) {
        let (left, right) = (self.atom(&arguments[0]), self.atom(&arguments[1]));
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let wanted = comparison != Comparison::NotEqual;
        let (test, wanted) = match (self.checked.types.head(arguments[0].ty), left, right) {
            (Some(Head::Number | Head::Boolean), ..) => (Test::Numbers(comparison, left, right), true),
            (Some(Head::Float), ..) => (Test::Floats(comparison, left, right), true),
            (Some(Head::String), Atom::Constant(_), _) if is_equality => {
                (Test::Text(TextTest::Equal, right, left), wanted)
            }
            (Some(Head::String), ..) if is_equality => (Test::Text(TextTest::Equal, left, right), wanted),
            (Some(Head::String | Head::Extension(_)), ..) => (
                Test::Numbers(comparison, self.helper(Helper::Order, vec![left, right], span), number(0)),
                true,
            ),
            (_, value, Atom::Constant(bare)) | (_, Atom::Constant(bare), value)
                if bare.kind() == Kind::Data && bare.is_empty() =>
            {
                (Test::Variant(value, bare.tag()), wanted)
            }
            _ => match self.some_key(right) {
                Some(key) => return self.compare_with_some(left, key, wanted, span, destination),
                None => (Test::Boolean(self.helper(Helper::Equal, vec![left, right], span)), wanted),
            },
        };
        self.finish_test(test, wanted, span, destination);
    }

    /// The Number or String in a constant, if that is a `Some` of one.
    fn some_key(&self, atom: Atom) -> Option<Value> {
        let Atom::Constant(some) = atom else { return None };
        let is_some = (some.kind(), some.tag()) == (Kind::Data, Value::SOME_TAG);
        let value = is_some.then(|| self.out.constants.cells[some.address()])?;
        matches!(value.kind(), Kind::Number | Kind::Text).then_some(value)
    }

    /// Finishes with whether it is `wanted` that an Option is `{Some key}`.
    fn compare_with_some(
        &mut self,
        option: Atom,
        key: Value,
        wanted: bool,
        span: Span,
        destination: Destination,
    ) {
        self.finish_branch(span, destination, |lowerer, answer, label| {
            let leaves_if_equal = answer == wanted;
            lowerer.block(|lowerer, other| {
                let none = if leaves_if_equal { other } else { label };
                lowerer.break_if(Test::Variant(option, Value::SOME_TAG), false, none, span);
                let repr = if key.is_text() { Repr::Value } else { Repr::Number };
                let value = lowerer.compute(Operation::Field(option, 0, Some(Value::SOME_TAG)), repr, span);
                let test = match repr {
                    Repr::Number => Test::Numbers(Comparison::Equal, value, Atom::Constant(key)),
                    _ => Test::Text(TextTest::Equal, value, Atom::Constant(key)),
                };
                lowerer.break_if(test, leaves_if_equal, label, span);
            });
        });
    }

    fn format(&mut self, pieces: &'c [Term], span: Span) -> Atom {
        match self.shown(pieces, span) {
            only if only.len() == 1 => only[0],
            shown => self.helper(Helper::Concatenate, shown, span),
        }
    }

    fn option_map(&mut self, wraps: bool, arguments: &'c [Term], term: &Term, destination: Destination) {
        let (function, option, span) =
            (self.function_of(term, &arguments[0], true), self.atom(&arguments[1]), term.span);
        self.if_some(option, span, destination, |lowerer, value| {
            if !wraps {
                return lowerer.call(&function, vec![value], Repr::Value, span, destination);
            }
            let mapped = lowerer.call_for_value(&function, vec![value], Repr::Value, span);
            lowerer.variant(Value::SOME_TAG, vec![mapped], span, destination);
        });
    }

    fn or_else(&mut self, default: Atom, option: Atom, repr: Repr, span: Span, destination: Destination) {
        self.block(|lowerer, end| {
            lowerer.alternative(end, |lowerer, none| {
                lowerer.break_if(Test::Variant(option, Value::SOME_TAG), false, none, span);
                lowerer.finish_operation(
                    Operation::Field(option, 0, Some(Value::SOME_TAG)),
                    repr,
                    span,
                    destination,
                );
            });
            lowerer.finish(default, span, destination);
        });
    }

    fn stream_rest(&mut self, stream: Atom, span: Span) -> Atom {
        let tail = self.variable(Repr::Value);
        self.set(tail, Operation::Routine(Routine::Helper(Helper::ClaimTail), vec![stream]), span);
        self.block(|lowerer, known| {
            lowerer.break_if(Test::Delayed(Atom::Var(tail)), false, known, span);
            lowerer.call(
                &Callable::Closure(Atom::Var(tail)),
                Vec::new(),
                Repr::Value,
                span,
                Destination::Var(tail),
            );
            lowerer.helper(Helper::SetTail, vec![stream, Atom::Var(tail)], span);
        });
        Atom::Var(tail)
    }

    fn stream_take(&mut self, count: Atom, stream: Atom, span: Span) -> Atom {
        let left = self.mutable(count, Repr::Number, span);
        let stream = self.mutable(stream, Repr::Value, span);
        let taken = self.mutable(Atom::Constant(Value::EMPTY_LIST), Repr::Value, span);
        let is_enough = Test::Numbers(Comparison::LessOrEqual, Atom::Var(left), number(0));
        self.repeat(span, |lowerer, done| {
            lowerer.break_if(is_enough, true, done, span);
            lowerer.break_if(Test::Empty(Atom::Var(stream)), true, done, span);
            let head = lowerer.compute(Operation::Field(Atom::Var(stream), 0, None), Repr::Value, span);
            lowerer.set(taken, Operation::Cons(head, Atom::Var(taken)), span);
            lowerer.set(left, Operation::Number(NumberOp::Subtract, Atom::Var(left), number(1)), span);
            lowerer.break_if(is_enough, true, done, span);
            let rest = lowerer.stream_rest(Atom::Var(stream), span);
            lowerer.set(stream, Operation::Copy(rest), span);
        });
        self.helper(Helper::ReverseFresh, vec![Atom::Var(taken)], span)
    }
}
