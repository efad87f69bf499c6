//! `cases`.

use super::definitions::Binding;
use super::{Meaning, Reader};
use crate::compiler::check::core::{Clause, Pattern};
use crate::compiler::claims::formula::{Id, Known, Sort};

impl<'r> Reader<'r> {
    pub(super) fn cases(&mut self, subject: Id, clauses: &'r [Clause], sort: Sort) -> Meaning {
        let mut arms = Vec::with_capacity(clauses.len());
        for Clause { pattern, guard, body } in clauses {
            let matches = Meaning::sure(self.matches(pattern, subject));
            let test = guard.as_ref().map_or(matches, |guard| {
                let guard = self.term(guard);
                self.either(matches, guard, Meaning::sure(Id::FALSE))
            });
            arms.push((test, self.term(body)));
        }
        // The checker has shown that some clause with no guard matches.
        match arms.pop().filter(|_| clauses.last().is_some_and(|last| last.guard.is_none())) {
            Some((_, last)) => self.first_of(arms, last),
            None => self.give_up(sort),
        }
    }

    /// Whether a value matches. It binds the pattern's names as if it did.
    fn matches(&mut self, pattern: &Pattern, value: Id) -> Id {
        let mut tests = Vec::new();
        match pattern {
            Pattern::Any => {}
            &Pattern::Bind(local) => self.bind(local, value),
            Pattern::Literal(literal) => {
                let literal = self.plain_literal(literal);
                tests.push(self.graph.same(value, literal));
            }
            Pattern::Variant(variant, fields) => {
                let tag = self.subject.tag(*variant);
                tests.push(self.graph.is(tag, value));
                for (at, pattern) in fields {
                    let field = self.graph.field(tag, *at, value);
                    tests.push(self.matches(pattern, field));
                }
            }
            Pattern::List(items, rest) => {
                tests.push(match (rest, items.len()) {
                    (None, length) => self.graph.has_length(value, length),
                    (Some(_), 0) => Id::TRUE,
                    (Some(_), length) => {
                        let last = self.graph.number(length as i128 - 1);
                        self.graph.has_position(value, last)
                    }
                });
                for (at, pattern) in items.iter().enumerate() {
                    let element = self.graph.element(value, at);
                    tests.push(self.matches(pattern, element));
                }
                if let Some(rest) = rest {
                    let count = self.graph.number(items.len() as i128);
                    let others = self.graph.known(Known::Drop, &[count, value], self.graph[value].sort);
                    tests.push(self.matches(rest, others));
                }
            }
            Pattern::Or(alternatives) => return self.matches_any(pattern, alternatives, value),
        }
        self.graph.and(&tests)
    }

    fn matches_any(&mut self, whole: &Pattern, alternatives: &[Pattern], value: Id) -> Id {
        let (mut tests, mut names) = (Vec::new(), Vec::new());
        whole.for_each_local(&mut |local| names.push((local, None)));
        for alternative in alternatives.iter().rev() {
            let test = self.matches(alternative, value);
            for (local, later) in &mut names {
                let Some(&Binding::Value(own, _)) = self.locals.get(local) else { continue };
                *later = Some(later.map_or(own, |later| self.graph.choose(test, own, later)));
            }
            tests.push(test);
        }
        names
            .into_iter()
            .for_each(|(local, value)| value.into_iter().for_each(|value| self.bind(local, value)));
        self.graph.or(&tests)
    }

    pub(super) fn literals_of(&mut self, pattern: &Pattern, found: &mut Vec<Id>) {
        match pattern {
            Pattern::Any | Pattern::Bind(_) => {}
            Pattern::Literal(literal) => found.push(self.plain_literal(literal)),
            Pattern::Variant(_, fields) => fields.iter().for_each(|field| self.literals_of(&field.1, found)),
            Pattern::List(parts, _) | Pattern::Or(parts) => {
                parts.iter().for_each(|part| self.literals_of(part, found))
            }
        }
    }
}
