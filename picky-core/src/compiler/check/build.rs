//! Core terms that no form of the text stands for. Each has the span of what it is made from.

use super::core::{Clause, LocalId, Pattern, Term, TermKind};
use super::{Checker, Sugar};
use crate::compiler::read::Literal;
use crate::compiler::types::{DataId, Head, Type, VariantId};
use crate::runtime::error::Span;
use crate::runtime::library::PrimitiveId;

/// A hidden local, from which its uses are made.
#[derive(Clone, Copy)]
pub(super) struct Named {
    pub local: LocalId,
    pub ty: Type,
    pub span: Span,
}

impl Named {
    pub fn term(self) -> Term {
        Term { kind: TermKind::Local(self.local), ty: self.ty, span: self.span }
    }
}

pub(super) fn text(text: &str, span: Span) -> Term {
    Term { kind: TermKind::Literal(Literal::String(text.into())), ty: Type::STRING, span }
}

/// A call of the library, with at least one argument.
pub(super) fn apply<const N: usize>(name: &str, arguments: [Term; N], ty: Type) -> Term {
    let span = arguments[0].span;
    Term { kind: TermKind::Apply(PrimitiveId::own(name), arguments.into()), ty, span }
}

pub(super) fn construct(variant: VariantId, fields: Vec<Term>, ty: Type, span: Span) -> Term {
    Term { kind: TermKind::Construct(variant, fields.into_iter().enumerate().collect()), ty, span }
}

pub(super) fn none(ty: Type, span: Span) -> Term {
    construct(VariantId::NONE, Vec::new(), ty, span)
}

pub(super) fn conditional(test: Term, then: Term, otherwise: Term) -> Term {
    let (ty, span) = (then.ty, then.span);
    Term { kind: TermKind::If(vec![(test, then)], Box::new(otherwise)), ty, span }
}

/// `then` if a test holds, and else `None`.
pub(super) fn only_if(test: Term, then: Term) -> Term {
    let otherwise = none(then.ty, then.span);
    conditional(test, then, otherwise)
}

pub(super) fn cases(subject: Term, mut clauses: Vec<(Pattern, Term)>, otherwise: Term) -> Term {
    let (ty, span) = (otherwise.ty, otherwise.span);
    clauses.push((Pattern::Any, otherwise));
    let clauses = clauses.into_iter().map(|(pattern, body)| Clause { pattern, guard: None, body });
    Term { kind: TermKind::Cases(Box::new(subject), clauses.collect()), ty, span }
}

impl Checker<'_> {
    pub(super) fn option_of(&mut self, ty: Type) -> Type {
        self.types.apply(Head::Data(DataId::OPTION), &[ty])
    }

    pub(super) fn some(&mut self, value: Term) -> Term {
        let (ty, span) = (self.option_of(value.ty), value.span);
        construct(VariantId::SOME, vec![value], ty, span)
    }

    /// A call of the library that gives an Option of `ty`.
    pub(super) fn attempt<const N: usize>(&mut self, name: &str, arguments: [Term; N], ty: Type) -> Term {
        apply(name, arguments, self.option_of(ty))
    }

    pub(super) fn named(&mut self, ty: Type, span: Span) -> Named {
        /// About how many terms are made for each that is named.
        const TERMS: usize = 6;
        self.add_hidden_terms(span, TERMS);
        self.spend(span, 4 * TERMS);
        Named { local: self.hidden_local(span, ty), ty, span }
    }

    /// A local for the value of an Option.
    pub(super) fn value_of(&mut self, option: &Term) -> Named {
        self.named(self.types.inside_option(option.ty).unwrap_or(Type::ERROR), option.span)
    }

    pub(super) fn lambda(&mut self, parameter: Named, body: Term) -> Term {
        let ty = self.types.function(&[parameter.ty], body.ty);
        Term { kind: TermKind::Fun(vec![parameter.local], Box::new(body)), ty, span: parameter.span }
    }

    /// What `expand` makes of the operands of a form.
    pub(super) fn sugar(
        &mut self,
        operands: Vec<Term>,
        span: Span,
        expand: impl FnOnce(&mut Self, Vec<Term>) -> Term,
    ) -> Term {
        if !cfg!(feature = "why") || self.sugar == Sugar::Dissolved {
            return expand(self, operands);
        }
        let names: Vec<Named> = operands.iter().map(|operand| self.named(operand.ty, span)).collect();
        let body = Term { span, ..expand(self, names.iter().map(|name| name.term()).collect()) };
        let (ty, parameters): (_, Vec<Type>) = (body.ty, names.iter().map(|name| name.ty).collect());
        let kind = TermKind::Fun(names.iter().map(|name| name.local).collect(), Box::new(body));
        let function = Term { kind, ty: self.types.function(&parameters, ty), span };
        Term { kind: TermKind::Call(Box::new(function), operands), ty, span }
    }

    /// `{if-some {[x option]} then otherwise}`, where `otherwise` is `None` unless it is given.
    pub(super) fn if_some(
        &mut self,
        option: Term,
        otherwise: Option<Term>,
        then: impl FnOnce(&mut Self, Named) -> Term,
    ) -> Term {
        let value = self.value_of(&option);
        // An Option that is made in the same way need not be built.
        let (mut bindings, last) = match option.kind {
            TermKind::IfSome(bindings, branches)
                if matches!(branches[1].kind, TermKind::Construct(VariantId::NONE, _)) =>
            {
                let [last, _] = *branches;
                (bindings, last)
            }
            _ => (Vec::new(), option),
        };
        bindings.push((value.local, last));
        let then = then(self, value);
        let (ty, span) = (then.ty, then.span);
        let otherwise = otherwise.unwrap_or_else(|| none(ty, span));
        Term { kind: TermKind::IfSome(bindings, Box::new([then, otherwise])), ty, span }
    }

    pub(super) fn and_then(&mut self, option: Term, then: impl FnOnce(&mut Self, Named) -> Term) -> Term {
        self.if_some(option, None, then)
    }

    /// `Some` of a variant, if each of some Options has a value for its field.
    pub(super) fn all_fields(
        &mut self,
        variant: VariantId,
        options: Vec<Term>,
        ty: Type,
        span: Span,
    ) -> Term {
        let values: Vec<Named> = options.iter().map(|option| self.value_of(option)).collect();
        let built = self.some(construct(variant, values.iter().map(|it| it.term()).collect(), ty, span));
        if options.is_empty() {
            return built;
        }
        let (bindings, ty) = (values.iter().map(|it| it.local).zip(options).collect(), built.ty);
        Term { kind: TermKind::IfSome(bindings, Box::new([built, none(ty, span)])), ty, span }
    }

    /// The first of one or more Options that has a value. They are halved, so that the term stays shallow.
    pub(super) fn first_some(&mut self, mut options: Vec<Term>) -> Term {
        if options.len() == 1 {
            return options.remove(0);
        }
        let later = options.split_off(options.len() / 2);
        let (first, second) = (self.first_some(options), self.first_some(later));
        self.if_some(first, Some(second), |checker, value| checker.some(value.term()))
    }
}
