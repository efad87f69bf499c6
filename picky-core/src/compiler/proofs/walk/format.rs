//! `format`: how long its text can be, and what making that costs.

use std::rc::Rc;

use super::Walker;
use crate::compiler::check::core::Term;
use crate::compiler::proofs::algebra::Bound;
use crate::compiler::proofs::knowledge::{Extent, Measure, Node, Source, Summary, Value};
use crate::compiler::types::{Head, Type};
use crate::runtime::error::Span;
use crate::runtime::values::spec::Spec;

impl<'c> Walker<'c> {
    /// The most bytes that a value is shown in, which have been paid for.
    fn shown(&mut self, value: Value, ty: Type, span: Span) -> Bound {
        /// A Float's digits, or the marks around a part.
        const PART: f64 = 32.0;
        let (bytes, steps) = match self.program.checked.types.head(ty) {
            Some(Head::String) => return self.bytes(value),
            Some(Head::Number | Head::Boolean) => (Bound::constant(20.0), Bound::constant(4.0)),
            Some(Head::Float) => (Bound::constant(PART), Bound::constant(2.0 * (PART + 4.0))),
            // A byte may be escaped as ten, and a part may have the longest of names twice.
            _ => {
                let (bulk, part) =
                    (self.bulk(value, 0.125), 3.0 * PART + 2.0 * self.program.longest_name as f64);
                (bulk.scaled(part), bulk.scaled(2.0 * (PART + 8.0 + part / 8.0)))
            }
        };
        self.pay(steps, span);
        bytes
    }

    fn new_text(&mut self, bytes: Bound, source: Source, span: Span) -> Value {
        self.pay(bytes.scaled(2.0 / 16.0), span);
        self.known.add(Node::Among(Rc::new(Summary::measured(Measure::Text, Extent::length(bytes)))), source)
    }

    pub(super) fn format(&mut self, pieces: &'c [Term], span: Span) -> Option<Value> {
        let values = self.walk_all(pieces)?;
        let bytes = pieces.iter().zip(&values).map(|(piece, &value)| self.shown(value, piece.ty, span)).sum();
        Some(self.new_text(bytes, self.known.source_of(&values), span))
    }

    pub(super) fn formatted(&mut self, piece: &'c Term, spec: Spec) -> Option<Value> {
        /// A Float has up to 309 digits before its point, and a Number 64 in binary.
        const DIGITS: f64 = 320.0;
        let value = self.walk(piece)?;
        let padding = DIGITS + 4.0 * f64::from(spec.width) + f64::from(spec.precision.unwrap_or(0));
        let is_float = self.program.checked.types.head(piece.ty) == Some(Head::Float);
        self.pay(Bound::constant(if is_float { 2.0 * padding } else { 0.0 }), piece.span);
        let bytes = &self.shown(value, piece.ty, piece.span) + &Bound::constant(padding);
        self.pay(bytes.scaled(2.0 / 16.0), piece.span);
        Some(self.new_text(bytes, self.known.source(value), piece.span))
    }
}
