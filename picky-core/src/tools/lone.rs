//! Reading one text, without what it imports.

use std::sync::Arc;

use crate::compiler::bounds::Bound;
use crate::compiler::diagnostic::{Diagnostics, Mistake, ReadMistake};
use crate::compiler::parse::parse;
use crate::compiler::parse::syntax::Unit;
use crate::compiler::program::with_deep_stack;
use crate::compiler::read::{Dialect, Forms, Symbols, read, read_leniently};
use crate::compiler::source::{File, Sources, decode};
use crate::compiler::vocabulary::Bracket;
use crate::runtime::error::{Error, Span};

/// A text that has been read. Its spans index its file's text.
pub(super) struct Lone {
    pub sources: Sources,
    pub symbols: Symbols,
    pub diagnostics: Diagnostics,
    /// Empty after an error that leaves the structure in doubt.
    pub forms: Forms,
}

impl Lone {
    pub fn read(name: &str, bytes: &[u8]) -> Self {
        let (mut sources, mut symbols, mut diagnostics): (Sources, Symbols, Diagnostics) = Default::default();
        let (text, mistake) = match (bytes.len() <= Bound::SourceBytes.limit()).then(|| decode(bytes)) {
            Some(Ok(text)) => (text, None),
            Some(Err(fault)) => {
                let mistake = Mistake::Encoding { line: fault.line() };
                (fault.before, Some(mistake))
            }
            None => (String::new(), Some(Mistake::TooLarge(Bound::SourceBytes))),
        };
        let file = sources.add(name.to_owned(), None, &text);
        let forms = if let Some(mistake) = mistake {
            let end = file.text.len() as u32;
            diagnostics.report(Span { start: end, end }, mistake);
            None
        } else {
            read(file, Dialect::File, Bound::Nesting.limit(), &mut symbols, &mut diagnostics)
        };
        Self { sources, symbols, diagnostics, forms: forms.unwrap_or_default() }
    }

    /// Reads a file as a lenient analysis does.
    pub fn read_leniently(file: &File) -> Self {
        let mut lone = Self::read("", file.text.as_bytes());
        if lone.forms.forms.is_empty() {
            let forms = read_leniently(&lone.sources.files()[0], Bound::Nesting.limit(), &mut lone.symbols);
            lone.forms = forms.unwrap_or_default();
        }
        lone
    }

    pub fn file(&self) -> &File {
        &self.sources.files()[0]
    }

    pub fn parse(&mut self) -> Unit {
        parse(&self.forms, 0, &self.sources, &self.symbols, &mut self.diagnostics)
    }

    pub fn without_errors(self) -> Result<Self, Error> {
        if self.diagnostics.is_empty() {
            return Ok(self);
        }
        let reports = self.diagnostics.into_reports(&self.sources);
        Err(Error::in_sources(reports, Arc::new(self.sources)))
    }

    /// The innermost bracket that is still open at the end of the text.
    pub fn unclosed(&self) -> Option<Bracket> {
        self.diagnostics.mistakes().find_map(|mistake| match mistake {
            Mistake::Read(ReadMistake::Unclosed { innermost, .. }) => Some(*innermost),
            _ => None,
        })
    }
}

/// Whether a text ends inside brackets, a string or a comment, or with an attribute, so that more lines could complete it.
pub fn is_unfinished(bytes: &[u8]) -> bool {
    use ReadMistake::{Unclosed, UnterminatedComment, UnterminatedString};
    let lone = Lone::read("", bytes);
    let is_open =
        |it| matches!(it, &Mistake::Read(Unclosed { .. } | UnterminatedString | UnterminatedComment));
    lone.diagnostics.mistakes().any(is_open) || lone.forms.forms.last().is_some_and(|it| it.is_attribute())
}

/// The path of each `import` in a text, as written, and where it stands.
pub fn imports(text: &str) -> Vec<(String, Span)> {
    with_deep_stack(|| {
        let unit = Lone::read("", text.as_bytes()).parse();
        unit.imports.into_iter().map(|import| (import.path, import.span)).collect()
    })
}

impl Span {
    pub(super) fn holds(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}
