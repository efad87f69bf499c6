//! The numbers that spellings stand for.

use super::document::{Scalar, View};

/// The value of a [`Scalar::Integer`] that is not in decimal.
pub fn prefixed(spelling: &str) -> Option<i128> {
    let (digits, radix) =
        spelling.strip_prefix("0x").zip(Some(16)).or(spelling.strip_prefix("0o").zip(Some(8)))?;
    i128::from_str_radix(digits, radix).ok()
}

pub fn number(spelling: &str) -> Option<i64> {
    spelling.parse().ok().or_else(|| prefixed(spelling)?.try_into().ok())
}

/// Returns `None` if the digits say that it is finite, but it rounds to infinity.
pub fn float(spelling: &str) -> Option<f64> {
    if !spelling.contains(|letter: char| letter.is_ascii_digit()) {
        return spelling.replace('.', "").parse().ok();
    }
    prefixed(spelling)
        .map(|integer| integer as f64)
        .or_else(|| spelling.parse().ok())
        .filter(|float| float.is_finite())
}

/// YAML takes such a numeral for text.
pub fn is_too_large(word: &str) -> bool {
    word.ends_with(|last: char| last.is_ascii_digit()) && word.parse().is_ok_and(f64::is_infinite)
}

/// JSON and TOML have only text for keys, so there a Number is its digits.
pub fn number_key(key: View<'_>) -> Option<i64> {
    match key {
        View::Scalar(Scalar::Integer, spelling) => number(spelling),
        View::Scalar(Scalar::Text, digits) => digits.parse().ok(),
        _ => None,
    }
}
