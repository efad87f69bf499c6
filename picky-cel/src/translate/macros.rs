//! The macros that bind a variable.

use std::cell::Cell;

use super::access::{Known, Sought};
use super::steps::{Block, Mode, Sink, Step};
use super::{Term, Translator};
use crate::code::{Code, Form};
use crate::mistake::{Mistake, Refused};
use crate::read::syntax::{Binder, Expr, Key, Kind, Macro};
use crate::types::Type;

impl<'a> Translator<'a> {
    pub(super) fn expand(&mut self, it: Macro<'a>) -> Refused<Term<'a>> {
        match it.binder {
            Binder::Bind => self.bind(it),
            Binder::OptMap | Binder::OptFlatMap => self.map_optional(it),
            Binder::Quantifier { decisive } => self.quantifier(it, decisive),
            Binder::ExistsOne => self.exists_one(it),
            Binder::Filter => self.comprehension(it, Some(it.body), None),
            Binder::Map { filter } => self.comprehension(it, filter, Some(it.body)),
        }
    }

    /// An error in the value counts only where the variable is used.
    fn bind(&mut self, it: Macro<'a>) -> Refused<Term<'a>> {
        let value = self.block(Mode::Catch, |translator| translator.expr(it.subject))?;
        let failure = value.may_fail().then(|| self.any_failure([&value]));
        let code = self.deliver(value, if failure.is_some() { Sink::Option } else { Sink::Value });
        let (name, body) =
            self.binding(it.variable, (value.term.ty, failure), |translator| translator.body(it.body))?;
        Ok(self.after(name, code, body))
    }

    pub(super) fn bind_value(&mut self, it: Macro<'a>, value: Term<'a>) -> Refused<Term<'a>> {
        let (name, body) =
            self.binding(it.variable, (value.ty, None), |translator| translator.body(it.body))?;
        Ok(self.after(name, value.code, body))
    }

    fn body(&mut self, body: Expr<'a>) -> Refused<Block<'a>> {
        self.block(self.mode, |it| it.expr(body))
    }

    fn after(&mut self, name: &'a str, value: Code<'a>, body: Block<'a>) -> Term<'a> {
        let sink = self.sink_for(body.term.ty, [&body]);
        let code = self.guarded(&[Step::Name(name, value)], self.deliver(body, sink), sink);
        self.receive((code, body.term.ty), sink, [&body])
    }

    fn map_optional(&mut self, it: Macro<'a>) -> Refused<Term<'a>> {
        let (option, ty) = self.optional_operand(it.subject)?;
        let (name, body) = self.binding(it.variable, (ty.or_dyn(), None), |translator| {
            translator.block(translator.mode, |translator| {
                let (code, ty) = match it.binder {
                    Binder::OptMap => translator
                        .expr(it.body)
                        .map(|term| (translator.code("{Some $0}", [term.code]), term.ty))?,
                    _ => translator.optional_operand(it.body)?,
                };
                Ok(Term::new(code, Type::Optional(translator.boxed(ty))))
            })
        })?;
        Ok(self.flat_mapped(name, option, body))
    }

    /// The List that a macro goes through, and the type of its elements.
    fn range(&mut self, subject: Expr<'a>, Term { code, ty, .. }: Term<'a>) -> Refused<(Code<'a>, Type<'a>)> {
        Ok(match ty {
            Type::List(element) => (code, element.or_dyn()),
            Type::Set(key) => (self.code("{set->list $0}", [code]), *key),
            Type::Map(Type::Nothing, _) => (self.code("{map to-json {dict-keys $0}}", [code]), Type::Dyn),
            Type::Map(key, _) => (self.code("{dict-keys $0}", [code]), *key),
            Type::Dyn => (
                self.about(subject, |it| it.typed(it.code("{cel-range $0}", [code]), "a list or a map")),
                Type::Dyn,
            ),
            _ => return Err(Mistake::NoRange(self.show(ty)).at(subject.span)),
        })
    }

    /// A test that looks each key of a map up in that map goes through its entries, and so needs no lookup.
    fn test_of_each(&mut self, it: Macro<'a>, mode: Mode) -> Refused<(Code<'a>, &'a str, Block<'a>)> {
        let subject = self.expr(it.subject)?;
        let (list, element) = self.range(it.subject, subject)?;
        let entry = match subject.ty {
            Type::Map(key, &value) if *key != Type::Nothing && !self.is_variable(it.variable) => {
                Some((self.fresh("entry"), value, &*self.arena.alloc(Cell::new(false))))
            }
            _ => None,
        };
        let (name, test) = self.binding(it.variable, (element, None), |translator| {
            if let Some((entry, ty, is_used)) = entry {
                let key = Expr { kind: translator.arena.alloc(Kind::Variable(it.variable)), ..it.subject };
                let value =
                    Term::new(translator.arena.alloc(Form::Field(translator.name(entry), "second")), ty);
                let sought = Sought { of: it.subject, key: Some(Key::Index(key)) };
                translator.known.push(Known::Value(sought, value, is_used));
            }
            translator.block(mode, |translator| translator.check(it.body, Type::Bool))
        })?;
        let Some((entry, ..)) = entry.filter(|(.., is_used)| is_used.get()) else {
            return Ok((list, name, test));
        };
        let key = Step::Name(name, self.arena.alloc(Form::Field(self.name(entry), "first")));
        let steps = self.arena.alloc_slice_copy(&[&[key], test.steps].concat());
        Ok((self.code("{dict->list $0}", [subject.code]), entry, Block { steps, ..test }))
    }

    fn quantifier(&mut self, it: Macro<'a>, decisive: bool) -> Refused<Term<'a>> {
        let (list, name, test) = self.test_of_each(it, Mode::Catch)?;
        let (sink, template) = match (test.may_fail(), decisive) {
            (false, false) => (Sink::Value, "{all? {fun {$0} $1} $2}"),
            (false, true) => (Sink::Value, "{any? {fun {$0} $1} $2}"),
            (true, false) => (Sink::Outcome, "{fold {fun {it $0} {if {= it 0} 0 {cel-and it $1}}} 1 $2}"),
            (true, true) => (Sink::Outcome, "{fold {fun {it $0} {if {= it 1} 1 {cel-or it $1}}} 0 $2}"),
        };
        let code = self.code(template, [self.name(name), self.deliver(test, sink), list]);
        Ok(self.receive((code, Type::Bool), sink, [&test]))
    }

    fn exists_one(&mut self, it: Macro<'a>) -> Refused<Term<'a>> {
        let (list, name, test) = self.test_of_each(it, self.mode)?;
        if self.sink_for(Type::Bool, [&test]) == Sink::Value {
            return Ok(
                self.test("{= {count {fun {$0} $1} $2} 1}", [self.name(name), self.sealed(test), list])
            );
        }
        let answers = self.each(Term::new(list, Type::List(&Type::Code)), name, test);
        Ok(self.test("{= {count {fun {it} it} $0} 1}", [answers.code]))
    }

    fn comprehension(
        &mut self,
        it: Macro<'a>,
        filter: Option<Expr<'a>>,
        result: Option<Expr<'a>>,
    ) -> Refused<Term<'a>> {
        let subject = self.expr(it.subject)?;
        let (mut list, element) = self.range(it.subject, subject)?;
        let (name, (test, result)) = self.binding(it.variable, (element, None), |translator| {
            let test = filter
                .map(|it| translator.block(translator.mode, |translator| translator.check(it, Type::Bool)));
            filter.into_iter().for_each(|filter| translator.assume(filter, true));
            Ok((test.transpose()?, result.map(|result| translator.body(result)).transpose()?))
        })?;
        let ty = Type::List(self.boxed(element));
        if let Some(test) = test {
            let sink = self.sink_for(ty, [&test]);
            let template = match sink {
                Sink::Value => "{filter {fun {$0} $1} $2}",
                _ => "{option-map {fun {it} {flat-map {fun {it} it} it}} {cel-every {map {fun {$0} $1} $2}}}",
            };
            let kept = Term::new(self.code("{if $0 {list $1} empty}", [test.term.code, self.name(name)]), ty);
            let each =
                self.deliver(if sink == Sink::Value { test } else { Block { term: kept, ..test } }, sink);
            list = self.receive((self.code(template, [self.name(name), each, list]), ty), sink, [&test]).code;
        }
        Ok(result.map_or(Term::new(list, ty), |result| self.each(Term::new(list, ty), name, result)))
    }
}
