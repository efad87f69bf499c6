//! `picky run`.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use picky_core::compiler::interface::Ty;
use picky_core::compiler::program::Program;
use picky_core::compiler::why::Why;
use picky_core::data::Data;
use picky_core::data::input::{Rule, UnknownFields};
use picky_core::runtime::error::{Code, Error};
use picky_core::runtime::eval::{Machine, Usage};
use picky_core::runtime::values::Value;

use crate::data::{self, Format, InputFormat, Labelled, format_of};
use crate::exit::Exit;
use crate::limits::LimitOptions;
use crate::output;
use crate::source::{Input, SourceFile};

#[derive(Args)]
pub struct Run {
    /// Demand that every `rec` is proved to end too
    #[arg(long)]
    total: bool,
    /// The program, or `-` for standard input
    #[arg(required_unless_present = "input")]
    file: Option<Input>,
    /// Apply the result, a function of one argument, to each of these files; `-` is standard input
    #[arg(long, value_name = "DATA", num_args = 1..)]
    input: Vec<Input>,
    /// Read the input in this format [default: as the extension of DATA says, or json for `-`]
    #[arg(long, value_name = "FORMAT", requires = "input")]
    input_format: Option<InputFormat>,
    /// Skip the fields that a type does not declare, as if every type were `#[open]`
    #[arg(long, requires = "input")]
    ignore_unknown: bool,
    /// Exit with status 1 if a result is `false`, or a list that is not empty
    #[arg(long)]
    assert: bool,
    /// Export the result as data [default: as the extension of OUT says, or else as source]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, which is replaced whole, and only if there is no error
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

/// The result of one run, ready to write.
struct Outcome {
    written: Written,
    fails_assertion: bool,
}

enum Written {
    Source(String),
    Exported(Data, Format),
}

impl Run {
    pub fn execute(&self) -> Result<(), Exit> {
        let (file, inputs) = self.files()?;
        let program = SourceFile { total: self.total, file, stubs: self.stubs.clone() }.check(None)?.ready();
        if inputs.is_empty() {
            return self.run_alone(&program);
        }
        let rule =
            program.rule(if self.ignore_unknown { UnknownFields::Skip } else { UnknownFields::Refuse })?;
        self.check_assertable(&program, Some(rule.result))?;
        if self.is_labelled() {
            self.run_each(&program, rule, &inputs)
        } else {
            self.write_one(self.apply(&program, rule, &inputs[0])?)
        }
    }

    /// The program, and each input once. `--input` takes all the files that follow it, so the program may be there.
    fn files(&self) -> Result<(Input, Vec<Input>), Exit> {
        let mut inputs = self.input.clone();
        let is_program =
            |input: &Input| input.path().is_some_and(|path| path.extension().is_some_and(|it| it == "picky"));
        let file = match &self.file {
            Some(file) => file.clone(),
            None if inputs.len() < 2 => {
                return Err(Exit::Usage("expected both a program and its input".to_owned()));
            }
            None => inputs.remove(inputs.iter().rposition(is_program).unwrap_or(inputs.len() - 1)),
        };
        if file == Input::Stdin && inputs.contains(&Input::Stdin) {
            return Err(Exit::Usage("the program and its input cannot both be standard input".to_owned()));
        }
        let mut seen = HashSet::new();
        inputs.retain(|input| seen.insert(input.clone()));
        Ok((file, inputs))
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

    fn run_alone(&self, program: &Program) -> Result<(), Exit> {
        self.check_assertable(program, program.interface.result.as_ref().map(|result| &result.ty))?;
        let mut machine = program.machine(self.limits.limits());
        if self.format().is_none() && program.interface.result.is_none() {
            self.measured(|usage| usage.measure(&mut machine, Machine::main))
                .map_err(|fault| program.executable.error(fault, &mut machine.heap))?;
            return self.write(|_| Ok(()));
        }
        let result = self.measured(|usage| usage.measure(&mut machine, |machine| program.result(machine)));
        let error = result.as_ref().err().cloned();
        let outcome = result.and_then(|result| self.outcome(program, result, &mut machine));
        drop(machine);
        if program.interface.result.is_some() {
            self.explain(None, || program.why(self.limits.limits(), error.as_ref()));
        }
        self.write_one(outcome?)
    }

    /// One bad file does not hide the others.
    fn run_each(&self, program: &Program, rule: Rule<'_>, inputs: &[Input]) -> Result<(), Exit> {
        let (mut lines, mut exported) = (Vec::new(), Vec::new());
        let (mut error_status, mut fails_assertion) = (0, false);
        for input in inputs {
            let kept = self.apply(program, rule, input).and_then(|outcome| {
                fails_assertion |= outcome.fails_assertion;
                match outcome.written {
                    Written::Source(text) => lines.push(format!("{}: {text}", input.name())),
                    Written::Exported(data, format) => {
                        exported.push(Labelled::new(input.name(), data, format)?)
                    }
                }
                Ok(())
            });
            if let Err(exit) = kept {
                error_status = error_status.max(exit.about(&input.name()).report());
            }
        }
        if error_status == 0 || self.output_file().is_none() {
            self.write(|out| match self.format() {
                Some(format) => data::write_labelled(exported, format, out),
                None => lines.iter().try_for_each(|line| writeln!(out, "{line}")),
            })?;
        }
        finish(error_status, fails_assertion)
    }

    fn apply(&self, program: &Program, rule: Rule<'_>, input: &Input) -> Result<Outcome, Exit> {
        let limits = self.limits.limits();
        let format = data::format_for(input, self.input_format)?;
        let (document, mut machine) =
            (data::read(input, format, rule.draft(limits), limits)?, program.machine(limits));
        let (value, kept) = match self.why {
            Some(_) => (self.measured(|usage| rule.apply(&document, &mut machine, usage)), Some(document)),
            None => (self.measured(|usage| rule.apply(document, &mut machine, usage)), None),
        };
        let error = value.as_ref().err().cloned();
        let outcome = value.and_then(|value| self.outcome(program, (value, rule.result), &mut machine));
        drop(machine);
        // A document that does not fit has led to no run.
        if let Some(document) =
            kept.filter(|_| error.as_ref().is_none_or(|error| error.code() != Code::Input.name()))
        {
            self.explain(self.is_labelled().then(|| input.name()), || {
                rule.why(&document, limits, error.as_ref())
            });
        }
        Ok(outcome?)
    }

    fn is_labelled(&self) -> bool {
        self.input.len() > 1 + usize::from(self.file.is_none())
    }

    fn explain(&self, label: Option<String>, why: impl FnOnce() -> Why) {
        let text = match self.why {
            Some(WhyFormat::Text) => {
                format!("{}{}", label.map(|label| label + ": ").unwrap_or_default(), why())
            }
            Some(WhyFormat::Json) => {
                let mut tree = serde_json::to_string(&why()).expect("its keys are strings");
                tree.insert_str(
                    1,
                    &label.map(|it| format!("\"for\":{},", serde_json::Value::from(it))).unwrap_or_default(),
                );
                tree
            }
            None => return,
        };
        // A note that cannot be written is no reason to fail.
        _ = writeln!(io::stderr(), "{text}");
    }

    fn measured<T, E>(&self, run: impl FnOnce(&mut Usage) -> Result<T, E>) -> Result<T, E> {
        let mut usage = Usage::default();
        let result = run(&mut usage)?;
        if self.stats {
            // A note that cannot be written is no reason to fail.
            _ = writeln!(io::stderr(), "steps: {}\nmemory: {}", usage.steps, usage.memory);
        }
        Ok(result)
    }

    fn outcome(
        &self,
        program: &Program,
        (value, ty): (Value, &Ty),
        machine: &mut Machine<'_>,
    ) -> Result<Outcome, Error> {
        let fails_assertion =
            self.assert && if *ty == Ty::Boolean { !value.as_boolean() } else { !value.is_empty() };
        let written = match self.format() {
            Some(format) => Written::Exported(program.export((value, ty), format.target(), machine)?, format),
            None => {
                let text = machine.heap.print(value);
                Written::Source(
                    text.map_err(|fault| program.executable.error(fault.into(), &mut machine.heap))?,
                )
            }
        };
        Ok(Outcome { written, fails_assertion })
    }

    fn write_one(&self, Outcome { written, fails_assertion }: Outcome) -> Result<(), Exit> {
        match written {
            Written::Source(text) => self.write(|out| writeln!(out, "{text}"))?,
            Written::Exported(data, format) => {
                data::fit(&data, format)?;
                self.write(|out| data::write(&data, format, out))?;
            }
        }
        finish(0, fails_assertion)
    }

    fn output_file(&self) -> Option<&PathBuf> {
        self.output.as_ref().filter(|path| path.as_os_str() != "-")
    }

    fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Exit> {
        match self.output_file() {
            Some(path) => output::replace(path, write),
            None => output::print(write),
        }
    }
}

fn finish(error_status: u8, fails_assertion: bool) -> Result<(), Exit> {
    match error_status.max(if fails_assertion { Exit::PROGRAM } else { 0 }) {
        0 => Ok(()),
        status => Err(Exit::Reported(status)),
    }
}
