//! `picky run`.
//!
//! ```text
//! inputs ─ runner, on each core ─ outcomes, in order ─ results ─ the output, or a report
//! ```

mod inputs;
mod report;
mod results;
mod runner;
mod supplied;
mod warning;

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use picky_core::compiler::interface::Ty;
use picky_core::compiler::program::Program;
use picky_core::data::input::{Remarks, Rule, UnknownFields};
use picky_formats::{Format, InputFormat};

use self::inputs::Inputs;
use self::report::ReportFormat;
use self::results::Results;
use self::runner::Runner;
use self::supplied::{Failure, NamedFile};
use self::warning::Warning;
use crate::data::format_of;
use crate::exit::Exit;
use crate::limits::LimitOptions;
use crate::parallel;
use crate::source::{Input, SourceFile};

#[derive(Args)]
pub struct Run {
    /// Demand that every `rec` is proved to end too
    #[arg(long)]
    total: bool,
    /// The program, or `-` for standard input
    #[arg(required_unless_present = "input")]
    file: Option<Input>,
    /// Apply the result, a function, to each of these files, and to those in these folders; `-` is standard input
    #[arg(long, value_name = "DATA", num_args = 1..)]
    input: Vec<Input>,
    /// Read the input in this format [default: as the extension of DATA says, or json for `-`]
    #[arg(long, value_name = "FORMAT", requires = "input")]
    input_format: Option<InputFormat>,
    /// Apply the function to each document of a YAML file, or line of JSON Lines, on its own
    #[arg(long, requires = "input")]
    each: bool,
    /// Read FILE for the function's parameter NAME; the one parameter that is left gets the input
    #[arg(long, value_name = "NAME=FILE", requires = "input")]
    data: Vec<NamedFile>,
    /// Skip the fields that a type does not declare, as if every type were `#[open]`
    #[arg(long, requires = "input")]
    ignore_unknown: bool,
    /// Fail if a result is `false`, or a list that is not empty
    #[arg(long)]
    assert: bool,
    /// The exit status for a failed `--assert`, where there is no error
    #[arg(long, value_name = "N", requires = "assert", default_value_t = Exit::PROGRAM)]
    assert_status: u8,
    /// Write each violation with its line in this form, in place of the results
    #[arg(long, value_name = "FORM", requires = "assert", conflicts_with = "format")]
    report: Option<ReportFormat>,
    /// Exit with status 1 if there is a warning
    #[arg(long)]
    strict: bool,
    /// Export the result as data [default: as the extension of OUT says, or else as source]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, which is replaced whole; after an error, only a report is written
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print each run's steps and memory on standard error, without those of its input and output
    #[arg(long)]
    stats: bool,
    /// Print the reasons for each result on standard error, as a tree or as a line of JSON
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    why: Option<WhyFormat>,
    /// Let this file's `pub` functions stand in for the `extern`s of the same name and type
    #[arg(long, value_name = "FILE")]
    stubs: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum WhyFormat {
    Text,
    Json,
}

impl Run {
    pub fn execute(&self) -> Result<(), Exit> {
        let (file, inputs) = Inputs::of(self)?;
        let name = file.name();
        let is_labelled = self.each || inputs.are_several();
        let mut results = Results::new(self, name.clone(), is_labelled);
        let program = match (SourceFile { total: self.total, file, stubs: self.stubs.clone() }).check(None) {
            Ok(program) => program.ready(),
            Err(exit) => return results.abandon(exit, Some(name)),
        };
        let runner = Runner { options: self, program: &program, is_labelled };
        if self.input.is_empty() {
            self.check_assertable(&program, program.interface.result.as_ref().map(|result| &result.ty))?;
            results.add(runner.alone(name));
            return results.finish();
        }
        let mut remarks = Remarks::default();
        let supplied = supplied::read(self, &program, &mut remarks);
        remarks.slips.into_iter().for_each(|slip| results.warn(Warning::Slip(slip)));
        let supplied = match supplied {
            Ok(supplied) => supplied,
            Err(Failure { exit, file }) => return results.abandon(exit, file),
        };
        let rule = match &supplied {
            Some(supplied) => Rule::with(supplied, &program),
            None => program.rule(self.unknown()).map_err(|error| supplied::advise(error, &program))?,
        };
        self.check_assertable(&program, Some(rule.result))?;
        let rule = if is_labelled { rule.prepared() } else { rule };
        if inputs.are_several() {
            parallel::in_order(
                inputs.files(),
                |file, give| runner.file(&rule, file, give),
                |it| results.add(it),
            );
        } else {
            inputs.files().for_each(|file| runner.file(&rule, file, &mut |it| results.add(it)));
        }
        results.finish()
    }

    fn unknown(&self) -> UnknownFields {
        if self.ignore_unknown { UnknownFields::Skip } else { UnknownFields::Refuse }
    }

    fn format(&self) -> Option<Format> {
        self.format.or_else(|| format_of(self.output.as_ref()?))
    }

    /// A gate that could never close would pass everything in silence.
    fn check_assertable(&self, program: &Program, result: Option<&Ty>) -> Result<(), Exit> {
        if !self.assert || matches!(result, Some(Ty::Boolean | Ty::List(_) | Ty::Set(_))) {
            return Ok(());
        }
        let found = result
            .map_or("there is none".to_owned(), |ty| format!("it is a `{}`", program.interface.show(ty)));
        Err(Exit::Usage(format!("`--assert` needs a result that is a Boolean or a List, but {found}")))
    }
}
