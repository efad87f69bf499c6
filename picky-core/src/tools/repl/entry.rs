//! One input to a session, split into the parts that later inputs may replace.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::compiler::read::{Form, Name};
use crate::compiler::vocabulary::Keyword;
use crate::runtime::error::{Error, Span};
use crate::tools::lone::Lone;

/// What a form at the top level is.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Subject {
    /// A definition, an `extern` or a datatype. Capitals keep types and values apart.
    Definition(String),
    Import,
    /// A test, a claim or the result, which is run once and not kept.
    Passing,
}

#[derive(Clone)]
pub struct Entry {
    /// What errors call it.
    pub name: String,
    /// The file that it was loaded from.
    pub file: Option<PathBuf>,
    pub text: String,
    /// The forms that still count.
    pub parts: Vec<(Subject, Range<usize>)>,
    pub says_total: bool,
}

impl Entry {
    /// Splits a text. Each import becomes an entry of its own, as all entries share one working directory.
    pub fn split(
        name: &str,
        bytes: &[u8],
        directory: &Path,
        file: Option<&Path>,
    ) -> Result<Vec<Self>, Error> {
        let mut lone = Lone::read(name, bytes).without_errors()?;
        let unit = lone.parse();
        let lone = lone.without_errors()?;
        let forms = &lone.forms.forms;
        let form_at = |span: Span| forms.partition_point(|form| form.span.end <= span.start);
        let mut subjects = vec![None; forms.len()];
        let names = unit.definitions.iter().map(|it| it.name).chain(unit.datatypes.iter().map(|it| it.name));
        for Name { symbol, span } in names {
            subjects[form_at(span)] = Some(Subject::Definition(lone.symbols[symbol].to_owned()));
        }
        let claims = unit.claims.iter().map(|claim| claim.function.span);
        for span in
            unit.tests.iter().map(|test| test.span).chain(claims).chain(unit.result.map(|result| result.span))
        {
            subjects[form_at(span)] = Some(Subject::Passing);
        }
        let entry = |text, parts, says_total| Self {
            name: name.to_owned(),
            file: file.map(Path::to_owned),
            text,
            parts,
            says_total,
        };
        let imports = unit.imports.iter().map(|import| {
            let path = directory.join(&import.path);
            let text = format!("{{import {:?}}}", path.to_string_lossy());
            let parts = vec![(Subject::Import, 0..text.len())];
            entry(text, parts, false)
        });
        let is_preamble = |form: &&Form| {
            form.is_attribute()
                || form.name().is_some_and(|it| &lone.symbols[it.symbol] == Keyword::Pub.name())
        };
        let parts = subjects.into_iter().enumerate().filter_map(|(at, subject)| {
            let subject = subject?;
            let attributes =
                forms[..at].iter().rev().take_while(is_preamble).filter(|form| form.is_attribute());
            Some((subject, attributes.last().unwrap_or(&forms[at]).span.to(forms[at].span).range()))
        });
        Ok(imports.chain([entry(lone.file().text.clone(), parts.collect(), unit.is_total)]).collect())
    }

    /// Writes the text with spaces for all that no longer counts, so that every position stays the same.
    pub fn write_live(&self, out: &mut String) {
        let start = out.len();
        let pad_to =
            |out: &mut String, at: usize| out.extend(std::iter::repeat_n(' ', start + at - out.len()));
        for (_, range) in &self.parts {
            pad_to(out, range.start);
            out.push_str(&self.text[range.clone()]);
        }
        pad_to(out, self.text.len());
    }
}
