//! The memory that forms will take as syntax and as core terms, estimated before any of it is spent.

use crate::compiler::read::{Form, FormKind, Symbols};
use crate::compiler::vocabulary::Keyword;

const ATOM: usize = 128;
/// A call, with the lists of its arguments, less the atom that its callee does not need.
const LIST: usize = 176;
/// A declaration is also copied into the checker's tables, the interface and the code.
const DECLARATION_FACTOR: usize = 4;

/// The estimate, in bytes.
pub(super) fn weigh(forms: &[Form], symbols: &Symbols) -> usize {
    forms.iter().map(|form| weigh_one(form, symbols)).sum()
}

fn weigh_one(form: &Form, symbols: &Symbols) -> usize {
    match &form.kind {
        FormKind::Select(receiver, _) => ATOM + weigh_one(receiver, symbols),
        FormKind::List(_, parts) => {
            let head = parts.first().and_then(Form::name);
            let declared = match head.and_then(|name| Keyword::named(&symbols[name.symbol])) {
                Some(Keyword::DefineType | Keyword::DefineRecord | Keyword::Extern) => parts.len(),
                Some(Keyword::WithType) => parts.len() - 1,
                _ => 0,
            };
            let (declarations, others) = parts.split_at(declared);
            LIST + DECLARATION_FACTOR * weigh(declarations, symbols) + weigh(others, symbols)
        }
        _ => ATOM,
    }
}
