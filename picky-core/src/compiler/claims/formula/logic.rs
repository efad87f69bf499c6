//! Booleans, choices and variants.

use super::{Graph, Id, Op, Sort};
use crate::compiler::order::Arrange;
use crate::runtime::values::{Tag, Value};

impl Graph {
    pub fn not(&mut self, operand: Id) -> Id {
        self.holds(Op::Not, &[operand])
    }

    pub fn and(&mut self, operands: &[Id]) -> Id {
        self.holds(Op::And, operands)
    }

    pub fn or(&mut self, operands: &[Id]) -> Id {
        let opposites: Vec<Id> = operands.iter().map(|&operand| self.not(operand)).collect();
        let none = self.and(&opposites);
        self.not(none)
    }

    pub fn implies(&mut self, premise: Id, conclusion: Id) -> Id {
        let unless = self.not(premise);
        self.or(&[unless, conclusion])
    }

    pub fn choose(&mut self, test: Id, then: Id, otherwise: Id) -> Id {
        self.make(Op::If, &[test, then, otherwise], self[then].sort)
    }

    /// A Boolean without its `not`, and what that is if the whole is true.
    pub fn polarity(&self, formula: Id) -> (Id, bool) {
        if self[formula].op == Op::Not { (self[formula].parts[0], false) } else { (formula, true) }
    }

    /// Applies an operation to both branches, if the operand is a choice.
    pub(super) fn in_branches(&mut self, choice: Id, apply: &dyn Fn(&mut Self, Id) -> Id) -> Option<Id> {
        let parts = self.parts_of(&Op::If, choice)?;
        let (then, otherwise) = (apply(self, parts[1]), apply(self, parts[2]));
        Some(self.choose(parts[0], then, otherwise))
    }

    pub(super) fn simple_not(&mut self, operand: Id) -> Option<Id> {
        match self[operand].op {
            Op::Truth(truth) => Some(Id::of(!truth)),
            Op::Not => Some(self[operand].parts[0]),
            _ => None,
        }
    }

    pub(super) fn simple_and(&mut self, operands: &[Id]) -> Option<Id> {
        let mut all = Vec::with_capacity(operands.len());
        for &operand in operands {
            match self[operand].op {
                Op::Truth(true) => {}
                Op::Truth(false) => return Some(Id::FALSE),
                Op::And => all.extend(self[operand].parts.iter()),
                _ => all.push(operand),
            }
        }
        all.arrange();
        all.dedup();
        let is_denied = |&id: &Id| self[id].op == Op::Not && all.binary_search(&self[id].parts[0]).is_ok();
        match all[..] {
            _ if all.iter().any(is_denied) => Some(Id::FALSE),
            [] => Some(Id::TRUE),
            [only] => Some(only),
            _ => (all != operands).then(|| self.and(&all)),
        }
    }

    pub(super) fn simple_choice(&mut self, test: Id, then: Id, otherwise: Id) -> Option<Id> {
        let branch = |id: Id, at: usize| {
            (self[id].op == Op::If && self[id].parts[0] == test).then(|| self[id].parts[at])
        };
        Some(match (self.polarity(test), then, otherwise) {
            ((Id::TRUE, _), ..) => then,
            ((Id::FALSE, _), ..) => otherwise,
            _ if then == otherwise => then,
            ((opposite, false), ..) => self.choose(opposite, otherwise, then),
            (_, Id::TRUE, _) => self.or(&[test, otherwise]),
            (_, _, Id::FALSE) => self.and(&[test, then]),
            (_, _, Id::TRUE) => self.implies(test, then),
            (_, Id::FALSE, _) => {
                let unless = self.not(test);
                self.and(&[unless, otherwise])
            }
            _ => match (branch(then, 1), branch(otherwise, 2)) {
                (None, None) => return None,
                (own, other) => self.choose(test, own.unwrap_or(then), other.unwrap_or(otherwise)),
            },
        })
    }

    pub fn is(&mut self, tag: Tag, data: Id) -> Id {
        self.holds(Op::Is(tag), &[data])
    }

    pub fn field(&mut self, tag: Tag, at: usize, data: Id) -> Id {
        match self.sorts.fields(self[data].sort, tag).get(at) {
            Some(&sort) => self.make(Op::Field(tag, at), &[data], sort),
            None => self.give_up(Sort::CODE),
        }
    }

    pub fn some(&mut self, value: Id) -> Id {
        let sort = self.sorts.option(self[value].sort);
        self.make(Op::Construct(Value::SOME_TAG), &[value], sort)
    }

    pub fn some_if(&mut self, test: Id, value: Id) -> Id {
        let some = self.some(value);
        let none = self.make(Op::Construct(Value::NONE_TAG), &[], self[some].sort);
        self.choose(test, some, none)
    }

    /// Whether an Option has a value, and that value.
    pub fn unwrap(&mut self, option: Id) -> (Id, Id) {
        (self.is(Value::SOME_TAG, option), self.field(Value::SOME_TAG, 0, option))
    }

    pub fn pair(&mut self, first: Id, second: Id) -> Id {
        let sort = self.sorts.pair(self[first].sort, self[second].sort);
        self.make(Op::Construct(Value::PAIR_TAG), &[first, second], sort)
    }

    /// A value is of the last variant if it is of no other.
    pub(super) fn simple_is(&mut self, tag: Tag, data: Id) -> Option<Id> {
        if let Op::Construct(own) = self[data].op {
            return Some(Id::of(own == tag));
        }
        self.in_branches(data, &|graph, branch| graph.is(tag, branch)).or_else(|| {
            let variants = self.sorts.variants(self[data].sort);
            let (_, others) = variants.split_last().filter(|(last, _)| last.tag == tag)?;
            let others: Vec<Id> = others.iter().map(|other| self.is(other.tag, data)).collect();
            let is_other = self.or(&others);
            Some(self.not(is_other))
        })
    }

    pub(super) fn simple_field(&mut self, tag: Tag, at: usize, data: Id, sort: Sort) -> Option<Id> {
        match self[data].op {
            Op::Construct(own) if own == tag => Some(self[data].parts[at]),
            Op::Construct(_) => Some(self.junk(sort)),
            // A field that no step changes.
            Op::Fold => {
                let (parts, so_far) =
                    (self[data].parts.clone(), self.make(Op::Bound(0), &[], self[data].sort));
                let step = self.parts_of(&Op::Function(2), parts[0])?[0];
                (self.field(tag, at, step) == self.field(tag, at, so_far))
                    .then(|| self.field(tag, at, parts[1]))
            }
            _ => self.in_branches(data, &|graph, branch| graph.field(tag, at, branch)),
        }
    }
}
