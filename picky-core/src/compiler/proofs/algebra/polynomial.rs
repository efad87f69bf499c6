//! Polynomials with no negative coefficient, in variables that are never negative. They bound sizes and steps.

use std::collections::BTreeMap;
use std::ops::{Add, Mul};

use crate::compiler::diagnostic::Unbounded;

/// A size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub usize);

/// The coefficient of each product of variables. Each is a whole number or a small fraction, and exact unless it is huge.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(pub BTreeMap<Vec<Variable>, f64>);

impl Polynomial {
    const MOST_TERMS: usize = 400;
    const HIGHEST_DEGREE: usize = 12;

    pub fn as_constant(&self) -> Option<f64> {
        self.0.keys().all(Vec::is_empty).then(|| self.0.values().sum::<f64>().abs())
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.0.keys().flatten().copied()
    }

    pub fn evaluate(&self, value: &impl Fn(Variable) -> f64) -> f64 {
        self.0.iter().fold(0.0, |sum, (product, times)| {
            sum + product.iter().map(|&it| value(it)).product::<f64>() * times
        })
    }

    /// The terms that have none of some variables, and those that have one.
    pub fn partition(&self, is_chosen: impl Fn(Variable) -> bool) -> (Self, Self) {
        let (with, without) =
            self.0.clone().into_iter().partition(|(product, _)| product.iter().any(|&it| is_chosen(it)));
        (Self(without), Self(with))
    }

    /// The terms without a variable, and what the variable is multiplied by in the others.
    pub fn divided_by(&self, variable: Variable) -> (Self, Self) {
        let (rest, with) = self.partition(|it| it == variable);
        let without_one = |(mut product, times): (Vec<Variable>, f64)| {
            product.remove(product.partition_point(|&it| it < variable));
            (product, times)
        };
        (rest, Self(with.0.into_iter().map(without_one).collect()))
    }

    /// The least that must be added to `other` for it to reach this, term by term.
    pub fn excess_over(&self, other: &Self) -> Self {
        let left = |(product, times): (&Vec<Variable>, &f64)| {
            (product.clone(), times - other.0.get(product).unwrap_or(&0.0))
        };
        Self(self.0.iter().map(left).filter(|term| term.1 > 0.0).collect())
    }
}

/// An upper bound, or why there is none.
#[derive(Clone, Debug, PartialEq)]
pub enum Bound {
    At(Polynomial),
    Not(Unbounded),
}

impl Default for Bound {
    fn default() -> Self {
        Self::At(Polynomial::default())
    }
}

impl Bound {
    pub fn constant(value: f64) -> Self {
        Self::term(Vec::new(), value)
    }

    pub fn term(product: Vec<Variable>, times: f64) -> Self {
        Self::At(Polynomial((times > 0.0).then_some((product, times)).into_iter().collect()))
    }

    pub fn polynomial(&self) -> Option<&Polynomial> {
        if let Self::At(polynomial) = self { Some(polynomial) } else { None }
    }

    pub fn as_constant(&self) -> Option<f64> {
        self.polynomial()?.as_constant()
    }

    pub fn scaled(&self, times: f64) -> Self {
        self * &Self::constant(times)
    }

    /// A bound on the greater of two.
    pub fn or(&self, other: &Self) -> Self {
        self.merge(other, f64::max)
    }

    /// Its value for large sizes, by which bounds are ranked.
    pub fn at_scale(&self) -> f64 {
        self.polynomial().map_or(f64::INFINITY, |it| it.evaluate(&|_| 65_536.0))
    }

    /// The one that grows more slowly, of two bounds on one amount.
    pub fn better(self, other: Self) -> Self {
        if other.at_scale() < self.at_scale() { other } else { self }
    }

    fn merge(&self, other: &Self, mix: impl Fn(f64, f64) -> f64) -> Self {
        let (mut terms, others) = match (self, other) {
            (Self::At(left), Self::At(right)) => (left.0.clone(), &right.0),
            (Self::Not(why), _) | (_, Self::Not(why)) => return Self::Not(*why),
        };
        for (product, &times) in others {
            terms.entry(product.clone()).and_modify(|own| *own = mix(*own, times)).or_insert(times);
        }
        Self::checked(terms)
    }

    fn checked(terms: BTreeMap<Vec<Variable>, f64>) -> Self {
        let is_wild = |(product, times): (&Vec<Variable>, &f64)| {
            product.len() > Polynomial::HIGHEST_DEGREE || *times > 1e60
        };
        if terms.len() > Polynomial::MOST_TERMS || terms.iter().any(is_wild) {
            return Self::Not(Unbounded::Intricate);
        }
        Self::At(Polynomial(terms))
    }

    /// Replaces each variable for which `value` has a bound.
    pub fn substituted(&self, value: &impl Fn(Variable) -> Option<Self>) -> Self {
        let Self::At(polynomial) = self else { return self.clone() };
        let factor = |&variable: &Variable| value(variable).unwrap_or_else(|| variable.into());
        let term = |(product, &times): (&Vec<Variable>, &f64)| {
            product.iter().map(factor).fold(Self::constant(times), |so_far, factor| &so_far * &factor)
        };
        polynomial.0.iter().map(term).sum()
    }
}

impl From<Variable> for Bound {
    fn from(variable: Variable) -> Self {
        Self::term(vec![variable], 1.0)
    }
}

impl Add for &Bound {
    type Output = Bound;

    fn add(self, other: Self) -> Bound {
        self.merge(other, f64::add)
    }
}

impl std::iter::Sum for Bound {
    fn sum<I: Iterator<Item = Self>>(bounds: I) -> Self {
        bounds.fold(Self::default(), |sum, bound| &sum + &bound)
    }
}

impl Mul for &Bound {
    type Output = Bound;

    fn mul(self, other: Self) -> Bound {
        let (left, right) = match (self, other) {
            _ if [self, other].contains(&&Bound::default()) => return Bound::default(),
            (Bound::At(left), Bound::At(right))
                if left.0.len() * right.0.len() <= 16 * Polynomial::MOST_TERMS =>
            {
                (left, right)
            }
            (Bound::Not(why), _) | (_, Bound::Not(why)) => return Bound::Not(*why),
            _ => return Bound::Not(Unbounded::Intricate),
        };
        let mut terms = BTreeMap::new();
        for ((one, times), (other, more)) in
            left.0.iter().flat_map(|one| right.0.iter().map(move |other| (one, other)))
        {
            let mut product = [&one[..], other].concat();
            product.sort_unstable();
            *terms.entry(product).or_default() += times * more;
        }
        Bound::checked(terms)
    }
}
