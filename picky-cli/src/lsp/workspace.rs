//! The open documents, which stand in for their files on disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::{Location, Url};
use picky_core::compiler::program::Source;
use picky_core::compiler::source::{Disk, File, Loader, Sources, Unreadable};
use picky_core::runtime::error::Span;
use picky_core::tools::imports;

use super::position;

#[derive(Default)]
pub struct Workspace {
    documents: BTreeMap<Url, Document>,
}

pub struct Document {
    pub uri: Url,
    pub version: i32,
    /// Holds its one file, whose text the checker will see unchanged.
    sources: Sources,
}

impl Document {
    pub fn file(&self) -> &File {
        &self.sources.files()[0]
    }
}

impl Workspace {
    pub fn set(&mut self, uri: Url, version: i32, text: &str) {
        let path = uri.to_file_path().ok().filter(|_| uri.scheme() == "file");
        let name = path.as_ref().map_or_else(|| uri.to_string(), |path| path.display().to_string());
        let mut sources = Sources::default();
        sources.add(
            name,
            path.map(|path| identity(&path).unwrap_or(path)),
            text.trim_start_matches('\u{feff}'),
        );
        self.documents.insert(uri.clone(), Document { uri, version, sources });
    }

    pub fn close(&mut self, uri: &Url) {
        self.documents.remove(uri);
    }

    pub fn get(&self, uri: &Url) -> Option<&Document> {
        self.documents.get(uri)
    }

    pub fn documents(&self) -> impl Iterator<Item = &Document> {
        self.documents.values()
    }

    fn at(&self, path: &Path) -> Option<&Document> {
        self.documents().find(|document| document.file().path.as_deref() == Some(path))
    }

    pub fn source<'a>(&'a self, document: &'a Document) -> Source<'a> {
        let File { name, path, text, .. } = document.file();
        // The path as it was opened, which may be a symbolic link.
        let path = path.as_ref().and_then(|_| document.uri.to_file_path().ok());
        Source { path, loader: self, ..Source::text(name, text.as_bytes()) }
    }

    /// Where a span is, among the files that were read to check `root`.
    pub fn locate(&self, root: &Document, sources: &Sources, span: Span) -> Option<Location> {
        let file = sources.file(span);
        let uri = match &file.path {
            // An editor knows an open file only by the URI that it gave.
            Some(path) if file.start > 0 => match self.at(path) {
                Some(open) => open.uri.clone(),
                None => Url::from_file_path(path).ok()?,
            },
            _ => root.uri.clone(),
        };
        Some(Location::new(uri, position::range(file, span)))
    }

    /// Each `import` of the nth file: where its path stands in that file's text, and which file it names.
    pub fn imported_files(&self, sources: &Sources, importer: usize) -> Vec<(Span, usize)> {
        let importer = &sources.files()[importer];
        let directory = importer.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let resolve = |(path, span): (String, Span)| {
            let identity = self.identify(&directory.join(path)).ok()?;
            Some((span, sources.files().iter().position(|file| file.path.as_ref() == Some(&identity))?))
        };
        imports(&importer.text).into_iter().filter_map(resolve).collect()
    }
}

/// The canonical path of a file, which may not have been saved yet.
fn identity(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().or_else(|| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
}

impl Loader for Workspace {
    fn identify(&self, path: &Path) -> Result<PathBuf, Unreadable> {
        identity(path).filter(|path| self.at(path).is_some()).map_or_else(|| Disk.identify(path), Ok)
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Unreadable> {
        self.at(path).map_or_else(|| Disk.read(path), |open| Ok(open.file().text.clone().into_bytes()))
    }
}
