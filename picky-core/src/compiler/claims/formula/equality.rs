//! Equality and order.

use super::{Graph, Id, Known, Op, Shape, Sort};
use crate::runtime::values::JsonKind;
use crate::runtime::values::scalar::Comparison;

impl Graph {
    pub fn same(&mut self, left: Id, right: Id) -> Id {
        self.holds(Op::Same, &[left, right])
    }

    pub fn less(&mut self, left: Id, right: Id) -> Id {
        self.compare(Comparison::Less, left, right)
    }

    /// As a program compares them.
    pub fn compare(&mut self, comparison: Comparison, left: Id, right: Id) -> Id {
        let (is_strict, left, right) = match comparison {
            Comparison::Equal => return self.holds(Op::Equal, &[left, right]),
            Comparison::NotEqual => {
                let is_equal = self.holds(Op::Equal, &[left, right]);
                return self.not(is_equal);
            }
            Comparison::Less | Comparison::LessOrEqual => (comparison == Comparison::Less, left, right),
            _ => (comparison == Comparison::Greater, right, left),
        };
        if self[left].sort == Sort::NUMBER {
            let gap = self.difference(right, left);
            return self.natural(gap, -i128::from(is_strict));
        }
        let is_beyond = self.holds(Op::Below, &if is_strict { [left, right] } else { [right, left] });
        let mut tests = vec![if is_strict { is_beyond } else { self.not(is_beyond) }];
        if self[left].sort == Sort::FLOAT {
            for side in [left, right] {
                let is_nan = self.known(Known::IsNan, &[side], Sort::BOOLEAN);
                tests.push(self.not(is_nan));
            }
        }
        self.and(&tests)
    }

    pub(super) fn simple_order(&mut self, left: Id, right: Id) -> Option<Id> {
        if left == right {
            Some(Id::FALSE)
        } else {
            self.order(left, right).map(|order| Id::of(order.is_lt()))
        }
    }

    pub fn has_order(&self, sort: Sort) -> bool {
        match self.sorts[sort] {
            Shape::Extension(extension) => extension.has_order(),
            ref shape => matches!(shape, Shape::Float | Shape::String),
        }
    }

    pub(super) fn simple_equality(&mut self, op: &Op, left: Id, right: Id) -> Option<Id> {
        let (sort, are_constants) = (self[left].sort, self.is_constant(left) && self.is_constant(right));
        match op {
            _ if self[right].sort != sort => return Some(self.give_up(Sort::BOOLEAN)),
            Op::Same if left == right || are_constants => return Some(Id::of(left == right)),
            Op::Equal if !self.sorts.held_by(sort).loose => return Some(self.same(left, right)),
            Op::Equal if self.has_order(sort) => {
                let both = [(left, right), (right, left)]
                    .map(|(one, other)| self.compare(Comparison::LessOrEqual, one, other));
                return Some(self.and(&both));
            }
            _ if are_constants => return self.are_equal(left, right).map(Id::of),
            _ if left > right => return Some(self.holds(op.clone(), &[right, left])),
            _ => {}
        }
        if let Some(simpler) = self.equality_of_choices(op, left, right) {
            return Some(simpler);
        }
        match sort {
            Sort::BOOLEAN => {
                let opposite = self.not(right);
                Some(self.choose(left, right, opposite))
            }
            Sort::NUMBER => {
                let gap = self.difference(left, right);
                Some(self.holds(Op::Zero, &[gap]))
            }
            Sort::STRING => self.equality_of_texts(left, right),
            _ => self
                .equality_of_parts(op, left, right)
                .or_else(|| self.equality_of_parts(op, right, left))
                .or_else(|| self.equality_of_lists(op, left, right)),
        }
    }

    /// Goes into the branches, where that is likely to leave less.
    fn equality_of_choices(&mut self, op: &Op, left: Id, right: Id) -> Option<Id> {
        if let (Some(own), Some(other)) = (self.parts_of(&Op::If, left), self.parts_of(&Op::If, right))
            && own[0] == other[0]
        {
            let [then, otherwise] = [1, 2].map(|at| self.holds(op.clone(), &[own[at], other[at]]));
            return Some(self.choose(own[0], then, otherwise));
        }
        [(left, right), (right, left)].into_iter().find_map(|(choice, other)| {
            let is_plain = self.is_constant(other) || matches!(self[other].op, Op::Construct(_) | Op::List);
            (is_plain || self[choice].parts.contains(&other)).then_some(())?;
            self.in_branches(choice, &|graph, branch| graph.holds(op.clone(), &[branch, other]))
        })
    }

    fn equality_of_parts(&mut self, op: &Op, built: Id, other: Id) -> Option<Id> {
        let own = self[built].parts.clone();
        let (outline, parts): (Id, Vec<Id>) = match (&self[built].op, &self[other].op) {
            // The order of an object's keys is a field, which `=` passes over.
            (&Op::Construct(tag), _) if tag != JsonKind::Object.tag() => {
                (self.is(tag, other), (0..own.len()).map(|at| self.field(tag, at, other)).collect())
            }
            (Op::List, Op::List) | (Op::Map, Op::Map) => {
                (Id::of(own.len() == self[other].parts.len()), self[other].parts.to_vec())
            }
            (Op::List, _) => (
                self.has_length(other, own.len()),
                (0..own.len()).map(|at| self.element(other, at)).collect(),
            ),
            _ => return None,
        };
        let each = own.iter().zip(parts).map(|(&own, other)| self.holds(op.clone(), &[own, other]));
        let tests: Vec<Id> = each.chain([outline]).collect();
        Some(self.and(&tests))
    }

    /// Leaves out what both start or end with.
    fn equality_of_lists(&mut self, op: &Op, left: Id, right: Id) -> Option<Id> {
        let [own, other] = [left, right].map(|side| self.pieces(&Op::Append, side));
        let (mut own, mut other, whole) = (&own[..], &other[..], own.len());
        while !own.is_empty() && own.first() == other.first() {
            (own, other) = (&own[1..], &other[1..]);
        }
        while !own.is_empty() && own.last() == other.last() {
            (own, other) = (&own[..own.len() - 1], &other[..other.len() - 1]);
        }
        (*op == Op::Same && own.len() < whole).then(|| {
            let [own, other] = [own, other].map(|pieces| self.make(Op::Append, pieces, self[left].sort));
            self.same(own, other)
        })
    }

    /// The operands of a formula of this kind, or else the formula alone.
    pub(super) fn pieces(&self, op: &Op, id: Id) -> Vec<Id> {
        self.parts_of(op, id).map_or(vec![id], |parts| parts.to_vec())
    }
}
