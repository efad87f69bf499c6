//! `picky diff`.

mod json;
mod replay;
mod text;

use clap::{Args, ValueEnum};
use picky_core::compiler::program::{Analysis, Source};
use picky_core::runtime::error::Error;
use picky_core::tools::diff::{Change, Verdict, compare};
use picky_formats::InputFormat;

use crate::exit::Exit;
use crate::output;
use crate::source::{Input, SourceFile};
use replay::Replay;

#[derive(Args)]
pub struct Diff {
    /// The earlier version, or `-` for standard input, whose imports are then found from NEW
    old: Input,
    /// The later version
    new: Input,
    /// Also apply both results to these recorded inputs, one for each line or document
    #[arg(long, value_name = "DATA", num_args = 1..)]
    input: Vec<Input>,
    /// Read the input in this format [default: as the extension of DATA says, or json for `-`]
    #[arg(long, value_name = "FORMAT", requires = "input")]
    input_format: Option<InputFormat>,
    /// Skip the fields that a type does not declare, as if every type were `#[open]`
    #[arg(long, requires = "input")]
    ignore_unknown: bool,
    /// Print text, or an array of JSON objects
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

const DIFFERS: u8 = 1;
const UNKNOWN: u8 = 3;
/// What a result is called.
const RESULT: &str = "result";

impl Diff {
    pub fn execute(&self) -> Result<(), Exit> {
        // Status 1 is for a difference, so an error in a program cannot have it.
        let status = self.status().unwrap_or_else(|exit| exit.report().max(Exit::USAGE));
        if status == 0 { Ok(()) } else { Err(Exit::Reported(status)) }
    }

    fn status(&self) -> Result<u8, Exit> {
        if [&self.old, &self.new]
            .into_iter()
            .chain(&self.input)
            .filter(|&input| *input == Input::Stdin)
            .count()
            > 1
        {
            return Err(Exit::Usage("only one of the files can be standard input".to_owned()));
        }
        let read = |mut analysis: Analysis| {
            Ok((
                analysis.version()?,
                (!self.input.is_empty()).then(|| analysis.untried_program()).transpose()?,
            ))
        };
        let ((old, old_program), (new, new_program)) =
            (self.analyse(&self.old, &self.new, read)?, self.analyse(&self.new, &self.old, read)?);
        let mut changes = compare(old, new)?;
        let replay = old_program
            .zip(new_program)
            .map(|(old, new)| Replay::of(&[old.ready(), new.ready()], self))
            .transpose()?;
        let has_changed = replay.as_ref().is_some_and(|replay| !replay.groups.is_empty());
        if let Some(result) = changes
            .iter_mut()
            .rfind(|it| has_changed && it.name == RESULT && matches!(it.verdict, Verdict::Unknown { .. }))
        {
            result.verdict = Verdict::Differs { differences: Vec::new(), direction: None };
        }
        output::print(|out| match self.format {
            Format::Text => text::write(&changes, replay.as_ref(), out),
            Format::Json => json::write(&changes, replay.as_ref(), out),
        })?;
        let has = |is_it: fn(&Verdict) -> bool| changes.iter().any(|Change { verdict, .. }| is_it(verdict));
        Ok(if replay.is_some_and(|replay| replay.refused > 0) {
            Exit::USAGE
        } else if has_changed || has(|verdict| !matches!(verdict, Verdict::Same | Verdict::Unknown { .. })) {
            DIFFERS
        } else if has(|verdict| matches!(verdict, Verdict::Unknown { .. })) {
            UNKNOWN
        } else {
            0
        })
    }

    fn analyse<T: Send>(
        &self,
        file: &Input,
        other: &Input,
        then: impl FnOnce(Analysis) -> Result<T, Error> + Send,
    ) -> Result<T, Exit> {
        let other_directory = other.path().and_then(|path| path.parent()).map(ToOwned::to_owned);
        let source = SourceFile { total: false, file: file.clone(), stubs: None };
        Ok(source
            .with_source(|source| Analysis::of(&Source { other_directory, ..source.clone() }, then))??)
    }
}
