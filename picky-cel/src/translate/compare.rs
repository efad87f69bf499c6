//! Equality, order and `in`. Numbers compare by value, whatever their types.

use picky_core::compiler::interface::Ty;

use super::access::{Index, Missing, Sought};
use super::{Term, Translator};
use crate::advice::Guard;
use crate::code::Code;
use crate::mistake::{Mistake, Refused, Unsupported};
use crate::read::syntax::{Expr, Key, Kind, Literal, Relation};
use crate::types::Type;

/// An `int` literal that a `double` holds exactly, as do its neighbours.
fn small_int(term: Term<'_>) -> Option<f64> {
    let Literal::Int(int) = term.code.literal()? else { return None };
    (int.unsigned_abs() < 1 << f64::MANTISSA_DIGITS).then_some(int as f64)
}

impl<'a> Translator<'a> {
    pub(super) fn relation(
        &mut self,
        relation: Relation,
        left: Expr<'a>,
        right: Expr<'a>,
    ) -> Refused<Term<'a>> {
        let own = self.expr(left)?;
        if relation == Relation::In {
            return self.contains((left, own), right);
        }
        let given = [own, self.expr(right)?];
        let term = match relation {
            Relation::Equal | Relation::NotEqual => {
                // A misspelt variant is the literal's fault.
                let blamed = [left, right].into_iter().find(|it| {
                    it.literal().is_some() && given.iter().any(|it| matches!(it.ty, Type::Data(..)))
                });
                self.about(blamed.unwrap_or(self.current), |it| it.equal(given, relation == Relation::Equal))?
            }
            _ => self.ordered(relation, given)?,
        };
        term.map_or_else(|| self.no_overload(relation.sign(), &given), Ok)
    }

    fn as_double(&self, term: Term<'a>) -> Code<'a> {
        match small_int(term) {
            Some(double) => self.literal(Literal::Double(double)).code,
            None if term.ty == Type::Int => self.code("{number->float $0}", [term.code]),
            None => term.code,
        }
    }

    /// Whether Picky's `=` could differ from CEL's on its values.
    fn may_hold_json(&self, ty: Type<'a>) -> bool {
        let (mut pending, mut seen) = (Vec::new(), Vec::new());
        if let Type::Data(data, _) = ty {
            pending.push(data);
        }
        while let Some(data) = pending.pop() {
            let fields =
                self.host.interface.datatypes[data].variants.iter().flat_map(|variant| &variant.fields);
            for part in fields.flat_map(|field| field.ty.all_parts()) {
                match *part {
                    Ty::Json => return true,
                    Ty::Data(inner, _) if !seen.contains(&inner) => {
                        [&mut seen, &mut pending].into_iter().for_each(|it| it.push(inner))
                    }
                    _ => {}
                }
            }
        }
        ty == Type::Dyn || ty.parts().into_iter().any(|part| self.may_hold_json(part))
    }

    /// `==`, or else `!=`. There is no term if their types rule it out.
    fn equal(&mut self, [left, right]: [Term<'a>; 2], if_equal: bool) -> Refused<Option<Term<'a>>> {
        let template = if if_equal { "{= $0 $1}" } else { "{!= $0 $1}" };
        let is_alike = left.ty.is_within(right.ty) || right.ty.is_within(left.ty);
        let (wide, narrow) =
            if matches!(right.ty, Type::Dyn | Type::Data(..)) { (right, left) } else { (left, right) };
        let read = |it: &Self, reader, value| {
            it.test(template, [it.code(reader, [wide.code]), it.code("{Some $0}", [value])])
        };
        let test = match (wide.ty, narrow.ty) {
            _ if is_alike && !self.may_hold_json(left.ty) && !self.may_hold_json(right.ty) => {
                return Ok(Some(self.test(template, [left.code, right.code])));
            }
            (Type::Int | Type::Double, Type::Int | Type::Double) => {
                return Ok(Some(self.test(template, [self.as_double(left), self.as_double(right)])));
            }
            (Type::Dyn, Type::String) => return Ok(Some(read(self, "{json->string $0}", narrow.code))),
            (Type::Dyn, Type::Bool) => return Ok(Some(read(self, "{json->boolean $0}", narrow.code))),
            (Type::Dyn, number) if number == Type::Double || small_int(narrow).is_some() => {
                return Ok(Some(read(self, "{json->float $0}", self.as_double(narrow))));
            }
            (Type::Dyn, Type::Null) => self.test("{json-null? $0}", [wide.code]),
            (Type::Data(data, _), Type::String) if narrow.code.literal().is_some() => {
                self.test("{$0? $1}", [self.variant_named(data, narrow)?, wide.code])
            }
            (Type::Data(..), Type::String) | (Type::Dyn, Type::Data(..)) | (Type::Data(..), Type::Dyn) => {
                let [variant, other] = if wide.ty == Type::Dyn { [narrow, wide] } else { [wide, narrow] };
                let Ok(name) = self.convert(variant, Type::String) else { return Ok(None) };
                return self.equal([name, other], if_equal);
            }
            (Type::Optional(_), Type::Optional(_)) => match self.equal_optionals([left, right])? {
                Some(test) => test,
                None => return Ok(None),
            },
            _ => match self.equal_as_json([left, right])? {
                Some(test) => test,
                None => return Ok(None),
            },
        };
        Ok(Some(if if_equal { test } else { self.not(test) }))
    }

    fn equal_optionals(&mut self, both: [Term<'a>; 2]) -> Refused<Option<Term<'a>>> {
        let ([left, right], names) =
            (both.map(|term| self.named(term)), ["left", "right"].map(|hint| self.fresh(hint)));
        let value = |term: Term<'a>, name| Term::new(self.name(name), term.ty.parts()[0]);
        let [first, second] = [value(left, names[0]), value(right, names[1])];
        let mut is_comparable = true;
        let values = self.block(self.mode, |it| match [first.ty, second.ty].contains(&Type::Nothing) {
            true => Ok(it.literal(Literal::Bool(false))),
            false => it.equal([first, second], true).map(|test| {
                test.unwrap_or_else(|| {
                    is_comparable = false;
                    first
                })
            }),
        })?;
        let template = "{if-some {[$0 $1] [$2 $3]} $4 {and {None? $1} {None? $3}}}";
        Ok(is_comparable.then(|| {
            self.test(template, [first.code, left.code, second.code, right.code, self.sealed(values)])
        }))
    }

    fn equal_as_json(&mut self, both: [Term<'a>; 2]) -> Refused<Option<Term<'a>>> {
        /// Whether they differ only in the types of their numbers, or where one is `dyn`.
        fn are_comparable(left: Type<'_>, right: Type<'_>) -> bool {
            match (left, right) {
                (Type::List(left), Type::List(right)) => are_comparable(*left, *right),
                (Type::Map(left_key, left), Type::Map(key, right)) => {
                    (left_key.is_within(*key) || key.is_within(*left_key)) && are_comparable(*left, *right)
                }
                (Type::Int | Type::Double, Type::Int | Type::Double) => true,
                (Type::Dyn | Type::Nothing, other) | (other, Type::Dyn | Type::Nothing) => {
                    other.fits_in_dyn()
                }
                _ => left == right && left.fits_in_dyn(),
            }
        }
        if !are_comparable(both[0].ty, both[1].ty) {
            return match both[0].ty == both[1].ty {
                true => self.refuse(Mistake::Unsupported(Unsupported::Equality(self.show(both[0].ty)))),
                false => Ok(None),
            };
        }
        let json = |term: Term<'a>| {
            if term.ty.is_json() { term.code } else { self.code("{to-json $0}", [term.code]) }
        };
        Ok(Some(self.test("{cel-equal? $0 $1}", both.map(json))))
    }

    fn ordered(&mut self, relation: Relation, [left, right]: [Term<'a>; 2]) -> Refused<Option<Term<'a>>> {
        let (template, dynamic) = match relation {
            Relation::Less => ("{< $0 $1}", "{cel-below $0 $1 false}"),
            Relation::AtMost => ("{<= $0 $1}", "{cel-below $0 $1 true}"),
            Relation::Greater => ("{> $0 $1}", "{cel-below $1 $0 false}"),
            _ => ("{>= $0 $1}", "{cel-below $1 $0 true}"),
        };
        let (both, other) = ([left, right], if left.ty == Type::Dyn { right } else { left });
        let codes = match (left.ty, right.ty) {
            (Type::Int | Type::Double | Type::String | Type::TIMESTAMP | Type::DURATION, _)
                if left.ty == right.ty =>
            {
                both.map(|term| term.code)
            }
            (Type::Int | Type::Double, Type::Int | Type::Double) => both.map(|term| self.as_double(term)),
            (Type::Bool, Type::Bool) => both.map(|term| self.code("{if $0 1 0}", [term.code])),
            _ if left.ty != Type::Dyn && right.ty != Type::Dyn => return Ok(None),
            _ if other.ty == Type::Double || small_int(other).is_some() => both.map(|term| match term.ty {
                Type::Dyn => self.typed(self.code("{json->float $0}", [term.code]), "a number"),
                _ => self.as_double(term),
            }),
            _ if other.ty == Type::String => {
                [self.convert(left, Type::String)?.code, self.convert(right, Type::String)?.code]
            }
            _ if matches!(other.ty, Type::Int | Type::Bool | Type::Dyn) => {
                let both = [self.convert(left, Type::Dyn)?.code, self.convert(right, Type::Dyn)?.code];
                let failure = self.failure("no such overload: these have no order", Guard::Dyn);
                return Ok(Some(Term::new(
                    self.unwrap(self.code(dynamic, both), "ordered", failure),
                    Type::Bool,
                )));
            }
            _ => return Ok(None),
        };
        Ok(Some(self.test(template, codes)))
    }

    fn contains(&mut self, (written, wanted): (Expr<'a>, Term<'a>), of: Expr<'a>) -> Refused<Term<'a>> {
        let is_of_names = matches!(of.kind, Kind::List(all) if all.iter().all(|it| matches!(it.value.literal(), Some(Literal::String(_)))));
        let all = self.wanted(
            of,
            (is_of_names && matches!(wanted.ty, Type::Data(..))).then(|| Type::List(self.boxed(wanted.ty))),
        )?;
        let holds_names = matches!(
            all.ty,
            Type::Dyn | Type::List(Type::String) | Type::Set(Type::String) | Type::Map(Type::String, _)
        );
        let wanted =
            if holds_names && self.is_enum(wanted.ty) { self.convert(wanted, Type::String)? } else { wanted };
        let test = match (wanted.ty, all.ty) {
            (_, Type::Map(..)) => {
                let term = if wanted.ty == Type::Dyn { self.named(wanted) } else { wanted };
                if term.ty == Type::Dyn {
                    let failure = self.failure("no such overload: expected a key", Guard::Dyn);
                    self.require(self.code("{cel-key? $0}", [term.code]), failure);
                }
                let Ok(found) = self.lookup(all, Index { key: Key::Index(written), term }, Missing::IsAnswer)
                else {
                    return self.no_overload("in", &[wanted, all]);
                };
                Some(self.is_there(Sought { of, key: Some(Key::Index(written)) }, found))
            }
            (own, Type::Set(&key)) if own == key => {
                Some(self.test("{set-has? $0 $1}", [wanted.code, all.code]))
            }
            (Type::Dyn, Type::Set(&key @ (Type::String | Type::Int)) | Type::List(&key @ Type::String)) => {
                let template = match all.ty {
                    Type::Set(_) => "{if-some {[it $0]} {set-has? it $1} false}",
                    _ => "{if-some {[it $0]} {member? it $1} false}",
                };
                Some(self.test(template, [self.as_key(wanted.code, key), all.code]))
            }
            (own, Type::List(&element)) if element.is_within(own) && !self.may_hold_json(own) => {
                Some(self.test("{member? $0 $1}", [wanted.code, all.code]))
            }
            (_, Type::List(&element)) => {
                let (wanted, name) = (self.named(wanted), self.fresh("element"));
                let mut test = None;
                let block = self.block(self.mode, |it| {
                    test = it.equal([Term::new(it.name(name), element.or_dyn()), wanted], true)?;
                    Ok(test.unwrap_or(wanted))
                })?;
                test.map(|_| {
                    self.test("{any? {fun {$0} $1} $2}", [self.name(name), self.sealed(block), all.code])
                })
            }
            (own, Type::Dyn) if own.fits_in_dyn() => {
                let option = match own {
                    Type::String => self.code("{cel-text-in $0 $1}", [wanted.code, all.code]),
                    _ => self
                        .convert(wanted, Type::Dyn)
                        .map(|json| self.code("{cel-in $0 $1}", [json.code, all.code]))?,
                };
                Some(Term::new(self.typed(option, "a list or a map"), Type::Bool))
            }
            _ => None,
        };
        test.map_or_else(|| self.no_overload("in", &[wanted, all]), Ok)
    }
}
