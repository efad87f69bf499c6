//! An error in words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::{Code, Place, Span};

/// An error in words, ready for a terminal, rustc or an editor.
#[derive(Clone, Debug)]
pub struct Report {
    /// Its kind.
    pub code: Code,
    /// What is wrong, in one line.
    pub headline: String,
    /// The source at fault, if any is.
    pub span: Option<Span>,
    /// What to say at `span`, if anything.
    pub label: String,
    /// Other source that explains it.
    pub related: Vec<(Span, String)>,
    /// Facts that explain it.
    pub notes: Vec<String>,
    /// Why a test has failed. Whoever shows these knows where their spans are, and makes a [note](Self::reasons_note).
    pub reasons: Vec<ReasonLine>,
    /// Ways to repair it.
    pub helps: Vec<String>,
    /// Those ways that are exact, as changes to the text. Each is an alternative to the others.
    pub repairs: Vec<Repair>,
}

/// One line of a tree of reasons.
#[derive(Clone, Debug)]
pub struct ReasonLine {
    /// The lines that lead to it.
    pub branches: String,
    /// The source that it is about, if that is worth naming.
    pub span: Option<Span>,
    /// What it says.
    pub words: String,
}

impl ReasonLine {
    /// The whole of it.
    pub fn spelt(&self, place: &dyn Fn(Span) -> Place) -> String {
        let place = self.span.map(place).map(|Place { file, line, .. }| format!("{file}:{line}  "));
        let line = [&self.branches, &place.unwrap_or_default(), &self.words].map(String::as_str).concat();
        // A program's own text must not drive the terminal.
        line.replace(char::is_control, "\u{fffd}")
    }
}

/// A change to the text that removes an error.
#[derive(Clone, Debug)]
pub struct Repair {
    /// What to call it in a menu.
    pub title: String,
    /// Each stretch of source, and what takes its place. They do not overlap.
    pub edits: Vec<(Span, String)>,
}

impl Report {
    /// Starts a report.
    pub fn new(code: Code, headline: impl Into<String>) -> Self {
        let (label, related, notes, reasons, helps, repairs) = Default::default();
        Self { code, headline: headline.into(), span: None, label, related, notes, reasons, helps, repairs }
    }

    /// Sets the source at fault.
    #[must_use]
    pub fn at(self, span: Span) -> Self {
        Self { span: Some(span), ..self }
    }

    /// Sets the label.
    #[must_use]
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Points at other source. Built-in declarations have none.
    #[must_use]
    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        if span != Span::default() {
            self.related.push((span, label.into()));
        }
        self
    }

    /// Adds a note.
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds a repair.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.helps.push(help.into());
        self
    }

    /// Its reasons, if it has any, in words.
    pub fn reasons_note(&self, place: &dyn Fn(Span) -> Place) -> Option<String> {
        let lines: Vec<String> = self.reasons.iter().map(|line| line.spelt(place)).collect();
        (!lines.is_empty()).then(|| format!("why:\n{}", lines.join("\n")))
    }

    /// Writes it with no excerpt, as for a program that was compiled in without its text.
    pub(super) fn write(&self, place: Option<&Place>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error[{}]: ", self.code)?;
        // A program's own message must not drive the terminal.
        let shown = |letter: char| if letter.is_control() && letter != '\n' { '\u{fffd}' } else { letter };
        self.headline.chars().try_for_each(|letter| f.write_char(shown(letter)))?;
        place.iter().try_for_each(|place| write!(f, "\n --> {place}"))?;
        self.notes.iter().try_for_each(|note| write!(f, "\n  = note: {note}"))?;
        self.helps.iter().try_for_each(|help| write!(f, "\n  = help: {help}"))
    }

    /// Adds a repair, if there is one.
    #[must_use]
    pub fn maybe_help(mut self, help: Option<impl Into<String>>) -> Self {
        self.helps.extend(help.map(Into::into));
        self
    }
}
