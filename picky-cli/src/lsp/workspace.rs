//! The open documents, which stand in for their files on disk.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use lsp_types::{Location, TextDocumentPositionParams, TextEdit, Url, WorkspaceEdit};
use picky_core::compiler::program::{Analysis, Source};
use picky_core::compiler::source::{Disk, File, Loader, Sources, Unreadable, decode};
use picky_core::runtime::error::Span;
use picky_core::tools::imports;

use super::abilities::Abilities;
use super::folders;
use super::position::{Text, width};

#[derive(Default)]
pub struct Workspace {
    documents: BTreeMap<Url, Document>,
    /// The folders that the editor has open.
    pub folders: BTreeSet<PathBuf>,
    pub abilities: Abilities,
}

pub struct Document {
    pub uri: Url,
    pub version: i32,
    /// Holds its one file, whose text the checker will see unchanged.
    sources: Sources,
    marks: u32,
}

impl Document {
    fn new(uri: Url, version: i32, text: &str) -> Self {
        let path = uri.to_file_path().ok().filter(|_| uri.scheme() == "file");
        let name = path.as_ref().map_or_else(|| uri.to_string(), |path| path.display().to_string());
        let (mut sources, unmarked) = (Sources::default(), text.trim_start_matches('\u{feff}'));
        sources.add(name, path.map(|path| identity(&path).unwrap_or(path)), unmarked);
        Self { uri, version, sources, marks: width(&text[..text.len() - unmarked.len()]) }
    }

    pub fn file(&self) -> &File {
        &self.sources.files()[0]
    }

    pub fn text(&self) -> Text<'_> {
        Text { file: self.file(), marks: self.marks }
    }
}

impl Workspace {
    pub fn set(&mut self, uri: Url, version: i32, text: &str) {
        self.documents.insert(uri.clone(), Document::new(uri, version, text));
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

    /// The document and the offset that a request is about.
    pub fn cursor(&self, at: &TextDocumentPositionParams) -> Option<(&Document, usize)> {
        let document = self.get(&at.text_document.uri)?;
        Some((document, document.text().offset(at.position)))
    }

    /// The files that are not open, that may import `near` or what it imports, and that hold one of `words`.
    pub fn closed_documents(&self, near: &Document, words: &[&str]) -> Vec<Document> {
        let paths = folders::programs(&self.folders, near.file().path.as_deref());
        let read = paths
            .into_iter()
            .filter(|path| identity(path).is_some_and(|it| self.at(&it).is_none()))
            .filter_map(|path| {
                let text = decode(&Disk.read(&path).ok()?)
                    .ok()
                    .filter(|text| words.iter().any(|word| text.contains(word)))?;
                Some(Document::new(Url::from_file_path(path).ok()?, 0, &text))
            });
        read.collect()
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

    /// The source for questions about a text that may be half typed.
    pub fn traced<'a>(&'a self, document: &'a Document) -> Source<'a> {
        Source { is_traced: true, is_lenient: true, ..self.source(document) }
    }

    pub fn analyse<T: Send>(&self, document: &Document, ask: impl FnOnce(Analysis) -> T + Send) -> T {
        Analysis::of(&self.traced(document), ask)
    }

    /// Where a span is, among the files that were read to check `root`.
    pub fn locate(&self, root: &Document, sources: &Sources, span: Span) -> Option<Location> {
        let file = sources.file(span);
        // An editor knows an open file only by the URI that it gave.
        let is_open_root = file.start == 0 && self.documents.contains_key(&root.uri);
        let open = if is_open_root { Some(root) } else { self.at(file.path.as_ref()?) };
        let (uri, marks) = match open {
            Some(open) => (open.uri.clone(), open.marks),
            None => (Url::from_file_path(file.path.as_ref()?).ok()?, 0),
        };
        Some(Location::new(uri, Text { file, marks }.range(span)))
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

pub fn workspace_edit(edits: impl IntoIterator<Item = (Location, String)>) -> WorkspaceEdit {
    let mut changes: HashMap<Url, Vec<TextEdit>> = HashMap::new();
    for (Location { uri, range }, text) in edits {
        changes.entry(uri).or_default().push(TextEdit::new(range, text));
    }
    WorkspaceEdit::new(changes)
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
