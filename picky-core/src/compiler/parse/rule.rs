//! `define-rule`, and the text of a rule.

use super::cursor::Cursor;
use super::syntax::{Expr, ExprKind, RuleType};
use super::{Parsed, Parser};
use crate::compiler::diagnostic::{ParseMistake, Part};
use crate::compiler::read::{Form, FormKind};
use crate::compiler::vocabulary::{Keyword, Promises};
use crate::runtime::error::Span;

impl Parser<'_> {
    /// The name is not reserved. No call stands after `pub`, or has a colon after a bracket.
    pub(super) fn is_rule_type(&self, form: &Form, is_public: bool) -> bool {
        let Some([head, rest @ ..]) = form.list() else { return false };
        self.is_named(head, Keyword::DefineRule.name())
            && (is_public
                || matches!(rest, [header, colon, _] if header.list().is_some() && colon.is_colon()))
    }

    pub(super) fn rule_type(
        &mut self,
        cursor: &mut Cursor<'_>,
        doc: String,
        promises: Promises,
    ) -> Parsed<RuleType> {
        let mut header = self.bracketed(cursor, Part::Header)?;
        let name = self.part(&mut header, Part::Name).and_then(|name| self.capitalised(name))?;
        let parameters = self.parameters(&mut header)?;
        let result = self.annotation(cursor)?;
        self.end(cursor)?;
        let parameters =
            parameters.into_iter().map(|it| Some((it.name, it.annotation?))).collect::<Option<_>>();
        let Some((parameters, result)) = parameters.zip(result) else {
            return Err(self.fail(cursor.span, ParseMistake::Missing(Keyword::DefineRule, Part::Type)));
        };
        Ok(RuleType { name, doc, promises, parameters, result })
    }

    /// The one expression that a rule is. Nothing here can parse a definition, an import or a test.
    pub(super) fn rule(&mut self, forms: &[Form], whole: Span) -> Expr {
        let (span, mistake) = match forms {
            [only] => return self.expr(only),
            [] => (whole, ParseMistake::NotOneExpression),
            [_, second, ..] => self.slip(forms).unwrap_or((second.span, ParseMistake::NotOneExpression)),
        };
        if !forms.iter().any(|form| matches!(form.kind, FormKind::Invalid)) {
            self.fail(span, mistake);
        }
        Expr { kind: ExprKind::Invalid, span }
    }
}
