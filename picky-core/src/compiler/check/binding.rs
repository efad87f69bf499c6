//! `with`, `let` and `rec`, and what they share with definitions.

use super::Checker;
use super::annotation::Rigids;
use super::core::{LocalId, Rec, Scheme, Term, TermKind};
use super::expect::Expected;
use crate::compiler::diagnostic::{Mistake, Reason};
use crate::compiler::parse::syntax::{Binding, Expr, ExprKind, TypeExpr};
use crate::compiler::read::Name;
use crate::compiler::types::{Head, Type};
use crate::runtime::error::Span;

/// What is known of a binding before its value is checked.
pub(super) struct Declared {
    pub rigids: Rigids,
    pub expected: Expected,
    /// Its type inside its own value. A full signature allows recursion at other types.
    pub scheme: Scheme,
}

/// A function that is being checked, and that cannot see its own name.
pub(super) struct OpenFunction {
    name: Name,
    value: Span,
    has_used_itself: bool,
}

impl Declared {
    pub fn plain(ty: Type) -> Self {
        Self {
            rigids: Rigids::new(),
            expected: Expected::new(ty, Reason::Context),
            scheme: Scheme::plain(ty),
        }
    }
}

impl Checker<'_> {
    /// Reads the signature of a binding: its annotation, and those of the `fun` or `ann` that is its value.
    pub(super) fn declare(&mut self, annotation: Option<&TypeExpr>, value: &Expr, span: Span) -> Declared {
        let (function, inner) = match &value.kind {
            ExprKind::Fun(function) => (Some(function), None),
            ExprKind::Ann(_, inner) => (None, Some(&**inner)),
            _ => (None, None),
        };
        let mark = self.scope.mark();
        let written = function.into_iter().flat_map(|function| function.annotations().flatten());
        let rigids = self.own_type_variables(annotation.into_iter().chain(inner).chain(written));
        let (ty, reason, is_full) = match (annotation.or(inner), function) {
            (Some(annotation), _) => (self.annotation(annotation), Reason::Annotation(annotation.span), true),
            (None, Some(function)) => {
                let parts = self.signature(function);
                let is_full = function.annotations().all(|annotation| annotation.is_some());
                (self.types.apply(Head::Function, &parts), Reason::Context, is_full)
            }
            (None, None) => (self.types.unknown(), Reason::Context, false),
        };
        self.scope.restore(mark);
        let mut scheme = Scheme::plain(ty);
        if is_full && !rigids.is_empty() {
            let mut generics = rigids.iter().map(|&(_, rigid)| (rigid, self.types.generic())).collect();
            scheme = Scheme { ty: self.instantiate(span, ty, &mut generics), is_generic: true };
        }
        Declared { rigids, expected: Expected::new(ty, reason), scheme }
    }

    pub(super) fn check_declared(&mut self, value: &Expr, declared: &Declared) -> Term {
        let mark = self.scope.mark();
        self.bind_type_variables(&declared.rigids);
        let term = self.check(value, declared.expected);
        self.scope.restore(mark);
        term
    }

    pub(super) fn generalise(&mut self, ty: Type, span: Span) -> Scheme {
        let is_generic = self.types.generalise(ty);
        self.within_bounds(span, is_generic)
            .map_or(Scheme::plain(Type::ERROR), |is_generic| Scheme { ty, is_generic })
    }

    /// Checks a binding's value one level down, and generalises its type.
    fn bound_value(&mut self, binding: &Binding, before: impl FnOnce(&mut Self, Scheme)) -> (Term, Scheme) {
        let selections = self.selections.len();
        self.types.level += 1;
        let declared = self.declare(binding.annotation.as_ref(), &binding.value, binding.name.span);
        before(self, declared.scheme);
        let value = self.check_declared(&binding.value, &declared);
        self.settle_selections(selections, Some(self.types.level - 1));
        self.types.level -= 1;
        (value, self.generalise(declared.expected.ty, binding.name.span))
    }

    /// Γ ⊢ v ⇒ σ    Γ, x : gen(Γ, σ) ⊢ e ⇐ τ
    /// ─────────────────────────────────────
    ///       Γ ⊢ {with {x v} e} ⇐ τ
    pub(super) fn check_let(&mut self, bindings: &[Binding], body: &Expr, expected: Expected) -> TermKind {
        let mark = self.scope.mark();
        let bound = bindings.iter().map(|binding| {
            let outer = self.open_functions.len();
            if let ExprKind::Fun(_) = binding.value.kind {
                self.open_functions.push(OpenFunction {
                    name: binding.name,
                    value: binding.value.span,
                    has_used_itself: false,
                });
            }
            let (value, scheme) = self.bound_value(binding, |_, _| {});
            self.open_functions.truncate(outer);
            (self.bind_local(binding.name, scheme), value)
        });
        let kind = TermKind::Let(bound.collect(), Box::new(self.check(body, expected)));
        self.scope.restore(mark);
        kind
    }

    /// Reports, once, that a function uses its own name. Returns false if `name` is no such use.
    pub(super) fn unbound_recursion(&mut self, name: Name) -> bool {
        let Some(open) = self.open_functions.iter_mut().rfind(|it| it.name.symbol == name.symbol) else {
            return false;
        };
        let (binding, value) = (open.name.span, open.value);
        if std::mem::replace(&mut open.has_used_itself, true) {
            self.faults += 1;
        } else {
            self.report(name.span, Mistake::NotRecursive { name: self.spell(name.symbol), binding, value });
        }
        true
    }

    /// Γ, x : σ ⊢ v ⇐ σ    v delays x    Γ, x : gen(Γ, σ) ⊢ e ⇐ τ
    /// ──────────────────────────────────────────────────────────
    ///                  Γ ⊢ {rec {x v} e} ⇐ τ
    pub(super) fn check_rec(&mut self, binding: &Binding, body: &Expr, expected: Expected) -> TermKind {
        let (mark, faults) = (self.scope.mark(), self.faults);
        let mut name = LocalId(0);
        let (value, scheme) =
            self.bound_value(binding, |checker, scheme| name = checker.bind_local(binding.name, scheme));
        self.locals[name.0].scheme = scheme;
        let is_itself = |term: &Term| matches!(term.kind, TermKind::Local(local) if local == name);
        // Each `rec` searches its whole value, and so every `rec` inside it again.
        self.spend(binding.name.span, binding.value.span.range().len());
        let is_recursive = !self.has_given_up && first_use(&value, &is_itself).is_some();
        if let Some(at) = is_recursive.then(|| undelayed_use(&value, &is_itself)).flatten() {
            self.report(at, Mistake::RecNotDelayed { cycle: vec![self.spell(binding.name.symbol)], at });
        }
        let must_end = self.is_total && self.faults == faults;
        let body = self.check(body, expected);
        self.scope.restore(mark);
        if is_recursive {
            TermKind::Rec(Box::new(Rec { name, value, body, must_end }))
        } else {
            TermKind::Let(vec![(name, value)], Box::new(body))
        }
    }
}

fn first_use(term: &Term, is_name: &dyn Fn(&Term) -> bool) -> Option<Span> {
    let mut first = None;
    term.walk(&mut |part| first = first.or(is_name(part).then_some(part.span)));
    first
}

/// A use of a recursive name that could be reached before `value` exists.
pub(super) fn undelayed_use(value: &Term, is_name: &dyn Fn(&Term) -> bool) -> Option<Span> {
    match &value.kind {
        TermKind::Fun(..) => None,
        TermKind::StreamCons(head, _) => first_use(head, is_name),
        TermKind::Let(bindings, body) => bindings
            .iter()
            .find_map(|(_, bound)| first_use(bound, is_name))
            .or_else(|| undelayed_use(body, is_name)),
        TermKind::Rec(rec) => first_use(&rec.value, is_name).or_else(|| undelayed_use(&rec.body, is_name)),
        _ => first_use(value, is_name),
    }
}
