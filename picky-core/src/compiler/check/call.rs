//! Calls.

use super::core::{Term, TermKind};
use super::expect::Expected;
use super::{Checker, Meaning, Rule};
use crate::compiler::diagnostic::{Count, Mistake, ParseMistake, Reason, Rewrite};
use crate::compiler::parse::syntax::{Call, Expr, ExprKind};
use crate::compiler::read::Name;
use crate::compiler::types::{Head, Node, Type};
use crate::compiler::vocabulary::{Class, infix_operator};
use crate::runtime::error::Span;
use crate::runtime::library::{Arity, Implementation, PrimitiveId};

/// When an argument is checked. The earlier ones tell the later ones their types.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    Plain,
    /// A variant whose name several datatypes have.
    Contested,

    Function,
}

impl Checker<'_> {
    /// Γ ⊢ f ⇒ (σᵢ … -> τ)    Γ ⊢ aᵢ ⇐ σᵢ
    /// ──────────────────────────────────
    ///         Γ ⊢ {f aᵢ …} ⇐ τ
    pub(super) fn check_call(&mut self, call: &Call, span: Span, expected: Expected) -> Term {
        if let Some(annotation) = &call.annotation {
            self.report(annotation.colon, ParseMistake::StrayColon);
            return self.abandon(span, expected);
        }
        let meaning = if let ExprKind::Name(symbol) = call.callee.kind {
            self.constructor_for(symbol, expected.ty).or_else(|| self.lookup(symbol))
        } else {
            None
        };
        let term = match (meaning, &call.callee.kind) {
            (Some(meaning @ Meaning::Constructor(variant)), _) => {
                self.trace.note_use(call.callee.span, meaning);
                self.check_construct(variant, call, span, expected)
            }
            (Some(meaning @ Meaning::Primitive(primitive)), _) => {
                self.trace.note_use(call.callee.span, meaning);
                self.check_primitive(primitive, call, span, expected)
            }
            (_, &ExprKind::Name(symbol))
                if call.arguments.len() == 1 && self.contested_predicate(symbol).is_some() =>
            {
                self.check_contested_predicate(Name { symbol, span: call.callee.span }, call, span, expected)
            }
            (Some(Meaning::SharedVariant(_)), &ExprKind::Name(symbol)) => {
                self.resolve_guided(Name { symbol, span: call.callee.span }, None, expected.ty);
                None
            }
            (_, &ExprKind::Selector(symbol)) => {
                self.check_selector_call(Name { symbol, span: call.callee.span }, call, span, expected)
            }
            _ => self.check_application(call, span, expected),
        };
        term.unwrap_or_else(|| {
            if self.slip(call).is_none() {
                call.arguments
                    .iter()
                    .for_each(|argument| _ = self.check(&argument.value, Expected::ANYTHING));
            }
            self.abandon(span, expected)
        })
    }

    /// This and its siblings return `None`, before they look at any argument, if the call itself is wrong.
    fn check_application(&mut self, call: &Call, span: Span, expected: Expected) -> Option<Term> {
        let callee = self.synth(&call.callee);
        let (parameters, result) = self.as_callable(callee.ty, call, span)?;
        self.positional(call, span, Count::Exactly(parameters.len()))?;
        let arguments = self.arguments(call, &parameters, result, span, expected);
        Some(Term { kind: TermKind::Call(Box::new(callee), arguments), ty: result, span })
    }

    /// The argument goes first, as its type says whose predicate this is.
    fn check_contested_predicate(
        &mut self,
        name: Name,
        call: &Call,
        span: Span,
        expected: Expected,
    ) -> Option<Term> {
        self.positional(call, span, Count::Exactly(1))?;
        let subject = self.synth(&call.arguments[0].value);
        let meaning = self.resolve_guided(name, self.predicate_for(name.symbol, subject.ty), subject.ty);
        self.trace.begin(Rule::Variable, name.span, self.scope.innermost, None);
        let callee = self.synth_meaning(meaning, name.span);
        self.trace.end(callee.ty);
        let Some((parameters, ty)) = self.types.as_function(callee.ty) else {
            return Some(self.abandon(span, expected));
        };
        let subject = self.subsume(subject, Expected::new(parameters[0], Reason::Argument(name.span, 0)));
        Some(self.subsume(Term { kind: TermKind::Call(Box::new(callee), vec![subject]), ty, span }, expected))
    }

    fn as_callable(&mut self, ty: Type, call: &Call, span: Span) -> Option<(Vec<Type>, Type)> {
        match self.types.node(ty) {
            Node::Error | Node::Apply(Head::Function, _) => {}
            Node::Unknown { class, .. }
                if !class.demands(Class::ORDERED) && !class.demands(Class::TEXTUAL) =>
            {
                let first_three =
                    std::iter::once(&call.callee).chain(call.arguments.iter().map(|it| &it.value)).take(3);
                let infix = self.infix(first_three);
                if let Some(repair @ Rewrite::Infix { written, .. }) = infix
                    && PrimitiveId::named(self.sources.text(written)).is_none()
                {
                    // An operator such as `==` is no value, so this cannot be a call that passes it on.
                    self.report(repair.span(), Mistake::InfixCall { repair });
                    return None;
                }
                let parts: Vec<Type> = (0..=call.arguments.len()).map(|_| self.types.unknown()).collect();
                let function = self.types.apply(Head::Function, &parts);
                self.expect(call.callee.span, function, Expected::new(ty, Reason::Context));
                if let Some(infix) = infix {
                    self.note_infix_call(function, infix);
                }
            }
            _ => {
                let written = self.sources.text(Span { end: call.callee.span.start, ..span }).trim_end();
                let is_list = written == "["
                    || written.len() == 1
                        && !call.arguments.is_empty()
                        && matches!(call.callee.kind, ExprKind::Literal(_));
                let list = is_list.then_some(Rewrite::List { whole: span });
                let repair = match &call.arguments[..] {
                    [] => list.or(Some(Rewrite::Unwrap { inner: call.callee.span, whole: span })),
                    _ => self.slip(call).or(list),
                };
                let at = if call.arguments.is_empty() { span } else { call.callee.span };
                self.report(at, Mistake::NotAFunction { found: self.show(ty), repair });
            }
        }
        self.types.as_function(ty)
    }

    fn check_primitive(
        &mut self,
        id: PrimitiveId,
        call: &Call,
        span: Span,
        expected: Expected,
    ) -> Option<Term> {
        let primitive = id.get();
        match primitive.implementation {
            Implementation::Form(form) => return self.check_form(id, form, call, span, expected),
            Implementation::FromJson => return self.check_from_json(id, call, span, expected),
            _ => {}
        }
        let ty = self.use_primitive(id);
        let (mut parameters, result) = self.as_callable(ty, call, span)?;
        let count = match primitive.arity {
            Arity::Fixed => Count::Exactly(parameters.len()),
            Arity::TwoOrMore | Arity::Repeated => Count::TwoOrMore,
            Arity::OneOrTwo => Count::OneOrTwo,
        };
        self.positional(call, span, count)?;
        let is_repeated = primitive.arity == Arity::Repeated && call.arguments.len() > 2;
        if is_repeated || matches!(primitive.arity, Arity::TwoOrMore | Arity::OneOrTwo) {
            if let Some(repair) = self.slip(call) {
                self.report(repair.span(), Mistake::RustSyntax { repair });
                return None;
            }
            parameters.resize(call.arguments.len(), parameters[0]);
        }
        // Operands that agree with each other but not with the context are one mistake, at the operation.
        let is_arithmetic = matches!(primitive.implementation, Implementation::Arithmetic(..));
        let inner = if is_arithmetic { Expected::new(result, Reason::Context) } else { expected };
        let arguments = self.arguments(call, &parameters, result, span, inner);
        if primitive.names[0] == "contains?" {
            self.suggest_member(call.callee.span, &arguments);
        }
        if is_arithmetic && self.types.is_error(result) {
            // One operand's error has made the shared type fit anything, which must not excuse the others.
            for (index, operand) in arguments.iter().enumerate() {
                let fresh = self.types.of_signature(&primitive.signature);
                let number = self.types.arguments(fresh)[0];
                self.expect(
                    operand.span,
                    operand.ty,
                    Expected::new(number, Reason::Argument(call.callee.span, index)),
                );
            }
        }
        if is_repeated {
            return Some(self.repeated(id, arguments, result, span));
        }
        let term = Term { kind: TermKind::Apply(id, arguments), ty: result, span };
        Some(if is_arithmetic { self.subsume(term, expected) } else { term })
    }

    /// `contains?` on a List is one mistake, whichever of its arguments are not Strings.
    fn suggest_member(&mut self, callee: Span, arguments: &[Term]) {
        let Some(at) = arguments.iter().position(|it| self.types.head(it.ty) == Some(Head::List)) else {
            return;
        };
        let (list, element) = (arguments[at].span, arguments[1 - at].span);
        self.diagnostics.withdraw_mismatches(&[list, element]);
        let repair = Rewrite::Member { callee, list, element };
        self.report(list, Mistake::ContainsOnList { found: self.show(arguments[at].ty), repair });
    }

    fn check_selector_call(
        &mut self,
        field: Name,
        call: &Call,
        span: Span,
        expected: Expected,
    ) -> Option<Term> {
        self.trace.refine(Rule::Select);
        self.positional(call, span, Count::Exactly(1))?;
        let receiver = self.synth(&call.arguments[0].value);
        let term = self.synth_select(receiver, field, span);
        Some(self.subsume(term, expected))
    }

    /// Checks that a call has the right number of arguments, and none given by name.
    pub(super) fn positional(&mut self, call: &Call, span: Span, expected: Count) -> Option<()> {
        if let Some(label) = call.arguments.iter().find_map(|argument| argument.label) {
            self.report(label.span, ParseMistake::MisplacedLabel);
            return None;
        }
        let found = call.arguments.len();
        if !expected.allows(found) {
            let repair = self.slip(call);
            self.report(
                span,
                Mistake::Arity { callee: self.sources.quote(call.callee.span), expected, found, repair },
            );
            return None;
        }
        Some(())
    }

    /// Checks the arguments of a call against its parameters, and its result against its context.
    pub(super) fn arguments(
        &mut self,
        call: &Call,
        parameters: &[Type],
        result: Type,
        span: Span,
        expected: Expected,
    ) -> Vec<Term> {
        // What the context knows of the result flows into the arguments. If the two clash, the arguments may
        // still say more of the result, so the error waits for them.
        let fits = self.types.is_error(expected.ty) || self.types.unify(expected.ty, result).is_ok();
        let mut terms: Vec<Term> =
            call.arguments.iter().map(|argument| Term::invalid(argument.value.span)).collect();
        let turns: Vec<Turn> = call.arguments.iter().map(|argument| self.turn(&argument.value)).collect();
        for turn in [Turn::Plain, Turn::Contested, Turn::Function] {
            for (index, argument) in call.arguments.iter().enumerate() {
                if turns[index] == turn {
                    let reason = match argument.label {
                        Some(label) => Reason::Field(label.span),
                        None => Reason::Argument(call.callee.span, index),
                    };
                    terms[index] = self.check(&argument.value, Expected::new(parameters[index], reason));
                    self.note_argument(call.callee.span, &terms[index]);
                }
            }
        }
        if !fits {
            self.expect_value(span, result, expected);
        }
        terms
    }

    fn turn(&self, argument: &Expr) -> Turn {
        match &argument.kind {
            ExprKind::Fun(_) | ExprKind::Selector(_) => Turn::Function,
            &ExprKind::Name(symbol)
                if self.is_contested(symbol) || self.contested_predicate(symbol).is_some() =>
            {
                Turn::Contested
            }
            // One that merely shadows keeps its place, as later arguments may count on its type.
            ExprKind::Call(call) if matches!(call.callee.kind, ExprKind::Name(symbol) if self.is_shared(symbol)) => {
                Turn::Contested
            }
            _ => Turn::Plain,
        }
    }

    /// Finds `a + b` or `f(x)` in a call.
    fn slip(&self, call: &Call) -> Option<Rewrite> {
        let arguments = call.arguments.iter().map(|argument| &argument.value);
        let is_function = |symbol| match self.lookup(symbol) {
            Some(Meaning::Local(local)) => {
                self.types.head(self.locals[local.0].scheme.ty) == Some(Head::Function)
            }
            Some(Meaning::Global(global)) => {
                self.types.head(self.globals[global.0].scheme.ty) == Some(Head::Function)
            }
            meaning => meaning.is_some(),
        };
        // A function straight after a function, as in `{fold + 0}`, is an argument and no operator.
        let is_operand = !matches!(call.callee.kind, ExprKind::Name(symbol) if is_function(symbol));
        self.infix(is_operand.then_some(&call.callee).into_iter().chain(arguments)).or_else(|| {
            let (name, list) = call.rust_call.filter(|&(name, _)| is_function(name.symbol))?;
            Some(Rewrite::Call { name: name.span, list })
        })
    }

    pub(super) fn infix<'e>(&self, parts: impl Iterator<Item = &'e Expr> + Clone) -> Option<Rewrite> {
        let mut threes = parts.clone().zip(parts.clone().skip(1)).zip(parts.skip(2));
        threes.find_map(|((left, middle), right)| {
            let ExprKind::Name(symbol) = middle.kind else { return None };
            infix_operator(&self.symbols[symbol])?;
            matches!(self.lookup(symbol), None | Some(Meaning::Primitive(_))).then_some(())?;
            Some(Rewrite::Infix { left: left.span, written: middle.span, right: right.span })
        })
    }
}
