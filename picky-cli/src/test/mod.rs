//! `picky test`.

mod coverage;
mod junit;

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use picky_core::compiler::diagnostic::printable;
use picky_core::compiler::program::Analysis;
use picky_core::runtime::error::{Error, Place};
use picky_core::tools::testing::{Spot, Tested, Verdict};

use crate::exit::Exit;
use crate::source::{Input, SourceFile};
use crate::{folders, output};
use coverage::Coverage;

#[derive(Args)]
pub struct Test {
    /// Files, and folders whose `.picky` files are all taken; `-` is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<Input>,
    /// Demand that every `rec` is proved to end too
    #[arg(long)]
    total: bool,
    /// List each outcome that no test reaches, and the share that is reached
    #[arg(long)]
    coverage: bool,
    /// Exit with status 1 if less than this share of the outcomes is reached
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    fail_under: Option<f64>,
    /// Write the coverage to this file, as lcov does
    #[arg(long, value_name = "FILE")]
    lcov: Option<PathBuf>,
    /// Write the results to this file, as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Let this file's `pub` functions stand in for the `extern`s of the same name and type
    #[arg(long, value_name = "FILE")]
    stubs: Option<PathBuf>,
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    let share = text.strip_suffix('%').unwrap_or(text).parse().ok();
    share.filter(|share| (0.0..=100.0).contains(share)).ok_or("expected a number from 0 to 100")
}

/// What tells a place from every other, by whatever name its file has been reached.
fn identity(Spot { place: Place { file, line, column }, path }: &Spot) -> (PathBuf, u32, u32) {
    (path.clone().unwrap_or_else(|| file.into()), *line, *column)
}

#[derive(Default)]
struct Results {
    tests: Vec<Tested>,
    /// The files that have a mistake, and so have run no test.
    refused: Vec<(String, Error)>,
    coverage: Coverage,
}

impl Results {
    fn count(&self, is_counted: fn(&Verdict) -> bool) -> usize {
        self.tests.iter().filter(|test| is_counted(&test.verdict)).count()
    }
}

impl Test {
    pub fn execute(&self) -> Result<(), Exit> {
        let results = self.run()?;
        let passed = results
            .count(|verdict| matches!(verdict, Verdict::Passed | Verdict::Proved | Verdict::Sampled(_)));
        let failed = results.count(|verdict| matches!(verdict, Verdict::Failed(_))) + results.refused.len();
        let shortfall = self.fail_under.filter(|&least| results.coverage.share() < least);
        output::print(|out| {
            self.write_results(&results, out)?;
            shortfall
                .iter()
                .try_for_each(|least| writeln!(out, "that is less than the {least}% of `--fail-under`"))?;
            if passed + failed == 0 {
                writeln!(out, "no test has run; write one as `{{test {{+ 1 2}} => 3}}`")?;
            }
            writeln!(out, "{passed} passed, {failed} failed")
        })?;
        self.lcov
            .iter()
            .try_for_each(|path| output::replace(path, |out| results.coverage.write_lcov(out)))?;
        self.junit.iter().try_for_each(|path| output::replace(path, |out| junit::write(&results, out)))?;
        if failed > 0 || passed == 0 || shortfall.is_some() {
            Err(Exit::Reported(Exit::PROGRAM))
        } else {
            Ok(())
        }
    }

    fn files(&self) -> Result<Vec<Input>, Exit> {
        let stubs = self
            .stubs
            .as_ref()
            .map(|path| path.canonicalize().map_err(|error| Exit::unreadable(path.display(), error)))
            .transpose()?;
        let (mut files, mut seen) = (Vec::new(), HashSet::<PathBuf>::from_iter(stubs));
        for input in &self.paths {
            match input.path().filter(|path| path.is_dir()) {
                Some(folder) => {
                    for file in
                        folders::files_below(folder, |path| path.extension().is_some_and(|it| it == "picky"))
                    {
                        files.push(Input::File(
                            file.map_err(|it| Exit::unreadable(it.path.display(), it.why))?,
                        ));
                    }
                }
                None => files.push(input.clone()),
            }
        }
        files.retain(|file| {
            file.path().and_then(|path| path.canonicalize().ok()).is_none_or(|path| seen.insert(path))
        });
        Ok(files)
    }

    fn run(&self) -> Result<Results, Exit> {
        let (mut results, mut seen) = (Results::default(), HashSet::new());
        let wants_coverage = self.coverage || self.fail_under.is_some() || self.lcov.is_some();
        for file in self.files()? {
            let (name, source) =
                (file.name(), SourceFile { total: self.total, file, stubs: self.stubs.clone() });
            match source
                .with_source(|source| Analysis::of(source, |analysis| analysis.test(wants_coverage)))?
            {
                Ok(run) => {
                    // Each file that imports a test runs it.
                    results
                        .tests
                        .extend(run.tests.into_iter().filter(|test| seen.insert(identity(&test.spot))));
                    results.coverage.add(run.targets);
                }
                Err(error) => results.refused.push((name, error)),
            }
        }
        Ok(results)
    }

    fn write_results(&self, results: &Results, out: &mut dyn Write) -> io::Result<()> {
        for Tested { name, spot, verdict } in &results.tests {
            let (name, place) = (printable(name), &spot.place);
            match verdict {
                Verdict::Passed => {}
                Verdict::Proved => writeln!(out, "proved {place}: {name}")?,
                Verdict::Sampled(examples) => writeln!(
                    out,
                    "sampled {place}: {name}\n  it is not proved, and holds for {examples} examples"
                )?,
                Verdict::Failed(error) => {
                    writeln!(out, "FAILED {place}: {name}\n{}\n", output::drawn(error))?
                }
                Verdict::Skipped => writeln!(
                    out,
                    "skipped {place}: {name}\n  it reaches an `extern` that has no `pub` function of its name in a file of `--stubs`"
                )?,
            }
        }
        for (file, error) in &results.refused {
            writeln!(
                out,
                "FAILED {file}: it has a mistake, so its tests have not run\n{}\n",
                output::drawn(error)
            )?;
        }
        if self.coverage {
            results.coverage.write_misses(out)?;
        }
        if self.coverage || self.fail_under.is_some() {
            results.coverage.write_share(out)?;
        }
        Ok(())
    }
}
