//! Reading and parsing a file and all that it imports.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use super::Source;
use crate::bounds::Bound;
use crate::check::LinkedUnit;
use crate::diagnostic::{Diagnostics, ImportFault, Mistake};
use crate::parse::parse;
use crate::parse::syntax::{Import, Unit};
use crate::read::{Dialect, Symbols, read};
use crate::source::{LoadFailure, Sources, Span, decode};

/// The files of a program.
#[derive(Default)]
pub(super) struct Linked {
    pub sources: Sources,
    pub symbols: Symbols,
    pub diagnostics: Diagnostics,
    /// Each after those that it imports.
    pub units: Vec<LinkedUnit>,
    weight: usize,
}

/// How far to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// The first file alone, as deep as an optimised build can check on any thread's stack.
    Shallow,
    Full,
}

impl Reach {
    fn max_nesting(self) -> usize {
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
    let mut linker = Linker { source, reach, out: Linked::default(), open: Vec::new(), done: HashMap::new() };
    let identity = source.path.as_ref().and_then(|path| source.loader.identify(path).ok());
    let directory = source.path.as_ref().and_then(|path| path.parent()).unwrap_or(&source.directory);
    linker.file(
        Location { name: source.name.to_owned(), directory: directory.to_owned(), identity },
        source.bytes,
    );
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
    directory: PathBuf,
    identity: Option<PathBuf>,
}

struct Linker<'a> {
    source: &'a Source<'a>,
    reach: Reach,
    out: Linked,
    /// The chain of files that led to the current one.
    open: Vec<Location>,
    done: HashMap<PathBuf, usize>,
}

impl Linker<'_> {
    /// Returns the file's place among the units.
    fn file(&mut self, location: Location, bytes: &[u8]) -> usize {
        let mut unit =
            self.unit(&location, bytes).unwrap_or_else(|| Unit { is_incomplete: true, ..Unit::default() });
        self.open.push(location);
        let mut imports = Vec::new();
        let followed = if self.reach == Reach::Full { &unit.imports[..] } else { &[] };
        for import in followed {
            match self.import(import) {
                Ok(index) => imports.push((index, import.span)),
                Err(mistake) => {
                    self.out.diagnostics.report(import.span, mistake);
                    unit.is_incomplete = true;
                }
            }
        }
        let index = self.out.units.len();
        self.done
            .extend(self.open.pop().and_then(|location| location.identity).map(|identity| (identity, index)));
        self.out.units.push(LinkedUnit { unit, imports });
        index
    }

    fn unit(&mut self, location: &Location, bytes: &[u8]) -> Option<Unit> {
        let Linked { sources, symbols, diagnostics, weight, .. } = &mut self.out;
        let (text, mistake) =
            match (sources.len() + bytes.len() <= self.source.size.limit()).then(|| decode(bytes)) {
                None => (String::new(), Some(Mistake::TooLarge(self.source.size))),
                Some(Ok(text)) => (text, None),
                Some(Err(fault)) => {
                    let line = fault.line();
                    (fault.before, Some(Mistake::Encoding { line }))
                }
            };
        let file = sources.add(location.name.clone(), location.identity.clone(), &text);
        if let Some(mistake) = mistake {
            let end = file.start + file.text.len() as u32;
            diagnostics.report(Span { start: end, end }, mistake);
            return None;
        }
        let dialect = if self.open.is_empty() { self.source.dialect } else { Dialect::File };
        let forms = read(file, dialect, self.reach.max_nesting(), symbols, diagnostics)?;
        Some(parse(&forms, *weight, sources, symbols, diagnostics)).inspect(|unit| *weight += unit.weight)
    }

    fn import(&mut self, import: &Import) -> Result<usize, Mistake> {
        let fault = |fault: ImportFault| Mistake::Import { path: import.path.clone(), fault };
        let unreadable = |failure: LoadFailure| fault(ImportFault::Load(failure));
        let importer = &self.open[self.open.len() - 1];
        let identity =
            self.source.loader.identify(&importer.directory.join(&import.path)).map_err(unreadable)?;
        if let Some(&index) = self.done.get(&identity) {
            return Ok(index);
        }
        if let Some(first) = self.open.iter().position(|open| open.identity.as_ref() == Some(&identity)) {
            let cycle = self.open[first..].iter().chain([&self.open[first]]).map(|open| open.name.clone());
            return Err(fault(ImportFault::Cycle(cycle.collect())));
        }
        if self.open.len() > Bound::ImportDepth.limit() {
            return Err(Mistake::TooLarge(Bound::ImportDepth));
        }
        if self.out.diagnostics.has_passed(self.source.size) {
            return Err(Mistake::TooLarge(self.source.size));
        }
        let bytes = self.source.loader.read(&identity).map_err(unreadable)?;
        let is_file = self.open.len() > 1 || self.source.path.is_some();
        let name = neighbour(if is_file { &importer.name } else { "" }, &import.path);
        let directory = identity.parent().unwrap_or(&identity).to_owned();
        Ok(self.file(Location { name, directory, identity: Some(identity) }, &bytes))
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
