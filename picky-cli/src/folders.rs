//! The files in a folder.
//!
//! The walk of the `ignore` crate is not used, as it keeps 150 bytes for each name that it sorts.

use std::ffi::{OsStr, OsString};
use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

use ignore::gitignore::Gitignore;

/// A folder that cannot be listed.
pub struct Unlisted {
    pub path: PathBuf,
    pub why: io::Error,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    File,
    Folder,
}

/// The names in one folder, from the last to the first. A folder may have very many, so they share one text.
#[derive(Default)]
struct Listing {
    text: String,
    /// The few that are not Unicode.
    others: Vec<OsString>,
    names: Vec<Name>,
}

#[derive(Clone, Copy)]
enum Name {
    Text { start: u32, len: u16, kind: Kind },
    Other { at: u32, kind: Kind },
}

/// A folder that the walk is in.
struct Level {
    path: PathBuf,
    /// The same, as the patterns of the folders above the walk need it.
    absolute: PathBuf,
    listing: Listing,
}

struct Walk {
    is_wanted: fn(&Path) -> bool,
    levels: Vec<Level>,
    /// That of each folder around the current one, from the outermost.
    ignores: Vec<Gitignore>,
}

/// In order of name, without hidden folders or what a `.gitignore` lists. Links to folders are not followed.
pub fn files_below(
    folder: &Path,
    is_wanted: fn(&Path) -> bool,
) -> impl Iterator<Item = Result<PathBuf, Unlisted>> + Send + use<> {
    let absolute = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    // What is listed above the root of a repository does not count.
    let root = absolute.ancestors().position(|above| above.join(".git").exists()).unwrap_or(usize::MAX);
    let mut ignores: Vec<_> = absolute.ancestors().skip(1).take(root).map(ignored_in).collect();
    ignores.reverse();
    let mut walk = Walk { is_wanted, levels: Vec::new(), ignores };
    walk.enter(folder.to_owned(), absolute).err().map(Err).into_iter().chain(walk)
}

/// A bad pattern is passed over, as Git does.
fn ignored_in(folder: &Path) -> Gitignore {
    let file = folder.join(".gitignore");
    if file.is_file() { Gitignore::new(file).0 } else { Gitignore::empty() }
}

impl Walk {
    fn enter(&mut self, path: PathBuf, absolute: PathBuf) -> Result<(), Unlisted> {
        let listing =
            Listing::of(&path, self.is_wanted).map_err(|why| Unlisted { path: path.clone(), why })?;
        self.ignores.push(ignored_in(&absolute));
        self.levels.push(Level { path, absolute, listing });
        Ok(())
    }
}

impl Iterator for Walk {
    type Item = Result<PathBuf, Unlisted>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let level = self.levels.last_mut()?;
            let Some(name) = level.listing.names.pop() else {
                self.levels.pop();
                self.ignores.pop();
                continue;
            };
            let (name, kind) = level.listing.spell(name);
            let (path, absolute) = (level.path.join(name), level.absolute.join(name));
            let mut verdicts =
                self.ignores.iter().rev().map(|it| it.matched(&absolute, kind == Kind::Folder));
            if verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore()) {
                continue;
            }
            if kind == Kind::File {
                return Some(Ok(path));
            }
            if let Err(unlisted) = self.enter(path, absolute) {
                return Some(Err(unlisted));
            }
        }
    }
}

/// Reading a pipe could take for ever. A broken link is a file, so that it is reported.
fn kind_of(entry: &DirEntry) -> io::Result<Option<Kind>> {
    let own = entry.file_type()?;
    let is_file =
        own.is_file() || own.is_symlink() && entry.path().metadata().map_or(true, |target| target.is_file());
    Ok(if own.is_dir() { Some(Kind::Folder) } else { is_file.then_some(Kind::File) })
}

impl Listing {
    fn of(folder: &Path, is_wanted: fn(&Path) -> bool) -> io::Result<Self> {
        let (mut listing, mut names) = (Self::default(), Vec::new());
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let name = entry.file_name();
            names.extend(match kind_of(&entry)? {
                Some(Kind::Folder) if !name.as_encoded_bytes().starts_with(b".") => {
                    Some(listing.keep(name, Kind::Folder))
                }
                Some(Kind::File) if is_wanted(name.as_ref()) => Some(listing.keep(name, Kind::File)),
                _ => None,
            });
        }
        names.sort_unstable_by_key(|&name| std::cmp::Reverse(listing.spell(name).0));
        Ok(Self { names, ..listing })
    }

    fn keep(&mut self, name: OsString, kind: Kind) -> Name {
        if let (Some(text), Ok(start), Ok(len)) =
            (name.to_str(), self.text.len().try_into(), name.len().try_into())
        {
            self.text.push_str(text);
            return Name::Text { start, len, kind };
        }
        self.others.push(name);
        Name::Other { at: self.others.len() as u32 - 1, kind }
    }

    fn spell(&self, name: Name) -> (&OsStr, Kind) {
        match name {
            Name::Text { start, len, kind } => (self.text[start as usize..][..len.into()].as_ref(), kind),
            Name::Other { at, kind } => (&self.others[at as usize], kind),
        }
    }
}
