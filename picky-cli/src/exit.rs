//! How a command fails.

use std::fmt::Display;
use std::io::{self, Write};

use picky_core::compiler::diagnostic::render;
use picky_core::runtime::error::Error;

pub enum Exit {
    /// A mistake in the program or its input, or a fault in its run.
    Program(Error),
    /// Bad usage, or a file that cannot be read or written.
    Usage(String),
    /// The command has said what is wrong already, and ends with this status.
    Reported(u8),
}

impl From<Error> for Exit {
    fn from(error: Error) -> Self {
        Self::Program(error)
    }
}

impl Exit {
    /// The exit status for an error in a program or its input.
    pub const PROGRAM: u8 = 1;
    pub const USAGE: u8 = 2;

    pub fn unreadable(name: impl Display, error: impl Display) -> Self {
        Self::Usage(format!("cannot read `{name}`: {error}"))
    }

    /// Names the input that was being run, if the error does not say already.
    pub fn about(self, input: &str) -> Self {
        match self {
            Self::Program(error) if error.place().is_none_or(|place| place.file != input) => {
                Self::Program(error.noted(format!("the input is `{input}`")))
            }
            other => other,
        }
    }

    /// Writes to standard error, and returns the exit status.
    pub fn report(self) -> u8 {
        let (text, status) = match self {
            Self::Program(error) => {
                (render(&error, crate::output::wants_colour(&io::stderr())), Self::PROGRAM)
            }
            Self::Usage(message) => (format!("error: {message}"), Self::USAGE),
            Self::Reported(status) => return status,
        };
        // There is nowhere left to report a failure to write this.
        let _ = writeln!(io::stderr(), "{text}");
        status
    }
}
