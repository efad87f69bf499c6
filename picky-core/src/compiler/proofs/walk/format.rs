//! `format`: how long its text can be, and what making that costs.

use std::rc::Rc;

use super::Walker;
use crate::compiler::check::core::Term;
use crate::compiler::proofs::knowledge::{Extent, Measure, Node, Summary, Value};
use crate::runtime::error::Span;
use crate::runtime::library::{Helper, Subject};
use crate::runtime::values::spec::Spec;

impl<'c> Walker<'c> {
    /// Pays for a helper that makes a String, and gives that.
    fn text_from(&mut self, helper: Helper, subject: Subject, arguments: &[Value], span: Span) -> Value {
        let bytes = self.pay_for(helper, subject, arguments, span);
        self.tally.space.build(&bytes);
        let summary = Rc::new(Summary::measured(Measure::Text, Extent::length(bytes)));
        self.known.add(Node::Among(summary), self.known.source_of(arguments))
    }

    pub(super) fn format(&mut self, pieces: &'c [Term], span: Span) -> Option<Value> {
        let values = self.walk_all(pieces)?;
        let shown = |(piece, value)| match self.subject(piece) {
            Subject::Text => value,
            subject => self.text_from(Helper::Show, subject, &[value], span),
        };
        let shown: Vec<Value> = pieces.iter().zip(values).map(shown).collect();
        Some(self.text_from(Helper::Concatenate, Subject::Text, &shown, span))
    }

    pub(super) fn formatted(&mut self, piece: &'c Term, spec: Spec) -> Option<Value> {
        let arguments = [self.walk(piece)?, self.known.number(i128::from(spec.pack()).into())];
        Some(self.text_from(Helper::Format, self.subject(piece), &arguments, piece.span))
    }
}
