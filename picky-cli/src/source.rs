//! The program that a command is given.

use std::path::{Path, PathBuf};

use clap::Args;
use picky_core::program::{Program, Source};
use picky_core::source::Disk;

use crate::failure::Failure;

#[derive(Args)]
pub struct SourceFile {
    /// Demand that every `rec` is proved to end too
    #[arg(long)]
    total: bool,
    /// The program, or `-` for standard input
    file: PathBuf,
}

impl SourceFile {
    pub fn check(&self) -> Result<Program, Failure> {
        Ok(self.with_source(Program::check)??)
    }

    pub fn with_source<T>(&self, then: impl FnOnce(&Source<'_>) -> T) -> Result<T, Failure> {
        let path = (self.file != Path::new("-")).then(|| self.file.clone());
        let name = path.as_ref().map_or("<stdin>".to_owned(), |path| path.display().to_string());
        let bytes = match &path {
            Some(path) => std::fs::File::open(path).and_then(Disk::read_source),
            None => Disk::read_source(std::io::stdin()),
        };
        let bytes = bytes.map_err(|error| Failure::Usage(format!("cannot read `{name}`: {error}")))?;
        Ok(then(&Source { path, loader: &Disk, is_total: self.total, ..Source::text(&name, &bytes) }))
    }
}
