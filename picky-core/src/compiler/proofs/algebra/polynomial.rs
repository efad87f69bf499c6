//! Polynomials with no negative coefficient, in variables that are never negative. They bound sizes and steps.

use std::cell::Cell;
use std::ops::{Add, Mul};
use std::sync::Arc;

use crate::compiler::diagnostic::Unbounded;
use crate::compiler::order::Arrange;
use crate::runtime::tariff::Quantity;

/// A size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub usize);

/// Variables in rising order, each counted from 1, and then zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Product([u32; Self::LONGEST]);

impl Product {
    const LONGEST: usize = 12;

    pub fn factors(&self) -> impl Iterator<Item = Variable> + use<> {
        self.0.into_iter().map_while(|factor| Some(Variable(factor.checked_sub(1)? as usize)))
    }

    /// `None` if there are too many.
    fn of(factors: impl Iterator<Item = Variable>) -> Option<Self> {
        let mut product = Self::default();
        for (count, factor) in factors.enumerate() {
            let (sorted, factor) = (product.0.get_mut(..=count)?, factor.0 as u32 + 1);
            let place = sorted[..count].partition_point(|&other| other <= factor);
            sorted.copy_within(place..count, place + 1);
            sorted[place] = factor;
        }
        Some(product)
    }
}

/// A product of variables, and its coefficient: a whole number or a small fraction, which is exact unless it is huge.
type Term = (Product, f64);

/// Its terms, in the order of their products.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(Arc<[Term]>);

thread_local! {
    /// The terms of large polynomials that have been handled and not yet paid for. An operator has no other way to say.
    static EFFORT: Cell<usize> = const { Cell::new(0) };
}

/// Counts some work on terms, and says whether it may go ahead.
fn afford(terms: usize) -> bool {
    /// Whatever asks for so few has paid for them already.
    const FEW: usize = 16;
    const MOST_UNPAID: usize = 4_000_000;
    terms <= FEW || EFFORT.replace(EFFORT.get() + terms) <= MOST_UNPAID
}

impl Polynomial {
    const MOST_TERMS: usize = 400;

    /// The steps of a proof that large polynomials have taken since this was last asked.
    pub fn take_effort() -> usize {
        const TERMS_PER_STEP: usize = 16;
        EFFORT.replace(EFFORT.get() % TERMS_PER_STEP) / TERMS_PER_STEP
    }

    /// Keeps one proof from paying for another on the same thread.
    pub fn forget_effort() {
        EFFORT.set(0);
    }

    /// Adds up those that have the same product.
    fn of(terms: impl Iterator<Item = Term>) -> Self {
        let mut terms: Vec<Term> = terms.collect();
        terms.arrange_by_key(|term| term.0);
        terms.dedup_by(|later, first| (later.0 == first.0).then(|| first.1 += later.1).is_some());
        Self(terms.into())
    }

    pub fn terms(&self) -> &[Term] {
        afford(self.0.len());
        &self.0
    }

    pub fn as_constant(&self) -> Option<f64> {
        match *self.0 {
            [] => Some(0.0),
            [(product, times)] => (product == Product::default()).then_some(times),
            _ => None,
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.terms().iter().flat_map(|term| term.0.factors())
    }

    pub fn evaluate(&self, value: &dyn Fn(Variable) -> f64) -> f64 {
        self.terms()
            .iter()
            .fold(0.0, |sum, (product, times)| sum + product.factors().map(value).product::<f64>() * times)
    }

    /// The terms that have none of some variables, and those that have one.
    pub fn partition(&self, is_chosen: &dyn Fn(Variable) -> bool) -> (Self, Self) {
        let (with, without): (Vec<Term>, _) =
            self.terms().iter().partition(|term| term.0.factors().any(is_chosen));
        (Self(without.into()), Self(with.into()))
    }

    /// The terms without a variable, and what the variable is multiplied by in the others.
    pub fn divided_by(&self, variable: Variable) -> (Self, Self) {
        let (rest, with) = self.partition(&|it| it == variable);
        let without_one = |&(product, times): &Term| {
            let first = product.factors().position(|it| it == variable);
            let others = product.factors().enumerate().filter(|&(at, _)| Some(at) != first);
            Some((Product::of(others.map(|(_, factor)| factor))?, times))
        };
        (rest, Self::of(with.0.iter().filter_map(without_one)))
    }

    /// The least that must be added to `other` for it to reach this, term by term.
    pub fn excess_over(&self, other: &Self) -> Self {
        let excess = self.zip(other, |own, others| own - others);
        Self(excess.0.iter().copied().filter(|term| term.1 > 0.0).collect())
    }

    /// Mixes the coefficients of each product, where one that is missing is zero.
    fn zip(&self, other: &Self, mix: fn(f64, f64) -> f64) -> Self {
        let (mut left, mut right) = (self.terms(), other.terms());
        let mut terms = Vec::with_capacity(left.len() + right.len());
        while let Some(product) = left.first().into_iter().chain(right.first()).map(|term| term.0).min() {
            let take = |side: &mut &[Term]| match side.first() {
                Some(&(first, times)) if first == product => side.split_off_first().map_or(0.0, |_| times),
                _ => 0.0,
            };
            terms.push((product, mix(take(&mut left), take(&mut right))));
        }
        Self(terms.into())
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
        if value > 0.0 { Self::At(Polynomial([(Product::default(), value)].into())) } else { Self::default() }
    }

    pub fn polynomial(&self) -> Option<&Polynomial> {
        if let Self::At(polynomial) = self { Some(polynomial) } else { None }
    }

    pub fn as_constant(&self) -> Option<f64> {
        self.polynomial()?.as_constant()
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::At(polynomial) if polynomial.0.is_empty())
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

    fn merge(&self, other: &Self, mix: fn(f64, f64) -> f64) -> Self {
        match (self, other) {
            (Self::Not(why), _) | (_, Self::Not(why)) => Self::Not(*why),
            _ if other.is_zero() => self.clone(),
            _ if self.is_zero() => other.clone(),
            (Self::At(left), Self::At(right)) => Self::checked(left.zip(right, mix)),
        }
    }

    fn checked(polynomial: Polynomial) -> Self {
        let terms = &polynomial.0;
        let is_tame = terms.len() <= Polynomial::MOST_TERMS && terms.iter().all(|term| term.1 <= 1e60);
        if is_tame && afford(terms.len()) { Self::At(polynomial) } else { Self::Not(Unbounded::Intricate) }
    }

    /// Replaces each variable for which `value` has a bound.
    pub fn substituted(&self, value: &dyn Fn(Variable) -> Option<Self>) -> Self {
        let Self::At(polynomial) = self else { return self.clone() };
        let factor = |variable: Variable| value(variable).unwrap_or_else(|| variable.into());
        let term = |(product, times): &Term| {
            product.factors().map(factor).fold(Self::constant(*times), |so_far, factor| &so_far * &factor)
        };
        polynomial.terms().iter().map(term).sum()
    }
}

impl From<Variable> for Bound {
    fn from(variable: Variable) -> Self {
        Self::At(Polynomial(Product::of([variable].into_iter()).map(|it| (it, 1.0)).into_iter().collect()))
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
            _ if self.is_zero() || other.is_zero() => return Bound::default(),
            (Bound::Not(why), _) | (_, Bound::Not(why)) => return Bound::Not(*why),
            (Bound::At(left), Bound::At(right)) => (&left.0, &right.0),
        };
        let pairs = left.len() * right.len();
        if pairs > 16 * Polynomial::MOST_TERMS || !afford(4 * pairs) {
            return Bound::Not(Unbounded::Intricate);
        }
        let product = |one: &Term, other: &Term| {
            Some((Product::of(one.0.factors().chain(other.0.factors()))?, one.1 * other.1))
        };
        let terms: Option<Vec<Term>> =
            left.iter().flat_map(|one| right.iter().map(|other| product(one, other))).collect();
        terms.map_or(Bound::Not(Unbounded::Intricate), |terms| {
            Bound::checked(Polynomial::of(terms.into_iter()))
        })
    }
}

impl Quantity for Bound {
    fn of(count: usize) -> Self {
        Self::constant(count as f64)
    }

    fn plus(self, other: Self) -> Self {
        &self + &other
    }

    fn times(self, other: Self) -> Self {
        &self * &other
    }

    fn per(self, divisor: usize) -> Self {
        self.scaled(1.0 / divisor as f64)
    }
}
