//! What the spelling of a scalar means to each type.

use super::convert::{Built, Converter};
use super::document::{NodeId, Scalar, View, prefixed};
use super::extension::bare_text;
use super::misfit::{Problem, Stop};
use crate::compiler::interface::Ty;
use crate::runtime::values::Value;

impl<'a> Converter<'a, '_, '_> {
    pub fn scalar(&mut self, node: NodeId, ty: &'a Ty) -> Built<'a> {
        let mismatch = || Stop::at(node, Problem::Mismatch(ty));
        let View::Scalar(scalar, spelling) = self.document.view(node) else { return Err(mismatch()) };
        let in_range = |value: Option<Value>| value.ok_or_else(|| Stop::at(node, Problem::OutOfRange(ty)));
        if matches!(scalar, Scalar::Integer | Scalar::Float) {
            self.machine.heap.charge_bytes(spelling.len())?;
        }
        match (ty, scalar) {
            (Ty::Boolean, Scalar::Boolean(boolean)) => Ok(Value::boolean(boolean)),
            (Ty::Number, Scalar::Integer) => in_range(number(spelling).map(Value::number)),
            (Ty::Float, Scalar::Integer | Scalar::Float) => in_range(float(spelling).map(Value::float)),
            (Ty::Float, Scalar::Word) if is_too_large(spelling) => in_range(None),
            (Ty::String, Scalar::Text | Scalar::Word) => self.make(|heap| heap.new_text(spelling)),
            (&Ty::Extension(extension), _) => {
                self.extension(node, extension, &bare_text(extension, scalar, spelling).ok_or_else(mismatch)?)
            }
            _ => Err(mismatch()),
        }
    }
}

fn number(spelling: &str) -> Option<i64> {
    spelling.parse().ok().or_else(|| prefixed(spelling)?.try_into().ok())
}

/// Returns `None` if the digits say that it is finite, but it rounds to infinity.
fn float(spelling: &str) -> Option<f64> {
    if !spelling.contains(|letter: char| letter.is_ascii_digit()) {
        return spelling.replace('.', "").parse().ok();
    }
    prefixed(spelling)
        .map(|integer| integer as f64)
        .or_else(|| spelling.parse().ok())
        .filter(|float| float.is_finite())
}

/// YAML takes such a numeral for text.
fn is_too_large(word: &str) -> bool {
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
