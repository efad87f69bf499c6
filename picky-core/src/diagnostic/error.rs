//! The error that users receive.

use std::fmt;
use std::sync::Arc;

use super::{Report, render};
use crate::source::{Place, Sources};

/// Why a program was refused, or why a run stopped.
///
/// It prints as the command line does, with every error that was found and where each one is.
#[derive(Clone)]
pub struct Error(Box<Inner>);

#[derive(Clone)]
struct Inner {
    reports: Vec<Report>,
    sources: Option<Arc<Sources>>,
    /// Where the error is, for a program that was compiled in without its text.
    place: Option<Place>,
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

    /// The headline of the first error. For `failure`, it is the program's own message.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.reports[0].headline
    }
}

#[doc(hidden)]
impl Error {
    /// `reports` must not be empty.
    pub fn in_sources(reports: Vec<Report>, sources: Arc<Sources>) -> Self {
        Self(Box::new(Inner { reports, sources: Some(sources), place: None }))
    }

    pub fn at_place(report: Report, place: Option<Place>) -> Self {
        Self(Box::new(Inner { reports: vec![report], sources: None, place }))
    }

    pub fn reports(&self) -> &[Report] {
        &self.0.reports
    }

    pub fn render(&self, colour: bool) -> String {
        let Inner { reports, sources, place } = &*self.0;
        let drawn =
            reports.iter().map(|report| render::render(report, sources.as_deref(), place.as_ref(), colour));
        drawn.collect::<Vec<_>>().join("\n\n")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// The same as `Display`, as this is what `unwrap` and a `?` in `main` show.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
