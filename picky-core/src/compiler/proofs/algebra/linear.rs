//! Linear expressions over unknown integers, their ranges, and facts about them.

use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

/// An unknown integer. A later one has a greater number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub usize);

/// The integers from `low` to `high`. An end at [`Self::INFINITY`] is no end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i128,
    pub high: i128,
}

impl Range {
    pub const INFINITY: i128 = 1 << 100;
    pub const ALL: Self = Self { low: -Self::INFINITY, high: Self::INFINITY };
    pub const NATURAL: Self = Self { low: 0, ..Self::ALL };
    pub const NUMBER: Self = Self { low: i64::MIN as i128, high: i64::MAX as i128 };
    pub const LENGTH: Self = Self { low: 0, high: u32::MAX as i128 };

    /// An end that is too far out moves to infinity, or in from it, so that the range only grows.
    pub fn new(low: i128, high: i128) -> Self {
        Self {
            low: low.clamp(-Self::INFINITY, Self::INFINITY - 1),
            high: high.clamp(1 - Self::INFINITY, Self::INFINITY),
        }
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// What is in both. If nothing is, the code is never reached, and any range will do.
    pub fn meet(self, other: Self) -> Self {
        let low = self.low.max(other.low).min(other.high);
        Self { low, high: self.high.min(other.high).max(low) }
    }

    pub fn is_within(self, other: Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    pub fn magnitude(self) -> i128 {
        self.high.max(-self.low)
    }
}

impl Add for Range {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let end = |left: i128, right: i128, infinity| {
            if [left, right].contains(&infinity) { infinity } else { left + right }
        };
        Self::new(end(self.low, other.low, -Self::INFINITY), end(self.high, other.high, Self::INFINITY))
    }
}

impl Mul for Range {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let corners =
            [(self.low, other.low), (self.low, other.high), (self.high, other.low), (self.high, other.high)];
        let products = corners.map(|(left, right)| left.saturating_mul(right));
        Self::new(
            products.into_iter().fold(i128::MAX, i128::min),
            products.into_iter().fold(i128::MIN, i128::max),
        )
    }
}

/// A sum of multiples of atoms, and a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear {
    /// In the order of their atoms, with no zero.
    pub terms: Vec<(Atom, i128)>,
    pub constant: i128,
}

impl Linear {
    pub fn as_constant(&self) -> Option<i128> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.terms.iter().map(|term| term.0)
    }

    pub fn coefficient(&self, atom: Atom) -> i128 {
        self.terms.iter().find(|term| term.0 == atom).map_or(0, |term| term.1)
    }

    /// Whether a few more sums and small multiples of it are sure not to overflow.
    pub fn is_modest(&self) -> bool {
        self.terms.len() <= 8
            && self.terms.iter().all(|term| term.1.abs() < 1 << 32)
            && self.constant.abs() < 1 << 70
    }

    /// `self × scale + other × other_scale`, unless that overflows.
    pub fn combine(&self, scale: i128, other: &Self, other_scale: i128) -> Option<Self> {
        let mix =
            |left: i128, right: i128| left.checked_mul(scale)?.checked_add(right.checked_mul(other_scale)?);
        let (mut left, mut right) = (&self.terms[..], &other.terms[..]);
        let mut terms = Vec::with_capacity(left.len() + right.len());
        while let Some(atom) = left.first().into_iter().chain(right.first()).map(|term| term.0).min() {
            let take = |side: &mut &[(Atom, i128)]| match side.first() {
                Some(&(first, coefficient)) if first == atom => {
                    side.split_off_first().map_or(0, |_| coefficient)
                }
                _ => 0,
            };
            terms.extend(Some((atom, mix(take(&mut left), take(&mut right))?)).filter(|term| term.1 != 0));
        }
        Some(Self { terms, constant: mix(self.constant, other.constant)? })
    }

    /// The fact that it is at most another.
    pub fn at_most(&self, other: &Self) -> Fact {
        Fact::Natural(other - self)
    }

    pub fn below(&self, other: &Self) -> Fact {
        Fact::Natural(other - self + -1)
    }

    pub fn equals(&self, other: &Self) -> Vec<Fact> {
        vec![self.at_most(other), other.at_most(self)]
    }

    pub fn differs_from(&self, other: &Self) -> Fact {
        Fact::either(vec![vec![self.below(other)], vec![other.below(self)]])
    }
}

impl From<i128> for Linear {
    fn from(constant: i128) -> Self {
        Self { terms: Vec::new(), constant }
    }
}

impl From<Atom> for Linear {
    fn from(atom: Atom) -> Self {
        Self { terms: vec![(atom, 1)], constant: 0 }
    }
}

const MODEST: &str = "the operands are a few steps from modest ones";

impl Add for &Linear {
    type Output = Linear;

    fn add(self, other: Self) -> Linear {
        self.combine(1, other, 1).expect(MODEST)
    }
}

impl Sub for &Linear {
    type Output = Linear;

    fn sub(self, other: Self) -> Linear {
        self.combine(1, other, -1).expect(MODEST)
    }
}

impl Mul<i128> for &Linear {
    type Output = Linear;

    fn mul(self, scale: i128) -> Linear {
        self.combine(scale, &Linear::default(), 0).expect(MODEST)
    }
}

impl Neg for &Linear {
    type Output = Linear;

    fn neg(self) -> Linear {
        self * -1
    }
}

impl Add<i128> for Linear {
    type Output = Self;

    fn add(self, constant: i128) -> Self {
        Self { constant: self.constant + constant, ..self }
    }
}

/// Something that is known of the atoms.
#[derive(Clone, Debug)]
pub enum Fact {
    /// This is zero or more.
    Natural(Linear),
    /// All the facts of at least one of these hold.
    Either(Rc<[Vec<Self>]>),
}

impl Fact {
    /// The facts that one case may keep. To forget some is always sound, and it keeps nesting from multiplying.
    const MOST_PER_CASE: usize = 40;

    pub fn never() -> Self {
        Self::Natural((-1).into())
    }

    pub fn either(mut cases: Vec<Vec<Self>>) -> Self {
        cases.retain(|case| !case.iter().any(Self::is_false));
        for case in &mut cases {
            let mut room = Self::MOST_PER_CASE;
            case.reverse();
            case.retain(|fact| {
                !fact.is_true() && room.checked_sub(fact.size()).map(|left| room = left).is_some()
            });
        }
        match &cases[..] {
            _ if cases.len() > Self::MOST_PER_CASE || cases.iter().any(Vec::is_empty) => {
                Self::Natural(0.into())
            }
            [] => Self::never(),
            [only] if only.len() == 1 => only[0].clone(),
            _ => Self::Either(cases.into()),
        }
    }

    pub fn is_false(&self) -> bool {
        matches!(self, Self::Natural(linear) if linear.as_constant().is_some_and(|it| it < 0))
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Self::Natural(linear) if linear.as_constant().is_some_and(|it| it >= 0))
    }

    /// Whether it bounds the same sum, by whatever constant.
    pub fn is_like(&self, gap: &Linear) -> bool {
        matches!(self, Self::Natural(own) if own.terms == gap.terms)
    }

    pub fn size(&self) -> usize {
        let mut size = 0;
        self.for_each_linear(&mut |_| size += 1);
        size
    }

    pub fn for_each_linear<'f>(&'f self, visit: &mut impl FnMut(&'f Linear)) {
        match self {
            Self::Natural(linear) => visit(linear),
            Self::Either(cases) => cases.iter().flatten().for_each(|fact| fact.for_each_linear(visit)),
        }
    }
}
