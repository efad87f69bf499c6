//! What is known of a value, in terms of the parameters of the function that computes it.

use crate::runtime::values::scalar::Comparison;

/// What decides a value. Two calls that agree on it compute the same value.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Source {
    Nothing,
    Parameter(usize),
    #[default]
    Unknown,
}

impl Source {
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, source) | (source, Self::Nothing) => source,
            _ if self == other => self,
            _ => Self::Unknown,
        }
    }
}

/// A value that is no larger than a parameter, in some measure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Within {
    pub parameter: usize,
    pub is_strict: bool,
}

/// One side of a [`Fact`], up to a constant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Side {
    Constant,
    Parameter(usize),
    /// A Number that this parameter decides, such as its length.
    DecidedBy(usize),
}

/// `low ≤ high + c`, for one of the finitely many constants of the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Fact {
    pub low: Side,
    pub high: Side,
    /// Whether this says that a parameter is at least 1.
    pub shows_positive: bool,
}

#[derive(Clone, Default)]
pub(super) struct Size {
    pub source: Source,
    /// The parameter that this is.
    pub same: Option<usize>,
    /// As data, counting every node.
    pub part: Option<Within>,
    /// As a Number: a parameter, or zero, plus a constant.
    pub linear: Option<(Option<usize>, i128)>,
    /// As a Number: a parameter that this is less than, by no fixed amount.
    pub below: Option<usize>,
    /// As a Boolean: what follows if it is false, and if it is true.
    pub facts: [Vec<Fact>; 2],
}

impl Size {
    pub fn parameter(parameter: usize) -> Self {
        Self {
            source: Source::Parameter(parameter),
            same: Some(parameter),
            part: Some(Within { parameter, is_strict: false }),
            linear: Some((Some(parameter), 0)),
            ..Self::default()
        }
    }

    pub fn decided_by(source: Source) -> Self {
        Self { source, ..Self::default() }
    }

    pub fn literal(number: i64) -> Self {
        Self { linear: Some((None, number.into())), ..Self::decided_by(Source::Nothing) }
    }

    pub fn as_literal(&self) -> Option<i128> {
        self.linear.filter(|(base, _)| base.is_none()).map(|(_, value)| value)
    }

    /// A field of this value.
    pub fn inside(&self) -> Self {
        Self {
            part: self.part.map(|part| Within { is_strict: true, ..part }),
            ..Self::decided_by(self.source)
        }
    }

    /// What holds of a value that is one of two.
    pub fn or(self, other: Self) -> Self {
        let both = |pair: Option<(Within, Within)>| {
            let (one, other) = pair.filter(|(one, other)| one.parameter == other.parameter)?;
            Some(Within { is_strict: one.is_strict && other.is_strict, ..one })
        };
        let below = both(self.downward().zip(other.downward())).filter(|within| within.is_strict);
        Self {
            part: both(self.part.zip(other.part)),
            below: below.map(|within| within.parameter),
            ..Self::default()
        }
    }

    pub fn downward(&self) -> Option<Within> {
        self.below.map(|parameter| Within { parameter, is_strict: true }).or_else(|| self.moved(-1))
    }

    pub fn upward(&self) -> Option<Within> {
        self.moved(1)
    }

    fn moved(&self, direction: i128) -> Option<Within> {
        let (base, offset) = self.linear?;
        (offset.signum() != -direction).then_some(Within { parameter: base?, is_strict: offset != 0 })
    }

    fn side(&self) -> Option<Side> {
        match (self.linear, self.source) {
            (Some((Some(parameter), _)), _) => Some(Side::Parameter(parameter)),
            (_, Source::Nothing) => Some(Side::Constant),
            (_, Source::Parameter(parameter)) => Some(Side::DecidedBy(parameter)),
            (_, Source::Unknown) => None,
        }
    }

    /// What follows from a comparison of this Number with another being true.
    pub fn compared(&self, comparison: Comparison, other: &Self) -> Vec<Fact> {
        let at_most = |low: &Self, high: &Self, gap: i128| {
            let least = low
                .as_literal()
                .zip(high.linear)
                .map(|(low, (_, offset))| low.saturating_sub(offset).saturating_add(gap));
            Some(Fact {
                low: low.side()?,
                high: high.side()?,
                shows_positive: least.is_some_and(|least| least >= 1),
            })
        };
        let facts = match comparison {
            Comparison::Less => [at_most(self, other, 1), None],
            Comparison::LessOrEqual => [at_most(self, other, 0), None],
            Comparison::Greater => [at_most(other, self, 1), None],
            Comparison::GreaterOrEqual => [at_most(other, self, 0), None],
            Comparison::Equal => [at_most(self, other, 0), at_most(other, self, 0)],
            Comparison::NotEqual => [None, None],
        };
        facts.into_iter().flatten().collect()
    }
}
