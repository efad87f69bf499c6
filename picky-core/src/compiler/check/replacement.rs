//! The groups that the replacement of a `regex-replace` names, where it is a literal.

use foldhash::HashMap;

use super::Checker;
use super::core::{Term, TermKind};
use crate::compiler::diagnostic::{Mistake, quote_name};
use crate::compiler::read::Literal;
use crate::runtime::error::Span;
use crate::runtime::extension::Extension;
use crate::runtime::extension::regex::{Groups, Replacement};
use crate::runtime::library::Idiom;

impl Checker<'_> {
    pub(super) fn check_replacements(&mut self, result: Option<&Term>) {
        if !self.types.extensions.contains(&Extension::Regex) || self.has_given_up {
            return;
        }
        // Many calls may name one long literal, which is read once.
        let (mut patterns, mut mistakes) = (HashMap::default(), HashMap::default());
        for root in self.roots(result) {
            root.walk(&mut |term| {
                if let TermKind::Apply(primitive, arguments) = &term.kind
                    && primitive.get().idiom == Some(Idiom::RegexReplace)
                    && let Some((by, span)) = self.written(&arguments[2])
                {
                    let pattern = self.written(&arguments[1]).filter(|it| self.patterns.contains_key(it.0));
                    let groups = pattern.and_then(|(pattern, at)| {
                        patterns.entry(at).or_insert_with(|| Groups::read(pattern)).as_ref()
                    });
                    mistakes.entry(span).or_insert_with(|| missing_group(by, groups));
                }
            });
        }
        let found = mistakes.into_iter().filter_map(|(span, mistake)| Some((span, mistake?)));
        found.for_each(|(span, mistake)| self.report(span, mistake));
    }

    /// The text of a literal, or of a definition that is one.
    fn written<'t>(&'t self, term: &'t Term) -> Option<(&'t str, Span)> {
        let term = match term.kind {
            TermKind::Global(global) => self.globals[global.0].body.term()?,
            _ => term,
        };
        if let TermKind::Literal(Literal::String(text)) = &term.kind { Some((text, term.span)) } else { None }
    }
}

/// With no pattern to look at, only a name that no group can have is wrong.
fn missing_group(replacement: &str, groups: Option<&Groups>) -> Option<Mistake> {
    /// No name that people write is longer.
    const LONGEST_GUESS: usize = 64;
    let exists = |name: &str| match name.parse::<usize>() {
        Ok(number) => groups.is_none_or(|groups| number <= groups.count),
        Err(_) => groups.map_or(!name.starts_with(|first: char| first.is_ascii_digit()), |it| it.has(name)),
    };
    let name = Replacement::read(replacement).groups().find(|name| !exists(name))?;
    let starts = (1..name.len().min(LONGEST_GUESS)).rev().filter_map(|end| name.get(..end));
    let meant = starts.into_iter().find(|start| exists(start)).map(str::to_owned);
    Some(Mistake::NoSuchGroup { name: quote_name(name), meant })
}
