//! Leading a text through every stage, to a [`Program`] that can run.

mod analysis;
mod bundle;
mod claims;
mod constants;
mod datum;
mod link;
mod module;
#[cfg(feature = "why")]
mod recipe;
mod test_runner;
mod texts;

use std::path::{Path, PathBuf};

use crate::runtime::code::Executable;
pub use analysis::Analysis;
pub use bundle::Bundle;
pub use datum::Datum;
pub use link::Reach;
pub use module::Module;
#[cfg(feature = "why")]
pub use recipe::Recipe;
#[cfg(feature = "why")]
pub(crate) use test_runner::Host;
pub use test_runner::HostTest;
pub(crate) use texts::Texts;
#[cfg(feature = "tools")]
pub(crate) use {
    analysis::Functions,
    test_runner::{Setback, setbacks},
};

pub use crate::compiler::proofs::Cost;
pub use crate::compiler::stack::with_deep_stack;

use crate::compiler::bounds::Bound;
use crate::compiler::diagnostic::{ImportMistake, Mistake};
use crate::compiler::interface::Interface;
use crate::compiler::read::Dialect;
use crate::compiler::source::{Disk, Loader, NoFiles, Sources};
use crate::runtime::embed::BUILD_LIMITS;
use crate::runtime::error::{Error, Place};
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::values::{Limits, Meter};

/// A text, and how to treat it.
#[derive(Clone)]
pub struct Source<'a> {
    /// What errors call it. Imports are named from here.
    pub name: &'a str,
    /// Its bytes: UTF-8, or UTF-16 with a byte-order mark.
    pub bytes: &'a [u8],
    /// Its file, if it has one.
    pub path: Option<PathBuf>,
    /// Where its imports are found, if it has no file. The default is the working directory.
    pub directory: PathBuf,
    /// A second place for them, if it has no file.
    pub other_directory: Option<PathBuf>,
    /// Reads its imports.
    pub loader: &'a dyn Loader,
    /// Stands in for the imports that the loader forbids or does not find.
    pub bundle: Option<&'a Bundle>,
    /// A file whose `pub` functions stand in for its `extern`s.
    pub stubs: Option<&'a Path>,
    /// Where it came from.
    pub dialect: Dialect,
    /// Whether to act as if it said `#![total]`.
    pub is_total: bool,
    /// Whether to record each rule that the checker applies.
    pub is_traced: bool,
    /// Whether to check what can be made of a text whose brackets do not balance. Its errors are then only guesses.
    pub is_lenient: bool,
    /// The limit on its bytes, with those of its imports.
    pub size: Bound,
    /// What its tests may use together, and its constants too.
    pub build_limits: Limits,
}

impl<'a> Source<'a> {
    /// A text that is no file, and may import none.
    pub fn text(name: &'a str, bytes: &'a [u8]) -> Self {
        let (path, directory, other_directory, dialect) = Default::default();
        Self {
            name,
            bytes,
            path,
            directory,
            other_directory,
            loader: &NoFiles,
            bundle: None,
            stubs: None,
            dialect,
            is_total: false,
            is_traced: false,
            is_lenient: false,
            size: Bound::SourceBytes,
            build_limits: BUILD_LIMITS,
        }
    }

    /// Reads a file that may import others, and hands it to `then`.
    ///
    /// # Errors
    /// Those of `then`, or an `import` error if the file cannot be read.
    pub fn with_file<T>(
        path: &Path,
        name: &str,
        then: impl FnOnce(Source<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let bytes = Disk.read(path).map_err(|unreadable| {
            let mistake = Mistake::Import { path: name.to_owned(), mistake: ImportMistake::Load(unreadable) };
            Error::at_place(mistake.describe(&Sources::default()), None)
        })?;
        then(Source { path: Some(path.to_owned()), loader: &Disk, ..Source::text(name, &bytes) })
    }
}

/// A program that has passed the checker and its own tests.
pub struct Program {
    /// Its types.
    pub interface: Interface,
    /// Its code.
    pub executable: Executable,
    /// The way to its reasons.
    #[cfg(feature = "why")]
    pub recipe: Recipe,
    /// The tests that were skipped, as they reach an `extern`.
    pub skipped_tests: Vec<Place>,
}

impl Program {
    /// Checks and compiles a text, and runs its tests.
    ///
    /// # Errors
    /// Every mistake in it.
    pub fn check(source: &Source<'_>) -> Result<Self, Error> {
        Analysis::of(source, |analysis| analysis.program())
    }

    /// Compiles its patterns, so that no run takes longer than its steps say.
    #[must_use]
    pub fn ready(self) -> Self {
        self.executable.code.constants.compile_all();
        self
    }

    /// Starts a run with no host.
    pub fn machine(&self, limits: Limits) -> Machine<'_> {
        Machine::new(&self.executable.code, no_externs, Meter::new(limits))
    }

    /// Runs the program, and prints its result if it has one.
    ///
    /// # Errors
    /// The run stopped.
    pub fn print(&self, mut machine: Machine<'_>) -> Result<Option<String>, Error> {
        let has_result = self.interface.result.is_some();
        let printed = machine
            .main()
            .and_then(|result| Ok(has_result.then(|| machine.heap.print(result)).transpose()?));
        printed.map_err(|fault_at| self.executable.error(fault_at, &mut machine.heap))
    }
}
