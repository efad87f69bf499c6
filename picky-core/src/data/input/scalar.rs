//! What the spelling of a scalar means to each type.

use super::convert::{Built, Converter};
use super::document::{NodeId, Scalar, View};
use super::extension::bare_text;
use super::misfit::{Problem, Stop};
use super::numeral::{float, is_too_large, number};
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
