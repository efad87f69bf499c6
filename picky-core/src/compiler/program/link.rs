//! Reading and parsing a file and all that it imports.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use super::Source;
use super::bundle::{Bundle, Edge, Outline};
use crate::compiler::bounds::Bound;
use crate::compiler::check::{LinkedUnit, Role};
use crate::compiler::diagnostic::{Diagnostics, ImportMistake, Mistake};
use crate::compiler::parse::parse;
use crate::compiler::parse::syntax::{Import, Unit};
use crate::compiler::read::{Dialect, Symbols, read, read_leniently};
use crate::compiler::source::{Sources, Unreadable, decode};
use crate::runtime::error::Span;

/// The files of a program.
#[derive(Default)]
pub(super) struct Linked {
    pub sources: Sources,
    pub symbols: Symbols,
    pub diagnostics: Diagnostics,
    /// Each after those that it imports.
    pub units: Vec<LinkedUnit>,
    /// One for each unit.
    pub outlines: Vec<Outline>,
    weight: usize,
}

/// How far to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// The first file alone, as deep as an optimised build can check on any thread's stack.
    Shallow,
    /// All of it, on a deep stack.
    Full,
}

impl Reach {
    /// Whether a text of so many bytes is worth trying on the caller's stack. A thread costs more than checking it does.
    pub(crate) fn may_be_shallow(bytes: usize) -> bool {
        !cfg!(debug_assertions) && bytes < 1 << 12
    }

    /// How deeply its forms may nest.
    pub fn max_nesting(self) -> usize {
        match self {
            Self::Shallow => 24,
            Self::Full => Bound::Nesting.limit(),
        }
    }
}

impl Linked {
    /// Whether a [shallow](Reach::Shallow) reading has left nothing out.
    pub fn is_whole(&self) -> bool {
        self.units.iter().all(|linked| linked.unit.imports.is_empty())
            && !self.diagnostics.has_passed(Bound::Nesting)
    }
}

pub(super) fn link(source: &Source<'_>, reach: Reach) -> Linked {
    let mut linker = Linker {
        source,
        reach,
        out: Linked::default(),
        open: Vec::new(),
        done: HashMap::new(),
        copies: HashMap::new(),
    };
    let identity = source.path.as_ref().and_then(|path| source.loader.identify(path).ok());
    let directories = match &source.path {
        Some(path) => directories(path, identity.as_deref()),
        None => [&source.directory].into_iter().chain(&source.other_directory).cloned().collect(),
    };
    let location = Location { name: source.name.to_owned(), directories, identity, copy: None };
    linker.file(location, source.bytes, Role::Root);
    source.stubs.into_iter().for_each(|path| linker.stubs(path));
    let mut linked = linker.out;
    spread_totality(&mut linked.units, source.is_total);
    linked
}

/// `#![total]` holds for all that a file imports.
fn spread_totality(units: &mut [LinkedUnit], is_total: bool) {
    for at in (0..units.len()).rev() {
        let (earlier, rest) = units.split_at_mut(at);
        rest[0].unit.is_total |= is_total;
        rest[0].imports.iter().for_each(|&(index, _)| earlier[index].unit.is_total |= rest[0].unit.is_total);
    }
}

struct Location {
    name: String,
    /// Where its imports are looked for. There is at least one, unless it is a copy.
    directories: Vec<PathBuf>,
    identity: Option<PathBuf>,
    /// Its place in the bundle, if it is from there.
    copy: Option<usize>,
}

/// Beside the path by which a file was reached and, as that may be a symbolic link, beside the file itself.
fn directories(path: &Path, identity: Option<&Path>) -> Vec<PathBuf> {
    [path].into_iter().chain(identity).map(|path| path.parent().unwrap_or(path).to_owned()).collect()
}

/// A file that an import names.
struct Found {
    /// Which of the importer's directories leads to it.
    directory: usize,
    path: PathBuf,
    identity: PathBuf,
}

struct Linker<'a> {
    source: &'a Source<'a>,
    reach: Reach,
    out: Linked,
    /// The chain of files that led to the current one.
    open: Vec<Location>,
    done: HashMap<PathBuf, usize>,
    /// The unit of each file that has been taken from the bundle.
    copies: HashMap<usize, usize>,
}

impl Linker<'_> {
    /// Returns the file's place among the units.
    fn file(&mut self, location: Location, bytes: &[u8], role: Role) -> usize {
        let mut outline = Outline { file: self.out.sources.files().len(), imports: Vec::new(), role };
        let mut unit =
            self.unit(&location, bytes).unwrap_or_else(|| Unit { is_incomplete: true, ..Unit::default() });
        self.open.push(location);
        let mut imports = Vec::new();
        let followed = if self.reach == Reach::Full { &unit.imports[..] } else { &[] };
        for import in followed {
            match self.import(import) {
                Ok(index) => {
                    imports.push((index, import.span));
                    outline.imports.push(Edge { path: import.path.clone(), unit: index });
                }
                Err(mistake) => {
                    self.out.diagnostics.report(import.span, *mistake);
                    unit.is_incomplete = true;
                }
            }
        }
        let index = self.out.units.len();
        self.done
            .extend(self.open.pop().and_then(|location| location.identity).map(|identity| (identity, index)));
        self.out.units.push(LinkedUnit { unit, imports, role });
        self.out.outlines.push(outline);
        index
    }

    /// They come after the program, and so may import it for its datatypes.
    fn stubs(&mut self, path: &Path) {
        let (name, loader) = (path.display().to_string(), self.source.loader);
        match loader.identify(path).and_then(|identity| Ok((loader.read(&identity)?, identity))) {
            Ok((bytes, identity)) => {
                let directories = directories(path, Some(&identity));
                self.file(
                    Location { name, directories, identity: Some(identity), copy: None },
                    &bytes,
                    Role::Stubs,
                );
            }
            Err(cause) => self
                .out
                .diagnostics
                .report(Span::default(), Mistake::Import { path: name, mistake: ImportMistake::Load(cause) }),
        }
    }

    fn unit(&mut self, location: &Location, bytes: &[u8]) -> Option<Unit> {
        let Linked { sources, symbols, diagnostics, weight, .. } = &mut self.out;
        let (text, mistake) =
            match (sources.len() + bytes.len() <= self.source.size.limit()).then(|| decode(bytes)) {
                None => (String::new(), Some(Mistake::TooLarge(self.source.size))),
                Some(Ok(text)) => (text, None),
                Some(Err(undecodable)) => {
                    let line = undecodable.line();
                    (undecodable.before, Some(Mistake::Encoding { line }))
                }
            };
        let file = sources.add_decoded(location.name.clone(), location.identity.clone(), &text, bytes);
        if let Some(mistake) = mistake {
            let end = file.start + file.text.len() as u32;
            diagnostics.report(Span { start: end, end }, mistake);
            return None;
        }
        let dialect = if self.open.is_empty() { self.source.dialect } else { Dialect::File };
        let max_nesting = self.reach.max_nesting();
        let forms = read(file, dialect, max_nesting, symbols, diagnostics)
            .or_else(|| self.source.is_lenient.then(|| read_leniently(file, max_nesting, symbols))?)?;
        Some(parse(&forms, *weight, sources, symbols, diagnostics)).inspect(|unit| *weight += unit.weight)
    }

    fn import(&mut self, import: &Import) -> Result<usize, Box<Mistake>> {
        let in_import = |mistake: ImportMistake| Mistake::Import { path: import.path.clone(), mistake };
        let unreadable = |cause: Unreadable| in_import(ImportMistake::Load(cause));
        let importer = &self.open[self.open.len() - 1];
        let copy =
            self.source.bundle.and_then(|bundle| Some((bundle, bundle.find(importer.copy, &import.path)?)));
        let found = match importer.copy {
            Some(_) => Err(ImportMistake::Load(Unreadable::Forbidden)),
            None => self.find(importer, &import.path),
        };
        let Found { directory, path, identity } = match (found, copy) {
            (Err(mistake), Some((bundle, copy))) if is_absent(&mistake) => return self.copy(bundle, copy),
            (found, _) => found.map_err(in_import)?,
        };
        if importer.identity.is_none() && directory > 0 {
            self.out.sources.missing.push(importer.directories[0].join(&import.path));
        }
        if let Some(&index) = self.done.get(&identity) {
            return Ok(index);
        }
        if let Some(first) = self.open.iter().position(|open| open.identity.as_ref() == Some(&identity)) {
            let cycle = self.open[first..].iter().chain([&self.open[first]]).map(|open| open.name.clone());
            return Err(in_import(ImportMistake::Cycle(cycle.collect())).into());
        }
        self.check_room()?;
        let bytes = self.source.loader.read(&identity).map_err(unreadable)?;
        let is_file = self.open.len() > 1 || self.source.path.is_some();
        let name = match (is_file, directory) {
            (false, _) => neighbour("", &import.path),
            (true, 0) => neighbour(&importer.name, &import.path),
            (true, _) => identity.display().to_string(),
        };
        let directories = directories(&path, Some(&identity));
        Ok(self.file(
            Location { name, directories, identity: Some(identity), copy: None },
            &bytes,
            Role::Import,
        ))
    }

    /// Imports a file of the bundle. The build has shown that those form no cycle.
    fn copy(&mut self, bundle: &Bundle, copy: usize) -> Result<usize, Box<Mistake>> {
        if let Some(&index) = self.copies.get(&copy) {
            return Ok(index);
        }
        self.check_room()?;
        let file = bundle.file(copy);
        let location =
            Location { name: file.name.clone(), directories: Vec::new(), identity: None, copy: Some(copy) };
        let index = self.file(location, file.text.as_bytes(), Role::Import);
        self.copies.insert(copy, index);
        Ok(index)
    }

    /// Whether one more file may be opened.
    fn check_room(&self) -> Result<(), Box<Mistake>> {
        if self.open.len() > Bound::ImportDepth.limit() {
            return Err(Mistake::TooLarge(Bound::ImportDepth).into());
        }
        if self.out.diagnostics.has_passed(self.source.size) {
            return Err(Mistake::TooLarge(self.source.size).into());
        }
        Ok(())
    }

    /// For a link, neither directory comes first, as the answer must not depend on how the file was reached.
    fn find(&self, importer: &Location, written: &str) -> Result<Found, ImportMistake> {
        let look = |directory: usize| {
            let path = importer.directories[directory].join(written);
            self.source.loader.identify(&path).map(|identity| Found { directory, path, identity })
        };
        let other = (1..importer.directories.len()).find_map(|directory| look(directory).ok());
        match (look(0), other) {
            (Ok(first), Some(second)) if importer.identity.is_some() && first.identity != second.identity => {
                Err(ImportMistake::Ambiguous(
                    [first, second].map(|found| found.identity.display().to_string()),
                ))
            }
            (Ok(found), _) | (Err(_), Some(found)) => Ok(found),
            (Err(cause), None) => Err(ImportMistake::Load(cause)),
        }
    }
}

/// Whether there is no file to be had. One that is there but cannot be read must not give way to an older copy.
fn is_absent(mistake: &ImportMistake) -> bool {
    match mistake {
        ImportMistake::Load(Unreadable::Forbidden) => true,
        ImportMistake::Load(Unreadable::Unreadable(error)) => error.kind() == ErrorKind::NotFound,
        _ => false,
    }
}

/// What to call the file at `path` from the one called `name`.
fn neighbour(name: &str, path: &str) -> String {
    let mut joined = Path::new(name).parent().map(Path::to_owned).unwrap_or_default();
    for component in Path::new(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if joined.file_name().is_some() => _ = joined.pop(),
            other => joined.push(other),
        }
    }
    joined.display().to_string()
}
