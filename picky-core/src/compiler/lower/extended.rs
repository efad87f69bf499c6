//! Literals of the extension types, and the operators whose types have no instruction for them.

use super::Lowerer;
use super::builder::Destination;
use super::ir::{Atom, Operation, Repr, Test};
use super::primitive::number;
use crate::compiler::read::Literal;
use crate::compiler::types::{Head, Type};
use crate::runtime::error::Span;
use crate::runtime::extension::Extension;
use crate::runtime::library::{Generic, Helper, PrimitiveId, Routine, Sig};
use crate::runtime::values::Value;
use crate::runtime::values::scalar::{Comparison, FloatOp, NumberOp};

impl Lowerer<'_> {
    pub(super) fn extended(&mut self, extension: Extension, literal: &Literal, span: Span) -> Atom {
        let text = self.checked.text_of(literal, span);
        self.effort.count_looks(text.len() / 16);
        // Inlining can bring one here many times, and all of them share what is compiled from it.
        let known = self.extended.entry((extension, text)).or_insert_with_key(|key| {
            let shared = self.shared.and_then(|shared| shared.get(key)).copied();
            shared.unwrap_or_else(|| {
                self.out.constants.extended(extension, self.checked.packed(extension, &key.1))
            })
        });
        Atom::Constant(*known)
    }

    pub(super) fn zero(&mut self, ty: Type, span: Span) -> Atom {
        match self.checked.types.head(ty) {
            Some(Head::Extension(Extension::Duration)) => {
                self.extended(Extension::Duration, &Literal::String("0s".into()), span)
            }
            Some(Head::Extension(extension)) => self.extended(extension, &Literal::Integer(0), span),
            Some(Head::Float) => Atom::Constant(Value::float(0.0)),
            _ => number(0),
        }
    }

    /// A call of the primitive that stands for an operation on this type.
    pub(super) fn instance(&self, generic: Generic, ty: Type, arguments: Vec<Atom>) -> Operation {
        let is_wanted = |sig: &Sig| match (*sig, self.checked.types.head(ty)) {
            (Sig::Extension(own), Some(Head::Extension(wanted))) => own == wanted,
            (sig, head) => {
                matches!((sig, head), (Sig::Number, Some(Head::Number)) | (Sig::Float, Some(Head::Float)))
            }
        };
        let id =
            PrimitiveId::instance(generic, is_wanted).expect("the operation's class admits no other type");
        Operation::Routine(Routine::Primitive(id), arguments)
    }

    /// Arithmetic on two values of any type that has it.
    pub(super) fn binary(
        &mut self,
        ops: (NumberOp, FloatOp),
        ty: Type,
        [left, right]: [Atom; 2],
        span: Span,
    ) -> Operation {
        let replaces = match (self.checked.types.head(ty), ops.0) {
            (Some(Head::Extension(_)), NumberOp::Min) => Comparison::Greater,
            (Some(Head::Extension(_)), NumberOp::Max) => Comparison::Less,
            (Some(Head::Extension(_)), op) => {
                return self.instance(Generic::Arithmetic(op), ty, vec![left, right]);
            }
            (Some(Head::Float), _) => return Operation::Float(ops.1, left, right),
            (_, op) => return Operation::Number(op, left, right),
        };
        let (order, extreme) =
            (self.helper(Helper::Order, vec![left, right], span), self.mutable(left, Repr::Value, span));
        self.block(|lowerer, end| {
            lowerer.break_if(Test::Numbers(replaces, order, number(0)), false, end, span);
            lowerer.finish(right, span, Destination::Var(extreme));
        });
        Operation::Copy(Atom::Var(extreme))
    }
}
