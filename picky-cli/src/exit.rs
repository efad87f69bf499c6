//! How a command fails.

use std::fmt::Display;
use std::io;

use picky_core::compiler::diagnostic::render;
use picky_core::runtime::error::Error;
use picky_formats::Label;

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
    pub fn about(self, input: &Label) -> Self {
        match self {
            Self::Program(error) if error.place().is_none_or(|place| place.file != input.file) => {
                Self::Program(error.noted(format!("the input is `{input}`")))
            }
            other => other,
        }
    }

    /// Writes to standard error, and returns the exit status.
    pub fn report(self) -> u8 {
        self.drawn().iter().for_each(crate::output::note);
        self.status()
    }

    pub fn drawn(&self) -> Option<String> {
        match self {
            Self::Program(error) => Some(render(error, crate::output::wants_colour(&io::stderr()))),
            Self::Usage(message) => Some(format!("error: {message}")),
            Self::Reported(_) => None,
        }
    }

    pub fn status(&self) -> u8 {
        match self {
            Self::Program(_) => Self::PROGRAM,
            Self::Usage(_) => Self::USAGE,
            Self::Reported(status) => *status,
        }
    }
}
