//! Errors as data, for users.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Code, Error, Place, Report, Span};

/// One mistake, or the reason why a run stopped.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    code: Code,
    message: String,
    place: Option<Place>,
    range: Option<Range<usize>>,
    notes: Vec<String>,
    help: Vec<String>,
    repairs: Vec<Repair>,
}

/// A change to the text that removes a mistake.
#[derive(Clone, Debug)]
pub struct Repair {
    title: String,
    edits: Vec<(Range<usize>, String)>,
}

impl Diagnostic {
    pub(super) fn of(report: &Report, error: &Error) -> Self {
        let locate = |span: Span| error.excerpts()?.locate(span);
        let (place, range) = report.span.and_then(locate).unzip();
        let related = report
            .related
            .iter()
            .filter_map(|(span, label)| Some(alloc::format!("{}: {label}", locate(*span)?.0)));
        let reasons = report.reasons_note(&|span| locate(span).unwrap_or_default().0);
        let label = Some(report.label.clone()).filter(|label| !label.is_empty());
        let repairs = report.repairs.iter().filter_map(|repair| {
            let edit = |(span, text): &(Span, String)| {
                let (at, range) = locate(*span)?;
                (at.file == place.as_ref()?.file).then(|| (range, text.clone()))
            };
            let mut edits: Vec<_> = repair.edits.iter().map(edit).collect::<Option<_>>()?;
            edits.sort_by_key(|(range, _)| range.start);
            Some(Repair { title: repair.title.clone(), edits })
        });
        Self {
            code: report.code,
            message: report.headline.clone(),
            notes: label
                .into_iter()
                .chain(related)
                .chain(report.notes.iter().cloned())
                .chain(reasons)
                .collect(),
            help: report.helps.clone(),
            repairs: repairs.collect(),
            place: place.or_else(|| error.place().cloned()),
            range,
        }
    }

    /// Its stable code, such as `"type-mismatch"`.
    #[must_use]
    pub fn code(&self) -> &str {
        self.code.name()
    }

    /// What is wrong, in one line.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file that it is in. A text that is no file is called `<text>`.
    #[must_use]
    pub fn file(&self) -> Option<&str> {
        self.place.as_ref().map(|place| place.file.as_str())
    }

    /// Its line, counted from 1.
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line as usize)
    }

    /// Its column, counted in characters from 1.
    #[must_use]
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column as usize)
    }

    /// The bytes to underline, in the file's text as UTF-8. There are none for a program that was compiled in, or for data.
    #[must_use]
    pub fn range(&self) -> Option<Range<usize>> {
        self.range.clone()
    }

    /// Facts that explain it.
    #[must_use]
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Advice on what to do.
    #[must_use]
    pub fn help(&self) -> &[String] {
        &self.help
    }

    /// Exact changes to its file. Each is an alternative to the others.
    #[must_use]
    pub fn repairs(&self) -> &[Repair] {
        &self.repairs
    }
}

impl Repair {
    /// What to call it in a menu.
    #[must_use]
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Each range of bytes, and what takes its place. They are in order and do not overlap, so apply the last first.
    #[must_use]
    pub fn edits(&self) -> &[(Range<usize>, String)] {
        &self.edits
    }
}
