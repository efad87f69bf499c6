//! The files in a folder.

use std::path::{Path, PathBuf};

use crate::exit::Exit;

/// In order of name, without hidden folders or what a `.gitignore` lists. Links to folders are not followed.
pub fn files_below(folder: &Path, is_wanted: &dyn Fn(&Path) -> bool) -> Result<Vec<PathBuf>, Exit> {
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.standard_filters(false)
        .git_ignore(true)
        .parents(true)
        .require_git(false)
        .sort_by_file_name(Ord::cmp);
    walk.filter_entry(|entry| {
        !entry.file_type().is_some_and(|kind| kind.is_dir())
            || !entry.file_name().as_encoded_bytes().starts_with(b".")
    });
    let mut files = Vec::new();
    for entry in walk.build() {
        let path = entry.map_err(|error| Exit::unreadable(folder.display(), error))?.into_path();
        files.extend((is_wanted(&path) && !path.is_dir()).then_some(path));
    }
    Ok(files)
}
