//! `picky fmt`.

use clap::Args;
use picky_core::compiler::source::decode;
use picky_core::tools::format;

use crate::exit::Exit;
use crate::output;
use crate::source::Input;

#[derive(Args)]
pub struct Fmt {
    /// Change nothing, but list the files that are not formatted, and fail if there are any
    #[arg(long)]
    check: bool,
    /// The files to rewrite; `-` formats standard input to standard output
    #[arg(value_name = "FILE", required = true)]
    files: Vec<Input>,
}

impl Fmt {
    /// A file that fails does not keep the others from being formatted.
    pub fn execute(&self) -> Result<(), Exit> {
        let statuses = self.files.iter().filter_map(|file| self.file(file).err()).map(Exit::report);
        statuses.max().map_or(Ok(()), |status| Err(Exit::Reported(status)))
    }

    fn file(&self, file: &Input) -> Result<(), Exit> {
        let (name, bytes) = (file.name(), file.read_program()?);
        let formatted = format(&name, &bytes)?;
        // The formatter has refused any text that cannot be decoded.
        let text = decode(&bytes).unwrap_or_default();
        let is_formatted = text.replace("\r\n", "\n") == formatted;
        match file {
            Input::Stdin if !self.check => output::print(|out| out.write_all(formatted.as_bytes())),
            _ if is_formatted => Ok(()),
            Input::File(path) if !self.check => {
                let has_crlf = text.split_once('\n').is_some_and(|(line, _)| line.ends_with('\r'));
                let formatted = if has_crlf { formatted.replace('\n', "\r\n") } else { formatted };
                output::replace(path, |out| out.write_all(formatted.as_bytes()))
            }
            _ => output::print(|out| writeln!(out, "{name}")).and(Err(Exit::Reported(Exit::PROGRAM))),
        }
    }
}
