//! The files that a command is given.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use picky_core::compiler::boundary::Intent;
use picky_core::compiler::bounds::Bound;
use picky_core::compiler::program::{Analysis, Program, Source};
use picky_core::compiler::source::Disk;

use crate::exit::Exit;
use crate::output;

/// A file to read, or standard input.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Input {
    Stdin,
    File(PathBuf),
}

impl From<std::ffi::OsString> for Input {
    fn from(argument: std::ffi::OsString) -> Self {
        if argument == "-" { Self::Stdin } else { Self::File(argument.into()) }
    }
}

impl Input {
    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    /// What errors call it.
    pub fn name(&self) -> String {
        self.path().map_or("<stdin>".to_owned(), |path| path.display().to_string())
    }

    /// Reads to the end, or to just past `most` bytes, where the caller will refuse it.
    pub fn read(&self, most: usize) -> Result<Vec<u8>, Exit> {
        // Most files fit, and are then read in one call.
        let mut bytes = Vec::with_capacity(8 << 10);
        let mut read = |from: &mut dyn Read| from.take(most as u64 + 1).read_to_end(&mut bytes);
        let outcome = match self {
            Self::Stdin => read(&mut io::stdin()),
            Self::File(path) => File::open(path).and_then(|mut file| read(&mut file)),
        };
        outcome.map(|_| bytes).map_err(|error| Exit::unreadable(self.name(), error))
    }

    pub fn read_program(&self) -> Result<Vec<u8>, Exit> {
        self.read(Bound::SourceBytes.limit())
    }
}

#[derive(Args)]
pub struct SourceFile {
    /// Demand that every `rec` is proved to end too
    #[arg(long)]
    pub total: bool,
    /// The program, or `-` for standard input
    pub file: Input,
    #[arg(skip)]
    pub stubs: Option<PathBuf>,
}

impl SourceFile {
    /// With an intent, it also refuses what the macro would.
    pub fn check(&self, intent: Option<Intent>) -> Result<Program, Exit> {
        let check = |mut analysis: Analysis| {
            intent.map_or(Ok(()), |intent| analysis.check_boundary(intent))?;
            analysis.program()
        };
        let program = self.with_source(|source| {
            let program = Analysis::of(source, check)?;
            // Only a module's `pub` values are written out as Rust, which has limits of its own.
            let module = (intent == Some(Intent::Module)).then(|| Analysis::of(source, Analysis::module));
            module.transpose().map(|_| program)
        })??;
        for place in &program.skipped_tests {
            output::note(output::skipped_test(place));
        }
        Ok(program)
    }

    pub fn with_source<T>(&self, then: impl FnOnce(&Source<'_>) -> T) -> Result<T, Exit> {
        let (name, bytes) = (self.file.name(), self.file.read_program()?);
        let path = self.file.path().map(Path::to_owned);
        if let Some(stubs) = &self.stubs {
            File::open(stubs).map_err(|error| Exit::unreadable(stubs.display(), error))?;
        }
        Ok(then(&Source {
            path,
            loader: &Disk,
            is_total: self.total,
            stubs: self.stubs.as_deref(),
            ..Source::text(&name, &bytes)
        }))
    }
}
