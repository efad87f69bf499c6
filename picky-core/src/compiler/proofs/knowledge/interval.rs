//! Floats and Decimals as integers, so that the facts about Numbers serve for them too.
//!
//! The *rank* of a Float is its place among all Floats, with both zeros at 0 and `NaN` above infinity. A Decimal that equals
//! a Float has that Float's rank. Any other lies between two Floats, and has the rank of the odd one. So ranks keep the
//! order, and a Decimal of even rank is known exactly. Arithmetic is done on the [`Interval`] that some ranks stand for.

use crate::compiler::proofs::algebra::Range;
use crate::runtime::values::scalar::NumberOp;

pub const INFINITE_RANK: i128 = f64::INFINITY.to_bits() as i128;

/// One more than the greatest Decimal.
const DECIMAL_LIMIT: f64 = (1_u128 << 96) as f64;
/// More than rounding to 28 places changes, and less than the least Decimal that is not zero.
const ROUNDING: f64 = 1e-27;
const LEAST_DECIMAL: f64 = 0.99e-28;
/// Each integer below this is a Float.
const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

pub fn rank(float: f64) -> i128 {
    let magnitude = i128::from(float.abs().to_bits());
    if float < 0.0 { -magnitude } else { magnitude }
}

fn float(rank: i128) -> f64 {
    let magnitude = f64::from_bits(rank.abs().min(INFINITE_RANK) as u64);
    if rank < 0 { -magnitude } else { magnitude }
}

/// The real numbers from `low` to `high`, and perhaps `NaN`.
#[derive(Clone, Copy)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    pub may_be_nan: bool,
}

impl Interval {
    pub const ANY_FLOAT: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY, may_be_nan: true };
    pub const ANY_DECIMAL: Self = Self::between(-DECIMAL_LIMIT, DECIMAL_LIMIT);

    pub const fn between(low: f64, high: f64) -> Self {
        Self { low, high, may_be_nan: false }
    }

    pub fn of_floats(ranks: Range) -> Self {
        Self { low: float(ranks.low), high: float(ranks.high), may_be_nan: ranks.high > INFINITE_RANK }
    }

    pub fn of_decimals(ranks: Range) -> Self {
        Self::between(float(ranks.low - (ranks.low & 1)), float(ranks.high + (ranks.high & 1)))
            .within(DECIMAL_LIMIT)
    }

    pub fn of_numbers(range: Range) -> Self {
        let (low, high) = (range.low as f64, range.high as f64);
        Self::between(
            if low as i128 > range.low { low.next_down() } else { low },
            if (high as i128) < range.high { high.next_up() } else { high },
        )
    }

    /// Around the Decimal with these digits.
    pub fn of_digits(digits: &str) -> Self {
        let Ok(nearest) = digits.parse::<f64>() else { return Self::ANY_DECIMAL };
        // Each digit is written out, so this is the Float's exact value if that ends within 28 places.
        let is_short = (nearest * (1 << 28) as f64).fract() == 0.0;
        let plain = |text: &str| match text.contains('.') {
            true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
            false => text.to_owned(),
        };
        if is_short && plain(&format!("{nearest:.28}")) == plain(digits) {
            return Self::between(nearest, nearest);
        }
        Self::between(nearest.next_down(), nearest.next_up())
    }

    pub fn ranks(self) -> Range {
        Range::new(rank(self.low), if self.may_be_nan { Range::NUMBER.high } else { rank(self.high) })
    }

    pub fn magnitude(self) -> f64 {
        self.high.max(-self.low)
    }

    /// The least distance from zero.
    pub fn clearance(self) -> f64 {
        self.low.max(-self.high).max(0.0)
    }

    pub fn within(self, magnitude: f64) -> Self {
        let [low, high] = [self.low, self.high].map(|end| end.clamp(-magnitude, magnitude));
        Self { low, high, ..self }
    }

    pub fn hull(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            may_be_nan: self.may_be_nan || other.may_be_nan,
        }
    }

    pub fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    pub fn absolute(self) -> Self {
        Self { low: self.clearance(), high: self.magnitude(), ..self }
    }

    /// Out to the integers around it.
    pub fn whole(self) -> Self {
        Self { low: self.low.floor(), high: self.high.ceil(), ..self }
    }

    pub fn fits_a_decimal(self) -> bool {
        self.magnitude() < DECIMAL_LIMIT
    }

    fn corners(self, other: Self, at: impl Fn(f64, f64) -> Self) -> Self {
        let along = |own| at(own, other.low).hull(at(own, other.high));
        along(self.low).hull(along(self.high))
    }

    /// `+`, `-`, `*` or `/` on Floats. Rounding keeps the order, so the ends of the result are at those of the operands.
    pub fn on_floats(op: NumberOp, left: Self, right: Self) -> Self {
        let is_undefined =
            |zero: Self, infinite: Self| zero.clearance() == 0.0 && infinite.magnitude().is_infinite();
        if op == NumberOp::Divide && right.clearance() == 0.0
            || op == NumberOp::Multiply && (is_undefined(left, right) || is_undefined(right, left))
        {
            return Self::ANY_FLOAT;
        }
        let result = left.corners(right, |left, right| match nearest(op, left, right) {
            result if result.is_nan() => Self::ANY_FLOAT,
            result => Self::between(result, result),
        });
        Self { may_be_nan: result.may_be_nan || left.may_be_nan || right.may_be_nan, ..result }
    }

    /// The same on Decimals, if there were no limit to them, and for a divisor that is not zero.
    pub fn on_decimals(op: NumberOp, left: Self, right: Self) -> Self {
        if op == NumberOp::Divide && right.clearance() < LEAST_DECIMAL {
            let above = |it: Self| Self::between(LEAST_DECIMAL, it.high.max(LEAST_DECIMAL));
            let [positive, negative] = [above(right), above(right.negated()).negated()]
                .map(|side| Self::on_decimals(op, left, side));
            return match (right.low >= 0.0, right.high <= 0.0) {
                (true, _) => positive,
                (_, true) => negative,
                _ => positive.hull(negative),
            };
        }
        left.corners(right, |left, right| {
            let result = nearest(op, left, right);
            let is_small_integer = |it: f64| it.fract() == 0.0 && it.abs() < EXACT;
            let is_exact = [left, right, result].into_iter().all(is_small_integer)
                && (op != NumberOp::Divide || result * right == left)
                || (left == 0.0 || right == 0.0) && result.fract() == 0.0;
            if is_exact { Self::between(result, result) } else { Self::rounded(result) }
        })
    }

    /// Around a result that has been rounded to this Float. Rounding it to a Decimal passes no integer.
    fn rounded(nearest: f64) -> Self {
        let above = |it: f64| (it.next_up() + ROUNDING).next_up().min(it.next_up().ceil());
        Self::between(-above(-nearest), above(nearest))
    }
}

fn nearest(op: NumberOp, left: f64, right: f64) -> f64 {
    match op {
        NumberOp::Add => left + right,
        NumberOp::Subtract => left - right,
        NumberOp::Multiply => left * right,
        _ => left / right,
    }
}
