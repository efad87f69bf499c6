//! Arithmetic on Decimals, which unlike that on Floats can fail.

use std::rc::Rc;

use super::{Operation, Walker};
use crate::compiler::diagnostic::Hazard;
use crate::compiler::proofs::algebra::{Bound, Fact, Linear};
use crate::compiler::proofs::knowledge::{
    Attribute, Extent, Interval, Measure, Node, Source, Summary, Value,
};
use crate::runtime::error::Fault;
use crate::runtime::values::scalar::NumberOp;

/// A result on the way through an operation on several Decimals, and a bound on its distance from zero.
#[derive(Clone)]
pub(super) struct Reckoned(pub Interval, pub Bound);

impl Walker<'_> {
    /// A loop that adds Decimals up loses their ranks, and keeps a bound on how far they get.
    pub(super) fn decimals(&mut self, value: Value) -> Reckoned {
        let (interval, whole) =
            (Interval::of_decimals(self.range_of(value)), self.known.size(value, Measure::Whole));
        let interval = interval.within(self.known.sizes.greatest(&whole).min(f64::MAX));
        Reckoned(interval, Bound::constant(interval.magnitude().ceil()).better(whole))
    }

    pub(super) fn decimal(&mut self, Reckoned(interval, whole): Reckoned, source: Source) -> Value {
        let summary = Summary::number(Extent::of_range(interval.ranks())).bounded(Measure::Whole, whole);
        self.known.add(Node::Among(Rc::new(summary)), source)
    }

    pub(super) fn reckon(
        &mut self,
        op: NumberOp,
        left: Reckoned,
        right: Reckoned,
        operation: &Operation<'_>,
    ) -> Reckoned {
        let (Reckoned(left, left_whole), Reckoned(right, right_whole)) = (left, right);
        let (result, added) = (
            Interval::on_decimals(op, left, right),
            if op == NumberOp::Subtract { right.negated() } else { right },
        );
        let (is_no_larger, whole) = match op {
            NumberOp::Multiply => {
                (left.magnitude().min(right.magnitude()) <= 1.0, &left_whole * &right_whole)
            }
            NumberOp::Divide => {
                (right.clearance() >= 1.0, left_whole.scaled((1.0 / right.clearance()).next_up().ceil()))
            }
            _ => (
                left.low >= 0.0 && added.high <= 0.0 || left.high <= 0.0 && added.low >= 0.0,
                &left_whole + &right_whole,
            ),
        };
        self.fitting_decimal(result, is_no_larger, whole, operation)
    }

    /// A result that `is_no_larger` than one of the operands fits, however large those are.
    pub(super) fn fitting_decimal(
        &mut self,
        result: Interval,
        is_no_larger: bool,
        whole: Bound,
        operation: &Operation<'_>,
    ) -> Reckoned {
        if !is_no_larger && !result.fits_a_decimal() {
            self.fails_with(Fault::Overflow, operation);
        }
        let result = result.within(Interval::ANY_DECIMAL.high);
        Reckoned(result, Bound::constant(result.magnitude().ceil()).better(whole))
    }

    /// Notes that a divisor may be zero, and says whether it may.
    pub(super) fn may_divide_by_zero(
        &mut self,
        divisor: &Linear,
        also: Option<Fact>,
        operation: &Operation<'_>,
    ) -> bool {
        let is_possible = self.seeks_failures()
            && self.known.is_possible(divisor.equals(&0.into()).into_iter().chain(also));
        if is_possible {
            self.fails_with(Fault::DivisionByZero, operation);
        }
        is_possible
    }

    pub(super) fn quotient(&mut self, operation: &Operation<'_>) -> Option<Value> {
        let (sides, zero) = ([operation.values[0], operation.values[1]], Linear::default());
        let [dividend, divisor] = sides.map(|side| self.known.attribute(side, Attribute::NUMBER));
        let (source, [left, right]) = (self.known.source_of(&sides), sides.map(|side| self.decimals(side)));
        // An overflow from a tiny divisor is the same mistake, and has the same repair.
        if self.may_divide_by_zero(&divisor, None, operation) {
            return Some(self.ranked(Interval::ANY_DECIMAL, source));
        }
        // A part of a whole. Two Decimals of one rank may differ in their sixteenth digit.
        if self.known.proves_at_most(&zero, &dividend) && self.known.proves_at_most(&dividend, &divisor) {
            let most = Interval::on_decimals(NumberOp::Divide, left.0, right.0)
                .high
                .clamp(0.0, 1.0 + 8.0 * f64::EPSILON);
            return Some(self.ranked(Interval::between(0.0, most), source));
        }
        let is_too_large =
            |divisor| !Interval::on_decimals(NumberOp::Divide, left.0, divisor).fits_a_decimal();
        if self.seeks_failures() && is_too_large(right.0) && !is_too_large(Interval::between(0.01, 0.01)) {
            let known = self.ranges_of(operation);
            self.may_fail(operation.span, Hazard::SmallDivisor, known);
            return Some(self.ranked(Interval::ANY_DECIMAL, source));
        }
        let result = self.reckon(NumberOp::Divide, left, right, operation);
        Some(self.decimal(result, source))
    }
}
