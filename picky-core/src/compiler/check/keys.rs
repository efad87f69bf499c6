//! The rule that a Map's key is a Number or a String, where no `dict` function enforces it.
//!
//! A program can only fill a Map through those functions. Rust and input data fill one by its type alone, so each
//! type that faces them is searched for keys, as is each type that is written out.

use super::Checker;
use super::core::{Body, Term};
use super::expect::Expected;
use crate::compiler::diagnostic::Reason;
use crate::compiler::types::Type;
use crate::compiler::vocabulary::Class;
use crate::runtime::error::Span;

impl Checker<'_> {
    /// Reports a key that is known to be of a wrong type.
    pub(super) fn check_key(&mut self, span: Span, key: Type) -> bool {
        if self.types.head(key).is_none() {
            return true;
        }
        let any_key = self.types.unknown_of(Class::KEY);
        self.expect(span, key, Expected::new(any_key, Reason::Context))
    }

    /// Checks the keys in a type. Returns them, unless one is wrong.
    pub(super) fn check_keys_in(&mut self, span: Span, ty: Type) -> Option<Vec<Type>> {
        let keys = self.types.keys_in(ty);
        self.within_bounds(span, keys).filter(|keys| keys.iter().all(|&key| self.check_key(span, key)))
    }

    /// Checks the keys in each type that the outside sees, and lets those that are still open be keys only.
    pub(super) fn check_outward_keys(&mut self, result: Option<&Term>) {
        let outward = self.globals.iter().filter(|it| it.is_exported || matches!(it.body, Body::Capture));
        let outward = outward.filter(|it| !it.is_faulty).map(|it| (it.name.span, it.scheme.ty));
        for (span, ty) in outward.chain(result.map(|it| (it.span, it.ty))).collect::<Vec<_>>() {
            let keys = self.check_keys_in(span, ty);
            keys.into_iter().flatten().for_each(|key| self.types.restrict_to_keys(key));
        }
    }
}
