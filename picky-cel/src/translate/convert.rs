//! The conversions that CEL makes without a word: into a `dyn`, out of one, and between a variant and its name.

use super::steps::{Block, Sink};
use super::{Term, Translator};
use crate::advice::Guard;
use crate::code::Code;
use crate::mistake::{Mistake, Refused, Unsupported};
use crate::read::syntax::Literal;
use crate::types::Type;

/// The function that reads a value of this type from a Json, and what to call that value.
fn reader(ty: Type<'_>) -> Option<(&'static str, &'static str, Type<'static>)> {
    Some(match ty {
        Type::Bool => ("{json->boolean $0}", "a bool", Type::Bool),
        Type::Int => ("{json->number $0}", "an int", Type::Int),
        Type::Double => ("{cel-double $0}", "a double", Type::Double),
        Type::String | Type::Data(..) => ("{json->string $0}", "a string", Type::String),
        Type::List(_) | Type::Set(_) => ("{json->list $0}", "a list", Type::List(&Type::Dyn)),
        Type::Map(Type::String, _) => ("{json->dict $0}", "a map", Type::Map(&Type::String, &Type::Dyn)),
        _ => return None,
    })
}

impl<'a> Translator<'a> {
    /// The value of an Option that is `None` if a `dyn` is not what is `expected`.
    pub(super) fn typed(&mut self, option: Code<'a>, expected: &'static str) -> Code<'a> {
        let message = bumpalo::format!(in self.arena, "no such overload: expected {}", expected);
        let failure = self.failure(message.into_bump_str(), Guard::Dyn);
        self.unwrap(option, expected.rsplit(' ').next().unwrap_or(expected), failure)
    }

    /// Whether all its variants are bare names.
    pub(super) fn is_enum(&self, ty: Type<'a>) -> bool {
        let Type::Data(data, _) = ty else { return false };
        let datatype = &self.host.interface.datatypes[data];
        !datatype.is_record && !datatype.is_opaque && datatype.variants.iter().all(|it| it.fields.is_empty())
    }

    pub(super) fn converts(&self, from: Type<'a>, to: Type<'a>) -> bool {
        match (from, to) {
            _ if from.is_within(to) => true,
            (_, Type::Dyn) => from.fits_in_dyn() || self.is_enum(from),
            (Type::Dyn, _) => reader(to).is_some_and(|(.., read)| self.converts(read, to)),
            (Type::List(from) | Type::Set(from), Type::List(to) | Type::Set(to))
            | (Type::Optional(from), Type::Optional(to)) => self.converts(*from, *to),
            (Type::Map(from_key, from), Type::Map(key, to)) => {
                from_key.is_within(*key) && self.converts(*from, *to)
            }
            (Type::String, other) | (other, Type::String) => self.is_enum(other),
            _ => false,
        }
    }

    pub(super) fn convert(&mut self, term: Term<'a>, to: Type<'a>) -> Refused<Term<'a>> {
        let code = match (term.ty, to) {
            (from, _) if from.is_within(to) => return Ok(Term { ty: to, ..term }),
            (Type::String, Type::Data(data, _)) if term.code.literal().is_some() => {
                self.variant_named(data, term)?
            }
            (from, Type::Dyn) if !self.converts(from, to) => {
                return self.refuse(Mistake::Unsupported(Unsupported::InDyn(self.show(from))));
            }
            (from, _) if !self.converts(from, to) => {
                return self.refuse(Mistake::Mismatch { expected: self.show(to), found: self.show(from) });
            }
            (Type::Data(..), Type::Dyn) => {
                self.convert(term, Type::String).map(|name| self.code("{to-json $0}", [name.code]))?
            }
            (_, Type::Dyn) => self.code("{to-json $0}", [term.code]),
            (Type::Dyn, _) => {
                let (template, expected, read) = reader(to).expect("it converts");
                let value = self.typed(self.code(template, [term.code]), expected);
                self.convert(Term::new(value, read), to)?.code
            }
            (Type::Set(key), _) => {
                self.convert(Term::new(self.code("{set->list $0}", [term.code]), Type::List(key)), to)?.code
            }
            (_, Type::Set(key)) => {
                self.convert(term, Type::List(key)).map(|list| self.code("{list->set $0}", [list.code]))?
            }
            (
                Type::List(from) | Type::Map(_, from) | Type::Optional(from),
                Type::List(each) | Type::Map(_, each) | Type::Optional(each),
            ) => {
                let name = self.fresh("element");
                let block = self.block(self.mode, |it| it.convert(Term::new(it.name(name), *from), *each))?;
                self.each(term, name, block).code
            }
            (Type::Data(data, _), _) => self.name_of(data, term.code),
            (_, Type::Data(data, _)) => self.variant_of(data, term.code),
            _ => unreachable!("no other types convert"),
        };
        Ok(Term::new(code, to))
    }

    /// Applies a block to each value in a list, a map or an optional.
    pub(super) fn each(&mut self, all: Term<'a>, name: &'a str, block: Block<'a>) -> Term<'a> {
        let value = self.boxed(block.term.ty);
        let (ty, plain, checked) = match all.ty {
            Type::Map(key, _) => {
                (Type::Map(key, value), "{dict-map {fun {$0} $1} $2}", "{cel-every-value $0}")
            }
            Type::Optional(_) => {
                let some = Term::new(self.code("{Some $0}", [block.term.code]), Type::Optional(value));
                return self.flat_mapped(name, all.code, Block { term: some, ..block });
            }
            _ => (Type::List(value), "{map {fun {$0} $1} $2}", "{cel-every $0}"),
        };
        let sink = self.sink_for(ty, [&block]);
        let code = self.code(plain, [self.name(name), self.deliver(block, sink), all.code]);
        self.receive(
            (if sink == Sink::Value { code } else { self.code(checked, [code]) }, ty),
            sink,
            [&block],
        )
    }

    /// The variant with no fields that a literal names.
    pub(super) fn variant_named(&self, data: usize, literal: Term<'a>) -> Refused<Code<'a>> {
        let datatype = &self.host.interface.datatypes[data];
        let bare = || {
            datatype
                .variants
                .iter()
                .enumerate()
                .filter(|(_, it)| it.fields.is_empty() && !datatype.is_record && !datatype.is_opaque)
        };
        match bare().find(|(_, it)| literal.code.literal() == Some(Literal::String(it.name.in_data()))) {
            Some((at, _)) => Ok(self.variant(data, at)),
            None if bare().next().is_none() => self.refuse(Mistake::Mismatch {
                expected: datatype.name.text.clone(),
                found: self.show(literal.ty),
            }),
            None => {
                let names = bare().map(|(_, it)| format!("{:?}", it.name.in_data())).collect();
                self.refuse(Mistake::NoVariant { owner: datatype.name.text.clone(), names })
            }
        }
    }

    /// Each variant of a datatype, with its name in data.
    fn clauses(&self, data: usize, template: &'static str) -> Code<'a> {
        self.row(self.host.interface.datatypes[data].variants.iter().enumerate().map(|(at, variant)| {
            self.code(
                template,
                [self.variant(data, at), self.literal(Literal::String(variant.name.in_data())).code],
            )
        }))
    }

    fn name_of(&self, data: usize, variant: Code<'a>) -> Code<'a> {
        self.code("{cases $0 $1}", [variant, self.clauses(data, "[$0 $1]")])
    }

    fn variant_of(&mut self, data: usize, name: Code<'a>) -> Code<'a> {
        let owner = &self.host.interface.datatypes[data].name.text;
        let failure =
            self.failure(self.arena.alloc_str(&format!("no such value of {owner}")), Guard::Unknown);
        self.unwrap(
            self.code("{cases $0 $1 [_ None]}", [name, self.clauses(data, "[$1 {Some $0}]")]),
            "variant",
            failure,
        )
    }
}
