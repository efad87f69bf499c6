//! Finding the files that may import an open one.

use std::collections::BTreeSet;
use std::fs::DirEntry;
use std::path::{Path, PathBuf};

pub const EXTENSION: &str = "picky";

/// The programs anywhere in `folders`, and those beside `file`, which may be in none of them.
pub fn programs(folders: &BTreeSet<PathBuf>, file: Option<&Path>) -> BTreeSet<PathBuf> {
    let mut paths: BTreeSet<PathBuf> = file
        .and_then(Path::parent)
        .into_iter()
        .flat_map(entries)
        .map(|entry| entry.path())
        .filter(|it| is_program(it))
        .collect();
    let mut pending: Vec<PathBuf> = folders.iter().cloned().collect();
    while let Some(folder) = pending.pop() {
        for entry in entries(&folder) {
            let path = entry.path();
            // A link to a folder is not followed, as it may lead in a circle.
            if entry.file_type().is_ok_and(|it| it.is_dir()) {
                pending.extend(holds_sources(&path).then_some(path));
            } else if is_program(&path) {
                paths.insert(path);
            }
        }
    }
    paths
}

fn entries(folder: &Path) -> impl Iterator<Item = DirEntry> + use<> {
    folder.read_dir().into_iter().flatten().flatten()
}

fn is_program(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == EXTENSION) && path.is_file()
}

/// Cargo and other tools mark their output with `CACHEDIR.TAG`.
fn holds_sources(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    !name.starts_with('.') && name != "node_modules" && !folder.join("CACHEDIR.TAG").exists()
}
