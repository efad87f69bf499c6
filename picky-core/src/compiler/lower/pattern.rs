//! `cases`, as a chain of tests. The code is linear in the patterns, which a decision tree's need not be.

use super::Lowerer;
use super::builder::Destination;
use super::dispatch::{Choice, FEWEST_ROWS};
use super::ir::{Atom, Label, Operation, Repr, Test};
use super::primitive::number;
use super::row::Key;
use crate::compiler::check::core::{Clause, Pattern, Term, TermKind};
use crate::compiler::read::Literal;
use crate::runtime::error::Span;
use crate::runtime::values::scalar::Comparison;
use crate::runtime::values::{TextTest, Value};

fn only_takes_apart(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Or(alternatives) => alternatives.iter().all(only_takes_apart),
        _ => matches!(pattern, Pattern::Any | Pattern::Variant(..)),
    }
}

impl<'c> Lowerer<'c> {
    pub(super) fn cases(&mut self, subject: &'c Term, clauses: &'c [Clause], destination: Destination) {
        let (atom, span) = (self.subject_of_cases(subject, clauses), subject.span);
        let Some((last, others)) = clauses.split_last() else { return };
        self.block(|lowerer, end| {
            let (long, short) =
                if others.len() >= FEWEST_ROWS { (others, &[][..]) } else { (&[][..], others) };
            let rows: Vec<_> = long.iter().map(|clause| lowerer.row_of_clause(clause, atom)).collect();
            lowerer.choose(&rows.iter().collect::<Vec<_>>(), 0, Choice { destination, end, span });
            for Clause { pattern, guard, body } in short {
                lowerer.alternative(end, |lowerer, next| {
                    lowerer.pattern(pattern, atom, Some(next), span);
                    guard.iter().for_each(|guard| lowerer.lower(guard, Destination::BreakIf(false, next)));
                    lowerer.lower(body, destination);
                });
            }
            // The clauses are exhaustive, so the last needs no tests. With a guard it would have been unreachable.
            lowerer.pattern(&last.pattern, atom, None, span);
            lowerer.lower(&last.body, destination);
        });
    }

    /// A Pair or a record that is made only to be matched is not built.
    fn subject_of_cases(&mut self, subject: &'c Term, clauses: &[Clause]) -> Atom {
        match &subject.kind {
            TermKind::Construct(variant, fields)
                if self.checked.types[variant.data].variants.len() == 1
                    && self.probes_of(subject).is_none()
                    && clauses.iter().all(|clause| only_takes_apart(&clause.pattern)) =>
            {
                let (fields, whole) = (self.fields_in_order(fields), self.variable(Repr::Value));
                self.function.unbuilt.insert(whole, fields);
                Atom::Var(whole)
            }
            _ => self.atom(subject),
        }
    }

    /// Binds the variables of a pattern, or leaves the block `otherwise` if the value does not match.
    pub(super) fn pattern(
        &mut self,
        pattern: &'c Pattern,
        value: Atom,
        otherwise: Option<Label>,
        span: Span,
    ) {
        let demand = |lowerer: &mut Self, test: Test, answer: bool| {
            otherwise.into_iter().for_each(|label| lowerer.break_if(test, !answer, label, span));
        };
        match pattern {
            Pattern::Any => {}
            Pattern::Bind(local) => self.bind(*local, value, None),
            Pattern::Literal(Literal::Boolean(boolean)) => demand(self, Test::Boolean(value), *boolean),
            Pattern::Literal(Literal::String(text)) => {
                let text = self.string(text);
                demand(self, Test::Text(TextTest::Equal, value, text), true);
            }
            Pattern::Literal(literal) => {
                let wanted = self.literal(literal, Repr::Number);
                demand(self, Test::Numbers(Comparison::Equal, value, wanted), true);
            }
            Pattern::Variant(variant, fields) => {
                let tag = self.tag(*variant);
                if self.checked.types[variant.data].variants.len() > 1 {
                    demand(self, Test::Variant(value, tag), true);
                }
                fields.iter().for_each(|(at, field)| {
                    self.part(field, Operation::Field(value, *at, Some(tag)), otherwise, span)
                });
            }
            Pattern::List(items, rest) => {
                if items.is_empty() || rest.is_some() {
                    demand(self, Test::Empty(value), rest.is_none());
                } else {
                    let length = self.compute(Operation::Length(value), Repr::Number, span);
                    let wanted = Atom::Constant(Value::number(items.len() as i64));
                    demand(self, Test::Numbers(Comparison::Equal, length, wanted), true);
                }
                let mut list = value;
                for (at, item) in items.iter().enumerate() {
                    if at > 0 {
                        list = self.compute(Operation::Rest(list), Repr::Value, span);
                    }
                    self.part(item, Operation::First(list), otherwise, span);
                }
                rest.iter().for_each(|rest| self.part(rest, Operation::Rest(list), otherwise, span));
            }
            Pattern::Or(alternatives) => {
                self.effort.count_looks(alternatives.len());
                match alternatives.iter().map(Key::of_pattern).collect::<Option<Vec<_>>>() {
                    Some(_) if otherwise.is_none() => {}
                    Some(keys) if keys.len() >= FEWEST_ROWS => {
                        let place = self.position(value, &keys, span);
                        demand(self, Test::Numbers(Comparison::Less, place, number(0)), false);
                    }
                    _ => self.first_of(alternatives, value, otherwise, span),
                }
            }
        }
    }

    /// Each alternative leaves what it binds in the same variables, so that what follows is written once.
    fn first_of(&mut self, alternatives: &'c [Pattern], value: Atom, otherwise: Option<Label>, span: Span) {
        let Some((last, others)) = alternatives.split_last() else { return };
        let mut shared = Vec::new();
        last.for_each_local(&mut |local| shared.push((local, self.variable(self.local_repr(local)))));
        let attempt = |lowerer: &mut Self, alternative, otherwise| {
            if lowerer.gives_up_at(span) {
                return;
            }
            lowerer.pattern(alternative, value, otherwise, span);
            for &(local, var) in &shared {
                let atom = lowerer.local(local, span);
                lowerer.set(var, Operation::Copy(atom), span);
            }
        };
        self.block(|lowerer, matched| {
            for alternative in others {
                lowerer.alternative(matched, |lowerer, next| attempt(lowerer, alternative, Some(next)));
            }
            attempt(lowerer, last, otherwise);
        });
        shared.into_iter().for_each(|(local, var)| self.bind(local, Atom::Var(var), None));
    }

    fn part(&mut self, pattern: &'c Pattern, read: Operation, otherwise: Option<Label>, span: Span) {
        self.effort.count_looks(1);
        let repr = match pattern {
            Pattern::Any => return,
            Pattern::Bind(local) => self.local_repr(*local),
            Pattern::Literal(Literal::Integer(_)) => Repr::Number,
            Pattern::Literal(Literal::Boolean(_)) => Repr::Boolean,
            _ => Repr::Value,
        };
        let part = self.compute(read, repr, span);
        self.pattern(pattern, part, otherwise, span);
    }
}
