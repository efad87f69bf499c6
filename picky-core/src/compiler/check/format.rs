//! `format`: its holes, and the types that their specs demand.

use super::core::{Term, TermKind};
use super::{Checker, Rule};
use crate::compiler::diagnostic::{Count, Mistake, ParseMistake, SpecPart};
use crate::compiler::parse::syntax::{Call, ExprKind};
use crate::compiler::parse::template::{self, Hole, Piece};
use crate::compiler::read::{Literal, Name, Symbol};
use crate::compiler::types::{Head, Type};
use crate::compiler::vocabulary::Class;
use crate::runtime::error::Span;
use crate::runtime::extension::Extension;
use crate::runtime::library::PrimitiveId;
use crate::runtime::values::spec::Spec;

/// A value that is shown with a spec.
#[derive(Clone, Copy)]
pub(super) struct Shown {
    ty: Type,
    hole: Symbol,
    template: Span,
}

impl Checker<'_> {
    /// The core keeps the pieces of the text, in order. A hole with no spec may have any type.
    pub(super) fn synth_format(&mut self, id: PrimitiveId, call: &Call, span: Span) -> Option<Term> {
        self.trace.refine(Rule::Format);
        self.positional(call, span, Count::Any)?;
        let first = call.arguments.first().map(|first| (&first.value.kind, first.value.span));
        let Some((ExprKind::Literal(Literal::String(text)), at)) = first else {
            if !matches!(first, Some((ExprKind::Invalid, _))) {
                self.report(first.map_or(span, |(_, at)| at), ParseMistake::TemplateNotLiteral);
            }
            return None;
        };
        let pieces = template::pieces(text).map_err(|mistake| self.report(at, mistake)).ok()?;
        let (holes, found) = (
            pieces.iter().filter(|piece| matches!(piece, Piece::Hole(Hole { path: None, .. }))).count(),
            call.arguments.len() - 1,
        );
        if holes != found {
            self.report(span, Mistake::TemplateArity { holes, found });
            return None;
        }
        self.add_hidden_terms(at, pieces.len());
        let mut values = call.arguments[1..].iter();
        let mut starts = template::hole_starts(self.sources.text(at));
        let parts = pieces.into_iter().filter_map(|piece| match piece {
            _ if self.has_given_up => None,
            Piece::Text(text) => Some(self.synth_literal(&Literal::String(text.into()), at)),
            Piece::Hole(Hole { written, path, spec }) => {
                let start = starts.next();
                let value = match path {
                    Some(path) => self.synth_path(path, at, start)?,
                    None => self.synth(&values.next()?.value),
                };
                Some(match spec {
                    Some(spec) => self.synth_formatted(value, spec, written, at),
                    None => value,
                })
            }
        });
        Some(Term { kind: TermKind::Apply(id, parts.collect()), ty: Type::STRING, span })
    }

    /// `start` is where the path is in the template. One that is spelt with escapes has the span of the whole.
    fn synth_path(&mut self, path: &str, template: Span, start: Option<usize>) -> Option<Term> {
        let start = start.filter(|&at| self.sources.text(template)[at..].starts_with(path));
        let mut next = start.map(|at| template.start + at as u32);
        self.add_hidden_terms(template, path.matches('.').count());
        let names = path.split('.').map(|name| {
            let span = next.map_or(template, |start| Span { start, end: start + name.len() as u32 });
            next = next.map(|_| span.end + 1);
            Name { symbol: self.symbols.intern(name), span }
        });
        let names: Vec<Name> = names.collect();
        let (&variable, fields) = names.split_first()?;
        let receiver = self.synth_name(variable);
        Some(fields.iter().fold(receiver, |receiver, &field| {
            self.synth_select(receiver, field, variable.span.to(field.span))
        }))
    }

    /// Γ ⊢ e ⇒ τ    each part of s suits τ
    /// ───────────────────────────────────
    ///        Γ ⊢ e:s ⇒ String
    fn synth_formatted(&mut self, value: Term, spec: Spec, hole: &str, template: Span) -> Term {
        self.add_hidden_terms(template, 1);
        let shown = Shown { ty: value.ty, hole: self.symbols.intern(hole), template };
        let demands = [
            (spec.radix.is_some(), SpecPart::Radix),
            (spec.has_plus, SpecPart::Sign),
            (spec.has_zeros, SpecPart::Zeros),
            (spec.precision.is_some(), SpecPart::Precision),
        ];
        let fits = demands.into_iter().all(|(is_there, part)| !is_there || self.demand(shown, part));
        if fits && spec.precision.is_some() {
            self.precisions.push(shown);
        }
        Term { span: value.span, kind: TermKind::Formatted(Box::new(value), spec), ty: Type::STRING }
    }

    fn demand(&mut self, shown: Shown, part: SpecPart) -> bool {
        let wanted = match part {
            SpecPart::Radix => Type::NUMBER,
            SpecPart::Sign | SpecPart::Zeros => self.types.unknown_of(Class::ARITHMETIC),
            // This keeps the type from being generalised before `settle_precisions` has seen it.
            SpecPart::Precision => self.types.unknown_of(Class::ORDERED),
        };
        let fits = self.types.unify(wanted, shown.ty).is_ok();
        if !fits {
            self.unfit(shown, part);
        }
        fits
    }

    /// Checks the types that are shown with a precision, just before those that are still open would become Number.
    pub(super) fn settle_precisions(&mut self) {
        for shown in std::mem::take(&mut self.precisions) {
            let fits = match self.types.head(shown.ty) {
                Some(head) => {
                    matches!(head, Head::Float | Head::String | Head::Extension(Extension::Decimal))
                }
                None => {
                    [Type::FLOAT, Type::STRING].into_iter().any(|ty| self.types.unify(ty, shown.ty).is_ok())
                }
            };
            if !fits {
                self.unfit(shown, SpecPart::Precision);
            }
        }
    }

    fn unfit(&mut self, Shown { ty, hole, template }: Shown, part: SpecPart) {
        self.report(template, Mistake::UnfitSpec { hole: self.spell(hole), part, found: self.show(ty) });
    }
}
