//! Handing a program to picky-core, and leading what it says back to the tokens.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use picky_core::compiler::interface::Interface;
use picky_core::compiler::program::{Analysis, Source};
use picky_core::compiler::read::Dialect;
use picky_core::compiler::source::{Disk, Sources};
use picky_core::runtime::error::{self, Error, Place, Report};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use crate::report::PlacedReport;
use crate::tokens::Transcript;

/// A checked program's types, and the way back from its spans to Rust's.
pub struct Front {
    pub interface: Interface,
    pub sources: Arc<Sources>,
    /// Empty for a program in a file.
    pub transcript: Transcript,
    /// The token to blame for what is in a file.
    pub anchor: Span,
    has_prelude: OnceCell<bool>,
}

fn manifest_directory() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default()
}

/// What the last stage made of a program.
pub type Built<T> = (Front, Result<T, Error>);

impl Front {
    pub fn of_tokens<T: Send>(
        tokens: Vec<TokenTree>,
        anchor: Span,
        build: fn(Analysis) -> Result<T, Error>,
    ) -> Built<T> {
        let file = tokens.first().and_then(|token| token.span().local_file());
        // rust-analyzer names no file, and most are in `src`.
        let directory = file
            .as_deref()
            .and_then(Path::parent)
            .map_or_else(|| manifest_directory().join("src"), Path::to_owned);
        let (transcript, other_directory) = (Transcript::of(tokens), Some(manifest_directory()));
        let text = Source::text("<picky!>", transcript.text.as_bytes());
        let source = Source { directory, other_directory, loader: &Disk, dialect: Dialect::Macro, ..text };
        let (front, built) = Self::of(&source, anchor, build);
        // Cargo cannot watch for a new file. It repeats this on every build, and no lint level makes it an error.
        for path in front.sources.missing.iter().filter(|_| file.is_some()) {
            eprintln!(
                "warning: picky! found an import beside Cargo.toml, and a new `{}` would shadow it with no rebuild\n  \
                 = help: write the path from the Rust file",
                path.display()
            );
        }
        (Self { transcript, ..front }, built)
    }

    pub fn of_file<T: Send>(name: &str, anchor: Span, build: fn(Analysis) -> Result<T, Error>) -> Built<T> {
        let read = |source: Source<'_>| Ok(Self::of(&source, anchor, build));
        let (front, built) =
            Source::with_file(&manifest_directory().join(name), name, read).unwrap_or_else(|error| {
                let (interface, sources, transcript) = Default::default();
                (Self { interface, sources, transcript, anchor, has_prelude: OnceCell::new() }, Err(error))
            });
        (Self { transcript: Transcript::of_file(anchor), ..front }, built)
    }

    fn of<T: Send>(source: &Source<'_>, anchor: Span, build: fn(Analysis) -> Result<T, Error>) -> Built<T> {
        let (interface, sources, built) = Analysis::of(source, |analysis| {
            (analysis.interface.clone(), analysis.sources.clone(), build(analysis))
        });
        (
            Self {
                interface,
                sources,
                transcript: Transcript::default(),
                anchor,
                has_prelude: OnceCell::new(),
            },
            built,
        )
    }

    pub fn tokens(&self, span: error::Span) -> Option<(Span, Span)> {
        self.transcript.tokens(span.range()).filter(|_| span.end as usize <= self.transcript.text.len())
    }

    /// The token that a Rust name should lead to.
    pub fn token(&self, span: error::Span) -> Span {
        self.tokens(span).map_or(self.anchor, |(first, _)| first)
    }

    pub fn place(&self, span: error::Span) -> Place {
        let Some((token, _)) = self.tokens(span) else { return self.sources.place(span) };
        Place { file: token.file(), line: token.start().line as u32, column: token.start().column as u32 + 1 }
    }

    pub fn placed_reports(&self, error: &Error) -> Vec<PlacedReport> {
        error.reports().iter().map(|report| self.placed(report.clone())).collect()
    }

    pub fn placed(&self, mut report: Report) -> PlacedReport {
        let tokens = report.span.and_then(|span| self.tokens(span));
        // rustc cannot draw a second span, and the text of the tokens is not worth drawing.
        let undrawn =
            report.related.extract_if(.., |(span, _)| tokens.is_some() || self.tokens(*span).is_some());
        let notes = undrawn.map(|(span, label)| match format!("`{}`", self.sources.quote(span)) {
            quote if label.contains(&quote) => format!("{label}, at {}", self.place(span)),
            quote => format!("{label}: {quote} at {}", self.place(span)),
        });
        report.notes = notes.collect::<Vec<_>>().into_iter().chain(report.notes).collect();
        report.notes.extend(report.reasons_note(&|span| self.place(span)));
        report.reasons.clear();
        match tokens {
            Some(tokens) => PlacedReport::new(&report, tokens),
            None if report.span.is_none() => PlacedReport::at(&report, self.anchor),
            None => {
                let (code, drawn) =
                    (report.code, Error::in_sources(vec![report], self.sources.clone()).to_string());
                let message =
                    drawn.split_once("]: ").map_or(drawn.as_str(), |(_, message)| message).to_owned();
                PlacedReport { code, message, first: self.anchor, last: self.anchor }
            }
        }
    }

    /// Whether `#[diagnostic]` can be named, as it cannot under `#![no_implicit_prelude]`. No macro is told of that
    /// attribute, so this looks for it in the Rust file and in those that may hold its parents.
    pub fn has_prelude(&self) -> bool {
        *self.has_prelude.get_or_init(|| {
            let Some(file) = self.anchor.local_file() else { return true };
            let parents = |folder: &Path| {
                ["lib.rs", "main.rs", "mod.rs"]
                    .map(|name| folder.join(name))
                    .into_iter()
                    .chain([folder.with_extension("rs")])
            };
            let mut files = file.ancestors().skip(1).flat_map(parents).chain([file.clone()]);
            !files.any(|file| {
                std::fs::read_to_string(file).is_ok_and(|text| text.contains("[no_implicit_prelude]"))
            })
        })
    }

    /// Mentions each file, which is how Cargo learns to rebuild when one changes.
    pub fn dependencies(&self) -> TokenStream {
        let paths = self.sources.files().iter().filter_map(|file| file.path.as_deref()?.to_str());
        quote!(#(const _: &[u8] = ::core::include_bytes!(#paths);)*)
    }
}
