//! Floats, Decimals, Times and Durations. Each is known by an integer that keeps its order: a rank, or its seconds.

use std::rc::Rc;

use super::decimals::Reckoned;
use super::{Operation, Walker};
use crate::compiler::diagnostic::{Ends, Hazard};
use crate::compiler::proofs::algebra::{Bound, Fact, Linear, Range};
use crate::compiler::proofs::knowledge::{
    Attribute, Extent, INFINITE_RANK, Interval, Knowledge, Measure, Node, Source, Summary, Value, rank,
};
use crate::compiler::read::Literal;
use crate::compiler::types::{Head, Type};
use crate::runtime::error::{Fault, Span};
use crate::runtime::extension::Extension;
use crate::runtime::library::{Generic, Idiom, Implementation};
use crate::runtime::tariff::{self, Quantity};
use crate::runtime::values::scalar::{Comparison, NumberOp, UnaryOp};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    Float,
    Decimal,
    Time,
    Duration,
}

impl Walker<'_> {
    /// A proof of termination knows nothing of these types.
    pub(super) fn scale(&self, ty: Type) -> Option<Scale> {
        match self.program.checked.types.head(ty).filter(|_| self.known.seeks_bounds())? {
            Head::Float => Some(Scale::Float),
            Head::Extension(Extension::Decimal) => Some(Scale::Decimal),
            Head::Extension(Extension::Time) => Some(Scale::Time),
            Head::Extension(Extension::Duration) => Some(Scale::Duration),
            _ => None,
        }
    }

    pub(super) fn amount_literal(&mut self, literal: &Literal, scale: Scale, span: Span) -> Value {
        let checked = self.program.checked;
        let seconds = |extension: Extension, text| extension.seconds(checked.packed(extension, text));
        let exact = match (scale, literal) {
            (Scale::Float, &Literal::Integer(number)) => rank(number as f64),
            (Scale::Float, &(Literal::Float(float) | Literal::Huge(float))) => rank(float),
            (Scale::Time, Literal::String(text)) => seconds(Extension::Time, text).into(),
            (Scale::Duration, Literal::String(text)) => seconds(Extension::Duration, text).into(),
            _ => return self.ranked(Interval::of_digits(&checked.text_of(literal, span)), Source::Nothing),
        };
        self.known.number(exact.into())
    }

    pub(super) fn ranked(&mut self, interval: Interval, source: Source) -> Value {
        match interval.ranks() {
            Range { low, high } if low == high => self.known.number(low.into()),
            range => self.known.add(Node::Among(Rc::new(Summary::number(Extent::of_range(range)))), source),
        }
    }

    pub(super) fn range_of(&mut self, value: Value) -> Range {
        let linear = self.known.attribute(value, Attribute::NUMBER);
        self.known.facts.range(&linear, self.known.path).meet(Range::NUMBER)
    }

    fn floats(&mut self, value: Value) -> Interval {
        Interval::of_floats(self.range_of(value))
    }

    pub(super) fn ends_on(&mut self, scale: Scale, value: Value) -> Ends {
        let ends = |it: Interval, all: Interval| {
            [(it.low, all.low), (it.high, all.high)].map(|(end, limit)| (end != limit).then_some(end))
        };
        match scale {
            Scale::Float => {
                let floats = self.floats(value);
                Ends::Float { ends: ends(floats, Interval::ANY_FLOAT), may_be_nan: floats.may_be_nan }
            }
            Scale::Decimal => Ends::Decimal(ends(self.decimals(value).0, Interval::ANY_DECIMAL)),
            Scale::Time => Ends::Time(self.ends_within(value, Attribute::NUMBER, Extent::TIMES)),
            Scale::Duration => Ends::Duration(self.ends_within(value, Attribute::NUMBER, Range::NUMBER)),
        }
    }

    /// What holds if a comparison is false, and if it is true.
    pub(super) fn order_on(
        &mut self,
        scale: Scale,
        comparison: Comparison,
        sides: [Value; 2],
    ) -> [Vec<Fact>; 2] {
        let [left, right] = sides.map(|side| self.known.attribute(side, Attribute::NUMBER));
        let is_exact = |side: &Linear| side.as_constant().is_some_and(|rank| rank % 2 == 0);
        let is_faithful =
            scale == Scale::Float || scale == Scale::Decimal && (is_exact(&left) || is_exact(&right));
        let facts = |comparison| match comparison {
            _ if is_faithful => Knowledge::comparison(comparison, &left, &right),
            Comparison::Less | Comparison::LessOrEqual => vec![left.at_most(&right)],
            Comparison::Greater | Comparison::GreaterOrEqual => vec![right.at_most(&left)],
            Comparison::Equal => left.equals(&right),
            Comparison::NotEqual => Vec::new(),
        };
        let (fails, holds) = (facts(comparison.negated()), facts(comparison));
        if scale != Scale::Float {
            return [fails, holds];
        }
        let infinity = Linear::from(INFINITE_RANK);
        let nans = [&left, &right].map(|side| vec![infinity.below(side)]);
        let numbers = [&left, &right].map(|side| side.at_most(&infinity));
        [
            vec![Fact::either([fails].into_iter().chain(nans).collect())],
            holds.into_iter().chain(numbers).collect(),
        ]
    }

    /// The arithmetic operators, but for those on Durations, which have contracts.
    pub(super) fn on_amounts(
        &mut self,
        implementation: Implementation,
        scale: Scale,
        operation: &Operation<'_>,
    ) -> Option<Value> {
        let (values, source) = (operation.values, self.known.source_of(operation.values));
        let op = match implementation {
            Implementation::Clamp => {
                let capped = self.extreme(scale, NumberOp::Min, [values[1], values[2]]);
                return Some(self.extreme(scale, NumberOp::Max, [values[0], capped]));
            }
            Implementation::Arithmetic(op @ (NumberOp::Min | NumberOp::Max), _) => {
                return Some(self.extreme(scale, op, [values[0], values[1]]));
            }
            Implementation::Arithmetic(op, _) if values.len() > 1 => op,
            Implementation::Generic(Generic::Power) => return self.power(scale, operation),
            _ => {
                let change = if let Implementation::Unary(..) = implementation {
                    Interval::absolute
                } else {
                    Interval::negated
                };
                if scale == Scale::Float {
                    let result = change(self.floats(values[0]));
                    return Some(self.ranked(result, source));
                }
                let Reckoned(interval, whole) = self.decimals(values[0]);
                return Some(self.decimal(Reckoned(change(interval), whole), source));
            }
        };
        if scale == Scale::Float {
            let result = values
                .iter()
                .map(|&value| self.floats(value))
                .reduce(|left, right| Interval::on_floats(op, left, right))?;
            return Some(self.ranked(result, source));
        }
        if op == NumberOp::Divide {
            return self.quotient(operation);
        }
        let operands: Vec<Reckoned> = values.iter().map(|&value| self.decimals(value)).collect();
        let result = operands.into_iter().reduce(|left, right| self.reckon(op, left, right, operation))?;
        Some(self.decimal(result, source))
    }

    fn extreme(&mut self, scale: Scale, op: NumberOp, sides: [Value; 2]) -> Value {
        // `NaN` has the greatest rank, and yet loses to any other Float.
        if let (Scale::Float, NumberOp::Max) = (scale, op) {
            let [left, right] = sides.map(|side| self.floats(side));
            if left.may_be_nan || right.may_be_nan {
                let lows = [left, right].into_iter().filter(|side| !side.may_be_nan).map(|side| side.low);
                let hull = left.hull(right);
                let result = Interval {
                    low: lows.fold(hull.low, f64::max),
                    may_be_nan: left.may_be_nan && right.may_be_nan,
                    ..hull
                };
                return self.ranked(result, self.known.source_of(&sides));
            }
        }
        let [left, right] = sides.map(|side| self.known.attribute(side, Attribute::NUMBER));
        let result = self.known.arithmetic(op, &left, &right);
        if scale != Scale::Decimal {
            return self.known.number(result);
        }
        let [left, right] = sides.map(|side| self.decimals(side).1);
        let summary = Summary::number(self.known.extent_of(&result)).bounded(Measure::Whole, left.or(&right));
        let value = self.known.add(Node::Among(Rc::new(summary)), self.known.source_of(&sides));
        self.known.set(value, Attribute::NUMBER, result);
        value
    }

    pub(super) fn fails_with(&mut self, fault: Fault, operation: &Operation<'_>) {
        if self.seeks_failures() {
            let known = self.ranges_of(operation);
            self.may_fail(operation.span, Hazard::Amount(fault), known);
        }
    }

    fn power(&mut self, scale: Scale, operation: &Operation<'_>) -> Option<Value> {
        /// Far more than the roundings of any power that is in range add up to.
        const SLACK: f64 = 1.001;
        const MOST: i128 = 1 << 32;
        self.pay(Bound::of(tariff::POWER), operation.span);
        let (&[base, exponent], source) = (operation.values, self.known.source_of(operation.values)) else {
            return None;
        };
        let (counts, base_range) = (
            self.range_of(exponent),
            if scale == Scale::Float { self.floats(base) } else { self.decimals(base).0 },
        );
        let side = |factor: f64, count: i128| match count {
            _ if count <= 0 || factor <= 1.0 => 1.0,
            ..MOST => factor.powf(count as f64) * SLACK,
            _ => f64::INFINITY,
        };
        let inverse =
            if base_range.clearance() >= 1.0 { 1.0 } else { (1.0 / base_range.clearance()).next_up() };
        let most = side(base_range.magnitude(), counts.high).max(side(inverse, -counts.low));
        let low = if base_range.low >= 0.0 { 0.0 } else { -most };
        if scale == Scale::Float {
            // A zero may be negative, and then so is its inverse.
            let low = if counts.low < 0 && base_range.clearance() == 0.0 { -most } else { low };
            return Some(self.ranked(
                Interval { low, high: most, may_be_nan: base_range.may_be_nan || most.is_infinite() },
                source,
            ));
        }
        let [base, exponent] = [base, exponent].map(|value| self.known.attribute(value, Attribute::NUMBER));
        if self.may_divide_by_zero(&base, Some(exponent.below(&0.into())), operation) {
            return Some(self.ranked(Interval::ANY_DECIMAL, source));
        }
        let result = self.fitting_decimal(
            Interval::between(low, most),
            false,
            Bound::constant(most.min(1e30).ceil()),
            operation,
        );
        Some(self.decimal(result, source))
    }

    /// `round`, `floor` and `ceiling`, and `number->float`.
    pub(super) fn convert(&mut self, op: UnaryOp, operation: &Operation<'_>) -> Option<Value> {
        let (value, source) = (operation.values[0], self.known.source_of(operation.values));
        let round = match op {
            _ if !self.known.seeks_bounds() => return Some(self.known.scalar(source)),
            UnaryOp::Round => f64::round,
            UnaryOp::Floor => f64::floor,
            UnaryOp::Ceiling => f64::ceil,
            _ => {
                let Range { low, high } = self.range_of(value);
                return Some(self.ranked(Interval::between(low as f64, high as f64), source));
            }
        };
        let floats = self.floats(value);
        self.whole_number(floats, round, Fault::FloatOverflow, operation)
    }

    fn whole_number(
        &mut self,
        interval: Interval,
        round: fn(f64) -> f64,
        fault: Fault,
        operation: &Operation<'_>,
    ) -> Option<Value> {
        let range = Range::new(round(interval.low) as i128, round(interval.high) as i128);
        if interval.may_be_nan || !range.is_within(Range::NUMBER) {
            self.fails_with(fault, operation);
        }
        let summary = Summary::number(Extent::of_range(range));
        self.known.among(Rc::new(summary), self.known.source_of(operation.values))
    }

    /// Whether the routine is one of those that [`Self::by_idiom`] follows.
    pub(super) fn follows(&self, idiom: Idiom) -> bool {
        use Idiom::{DecimalToFloat, DecimalToNumber, IsFinite, IsNan, NumberToDecimal, RoundTo, SquareRoot};
        self.known.seeks_bounds()
            && matches!(
                idiom,
                IsNan | IsFinite | SquareRoot | RoundTo | NumberToDecimal | DecimalToNumber | DecimalToFloat
            )
    }

    /// The result of a routine on Floats or Decimals, which has been paid for.
    pub(super) fn by_idiom(&mut self, idiom: Idiom, operation: &Operation<'_>) -> Option<Value> {
        let (&value, source) = (operation.values.last()?, self.known.source_of(operation.values));
        let result = match idiom {
            Idiom::IsNan | Idiom::IsFinite => {
                let (own, infinity) =
                    (self.known.attribute(value, Attribute::NUMBER), Linear::from(INFINITE_RANK));
                let cases = if idiom == Idiom::IsNan {
                    [vec![own.at_most(&infinity)], vec![infinity.below(&own)]]
                } else {
                    let beyond =
                        Fact::either(vec![vec![infinity.at_most(&own)], vec![own.at_most(&-&infinity)]]);
                    [vec![beyond], vec![own.below(&infinity), (-&infinity).below(&own)]]
                };
                return Some(self.known.boolean(cases, source));
            }
            Idiom::SquareRoot => {
                let Interval { low, high, may_be_nan } = self.floats(value);
                Interval {
                    low: low.max(0.0).sqrt(),
                    high: high.max(0.0).sqrt(),
                    may_be_nan: may_be_nan || low < 0.0,
                }
            }
            Idiom::RoundTo => {
                let Reckoned(interval, whole) = self.decimals(value);
                return Some(self.decimal(Reckoned(interval.whole(), whole), source));
            }
            Idiom::DecimalToNumber => {
                let interval = self.decimals(value).0;
                return self.whole_number(interval, f64::trunc, Fault::Overflow, operation);
            }
            Idiom::NumberToDecimal => {
                let (interval, number) = (
                    Interval::of_numbers(self.range_of(value)),
                    self.known.attribute(value, Attribute::Magnitude),
                );
                let whole = Bound::constant(interval.magnitude()).better(self.known.above(&number));
                return Some(self.decimal(Reckoned(interval, whole), source));
            }
            _ => self.decimals(value).0,
        };
        Some(self.ranked(result, source))
    }

    /// The `sum` of at most `count` elements. No partial sum passes the integers around them, so many times over.
    pub(super) fn sum_on(&mut self, scale: Scale, element: Value, count: Range, span: Span) -> Value {
        let times = Interval::of_numbers(Range { low: 0, ..count });
        if scale == Scale::Float {
            // Rounding at most doubles what an element adds.
            let doubled = Interval::on_floats(
                NumberOp::Multiply,
                self.floats(element),
                Interval::between(0.0, 2.0 * times.high),
            );
            let is_endless = doubled.magnitude().is_infinite();
            return self.ranked(if is_endless { Interval::ANY_FLOAT } else { doubled }, Source::Unknown);
        }
        let total = Interval::on_decimals(NumberOp::Multiply, self.decimals(element).0.whole(), times);
        if !total.fits_a_decimal() && count.high > 1 {
            let ends = self.ends_on(scale, element);
            self.may_fail(span, Hazard::SumOverflows(ends), Vec::new());
        }
        self.ranked(total.within(Interval::ANY_DECIMAL.high), Source::Unknown)
    }
}
