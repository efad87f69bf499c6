//! The parser: from forms to [`syntax`]. It knows the shape of each special form, and nothing of scope.
//!
//! `list`, `dict`, `format`, `update` and `stream-cons` can be shadowed, so here they are calls like any other.

mod attribute;
mod budget;
mod claim;
mod cursor;
mod datatype;
mod expr;
mod free_names;
mod item;
mod pattern;
mod rule;
mod slip;
pub(crate) mod syntax;
pub(crate) mod template;
mod types;
mod weight;

use crate::compiler::vocabulary::Keyword;
pub(crate) use free_names::References;

use crate::compiler::bounds::Bound;
use crate::compiler::diagnostic::{Diagnostics, Mistake, ParseMistake};
use crate::compiler::read::{Form, FormKind, Forms, Name, Symbols};
use crate::compiler::source::Sources;
use crate::runtime::error::Span;

/// Parses one file. A faulty form is reported, and becomes a node that the checker passes over.
///
/// `earlier` is the weight of the files that have been parsed so far.
pub(crate) fn parse(
    forms: &Forms,
    earlier: usize,
    sources: &Sources,
    symbols: &Symbols,
    diagnostics: &mut Diagnostics,
) -> syntax::Unit {
    let mut weight = 0;
    for form in &forms.forms {
        weight += weight::weigh(std::slice::from_ref(form), symbols);
        if earlier + weight > Bound::CheckerMemory.limit() {
            diagnostics.report(form.span, Mistake::TooLarge(Bound::CheckerMemory));
            return syntax::Unit { is_incomplete: true, ..syntax::Unit::default() };
        }
    }
    let unit = Parser { sources, symbols, comments: &forms.comments, diagnostics }.unit(&forms.forms);
    syntax::Unit { weight, ..unit }
}

/// Parses the text of a rule, and gives its weight too.
pub(crate) fn parse_rule(
    forms: &Forms,
    whole: Span,
    sources: &Sources,
    symbols: &Symbols,
    diagnostics: &mut Diagnostics,
) -> Option<(syntax::Expr, usize)> {
    let weight = weight::weigh(&forms.forms, symbols);
    if weight > Bound::CheckerMemory.limit() {
        diagnostics.report(whole, Mistake::TooLarge(Bound::CheckerMemory));
        return None;
    }
    Some((Parser { sources, symbols, comments: &[], diagnostics }.rule(&forms.forms, whole), weight))
}

struct Parser<'a> {
    sources: &'a Sources,
    symbols: &'a Symbols,
    comments: &'a [Span],
    diagnostics: &'a mut Diagnostics,
}

/// Proof that an error has been reported.
struct Reported;

type Parsed<T> = Result<T, Reported>;

/// Whether a name is that of a type or a constructor.
pub(crate) fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Parser<'_> {
    fn fail(&mut self, span: Span, mistake: impl Into<Mistake>) -> Reported {
        self.diagnostics.report(span, mistake);
        Reported
    }

    /// Reports a form that does not belong, unless the reader already has.
    fn unexpected(&mut self, form: &Form, mistake: ParseMistake) -> Reported {
        if matches!(form.kind, FormKind::Invalid) { Reported } else { self.fail(form.span, mistake) }
    }

    fn spelling(&self, form: &Form) -> Option<&str> {
        form.name().map(|name| &self.symbols[name.symbol])
    }

    fn is_named(&self, form: &Form, name: &str) -> bool {
        self.spelling(form) == Some(name)
    }

    fn keyword(&self, form: &Form) -> Option<Keyword> {
        self.spelling(form).and_then(Keyword::named)
    }

    /// A name that is about to be bound to a value.
    fn variable(&mut self, form: &Form) -> Parsed<Name> {
        let name = form.name().ok_or_else(|| self.unexpected(form, ParseMistake::NotAName))?;
        let spelling = &self.symbols[name.symbol];
        if let Some(keyword) = Keyword::named(spelling) {
            return Err(self.fail(name.span, ParseMistake::BoundKeyword(keyword)));
        }
        if is_capitalised(spelling) {
            return Err(self.fail(name.span, ParseMistake::CapitalisedVariable(spelling.to_owned())));
        }
        Ok(name)
    }

    /// The `///` comments between a position and a form.
    fn doc(&self, after: u32, form: &Form) -> String {
        let first = self.comments.partition_point(|comment| comment.start < after);
        let between = self.comments[first..].iter().take_while(|comment| comment.start < form.span.start);
        let lines = between.filter_map(|&comment| self.sources.text(comment).strip_prefix("///"));
        let lines: Vec<&str> = lines
            .filter(|line| !line.starts_with('/'))
            .map(|line| line.strip_prefix(' ').unwrap_or(line))
            .collect();
        lines.join("\n")
    }
}
