//! A session of inputs. Each is checked with all the definitions so far as one program, so no rule is weaker
//! than in a file, and a session changes only when the whole of an input has succeeded.

mod entry;
mod evaluate;

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use self::entry::{Entry, Subject};
pub use self::evaluate::Answer;
use super::{Completion, completions};
use crate::compiler::program::{Analysis, Source, with_deep_stack};
use crate::compiler::source::{Disk, Sources};
use crate::runtime::error::{Code, Error, Report};
use crate::runtime::values::Limits;

/// The definitions that have been entered so far.
#[derive(Clone)]
pub struct Session {
    entries: Vec<Entry>,
    is_total: bool,
    limits: Limits,
    interrupt: Arc<AtomicBool>,
}

impl Session {
    /// Starts a session. Setting `interrupt` stops the evaluation that is under way.
    pub fn new(is_total: bool, limits: Limits, interrupt: Arc<AtomicBool>) -> Self {
        Self { entries: Vec::new(), is_total, limits, interrupt }
    }

    /// Takes definitions, tests and at most one expression. A definition replaces any earlier one of its name.
    ///
    /// # Errors
    /// The input is wrong, it breaks an earlier definition, or its evaluation stopped.
    pub fn enter(&mut self, name: &str, bytes: &[u8]) -> Result<Vec<Answer>, Error> {
        let added = split(name, bytes, None)?;
        let is_total = self.is_total || added.iter().any(|entry| entry.says_total);
        self.commit(Self { is_total, ..self.clone() }.with(added))
    }

    /// Takes all the definitions of a file, in place of those that it gave before.
    ///
    /// # Errors
    /// As for [`Self::enter`], or the file is wrong by itself.
    pub fn load(&mut self, path: &Path) -> Result<Vec<Answer>, Error> {
        let added = Source::with_file(path, &path.display().to_string(), |source| {
            // Only alone is a file held to its own `#![total]`, and kept from the session's names.
            Analysis::of(&source, |mut analysis| analysis.take_errors())?;
            split(source.name, source.bytes, Some(path))
        })?;
        let mut next = self.clone();
        next.entries.retain(|entry| entry.file != added[0].file);
        self.commit(next.with(added))
    }

    /// The type of an expression, which is not run.
    ///
    /// # Errors
    /// It is wrong.
    pub fn type_of(&self, name: &str, bytes: &[u8]) -> Result<Option<String>, Error> {
        self.clone().with(split(name, bytes, None)?).analyse(|mut analysis| {
            analysis.take_errors().map(|()| analysis.interface.result.map(|result| result.printed))
        })
    }

    /// Drops definitions and datatypes.
    ///
    /// # Errors
    /// One is not defined, or another definition needs it.
    pub fn forget(&mut self, names: &[&str]) -> Result<(), Error> {
        let mut next = self.clone();
        for &name in names {
            if !next.remove(&HashSet::from([&Subject::Definition(name.to_owned())])) {
                let report =
                    Report::new(Code::UnboundName, format!("`{name}` is not defined in this session"));
                return Err(Error::at_place(report, None));
            }
        }
        next.analyse(|mut analysis| analysis.take_errors())?;
        *self = next;
        Ok(())
    }

    /// The names that could finish the word at the end of `before`, in an input that goes on with `after`.
    pub fn completions(&self, before: &str, after: &str) -> Vec<Completion> {
        let text = self.text() + "\n" + before;
        completions(&self.source(""), &text, after)
    }

    /// Returns whether there were any.
    fn remove(&mut self, subjects: &HashSet<&Subject>) -> bool {
        let mut removed = 0;
        for entry in &mut self.entries {
            removed += entry.parts.extract_if(.., |(subject, _)| subjects.contains(subject)).count();
        }
        self.entries.retain(|entry| !entry.parts.is_empty());
        removed > 0
    }

    fn with(mut self, added: Vec<Entry>) -> Self {
        let subjects = added.iter().flat_map(|entry| &entry.parts).map(|(subject, _)| subject);
        // An import stays with each entry that asked for it, as loading one file again must not take another's.
        self.remove(&subjects.filter(|subject| matches!(subject, Subject::Definition(_))).collect());
        self.entries.extend(added);
        self
    }

    fn commit(&mut self, mut next: Self) -> Result<Vec<Answer>, Error> {
        let newest = next.entries.len() - 1;
        let answers =
            next.analyse(|analysis| evaluate::answers(analysis, newest, next.limits, &next.interrupt))?;
        next.remove(&HashSet::from([&Subject::Passing]));
        *self = next;
        Ok(answers)
    }

    fn text(&self) -> String {
        let mut text = String::new();
        for (at, entry) in self.entries.iter().enumerate() {
            text.extend((at > 0).then_some('\n'));
            entry.write_live(&mut text);
        }
        text
    }

    fn source<'a>(&self, text: &'a str) -> Source<'a> {
        Source { loader: &Disk, is_total: self.is_total, ..Source::text("<repl>", text.as_bytes()) }
    }

    /// Analyses the entries as one text, whose errors then show each entry as a file of its own.
    ///
    /// The positions agree because one lies between files, just as one line end lies between entries.
    fn analyse<T: Send>(&self, then: impl FnOnce(Analysis) -> T + Send) -> T {
        let text = self.text();
        Analysis::of(&self.source(&text), |mut analysis| {
            let (joined, imported) = analysis.sources.files().split_at(1);
            if joined[0].text == text && !self.entries.is_empty() {
                let mut sources = Sources::default();
                let entries = self.entries.iter().map(|entry| (&entry.name, &entry.text));
                for (name, text) in entries.chain(imported.iter().map(|file| (&file.name, &file.text))) {
                    // `add` drops one byte-order mark, which must not be part of the text.
                    sources.add(name.clone(), None, &format!("\u{feff}{text}"));
                }
                analysis.sources = Arc::new(sources);
            }
            then(analysis)
        })
    }
}

fn split(name: &str, bytes: &[u8], path: Option<&Path>) -> Result<Vec<Entry>, Error> {
    let file = path.map(|path| path.canonicalize().unwrap_or_else(|_| path.to_owned()));
    let directory = path.and_then(Path::parent).unwrap_or(Path::new(""));
    with_deep_stack(|| Entry::split(name, bytes, directory, file.as_deref()))
}
