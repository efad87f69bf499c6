//! Operations on Numbers and Floats. With the operator known, each inlines to a few machine instructions.

use super::Value;
use crate::runtime::error::{Fault, Outcome};

/// An operation on two Numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the library documents each")]
pub enum NumberOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Modulo,
    Min,
    Max,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

impl NumberOp {
    /// Applies the operation.
    ///
    /// # Errors
    /// The result is not a Number.
    #[inline(always)]
    pub fn apply(self, left: i64, right: i64) -> Outcome<i64> {
        let result = match self {
            Self::Divide | Self::Remainder | Self::Modulo if right == 0 => return Err(Fault::DivisionByZero),
            Self::ShiftLeft | Self::ShiftRight if right < 0 => return Err(Fault::NegativeShift),
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => Some(left.wrapping_rem(right)),
            Self::Modulo => match left.wrapping_rem(right) {
                remainder if remainder != 0 && (remainder < 0) != (right < 0) => Some(remainder + right),
                remainder => Some(remainder),
            },
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
            Self::And => Some(left & right),
            Self::Or => Some(left | right),
            Self::Xor => Some(left ^ right),
            Self::ShiftLeft => i64::try_from(i128::from(left) << right.min(64)).ok(),
            Self::ShiftRight => Some(left >> right.min(63)),
        };
        result.ok_or(Fault::Overflow)
    }
}

/// An operation on two Floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the library documents each")]
pub enum FloatOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
}

impl FloatOp {
    /// Applies the operation.
    #[inline(always)]
    pub fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            // Not `f64::min`, whose choice between 0.0 and -0.0 varies with optimisation.
            Self::Min if right < left || left.is_nan() => right,
            Self::Max if right > left || left.is_nan() => right,
            Self::Min | Self::Max => left,
        }
    }
}

/// An operation on one Number or Float.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the library documents each")]
pub enum UnaryOp {
    Abs,
    FloatAbs,
    ToFloat,
    Round,
    Floor,
    Ceiling,
}

impl UnaryOp {
    /// Applies the operation.
    ///
    /// # Errors
    /// The result is not a Number.
    #[inline(always)]
    pub fn apply(self, operand: Value) -> Outcome<Value> {
        let float = operand.as_float();
        // `core` has no rounding. The cast drops the fraction, and the subtraction is exact.
        let (whole, fraction) = (float as i64, float - (float as i64) as f64);
        let step = match self {
            Self::Abs => return operand.as_number().checked_abs().map(Value::number).ok_or(Fault::Overflow),
            Self::FloatAbs => return Ok(Value::float(float.abs())),
            Self::ToFloat => return Ok(Value::float(operand.as_number() as f64)),
            Self::Round => i64::from(fraction >= 0.5) - i64::from(fraction <= -0.5),
            Self::Floor => -i64::from(fraction < 0.0),
            Self::Ceiling => i64::from(fraction > 0.0),
        };
        let fits = (i64::MIN as f64..-(i64::MIN as f64)).contains(&float);
        if fits { Ok(Value::number(whole + step)) } else { Err(Fault::FloatOverflow) }
    }
}

/// A comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the library documents each")]
pub enum Comparison {
    Less,
    Equal,
    LessOrEqual,
    Greater,
    NotEqual,
    GreaterOrEqual,
}

impl Comparison {
    /// Compares two values.
    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Self::Less => left < right,
            Self::Equal => left == right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::NotEqual => left != right,
            Self::GreaterOrEqual => left >= right,
        }
    }

    /// The comparison that holds between two Numbers when this one does not.
    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Less => Self::GreaterOrEqual,
            Self::Equal => Self::NotEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::NotEqual => Self::Equal,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The same comparison with its sides exchanged.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            Self::Equal | Self::NotEqual => self,
        }
    }
}

/// Raises to a power by squaring, unless a product does not fit.
#[inline]
pub(crate) fn power<T: Copy>(
    mut base: T,
    mut exponent: u64,
    one: T,
    times: impl Fn(T, T) -> Option<T>,
) -> Option<T> {
    let mut result = one;
    loop {
        if exponent & 1 == 1 {
            result = times(result, base)?;
        }
        exponent >>= 1;
        if exponent == 0 {
            return Some(result);
        }
        base = times(base, base)?;
    }
}
