//! What is worth knowing of a function before it is called: whether to inline it, and how it can fail.

use super::{Known, Lowerer};
use crate::compiler::check::core::{Group, Pattern, Term, TermKind};
use crate::compiler::read::Literal;
use crate::compiler::types::{Head, Type};
use crate::runtime::code::GlobalId;
use crate::runtime::library::{Implementation, Traversal};
use crate::runtime::tariff::LARGEST_INLINED;
use crate::runtime::values::scalar::NumberOp;

/// How a computation can fail, other than by reaching a limit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Risk {
    None,
    /// Only by reading an integer of the host's that is no Number.
    WideInteger,
    Any,
}

#[derive(Clone, Copy)]
pub(super) struct Summary {
    /// Its terms, with the functions that it inlines written out.
    size: usize,
    is_used_once: bool,
    risk: Risk,
}

impl Summary {
    pub const OPAQUE: Self = Self { size: usize::MAX, is_used_once: false, risk: Risk::Any };

    pub fn is_inlined(self) -> bool {
        self.size <= if self.is_used_once { LARGEST_INLINED } else { 40 }
    }
}

/// One, and one more for each further alternative.
fn breadth(pattern: &Pattern) -> usize {
    let further = |part| breadth(part) - 1;
    match pattern {
        Pattern::Any | Pattern::Bind(_) | Pattern::Literal(_) => 1,
        Pattern::Variant(_, fields) => 1 + fields.iter().map(|(_, field)| further(field)).sum::<usize>(),
        Pattern::List(items, rest) => 1 + items.iter().chain(rest.as_deref()).map(further).sum::<usize>(),
        Pattern::Or(alternatives) => alternatives.iter().map(breadth).sum(),
    }
}

impl Lowerer<'_> {
    /// Tests and the result are compiled after this, as a helper that one definition uses may have many tests.
    pub(super) fn forget_single_uses(&mut self) {
        self.summaries.iter_mut().for_each(|summary| summary.is_used_once = false);
    }

    /// A rule's helpers are worth inlining at a greater size. In a large program that would multiply the code.
    pub(super) fn mark_single_uses(&mut self) {
        if !(2..=64).contains(&self.checked.globals.len()) {
            return;
        }
        let mut uses = [0_usize; 64];
        for term in self.checked.globals.iter().filter_map(|global| global.body.term()) {
            term.walk(&mut |part| {
                if let TermKind::Global(used) = part.kind {
                    uses[used.0] += 1
                }
            });
        }
        self.summaries.iter_mut().zip(uses).for_each(|(summary, uses)| summary.is_used_once = uses == 1);
    }

    /// Recursive functions stay opaque.
    pub(super) fn summarise(&mut self, group: &Group) {
        let global = group.members[0];
        let Some(term) = self.checked[global].body.term().filter(|_| !group.is_recursive) else { return };
        let mut size = 0;
        term.walk(&mut |part| {
            size += match part.kind {
                TermKind::Global(used) if self.summaries[used.0].is_inlined() => self.summaries[used.0].size,
                // Patterns and `update` can stand for far more code than their terms suggest.
                TermKind::Cases(_, ref clauses) => clauses.iter().map(|it| 4 * breadth(&it.pattern)).sum(),
                TermKind::Update(..) => 16,
                _ => 1,
            };
        });
        self.summaries[global.0] =
            Summary { size, risk: self.risk_of_calling(term), ..self.summaries[global.0] };
    }

    /// The risk of evaluating `function`, and then calling it.
    pub(super) fn risk_of_calling(&self, function: &Term) -> Risk {
        match &function.kind {
            TermKind::Fun(_, body) => self.risk(body),
            TermKind::Global(global) => self.summaries[global.0].risk,
            _ => Risk::Any,
        }
    }

    fn risk(&self, term: &Term) -> Risk {
        self.effort.count_looks(1);
        let mut risk = match &term.kind {
            TermKind::Fun(..) => return Risk::None,
            TermKind::Call(callee, _) => self.risk_of_calling(callee),
            // The others have been computed before any run.
            TermKind::Global(global) if self.is_computed_by_host(*global) => Risk::Any,
            TermKind::Select(receiver, field) => match self.checked.types.selected(receiver.ty, *field) {
                Some(selected) if self.checked.types[selected.data].variants.len() == 1 => {
                    self.risk_of_reading(term.ty)
                }
                _ => Risk::Any,
            },
            TermKind::Cases(subject, _) | TermKind::Update(subject, _) | TermKind::Formatted(subject, _) => {
                self.risk_of_opening(subject.ty)
            }
            TermKind::IfSome(bindings, _) => {
                bindings.iter().map(|(_, option)| self.risk_of_opening(option.ty)).fold(Risk::None, Risk::max)
            }
            TermKind::Apply(primitive, _) if primitive.get().failure.is_some() => Risk::Any,
            TermKind::Apply(primitive, arguments) => {
                let own = self.risk_of_primitive(primitive.get().implementation, arguments, term);
                arguments.iter().map(|argument| self.risk_of_opening(argument.ty)).fold(own, Risk::max)
            }
            _ => Risk::None,
        };
        if risk < Risk::Any {
            term.for_each_child(&mut |child| risk = risk.max(self.risk(child)));
        }
        risk
    }

    fn is_computed_by_host(&self, global: GlobalId) -> bool {
        matches!(self.known[global.0], Known::Nothing)
            && self.needs_host[global.0]
            && self.checked[global].body.term().is_some()
    }

    /// The risk of reading a field or an element of this type. A record or a List is not looked into yet.
    pub(super) fn risk_of_reading(&self, ty: Type) -> Risk {
        match self.checked.types.head(ty) {
            Some(Head::Number) => Risk::WideInteger,
            Some(Head::Extension(extension)) if extension.can_misfit() => Risk::WideInteger,
            Some(Head::List) => Risk::None,
            Some(Head::Data(data)) if !data.is_built_in() => Risk::None,
            _ => self.risk_of_opening(ty),
        }
    }

    /// The risk of reading any of the parts of a value of this type.
    fn risk_of_opening(&self, ty: Type) -> Risk {
        let types = &self.checked.types;
        let is_plain =
            |&part: &Type| matches!(types.head(part), Some(Head::Float | Head::Boolean | Head::String));
        match types.head(ty) {
            Some(Head::Number | Head::Function) => Risk::None,
            Some(Head::Data(data)) if !data.is_built_in() => Risk::WideInteger,
            Some(_) if types.arguments(ty).iter().all(is_plain) => Risk::None,
            _ => Risk::WideInteger,
        }
    }

    fn risk_of_primitive(&self, implementation: Implementation, arguments: &[Term], term: &Term) -> Risk {
        let is_by_positive =
            matches!(arguments.last().map(|last| &last.kind), Some(TermKind::Literal(Literal::Integer(1..))));
        match implementation {
            Implementation::Arithmetic(..)
            | Implementation::Unary(..)
            | Implementation::Traversal(Traversal::Sum)
                if self.checked.types.head(term.ty) == Some(Head::Float) =>
            {
                Risk::None
            }
            Implementation::Arithmetic(op, _) | Implementation::Number(op) => match op {
                NumberOp::Min | NumberOp::Max | NumberOp::And | NumberOp::Or | NumberOp::Xor => Risk::None,
                NumberOp::Divide | NumberOp::Remainder | NumberOp::Modulo | NumberOp::ShiftRight
                    if is_by_positive =>
                {
                    Risk::None
                }
                _ => Risk::Any,
            },
            Implementation::Step(..)
            | Implementation::Unary(..)
            | Implementation::Traversal(Traversal::Sum) => Risk::Any,
            Implementation::Traversal(_) | Implementation::OptionMap { .. } => {
                self.risk_of_calling(&arguments[0])
            }
            _ => Risk::None,
        }
    }
}
