//! CEL's optionals, which are Picky's Options.

use super::access::{Found, Index, Missing, Sought};
use super::steps::Block;
use super::{Term, Translator};
use crate::code::{Code, Form};
use crate::mistake::{Mistake, Refused};
use crate::read::syntax::{Call, Expr, Key, Kind};
use crate::types::Type;

const IF_SOME: &str = "{if-some {[$0 $1]} $2 $3}";

impl<'a> Translator<'a> {
    fn optional(&self, code: Code<'a>, value: Type<'a>) -> Term<'a> {
        Term::new(code, Type::Optional(self.boxed(value)))
    }

    /// An expression that must be an optional, and the type of its value. A field that may be unset serves as one.
    pub(super) fn optional_operand(&mut self, expr: Expr<'a>) -> Refused<(Code<'a>, Type<'a>)> {
        let term = match *expr.kind {
            Kind::Access { of, key: key @ Key::Field(_), is_optional: false } => self.about(expr, |it| {
                let (owner, index) = (it.expr(of)?, it.index(key)?);
                if let Type::Optional(_) = owner.ty {
                    return it.optional_lookup(owner, index);
                }
                Ok(match it.lookup(owner, index, Missing::Fails)? {
                    Found::Always(term) => term,
                    Found::Maybe { option, ty, .. } if matches!(owner.ty, Type::Data(..)) => {
                        it.optional(option, ty)
                    }
                    Found::Maybe { option, ty, .. } => {
                        it.demand(Sought { of, key: Some(key) }, owner.ty, (option, ty))
                    }
                })
            })?,
            _ => self.expr(expr)?,
        };
        match term.ty {
            Type::Optional(value) => Ok((term.code, *value)),
            found => {
                Err(Mistake::Mismatch { expected: "optional".to_owned(), found: self.show(found) }
                    .at(expr.span))
            }
        }
    }

    /// `owner.?field` or `owner[?index]`. On an optional, the `?` is implied.
    pub(super) fn optional_lookup(&mut self, owner: Term<'a>, index: Index<'a>) -> Refused<Term<'a>> {
        let Type::Optional(&inner) = owner.ty else {
            return Ok(match self.lookup(owner, index, Missing::IsAnswer)? {
                Found::Always(term) => self.optional(self.code("{Some $0}", [term.code]), term.ty),
                Found::Maybe { option, ty, .. } => self.optional(option, ty),
            });
        };
        if inner.or_dyn() == Type::Dyn && index.term.ty == Type::String {
            let option = self.typed(self.code("{cel-select $0 $1}", [index.term.code, owner.code]), "a map");
            return Ok(self.optional(option, Type::Dyn));
        }
        let name = self.fresh("value");
        let found =
            self.block(self.mode, |it| it.optional_lookup(Term::new(it.name(name), inner.or_dyn()), index))?;
        // Picky's own selector goes through an Option.
        if let (Type::Data(data, []), Key::Field(field)) = (inner, index.key)
            && let (Some(field), [_]) =
                (self.host.field(data, field.text), &self.host.interface.datatypes[data].variants[..])
        {
            return Ok(Term::new(self.arena.alloc(Form::Field(owner.code, field)), found.term.ty));
        }
        Ok(self.flat_mapped(name, owner.code, found))
    }

    /// The optional that a block makes of the value of another.
    pub(super) fn flat_mapped(&mut self, name: &'a str, option: Code<'a>, block: Block<'a>) -> Term<'a> {
        let none = Block { steps: &[], term: Term::new(self.name("None"), block.term.ty) };
        self.either(IF_SOME, [self.name(name), option], [block, none])
    }

    /// A function or a method of optionals, if the call is one.
    pub(super) fn optional_call(
        &mut self,
        Call { name, is_method, arguments }: Call<'a>,
    ) -> Refused<Option<Term<'a>>> {
        Ok(Some(match (name.text, is_method, arguments) {
            ("optional.none", _, []) => self.optional(self.name("None"), Type::Nothing),
            ("optional.of", _, &[value]) => {
                let value = self.expr(value)?;
                self.optional(self.code("{Some $0}", [value.code]), value.ty)
            }
            ("optional.ofNonZeroValue", _, &[value]) => self.unless_zero(value)?,
            ("hasValue", true, &[of]) => {
                let (option, ty) = self.optional_operand(of)?;
                self.is_there(Sought { of, key: None }, Found::Maybe { option, ty: ty.or_dyn(), test: None })
            }
            ("value", true, &[of]) => match self.named_already(Sought { of, key: None }) {
                Some(term) => term,
                None => {
                    let (option, ty) = self.optional_operand(of)?;
                    self.demand(
                        Sought { of, key: None },
                        Type::Optional(self.boxed(ty)),
                        (option, ty.or_dyn()),
                    )
                }
            },
            ("orValue" | "or", true, &[of, default]) => self.or(of, default, name.text == "or")?,
            _ => return Ok(None),
        }))
    }

    fn or(&mut self, of: Expr<'a>, default: Expr<'a>, stays_optional: bool) -> Refused<Term<'a>> {
        let ((option, ty), name) = (self.optional_operand(of)?, self.fresh("value"));
        let value = Term::new(self.name(name), ty);
        let own =
            if stays_optional { self.optional(self.code("{Some $0}", [value.code]), ty) } else { value };
        let other = self.block(self.mode, |it| match stays_optional {
            true => it.optional_operand(default).map(|(option, ty)| it.optional(option, ty)),
            false if matches!(ty, Type::Data(..)) => it.check(default, ty),
            false => it.expr(default),
        })?;
        let is_cheap = other.steps.is_empty() && other.term.code.is_plain();
        let both = self.alike(vec![(of, Block { steps: &[], term: own }), (default, other)])?;
        if is_cheap && !stays_optional && both[1].term.code.is_plain() && ty.is_within(both[0].term.ty) {
            return Ok(Term::new(self.code("{or-else $0 $1}", [both[1].term.code, option]), both[0].term.ty));
        }
        Ok(self.either(IF_SOME, [value.code, option], [both[0], both[1]]))
    }

    fn unless_zero(&mut self, value: Expr<'a>) -> Refused<Term<'a>> {
        let value = self.expr(value)?;
        let value = self.named(value);
        let is_zero = match value.ty {
            Type::Null | Type::Dyn => "{cel-zero? $0}",
            Type::Bool => "{not $0}",
            Type::Int | Type::Double => "{= $0 0}",
            Type::String => "{= $0 \"\"}",
            Type::DURATION => "{= $0 {duration \"0s\"}}",
            Type::List(_) => "{empty? $0}",
            Type::Set(_) => "{= {set-size $0} 0}",
            Type::Map(..) => "{= {dict-size $0} 0}",
            _ => return self.no_overload("optional.ofNonZeroValue", &[value]),
        };
        Ok(self.optional(
            self.code("{if $0 None {Some $1}}", [self.code(is_zero, [value.code]), value.code]),
            value.ty,
        ))
    }
}
