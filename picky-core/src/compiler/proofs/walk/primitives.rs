//! The primitives that are a few instructions: arithmetic, comparisons, and the ends of a List.

use std::rc::Rc;

use super::amounts::Scale;
use super::{Operation, Walker};
use crate::compiler::check::core::{Term, TermKind};
use crate::compiler::diagnostic::Hazard;
use crate::compiler::proofs::algebra::{Bound, Fact, Linear, Range};
use crate::compiler::proofs::knowledge::{Attribute, Knowledge, Measure, Node, Summary, Value};
use crate::compiler::read::Literal;
use crate::compiler::types::{Head, Type, VariantId};
use crate::runtime::error::{Fault, Span};
use crate::runtime::extension::Extension;
use crate::runtime::library::{
    Form, Generic, Helper, Implementation, Primitive, PrimitiveId, Sig, Subject, Weighing,
};
use crate::runtime::tariff::{self, Quantity};
use crate::runtime::values::TextTest;
use crate::runtime::values::scalar::{Comparison, NumberOp, UnaryOp};

impl<'c> Walker<'c> {
    pub(super) fn primitive(
        &mut self,
        primitive: &Primitive,
        terms: &'c [Term],
        term: &'c Term,
    ) -> Option<Value> {
        match primitive.implementation {
            Implementation::Traversal(traversal) => return self.traversal(traversal, terms, term),
            Implementation::Form(Form::Format) => return self.format(terms, term.span),
            Implementation::Form(form) => return self.collection(form, terms, term.span),
            Implementation::Value(_) => return self.collection(Form::List, &[], term.span),
            Implementation::OptionMap { wraps } => {
                let (function, option) = (self.callee(&terms[0])?, self.walk(&terms[1])?);
                return self.on_option(option, terms[1].ty, None, |walker, value| {
                    let result = walker.call_in_place(function, &[value], &terms[0])?;
                    Some(if wraps { walker.known.built(VariantId::SOME, &[result]) } else { result })
                });
            }
            _ => {}
        }
        let (values, types) = (self.walk_all(terms)?, &self.program.checked.types);
        let (operation, source) =
            (&Operation { terms, values: &values, span: term.span }, self.known.source_of(&values));
        let element =
            || terms.last().and_then(|last| types.arguments(last.ty).first().copied()).unwrap_or(Type::ERROR);
        match (primitive.implementation, terms.first().and_then(|first| types.head(first.ty))) {
            (Implementation::Not, _) => {
                let [if_false, if_true] = (*self.known.cases(values[0])).clone();
                Some(self.known.boolean([if_true, if_false], source))
            }
            (Implementation::Compare(comparison), head) => Some(self.compare(comparison, head, operation)),
            (Implementation::TextTest(test), _) => Some(self.text_test(test, operation)),
            (Implementation::OrElse, _) => {
                let value =
                    self.on_option(values[1], terms[1].ty, Some(values[0]), |_, value| Some(value))?;
                Some(self.known.decided_by(value, source))
            }
            (Implementation::Cons, _) => Some(self.cons(values[0], values[1], element())),
            (Implementation::Length, _) => {
                let length = self.known.attribute(values[0], Attribute::LENGTH);
                Some(self.known.number(length))
            }
            (Implementation::IsEmpty, _) => {
                let (length, zero) = (self.known.attribute(values[0], Attribute::LENGTH), Linear::default());
                Some(self.known.boolean([vec![zero.below(&length)], vec![length.at_most(&zero)]], source))
            }
            (
                Implementation::First
                | Implementation::Rest
                | Implementation::StreamFirst(_)
                | Implementation::StreamRest,
                head,
            ) => {
                let fault = if head == Some(Head::Stream) { Fault::EmptyStream } else { Fault::EmptyList };
                let length = self.known.attribute(values[0], Attribute::LENGTH);
                self.require([&1.into(), &length], Hazard::Fault(fault), operation)?;
                let is_rest =
                    matches!(primitive.implementation, Implementation::Rest | Implementation::StreamRest);
                Some(self.uncons(values[0], element())?[usize::from(is_rest)])
            }
            (Implementation::Range, _) => Some(self.range(operation, term)),
            (Implementation::Member(_), _) if self.is_indexed(&terms[1]) => {
                self.pay(Bound::of(tariff::search(1, Self::LONGEST_INDEXED)), term.span);
                Some(self.known.scalar(source))
            }
            (
                Implementation::Unary(
                    op @ (UnaryOp::Round | UnaryOp::Floor | UnaryOp::Ceiling | UnaryOp::ToFloat),
                    _,
                ),
                _,
            ) => self.convert(op, operation),
            (implementation, head) if implementation.is_arithmetic() => match head {
                Some(Head::Number) => self.on_numbers(implementation, operation),
                _ => self.on_other_amounts(implementation, operation, term),
            },
            _ => {
                let result = self.by_contract(primitive, operation, term)?;
                self.learn_from_lookup(primitive.idiom, terms, &values, result).map(|()| result)
            }
        }
    }

    fn on_numbers(&mut self, implementation: Implementation, operation: &Operation<'_>) -> Option<Value> {
        let numbers: Vec<Linear> =
            operation.values.iter().map(|&value| self.known.attribute(value, Attribute::NUMBER)).collect();
        let (zero, source) = (Linear::default(), self.known.source_of(operation.values));
        let result = match (implementation, &numbers[..]) {
            (Implementation::Arithmetic(op, _), [negated]) => {
                self.arithmetic(op, &zero, negated, operation)?
            }
            (Implementation::Arithmetic(op, _) | Implementation::Number(op), [first, rest @ ..]) => rest
                .iter()
                .try_fold(first.clone(), |left, right| self.arithmetic(op, &left, right, operation))?,
            (Implementation::Step(op, step), [number]) => {
                self.arithmetic(op, number, &i128::from(step).into(), operation)?
            }
            (Implementation::Clamp, [low, high, number]) => {
                let capped = self.known.arithmetic(NumberOp::Min, high, number);
                self.known.arithmetic(NumberOp::Max, low, &capped)
            }
            (Implementation::Masked(mask, comparison), [number]) => {
                let masked = if mask == -1 {
                    number.clone()
                } else {
                    self.known.arithmetic(NumberOp::And, number, &i128::from(mask).into())
                };
                // A test of parity is no bound that `<=` could stand for.
                let [differs, is_equal] = match mask {
                    -1 => self.equality(&masked, &zero),
                    _ => [vec![masked.differs_from(&zero)], masked.equals(&zero)],
                };
                return Some(self.known.boolean(
                    if comparison == Comparison::Equal { [differs, is_equal] } else { [is_equal, differs] },
                    source,
                ));
            }
            (Implementation::Generic(Generic::Power), [base, exponent]) => {
                self.require([&zero, exponent], Hazard::Fault(Fault::NegativeShift), operation)?;
                let power = self.known.power(base, exponent);
                self.fitting(power, operation)?
            }
            _ => {
                let magnitude = self.known.attribute(operation.values[0], Attribute::Magnitude);
                self.fitting(magnitude, operation)?
            }
        };
        Some(self.known.number(result))
    }

    fn arithmetic(
        &mut self,
        op: NumberOp,
        left: &Linear,
        right: &Linear,
        operation: &Operation<'_>,
    ) -> Option<Linear> {
        let zero = Linear::default();
        let mut forbid = |facts: Vec<Fact>, fault| {
            if self.seeks_failures() && self.known.is_possible(facts) {
                let known = self.ranges_of(operation);
                self.may_fail(operation.span, Hazard::Fault(fault), known);
            }
        };
        match op {
            NumberOp::Divide => {
                forbid(right.equals(&zero), Fault::DivisionByZero);
                forbid(
                    [right.equals(&(-1).into()), vec![left.at_most(&Range::NUMBER.low.into())]].concat(),
                    Fault::Overflow,
                );
            }
            NumberOp::Remainder | NumberOp::Modulo => forbid(right.equals(&zero), Fault::DivisionByZero),
            NumberOp::ShiftLeft | NumberOp::ShiftRight => {
                self.require([&zero, right], Hazard::Fault(Fault::NegativeShift), operation)?
            }
            _ => {}
        }
        let result = self.known.arithmetic(op, left, right);
        let can_overflow =
            matches!(op, NumberOp::Add | NumberOp::Subtract | NumberOp::Multiply | NumberOp::ShiftLeft);
        if can_overflow { self.fitting(result, operation) } else { Some(result) }
    }

    /// An exact result, which must be a Number. After one error it is taken to be, so that there is no second.
    fn fitting(&mut self, result: Linear, operation: &Operation<'_>) -> Option<Linear> {
        let [low, high] = [Range::NUMBER.low, Range::NUMBER.high].map(Linear::from);
        if self.seeks_failures()
            && !(self.known.proves_at_most(&low, &result) && self.known.proves_at_most(&result, &high))
        {
            let known = self.ranges_of(operation);
            self.may_fail(operation.span, Hazard::Fault(Fault::Overflow), known);
            self.known.assume([low.at_most(&result), result.at_most(&high)])?;
        }
        Some(result)
    }

    fn on_other_amounts(
        &mut self,
        implementation: Implementation,
        operation: &Operation<'_>,
        term: &Term,
    ) -> Option<Value> {
        let (scale, is_float) = (self.scale(term.ty), self.head(term) == Some(Head::Float));
        let is_choice = matches!(
            implementation,
            Implementation::Clamp | Implementation::Arithmetic(NumberOp::Min | NumberOp::Max, _)
        );
        if is_choice && !is_float {
            self.pay_for_order(operation);
        }
        match (scale, implementation) {
            (Some(Scale::Duration), Implementation::Arithmetic(op, _)) if !is_choice => {
                self.on_durations(op, operation, term)
            }
            (Some(scale), _) => self.on_amounts(implementation, scale, operation),
            (None, _) if is_choice && !is_float => {
                let mut fork = self.fork();
                operation.values.iter().for_each(|&value| self.branch(&mut fork, |_| Some(value)));
                self.merge(fork)
            }
            (None, _) => Some(self.known.scalar(self.known.source_of(operation.values))),
        }
    }

    /// Each sum or difference of two is a call of a routine.
    fn on_durations(&mut self, op: NumberOp, operation: &Operation<'_>, term: &Term) -> Option<Value> {
        let is_duration = |sig: &Sig| matches!(sig, Sig::Extension(Extension::Duration));
        let routine = PrimitiveId::instance(Generic::Arithmetic(op), is_duration)?.get();
        let (first, rest) = match operation.values {
            [_] => (self.known.number(0.into()), operation.values),
            all => (all[0], &all[1..]),
        };
        rest.iter()
            .try_fold(first, |left, &right| self.by_contract_on(routine, &[left, right], operation, term))
    }

    /// Each comparison is of some two of the operands.
    fn pay_for_order(&mut self, operation: &Operation<'_>) {
        for _ in 1..operation.values.len() {
            self.pay_for(Helper::Order, Subject::Any, operation.values, operation.span);
        }
    }

    /// The bytes of a String, or the size of a value of an extension type.
    pub(super) fn bytes(&mut self, value: Value) -> Bound {
        let summary = self.known.summarise(value);
        if self.known.seeks_bounds() { self.known.longest(&summary) } else { Bound::default() }
    }

    /// The parts of a value, however deep.
    pub(super) fn bulk(&mut self, value: Value, weighing: Weighing) -> Bound {
        let summary = self.known.summarise(value);
        if self.known.seeks_bounds() { self.known.weigh(&summary, weighing) } else { Bound::default() }
    }

    fn compare(&mut self, comparison: Comparison, head: Option<Head>, operation: &Operation<'_>) -> Value {
        let ([left, right], span) = ([operation.values[0], operation.values[1]], operation.span);
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let scale = self.scale(operation.terms[0].ty);
        let tested = if is_equality { Comparison::Equal } else { comparison };
        let mut cases = scale.map(|scale| self.order_on(scale, tested, [left, right])).unwrap_or_default();
        match head {
            Some(Head::Number) => {
                let [left, right] = [left, right].map(|side| self.known.attribute(side, Attribute::NUMBER));
                let ordered =
                    || [comparison.negated(), comparison].map(|it| Knowledge::comparison(it, &left, &right));
                cases = if is_equality { self.equality(&left, &right) } else { ordered() };
            }
            Some(Head::Float) => self.clues.compares_floats = true,
            Some(Head::Boolean) => {}
            Some(Head::String) if is_equality => cases = self.text_equality(left, right, span),
            Some(Head::String) => _ = self.pay_for(Helper::Order, Subject::Text, operation.values, span),
            Some(Head::Extension(_)) => self.pay_for_order(operation),
            _ => {
                self.pay_for(Helper::Equal, Subject::Any, operation.values, span);
                cases = self.shape_equality(left, right, head);
            }
        }
        if comparison == Comparison::NotEqual {
            cases.reverse();
        }
        self.known.boolean(cases, self.known.source_of(operation.values))
    }

    /// What holds if two Strings differ, and if they are equal.
    pub(super) fn text_equality(&mut self, left: Value, right: Value, span: Span) -> [Vec<Fact>; 2] {
        let shorter = self.bytes(left).better(self.bytes(right));
        // A long table on literals hashes the subject too.
        self.pay(tariff::compare(shorter).scaled(2.0), span);
        self.equal_lengths([left, right], Attribute::TEXT)
    }

    /// Equal values have equal lengths, and only one is empty.
    fn equal_lengths(&mut self, sides: [Value; 2], attribute: Attribute) -> [Vec<Fact>; 2] {
        let [left, right] = sides.map(|side| self.known.attribute(side, attribute));
        let is_one_empty = [&left, &right].iter().any(|side| side.as_constant() == Some(0));
        [
            is_one_empty.then(|| Linear::default().below(&(&left + &right))).into_iter().collect(),
            left.equals(&right),
        ]
    }

    fn shape_equality(&mut self, left: Value, right: Value, head: Option<Head>) -> [Vec<Fact>; 2] {
        let bare = |value| {
            if let Node::Built(variant, fields) = self.known.node(value) {
                fields.is_empty().then_some(*variant)
            } else {
                None
            }
        };
        match (bare(left).map(|it| (right, it)).or(bare(right).map(|it| (left, it))), head) {
            (Some((value, variant)), _) => self.variant_test(value, variant),
            (_, Some(Head::List | Head::Map | Head::Set)) => {
                self.equal_lengths([left, right], Attribute::LENGTH)
            }
            _ => Default::default(),
        }
    }

    fn text_test(&mut self, test: TextTest, operation: &Operation<'_>) -> Value {
        let [subject, other] = [operation.values[0], operation.values[1]];
        let cases = if test == TextTest::Equal {
            self.text_equality(subject, other, operation.span)
        } else {
            let steps = match test {
                TextTest::Contains => tariff::pass(self.bytes(subject)),
                _ => tariff::compare(self.bytes(other).better(self.bytes(subject))),
            };
            self.pay(steps, operation.span);
            let [whole, part] = [subject, other].map(|text| self.known.attribute(text, Attribute::TEXT));
            [vec![Linear::default().below(&part)], vec![part.at_most(&whole)]]
        };
        self.known.boolean(cases, self.known.source_of(operation.values))
    }

    fn range(&mut self, operation: &Operation<'_>, term: &Term) -> Value {
        let [from, to] = [0, 1].map(|at| self.known.attribute(operation.values[at], Attribute::NUMBER));
        let gap = self.known.arithmetic(NumberOp::Subtract, &to, &from);
        let length = self.known.arithmetic(NumberOp::Max, &Linear::default(), &gap);
        let elements = self.known.described(|known| {
            Rc::new(Summary::number(known.extent_of(&from).join(&known.extent_of(&(to.clone() + -1)))))
        });
        let list = self.list(length, elements, self.known.source_of(operation.values));
        let space = self.tally.space.clone();
        self.pay_for(Helper::Range, Subject::Plain, operation.values, operation.span);
        if self.looped_ranges.contains(&std::ptr::from_ref(term)) {
            self.tally.space = space;
        } else {
            self.tally.space.build(&self.known.size(list, Measure::Length));
        }
        self.ranges.insert(list, [from, to]);
        self.unbuilt.insert(list);
        list
    }

    /// The bytes of the longest key that is sure to be found by hashing.
    const LONGEST_INDEXED: usize = 256;

    /// Whether a List is written out as keys, here or in a definition, so that it has an index.
    fn is_indexed(&self, list: &Term) -> bool {
        let written = if let TermKind::Global(global) = list.kind {
            self.program.checked[global].body.term()
        } else {
            Some(list)
        };
        let Some(TermKind::Apply(primitive, keys)) = written.map(|term| &term.kind) else { return false };
        let is_key = |key: &Term| match (&key.kind, self.program.checked.types.head(key.ty)) {
            (TermKind::Literal(Literal::String(text)), Some(Head::String)) => {
                text.len() <= Self::LONGEST_INDEXED
            }
            (kind, head) => matches!((kind, head), (TermKind::Literal(_), Some(Head::Number))),
        };
        self.known.spend(keys.len() / 16);
        matches!(primitive.get().implementation, Implementation::Form(Form::List))
            && keys.len() > 8
            && keys.iter().all(is_key)
    }
}
