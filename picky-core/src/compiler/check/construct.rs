//! Constructors and predicates.

use super::core::{Clause, Pattern, Term, TermKind};
use super::expect::Expected;
use super::{Checker, Rule};
use crate::compiler::diagnostic::{Count, Mistake, ParseMistake, nearest};
use crate::compiler::parse::syntax::{Call, Labelled};
use crate::compiler::read::Literal;
use crate::compiler::types::{Type, VariantId};
use crate::runtime::error::Span;

impl Checker<'_> {
    /// The types of a variant's fields and of its values, with fresh variables for the datatype's parameters.
    pub(super) fn variant_type(&mut self, variant: VariantId, span: Span) -> (Vec<Type>, Type) {
        let ty = self.types.fresh_instance(variant.data);
        let mut substitution = self.types.arguments_of(variant.data, ty);
        let mut fields: Vec<Type> = self.types[variant].fields.iter().map(|field| field.ty).collect();
        if !substitution.is_empty() {
            fields.iter_mut().for_each(|field| *field = self.instantiate(span, *field, &mut substitution));
        }
        self.spend(span, (fields.len() + substitution.len()) / 8);
        (fields, ty)
    }

    pub(super) fn synth_constructor(&mut self, variant: VariantId, span: Span) -> Term {
        let (fields, result) = self.variant_type(variant, span);
        let ty = if fields.is_empty() { result } else { self.types.function(&fields, result) };
        self.as_value(ty, span, |fields| {
            TermKind::Construct(variant, fields.into_iter().enumerate().collect())
        })
    }

    pub(super) fn synth_predicate(&mut self, variant: VariantId, span: Span) -> Term {
        let subject = self.types.fresh_instance(variant.data);
        let ty = self.types.function(&[subject], Type::BOOLEAN);
        let answer =
            |answer| Term { kind: TermKind::Literal(Literal::Boolean(answer)), ty: Type::BOOLEAN, span };
        let clause = |pattern, holds| Clause { pattern, guard: None, body: answer(holds) };
        self.add_hidden_terms(span, 2);
        let clauses = vec![clause(Pattern::Variant(variant, Vec::new()), true), clause(Pattern::Any, false)];
        self.as_value(ty, span, |mut subject| TermKind::Cases(Box::new(subject.remove(0)), clauses))
    }

    /// C : ∀ᾱ. (σᵢ … -> (T ᾱ))    Γ ⊢ aᵢ ⇐ σᵢ[τ̄/ᾱ]
    /// ───────────────────────────────────────────
    ///            Γ ⊢ {C aᵢ …} ⇐ (T τ̄)
    pub(super) fn check_construct(
        &mut self,
        variant: VariantId,
        call: &Call,
        span: Span,
        expected: Expected,
    ) -> Option<Term> {
        self.trace.refine(Rule::Construct);
        let (field_types, ty) = self.variant_type(variant, span);
        let is_by_name = match call.arguments.first() {
            Some(_) => call.arguments.iter().any(|argument| argument.label.is_some()),
            None => !self.types[variant].positions.is_empty(),
        };
        let positions = if is_by_name {
            self.field_positions(variant, &call.arguments, span)?
        } else {
            let (own, found) = (&self.types[variant], call.arguments.len());
            if found < own.fields.len()
                && own.fields[found..].iter().all(|field| field.default.is_some())
                && let Some(first) = own.fields[0].name
            {
                let [variant, example] = [own.name, first].map(|name| self.symbols[name.symbol].to_owned());
                self.report(
                    span,
                    Mistake::DefaultsByPosition { variant, expected: field_types.len(), found, example },
                );
                return None;
            }
            self.positional(call, span, Count::Exactly(field_types.len()))?;
            (0..field_types.len()).map(Some).collect()
        };
        let parameters: Vec<Type> =
            positions.iter().map(|at| at.map_or(Type::ERROR, |at| field_types[at])).collect();
        let arguments = self.arguments(call, &parameters, ty, span, expected);
        // A field that is misspelt would be reported again as missing.
        let kind = match positions.into_iter().collect::<Option<Vec<usize>>>() {
            Some(positions) => {
                let mut fields = positions.into_iter().zip(arguments).collect();
                self.add_defaults(variant, &field_types, &mut fields, span);
                TermKind::Construct(variant, fields)
            }
            None => TermKind::Invalid,
        };
        Some(Term { kind, ty, span })
    }

    /// The position of each field that is given by name, or `None` for one that has been reported.
    pub(super) fn field_positions<T>(
        &mut self,
        variant: VariantId,
        fields: &[Labelled<T>],
        span: Span,
    ) -> Option<Vec<Option<usize>>> {
        let mut given: Vec<Option<Span>> = vec![None; self.types[variant].fields.len()];
        let mut positions = Vec::with_capacity(fields.len());
        for field in fields {
            let Some(label) = field.label else {
                self.report(span, ParseMistake::MixedFields);
                return None;
            };
            let position = self.types[variant].positions.get(&label.symbol).copied();
            match position.map(|at| given[at].replace(label.span)) {
                Some(None) => self.trace.note_field(label, variant.data),
                Some(Some(first)) => self.duplicate(label, first),
                None if self.has_given_up => {}
                None => {
                    let names = self.types[variant].fields.iter().filter_map(|field| field.name);
                    let known: Vec<String> = names.take(2_000).map(|name| self.spell(name.symbol)).collect();
                    let (field, owner) =
                        (self.spell(label.symbol), self.spell(self.types[variant].name.symbol));
                    let nearest = nearest(&field, known.iter().map(String::as_str));
                    self.report(
                        label.span,
                        Mistake::UnknownField { field, owner: Some(owner), nearest, known },
                    );
                }
            }
            positions.push(position);
        }
        Some(positions)
    }

    fn add_defaults(
        &mut self,
        variant: VariantId,
        types: &[Type],
        fields: &mut Vec<(usize, Term)>,
        span: Span,
    ) {
        let mut is_given = vec![false; types.len()];
        fields.iter().for_each(|&(at, _)| is_given[at] = true);
        let (mut missing, given) = (Vec::new(), fields.len());
        fields.reserve_exact(types.len().saturating_sub(given));
        for (at, field) in self.types[variant].fields.iter().enumerate().filter(|&(at, _)| !is_given[at]) {
            let Some(default) = field.default else {
                missing
                    .extend(field.name.filter(|_| missing.len() < 2_000).map(|name| self.spell(name.symbol)));
                continue;
            };
            let callee =
                Term { kind: TermKind::Global(default), ty: self.globals[default.0].scheme.ty, span };
            fields
                .push((at, Term { kind: TermKind::Call(Box::new(callee), Vec::new()), ty: types[at], span }));
        }
        self.add_hidden_terms(span, fields.len() - given);
        self.spend(span, 4 * types.len());
        if !missing.is_empty() {
            self.report(
                span,
                Mistake::MissingFields { variant: self.spell(self.types[variant].name.symbol), missing },
            );
        }
    }
}
