//! `cases` and its patterns.

use super::alternative::Variables;
use super::core::{Clause, LocalId, Pattern, Scheme, TermKind};
use super::expect::Expected;
use super::{Checker, Meaning, coverage};
use crate::compiler::bounds::Bound;
use crate::compiler::diagnostic::{Mistake, ParseMistake, Reason};
use crate::compiler::parse::syntax::{self, Expr, Labelled, PatternKind};
use crate::compiler::read::{Literal, Name};
use crate::compiler::types::{Head, Type};
use crate::runtime::error::Span;

impl Checker<'_> {
    /// Γ ⊢ e ⇒ σ    pᵢ : σ ⊣ Γᵢ    Γ, Γᵢ ⊢ bᵢ ⇐ τ    the pᵢ cover σ, and each is reached
    /// ─────────────────────────────────────────────────────────────────────────────────
    ///                          Γ ⊢ {cases e [pᵢ bᵢ] …} ⇐ τ
    ///
    /// A guard g adds Γ, Γᵢ ⊢ g ⇐ Boolean, and its clause covers nothing.
    pub(super) fn check_cases(
        &mut self,
        subject: &Expr,
        clauses: &[syntax::Clause],
        span: Span,
        expected: Expected,
    ) -> TermKind {
        let subject = self.synth(subject);
        // The patterns decide the subject's type, so all of them go before any body.
        let faults = self.faults;
        let mut subjects = Expected::new(subject.ty, Reason::Subject(subject.span)).shared(Reason::Pattern);
        let mut patterns = Vec::with_capacity(clauses.len());
        for syntax::Clause { pattern, .. } in clauses {
            let (mark, first) = (self.scope.mark(), self.locals.len());
            let pattern = self.pattern(
                pattern,
                subjects.next(self, pattern.span),
                &mut Variables::starting_at(LocalId(first)),
            );
            patterns.push((pattern, first..self.locals.len()));
            self.scope.restore(mark);
        }
        if self.faults == faults && !self.types.is_error(subject.ty) {
            self.check_coverage(
                patterns
                    .iter()
                    .zip(clauses)
                    .map(|((pattern, _), clause)| (pattern, clause.guard.is_some()))
                    .collect(),
                clauses,
                subject.span,
                span,
            );
        }
        let mut branches = expected.shared(Reason::Branch);
        let clauses = patterns.into_iter().zip(clauses).map(
            |((pattern, locals), syntax::Clause { guard, body, .. })| {
                let mark = self.scope.mark();
                locals.for_each(|local| self.bring_into_scope(LocalId(local)));
                let guard =
                    guard.as_ref().map(|guard| self.check(guard, Expected::new(Type::BOOLEAN, Reason::Test)));
                let body = self.check(body, branches.next(self, body.span));
                self.scope.restore(mark);
                Clause { pattern, guard, body }
            },
        );
        TermKind::Cases(Box::new(subject), clauses.collect())
    }

    fn check_coverage(
        &mut self,
        patterns: Vec<(&Pattern, bool)>,
        clauses: &[syntax::Clause],
        subject: Span,
        span: Span,
    ) {
        let Ok(coverage) = coverage::analyse(&patterns, &self.types, self.symbols, &mut self.coverage_budget)
        else {
            return self.report(span, Mistake::TooLarge(Bound::CoverageWork));
        };
        if let Some(missing) = coverage.missing {
            let has_guards = clauses.iter().any(|clause| clause.guard.is_some());
            self.report(subject, Mistake::NonExhaustive { missing, has_guards });
        }
        for (clause, _) in clauses.iter().zip(coverage.is_reached).filter(|(_, is_reached)| !is_reached) {
            self.report(clause.pattern.span, Mistake::UnreachableCase { clause: clause.span });
        }
    }

    /// p : τ ⊣ Γ′
    pub(super) fn pattern(
        &mut self,
        pattern: &syntax::Pattern,
        expected: Expected,
        variables: &mut Variables,
    ) -> Pattern {
        let span = pattern.span;
        self.check_memory(span);
        if self.has_given_up {
            return Pattern::Any;
        }
        match &pattern.kind {
            PatternKind::Wildcard => Pattern::Any,
            PatternKind::Variable(name) => Pattern::Bind(self.bind_variable(*name, expected.ty, variables)),
            PatternKind::Literal(literal) => {
                let ty = if let Literal::Integer(_) = literal {
                    Type::NUMBER
                } else {
                    self.synth_literal(literal, span).ty
                };
                self.expect_pattern(span, ty, expected);
                Pattern::Literal(literal.clone())
            }
            PatternKind::List(items, rest) => {
                let element = self.types.unknown();
                let list = self.types.apply(Head::List, &[element]);
                self.expect_pattern(span, list, expected);
                let items = items
                    .iter()
                    .map(|item| self.pattern(item, Expected { ty: element, ..expected }, variables));
                let items = items.collect();
                Pattern::List(
                    items,
                    rest.as_ref()
                        .map(|rest| self.pattern(rest, Expected { ty: list, ..expected }, variables).into()),
                )
            }
            PatternKind::Constructor(name, fields) => {
                self.variant_pattern(*name, fields, span, expected, variables).unwrap_or_else(|| {
                    fields
                        .iter()
                        .for_each(|field| _ = self.pattern(&field.value, Expected::ANYTHING, variables));
                    self.faults += 1;
                    Pattern::Any
                })
            }
            PatternKind::Or(alternatives) => self.or_pattern(alternatives, expected, variables),
            PatternKind::Invalid(names) => {
                names.iter().for_each(|&name| _ = self.bind_local(name, Scheme::plain(Type::ERROR)));
                self.faults += 1;
                Pattern::Any
            }
        }
    }

    fn expect_pattern(&mut self, span: Span, ty: Type, expected: Expected) {
        // Patterns that met an erroneous type need not agree with each other, so their coverage means nothing.
        if !self.expect(span, ty, expected) || self.types.is_error(expected.ty) {
            self.give_up_on(ty);
        }
    }

    fn variant_pattern(
        &mut self,
        name: Name,
        fields: &[Labelled<syntax::Pattern>],
        span: Span,
        expected: Expected,
        variables: &mut Variables,
    ) -> Option<Pattern> {
        let chosen = self.constructor_for(name.symbol, expected.ty);
        let Meaning::Constructor(variant) = self.resolve_guided(name, chosen, expected.ty)? else {
            self.report(name.span, ParseMistake::NotAPattern);
            return None;
        };
        let (types, ty) = self.variant_type(variant, span);
        self.expect_pattern(span, ty, expected);
        let positions = if fields.iter().any(|field| field.label.is_some()) {
            self.field_positions(variant, fields, span)?
        } else if fields.len() == types.len() {
            (0..fields.len()).map(Some).collect()
        } else {
            let (variant, found) = (self.spell(name.symbol), fields.len());
            self.report(span, Mistake::PatternArity { variant, expected: types.len(), found });
            return None;
        };
        let fields = fields.iter().zip(positions).enumerate().map(|(index, (field, at))| {
            let reason =
                field.label.map_or(Reason::Argument(name.span, index), |label| Reason::Field(label.span));
            let expected = Expected::new(at.map_or(Type::ERROR, |at| types[at]), reason);
            (at.unwrap_or(0), self.pattern(&field.value, expected, variables))
        });
        Some(Pattern::Variant(variant, fields.collect()))
    }
}
