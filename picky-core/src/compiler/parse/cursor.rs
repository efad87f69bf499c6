//! Taking the parts of a special form in order.

use super::syntax::TypeExpr;
use super::{Parsed, Parser};
use crate::compiler::diagnostic::{ParseMistake, Part};
use crate::compiler::read::Form;
use crate::compiler::vocabulary::Keyword;
use crate::runtime::error::Span;

/// The parts of a bracketed form that have not been taken yet.
pub(super) struct Cursor<'f> {
    pub keyword: Keyword,
    pub span: Span,
    all: &'f [Form],
    pub rest: &'f [Form],
}

impl<'f> Cursor<'f> {
    pub fn new(keyword: Keyword, span: Span, parts: &'f [Form]) -> Self {
        Self { keyword, span, all: parts, rest: parts }
    }

    pub fn take_if(&mut self, wanted: impl FnOnce(&Form) -> bool) -> Option<&'f Form> {
        let (first, rest) = self.rest.split_first().filter(|(first, _)| wanted(first))?;
        self.rest = rest;
        Some(first)
    }
}

impl Parser<'_> {
    pub(super) fn part<'f>(&mut self, cursor: &mut Cursor<'f>, part: Part) -> Parsed<&'f Form> {
        cursor
            .take_if(|_| true)
            .ok_or_else(|| self.fail(cursor.span, ParseMistake::Missing(cursor.keyword, part)))
    }

    /// Takes the part that ends a form.
    pub(super) fn last_part<'f>(&mut self, cursor: &mut Cursor<'f>, part: Part) -> Parsed<&'f Form> {
        let form = self.part(cursor, part)?;
        self.end(cursor).map(|()| form)
    }

    pub(super) fn end(&mut self, cursor: &Cursor<'_>) -> Parsed<()> {
        let (Some(first), Some(last)) = (cursor.rest.first(), cursor.rest.last()) else { return Ok(()) };
        let extra = (first.span.to(last.span), ParseMistake::Extra(cursor.keyword));
        let (span, mistake) = self.slip(cursor.all).unwrap_or(extra);
        Err(self.fail(span, mistake))
    }

    /// Starts on a part that must be in brackets.
    pub(super) fn open<'f>(&mut self, keyword: Keyword, form: &'f Form, part: Part) -> Parsed<Cursor<'f>> {
        match form.list() {
            Some(parts) => Ok(Cursor::new(keyword, form.span, parts)),
            None => Err(self.unexpected(form, ParseMistake::NotBracketed(keyword, part))),
        }
    }

    pub(super) fn bracketed<'f>(&mut self, cursor: &mut Cursor<'f>, part: Part) -> Parsed<Cursor<'f>> {
        let form = self.part(cursor, part)?;
        self.open(cursor.keyword, form, part)
    }

    /// Takes `: Type`, if that comes next.
    pub(super) fn annotation(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Option<TypeExpr>> {
        if let [arrow, _, _] = cursor.rest
            && self.is_named(arrow, "->")
        {
            return Err(self.fail(arrow.span, ParseMistake::ArrowBeforeResult));
        }
        if cursor.take_if(Form::is_colon).is_none() {
            return Ok(None);
        }
        let form = self.part(cursor, Part::Type)?;
        Ok(Some(self.type_expr(form)))
    }

    pub(super) fn take_rec(&self, cursor: &mut Cursor<'_>) -> bool {
        cursor.take_if(|form| self.keyword(form) == Some(Keyword::Rec)).is_some()
    }
}
