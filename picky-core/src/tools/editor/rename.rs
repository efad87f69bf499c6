//! Renaming. Rather than restate the rules of scope, it checks the renamed program and compares what each name means.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::occurrence::within;
use super::references::Subject;
use super::symbol::NameKind;
use super::tokens::leaves;
use crate::compiler::check::built_in_type;
use crate::compiler::parse::is_capitalised;
use crate::compiler::program::{Analysis, Source};
use crate::compiler::read::{FormKind, Literal, split_qualified};
use crate::compiler::source::{File, Loader, Sources, Unreadable};
use crate::compiler::vocabulary::Keyword;
use crate::runtime::error::{Place, Span};
use crate::runtime::library::PrimitiveId;
use crate::tools::lone::Lone;

/// Why a name cannot be changed.
#[non_exhaustive]
pub enum Refusal {
    /// The old name or the new one is the library's.
    BuiltIn(String),
    /// The new name is not one name.
    NotAName(String),
    /// The new name is reserved.
    Reserved(String),
    /// The new name of a type or a variant has no capital.
    NeedsCapital,
    /// The new name of a variable or a field has one.
    HasCapital,
    /// The new name would capture another, be captured or be declared twice.
    Clash(String, Place),
    /// The old name stands where an error keeps it from being understood.
    Unchecked(Place),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn(name) => write!(f, "`{name}` belongs to the library"),
            Self::NotAName(name) => write!(f, "`{name}` is not a name"),
            Self::Reserved(name) => write!(f, "`{name}` is reserved"),
            Self::NeedsCapital => f.write_str("types and variants start with a capital"),
            Self::HasCapital => f.write_str("only types and variants start with a capital"),
            Self::Clash(name, place) => write!(f, "`{name}` would clash with another name, at {place}"),
            Self::Unchecked(place) => {
                write!(f, "an error hides what the name at {place} means; mend that first")
            }
        }
    }
}

impl Subject {
    /// Checks that it is the program's own.
    ///
    /// # Errors
    /// It is the library's.
    pub fn check_renameable(&self) -> Result<(), Refusal> {
        if self.home.is_some() { Ok(()) } else { Err(Refusal::BuiltIn(self.name.clone())) }
    }

    fn check_name(&self, name: &str) -> Result<(), Refusal> {
        let lone = Lone::read("", name.as_bytes());
        let is_name = matches!(&lone.forms.forms[..], [only] if only.name().is_some() && only.span.range().len() == name.len());
        if !is_name || split_qualified(name).is_some() || name == "_" {
            return Err(Refusal::NotAName(name.to_owned()));
        }
        let is_built_in = match (self.kind, is_capitalised(name)) {
            (NameKind::Type | NameKind::Constructor, false) => return Err(Refusal::NeedsCapital),
            (NameKind::Type, true) => {
                built_in_type(name).is_some() || matches!(name, "Option" | "Pair" | "Some" | "None")
            }
            (NameKind::Constructor, true) => matches!(name, "Pair" | "Some" | "None"),
            (_, true) => return Err(Refusal::HasCapital),
            (NameKind::Field, false) => false,
            _ if Keyword::named(name).is_some() => return Err(Refusal::Reserved(name.to_owned())),
            _ => PrimitiveId::named(name).is_some(),
        };
        if is_built_in { Err(Refusal::BuiltIn(name.to_owned())) } else { Ok(()) }
    }
}

/// The spans that must become `name` in one program, whose source must be traced, and the files that they are in.
///
/// # Errors
/// The name is unfit, or the program would no longer mean the same.
pub fn rename(
    source: &Source<'_>,
    subject: &Subject,
    name: &str,
) -> Result<(Arc<Sources>, Vec<Span>), Refusal> {
    subject.check_renameable()?;
    subject.check_name(name)?;
    Analysis::of(source, |before| {
        let spans: Vec<Span> = before.references(subject).iter().map(|it| it.span).collect();
        if spans.is_empty() {
            return Ok((before.sources, spans));
        }
        if let Some(span) = before.unchecked_mention(subject) {
            return Err(Refusal::Unchecked(before.sources.place(span)));
        }
        let files = before.sources.files();
        let texts =
            files.iter().filter_map(|file| Some((file.path.as_deref()?, renamed(file, &spans, name))));
        let (loader, text) =
            (Renamed { texts: texts.collect(), others: source.loader }, renamed(&files[0], &spans, name));
        let source = Source { bytes: text.as_bytes(), loader: &loader, ..source.clone() };
        match Analysis::of(&source, |after| before.first_change(&after, spans[0])) {
            Some(span) => Err(Refusal::Clash(name.to_owned(), before.sources.place(span))),
            None => Ok((before.sources.clone(), spans)),
        }
    })
}

fn renamed(file: &File, spans: &[Span], name: &str) -> String {
    let (mut text, mut done) = (String::new(), 0);
    let own = file.start..file.start + file.text.len() as u32;
    for bytes in spans.iter().filter(|span| own.contains(&span.start)).map(|&span| file.range(span)) {
        text.extend([&file.text[done..bytes.start], name]);
        done = bytes.end;
    }
    text + &file.text[done..]
}

/// The files as they would be.
struct Renamed<'a> {
    texts: HashMap<&'a Path, String>,
    others: &'a dyn Loader,
}

impl Loader for Renamed<'_> {
    fn identify(&self, path: &Path) -> Result<PathBuf, Unreadable> {
        self.others.identify(path)
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Unreadable> {
        self.texts.get(path).map_or_else(|| self.others.read(path), |text| Ok(text.clone().into_bytes()))
    }
}

impl Analysis {
    /// Each occurrence, and which one declares it.
    fn bindings(&self) -> Vec<(Span, Option<usize>)> {
        let all = self.occurrences();
        let position = |span| all.binary_search_by_key(&span, |it| it.span).ok();
        all.iter().map(|it| (it.span, self.declaration_of(it.referent).and_then(position))).collect()
    }

    /// The first name that means something else in `after`. Any other difference is put down to `fallback`.
    fn first_change(&self, after: &Self, fallback: Span) -> Option<Span> {
        let (old, new) = (self.bindings(), after.bindings());
        if old.len() != new.len() {
            return Some(fallback);
        }
        let rebound = old.iter().zip(&new).find(|(old, new)| old.1 != new.1).map(|(old, _)| old.0);
        let has_new_error = after.diagnostics.mistakes().count() > self.diagnostics.mistakes().count();
        rebound.or(has_new_error.then_some(fallback))
    }

    /// A place that spells the subject's name and that the checker passed over.
    fn unchecked_mention(&self, subject: &Subject) -> Option<Span> {
        if self.diagnostics.is_empty() {
            return None;
        }
        let (occurrences, name) = (self.occurrences(), subject.name.as_str());
        let is_name =
            |word: &str| word == name || word.strip_suffix('?') == Some(name) && is_capitalised(name);
        let files = self.sources.files().iter().filter(|file| file.start == 0 || !subject.is_local);
        files.filter(|file| file.text.contains(name)).find_map(|file| {
            let lone = Lone::read_leniently(file);
            let mentions = leaves(&lone.forms.forms).into_iter().filter(|&(span, kind)| {
                let text = lone.sources.text(span);
                match kind {
                    FormKind::Literal(Literal::String(_)) => {
                        let holes = text.split('{').skip(1).filter_map(|rest| rest.split_once('}'));
                        holes.flat_map(|(hole, _)| hole.split(['.', ':'])).any(is_name)
                    }
                    FormKind::Invalid => text.contains(name),
                    _ => text.split(['.', ':']).any(is_name),
                }
            });
            let mut spans =
                mentions.map(|(span, _)| Span { start: file.start + span.start, end: file.start + span.end });
            spans.find(|&span| within(&occurrences, span).is_empty())
        })
    }
}
