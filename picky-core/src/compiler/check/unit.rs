//! Files: what each imports and exports, its tests, its claims and its result.

use foldhash::HashMap;

use super::core::{Claim, Term, Test};
use super::expect::Expected;
use super::{Checker, Meaning};
use crate::compiler::diagnostic::{ClaimMistake, Mistake, Namespace, Reason};
use crate::compiler::order::Arrange;
use crate::compiler::parse::syntax::{self, Unit};
use crate::compiler::read::Symbol;
use crate::compiler::types::{DataId, Type, VariantId};
use crate::compiler::vocabulary::Class;
use crate::runtime::code::GlobalId;
use crate::runtime::code::wire::wire;
use crate::runtime::error::Span;

/// A file whose imports have been found.
pub(crate) struct LinkedUnit {
    pub unit: Unit,
    /// Each import's place among the files, and the span of its path.
    pub imports: Vec<(usize, Span)>,
    pub role: Role,
}

/// What a file is to its program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Import,
    /// The first file, which has the result and the exports.
    Root,
    /// One whose `pub` functions stand in for `extern`s. They count as exports until they are linked.
    Stubs,
    /// What a translation of a rule may call.
    Helpers,
    /// The first file of the module that the root replaces. It is there for its claims.
    Replaced,
}
wire!(enum Role { Import Root Stubs Helpers Replaced });

#[derive(Default)]
pub(super) struct Exports {
    pub names: Vec<(Namespace, Symbol, Meaning)>,
    pub datatypes: Vec<DataId>,
    is_incomplete: bool,
}

impl Checker<'_> {
    /// Returns the result of the root, and what each file exports that another file or a rule may use.
    pub(super) fn check_units(&mut self, units: &[LinkedUnit]) -> (Option<Term>, Vec<Exports>) {
        self.weight = units.iter().map(|linked| linked.unit.weight).sum();
        self.declare_built_in_datatypes();
        let (mut exports, mut result) = (Vec::new(), None);
        for (index, LinkedUnit { unit, imports, role }) in units.iter().enumerate() {
            let mark = self.scope.mark();
            (self.is_total, self.is_incomplete) = (unit.is_total, unit.is_incomplete);
            self.import(imports, &exports);
            let datatypes = self.declare_datatypes(&unit.datatypes, None);
            self.visible_datatypes.extend(&datatypes);
            self.visible_datatypes.arrange();
            let globals = self.check_definitions(
                unit,
                &datatypes,
                matches!(role, Role::Root | Role::Stubs | Role::Replaced),
            );
            let rules = unit.rules.iter().map(|rule| self.check_rule_type(rule)).collect();
            unit.tests.iter().for_each(|test| self.check_test(test));
            self.check_claims(&unit.claims);
            let own = unit
                .result
                .as_ref()
                .map(|result| self.top_level(result.span, |checker| checker.synth(result)));
            if *role == Role::Root {
                (result, self.rules) = (own, rules);
                self.note_top_level();
            }
            self.scope.restore(mark);
            if index + 1 < units.len() || !self.rules.is_empty() {
                exports.push(self.exports(unit, datatypes, &globals));
            }
        }
        // A capture's type is shared with later groups, which may have made it arithmetic.
        self.types.default_numbers(0);
        self.check_literals(result.as_ref());
        self.check_outward_keys(result.as_ref());
        self.expand_json(result.as_mut());
        (result, exports)
    }

    /// Does what has had to wait for their final types.
    pub(super) fn check_literals(&mut self, result: Option<&Term>) {
        self.refuse_huge_numbers();
        self.recover_digits(result);
        #[cfg(feature = "regex")]
        self.check_replacements(result);
    }

    /// A file's own definitions shadow what it imports. Two imports may share a name, as long as it is not used.
    fn import(&mut self, imports: &[(usize, Span)], exports: &[Exports]) {
        self.visible_datatypes.clear();
        let mut origins = HashMap::default();
        for &(index, span) in imports {
            self.is_incomplete |= exports[index].is_incomplete;
            self.visible_datatypes.extend(&exports[index].datatypes);
            let spent = self.types.spend(exports[index].names.len());
            if self.within_bounds(span, spent).is_none() {
                return;
            }
            for &(namespace, symbol, meaning) in &exports[index].names {
                let is_first = !origins.contains_key(&(namespace, symbol));
                let (first_index, first) = *origins.entry((namespace, symbol)).or_insert((index, span));
                let earlier = self.scope.get(namespace, symbol).filter(|_| !is_first);
                let shared = match (earlier, meaning) {
                    (Some(earlier), Meaning::Constructor(variant)) => self.beside(earlier, variant),
                    _ => None,
                };
                let alone = if first_index == index { meaning } else { Meaning::Ambiguous(first, span) };
                self.scope.bind(namespace, symbol, shared.unwrap_or(alone));
            }
        }
    }

    fn exports(&mut self, unit: &Unit, datatypes: Vec<DataId>, globals: &[GlobalId]) -> Exports {
        let mut names = Vec::new();
        for &data in &datatypes {
            names.push((Namespace::Types, self.types[data].name.symbol, Meaning::Datatype(data)));
            names.extend(self.types[data].constructors().iter().enumerate().map(|(index, variant)| {
                (Namespace::Values, variant.name.symbol, Meaning::Constructor(VariantId { data, index }))
            }));
        }
        for (definition, &global) in unit.definitions.iter().zip(globals) {
            if definition.is_public {
                names.push((Namespace::Values, definition.name.symbol, Meaning::Global(global)));
            } else {
                self.private.insert(definition.name.symbol, definition.name.span);
            }
        }
        Exports { names, datatypes, is_incomplete: unit.is_incomplete }
    }

    /// Checks something that nothing else refers to, and decides all that is still open in it.
    pub(super) fn top_level(&mut self, span: Span, check: impl FnOnce(&mut Self) -> Term) -> Term {
        let mark = self.types.mark();
        let term = check(self);
        self.settle_group();
        self.types.default_numbers(mark);
        // Nothing is generalised at this level, but the walk shows that the type is small enough to print.
        self.generalise(term.ty, span);
        term
    }

    /// Γ, x̄ : σ̄ ⊢ e ⇐ Boolean    σ̄ are data
    /// ─────────────────────────────────────
    ///       Γ ⊢ {claim {name x̄} e}
    fn check_claims(&mut self, claims: &[syntax::Claim]) {
        let mut seen = HashMap::default();
        for &syntax::Claim { name, is_sampled, ref function } in claims {
            if let Some(first) = seen.insert(name.symbol, name.span) {
                self.duplicate(name, first);
            }
            let count = if let syntax::ExprKind::Fun(it) = &function.kind { it.parameters.len() } else { 0 };
            let mut parameters = Vec::new();
            let function = self.top_level(name.span, |checker| {
                parameters.resize_with(count, || checker.types.unknown());
                let ty = checker.types.function(&parameters, Type::BOOLEAN);
                checker.check(function, Expected::new(ty, Reason::Claim))
            });
            if let Some(code) =
                parameters.into_iter().find(|&ty| !self.has_given_up && self.types.holds_code(ty))
            {
                self.report(name.span, Mistake::Claim(ClaimMistake::OfCode { found: self.show(code) }));
            }
            self.claims.push(Claim { name, is_sampled, function });
        }
    }

    /// Γ ⊢ a ⇒ τ    Γ ⊢ b ⇐ τ    τ has equality
    /// ────────────────────────────────────────
    ///           Γ ⊢ {test a => b}
    fn check_test(&mut self, test: &syntax::Test) {
        let mut expected = Term::invalid(test.span);
        let actual = self.top_level(test.span, |checker| {
            let ty = checker.types.unknown_of(Class::EQUATABLE);
            let actual = checker.check(&test.actual, Expected::new(ty, Reason::Context));
            expected = checker.check(&test.expected, Expected::new(ty, Reason::TestSide(test.actual.span)));
            actual
        });
        self.tests.push(Test { actual, expected, doc: test.doc.clone(), span: test.span });
    }
}
