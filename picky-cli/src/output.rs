//! Writing results.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use picky_core::compiler::diagnostic::render;
use picky_core::runtime::error::{Error, Place};

use crate::exit::Exit;

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes to standard output. A reader that has closed its pipe has all that it wants, which is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Exit> {
    buffered(io::stdout().lock(), write).or_else(|error| match error.kind() {
        ErrorKind::BrokenPipe => Ok(()),
        _ => Err(unwritable(error)),
    })
}

/// Writes a line to standard error. There is nowhere left to report a failure to do so.
pub fn note(text: impl std::fmt::Display) {
    _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

pub fn unwritable(error: io::Error) -> Exit {
    Exit::Usage(format!("cannot write the output: {error}"))
}

/// Gives a file new contents in one step, so that a failure or a crash leaves the old ones.
pub fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Exit> {
    try_replace(path, write)
        .map_err(|error| Exit::Usage(format!("cannot write `{}`: {error}", path.display())))
}

fn try_replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let permissions = match fs::metadata(path) {
        // A device or a pipe must stay what it is.
        Ok(metadata) if !metadata.is_file() => {
            return buffered(File::options().write(true).open(path)?, write);
        }
        Ok(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
        }
        Ok(metadata) => Some(metadata.permissions()),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = behind_links(path);
    let directory = target.parent().unwrap_or(Path::new(""));
    // Opened here, and not by `tempfile`, so that a new file gets the usual permissions.
    let draft =
        tempfile::Builder::new().prefix(".picky").make_in(directory, |path| File::create_new(path))?;
    permissions.map_or(Ok(()), |permissions| draft.as_file().set_permissions(permissions))?;
    buffered(draft.as_file(), write)?;
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|exit| exit.error)
}

/// The file that a path leads to, which need not exist yet.
fn behind_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS + 1).last().unwrap_or_default()
}

fn buffered(out: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out)?;
    out.flush()
}

pub fn skipped_test(place: &Place) -> String {
    format!("note: skipped the test at {place}, as it reaches an `extern`")
}

/// Whether errors are drawn in colour on a stream.
pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// An error, for standard output.
pub fn drawn(error: &Error) -> String {
    render(error, wants_colour(&io::stdout()))
}
