//! What an editor asks about a position. Offsets index the text of the first file.

mod completion;
mod cost;
mod occurrence;
mod outline;
mod references;
mod rename;
mod signature;
mod symbol;
mod tokens;

use std::sync::Arc;

pub use completion::{Completion, completions, word_start};
pub use outline::Declaration;
pub use references::{Reference, Subject};
pub use rename::{Refusal, rename};
pub use signature::Signature;
pub use symbol::NameKind;
pub use tokens::{Token, TokenKind};

use self::occurrence::Occurrence;
use crate::compiler::boundary::Intent;
use crate::compiler::program::{Analysis, Source};
use crate::compiler::source::Sources;
use crate::compiler::types::{Printer, Type};
use crate::runtime::error::{Error, Report, Span};

/// What to show for a name or an expression.
pub struct Hover {
    /// The name or the expression.
    pub span: Span,
    /// Its type, or its declaration.
    pub signature: String,
    /// Its doc comment, or nothing.
    pub doc: String,
}

/// What `picky check` finds in a text and in what it imports, and the files that those errors point into.
pub fn errors(source: &Source<'_>) -> (Arc<Sources>, Option<Error>) {
    Analysis::of(source, |mut analysis| {
        let sources = analysis.sources.clone();
        (sources, analysis.check_boundary(Intent::Unknown).and_then(|()| analysis.program()).err())
    })
}

/// All the words of an error, with no excerpt.
pub fn message(report: &Report, sources: &Sources) -> String {
    let label = Some(report.label.clone()).filter(|label| !label.is_empty());
    let reasons = report.reasons_note(&|span| sources.place(span));
    let notes = report.notes.iter().chain(&reasons).map(|note| format!("note: {note}"));
    let helps = report.helps.iter().map(|help| format!("help: {help}"));
    [report.headline.clone()]
        .into_iter()
        .chain(label)
        .chain(notes)
        .chain(helps)
        .collect::<Vec<_>>()
        .join("\n")
}

impl Analysis {
    /// Describes the name at an offset, or else the smallest expression there. The analysis must be traced.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        if let Some(Occurrence { span, referent, .. }) = self.occurrence_at(offset) {
            let described = self.describe(referent)?;
            return Some(Hover { span, signature: described.signature, doc: described.doc });
        }
        let step = &self.trace.steps[self.step_at(offset)?];
        let is_known = !self.checked.types.is_error(step.ty);
        is_known.then(|| Hover { span: step.span, signature: self.show(step.ty), doc: String::new() })
    }

    /// Where the name at an offset is declared, in any file. The analysis must be traced.
    pub fn definition(&self, offset: usize) -> Option<Span> {
        self.declaration_of(self.occurrence_at(offset)?.referent)
    }

    fn show(&self, ty: Type) -> String {
        Printer::brief(&self.checked.types, &self.symbols).print(ty)
    }

    /// The step of the smallest expression that holds the character at an offset.
    fn step_at(&self, offset: usize) -> Option<usize> {
        let around =
            self.trace.steps.iter().enumerate().filter(|(_, step)| step.span.range().contains(&offset));
        around.min_by_key(|(_, step)| step.span.range().len()).map(|(at, _)| at)
    }
}
