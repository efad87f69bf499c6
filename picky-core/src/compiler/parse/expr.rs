//! Expressions.

use super::attribute::Attributes;
use super::cursor::Cursor;
use super::syntax::{
    Annotation, Binding, Call, Clause, Conditional, Connective, Expr, ExprKind, Function, Labelled, Parameter,
};
use super::{Parsed, Parser, Reported};
use crate::compiler::diagnostic::{AttributeMistake, Mistake, ParseMistake, Part, Rewrite};
use crate::compiler::read::{Form, FormKind};
use crate::compiler::vocabulary::Keyword;

impl Parser<'_> {
    pub(super) fn expr(&mut self, form: &Form) -> Expr {
        Expr { kind: self.expr_kind(form).unwrap_or(ExprKind::Invalid), span: form.span }
    }

    fn expr_kind(&mut self, form: &Form) -> Parsed<ExprKind> {
        match &form.kind {
            FormKind::Literal(literal) => Ok(ExprKind::Literal(literal.clone())),
            FormKind::Name(symbol) => match self.keyword(form) {
                Some(keyword) => Err(self.fail(form.span, ParseMistake::MisplacedKeyword(keyword))),
                None => Ok(ExprKind::Name(*symbol)),
            },
            FormKind::Capture => Ok(ExprKind::Capture),
            FormKind::Selector(field) => Ok(ExprKind::Selector(*field)),
            FormKind::Select(receiver, field) => Ok(ExprKind::Select(Box::new(self.expr(receiver)), *field)),
            FormKind::List(_, parts) => match parts.split_first() {
                None => Err(self.fail(form.span, ParseMistake::EmptyBrackets)),
                Some((head, rest)) => match self.keyword(head) {
                    Some(keyword) => self.special(&mut Cursor::new(keyword, form.span, rest)),
                    None => self.call(head, rest),
                },
            },
            FormKind::Attribute(_) | FormKind::ProgramAttribute(_) => {
                Err(self.fail(form.span, AttributeMistake::Stray))
            }
            FormKind::TypeVariable(_) | FormKind::Colon | FormKind::Invalid => {
                Err(self.unexpected(form, ParseMistake::NotAnExpression))
            }
        }
    }

    fn special(&mut self, cursor: &mut Cursor<'_>) -> Parsed<ExprKind> {
        match cursor.keyword {
            Keyword::Fun => {
                let mut header = self.bracketed(cursor, Part::Parameters)?;
                self.function(&mut header, cursor)
            }
            Keyword::Call => {
                let callee = self.part(cursor, Part::Function)?;
                self.call(callee, cursor.rest)
            }
            Keyword::With | Keyword::Rec => self.single_binding(cursor),
            Keyword::Let => self.let_(cursor),
            Keyword::If | Keyword::If0 => self.if_(cursor),
            Keyword::Cond => self.cond(cursor),
            Keyword::And => Ok(self.logic(Connective::And, cursor)),
            Keyword::Or => Ok(self.logic(Connective::Or, cursor)),
            Keyword::Ann => self.ann(cursor),
            Keyword::WithType => self.with_type(cursor),
            Keyword::Cases => self.cases(cursor),
            Keyword::Else | Keyword::Pub => {
                Err(self.fail(cursor.span, ParseMistake::MisplacedKeyword(cursor.keyword)))
            }
            keyword => Err(self.fail(cursor.span, ParseMistake::NestedDefinition(keyword))),
        }
    }

    fn last_expr(&mut self, cursor: &mut Cursor<'_>, part: Part) -> Parsed<Expr> {
        self.last_part(cursor, part).map(|form| self.expr(form))
    }

    fn call(&mut self, callee: &Form, parts: &[Form]) -> Parsed<ExprKind> {
        if let [operator, right, ..] = parts
            && matches!(self.keyword(operator), Some(Keyword::And | Keyword::Or))
        {
            let repair = Rewrite::Infix { left: callee.span, written: operator.span, right: right.span };
            return Err(self.fail(repair.span(), ParseMistake::Infix { repair }));
        }
        let (annotation, parts) = match parts {
            [colon, ty, _] if colon.is_colon() && callee.name().is_some() => {
                (Some(Box::new(Annotation { colon: colon.span, ty: self.type_expr(ty) })), &parts[2..])
            }
            _ => (None, parts),
        };
        let (callee, arguments) = (self.expr(callee), self.labelled(parts, Self::expr)?);
        Ok(ExprKind::Call(Box::new(Call { callee, arguments, rust_call: self.rust_call(parts), annotation })))
    }

    /// Parses a run of `value` and `name: value`.
    pub(super) fn labelled<T>(
        &mut self,
        mut parts: &[Form],
        parse: fn(&mut Self, &Form) -> T,
    ) -> Parsed<Vec<Labelled<T>>> {
        let mut items = Vec::with_capacity(parts.len());
        loop {
            let (label, value, rest) = match parts {
                [] => return Ok(items),
                [label, colon, value, rest @ ..]
                    if colon.is_colon() && label.name().is_some() && !value.is_colon() =>
                {
                    (label.name(), value, rest)
                }
                [colon, ..] | [_, colon, ..] if colon.is_colon() => {
                    return Err(self.fail(colon.span, ParseMistake::StrayColon));
                }
                [value, rest @ ..] => (None, value, rest),
            };
            items.push(Labelled { label, value: parse(self, value) });
            parts = rest;
        }
    }

    pub(super) fn function(&mut self, header: &mut Cursor<'_>, cursor: &mut Cursor<'_>) -> Parsed<ExprKind> {
        let parameters = self.parameters(header)?;
        let result = self.annotation(cursor)?;
        let body = self.last_expr(cursor, Part::Body)?;
        Ok(ExprKind::Fun(Box::new(Function { parameters, result, body })))
    }

    pub(super) fn parameters(&mut self, header: &mut Cursor<'_>) -> Parsed<Vec<Parameter>> {
        let mut parameters = Vec::new();
        while let Some(next) = header.rest.first() {
            if next.list().is_some() {
                let mut bracketed = self.bracketed(header, Part::Name)?;
                parameters.push(self.parameter(&mut bracketed)?);
                self.end(&bracketed)?;
            } else {
                parameters.push(self.parameter(header)?);
            }
        }
        Ok(parameters)
    }

    fn parameter(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Parameter> {
        Ok(Parameter { name: self.declared_name(cursor)?, annotation: self.annotation(cursor)? })
    }

    fn binding(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Binding> {
        let Parameter { name, annotation } = self.parameter(cursor)?;
        let value = self
            .last_expr(cursor, Part::Value)
            .unwrap_or(Expr { kind: ExprKind::Invalid, span: cursor.span });
        Ok(Binding { name, annotation, value })
    }

    fn single_binding(&mut self, cursor: &mut Cursor<'_>) -> Parsed<ExprKind> {
        let mut binding = self.bracketed(cursor, Part::Binding)?;
        let binding = self.binding(&mut binding)?;
        let body = Box::new(self.last_expr(cursor, Part::Body)?);
        Ok(match cursor.keyword {
            Keyword::Rec => ExprKind::Rec(Box::new(binding), body),
            _ => ExprKind::Let(vec![binding], body),
        })
    }

    fn let_(&mut self, cursor: &mut Cursor<'_>) -> Parsed<ExprKind> {
        let mut all = self.bracketed(cursor, Part::Bindings)?;
        let mut bindings = Vec::with_capacity(all.rest.len());
        while !all.rest.is_empty() {
            let mut binding = self.bracketed(&mut all, Part::Binding)?;
            bindings.push(self.binding(&mut binding)?);
        }
        Ok(ExprKind::Let(bindings, Box::new(self.last_expr(cursor, Part::Body)?)))
    }

    fn if_(&mut self, cursor: &mut Cursor<'_>) -> Parsed<ExprKind> {
        let (test, then) = (self.part(cursor, Part::Test)?, self.part(cursor, Part::Then)?);
        if let [word, _] = cursor.rest
            && self.keyword(word) == Some(Keyword::Else)
        {
            return Err(self.fail(word.span, ParseMistake::ElseInIf));
        }
        let otherwise = match self.last_expr(cursor, Part::Else) {
            Err(Reported) if cursor.rest.is_empty() => Expr { kind: ExprKind::Invalid, span: cursor.span },
            parsed => parsed?,
        };
        let arms = vec![(self.expr(test), self.expr(then))];
        Ok(ExprKind::If(Box::new(Conditional {
            tests_zero: cursor.keyword == Keyword::If0,
            arms,
            otherwise,
        })))
    }

    /// Takes the next `[left right]` of a `cond` or a `cases`.
    fn clause<'f>(&mut self, cursor: &mut Cursor<'f>, left: Part) -> Parsed<(&'f Form, Expr)> {
        let mut clause = self.bracketed(cursor, Part::Clause)?;
        if let [_, arrow, _] = clause.rest
            && self.is_named(arrow, "=>")
        {
            return Err(self.fail(arrow.span, ParseMistake::ArrowInClause(cursor.keyword)));
        }
        Ok((self.part(&mut clause, left)?, self.last_expr(&mut clause, Part::Body)?))
    }

    fn cond(&mut self, cursor: &mut Cursor<'_>) -> Parsed<ExprKind> {
        let mut arms = Vec::with_capacity(cursor.rest.len());
        let otherwise = loop {
            if cursor.rest.is_empty() {
                self.diagnostics.report(cursor.span, Mistake::CondWithoutElse);
                break Expr { kind: ExprKind::Invalid, span: cursor.span };
            }
            match self.clause(cursor, Part::Test)? {
                (test, result) if self.keyword(test) == Some(Keyword::Else) => break result,
                (test, result) => arms.push((self.expr(test), result)),
            }
        };
        for late in cursor.rest {
            self.diagnostics.report(late.span, Mistake::UnreachableCase { clause: late.span });
        }
        Ok(ExprKind::If(Box::new(Conditional { tests_zero: false, arms, otherwise })))
    }

    fn logic(&mut self, connective: Connective, cursor: &Cursor<'_>) -> ExprKind {
        ExprKind::Logic(connective, cursor.rest.iter().map(|part| self.expr(part)).collect())
    }

    fn ann(&mut self, cursor: &mut Cursor<'_>) -> Parsed<ExprKind> {
        let value = self.part(cursor, Part::Value)?;
        cursor.take_if(Form::is_colon);
        let ty = self.last_part(cursor, Part::Type)?;
        Ok(ExprKind::Ann(Box::new(self.expr(value)), Box::new(self.type_expr(ty))))
    }

    fn with_type(&mut self, cursor: &mut Cursor<'_>) -> Parsed<ExprKind> {
        let is_rec = self.take_rec(cursor);
        let mut declaration = self.bracketed(cursor, Part::Declaration)?;
        let datatype = self.datatype(&mut declaration, is_rec, String::new(), &Attributes::default())?;
        Ok(ExprKind::WithType(Box::new(datatype), Box::new(self.last_expr(cursor, Part::Body)?)))
    }

    fn cases(&mut self, cursor: &mut Cursor<'_>) -> Parsed<ExprKind> {
        let subject = self.part(cursor, Part::Value)?;
        let mut clauses = Vec::with_capacity(cursor.rest.len());
        while !cursor.rest.is_empty() {
            clauses.push(self.case(cursor)?);
        }
        Ok(ExprKind::Cases(Box::new(self.expr(subject)), clauses))
    }

    /// Takes the next clause of a `cases`. `when` is a plain name anywhere but between a pattern and more parts.
    fn case(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Clause> {
        let span = cursor.rest.first().map_or(cursor.span, |clause| clause.span);
        let (pattern, guard, body) = match cursor.rest.first().and_then(Form::list).unwrap_or_default() {
            [pattern, word, guard, body] if self.is_named(word, "when") => {
                cursor.take_if(|_| true);
                (pattern, Some(Box::new(self.expr(guard))), self.expr(body))
            }
            // The guard is kept, so that an editor can help with it before the result has been typed.
            [pattern, word, guard] if self.is_named(word, "when") => {
                cursor.take_if(|_| true);
                self.diagnostics.report(word.span, ParseMistake::GuardShape);
                (pattern, Some(Box::new(self.expr(guard))), Expr { kind: ExprKind::Invalid, span: word.span })
            }
            [_, word, _, _, more @ ..]
                if self.is_named(word, "when") || self.is_named(word, "if") && more.is_empty() =>
            {
                return Err(self.fail(word.span, ParseMistake::GuardShape));
            }
            _ => self.clause(cursor, Part::Pattern).map(|(pattern, body)| (pattern, None, body))?,
        };
        Ok(Clause { pattern: self.pattern(pattern), guard, body, span })
    }
}
