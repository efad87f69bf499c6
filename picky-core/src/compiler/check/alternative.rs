//! The variables of a pattern, which the alternatives of an `or` share.

use foldhash::HashMap;

use super::core::{LocalId, Pattern};
use super::expect::Expected;
use super::{Checker, Meaning};
use crate::compiler::diagnostic::{Mistake, Namespace, Reason};
use crate::compiler::order::Arrange;
use crate::compiler::parse::syntax;
use crate::compiler::read::{Name, Symbol};
use crate::compiler::types::Type;

/// What the pattern of one clause has bound so far.
pub(super) struct Variables {
    first: LocalId,
    /// Those that are in scope.
    bound: Vec<LocalId>,
    /// Those of earlier alternatives.
    shared: HashMap<Symbol, LocalId>,
}

impl Variables {
    pub fn starting_at(first: LocalId) -> Self {
        Self { first, bound: Vec::new(), shared: HashMap::default() }
    }
}

impl Checker<'_> {
    pub(super) fn bind_variable(&mut self, name: Name, ty: Type, variables: &mut Variables) -> LocalId {
        let is_repeated = matches!(self.scope.get(Namespace::Values, name.symbol), Some(Meaning::Local(it)) if it >= variables.first);
        let local = match variables.shared.get(&name.symbol).filter(|_| !is_repeated) {
            Some(&local) => {
                let earlier = &self.locals[local.0];
                self.expect(
                    name.span,
                    ty,
                    Expected::new(earlier.scheme.ty, Reason::Pattern(earlier.name.span)),
                );
                self.trace.note_use(name.span, Meaning::Local(local));
                self.bring_into_scope(local);
                local
            }
            None => self.bind_distinct(name, ty, variables.first),
        };
        variables.bound.push(local);
        local
    }

    ///   pᵢ : τ ⊣ Γ′
    /// ──────────────────
    /// {or pᵢ …} : τ ⊣ Γ′
    pub(super) fn or_pattern(
        &mut self,
        alternatives: &[syntax::Pattern],
        expected: Expected,
        variables: &mut Variables,
    ) -> Pattern {
        let (faults, mark, start) = (self.faults, self.scope.mark(), variables.bound.len());
        let (mut patterns, mut bound) = (Vec::new(), Vec::new());
        for alternative in alternatives {
            patterns.push(self.pattern(alternative, expected, variables));
            self.scope.restore(mark);
            let own = variables.bound.split_off(start);
            variables.shared.extend(own.iter().map(|&local| (self.locals[local.0].name.symbol, local)));
            bound.push(own);
        }
        let mut all = bound.concat();
        self.spend(alternatives[0].span, all.len());
        all.arrange();
        all.dedup();
        // An alternative that is wrong already may have lost its variables.
        let lacking = alternatives.iter().zip(bound).filter(|(_, own)| own.len() < all.len());
        let is_sound = self.faults == faults;
        for (alternative, mut own) in lacking.filter(|_| is_sound) {
            own.arrange();
            if let Some(missing) = all.iter().find(|local| own.binary_search(local).is_err()) {
                let Name { symbol, span } = self.locals[missing.0].name;
                self.report(
                    alternative.span,
                    Mistake::UnboundInAlternative { name: self.spell(symbol), bound: span },
                );
            }
        }
        all.iter().for_each(|&local| self.bring_into_scope(local));
        variables.bound.extend(all);
        Pattern::Or(patterns)
    }
}
