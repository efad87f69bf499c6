//! The results of tests as JUnit's cases.

use std::io::{self, Write};

use picky_core::runtime::error::Error;
use picky_core::tools::testing::{Tested, Verdict};

use super::Results;
use crate::junit::{self, Case, Ending, Problem};

fn problem(error: &Error) -> Problem {
    Problem { kind: error.code().to_owned(), message: error.message().to_owned(), details: error.to_string() }
}

pub fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let tests = results.tests.iter().map(|Tested { name, spot, verdict }| {
        let ending = match verdict {
            Verdict::Passed | Verdict::Proved | Verdict::Sampled(_) => Ending::Passed,
            Verdict::Failed(error) => Ending::Failed(problem(error)),
            Verdict::Skipped => Ending::Skipped("it reaches an `extern` that has no stub"),
        };
        Case { file: spot.place.file.clone(), line: Some(spot.place.line), name: name.clone(), ending }
    });
    let refused = results.refused.iter().map(|(file, error)| Case {
        file: file.clone(),
        line: None,
        name: "the file checks".to_owned(),
        ending: Ending::Error(problem(error)),
    });
    junit::write(&tests.chain(refused).collect::<Vec<_>>(), out)
}
