//! The uses of one name. Each program that may have some is analysed on its own, so a declaration is known by its place.

use std::path::PathBuf;

use super::occurrence::Occurrence;
use super::symbol::{NameKind, Referent};
use crate::compiler::check::Meaning;
use crate::compiler::program::Analysis;
use crate::runtime::error::Span;

/// What the name at the cursor refers to.
pub struct Subject {
    /// The name at the cursor.
    pub span: Span,
    /// Its spelling.
    pub name: String,
    /// Whether no other file can name it.
    pub is_local: bool,
    pub(super) kind: NameKind,
    /// The file and the offset of its declaration, unless it is built in.
    pub(super) home: Option<(Option<PathBuf>, usize)>,
}

/// A place that names a [`Subject`].
pub struct Reference {
    /// The name alone.
    pub span: Span,
    /// Whether it is declared here.
    pub is_declaration: bool,
}

impl Analysis {
    /// What the name at an offset refers to. The analysis must be traced.
    pub fn subject(&self, offset: usize) -> Option<Subject> {
        let occurrence = self.occurrence_at(offset)?;
        let home = self.declaration_of(occurrence.referent).map(|span| {
            let file = self.sources.file(span);
            (file.path.clone(), file.range(span).start)
        });
        Some(Subject {
            span: occurrence.stem(),
            name: self.sources.text(occurrence.stem()).to_owned(),
            is_local: matches!(occurrence.referent, Referent::Name(Meaning::Local(_)))
                || matches!(home, Some((None, _))),
            kind: self.kind_of_declared(occurrence.referent),
            home,
        })
    }

    /// Where the files of this program name a subject, which may be from another analysis. This one must be traced.
    pub fn references(&self, subject: &Subject) -> Vec<Reference> {
        let home = subject.home.as_ref().map(|(path, offset)| {
            let file = self.sources.files().iter().find(|file| file.path == *path);
            file.map(|file| file.start + *offset as u32)
        });
        let is_subject = |it: &Occurrence| match (home, self.declaration_of(it.referent)) {
            (Some(home), Some(declaration)) => home == Some(declaration.start),
            (None, None) => {
                self.sources.text(it.stem()) == subject.name
                    && self.kind_of_declared(it.referent) == subject.kind
            }
            _ => false,
        };
        let found = self.occurrences().into_iter().filter(is_subject);
        found.map(|it| Reference { span: it.stem(), is_declaration: it.is_declaration }).collect()
    }

    /// The kind of the declaration behind a name: a predicate's is its variant, and a record's is its type.
    fn kind_of_declared(&self, referent: Referent) -> NameKind {
        match referent {
            Referent::Name(Meaning::Constructor(variant) | Meaning::Predicate(variant)) => {
                if self.checked.types[variant.data].is_record {
                    NameKind::Type
                } else {
                    NameKind::Constructor
                }
            }
            Referent::Name(Meaning::Datatype(_)) => NameKind::Type,
            Referent::Name(_) => NameKind::Variable,
            Referent::Field(..) => NameKind::Field,
        }
    }
}
