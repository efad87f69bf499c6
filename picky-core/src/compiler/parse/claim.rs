//! `claim`.

use super::attribute::Attributes;
use super::cursor::Cursor;
use super::syntax::{Claim, Expr};
use super::{Parsed, Parser, is_capitalised};
use crate::compiler::diagnostic::Part;
use crate::compiler::read::Form;
use crate::compiler::vocabulary::{Attribute, Keyword};

impl Parser<'_> {
    /// The name is not reserved, so `may_be_call` says whether this could be a result that calls a function of that name.
    /// No call has a first argument with a type in it.
    pub(super) fn is_claim(&self, form: &Form, may_be_call: &dyn Fn() -> bool) -> bool {
        let Some([head, rest @ ..]) = form.list() else { return false };
        let has_types = |header: &[Form]| {
            let is_name =
                |name: &str| Keyword::named(name).is_none() && !is_capitalised(name) && name != "update";
            header.first().and_then(|name| self.spelling(name)).is_some_and(is_name)
                && header.iter().any(Form::is_colon)
        };
        self.is_named(head, Keyword::Claim.name())
            && (rest.first().and_then(Form::list).is_some_and(has_types) || !may_be_call())
    }

    pub(super) fn claim(&mut self, form: &Form, attributes: &Attributes) -> Parsed<Claim> {
        let mut cursor = Cursor::new(Keyword::Claim, form.span, form.list().map_or(&[], |parts| &parts[1..]));
        let mut header = self.bracketed(&mut cursor, Part::Header)?;
        let name = self.declared_name(&mut header)?;
        let function = Expr { kind: self.function(&mut header, &mut cursor)?, span: form.span };
        Ok(Claim { name, is_sampled: attributes.get(Attribute::Sampled).is_some(), function })
    }
}
