//! The patterns of `cases`.

use super::syntax::{Pattern, PatternKind};
use super::{Parsed, Parser, is_capitalised};
use crate::compiler::diagnostic::{Mistake, ParseMistake, ReadMistake};
use crate::compiler::read::{Form, FormKind, Literal, Name};

impl Parser<'_> {
    pub(super) fn pattern(&mut self, form: &Form) -> Pattern {
        let kind = self.pattern_kind(form).unwrap_or_else(|_| {
            let mut names = Vec::new();
            self.variables_in(form, &mut names);
            PatternKind::Invalid(names)
        });
        Pattern { kind, span: form.span }
    }

    fn pattern_kind(&mut self, form: &Form) -> Parsed<PatternKind> {
        match &form.kind {
            FormKind::Literal(Literal::Float(_)) => Err(self.fail(form.span, ParseMistake::FloatPattern)),
            FormKind::Literal(Literal::Huge(_)) => Err(self.fail(form.span, ReadMistake::NumberOutOfRange)),
            FormKind::Literal(literal) => Ok(PatternKind::Literal(literal.clone())),
            &FormKind::Name(symbol) => match &self.symbols[symbol] {
                "_" | "else" => Ok(PatternKind::Wildcard),
                "empty" => Ok(PatternKind::List(Vec::new(), None)),
                name if is_capitalised(name) => {
                    Ok(PatternKind::Constructor(Name { symbol, span: form.span }, Vec::new()))
                }
                _ => self.variable(form).map(PatternKind::Variable),
            },
            FormKind::List(_, parts) => self.compound_pattern(form, parts),
            _ => Err(self.unexpected(form, ParseMistake::NotAPattern)),
        }
    }

    fn compound_pattern(&mut self, form: &Form, parts: &[Form]) -> Parsed<PatternKind> {
        let Some(head) = parts.first().and_then(Form::name) else {
            return Err(self.fail(form.span, ParseMistake::NotAPattern));
        };
        match (&self.symbols[head.symbol], &parts[1..]) {
            ("list", items) | ("empty", items @ []) => {
                Ok(PatternKind::List(items.iter().map(|item| self.pattern(item)).collect(), None))
            }
            ("or", [only]) => self.pattern_kind(only),
            ("or", parts @ [_, ..]) => {
                let mut alternatives = Vec::with_capacity(parts.len());
                self.alternatives(parts, &mut alternatives);
                Ok(PatternKind::Or(alternatives))
            }
            ("cons", [first, rest]) => {
                Ok(PatternKind::List(vec![self.pattern(first)], Some(Box::new(self.pattern(rest)))))
            }
            ("cons", parts) => {
                let mistake =
                    Mistake::PatternArity { variant: "cons".to_owned(), expected: 2, found: parts.len() };
                Err(self.fail(form.span, mistake))
            }
            (name, fields) if is_capitalised(name) => {
                Ok(PatternKind::Constructor(head, self.labelled(fields, Self::pattern)?))
            }
            _ => Err(self.fail(form.span, ParseMistake::NotAPattern)),
        }
    }

    fn alternatives(&mut self, forms: &[Form], all: &mut Vec<Pattern>) {
        for form in forms {
            match form.list() {
                Some([head, inner @ ..]) if self.is_named(head, "or") && !inner.is_empty() => {
                    self.alternatives(inner, all)
                }
                _ => all.push(self.pattern(form)),
            }
        }
    }

    fn variables_in(&self, form: &Form, names: &mut Vec<Name>) {
        names.extend(form.name().filter(|name| !is_capitalised(&self.symbols[name.symbol])));
        form.list().unwrap_or_default().iter().for_each(|part| self.variables_in(part, names));
    }
}
