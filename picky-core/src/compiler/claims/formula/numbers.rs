//! Numbers, as sums of multiples.

use super::{Graph, Id, Op, Sort};
use crate::compiler::order::Arrange;

/// Multiples of formulas that are no sums, and a constant.
#[derive(Default)]
pub struct Terms {
    pub multiples: Vec<(Id, i128)>,
    pub constant: i128,
}

impl Graph {
    pub fn number(&mut self, number: impl Into<i128>) -> Id {
        self.make(Op::Number(number.into()), &[], Sort::NUMBER)
    }

    pub fn as_number(&self, id: Id) -> Option<i128> {
        if let Op::Number(number) = self[id].op { Some(number) } else { None }
    }

    pub fn sum(&mut self, multiples: &[(Id, i128)], constant: i128) -> Id {
        let (parts, factors): (Vec<Id>, Vec<i128>) = multiples.iter().copied().unzip();
        self.make(Op::Sum(factors.into_iter().chain([constant]).collect()), &parts, Sort::NUMBER)
    }

    pub fn difference(&mut self, left: Id, right: Id) -> Id {
        self.sum(&[(left, 1), (right, -1)], 0)
    }

    pub fn times(&mut self, left: Id, right: Id) -> Id {
        self.make(Op::Times, &[left, right], Sort::NUMBER)
    }

    /// What a division that has this quotient leaves over.
    pub fn remainder(&mut self, dividend: Id, divisor: Id, quotient: Id) -> Id {
        let whole = self.times(divisor, quotient);
        self.difference(dividend, whole)
    }

    /// That `number + offset` is zero or more.
    pub fn natural(&mut self, number: Id, offset: i128) -> Id {
        let shifted = self.sum(&[(number, 1)], offset);
        self.holds(Op::Natural, &[shifted])
    }

    pub fn at_most(&mut self, left: Id, right: Id) -> Id {
        let gap = self.difference(right, left);
        self.natural(gap, 0)
    }

    /// That a run can hold it.
    pub fn fits(&mut self, number: Id) -> Id {
        let (greatest, is_above) = (self.number(i64::MAX), self.natural(number, -i128::from(i64::MIN)));
        let is_below = self.at_most(number, greatest);
        self.and(&[is_above, is_below])
    }

    pub fn terms(&self, number: Id) -> Terms {
        match &self[number].op {
            &Op::Number(constant) => Terms { multiples: Vec::new(), constant },
            Op::Sum(factors) => Terms {
                multiples: self[number].parts.iter().copied().zip(factors.iter().copied()).collect(),
                constant: factors[factors.len() - 1],
            },
            _ => Terms { multiples: vec![(number, 1)], constant: 0 },
        }
    }

    fn flattened(&self, factors: &[i128], parts: &[Id]) -> Option<Terms> {
        /// It leaves room for a few more steps with no test.
        const GREATEST: u128 = 1 << 126;
        let (mut all, mut flat) = (Vec::new(), Terms { constant: factors[parts.len()], ..Terms::default() });
        for (&part, &factor) in parts.iter().zip(factors) {
            let Terms { multiples, constant } = self.terms(part);
            flat.constant = flat.constant.checked_add(constant.checked_mul(factor)?)?;
            for (id, own) in multiples {
                all.push((id, own.checked_mul(factor)?));
            }
        }
        all.arrange_by_key(|multiple| multiple.0);
        for alike in all.chunk_by(|left, right| left.0 == right.0) {
            let factor = alike.iter().try_fold(0_i128, |total, multiple| total.checked_add(multiple.1))?;
            flat.multiples.extend((factor != 0).then_some((alike[0].0, factor)));
        }
        let mut numbers = flat.multiples.iter().map(|multiple| multiple.1).chain([flat.constant]);
        numbers.all(|number| number.unsigned_abs() <= GREATEST).then_some(flat)
    }

    pub(super) fn simple_sum(&mut self, factors: &[i128], parts: &[Id]) -> Option<Id> {
        let Some(Terms { multiples, constant }) = self.flattened(factors, parts) else {
            return Some(self.give_up(Sort::NUMBER));
        };
        match multiples[..] {
            [] => Some(self.number(constant)),
            [(only, 1)] if constant == 0 => Some(only),
            _ if multiples.iter().map(|multiple| &multiple.0).eq(parts) => None,
            _ => Some(self.sum(&multiples, constant)),
        }
    }

    /// Its multiples have no common factor, and the first is positive.
    pub(super) fn simple_sign(&mut self, op: &Op, number: Id) -> Option<Id> {
        let Terms { mut multiples, constant } = self.terms(number);
        let Some(sign) = multiples.first().map(|first| first.1.signum()) else {
            return Some(Id::of(constant == 0 || constant > 0 && *op == Op::Natural));
        };
        if let [(choice, factor)] = multiples[..]
            && self[choice].op == Op::If
        {
            return self.in_branches(choice, &|graph, branch| {
                let number = graph.sum(&[(branch, factor)], constant);
                graph.holds(op.clone(), &[number])
            });
        }
        let common = multiples.iter().fold(0, |common, multiple| greatest_divisor(common, multiple.1.abs()));
        if sign * common == 1 {
            return None;
        }
        if *op == Op::Zero && constant % common != 0 {
            return Some(Id::FALSE);
        }
        multiples.iter_mut().for_each(|multiple| multiple.1 /= sign * common);
        let is_turned = sign < 0 && *op == Op::Natural;
        let number = self.sum(&multiples, sign * constant.div_euclid(common) - i128::from(is_turned));
        let test = self.holds(op.clone(), &[number]);
        Some(if is_turned { self.not(test) } else { test })
    }

    pub(super) fn simple_product(&mut self, left: Id, right: Id) -> Option<Id> {
        match (self.as_number(left), self.as_number(right)) {
            (Some(factor), _) => Some(self.sum(&[(right, factor)], 0)),
            (_, Some(factor)) => Some(self.sum(&[(left, factor)], 0)),
            _ => (left > right).then(|| self.times(right, left)),
        }
    }

    pub(super) fn simple_quotient(&mut self, dividend: Id, divisor: Id) -> Option<Id> {
        match (self.as_number(dividend), self.as_number(divisor)?) {
            (_, 1) => Some(dividend),
            (Some(dividend), divisor) if divisor != 0 => Some(self.number(dividend / divisor)),
            (_, divisor) if divisor < 0 => {
                let positive = self.number(-divisor);
                let quotient = self.make(Op::Quotient, &[dividend, positive], Sort::NUMBER);
                Some(self.sum(&[(quotient, -1)], 0))
            }
            _ => None,
        }
    }
}

fn greatest_divisor(left: i128, right: i128) -> i128 {
    if right == 0 { left } else { greatest_divisor(right, left % right) }
}
