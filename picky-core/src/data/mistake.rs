//! Data that does not fit, and the path to it.

use std::fmt::{self, Write};

use super::Key;
use crate::runtime::error::{Code, Fault, FaultAt, Report, shorten};

/// One step from a value to a part of it.
#[derive(Debug)]
pub enum Segment {
    /// To an element of an array.
    Index(usize),
    /// To a value in an object.
    Key(Key),
}

/// What is wrong with a part of some data. It gathers its path as it is handed up.
#[derive(Debug)]
pub struct DataMistake {
    problem: String,
    help: Option<String>,
    /// The innermost first.
    path: Vec<Segment>,
}

impl DataMistake {
    /// Blames the current value.
    pub fn new(problem: impl Into<String>) -> Self {
        Self { problem: problem.into(), help: None, path: Vec::new() }
    }

    /// Adds a repair.
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Moves out to the array or object that holds the value.
    #[must_use]
    pub fn within(mut self, segment: Segment) -> Self {
        self.path.push(segment);
        self
    }

    /// Words it as an error.
    pub fn report(self, code: Code) -> Report {
        Report::new(code, self.to_string()).maybe_help(self.help)
    }

    /// The path as `servers[2].port`.
    fn path(&self) -> String {
        let is_word =
            |key: &str| !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || "-_?".contains(c));
        let mut path = String::new();
        for segment in self.path.iter().rev() {
            // Writing to a String cannot fail.
            let _ = match segment {
                Segment::Index(index) => write!(path, "[{index}]"),
                Segment::Key(Key::Number(number)) => write!(path, "[{number}]"),
                Segment::Key(Key::Text(key)) if !is_word(key) => write!(path, "[{key:?}]"),
                Segment::Key(key) if path.is_empty() => write!(path, "{key}"),
                Segment::Key(key) => write!(path, ".{key}"),
            };
        }
        shorten(path, 300)
    }
}

impl fmt::Display for DataMistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.is_empty() {
            write!(f, "at `{}`: ", self.path())?;
        }
        f.write_str(&shorten(self.problem.clone(), 1_000))
    }
}

impl std::error::Error for DataMistake {}

/// Why a conversion ended early.
pub(super) enum DataError {
    Mistake(Box<DataMistake>),
    Fault(FaultAt),
}

impl DataError {
    pub fn within(self, segment: Segment) -> Self {
        match self {
            Self::Mistake(mistake) => mistake.within(segment).into(),
            fault @ Self::Fault(_) => fault,
        }
    }
}

impl From<DataMistake> for DataError {
    fn from(mistake: DataMistake) -> Self {
        Self::Mistake(Box::new(mistake))
    }
}

impl From<FaultAt> for DataError {
    fn from(fault: FaultAt) -> Self {
        Self::Fault(fault)
    }
}

impl From<Fault> for DataError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault.into())
    }
}
