//! A report as JUnit's cases: one for each finding, and one for each document that has passed.

use std::io::{self, Write};

use super::{Finding, Kind, Report};
use crate::junit::{self, Case, Ending, Problem};

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let case = |Finding { kind, message, place }: &Finding| {
        let problem = || Problem {
            kind: kind.code().to_owned(),
            message: message.clone(),
            details: format!("{place}: {message}"),
        };
        let ending = match kind {
            Kind::Pass => Ending::Passed,
            Kind::Warning(_) if !report.is_strict => {
                Ending::Skipped("a warning, which fails only with `--strict`")
            }
            Kind::Violation | Kind::Warning(_) => Ending::Failed(problem()),
            Kind::Error(_) => Ending::Error(problem()),
        };
        // Readers merge the cases of one name.
        let name =
            if *kind == Kind::Pass { message.clone() } else { format!("line {}: {message}", place.line) };
        Case { file: place.file.clone(), line: Some(place.line), name, ending }
    };
    junit::write(&report.findings.iter().map(case).collect::<Vec<_>>(), out)
}
