//! Fields, keys and indexes, and what is known of them from the tests that lead to an expression.

use std::cell::Cell;

use picky_core::compiler::diagnostic::nearest;
use picky_core::compiler::interface::Ty;

use super::steps::{FailureId, Sink};
use super::{Term, Translator};
use crate::advice::Guard;
use crate::code::{Code, Form};
use crate::mistake::{Mistake, Refused};
use crate::read::syntax::{Binder, Call, Expr, Key, Kind, Literal, Macro, Name, Relation};
use crate::types::Type;

/// Something that may not be there: what `of` has under a key or, with no key, the value of that optional
/// or what that string reads as.
#[derive(Clone, Copy)]
pub struct Sought<'a> {
    pub of: Expr<'a>,
    pub key: Option<Key<'a>>,
}

/// A question whether something is there.
#[derive(Clone, Copy)]
pub struct Presence<'a> {
    pub sought: Sought<'a>,
    pub option: Code<'a>,
    pub ty: Type<'a>,
    /// The answer if it is.
    pub if_some: bool,
}

#[derive(Clone, Copy)]
pub enum Known<'a> {
    /// It has been named. The cell says whether that name has been used.
    Value(Sought<'a>, Term<'a>, &'a Cell<bool>),
    /// It is there. After `in`, that holds only of a map.
    There { sought: Sought<'a>, only_in_map: bool },
    /// A new variable has hidden another, so nothing earlier holds of the same text.
    Barrier,
}

/// A key, with the term for it.
#[derive(Clone, Copy)]
pub struct Index<'a> {
    pub key: Key<'a>,
    pub term: Term<'a>,
}

/// Whether a key that is missing differs from a value of the wrong type.
#[derive(Clone, Copy, PartialEq)]
pub enum Missing {
    Fails,
    IsAnswer,
}

#[derive(Clone, Copy)]
pub enum Found<'a> {
    Always(Term<'a>),
    /// An Option of this type, and a shorter way to ask whether it has a value.
    Maybe {
        option: Code<'a>,
        ty: Type<'a>,
        test: Option<Code<'a>>,
    },
}

impl<'a> Sought<'a> {
    fn is(self, other: Self) -> bool {
        let text = |key: Option<Key<'a>>| key?.text();
        (self.key == other.key || text(self.key).is_some() && text(self.key) == text(other.key))
            && self.of == other.of
    }

    pub fn hint(self) -> &'a str {
        self.key.and_then(Key::text).unwrap_or("value")
    }
}

impl<'a> Translator<'a> {
    /// Notes what is there if a condition has this value.
    pub(super) fn assume(&mut self, condition: Expr<'a>, truth: bool) {
        let (of, key, only_in_map) = match *condition.kind {
            Kind::Not(operand) => return self.assume(operand, !truth),
            Kind::Logic { decisive, operands } if decisive != truth => {
                return operands.iter().for_each(|&operand| self.assume(operand, truth));
            }
            Kind::Has(of, field) if truth => (of, Some(Key::Field(field)), false),
            Kind::Relation(Relation::In, key, of) if truth => (of, Some(Key::Index(key)), true),
            Kind::Call(Call { name: Name { text: "hasValue", .. }, is_method: true, arguments: &[of] })
                if truth =>
            {
                (of, None, false)
            }
            _ => return,
        };
        self.known.push(Known::There { sought: Sought { of, key }, only_in_map });
    }

    fn latest_known(&self) -> impl Iterator<Item = Known<'a>> {
        /// So that a long expression takes no quadratic time.
        const LOOKED_AT: usize = 32;
        self.known.iter().rev().take(LOOKED_AT).copied().take_while(|known| !matches!(known, Known::Barrier))
    }

    pub(super) fn named_already(&self, wanted: Sought<'a>) -> Option<Term<'a>> {
        self.latest_known().find_map(|known| match known {
            Known::Value(sought, term, is_used) if sought.is(wanted) => {
                is_used.set(true);
                Some(term)
            }
            _ => None,
        })
    }

    /// The value of the Option that a lookup in a value of the type `owner` gives.
    pub(super) fn demand(
        &mut self,
        wanted: Sought<'a>,
        owner: Type<'a>,
        (option, ty): (Code<'a>, Type<'a>),
    ) -> Term<'a> {
        let failure = self.absence(wanted, owner, ty);
        let is_there = self.latest_known().any(|known| {
            matches!(known, Known::There { sought, only_in_map } if sought.is(wanted) && (!only_in_map || matches!(owner, Type::Map(..))))
        });
        if is_there {
            return Term::new(
                self.code("{if-some {[it $0]} it $1}", [option, self.failed(failure, Sink::Value)]),
                ty,
            );
        }
        let term = Term::new(self.unwrap(option, wanted.hint(), failure), ty);
        self.known.push(Known::Value(wanted, term, self.arena.alloc(Cell::new(true))));
        term
    }

    fn absence(&mut self, Sought { of, key }: Sought<'a>, owner: Type<'a>, found: Type<'a>) -> FailureId {
        const LONGEST: usize = 60;
        let Some(key) = key else {
            return self.failure("optional.none() dereference", Guard::Value(of.span));
        };
        let (start, guard) = match (owner, key) {
            (Type::List(_), Key::Index(index)) => {
                ("index out of bounds: ", Guard::Index(of.span, index.span))
            }
            (Type::Data(..), _) if matches!(found, Type::Data(..)) => {
                ("no such field: ", Guard::Message(of.span, key.text().unwrap_or_default()))
            }
            (Type::Data(..), _) => ("no such field: ", Guard::Field(of.span, key.text().unwrap_or_default())),
            (Type::Map(..), _) => ("no such key: ", Guard::Key(of.span, key)),
            _ if key.text().is_none() => ("no such key or index: ", Guard::Dyn),
            _ => ("no such key: ", Guard::Dyn),
        };
        let written = match key {
            Key::Index(index) if key.text().is_none() => &self.text[index.span.range()],
            _ => key.text().unwrap_or_default(),
        };
        let mut message = bumpalo::collections::String::from_str_in(start, self.arena);
        if matches!(key, Key::Index(index) if index.literal().is_none()) {
            message.push_str("the value of ");
        }
        message.extend(written.chars().take(LONGEST));
        self.failure(message.into_bump_str(), guard)
    }

    pub(super) fn access(&mut self, of: Expr<'a>, key: Key<'a>, is_optional: bool) -> Refused<Term<'a>> {
        let sought = Sought { of, key: Some(key) };
        if let Some(term) = self.named_already(sought).filter(|_| !is_optional) {
            return Ok(term);
        }
        // `[value].map(name, body)[0]` is how CEL names a value without `cel.bind`.
        if let (&Kind::Macro(it @ Macro { binder: Binder::Map { filter: None }, .. }), Key::Index(index)) =
            (of.kind, key)
            && let (Kind::List([only]), Some(Literal::Int(0))) = (it.subject.kind, index.literal())
            && !is_optional
            && !only.is_optional
        {
            let value = self.expr(only.value)?;
            return self.bind_value(it, value);
        }
        let (owner, index) = (self.expr(of)?, self.index(key)?);
        if is_optional || matches!(owner.ty, Type::Optional(_)) {
            return self.optional_lookup(owner, index);
        }
        Ok(match self.lookup(owner, index, Missing::Fails)? {
            Found::Always(term) => term,
            Found::Maybe { option, ty, .. } => self.demand(sought, owner.ty, (option, ty)),
        })
    }

    pub(super) fn index(&mut self, key: Key<'a>) -> Refused<Index<'a>> {
        let term = match key {
            Key::Field(name) => self.literal(Literal::String(name.text)),
            Key::Index(index) => self.expr(index)?,
        };
        Ok(Index { key, term })
    }

    pub(super) fn has(&mut self, of: Expr<'a>, field: Name<'a>) -> Refused<Term<'a>> {
        let (owner, index) = (self.expr(of)?, self.index(Key::Field(field))?);
        if let Type::Optional(_) = owner.ty {
            return self.optional_lookup(owner, index).map(|option| self.test("{Some? $0}", [option.code]));
        }
        let found = self.lookup(owner, index, Missing::IsAnswer)?;
        Ok(self.is_there(Sought { of, key: Some(index.key) }, found))
    }

    pub(super) fn is_there(&self, sought: Sought<'a>, found: Found<'a>) -> Term<'a> {
        match found {
            Found::Always(_) => self.literal(Literal::Bool(true)),
            Found::Maybe { option, ty, test } => Term {
                code: test.unwrap_or_else(|| self.code("{Some? $0}", [option])),
                ty: Type::Bool,
                presence: Some(self.arena.alloc(Presence { sought, option, ty, if_some: true })),
            },
        }
    }

    pub(super) fn lookup(
        &mut self,
        owner: Term<'a>,
        Index { key, term }: Index<'a>,
        missing: Missing,
    ) -> Refused<Found<'a>> {
        let maybe = |option, ty: Type<'a>| Found::Maybe { option, ty: ty.or_dyn(), test: None };
        Ok(match (owner.ty, key, term.ty) {
            (Type::Data(data, arguments), Key::Field(name), _) => {
                self.field(owner.code, (data, arguments), name)?
            }
            (Type::Pair(first, _), Key::Field(Name { text: field @ "first", .. }), _)
            | (Type::Pair(_, first), Key::Field(Name { text: field @ "second", .. }), _) => {
                Found::Always(Term::new(self.arena.alloc(Form::Field(owner.code, field)), *first))
            }
            (Type::Map(&wanted, value), _, given)
                if wanted.is_within(given) && matches!(given, Type::Int | Type::String) =>
            {
                let parts = [term.code, owner.code];
                let (option, test) =
                    (self.code("{dict-get $0 $1}", parts), Some(self.code("{dict-has? $0 $1}", parts)));
                Found::Maybe { option, ty: value.or_dyn(), test }
            }
            (Type::Map(&wanted, &value), _, Type::Dyn) => {
                let (key, owner) = (self.as_key(term.code, wanted), self.named(owner).code);
                maybe(self.code("{if-some {[it $0]} {dict-get it $1} None}", [key, owner]), value)
            }
            (Type::List(&element), Key::Index(_), Type::Int) => {
                maybe(self.code("{nth $0 $1}", [term.code, owner.code]), element)
            }
            (Type::List(&element), Key::Index(_), Type::Dyn) => {
                let position = self.typed(self.code("{cel-position $0}", [term.code]), "an index");
                maybe(self.code("{nth $0 $1}", [position, owner.code]), element)
            }
            (Type::Dyn, _, Type::String) if missing == Missing::Fails => {
                maybe(self.code("{json-get $0 $1}", [term.code, owner.code]), Type::Dyn)
            }
            (Type::Dyn, _, Type::String) => {
                let map = self.convert(owner, Type::Map(&Type::String, &Type::Dyn))?;
                self.lookup(map, Index { key, term }, missing)?
            }
            (Type::Dyn, _, Type::Int | Type::Dyn) => {
                let key = self.convert(term, Type::Dyn)?;
                maybe(
                    self.typed(
                        self.code("{cel-lookup $0 $1}", [key.code, owner.code]),
                        "a map, or a list and an index",
                    ),
                    Type::Dyn,
                )
            }
            (_, Key::Field(_), _) => return self.refuse(Mistake::NoFields(self.show(owner.ty))),
            _ => return self.no_overload("[]", &[owner, term]),
        })
    }

    /// An Option of the key of this type that a Json equals.
    pub(super) fn as_key(&self, json: Code<'a>, ty: Type<'a>) -> Code<'a> {
        self.code(if ty == Type::Int { "{cel-position $0}" } else { "{json->string $0}" }, [json])
    }

    /// A field is set unless it is `None`, or the value's variant lacks it.
    fn field(
        &mut self,
        owner: Code<'a>,
        (data, arguments): (usize, &'a [Type<'a>]),
        name: Name<'a>,
    ) -> Refused<Found<'a>> {
        let (host, datatype) = (self.host, &self.host.interface.datatypes[data]);
        let Some(field) = host.field(data, name.text) else {
            let (field, owner) = (name.text.to_owned(), datatype.name.text.clone());
            let nearest = nearest(name.text, host.field_names(data));
            return Err(Mistake::UndefinedField { field, owner, nearest }.at(name.span));
        };
        let holders = datatype.variants.iter().enumerate().filter_map(|(at, variant)| {
            Some((
                at,
                &variant.fields.iter().find(|it| it.name.as_ref().is_some_and(|it| it.text == field))?.ty,
            ))
        });
        let declared = holders.clone().next().map_or(&Ty::Invalid, |(_, ty)| ty);
        let (ty, selected) = (
            Type::of(declared, &|at| arguments[at], self.arena),
            self.arena.alloc(Form::Field(owner, field)),
        );
        let (ty, clause, is_optional) = match ty {
            Type::Optional(value) => (*value, "[{$0 $1: it} it]", true),
            _ => (ty, "[{$0 $1: it} {Some it}]", false),
        };
        if holders.clone().count() == datatype.variants.len() {
            return Ok(if is_optional {
                Found::Maybe { option: selected, ty, test: None }
            } else {
                Found::Always(Term::new(selected, ty))
            });
        }
        let clauses = holders.map(|(at, _)| self.code(clause, [self.variant(data, at), self.name(field)]));
        Ok(Found::Maybe {
            option: self.code("{cases $0 $1 [_ None]}", [owner, self.row(clauses)]),
            ty,
            test: None,
        })
    }

    pub(super) fn variant(&self, data: usize, variant: usize) -> Code<'a> {
        self.name(self.arena.alloc_str(&self.host.variant(data, variant)))
    }
}
