//! Lists and maps that are written out.

use foldhash::HashSet;

use super::{Term, Translator};
use crate::advice::Guard;
use crate::code::Code;
use crate::mistake::{Mistake, Refused, Unsupported};
use crate::read::syntax::{Element, Expr, Literal};
use crate::types::Type;

impl<'a> Translator<'a> {
    /// The code for each, in the one type that holds them all. That of an optional element is an Option.
    fn elements(
        &mut self,
        elements: &[Element<'a>],
        wanted: Option<Type<'a>>,
    ) -> Refused<(Vec<Code<'a>>, Type<'a>)> {
        let (mut terms, mut ty) = (Vec::with_capacity(elements.len()), wanted.unwrap_or(Type::Nothing));
        for &Element { value, is_optional } in elements {
            let (code, own) = if is_optional {
                self.optional_operand(value)?
            } else {
                self.wanted(value, wanted).map(|it| (it.code, it.ty))?
            };
            if wanted.is_none() {
                ty = ty.join(own, true, self.arena).ok_or_else(|| {
                    let misfit = if own.fits_in_dyn() { ty } else { own };
                    Mistake::Unsupported(Unsupported::InDyn(self.show(misfit))).at(value.span)
                })?;
            }
            terms.push(Term::new(code, if is_optional { Type::Optional(self.boxed(own)) } else { own }));
        }
        let widened = elements.iter().zip(terms).map(|(element, term)| {
            let ty = if element.is_optional { Type::Optional(self.boxed(ty)) } else { ty };
            self.about(element.value, |it| it.convert(term, ty)).map(|term| term.code)
        });
        Ok((widened.collect::<Refused<_>>()?, ty))
    }

    pub(super) fn list(&mut self, elements: &[Element<'a>], wanted: Option<Type<'a>>) -> Refused<Term<'a>> {
        let wanted =
            if let Some(Type::List(element) | Type::Set(element)) = wanted { Some(*element) } else { None };
        let (codes, ty) = self.elements(elements, wanted)?;
        let pieces = elements
            .iter()
            .zip(codes)
            .map(|(element, code)| (element.is_optional.then(|| self.name("it")), code));
        Ok(Term::new(self.gathered(&pieces.collect::<Vec<_>>()), Type::List(self.boxed(ty))))
    }

    /// A List of elements, and of what is made of `it` where an Option has a value.
    fn gathered(&self, pieces: &[(Option<Code<'a>>, Code<'a>)]) -> Code<'a> {
        let lists = pieces.chunk_by(|left, right| left.0.or(right.0).is_none()).map(|run| match *run {
            [(Some(element), option)] => self.code("{if-some {[it $0]} {list $1} empty}", [option, element]),
            _ => self.code("{list $0}", [self.row(run.iter().map(|piece| piece.1))]),
        });
        match lists.collect::<Vec<_>>()[..] {
            [] => self.name("empty"),
            [only] => only,
            ref lists => self.code("{append $0}", [self.row(lists.iter().copied())]),
        }
    }

    fn keys(&mut self, exprs: impl Iterator<Item = Expr<'a>>) -> Refused<(Vec<Code<'a>>, Type<'a>)> {
        let (mut codes, mut ty, mut texts, mut ints) =
            (Vec::new(), Type::Nothing, HashSet::default(), HashSet::default());
        for expr in exprs {
            let key = self.expr(expr)?;
            let key =
                if key.ty == Type::Dyn { self.about(expr, |it| it.convert(key, Type::String))? } else { key };
            if !matches!(key.ty, Type::String | Type::Int) || !ty.is_within(key.ty) {
                return Err(Mistake::Unsupported(Unsupported::Key(self.show(key.ty))).at(expr.span));
            }
            match expr.literal() {
                Some(Literal::String(text)) if !texts.insert(text) => {
                    return Err(Mistake::RepeatedKey.at(expr.span));
                }
                Some(Literal::Int(int)) if !ints.insert(int) => {
                    return Err(Mistake::RepeatedKey.at(expr.span));
                }
                _ => (ty, ()) = (key.ty, codes.push(key.code)),
            }
        }
        Ok((codes, ty))
    }

    pub(super) fn map(&mut self, entries: &[(Expr<'a>, Element<'a>)]) -> Refused<Term<'a>> {
        let (keys, key) = self.keys(entries.iter().map(|entry| entry.0))?;
        let elements: Vec<Element<'a>> = entries.iter().map(|entry| entry.1).collect();
        let (values, value) = self.elements(&elements, None)?;
        let (ty, both) = (Type::Map(self.boxed(key), self.boxed(value)), keys.into_iter().zip(values));
        let may_repeat = entries.len() > 1 && entries.iter().any(|(key, _)| key.literal().is_none());
        if !may_repeat && elements.iter().all(|element| !element.is_optional) {
            let parts = self.row(both.flat_map(<[Code<'a>; 2]>::from));
            return Ok(Term::new(
                if entries.is_empty() { self.name("{dict}") } else { self.code("{dict $0}", [parts]) },
                ty,
            ));
        }
        let pieces = elements.iter().zip(both).map(|(element, (key, value))| match element.is_optional {
            true => (Some(self.code("{Pair $0 it}", [key])), value),
            false => (None, self.code("{Pair $0 $1}", [key, value])),
        });
        let mut pairs = Term::new(self.gathered(&pieces.collect::<Vec<_>>()), Type::Code);
        if may_repeat {
            pairs = self.named(pairs);
            let failure = self.failure("the map has a key twice", Guard::Unknown);
            self.require(self.code("{= {dict-size {list->dict $0}} {length $0}}", [pairs.code]), failure);
        }
        Ok(Term::new(self.code("{list->dict $0}", [pairs.code]), ty))
    }
}
