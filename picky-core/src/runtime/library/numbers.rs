//! Numbers, Floats, Booleans and comparison.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use super::Implementation::{Arithmetic, Clamp, Compare, Masked, Not, Number, Step, Unary};
use super::contract::contract;
use super::typed::typed;
use super::{Arity, Contract, Cost, Form, Generic, Idiom, Implementation, Primitive, Sig, sig};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::extension::Work;
use crate::runtime::tariff;
use crate::runtime::values::scalar::{Comparison, FloatOp, NumberOp, UnaryOp, power};

pub(super) const POWER: &Contract = contract!(steps(Amount::Constant(tariff::POWER as i64)));

const ADDITION: Sig = sig!([addend addend] -> addend);
const ARITHMETIC: Sig = sig!([num num] -> num);
const EXTREME: Sig = sig!([amount amount] -> amount);
const ON_NUMBERS: Sig = sig!([Number Number] -> Number);
const NUMBER_TEST: Sig = sig!([Number] -> Boolean);

const ROUNDING: Sig = sig!([Float] -> Number);

const fn ordering(names: &'static [&'static str], comparison: Comparison) -> Primitive {
    Primitive::new(names, sig!([ord ord] -> Boolean), Compare(comparison)).arity(Arity::Repeated)
}

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::new(&["+"], ADDITION, Arithmetic(NumberOp::Add, FloatOp::Add)).arity(Arity::TwoOrMore).doc(
        "Adds. Called directly, it takes two or more.",
        "{+ 1 2 3}",
        "6",
    ),
    Primitive::new(&["-"], ADDITION, Arithmetic(NumberOp::Subtract, FloatOp::Subtract))
        .arity(Arity::OneOrTwo)
        .doc("Subtracts. Called directly with one argument, it negates.", "{- 10 {- 4}}", "14"),
    Primitive::new(&["*"], ARITHMETIC, Arithmetic(NumberOp::Multiply, FloatOp::Multiply))
        .arity(Arity::TwoOrMore)
        .doc("Multiplies. Called directly, it takes two or more.", "{* 2 1.5}", "3.0"),
    Primitive::new(&["/"], ARITHMETIC, Arithmetic(NumberOp::Divide, FloatOp::Divide)).doc(
        "Divides. On Numbers it truncates toward zero, and fails with `division-by-zero`.",
        "{/ -7 2}",
        "-3",
    ),
    Primitive::new(&["min"], EXTREME, Arithmetic(NumberOp::Min, FloatOp::Min)).doc(
        "The lesser. `NaN` loses to any other Float.",
        "{min 3 5}",
        "3",
    ),
    Primitive::new(&["max"], EXTREME, Arithmetic(NumberOp::Max, FloatOp::Max)).doc(
        "The greater. `NaN` loses to any other Float.",
        "{max 3 5.5}",
        "5.5",
    ),
    Primitive::new(&["clamp"], sig!([amount amount amount] -> amount), Clamp).doc(
        "`{clamp low high x}` is `{max low {min high x}}`.",
        "{clamp 0 10 12}",
        "10",
    ),
    Primitive::new(&["pow"], sig!([num Number] -> num), Implementation::Generic(Generic::Power)).fails(Fault::Overflow).doc(
        "Raises to a whole power. For a Number that may `overflow`, and a negative power is `out-of-range`.",
        "{pow 2 10}",
        "1024",
    ),
    typed!("pow", pow_number(x: Number, n: Number) -> Number).instance_of(Generic::Power),
    typed!("pow", pow_float(x: Float, n: Number) -> Float).instance_of(Generic::Power).contract(POWER),
    Primitive::new(&["abs"], sig!([num] -> num), Unary(UnaryOp::Abs, UnaryOp::FloatAbs)).doc(
        "The distance from zero.",
        "{abs -4}",
        "4",
    ),
    Primitive::new(&["remainder"], ON_NUMBERS, Number(NumberOp::Remainder)).doc(
        "What `/` leaves over, with the sign of the dividend.",
        "{remainder -7 2}",
        "-1",
    ),
    Primitive::new(&["modulo"], ON_NUMBERS, Number(NumberOp::Modulo)).doc(
        "The remainder with the sign of the divisor.",
        "{modulo -7 2}",
        "1",
    ),
    Primitive::new(&["succ"], sig!([Number] -> Number), Step(NumberOp::Add, 1)).doc(
        "One more.",
        "{succ 1}",
        "2",
    ),
    Primitive::new(&["pred"], sig!([Number] -> Number), Step(NumberOp::Subtract, 1)).doc(
        "One less.",
        "{pred 1}",
        "0",
    ),
    Primitive::new(&["zero?"], NUMBER_TEST, Masked(-1, Comparison::Equal)).doc(
        "Whether it is zero.",
        "{zero? 0}",
        "true",
    ),
    Primitive::new(&["even?"], NUMBER_TEST, Masked(1, Comparison::Equal)).doc(
        "Whether it is even.",
        "{even? -2}",
        "true",
    ),
    Primitive::new(&["odd?"], NUMBER_TEST, Masked(1, Comparison::NotEqual)).doc(
        "Whether it is odd.",
        "{odd? -3}",
        "true",
    ),
    Primitive::new(&["bit-and"], ON_NUMBERS, Number(NumberOp::And)).doc(
        "The bits set in both.",
        "{bit-and 0b110 0b011}",
        "2",
    ),
    Primitive::new(&["bit-or"], ON_NUMBERS, Number(NumberOp::Or)).doc(
        "The bits set in either.",
        "{bit-or 0b110 0b011}",
        "7",
    ),
    Primitive::new(&["bit-xor"], ON_NUMBERS, Number(NumberOp::Xor)).doc(
        "The bits set in just one.",
        "{bit-xor 0b110 0b011}",
        "5",
    ),
    Primitive::new(&["shift-left"], ON_NUMBERS, Number(NumberOp::ShiftLeft)).doc(
        "Multiplies by a power of two, so it can `overflow`. A negative count is `out-of-range`.",
        "{shift-left 3 4}",
        "48",
    ),
    Primitive::new(&["shift-right"], ON_NUMBERS, Number(NumberOp::ShiftRight)).doc(
        "Divides by a power of two, rounding down. A negative count is `out-of-range`.",
        "{shift-right -7 1}",
        "-4",
    ),
    Primitive::new(&["number->float"], sig!([Number] -> Float), Unary(UnaryOp::ToFloat, UnaryOp::ToFloat))
        .doc("The nearest Float.", "{number->float 3}", "3.0"),
    Primitive::new(&["round"], ROUNDING, Unary(UnaryOp::Round, UnaryOp::Round)).doc(
        "The nearest Number, with halves away from zero, or `overflow`.",
        "{round 2.5}",
        "3",
    ),
    Primitive::new(&["floor"], ROUNDING, Unary(UnaryOp::Floor, UnaryOp::Floor)).doc(
        "The Number at or below, or `overflow`.",
        "{floor -2.5}",
        "-3",
    ),
    Primitive::new(&["ceiling"], ROUNDING, Unary(UnaryOp::Ceiling, UnaryOp::Ceiling)).doc(
        "The Number at or above, or `overflow`.",
        "{ceiling 2.1}",
        "3",
    ),
    typed!("sqrt", sqrt(x: Float) -> Float).idiom(Idiom::SquareRoot).contract(contract!(steps 2)).doc(
        "The Float nearest to the square root. That of a negative is `NaN`.",
        "{sqrt 6.25}",
        "2.5",
    ),
    typed!("nan?", is_nan(x: Float) -> Boolean).idiom(Idiom::IsNan).doc("Whether it is `NaN`.", "{nan? {/ 0.0 0.0}}", "true"),
    typed!("finite?", is_finite(x: Float) -> Boolean).idiom(Idiom::IsFinite).doc("Whether it is neither `NaN` nor an infinity.", "{finite? {/ 1.0 0.0}}", "false"),
    ordering(&["<"], Comparison::Less).doc("Less than. Strings compare by scalar values.", r#"{< "Z" "a"}"#, "true"),
    ordering(&["<="], Comparison::LessOrEqual).doc("At most. Called directly, each of these four compares two or more, each with the next.", "{<= 1 2 2}", "true"),
    ordering(&[">"], Comparison::Greater).doc("Greater than.", "{> 1.5 2}", "false"),
    ordering(&[">="], Comparison::GreaterOrEqual).doc("At least.", "{>= 3 2}", "true"),
    Primitive::new(&["="], sig!([eq eq] -> Boolean), Compare(Comparison::Equal)).cost(Cost::Linear).doc(
        "Structural equality. `NaN` equals nothing.",
        "{= {Some 1} {Some 1}}",
        "true",
    ),
    Primitive::new(&["!="], sig!([eq eq] -> Boolean), Compare(Comparison::NotEqual)).cost(Cost::Linear).doc(
        "The opposite of `=`.",
        "{!= {list 1} {list 2}}",
        "true",
    ),
    Primitive::new(&["not"], sig!([Boolean] -> Boolean), Not).doc("The opposite.", "{not true}", "false"),
    Primitive::new(&["implies"], Sig::Form("{implies premise conclusion}"), Implementation::Form(Form::Implies))
        .doc("`{or {not premise} conclusion}`, as a [claim](claims.md) often says.", "{implies false {= {/ 1 0} 1}}", "true"),
];

#[inline]
pub fn pow_number(work: &mut Work, x: i64, exponent: i64) -> Outcome<i64> {
    let exponent = work.demand(
        exponent.try_into().ok(),
        Fault::OutOfRange,
        "attempt to raise a `Number` to a negative power",
    )?;
    power(x, exponent, 1, i64::checked_mul).ok_or(Fault::Overflow)
}

/// By squaring, which gives one answer on every machine. `powi` does not promise that.
#[inline]
pub fn pow_float(work: &mut Work, x: f64, exponent: i64) -> Outcome<f64> {
    work.charge(2)?;
    let to = |count| power(x, count, 1.0, |left, right| Some(left * right)).unwrap_or(f64::NAN);
    let (count, whole) = (exponent.unsigned_abs(), to(exponent.unsigned_abs()));
    Ok(match exponent {
        0.. => whole,
        _ if whole.is_normal() => 1.0 / whole,
        // The inverse may be in range where the power itself is not.
        _ => 1.0 / to(count / 2) / to(count - count / 2),
    })
}

#[inline]
pub fn is_nan(_: &mut Work, x: f64) -> Outcome<bool> {
    Ok(x.is_nan())
}

#[inline]
pub fn is_finite(_: &mut Work, x: f64) -> Outcome<bool> {
    Ok(x.is_finite())
}

#[inline]
pub fn sqrt(work: &mut Work, x: f64) -> Outcome<f64> {
    #[cfg(feature = "std")]
    let root = f64::sqrt;
    #[cfg(not(feature = "std"))]
    let root = root_by_integers;
    work.charge(2).map(|()| if x < 0.0 { f64::NAN } else { root(x) })
}

/// `core` has no square root. This one rounds as IEEE 754 demands, and so agrees with `std`'s.
#[cfg(any(test, not(feature = "std")))]
fn root_by_integers(x: f64) -> f64 {
    if !x.is_finite() || x <= 0.0 {
        return x;
    }
    let (biased, fraction) = ((x.to_bits() >> 52) as i32, x.to_bits() & ((1 << 52) - 1));
    let (digits, exponent) =
        if biased == 0 { (fraction, -1074) } else { (fraction | 1 << 52, biased - 1075) };
    // The root then has over 60 bits, and the exponent halves exactly.
    let shift = digits.leading_zeros() as i32 + 60;
    let shift = shift + ((exponent - shift) & 1);
    let square = u128::from(digits) << shift;
    let root = square.isqrt();
    // A last bit that stands for the remainder keeps the conversion from seeing a tie.
    let rounded = (root as u64 | u64::from(root * root != square)) as f64;
    rounded * f64::from_bits((((exponent - shift) / 2 + 1023) as u64) << 52)
}

#[test]
fn the_root_without_std_is_the_processors() {
    let spread = (0..200_000_u64).map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (1 + n % 2 * (n % 61)));
    let edges = [0.0, -0.0, 1.0, 4.0, f64::MAX, f64::MIN_POSITIVE, f64::INFINITY];
    for x in spread.map(f64::from_bits).chain(edges).filter(|x| !x.is_nan()) {
        assert_eq!(root_by_integers(x).to_bits(), x.sqrt().to_bits(), "{x:e}");
    }
}
