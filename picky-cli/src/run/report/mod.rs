//! Violations, errors and warnings, each on its line, for a pipeline to show.

mod github;
mod junit;
mod sarif;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
pub use github::defused;
use picky_core::runtime::error::Place;
use picky_core::runtime::error::diagnostic::Diagnostic;
use picky_formats::Label;

use super::runner::Violation;
use super::warning::Warning;
use crate::exit::Exit;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ReportFormat {
    Sarif,
    Junit,
    Github,
}

#[derive(Clone, PartialEq)]
enum Kind {
    /// A document with no violation, which only JUnit lists.
    Pass,
    Violation,
    /// With its code. A file could not be read, or a run has stopped.
    Error(String),
    Warning(&'static str),
}

struct Finding {
    kind: Kind,
    message: String,
    place: Place,
}

pub struct Report {
    format: ReportFormat,
    /// The name of the program's file.
    program: String,
    /// Whether a warning fails the run.
    is_strict: bool,
    /// The current folder.
    root: Option<PathBuf>,
    findings: Vec<Finding>,
}

impl Kind {
    fn code(&self) -> &str {
        match self {
            Self::Pass | Self::Violation => "violation",
            Self::Error(code) => code,
            Self::Warning(code) => code,
        }
    }
}

fn start_of(Label { file, line }: Label) -> Place {
    Place { file, line: line.unwrap_or(1), column: 1 }
}

/// An error's words, and its place if that is in `file`. Any other place goes among the words.
fn placed(error: &Diagnostic, file: &str) -> (String, Option<Place>) {
    let place = || {
        Some(Place {
            file: error.file()?.to_owned(),
            line: error.line()? as u32,
            column: error.column()? as u32,
        })
    };
    let mut message = error.message().to_owned();
    message.extend(place().filter(|it| it.file != file).map(|it| format!(" (at {}:{})", it.file, it.line)));
    message.extend(error.help().iter().map(|help| format!("\nhelp: {help}")));
    (message, place().filter(|it| it.file == file))
}

impl Report {
    pub fn new(format: ReportFormat, program: String, is_strict: bool) -> Self {
        Self { format, program, is_strict, root: std::env::current_dir().ok(), findings: Vec::new() }
    }

    pub fn add_run(&mut self, label: Label, violations: Vec<Violation>) {
        if violations.is_empty() && self.format == ReportFormat::Junit {
            return self.add(Kind::Pass, label.to_string(), start_of(label));
        }
        let start = start_of(label);
        for Violation { message, place } in violations {
            self.add(Kind::Violation, message, place.unwrap_or_else(|| start.clone()));
        }
    }

    pub fn add_error(&mut self, label: Label, exit: &Exit) {
        let start = start_of(label);
        match exit {
            Exit::Program(error) => {
                for diagnostic in error.diagnostics() {
                    let (message, place) = placed(&diagnostic, &start.file);
                    self.add(
                        Kind::Error(diagnostic.code().to_owned()),
                        message,
                        place.unwrap_or_else(|| start.clone()),
                    );
                }
            }
            Exit::Usage(message) => self.add(Kind::Error("unreadable".to_owned()), message.clone(), start),
            Exit::Reported(_) => {}
        }
    }

    pub fn add_warning(&mut self, warning: &Warning) {
        let program = || start_of(Label { file: self.program.clone(), line: None });
        self.add(
            Kind::Warning(warning.code()),
            warning.message(),
            warning.place().cloned().unwrap_or_else(program),
        );
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            ReportFormat::Sarif => sarif::write(self, out),
            ReportFormat::Junit => junit::write(self, out),
            ReportFormat::Github => github::write(self, out),
        }
    }

    fn add(&mut self, kind: Kind, message: String, mut place: Place) {
        // Those who read a report match its names with those in a repository.
        if let Some(below) =
            self.root.as_ref().and_then(|root| Path::new(&place.file).strip_prefix(root).ok())
        {
            place.file = below.display().to_string();
        }
        if cfg!(windows) {
            place.file = place.file.replace('\\', "/");
        }
        while let Some(rest) = place.file.strip_prefix("./") {
            place.file = rest.trim_start_matches('/').to_owned();
        }
        self.findings.push(Finding { kind, message, place });
    }

    /// SARIF and GitHub have the same words for these.
    fn level(&self, finding: &Finding) -> &'static str {
        if matches!(finding.kind, Kind::Warning(_)) && !self.is_strict { "warning" } else { "error" }
    }
}
