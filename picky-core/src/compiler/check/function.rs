//! `fun`.

use super::Checker;
use super::core::{LocalId, Term, TermKind};
use super::expect::Expected;
use crate::compiler::diagnostic::Reason;
use crate::compiler::parse::syntax::Function;
use crate::compiler::types::{Head, Type};
use crate::runtime::error::Span;

impl Checker<'_> {
    ///        Γ, xᵢ : σᵢ ⊢ e ⇐ τ
    /// ────────────────────────────────
    /// Γ ⊢ {fun {xᵢ …} e} ⇐ (σᵢ … -> τ)
    pub(super) fn check_fun(&mut self, function: &Function, span: Span, expected: Expected) -> Term {
        let term = if self.names_new_type_variable(function.annotations().flatten()) {
            self.for_all(function.annotations().flatten(), |checker| checker.synth_fun(function, span, false))
        } else if let Some((mut parts, result)) = self.types.as_function(expected.ty)
            && parts.len() == function.parameters.len()
        {
            parts.push(result);
            for (part, annotation) in parts.iter_mut().zip(function.annotations()) {
                let Some(annotation) = annotation else { continue };
                let written = self.annotation(annotation);
                self.expect(annotation.span, written, Expected::new(*part, expected.reason));
                *part = written;
            }
            return Term { kind: self.fun_body(function, &parts, expected.reason), ty: expected.ty, span };
        } else {
            let cannot_fit = !self.types.is_unknown(expected.ty);
            self.synth_fun(function, span, cannot_fit)
        };
        self.subsume(term, expected)
    }

    /// When the function `cannot_fit` its context, nothing will ever tell the types of its bare parameters.
    fn synth_fun(&mut self, function: &Function, span: Span, cannot_fit: bool) -> Term {
        let mut parts = self.signature(function);
        for (part, parameter) in parts.iter_mut().zip(&function.parameters) {
            if cannot_fit && parameter.annotation.is_none() {
                *part = Type::ERROR;
            }
        }
        let ty = self.types.apply(Head::Function, &parts);
        Term { kind: self.fun_body(function, &parts, Reason::Context), ty, span }
    }

    /// The types of the parameters and then the result, as far as annotations give them.
    pub(super) fn signature(&mut self, function: &Function) -> Vec<Type> {
        function.annotations().map(|annotation| self.annotation_or_unknown(annotation)).collect()
    }

    fn fun_body(&mut self, function: &Function, signature: &[Type], reason: Reason) -> TermKind {
        let (mark, first) = (self.scope.mark(), LocalId(self.locals.len()));
        let parameters = function.parameters.iter().zip(signature);
        let parameters =
            parameters.map(|(parameter, &ty)| self.bind_distinct(parameter.name, ty, first)).collect();
        let reason = function.result.as_ref().map_or(reason, |annotation| Reason::Result(annotation.span));
        let body = self.check(&function.body, Expected::new(signature[function.parameters.len()], reason));
        self.scope.restore(mark);
        TermKind::Fun(parameters, Box::new(body))
    }
}
