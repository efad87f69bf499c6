//! The files that a module imported when it was built, kept so that its replacements can import them too.

use crate::compiler::check::Role;
use crate::compiler::source::Sources;
use crate::runtime::code::wire::wire;

/// Copies of files, each after those that it imports.
#[derive(Default)]
pub struct Bundle {
    files: Vec<Bundled>,
    /// The imports of the module itself.
    imports: Vec<Edge>,
}
wire!(struct Bundle { files imports });

pub(super) struct Bundled {
    pub name: String,
    pub text: String,
    imports: Vec<Edge>,
}
wire!(struct Bundled { name text imports });

/// An import's path as it was written, and the place among the units of the file that it led to.
#[derive(Clone)]
pub(crate) struct Edge {
    pub path: String,
    pub unit: usize,
}
wire!(struct Edge { path unit });

/// A unit's place among the sources, and where its imports led.
#[derive(Clone)]
pub(crate) struct Outline {
    pub file: usize,
    pub imports: Vec<Edge>,
    pub role: Role,
}
wire!(struct Outline { file imports role });

impl Bundle {
    /// Copies every unit but the last, which is the module.
    pub(super) fn of(outlines: &[Outline], sources: &Sources) -> Self {
        let Some((module, imported)) = outlines.split_last() else { return Self::default() };
        let copy = |Outline { file, imports, .. }: &Outline| {
            let file = &sources.files()[*file];
            Bundled { name: file.name.clone(), text: file.text.clone(), imports: imports.clone() }
        };
        Self { files: imported.iter().map(copy).collect(), imports: module.imports.clone() }
    }

    pub(super) fn file(&self, index: usize) -> &Bundled {
        &self.files[index]
    }

    /// The copy that `path` means in the copy `importer`, or else in new text.
    ///
    /// New text may also use a path that only an imported file wrote, if it led to one file everywhere.
    pub(super) fn find(&self, importer: Option<usize>, path: &str) -> Option<usize> {
        let among = |edges: &[Edge]| edges.iter().find(|edge| edge.path == path).map(|edge| edge.unit);
        if let Some(importer) = importer {
            return among(&self.files[importer].imports);
        }
        among(&self.imports).or_else(|| {
            let mut found = self.files.iter().filter_map(|file| among(&file.imports));
            found.next().filter(|&first| found.all(|other| other == first))
        })
    }
}
