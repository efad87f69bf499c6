//! Checking and running a program without the macro.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::compiler::program::{self, Source};
use crate::runtime::error::Error;
use crate::runtime::values::Limits;

/// Checks a program, and runs its tests. It may import no files.
///
/// # Errors
/// Every mistake in the program.
pub fn check(text: &str) -> Result<Program, Error> {
    Program::of(Source::text("<text>", text.as_bytes()))
}

/// Checks a file and those that it imports, and runs their tests.
///
/// # Errors
/// Every mistake in the program. A file that cannot be read is an `import` error.
pub fn check_path(path: impl AsRef<Path>) -> Result<Program, Error> {
    Source::with_file(path.as_ref(), &path.as_ref().display().to_string(), Program::of)
}

/// A program that has passed the checker. It is cheap to clone, and can run on many threads at once.
#[derive(Clone)]
pub struct Program {
    pub(crate) checked: Arc<program::Program>,
    pub(crate) limits: Limits,
    #[cfg(feature = "why")]
    pub(crate) notebook: Option<crate::compiler::why::Notebook>,
}

impl Program {
    fn of(source: Source<'_>) -> Result<Self, Error> {
        Ok(Self {
            checked: Arc::new(program::Program::check(&source)?.ready()),
            limits: Limits::default(),
            #[cfg(feature = "why")]
            notebook: None,
        })
    }

    /// The type of the result, such as `(List Number)`. It is empty if the program has only definitions.
    #[must_use]
    pub fn ty(&self) -> &str {
        self.checked.interface.result.as_ref().map_or("", |result| &result.printed)
    }

    /// The same program, with other limits on each run.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        Self { limits, ..self.clone() }
    }

    /// Computes the result.
    ///
    /// # Errors
    /// The run stopped, as with `overflow` or `step-limit`.
    pub fn run(&self) -> Result<Value, Error> {
        self.witnessed(
            self.checked
                .print(self.checked.machine(self.limits))
                .map(|printed| Value(printed.unwrap_or_default())),
        )
    }

    /// Hands on the outcome of a run, once its reasons have been taken down if they are wanted.
    pub(crate) fn witnessed<T>(&self, outcome: Result<T, Error>) -> Result<T, Error> {
        #[cfg(feature = "why")]
        self.notebook.iter().for_each(|notebook| {
            notebook.hear_of_run(self.limits, outcome.as_ref().err().and_then(Error::fault))
        });
        outcome
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("ty", &self.ty()).field("limits", &self.limits).finish()
    }
}

/// The result of a [`Program`]. It prints as source, such as `{list 1 2}`, and as nothing if there was no result.
#[derive(Clone, Debug)]
pub struct Value(String);

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
