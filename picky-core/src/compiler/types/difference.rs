//! Looking into types for the cause of an error. Each search is short, as finding nothing only costs a hint.

use super::{Node, Type, Types};
use crate::compiler::vocabulary::Class;

const MOST_PARTS: usize = 64;

impl Types {
    /// A type and its first few parts, resolved.
    pub fn parts(&self, ty: Type) -> impl Iterator<Item = (Type, Node)> {
        let (mut next, mut pending) = (Some(ty), Vec::new());
        let part = move || {
            let ty = next.take().or_else(|| pending.pop())?;
            pending.extend(self.arguments(ty).iter().take(MOST_PARTS).rev());
            Some(self.resolve(ty))
        };
        std::iter::from_fn(part).take(MOST_PARTS)
    }

    /// The first parts of two types that stand in the same place and cannot agree.
    pub fn difference(&self, left: Type, right: Type) -> Option<[Type; 2]> {
        let mut pending = vec![(left, right)];
        for _ in 0..MOST_PARTS {
            let (left, right) = pending.pop()?;
            match [left, right].map(|ty| self.resolve(ty)) {
                [(_, Node::Apply(head, lefts)), (_, Node::Apply(other, rights))]
                    if head == other && lefts.len == rights.len =>
                {
                    let pairs = self.slice(lefts).iter().copied().zip(self.slice(rights).iter().copied());
                    pending.extend(pairs.take(MOST_PARTS).rev());
                }
                [(_, Node::Unknown { class, .. }), (_, Node::Apply(head, _))]
                | [(_, Node::Apply(head, _)), (_, Node::Unknown { class, .. })]
                    if class.admits(head) => {}
                [(_, Node::Error), _] | [_, (_, Node::Error)] => {}
                [(left, Node::Apply(..)), (right, _)] | [(left, _), (right, Node::Apply(..))] => {
                    return Some([left, right]);
                }
                _ => {}
            }
        }
        None
    }

    /// The first variable in a type that is about to take its default.
    pub fn open_number(&self, ty: Type) -> Option<(Type, Class)> {
        self.parts(ty).find_map(|(part, node)| match node {
            Node::Unknown { class, .. } if class.demands(Class::ORDERED) => Some((part, class)),
            _ => None,
        })
    }

    /// Whether a variable of `class` could have been `ty`.
    pub fn could_be(&self, class: Class, ty: Type) -> bool {
        self.head(ty).map_or(self.is_unknown(ty), |head| class.admits(head))
    }

    /// Replaces a type wherever it stands. This is for after an error only, as it undoes what has been checked.
    pub fn overrule(&mut self, ty: Type, replacement: Type) {
        self.nodes[ty.0 as usize] = Node::Link(replacement);
    }
}
