//! The only way that the language reaches files.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::compiler::bounds::Bound;

/// Why a file was not loaded.
#[derive(Debug)]
pub enum Unreadable {
    /// The caller allows no imports.
    Forbidden,
    /// The file could not be read.
    Unreadable(io::Error),
}

/// Finds and reads the files that a program imports.
pub trait Loader: Sync {
    /// Returns the one name that all paths to a file share, so that a file imported twice is one file.
    ///
    /// # Errors
    /// The file is missing or forbidden.
    fn identify(&self, path: &Path) -> Result<PathBuf, Unreadable>;

    /// Reads a file that [`Self::identify`] named.
    ///
    /// # Errors
    /// The file is unreadable or forbidden.
    fn read(&self, path: &Path) -> Result<Vec<u8>, Unreadable>;
}

/// Refuses every import.
pub struct NoFiles;

impl Loader for NoFiles {
    fn identify(&self, _: &Path) -> Result<PathBuf, Unreadable> {
        Err(Unreadable::Forbidden)
    }

    fn read(&self, _: &Path) -> Result<Vec<u8>, Unreadable> {
        Err(Unreadable::Forbidden)
    }
}

/// Reads the file system.
pub struct Disk;

impl Disk {
    /// Reads a source to its end, or to just past the size limit, where the checker will refuse it.
    ///
    /// # Errors
    /// Those of `source`.
    pub fn read_source(source: impl Read) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        source.take(Bound::SourceBytes.limit() as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

impl Loader for Disk {
    fn identify(&self, path: &Path) -> Result<PathBuf, Unreadable> {
        path.canonicalize().map_err(Unreadable::Unreadable)
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Unreadable> {
        // A pipe or a device could block for ever.
        let bytes = match path.metadata() {
            Ok(metadata) if metadata.is_file() => std::fs::File::open(path).and_then(Self::read_source),
            Ok(_) => Err(io::Error::other("not a regular file")),
            Err(error) => Err(error),
        };
        bytes.map_err(Unreadable::Unreadable)
    }
}
