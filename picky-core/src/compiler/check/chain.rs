//! `append` and the comparisons with more than two arguments, as calls of two.

use super::Checker;
use super::core::{Connective, Term, TermKind};
use crate::compiler::types::Type;
use crate::runtime::error::Span;
use crate::runtime::library::{Implementation, PrimitiveId};

impl Checker<'_> {
    pub(super) fn repeated(&mut self, id: PrimitiveId, operands: Vec<Term>, ty: Type, span: Span) -> Term {
        self.add_hidden_terms(span, 3 * operands.len());
        match id.get().implementation {
            Implementation::Compare(_) => {
                self.sugar(operands, span, |checker, operands| checker.chain(id, operands, span))
            }
            _ => joined(id, operands, ty, span),
        }
    }

    /// `{< a b c}` is `{let {[x a] [y b] [z c]} {and {< x y} {< y z}}}`, with no name for what is one already.
    fn chain(&mut self, id: PrimitiveId, operands: Vec<Term>, span: Span) -> Term {
        let (mut bindings, mut tests, mut earlier) = (Vec::new(), Vec::new(), None::<Term>);
        for operand in operands {
            let (ty, at) = (operand.ty, operand.span);
            let kind = operand.kind.as_atom().unwrap_or_else(|| {
                let local = self.hidden_local(at, ty);
                bindings.push((local, operand));
                TermKind::Local(local)
            });
            let again = kind.as_atom().map(|kind| Term { kind, ty, span: at });
            if let Some(left) = std::mem::replace(&mut earlier, again) {
                let span = left.span.to(at);
                let kind = TermKind::Apply(id, vec![left, Term { kind, ty, span: at }]);
                tests.push(Term { kind, ty: Type::BOOLEAN, span });
            }
        }
        let all = Term { kind: TermKind::Logic(Connective::And, tests), ty: Type::BOOLEAN, span };
        if bindings.is_empty() {
            return all;
        }
        Term { kind: TermKind::Let(bindings, Box::new(all)), ty: Type::BOOLEAN, span }
    }
}

/// A few nest to the right, so that each List is copied once. Many are halved, so that the term stays shallow.
fn joined(id: PrimitiveId, mut lists: Vec<Term>, ty: Type, span: Span) -> Term {
    const FEW: usize = 8;
    if lists.len() == 1 {
        return lists.remove(0);
    }
    let later = lists.split_off(if lists.len() <= FEW { 1 } else { lists.len() / 2 });
    let halves = [lists, later].map(|half| joined(id, half, ty, span));
    Term { kind: TermKind::Apply(id, halves.into()), ty, span }
}
