//! The library's forms: `list`, `dict`, `set`, `update`, `stream-cons`, `if-some` and `implies`.

use foldhash::HashMap;

use super::core::{Connective, Scheme, Term, TermKind};
use super::expect::Expected;
use super::field::Access;
use super::{Checker, Rule};
use crate::compiler::diagnostic::{Count, ParseMistake, Reason};
use crate::compiler::parse::is_capitalised;
use crate::compiler::parse::syntax::{Call, ExprKind, IfSome};
use crate::compiler::types::{Head, Type};
use crate::compiler::vocabulary::Class;
use crate::runtime::error::Span;
use crate::runtime::library::{Form, PrimitiveId};

impl Checker<'_> {
    pub(super) fn check_form(
        &mut self,
        id: PrimitiveId,
        form: Form,
        call: &Call,
        span: Span,
        expected: Expected,
    ) -> Option<Term> {
        match form {
            Form::List => self.check_collection(id, Head::List, call, span, expected),
            Form::Dict => self.check_collection(id, Head::Map, call, span, expected),
            Form::Set => self.check_collection(id, Head::Set, call, span, expected),
            Form::StreamCons => self.check_stream_cons(call, span, expected),
            Form::IfSome => Some(self.check_if_some(call, span, expected)),
            Form::Implies => self.check_implies(call, span, expected),
            Form::Literal(extension) => {
                self.synth_literal_form(extension, call, span).map(|term| self.subsume(term, expected))
            }
            Form::Update => self.synth_update(call, span).map(|term| self.subsume(term, expected)),
            Form::Format => self.synth_format(id, call, span).map(|term| self.subsume(term, expected)),
        }
    }

    ///        Γ ⊢ eᵢ ⇐ τ                  Γ ⊢ kᵢ ⇐ κ    Γ ⊢ vᵢ ⇐ τ    κ a key
    /// ──────────────────────────         ───────────────────────────────────
    /// Γ ⊢ {list eᵢ …} ⇐ (List τ)           Γ ⊢ {dict kᵢ vᵢ …} ⇐ (Map κ τ)
    fn check_collection(
        &mut self,
        id: PrimitiveId,
        head: Head,
        call: &Call,
        span: Span,
        expected: Expected,
    ) -> Option<Term> {
        let (rule, count, classes): (_, _, &[Class]) = match head {
            Head::Map => (Rule::Dict, Count::Even, &[Class::KEY, Class::ANY]),
            Head::Set => (Rule::Set, Count::Any, &[Class::KEY]),
            _ => (Rule::List, Count::Any, &[Class::ANY]),
        };
        self.trace.refine(rule);
        self.positional(call, span, count)?;
        let columns: Vec<Type> = classes.iter().map(|&class| self.types.unknown_of(class)).collect();
        let ty = self.types.apply(head, &columns);
        let fits = self.types.unify(expected.ty, ty).is_ok();
        let mut columns: Vec<_> = columns
            .iter()
            .map(|&column| Expected::new(column, expected.reason).shared(Reason::Element))
            .collect();
        let parts = call.arguments.iter().enumerate().map(|(index, part)| {
            let expected = columns[index % classes.len()].next(self, part.value.span);
            self.check(&part.value, expected)
        });
        let term = Term { kind: TermKind::Apply(id, parts.collect()), ty, span };
        Some(if fits { term } else { self.subsume(term, expected) })
    }

    /// Γ ⊢ h ⇐ τ    Γ ⊢ t ⇐ (Stream τ)
    /// ──────────────────────────────────
    /// Γ ⊢ {stream-cons h t} ⇐ (Stream τ)
    fn check_stream_cons(&mut self, call: &Call, span: Span, expected: Expected) -> Option<Term> {
        self.trace.refine(Rule::StreamCons);
        self.positional(call, span, Count::Exactly(2))?;
        let element = self.types.unknown();
        let ty = self.types.apply(Head::Stream, &[element]);
        let [head, tail] = self.arguments(call, &[element, ty], ty, span, expected).try_into().ok()?;
        let delayed = Term {
            ty: self.types.function(&[], ty),
            span: tail.span,
            kind: TermKind::Fun(Vec::new(), tail.into()),
        };
        Some(Term { kind: TermKind::StreamCons(Box::new(head), Box::new(delayed)), ty, span })
    }

    /// Γ, x₁ : σ₁ … xᵢ₋₁ : σᵢ₋₁ ⊢ oᵢ ⇐ (Option σᵢ)    Γ, x̄ : σ̄ ⊢ t ⇐ τ    Γ ⊢ e ⇐ τ
    /// ────────────────────────────────────────────────────────────────────────────
    ///                    Γ ⊢ {if-some {[xᵢ oᵢ] …} t e} ⇐ τ
    fn check_if_some(&mut self, call: &Call, span: Span, expected: Expected) -> Term {
        self.trace.refine(Rule::IfSome);
        let is_plain = call.arguments.iter().all(|argument| argument.label.is_none());
        let Some(IfSome { bindings, then, otherwise }) = call.as_if_some().filter(|_| is_plain) else {
            // Its names are unknown, so nothing inside it can be checked.
            if !call.arguments.iter().any(|argument| matches!(argument.value.kind, ExprKind::Invalid)) {
                self.report(span, ParseMistake::IfSomeShape);
            }
            return self.abandon(span, expected);
        };
        let (mark, mut bound) = (self.scope.mark(), Vec::with_capacity(bindings.len()));
        for (name, annotation, option) in bindings {
            if is_capitalised(&self.symbols[name.symbol]) {
                self.report(
                    name.span,
                    ParseMistake::CapitalisedVariable(self.symbols[name.symbol].to_owned()),
                );
            }
            let (ty, faults) = (self.annotation_or_unknown(annotation), self.faults);
            let reason = annotation.map_or(Reason::Optional, |it| Reason::Annotation(it.span));
            let expected = Expected::new(self.option_of(ty), reason);
            let option = self.check(option, expected);
            if self.faults > faults {
                self.give_up_on(ty);
            }
            bound.push((self.bind_local(name, Scheme::plain(ty)), option));
        }
        let mut branches = expected.shared(Reason::Branch);
        let then = self.check(then, branches.next(self, then.span));
        self.scope.restore(mark);
        let otherwise = self.check(otherwise, branches.next(self, otherwise.span));
        Term { kind: TermKind::IfSome(bound, Box::new([then, otherwise])), ty: expected.ty, span }
    }

    ///  Γ ⊢ p ⇐ Boolean    Γ ⊢ c ⇐ Boolean
    /// ───────────────────────────────────
    ///     Γ ⊢ {implies p c} ⇐ Boolean
    fn check_implies(&mut self, call: &Call, span: Span, expected: Expected) -> Option<Term> {
        self.trace.refine(Rule::Implies);
        self.positional(call, span, Count::Exactly(2))?;
        let ty = Type::BOOLEAN;
        let [premise, conclusion] = self.arguments(call, &[ty, ty], ty, span, expected).try_into().ok()?;
        let unless =
            Term { span: premise.span, kind: TermKind::Apply(PrimitiveId::own("not"), vec![premise]), ty };
        Some(Term { kind: TermKind::Logic(Connective::Or, vec![unless, conclusion]), ty, span })
    }

    /// Γ ⊢ r ⇒ ρ    ρ a record with fields fᵢ : τᵢ    Γ ⊢ eᵢ ⇐ τᵢ
    /// ──────────────────────────────────────────────────────────
    ///               Γ ⊢ {update r fᵢ: eᵢ …} ⇒ ρ
    fn synth_update(&mut self, call: &Call, span: Span) -> Option<Term> {
        self.trace.refine(Rule::Update);
        let shape = call.arguments.split_first().filter(|(record, changes)| {
            record.label.is_none()
                && !changes.is_empty()
                && changes.iter().all(|change| change.label.is_some())
        });
        let Some((record, changes)) = shape else {
            self.report(span, ParseMistake::UpdateShape);
            return None;
        };
        let record = self.synth(&record.value);
        let (mut fields, mut seen) = (Vec::new(), HashMap::default());
        for (label, value) in changes.iter().filter_map(|change| Some((change.label?, &change.value))) {
            if let Some(first) = seen.insert(label.symbol, label.span) {
                self.duplicate(label, first);
            }
            let ty = self.field_type(record.ty, label, Access::Update(span));
            fields.push((label.symbol, self.check(value, Expected::new(ty, Reason::Field(label.span)))));
        }
        Some(Term { ty: record.ty, kind: TermKind::Update(Box::new(record), fields), span })
    }
}
