//! CEL's variables, and the names that a translation binds.

use foldhash::HashMap;
use picky_core::compiler::diagnostic::nearest;
use picky_core::compiler::interface::Ty;
use picky_core::compiler::rule::is_built_in;

use super::access::Known;
use super::steps::FailureId;
use super::{Term, Translator};
use crate::helpers;
use crate::mistake::{Mistake, Refused, Unsupported};
use crate::types::Type;

const TYPES: [&str; 10] =
    ["bool", "bytes", "double", "int", "list", "map", "null_type", "string", "type", "uint"];

/// The names in use, each with the last number that has been put after it.
#[derive(Default)]
pub struct Names<'a>(HashMap<&'a str, usize>);

#[derive(Clone, Copy)]
pub struct Variable<'a> {
    name: &'a str,
    term: Term<'a>,
    /// If its value may be an error, the term is an Option, and this is what `None` stands for.
    pub failure: Option<FailureId>,
}

impl<'a> Variable<'a> {
    pub fn new(name: &'a str, term: Term<'a>) -> Self {
        Self { name, term, failure: None }
    }
}

impl<'a> Translator<'a> {
    /// A name like `hint` that hides no other. Templates keep `it` for themselves.
    pub(super) fn fresh(&mut self, hint: &'a str) -> &'a str {
        let hint = if hint.contains('_') { self.arena.alloc_str(&hint.replace('_', "-")) } else { hint };
        let is_usable = hint.len() <= 32
            && hint.starts_with(|first: char| first.is_ascii_lowercase())
            && hint.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-?".contains(&byte))
            && !hint.starts_with(helpers::PREFIX);
        let hint = match hint {
            _ if !is_usable || hint == "it" => "value",
            _ if is_built_in(hint) || self.host.spells(hint) => {
                bumpalo::format!(in self.arena, "the-{}", hint).into_bump_str()
            }
            _ => hint,
        };
        let mut name = hint;
        while self.names.0.contains_key(name) || self.host.spells(name) {
            let count = self.names.0.entry(hint).or_insert(1);
            *count += 1;
            name = bumpalo::format!(in self.arena, "{}-{}", hint, count).into_bump_str();
        }
        self.names.0.insert(name, 1);
        name
    }

    /// Does some work with a new variable in scope. Returns its name in Picky too.
    pub(super) fn binding<T>(
        &mut self,
        variable: &'a str,
        (ty, failure): (Type<'a>, Option<FailureId>),
        work: impl FnOnce(&mut Self) -> Refused<T>,
    ) -> Refused<(&'a str, T)> {
        let (name, known) = (self.fresh(variable), self.known.len());
        if self.variables.iter().any(|it| it.name == variable) || self.host.definition(variable).is_some() {
            self.known.push(Known::Barrier);
        }
        self.variables.push(Variable { failure, ..Variable::new(variable, Term::new(self.name(name), ty)) });
        let result = work(self)?;
        self.variables.pop();
        self.known.truncate(known);
        self.names.0.remove(name);
        Ok((name, result))
    }

    pub(super) fn is_variable(&self, name: &str) -> bool {
        self.variables.iter().any(|variable| variable.name == name) || self.host.definition(name).is_some()
    }

    pub(super) fn variable(&mut self, name: &'a str) -> Refused<Term<'a>> {
        if let Some(&Variable { term, failure, .. }) = self.variables.iter().rfind(|it| it.name == name) {
            return Ok(
                failure.map_or(term, |failure| Term::new(self.unwrap(term.code, name, failure), term.ty))
            );
        }
        match self.host.definition(name) {
            Some(definition) if !matches!(definition.item.ty, Ty::Function(..)) => {
                self.host_failures += usize::from(definition.may_fail);
                Ok(Term::new(self.name(&definition.spelling), self.type_of(&definition.item.ty)))
            }
            Some(_) => self
                .refuse(Mistake::Mismatch { expected: "a value".to_owned(), found: "function".to_owned() }),
            None if TYPES.contains(&name) => self.refuse(Mistake::Unsupported(Unsupported::TypeValue)),
            None => {
                let candidates =
                    self.variables.iter().rev().map(|variable| variable.name).chain(self.host.names());
                let has_field = |it: &&Variable<'a>| matches!(it.term.ty, Type::Data(data, _) if self.host.field(data, name).is_some());
                let field = self.variables.iter().rfind(has_field).map(|it| format!("{}.{name}", it.name));
                self.refuse(Mistake::Undeclared {
                    name: name.to_owned(),
                    nearest: field.or_else(|| nearest(name, candidates)),
                })
            }
        }
    }
}
