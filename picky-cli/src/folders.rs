//! The files in a folder.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, Error, WalkBuilder};

/// A folder that cannot be listed.
pub struct Unlisted {
    pub path: PathBuf,
    pub why: String,
}

/// In order of name, without hidden folders or what a `.gitignore` lists. Links to folders are not followed.
pub fn files_below(
    folder: &Path,
    is_wanted: fn(&Path) -> bool,
) -> impl Iterator<Item = Result<PathBuf, Unlisted>> + Send + use<> {
    // In a repository, what is listed above its root does not count.
    let is_in_repository =
        folder.canonicalize().is_ok_and(|it| it.ancestors().any(|it| it.join(".git").exists()));
    let mut walk = WalkBuilder::new(folder);
    walk.standard_filters(false).git_ignore(true).parents(true).require_git(is_in_repository);
    walk.sort_by_file_path(|left, right| left.as_os_str().cmp(right.as_os_str()));
    walk.filter_entry(|entry| {
        !entry.file_type().is_some_and(|kind| kind.is_dir())
            || !entry.file_name().as_encoded_bytes().starts_with(b".")
    });
    walk.build().filter_map(move |entry| match entry {
        Ok(entry) => (is_wanted(entry.path()) && is_file(&entry)).then(|| Ok(entry.into_path())),
        Err(error) => unlisted(error).map(Err),
    })
}

/// Reading a pipe could take for ever. A broken link counts, so that it is reported.
fn is_file(entry: &DirEntry) -> bool {
    if entry.path_is_symlink() {
        entry.path().metadata().map_or(true, |target| target.is_file())
    } else {
        entry.file_type().is_some_and(|kind| kind.is_file())
    }
}

/// Any other error is a bad pattern in a `.gitignore`, which Git passes over too.
fn unlisted(error: Error) -> Option<Unlisted> {
    let why = error.io_error()?.kind().to_string();
    let mut error = error;
    loop {
        error = match error {
            Error::WithPath { path, .. } => return Some(Unlisted { path, why }),
            Error::WithDepth { err, .. } | Error::WithLineNumber { err, .. } => *err,
            _ => return Some(Unlisted { path: PathBuf::new(), why }),
        };
    }
}
