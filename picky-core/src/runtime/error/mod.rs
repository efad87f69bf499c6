//! What users are told. A [`Fault`] stops a run, a [`Report`] puts that or a mistake in words, and an [`Error`]
//! carries reports to whoever shows them.

mod code;
pub mod diagnostic;
mod fault;
mod place;
mod report;
mod wording;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::panic::{AssertUnwindSafe, RefUnwindSafe};

pub use code::Code;
pub use fault::{Cause, Fault, FaultAt, Outcome};
pub use place::{Place, Span};
pub use report::{ReasonLine, Repair, Report};
pub(crate) use wording::{describe_fault, shorten};

/// The text of a program, which can draw a report with the lines that it is about.
pub trait Excerpts: Send + Sync + RefUnwindSafe {
    /// Draws one report.
    fn draw(&self, report: &Report, colour: bool) -> String;

    /// Where a span starts, and its bytes in the text of its file as that was given.
    fn locate(&self, span: Span) -> Option<(Place, core::ops::Range<usize>)>;
}

/// Why a program was refused, or why a run stopped.
///
/// It prints as the command line does, with every error that was found and where each one is.
#[derive(Clone)]
pub struct Error(Box<Inner>);

#[derive(Clone)]
struct Inner {
    /// The error that an `extern` returned.
    source: Option<Arc<AssertUnwindSafe<Box<dyn core::error::Error + Send + Sync>>>>,
    reports: Vec<Report>,
    sources: Option<Arc<dyn Excerpts>>,
    /// Where the error is, for a program that was compiled in without its text.
    place: Option<Place>,
    /// What has stopped a run.
    fault: Option<Fault>,
}

impl Error {
    /// The stable code of the first error, such as `"type-mismatch"` or `"overflow"`.
    #[must_use]
    pub fn code(&self) -> &str {
        self.0.reports[0].code.name()
    }

    /// The code of each error, in source order.
    pub fn codes(&self) -> impl Iterator<Item = &str> {
        self.0.reports.iter().map(|report| report.code.name())
    }

    /// Each error as data, in source order, for a host that shows mistakes in its own way.
    pub fn diagnostics(&self) -> impl ExactSizeIterator<Item = diagnostic::Diagnostic> {
        self.0.reports.iter().map(|report| diagnostic::Diagnostic::of(report, self))
    }

    /// The headline of the first error. For `failure`, it is the program's own message.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.reports[0].headline
    }
}

#[doc(hidden)]
impl Error {
    /// `reports` must not be empty.
    pub fn in_sources(reports: Vec<Report>, sources: Arc<dyn Excerpts>) -> Self {
        Self(Box::new(Inner { reports, sources: Some(sources), place: None, source: None, fault: None }))
    }

    pub fn at_place(report: Report, place: Option<Place>) -> Self {
        Self(Box::new(Inner { reports: vec![report], sources: None, place, source: None, fault: None }))
    }

    #[cfg(feature = "why")]
    pub(crate) fn fault(&self) -> Option<Fault> {
        self.0.fault
    }

    pub(crate) fn caused_by(
        mut self,
        fault: Fault,
        source: Option<Box<dyn core::error::Error + Send + Sync>>,
    ) -> Self {
        self.0.fault = Some(fault);
        self.0.source = source.map(|source| Arc::new(AssertUnwindSafe(source)));
        self
    }

    /// Adds a note to each report.
    #[must_use]
    pub fn noted(mut self, note: String) -> Self {
        self.0.reports.iter_mut().for_each(|report| report.notes.push(note.clone()));
        self
    }

    pub fn reports(&self) -> &[Report] {
        &self.0.reports
    }

    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    pub fn excerpts(&self) -> Option<&dyn Excerpts> {
        self.0.sources.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, report) in self.0.reports.iter().enumerate() {
            f.write_str(if at > 0 { "\n\n" } else { "" })?;
            match self.excerpts() {
                Some(excerpts) => f.write_str(&excerpts.draw(report, false))?,
                None => report.write(self.0.place.as_ref(), f)?,
            }
        }
        Ok(())
    }
}

/// The same as `Display`, as this is what `unwrap` and a `?` in `main` show.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(&*self.0.source.as_ref()?.0)
    }
}
