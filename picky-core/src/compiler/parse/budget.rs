//! The settings of `#[budget(steps = 50_000, size = 100)]`.

use super::{Parsed, Parser, Reported};
use crate::compiler::diagnostic::AttributeMistake;
use crate::compiler::read::{Form, FormKind, Literal, number};
use crate::compiler::vocabulary::{Allowance, Attribute, BudgetKey};
use crate::runtime::error::Span;

impl<'a> Parser<'a> {
    /// `span` is that of the whole attribute.
    pub(super) fn allowance(&mut self, span: Span, settings: &[Form]) -> Parsed<Allowance> {
        if settings.iter().any(|form| matches!(form.kind, FormKind::Invalid)) {
            return Err(Reported);
        }
        let mut given = [None; BudgetKey::ALL.len()];
        for setting in self.words(settings).chunks(3) {
            let &[(name, name_span), ("=", _), (value, value_span)] = setting else {
                return Err(self.fail(span, AttributeMistake::Shape(Attribute::Budget)));
            };
            let Some(key) = BudgetKey::ALL.into_iter().find(|key| key.name() == name) else {
                return Err(self.fail(name_span, AttributeMistake::UnknownKey(name.to_owned())));
            };
            let Ok(Literal::Integer(count @ 0..)) = number(value) else {
                return Err(self.fail(value_span, AttributeMistake::NotACount(key)));
            };
            if let Some((_, first)) = given[key as usize].replace((count as u64, name_span)) {
                return Err(self.fail(name_span, AttributeMistake::RepeatedKey(key, first)));
            }
        }
        let count = |key: BudgetKey| given[key as usize].map(|(count, _)| count);
        let mut demand = |key| count(key).ok_or_else(|| self.fail(span, AttributeMistake::MissingKey(key)));
        let (degree, memory) = (count(BudgetKey::Degree), count(BudgetKey::Memory));
        Ok(Allowance { steps: demand(BudgetKey::Steps)?, size: demand(BudgetKey::Size)?, degree, memory })
    }

    /// The reader takes `size=100` for one name, so each `=` is split off here.
    fn words(&self, forms: &[Form]) -> Vec<(&'a str, Span)> {
        let mut words = Vec::new();
        for form in forms {
            let (mut rest, mut start) = (self.sources.text(form.span), form.span.start);
            while !rest.is_empty() {
                let equals = form.name().and_then(|_| rest.find('='));
                let (word, after) = rest.split_at(equals.map_or(rest.len(), |at| at.max(1)));
                let end = start + word.len() as u32;
                words.push((word, Span { start, end }));
                (rest, start) = (after, end);
            }
        }
        words
    }
}
