//! A module that has been checked again from its texts, and the reading and checking of one of its rules.

use std::sync::Arc;

use super::{NAME, Notation, Reach, Rules, Surroundings, Translation, Translator, Written};
use crate::compiler::check::core::Checked;
use crate::compiler::check::{Context, Role, RuleBody, Sugar, Vocabulary, check_module};
use crate::compiler::diagnostic::{Diagnostics, Mistake};
use crate::compiler::interface::{Interface, describe};
use crate::compiler::parse::parse_rule;
use crate::compiler::program::Texts;
use crate::compiler::read::{Dialect, Symbols, read};
use crate::compiler::source::{File, Places, Sources};
use crate::runtime::code::GlobalId;
use crate::runtime::code::wire::Wire;
use crate::runtime::error::{Error, Report, Span};

pub(super) struct Front {
    /// The module's files, then the helpers, and then those of the current rule.
    pub sources: Sources,
    /// For the module's files alone.
    pub places: Places,
    pub symbols: Symbols,
    pub checked: Checked,
    pub context: Context,
    pub interface: Interface,
    translator: Option<Box<dyn Translator>>,
    sugar: Sugar,
}

/// A rule that has been added to the sources.
pub(super) struct Draft {
    /// All of its text.
    pub written: Span,
    /// All of the text that is checked, which is the same unless it is a translation.
    pub checked: Span,
    pub translation: Option<Translation>,
}

fn whole(file: &File) -> Span {
    Span { start: file.start, end: file.start + file.text.len() as u32 }
}

impl Front {
    /// This needs a deep stack. The error is a limit that the module has only just kept to, without the helpers.
    pub fn of(rules: &Rules, notation: Option<&Notation>, sugar: Sugar) -> Result<Self, Error> {
        let (mut bytes, mut symbols, mut diagnostics) =
            (rules.texts, Symbols::default(), Diagnostics::default());
        let mut texts = Texts::get(&mut bytes);
        let places = Places::from_baked(texts.sources.clone(), bytes);
        notation.into_iter().for_each(|notation| texts.add(notation.key, notation.helpers, Role::Helpers));
        let units = texts.units(&mut symbols, &mut diagnostics).unwrap_or_default();
        let (checked, context) =
            check_module(&units, (&texts.sources, &mut symbols, &mut diagnostics), sugar);
        let interface = describe(&checked, &symbols, texts.sources.len()).unwrap_or_else(|(span, bound)| {
            diagnostics.report(span, Mistake::TooLarge(bound));
            Interface::default()
        });
        if !diagnostics.is_empty() {
            return Err(Error::in_sources(diagnostics.into_reports(&texts.sources), texts.sources));
        }
        let translator = notation.map(|notation| {
            let externs = interface.linkage().externs;
            let is_fallible = |global| rules.baked.fallible_externs[externs[&global] as usize];
            let program = (&checked, &symbols, texts.sources.len());
            (notation.translator)(Surroundings::of(
                program,
                interface.clone(),
                &context.definitions,
                &is_fallible,
            ))
        });
        Ok(Self {
            sources: Arc::unwrap_or_clone(texts.sources),
            places,
            symbols,
            checked,
            context,
            interface,
            translator,
            sugar,
        })
    }

    /// The error is about the rule's own text.
    pub fn add(&mut self, rule: &Written, reach: Reach) -> Result<Draft, Box<Report>> {
        let file = self.sources.add(NAME.to_owned(), None, &rule.text);
        let written = whole(file);
        let Some(translator) = rule.notation().and(self.translator.as_ref()) else {
            return Ok(Draft { written, checked: written, translation: None });
        };
        let translation = translator.translate(&file.text, &self.interface.rules[rule.number], reach)?;
        let checked = whole(self.sources.add(String::new(), None, &translation.text));
        Ok(Draft { written, checked, translation: Some(translation) })
    }

    /// Gives the global whose function it is, unless it cannot be read.
    pub fn check(
        &mut self,
        (number, draft): (usize, &Draft),
        (reach, is_total): (Reach, bool),
        diagnostics: &mut Diagnostics,
    ) -> Option<GlobalId> {
        let Self { sources, symbols, checked, context, sugar, .. } = self;
        let forms =
            read(sources.file(draft.checked), Dialect::File, reach.max_nesting(), symbols, diagnostics)?;
        let (expr, weight) = parse_rule(&forms, draft.checked, sources, symbols, diagnostics)?;
        let (vocabulary, parameters) = match &draft.translation {
            Some(translation) => (
                Vocabulary::Translator,
                translation.parameters.iter().map(|name| symbols.intern(name)).collect(),
            ),
            None => (
                Vocabulary::Author,
                checked.rules[number].parameters.iter().map(|name| name.symbol).collect(),
            ),
        };
        let body = RuleBody { number, parameters, expr: &expr, weight, vocabulary, is_total };
        Some(context.check_rule(checked, &body, (sources, symbols, diagnostics), *sugar))
    }

    /// Words the mistakes of a rule, with spans in its own text alone.
    pub fn reports(&self, (number, draft): (usize, &Draft), diagnostics: Diagnostics) -> Vec<Report> {
        let mut reports = diagnostics.into_reports(&self.sources);
        reports.iter_mut().for_each(|report| {
            self.bring_home(report, draft.checked, self.interface.rules[number].name.span)
        });
        if let Some((translator, translation)) = self.translator.as_ref().zip(draft.translation.as_ref()) {
            translator.reword(self.sources.text(draft.written), &self.interface.rules[number], &mut reports);
            let origin = translation.origins();
            for Report { span, related, .. } in &mut reports {
                span.iter_mut()
                    .chain(related.iter_mut().map(|it| &mut it.0))
                    .for_each(|span| *span = origin(*span));
            }
        }
        reports
    }

    /// Whoever wrote the rule may never have seen the module, so what is said of that becomes notes.
    fn bring_home(&self, report: &mut Report, text: Span, rule_type: Span) {
        let is_own = |span: Span| span.start >= text.start;
        let moved = |span: Span| Span { start: span.start - text.start, end: span.end - text.start };
        let mut elsewhere: Vec<_> = report.related.extract_if(.., |(span, _)| !is_own(*span)).collect();
        if let Some(span) = report.span.filter(|&span| !is_own(span)) {
            if span != rule_type {
                let label = Some(std::mem::take(&mut report.label)).filter(|label| !label.is_empty());
                elsewhere.insert(0, (span, label.unwrap_or_else(|| "in the module".to_owned())));
            }
            report.span =
                Some(if span == rule_type { text } else { report.related.pop().map_or(text, |call| call.0) });
        }
        let in_module =
            elsewhere.into_iter().filter(|(span, _)| (span.start as usize) < self.places.sources.len());
        let notes = in_module.map(|(span, label)| {
            format!("{label}: `{}` at {}", self.sources.quote(span), self.places.place(span))
        });
        report.notes.splice(..0, notes);
        report.repairs.retain(|repair| repair.edits.iter().all(|(span, _)| is_own(*span)));
        let edits = report.repairs.iter_mut().flat_map(|repair| &mut repair.edits);
        let others = report.related.iter_mut().chain(edits).map(|(span, _)| span);
        report.span.iter_mut().chain(others).for_each(|span| *span = moved(*span));
    }
}
