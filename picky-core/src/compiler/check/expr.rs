//! The two judgements, and the rules for the simplest forms.

use super::core::{Body, Connective, Global, Scheme, Term, TermKind};
use super::expect::Expected;
use super::{Checker, Meaning, Rule};
use crate::compiler::diagnostic::{Mistake, Namespace, Reason};
use crate::compiler::parse::syntax::{Conditional, Expr, ExprKind, TypeExpr};
use crate::compiler::read::Name;
use crate::compiler::types::Type;
use crate::compiler::vocabulary::Class;
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;
use crate::runtime::library::{Implementation, PrimitiveId};

impl Checker<'_> {
    /// Γ ⊢ e ⇐ τ
    pub(super) fn check(&mut self, expr: &Expr, expected: Expected) -> Term {
        let span = expr.span;
        self.check_memory(span);
        if self.has_given_up {
            return Term::invalid(span);
        }
        let known = Some(expected.ty).filter(|&ty| !self.types.is_unknown(ty));
        self.trace.begin(rule(expr), span, self.scope.innermost, known);
        let checked = |kind| Term { kind, ty: expected.ty, span };
        let term = match &expr.kind {
            ExprKind::Literal(literal) => self.check_literal(literal, span, expected),
            ExprKind::Fun(function) => self.check_fun(function, span, expected),
            ExprKind::Call(call) => self.check_call(call, span, expected),
            &ExprKind::Name(symbol) => {
                let chosen = self.value_for(symbol, expected.ty);
                let meaning = self.resolve_guided(Name { symbol, span }, chosen, expected.ty);
                let term = self.synth_meaning(meaning, span);
                self.subsume(term, expected)
            }
            &ExprKind::Selector(symbol) => self.check_selector(Name { symbol, span }, expected),
            ExprKind::Let(bindings, body) => checked(self.check_let(bindings, body, expected)),
            ExprKind::Rec(binding, body) => checked(self.check_rec(binding, body, expected)),
            ExprKind::If(conditional) => checked(self.check_if(conditional, expected)),
            ExprKind::Cases(subject, clauses) => checked(self.check_cases(subject, clauses, span, expected)),
            ExprKind::WithType(datatype, body) => self.check_with_type(datatype, body, span, expected),
            _ => {
                let term = self.synth_directly(expr);
                self.expect_value(span, term.ty, expected);
                term
            }
        };
        self.trace.end(term.ty);
        term
    }

    /// Γ ⊢ e ⇒ τ
    pub(super) fn synth(&mut self, expr: &Expr) -> Term {
        let ty = self.types.unknown();
        Term { ty, ..self.check(expr, Expected::new(ty, Reason::Context)) }
    }

    pub(super) fn subsume(&mut self, term: Term, expected: Expected) -> Term {
        self.expect_value(term.span, term.ty, expected);
        term
    }

    /// Gives up on a form that has been reported.
    pub(super) fn abandon(&mut self, span: Span, expected: Expected) -> Term {
        self.give_up_on(expected.ty);
        Term::invalid(span)
    }

    /// The forms whose type owes nothing to their context.
    fn synth_directly(&mut self, expr: &Expr) -> Term {
        let span = expr.span;
        match &expr.kind {
            &ExprKind::Capture => self.synth_capture(span),
            ExprKind::Select(receiver, field) => {
                let receiver = self.synth(receiver);
                self.synth_select(receiver, *field, span)
            }
            ExprKind::Logic(connective, operands) => self.synth_logic(*connective, operands, span),
            ExprKind::Ann(value, annotation) => self.synth_ann(value, annotation, span),
            _ => {
                self.faults += 1;
                Term::invalid(span)
            }
        }
    }

    pub(super) fn synth_name(&mut self, name: Name) -> Term {
        let meaning = self.found(Namespace::Values, name, self.lookup(name.symbol));
        self.synth_meaning(meaning, name.span)
    }

    /// x : ∀ᾱ. τ ∈ Γ    β̄ fresh
    /// ────────────────────────
    ///     Γ ⊢ x ⇒ τ[β̄/ᾱ]
    pub(super) fn synth_meaning(&mut self, meaning: Option<Meaning>, span: Span) -> Term {
        let (kind, scheme) = match meaning {
            Some(Meaning::Local(local)) => (TermKind::Local(local), self.locals[local.0].scheme),
            Some(Meaning::Global(global)) => {
                self.faults += usize::from(self.globals[global.0].is_faulty);
                (TermKind::Global(global), self.globals[global.0].scheme)
            }
            Some(Meaning::Constructor(variant)) => return self.synth_constructor(variant, span),
            Some(Meaning::Predicate(variant)) => return self.synth_predicate(variant, span),
            Some(Meaning::Primitive(primitive)) => return self.synth_primitive(primitive, span),
            _ => return Term::invalid(span),
        };
        let ty =
            if scheme.is_generic { self.instantiate(span, scheme.ty, &mut Vec::new()) } else { scheme.ty };
        Term { kind, ty, span }
    }

    /// Its type, with fresh variables.
    pub(super) fn use_primitive(&mut self, id: PrimitiveId) -> Type {
        let primitive = id.get();
        let feature = id.feature().filter(|&feature| self.gated.iter().all(|known| known.0 != feature));
        self.gated.extend(feature.map(|feature| (feature, primitive.names[0])));
        self.json.is_used |= matches!(primitive.implementation, Implementation::FromJson);
        self.types.of_signature(&primitive.signature)
    }

    fn synth_primitive(&mut self, primitive: PrimitiveId, span: Span) -> Term {
        let ty = self.use_primitive(primitive);

        if self.types.is_error(ty) {
            self.report(
                span,
                Mistake::FormAsValue { name: primitive.get().names[0], shape: primitive.get().signature() },
            );
        }
        self.as_value(ty, span, |arguments| TermKind::Apply(primitive, arguments))
    }

    /// Wraps in a `fun` what the core can only apply directly, unless its type is no function.
    pub(super) fn as_value(
        &mut self,
        ty: Type,
        span: Span,
        apply: impl FnOnce(Vec<Term>) -> TermKind,
    ) -> Term {
        let Some((parameters, result)) = self.types.as_function(ty) else {
            return Term { kind: apply(Vec::new()), ty, span };
        };
        self.add_hidden_terms(span, 2 + parameters.len());
        let locals: Vec<_> = parameters.iter().map(|&ty| self.hidden_local(span, ty)).collect();
        let arguments =
            locals.iter().zip(parameters).map(|(&local, ty)| Term { kind: TermKind::Local(local), ty, span });
        let body = Term { kind: apply(arguments.collect()), ty: result, span };
        Term { kind: TermKind::Fun(locals, Box::new(body)), ty, span }
    }

    /// A capture is a definition that the host supplies, so it has one type.
    fn synth_capture(&mut self, span: Span) -> Term {
        let ty = self.types.unknown_at(0, Class::ANY);
        let name = Name { symbol: self.symbols.intern(self.sources.text(span)), span };
        let global = self.add_global(name, Body::Capture);
        self.globals[global.0].scheme = Scheme::plain(ty);
        Term { kind: TermKind::Global(global), ty, span }
    }

    pub(super) fn add_global(&mut self, name: Name, body: Body) -> GlobalId {
        let (doc, scheme) = (String::new(), Scheme::plain(Type::ERROR));
        self.globals.push(Global {
            name,
            doc,
            scheme,
            body,
            is_exported: false,
            promises: Default::default(),
            is_rec: false,
            is_faulty: false,
        });
        GlobalId(self.globals.len() - 1)
    }

    /// Γ ⊢ cᵢ ⇐ Boolean    Γ ⊢ tᵢ ⇐ τ    Γ ⊢ e ⇐ τ
    /// ───────────────────────────────────────────
    ///      Γ ⊢ {cond [cᵢ tᵢ] … [else e]} ⇐ τ
    fn check_if(&mut self, conditional: &Conditional, expected: Expected) -> TermKind {
        let mut branches = expected.shared(Reason::Branch);
        let mut arms = Vec::with_capacity(conditional.arms.len());
        for (test, result) in &conditional.arms {
            let test = if conditional.tests_zero {
                let number = self.check(test, Expected::new(Type::NUMBER, Reason::ZeroTest));
                let span = number.span;
                let kind = PrimitiveId::named("zero?")
                    .map_or(TermKind::Invalid, |is| TermKind::Apply(is, vec![number]));
                Term { kind, ty: Type::BOOLEAN, span }
            } else {
                self.check(test, Expected::new(Type::BOOLEAN, Reason::Test))
            };
            arms.push((test, self.check(result, branches.next(self, result.span))));
        }
        let otherwise = &conditional.otherwise;
        TermKind::If(arms, Box::new(self.check(otherwise, branches.next(self, otherwise.span))))
    }

    ///    Γ ⊢ eᵢ ⇐ Boolean
    /// ────────────────────────
    /// Γ ⊢ {and eᵢ …} ⇒ Boolean
    fn synth_logic(&mut self, connective: Connective, operands: &[Expr], span: Span) -> Term {
        let kind = if let Some(repair) = self.infix(operands.iter()) {
            self.report(repair.span(), Mistake::RustSyntax { repair });
            TermKind::Invalid
        } else {
            let expected = Expected::new(Type::BOOLEAN, Reason::Connective);
            TermKind::Logic(
                connective,
                operands.iter().map(|operand| self.check(operand, expected)).collect(),
            )
        };
        Term { kind, ty: Type::BOOLEAN, span }
    }

    ///     Γ ⊢ e ⇐ τ
    /// ─────────────────
    /// Γ ⊢ {ann e τ} ⇒ τ
    fn synth_ann(&mut self, value: &Expr, annotation: &TypeExpr, span: Span) -> Term {
        self.for_all([annotation].into_iter(), |checker| {
            let ty = checker.annotation(annotation);
            let term = checker.check(value, Expected::new(ty, Reason::Annotation(annotation.span)));
            // A literal is found again by its place.
            Term {
                span: if matches!(term.kind, TermKind::Literal(_)) { term.span } else { span },
                ty,
                ..term
            }
        })
    }
}

fn rule(expr: &Expr) -> Rule {
    match expr.kind {
        ExprKind::Literal(_) => Rule::Literal,
        ExprKind::Name(_) => Rule::Variable,
        ExprKind::Capture => Rule::Capture,
        ExprKind::Selector(_) => Rule::Selector,
        ExprKind::Select(..) => Rule::Select,
        ExprKind::Fun(_) => Rule::Fun,
        ExprKind::Call(_) => Rule::Call,
        ExprKind::Let(..) => Rule::Let,
        ExprKind::Rec(..) => Rule::Rec,
        ExprKind::If(_) => Rule::If,
        ExprKind::Logic(..) => Rule::Logic,
        ExprKind::Ann(..) => Rule::Ann,
        ExprKind::WithType(..) => Rule::WithType,
        ExprKind::Cases(..) => Rule::Cases,
        ExprKind::Invalid => Rule::Invalid,
    }
}
