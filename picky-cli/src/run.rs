//! `picky run`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use crate::data::{self, Format};
use crate::exit::Exit;
use crate::limits::LimitOptions;
use crate::output;
use crate::source::{Input, SourceFile};

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    source: SourceFile,
    /// Apply the result, a function of one argument, to this .json, .yaml or .toml file; `-` is JSON
    #[arg(long, value_name = "DATA")]
    input: Option<Input>,
    /// Export the result as data [default: as the extension of OUT says, or else as source]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, which is replaced whole, and only on success
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Run {
    pub fn execute(&self) -> Result<(), Exit> {
        if self.input == Some(Input::Stdin) && self.source.file == Input::Stdin {
            return Err(Exit::Usage("the program and its input cannot both be standard input".to_owned()));
        }
        let (program, limits) = (self.source.check()?, self.limits.limits());
        let input = self.input.as_ref().map(|input| data::read(input, limits)).transpose()?;
        let format = self.format.or_else(|| Format::of_path(self.output.as_ref()?));
        let mut machine = program.machine(limits);
        let result = match (input, format) {
            (Some(input), _) => program.apply(input, &mut machine)?,
            (None, Some(_)) => program.result(&mut machine)?,
            (None, None) => {
                let text = program.print(machine)?;
                return self.write(|out| text.map_or(Ok(()), |text| writeln!(out, "{text}")));
            }
        };
        if let Some(format) = format {
            let data = program.export(result, format.target(), &mut machine)?;
            return self.write(|out| data::write(&data, format, out));
        }
        let text = machine.heap.print(result.0);
        let text = text.map_err(|fault| program.executable.error(fault.into(), &mut machine.heap))?;
        self.write(|out| writeln!(out, "{text}"))
    }

    fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Exit> {
        match &self.output {
            Some(path) if path.as_os_str() != "-" => output::replace(path, write),
            _ => output::print(write),
        }
    }
}
