//! How a command fails.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use picky_core::diagnostic::Error;

pub enum Failure {
    /// A fault in the program or its input.
    Program(Error),
    /// Bad usage, or a file that cannot be read or written.
    Usage(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Program(error)
    }
}

/// Whether errors are drawn in colour.
pub fn wants_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

impl Failure {
    /// A reader that has closed its pipe has all that it wants, which is no failure.
    pub fn of_output(error: io::Error) -> Result<(), Self> {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Ok(()),
            _ => Err(Self::Usage(format!("cannot write the output: {error}"))),
        }
    }

    pub fn report(self) -> ExitCode {
        let (text, status) = match self {
            Self::Program(error) => (error.render(wants_colour()), 1),
            Self::Usage(message) => (format!("error: {message}"), 2),
        };
        // There is nowhere left to report a failure to write this.
        let _ = writeln!(io::stderr(), "{text}");
        ExitCode::from(status)
    }
}
