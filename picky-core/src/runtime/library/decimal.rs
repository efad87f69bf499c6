//! Decimals.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use rust_decimal::RoundingStrategy::{
    self, MidpointAwayFromZero, MidpointNearestEven, ToNegativeInfinity, ToPositiveInfinity,
};

use super::contract::contract;
use super::typed::{parsed, typed};
use super::{Generic, Idiom, Implementation, Primitive, Sig, sig};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::extension::decimal::{Rust as Decimal, quantity};
use crate::runtime::extension::reciprocal::reciprocal_power;
use crate::runtime::extension::{Extension, Work};
use crate::runtime::tariff;
use crate::runtime::values::scalar::{NumberOp, power};

const fn rounding(primitive: Primitive) -> Primitive {
    primitive.fails(Fault::OutOfRange).contract(contract!(needs {Size 0})).idiom(Idiom::RoundTo)
}

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::literal(&["decimal"], Extension::Decimal, r#"{decimal "digits"}"#).doc(
        "An exact decimal number. A number literal serves as one too. A product or quotient with more than 28 digits \
         is rounded, and a result past 7.9 × 10²⁸ is `overflow`.",
        r#"{* {decimal "1.10"} 3}"#,
        r#"{decimal "3.30"}"#,
    ),
    rounding(typed!("round-to", round_to(places: Number, x: Decimal) -> Decimal)).doc(
        "Rounds to at most this many places, with halves away from zero. A negative count is `out-of-range`.",
        "{round-to 2 2.345}",
        r#"{decimal "2.35"}"#,
    ),
    rounding(typed!("round-to-even", round_to_even(places: Number, x: Decimal) -> Decimal)).doc(
        "The same, with halves to the even digit.",
        "{round-to-even 2 2.345}",
        r#"{decimal "2.34"}"#,
    ),
    rounding(typed!("floor-to", floor_to(places: Number, x: Decimal) -> Decimal)).doc("The same, downward.", "{floor-to 2 -2.341}", r#"{decimal "-2.35"}"#),
    rounding(typed!("ceiling-to", ceiling_to(places: Number, x: Decimal) -> Decimal)).doc("The same, upward.", "{ceiling-to 2 2.341}", r#"{decimal "2.35"}"#),
    typed!("number->decimal", number_to_decimal(n: Number) -> Decimal).idiom(Idiom::NumberToDecimal)
        .doc("The same number.", "{number->decimal 7}", r#"{decimal "7"}"#),
    typed!("decimal->number", decimal_to_number(x: Decimal) -> Number).idiom(Idiom::DecimalToNumber)
        .fails(Fault::Overflow)
        .doc("Rounds toward zero, or `overflow`.", "{decimal->number -7.9}", "-7"),
    typed!("decimal->float", decimal_to_float(x: Decimal) -> Float).idiom(Idiom::DecimalToFloat).doc("The nearest Float.", "{decimal->float 0.1}", "0.1"),
    typed!("string->decimal", string_to_decimal(text: String) -> (Option Decimal))
        .cost(super::Cost::Linear)
        .contract(contract!(steps {+ 1 {pass {Bytes 0}}})).doc("Reads digits, if a Decimal can hold them all.", r#"{string->decimal "1.50"}"#, r#"{Some {decimal "1.50"}}"#),
    typed!("string->quantity", string_to_quantity(text: String) -> (Option Decimal))
        .contract(contract!(steps 8))
        .doc("Reads a quantity of Kubernetes, such as `500m`, `1Gi` or `1e3`, if a Decimal holds it exactly.", r#"{string->quantity "1.5Ki"}"#, r#"{Some {decimal "1536"}}"#),
    typed!("+", add_decimals(a: Decimal, b: Decimal) -> Decimal).instance_of(Generic::Arithmetic(NumberOp::Add)),
    typed!("-", subtract_decimals(a: Decimal, b: Decimal) -> Decimal).instance_of(Generic::Arithmetic(NumberOp::Subtract)),
    typed!("*", multiply_decimals(a: Decimal, b: Decimal) -> Decimal).instance_of(Generic::Arithmetic(NumberOp::Multiply)),
    typed!("/", divide_decimals(a: Decimal, b: Decimal) -> Decimal).instance_of(Generic::Arithmetic(NumberOp::Divide)),
    typed!("abs", abs_decimal(x: Decimal) -> Decimal).instance_of(Generic::Abs),
    typed!("pow", pow_decimal(x: Decimal, n: Number) -> Decimal).instance_of(Generic::Power).contract(super::numbers::POWER),
];

#[inline(always)]
fn fitting(work: &mut Work, result: Option<Decimal>) -> Outcome<Decimal> {
    work.demand(result, Fault::Overflow, "the result does not fit in a `Decimal`")
}

#[inline(always)]
fn round(work: &mut Work, places: i64, x: Decimal, strategy: RoundingStrategy) -> Outcome<Decimal> {
    let places = u32::try_from(places.min(Decimal::MAX_SCALE.into())).ok();
    let places = work.demand(places, Fault::OutOfRange, "attempt to round to a negative number of places")?;
    Ok(x.round_dp_with_strategy(places, strategy))
}

#[inline]
pub fn round_to(work: &mut Work, places: i64, x: Decimal) -> Outcome<Decimal> {
    round(work, places, x, MidpointAwayFromZero)
}

#[inline]
pub fn round_to_even(work: &mut Work, places: i64, x: Decimal) -> Outcome<Decimal> {
    round(work, places, x, MidpointNearestEven)
}

#[inline]
pub fn floor_to(work: &mut Work, places: i64, x: Decimal) -> Outcome<Decimal> {
    round(work, places, x, ToNegativeInfinity)
}

#[inline]
pub fn ceiling_to(work: &mut Work, places: i64, x: Decimal) -> Outcome<Decimal> {
    round(work, places, x, ToPositiveInfinity)
}

pub fn string_to_quantity(work: &mut Work, text: &str) -> Outcome<Option<Decimal>> {
    const LONGEST: usize = 128;
    work.charge(8).map(|()| Some(text).filter(|text| text.len() <= LONGEST).and_then(quantity))
}

#[inline]
pub fn number_to_decimal(_: &mut Work, number: i64) -> Outcome<Decimal> {
    Ok(number.into())
}

#[inline]
pub fn decimal_to_number(work: &mut Work, x: Decimal) -> Outcome<i64> {
    work.demand(
        x.trunc().mantissa().try_into().ok(),
        Fault::Overflow,
        "this `Decimal` does not fit in a `Number`",
    )
}

/// rust_decimal's own conversion rounds several times, and can miss the nearest.
pub fn decimal_to_float(_: &mut Work, x: Decimal) -> Outcome<f64> {
    // Both sides of this division are exact, so it rounds once.
    if x.mantissa().unsigned_abs() < 1 << f64::MANTISSA_DIGITS && x.scale() <= 22 {
        return Ok(x.mantissa() as f64 / 10_u128.pow(x.scale()) as f64);
    }
    Ok(alloc::format!("{x}").parse().expect("a Decimal's digits are a Float's too"))
}

#[inline]
pub fn string_to_decimal(work: &mut Work, text: &str) -> Outcome<Option<Decimal>> {
    parsed::<Decimal>(work, text)
}

#[inline]
pub fn add_decimals(work: &mut Work, left: Decimal, right: Decimal) -> Outcome<Decimal> {
    fitting(work, left.checked_add(right))
}

#[inline]
pub fn subtract_decimals(work: &mut Work, left: Decimal, right: Decimal) -> Outcome<Decimal> {
    fitting(work, left.checked_sub(right))
}

#[inline]
pub fn multiply_decimals(work: &mut Work, left: Decimal, right: Decimal) -> Outcome<Decimal> {
    fitting(work, left.checked_mul(right))
}

#[inline]
pub fn divide_decimals(work: &mut Work, left: Decimal, right: Decimal) -> Outcome<Decimal> {
    if right.is_zero() { Err(Fault::DivisionByZero) } else { fitting(work, left.checked_div(right)) }
}

#[inline]
pub fn abs_decimal(_: &mut Work, x: Decimal) -> Outcome<Decimal> {
    Ok(x.abs())
}

pub fn pow_decimal(work: &mut Work, x: Decimal, exponent: i64) -> Outcome<Decimal> {
    work.charge(tariff::POWER)?;
    let count = exponent.unsigned_abs();
    match exponent {
        0.. => fitting(work, power(x, count, Decimal::ONE, Decimal::checked_mul)),
        _ if x.is_zero() => Err(Fault::DivisionByZero),
        _ => fitting(work, reciprocal_power(x, count)),
    }
}
