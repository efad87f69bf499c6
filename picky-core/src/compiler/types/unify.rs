//! Unification, with the occurs check, the escape check and the demands of classes.

use super::{DataId, Head, Level, Node, Type, Types};
use crate::compiler::bounds::Bound;
use crate::compiler::read::Symbol;
use crate::compiler::vocabulary::Class;
use crate::runtime::extension::Extension;

/// Why two types cannot be made the same.
#[derive(Clone, Copy)]
pub(crate) enum Clash {
    Mismatch,
    /// `variable` would have to be `ty`, which holds it.
    Infinite {
        variable: Type,
        ty: Type,
    },
    /// `variable` is from outside the `with-type` of `data`.
    Escape {
        variable: Type,
        data: DataId,
    },
    /// A variable from outside would have to be this `'a`.
    RigidEscape(Symbol),
    /// `variable` would have to be `ty`, which is not of its class.
    Class {
        variable: Type,
        class: Class,
        ty: Type,
    },
    TooLarge(Bound),
}

impl From<Bound> for Clash {
    fn from(bound: Bound) -> Self {
        Self::TooLarge(bound)
    }
}

/// A variable that is about to be solved.
struct Solving {
    variable: Type,
    level: Level,
    class: Class,
    solution: Type,
}

impl Types {
    /// Makes two types the same, or leaves both as they were.
    pub fn unify(&mut self, left: Type, right: Type) -> Result<(), Clash> {
        self.visited = 0;
        self.trail.clear();
        let result = self.unify_at(left, right, 0);
        if result.is_err() {
            while let Some((ty, node)) = self.trail.pop() {
                self.nodes[ty.0 as usize] = node;
            }
        }
        result
    }

    fn set(&mut self, ty: Type, node: Node) {
        self.trail.push((ty, std::mem::replace(&mut self.nodes[ty.0 as usize], node)));
    }

    fn unify_at(&mut self, left: Type, right: Type, depth: usize) -> Result<(), Clash> {
        self.visit(depth)?;
        match (self.resolve(left), self.resolve(right)) {
            ((left, _), (right, _)) if left == right => Ok(()),
            ((left, Node::Unknown { class, .. }), (right, Node::Unknown { class: other, .. })) => {
                if class.and(other).demands(Class::TEXTUAL.and(Class::MEASURED)) {
                    return Err(Clash::Mismatch);
                }
                if class.and(other).demands(Class::FRACTIONAL.and(Class::KEY)) {
                    let (variable, class, ty) =
                        if class.demands(Class::KEY) { (left, class, right) } else { (right, other, left) };
                    return Err(Clash::Class { variable, class, ty });
                }
                self.merge(left, right);
                Ok(())
            }
            ((variable, Node::Unknown { level, class, .. }), (solution, _))
            | ((solution, _), (variable, Node::Unknown { level, class, .. })) => {
                self.admit(&Solving { variable, level, class, solution }, solution, class, depth)?;
                self.set(variable, Node::Link(solution));
                Ok(())
            }
            ((_, Node::Apply(_, arguments)), (_, Node::Error))
            | ((_, Node::Error), (_, Node::Apply(_, arguments))) => (0..arguments.len())
                .try_for_each(|at| self.unify_at(self.slice(arguments)[at], Type::ERROR, depth + 1)),
            ((_, Node::Error), _) | (_, (_, Node::Error)) => Ok(()),
            ((_, Node::Apply(head, lefts)), (_, Node::Apply(other, rights)))
                if head == other && lefts.len == rights.len =>
            {
                (0..lefts.len()).try_for_each(|at| {
                    self.unify_at(self.slice(lefts)[at], self.slice(rights)[at], depth + 1)
                })
            }
            _ => Err(Clash::Mismatch),
        }
    }

    /// Joins two variables into one that meets the demands of both.
    fn merge(&mut self, left: Type, right: Type) {
        if let (
            Node::Unknown { level, class, rank },
            Node::Unknown { level: level2, class: class2, rank: rank2 },
        ) = (self.node(left), self.node(right))
        {
            let (root, child) = if rank < rank2 { (right, left) } else { (left, right) };
            let rank = rank.max(rank2) + u8::from(rank == rank2);
            self.set(root, Node::Unknown { level: level.min(level2), class: class.and(class2), rank });
            self.set(child, Node::Link(root));
        }
    }

    /// Checks that `part` may be in a variable's solution, and hands the variable's level and `class` down to it.
    fn admit(&mut self, solving: &Solving, part: Type, class: Class, depth: usize) -> Result<(), Clash> {
        self.visit(depth)?;
        let &Solving { variable, solution, .. } = solving;
        let outside_class = Clash::Class { variable, class: solving.class, ty: solution };
        match self.resolve(part) {
            (part, _) if part == variable => Err(Clash::Infinite { variable, ty: solution }),
            (part, Node::Unknown { level, class: own, rank }) => {
                self.set(
                    part,
                    Node::Unknown { level: level.min(solving.level), class: own.and(class), rank },
                );
                Ok(())
            }
            (_, Node::Rigid { .. }) if class != Class::ANY => Err(outside_class),
            (_, Node::Rigid { name, level }) if level > solving.level => Err(Clash::RigidEscape(name)),
            (_, Node::Apply(head, _)) if !class.admits(head) => Err(outside_class),
            (_, Node::Apply(Head::Data(data), _)) if self[data].level > solving.level => {
                Err(Clash::Escape { variable, data })
            }
            (_, Node::Apply(Head::Data(data), _)) if class != Class::ANY && !self[data].is_equatable() => {
                Err(outside_class)
            }
            (_, Node::Apply(head, arguments)) => (0..arguments.len()).try_for_each(|at| {
                let is_phantom = matches!(head, Head::Data(data) if !self[data].usage[at].is_held);
                self.admit(
                    solving,
                    self.slice(arguments)[at],
                    if is_phantom { Class::ANY } else { class },
                    depth + 1,
                )
            }),
            _ => Ok(()),
        }
    }
}

impl Class {
    /// Whether a type with this head may belong. For equality, its arguments must belong too.
    pub(super) fn admits(self, head: Head) -> bool {
        let as_literal = |most: Self| most.and(Self::TEXTUAL).demands(self);
        match head {
            Head::Number | Head::Float if self.demands(Self::TEXTUAL) => false,
            Head::Number => !self.demands(Self::FRACTIONAL),
            Head::Float => !self.demands(Self::KEY),
            Head::Extension(Extension::Decimal) => !self.demands(Self::KEY),
            Head::Extension(Extension::Duration) => as_literal(Self::ADDITIVE),
            Head::Extension(extension) => {
                as_literal(if extension.has_order() { Self::MEASURED } else { Self::EQUATABLE })
            }
            Head::String => !self.demands(Self::MEASURED),
            Head::Function | Head::Stream => self == Self::ANY,
            Head::Boolean | Head::Json | Head::List | Head::Map | Head::Set | Head::Data(_) => {
                Self::EQUATABLE.demands(self)
            }
        }
    }
}
