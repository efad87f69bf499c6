//! Declaring, building and matching the values of datatypes.

use std::rc::Rc;

use super::value::{Value, Variant};
use super::{Halt, Interpreter, Outcome, Scope, literal};
use crate::form::Form;

/// Reads a variant from its name and its fields.
pub fn variant<'p>(datatype: &'p Form, declaration: &'p [Form]) -> Rc<Variant<'p>> {
    let field = |field: &'p Form| match field.items() {
        [name, colon, ..] if colon.name() == ":" => (Some(name.name()), field.items().get(3)),
        _ => (None, None),
    };
    let name = declaration[0].items().first().unwrap_or(&declaration[0]).name();
    Rc::new(Variant { datatype, name, fields: declaration[1..].iter().map(field).collect() })
}

pub fn select<'p>(value: &Value<'p>, field: &str) -> Outcome<Value<'p>> {
    let Value::Data(variant, fields) = value else { return Halt::wrong("it has no fields") };
    // No field that a generated program has is declared as an Option.
    if variant.datatype.head() == "Option" {
        let selected = fields.iter().map(|held| select(held, field)).collect::<Outcome<_>>()?;
        return Ok(Value::Data(variant.clone(), Rc::new(selected)));
    }
    variant.position(field).map(|at| fields[at].clone()).ok_or(Halt::Error("wrong-variant"))
}

/// The fields of a value, if it is of this variant.
pub fn fields_of<'v, 'p>(wanted: &Variant<'p>, value: &'v Value<'p>) -> Outcome<Option<&'v [Value<'p>]>> {
    match value {
        Value::Data(variant, fields) if std::ptr::eq(variant.datatype, wanted.datatype) => {
            Ok((variant.name == wanted.name).then_some(&fields[..]))
        }
        _ => Halt::wrong("a value of another datatype"),
    }
}

impl<'p> Interpreter<'p> {
    pub(super) fn with_type(
        &mut self,
        declaration: &'p [Form],
        body: &'p Form,
        scope: &Scope<'p>,
    ) -> Outcome<Value<'p>> {
        let variants = declaration[1..].iter().map(|it| variant(&declaration[0], it.items()));
        let scope = variants.fold(scope.clone(), |scope, it| scope.with(it.name, Value::Constructor(it)));
        let value = self.eval(body, &scope)?;
        if value.holds(&declaration[0]) { Halt::wrong("a type has left its scope") } else { Ok(value) }
    }

    /// Builds by name. A field that is not given is that of `original`, or else its default.
    pub(super) fn construct(
        &mut self,
        variant: Rc<Variant<'p>>,
        original: Option<&[Value<'p>]>,
        given: &'p [Form],
        scope: &Scope<'p>,
    ) -> Outcome<Value<'p>> {
        let mut fields: Vec<_> = (0..variant.fields.len()).map(|at| Some(original?[at].clone())).collect();
        for field in given.chunks(3) {
            let Some(at) = variant.position(field[0].name()) else { return Halt::wrong("no such field") };
            fields[at] = Some(self.eval(&field[2], scope)?);
        }
        let fields =
            fields.into_iter().zip(&variant.fields).map(|(given, &(_, default))| match (given, default) {
                (Some(value), _) => Ok(value),
                (None, Some(default)) => self.eval(default, &Scope::default()),
                (None, None) => Halt::wrong("a field is missing"),
            });
        Ok(Value::Data(variant.clone(), Rc::new(fields.collect::<Outcome<_>>()?)))
    }

    pub(super) fn cases(
        &mut self,
        subject: &'p Form,
        clauses: &'p [Form],
        scope: &Scope<'p>,
    ) -> Outcome<Value<'p>> {
        let subject = self.eval(subject, scope)?;
        for clause in clauses {
            let mut scope = scope.clone();
            if !self.matches(&clause.items()[0], &subject, &mut scope)? {
                continue;
            }
            match clause.items() {
                [_, _, guard, _] if !self.eval(guard, &scope)?.boolean()? => {}
                parts => return self.eval(parts.last().unwrap(), &scope),
            }
        }
        Halt::wrong("no clause matches")
    }

    fn matches(&self, pattern: &'p Form, value: &Value<'p>, scope: &mut Scope<'p>) -> Outcome<bool> {
        if let Some(literal) = literal(pattern) {
            return literal.equals(value);
        }
        let (head, parts) = pattern.items().split_first().unwrap_or((pattern, &[]));
        if pattern.head() == "or" {
            return parts.iter().try_fold(false, |found, it| Ok(found || self.matches(it, value, scope)?));
        }
        let pairs: Vec<(&Form, Value<'p>)> = match (self.variant(head.name(), scope), head.name(), value) {
            (Some(variant), ..) => match fields_of(&variant, value)? {
                None => return Ok(false),
                Some(fields) if parts.get(1).is_some_and(|it| it.name() == ":") => parts
                    .chunks(3)
                    .map(|it| (&it[2], fields[variant.position(it[0].name()).unwrap()].clone()))
                    .collect(),
                Some(fields) => parts.iter().zip(fields.iter().cloned()).collect(),
            },
            (_, name, _) if pattern.items().is_empty() && name != "empty" => {
                *scope = scope.with(name, value.clone());
                return Ok(true);
            }
            (_, "cons", Value::List(list)) if !list.is_empty() => {
                parts.iter().zip([list[0].clone(), Value::list(list[1..].to_vec())]).collect()
            }
            (_, "list" | "empty", Value::List(list)) if list.len() == parts.len() => {
                parts.iter().zip(list.iter().cloned()).collect()
            }
            (_, _, Value::List(_)) => return Ok(false),
            _ => return Halt::wrong("not a List"),
        };
        pairs.iter().try_fold(true, |all, (pattern, value)| Ok(all && self.matches(pattern, value, scope)?))
    }
}
