//! The top level of a file.

use super::attribute::{Attributes, Subject};
use super::cursor::Cursor;
use super::syntax::{Definition, Expr, ExprKind, Import, Test, TypeExpr, TypeKind, Unit};
use super::{Parsed, Parser, is_capitalised};
use crate::compiler::diagnostic::{AttributeMistake, ParseMistake, Part};
use crate::compiler::read::{Form, FormKind, Literal, Name};
use crate::compiler::vocabulary::Keyword;

/// What stands before a definition.
struct Preamble {
    doc: String,
    is_public: bool,
    attributes: Attributes,
}

impl Parser<'_> {
    pub(super) fn unit(&mut self, forms: &[Form]) -> Unit {
        let mut unit = Unit::default();
        let attributes =
            forms.iter().take_while(|form| matches!(form.kind, FormKind::ProgramAttribute(_))).count();
        for form in &forms[..attributes] {
            match &form.kind {
                FormKind::ProgramAttribute(parts)
                    if parts.len() == 1 && self.is_named(&parts[0], "total") =>
                {
                    unit.is_total = true;
                }
                _ => _ = self.fail(form.span, AttributeMistake::Unknown { nearest: None }),
            }
        }
        let defines_test = forms.iter().any(|form| self.defines(form, "test"));
        let mut after = forms.first().map_or(0, |first| self.sources.file(first.span).start);
        let mut expressions = Vec::new();
        let (mut is_public, mut preamble_start) = (false, attributes);
        for (index, form) in forms.iter().enumerate().skip(attributes) {
            if form.is_attribute() {
                continue;
            }
            if self.keyword(form) == Some(Keyword::Pub) {
                is_public =
                    self.public_marker(form, forms[index + 1..].iter().find(|next| !next.is_attribute()));
                continue;
            }
            let may_be_call = || {
                let may_define =
                    |form| self.head_keyword(form) == Some(Keyword::Import) || self.defines(form, "claim");
                index + 1 == forms.len() && preamble_start == index && forms.iter().any(may_define)
            };
            let subject = match self.head_keyword(form) {
                _ if self.is_claim(form, &may_be_call) => Subject::Claim,
                Some(Keyword::Define) => Subject::Definition,
                _ if self.is_rule_type(form, is_public) => Subject::Definition,
                Some(Keyword::DefineRecord) => Subject::Record,
                Some(Keyword::DefineType) => Subject::Datatype,
                _ => Subject::Other,
            };
            let attributes = self.attributes(&forms[preamble_start..index], subject);
            let preamble = Preamble {
                doc: self.doc(after, form),
                is_public: std::mem::take(&mut is_public),
                attributes,
            };
            (after, preamble_start) = (form.span.end, index + 1);
            if let Subject::Claim = subject {
                unit.claims.extend(self.claim(form, &preamble.attributes).ok());
                continue;
            }
            match self.item(form, preamble, defines_test, &mut unit) {
                Some(Ok(())) => {}
                Some(Err(_)) => unit.is_incomplete = true,
                None => expressions.push(index),
            }
        }
        self.attributes(&forms[preamble_start..], Subject::Other);
        unit.result = self.result(forms, &expressions, &mut unit.is_incomplete);
        unit
    }

    fn head_keyword(&self, form: &Form) -> Option<Keyword> {
        self.keyword(form.list()?.first()?)
    }

    fn public_marker(&mut self, marker: &Form, next: Option<&Form>) -> bool {
        use Keyword::{Define, DefineRecord, DefineType, Extern};
        let is_valid = matches!(
            next.and_then(|next| self.head_keyword(next)),
            Some(Define | DefineType | DefineRecord | Extern)
        ) || next.is_some_and(|next| self.is_rule_type(next, true));
        if !is_valid {
            self.fail(marker.span, ParseMistake::MisplacedKeyword(Keyword::Pub));
        }
        is_valid
    }

    /// `test` and `claim` are not reserved, so a program may define and call a function of such a name.
    fn defines(&self, form: &Form, wanted: &str) -> bool {
        let Some([head, rest @ ..]) = form.list() else { return false };
        let target = rest.iter().find(|part| self.keyword(part).is_none());
        let name = target.map(|target| target.list().and_then(<[Form]>::first).unwrap_or(target));
        matches!(self.keyword(head), Some(Keyword::Define | Keyword::Extern))
            && name.is_some_and(|name| self.is_named(name, wanted))
    }

    /// Adds a definition, an import or a test to `unit`. Returns `None` for an expression.
    fn item(
        &mut self,
        form: &Form,
        preamble: Preamble,
        defines_test: bool,
        unit: &mut Unit,
    ) -> Option<Parsed<()>> {
        if matches!(form.kind, FormKind::ProgramAttribute(_)) {
            self.fail(form.span, AttributeMistake::Stray);
            return Some(Ok(()));
        }
        let (head, parts) = form.list()?.split_first()?;
        if self.is_named(head, "test")
            && (!defines_test || parts.iter().any(|part| self.is_named(part, "=>")))
        {
            unit.tests.extend(self.test(form, parts, preamble.doc).ok());
            return Some(Ok(()));
        }
        if self.is_rule_type(form, preamble.is_public) {
            let (mut cursor, promises) =
                (Cursor::new(Keyword::DefineRule, form.span, parts), preamble.attributes.promises());
            if !preamble.is_public {
                self.fail(head.span, ParseMistake::PrivateRule);
            }
            unit.rules.extend(self.rule_type(&mut cursor, preamble.doc, promises).ok());
            return Some(Ok(()));
        }
        let mut cursor = Cursor::new(self.keyword(head)?, form.span, parts);
        Some(match cursor.keyword {
            Keyword::Define => self.define(&mut cursor, preamble).map(|item| unit.definitions.push(item)),
            Keyword::Extern if parts.first().and_then(|it| self.spelling(it)).is_some_and(is_capitalised) => {
                self.opaque_type(&mut cursor, preamble.doc).map(|item| unit.datatypes.push(item))
            }
            Keyword::Extern => self.extern_(&mut cursor, preamble).map(|item| unit.definitions.push(item)),
            Keyword::DefineType | Keyword::DefineRecord => {
                let is_rec = self.take_rec(&mut cursor);
                self.datatype(&mut cursor, is_rec, preamble.doc, &preamble.attributes)
                    .map(|item| unit.datatypes.push(item))
            }
            Keyword::Import => self.import(&mut cursor).map(|item| unit.imports.push(item)),
            _ => return None,
        })
    }

    fn result(&mut self, forms: &[Form], expressions: &[usize], is_incomplete: &mut bool) -> Option<Expr> {
        let (&first, &last) = (expressions.first()?, expressions.last()?);
        if forms[first + 1..].iter().all(Form::is_attribute) {
            return Some(self.expr(&forms[first]));
        }
        *is_incomplete = true;
        let misplaced = (forms[first].span, ParseMistake::ResultNotLast);
        let (span, mistake) = self.slip(&forms[first..=last]).unwrap_or(misplaced);
        if !expressions.iter().any(|&index| matches!(forms[index].kind, FormKind::Invalid)) {
            self.fail(span, mistake);
        }
        Some(Expr { kind: ExprKind::Invalid, span })
    }

    fn define(&mut self, cursor: &mut Cursor<'_>, preamble: Preamble) -> Parsed<Definition> {
        let is_rec = self.take_rec(cursor);
        let target = self.part(cursor, Part::Name)?;
        let (name, annotation, value) = if let Some(parts) = target.list() {
            let mut header = Cursor::new(Keyword::Define, target.span, parts);
            let name = self.declared_name(&mut header)?;
            (name, None, self.function(&mut header, cursor).map(|kind| Expr { kind, span: cursor.span }))
        } else {
            let (name, annotation) = (self.variable(target)?, self.annotation(cursor)?);
            (name, annotation, self.last_part(cursor, Part::Value).map(|value| self.expr(value)))
        };
        let value = Some(value.unwrap_or(Expr { kind: ExprKind::Invalid, span: cursor.span }));
        let (promises, Preamble { doc, is_public, .. }) = (preamble.attributes.promises(), preamble);
        Ok(Definition {
            name,
            doc,
            is_public,
            promises,
            is_rec,
            annotation,
            value,
            extern_parameters: Vec::new(),
        })
    }

    pub(super) fn declared_name(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Name> {
        let form = self.part(cursor, Part::Name)?;
        self.variable(form)
    }

    fn extern_(&mut self, cursor: &mut Cursor<'_>, preamble: Preamble) -> Parsed<Definition> {
        let mut header = self.bracketed(cursor, Part::Header)?;
        let name = self.declared_name(&mut header)?;
        let extern_parameters = self.parameters(&mut header)?;
        let result = self.annotation(cursor)?;
        self.end(cursor)?;
        let parameters: Option<Vec<TypeExpr>> =
            extern_parameters.iter().map(|p| p.annotation.clone()).collect();
        let (Some(parameters), Some(result)) = (parameters, result) else {
            return Err(self.fail(cursor.span, ParseMistake::Missing(Keyword::Extern, Part::Type)));
        };
        let annotation =
            Some(TypeExpr { kind: TypeKind::Function(parameters, Box::new(result)), span: cursor.span });
        let (promises, Preamble { doc, is_public, .. }) = (preamble.attributes.promises(), preamble);
        Ok(Definition {
            name,
            doc,
            is_public,
            promises,
            is_rec: false,
            annotation,
            value: None,
            extern_parameters,
        })
    }

    fn import(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Import> {
        let form = self.last_part(cursor, Part::Path)?;
        match &form.kind {
            FormKind::Literal(Literal::String(path)) => {
                Ok(Import { path: path.to_string(), span: form.span })
            }
            _ => Err(self.unexpected(form, ParseMistake::Missing(Keyword::Import, Part::Path))),
        }
    }

    fn test(&mut self, form: &Form, parts: &[Form], doc: String) -> Parsed<Test> {
        match parts {
            [actual, arrow, expected] if self.is_named(arrow, "=>") => {
                Ok(Test { actual: self.expr(actual), expected: self.expr(expected), span: form.span, doc })
            }
            _ => Err(self.fail(form.span, ParseMistake::TestShape)),
        }
    }
}
