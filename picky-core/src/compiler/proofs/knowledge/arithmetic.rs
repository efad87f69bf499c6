//! Operations on Numbers. One that is not linear gets a new atom, defined by what is true of it for any operands.

use super::{Extent, Knowledge, Source};
use crate::compiler::proofs::algebra::{Atom, Bound, Fact, Linear, Range};
use crate::runtime::values::scalar::{Comparison, NumberOp};

fn natural(linear: &Linear) -> Fact {
    Fact::Natural(linear.clone())
}

impl Knowledge<'_> {
    /// What holds if a comparison does.
    pub fn comparison(comparison: Comparison, left: &Linear, right: &Linear) -> Vec<Fact> {
        match comparison {
            Comparison::Less => vec![left.below(right)],
            Comparison::LessOrEqual => vec![left.at_most(right)],
            Comparison::Greater => vec![right.below(left)],
            Comparison::GreaterOrEqual => vec![right.at_most(left)],
            Comparison::Equal => left.equals(right),
            Comparison::NotEqual => vec![left.differs_from(right)],
        }
    }

    /// `extent` is asked only in a search for bounds, and is given those of the operands.
    fn derived<const N: usize>(
        &mut self,
        operands: [&Linear; N],
        extent: impl FnOnce([Extent; N]) -> Extent,
        definition: impl FnOnce(&Linear) -> Vec<Fact>,
    ) -> Atom {
        let source = operands.iter().map(|it| self.source_of_linear(it)).fold(Source::Nothing, Source::and);
        let atom = match self.seeks_bounds() {
            true => self.within(extent(operands.map(|operand| self.extent_of(operand))), source),
            false => self.atom(Range::ALL, source, None),
        };
        self.facts.define(atom, definition(&atom.into()));
        atom
    }

    pub(super) fn magnitude(&mut self, number: &Linear) -> Atom {
        let extent = |[it]: [Extent; 1]| Extent {
            range: Range::new(it.range.low.max(-it.range.high).max(0), it.range.magnitude()),
            above: it.above.or(&it.below),
            below: Bound::default(),
        };
        self.derived([number], extent, |it| {
            vec![
                number.at_most(it),
                (-number).at_most(it),
                Fact::either(vec![vec![it.at_most(number)], vec![it.at_most(&-number)]]),
            ]
        })
    }

    /// The exact result of an operation, which may be no Number.
    pub fn arithmetic(&mut self, op: NumberOp, left: &Linear, right: &Linear) -> Linear {
        let whole = |it: &Linear| i64::try_from(it.as_constant()?).ok();
        if let Some(Ok(result)) = whole(left).zip(whole(right)).map(|(left, right)| op.apply(left, right)) {
            return i128::from(result).into();
        }
        let power = right.as_constant().filter(|count| (0..63).contains(count)).map(|count| 1 << count);
        let result = match (op, power) {
            (NumberOp::Add, _) => left + right,
            (NumberOp::Subtract, _) => left - right,
            (NumberOp::Multiply, _) => self.product(left, right),
            (NumberOp::ShiftLeft, Some(power)) => self.product(left, &power.into()),
            (NumberOp::Min, _) => self.least(left, right),
            (NumberOp::Max, _) => -&self.least(&-left, &-right),
            (NumberOp::Divide, _) => self.quotient(left, right),
            (NumberOp::ShiftRight, _) => self.shifted_right(left, right, power),
            (NumberOp::Remainder | NumberOp::Modulo, _) => self.remainder(op, left, right),
            (NumberOp::ShiftLeft, None) => {
                let extent = |[it, count]: [Extent; 2]| {
                    Extent::of_range(it.range * Range::new(1, 1 << count.range.high.clamp(0, 64)))
                };
                self.derived([left, right], extent, |_| Vec::new()).into()
            }
            (NumberOp::And | NumberOp::Or | NumberOp::Xor, _) => self.bits(op, left, right),
        };
        if result.is_modest() { result } else { self.derived([&result], |[it]| it, |_| Vec::new()).into() }
    }

    fn product(&mut self, left: &Linear, right: &Linear) -> Linear {
        let small = |it: &Linear| it.as_constant().filter(|it| it.abs() < 1 << 32);
        match (small(left), small(right)) {
            (Some(times), _) => return right * times,
            (_, Some(times)) => return left * times,
            _ => {}
        }
        let is_square = left == right;
        let extent = |[a, b]: [Extent; 2]| Extent {
            range: (a.range * b.range).meet(if is_square { Range::NATURAL } else { Range::ALL }),
            above: &(&a.above * &b.above) + &(&a.below * &b.below),
            below: &(&a.above * &b.below) + &(&a.below * &b.above),
        };
        // A positive number grows when it is multiplied by 2 or more, and no integer is above its square.
        let grows = |it: &Linear, factor: &Linear, other: &Linear| {
            let (is_small, is_negative) = (other.at_most(&1.into()), factor.below(&0.into()));
            Fact::either(vec![vec![is_small], vec![is_negative], vec![(factor * 2).at_most(it)]])
        };
        self.derived([left, right], extent, |it| match is_square {
            true => vec![left.at_most(it), (-left).at_most(it), grows(it, left, right)],
            false => vec![grows(it, left, right), grows(it, right, left)],
        })
        .into()
    }

    fn least(&mut self, left: &Linear, right: &Linear) -> Linear {
        let extent = |[a, b]: [Extent; 2]| Extent {
            range: Range::new(a.range.low.min(b.range.low), a.range.high.min(b.range.high)),
            above: a.above.better(b.above),
            below: a.below.or(&b.below),
        };
        self.derived([left, right], extent, |it| {
            vec![
                it.at_most(left),
                it.at_most(right),
                Fact::either(vec![vec![left.at_most(it)], vec![right.at_most(it)]]),
            ]
        })
        .into()
    }

    fn quotient(&mut self, left: &Linear, right: &Linear) -> Linear {
        let extent = |[a, b]: [Extent; 2]| match b.range.low {
            least @ 1.. => Extent {
                range: Range::new(
                    (a.range.low / least).min(a.range.low / b.range.high),
                    (a.range.high / least).max(a.range.high / b.range.high),
                ),
                above: a.above.scaled((1.0 / least as f64).next_up().min(1.0)),
                below: a.below,
            },
            _ => Extent {
                range: Range::new(-a.range.magnitude(), a.range.magnitude()),
                above: a.above.or(&a.below),
                below: a.above.or(&a.below),
            },
        };
        self.derived([left, right], extent, |it| {
            // By a constant, this says exactly what it is. Otherwise, only that it is nearer to zero.
            let from_zero = |left: &Linear, it: &Linear| match right.as_constant() {
                Some(by @ 1..0x1_0000_0000) => {
                    vec![natural(left), (it * by).at_most(left), left.below(&(it * by + by))]
                }
                _ => {
                    let halves =
                        Fact::either(vec![vec![right.at_most(&1.into())], vec![(it * 2).at_most(left)]]);
                    vec![natural(left), natural(it), it.at_most(left), halves]
                }
            };
            vec![Fact::either(vec![
                from_zero(left, it),
                from_zero(&-left, &-it),
                vec![right.at_most(&0.into())],
            ])]
        })
        .into()
    }

    fn shifted_right(&mut self, left: &Linear, count: &Linear, power: Option<i128>) -> Linear {
        let extent = |[a, _]: [Extent; 2]| Extent { range: a.range.hull(Range::new(0, 0)), ..a };
        self.derived([left, count], extent, |it| {
            match (power.filter(|&power| power < 1 << 32), count.as_constant()) {
                (Some(by), _) => vec![(it * by).at_most(left), left.below(&(it * by + by))],
                (_, Some(1..)) => vec![Fact::either(vec![
                    vec![left.below(&0.into())],
                    vec![natural(it), (it * 2).at_most(left)],
                ])],
                _ => Vec::new(),
            }
        })
        .into()
    }

    fn remainder(&mut self, op: NumberOp, left: &Linear, right: &Linear) -> Linear {
        let extent = |[a, b]: [Extent; 2]| {
            let (most, sign) =
                ((b.range.magnitude() - 1).max(0), if op == NumberOp::Modulo { b.range } else { a.range });
            let side = |is_possible: bool| if is_possible { b.above.or(&b.below) } else { Bound::default() };
            let range = Range::new(-most, most).meet(sign.hull(Range::new(0, 0)));
            Extent { range, above: side(sign.high > 0), below: side(sign.low < 0) }
        };
        self.derived([left, right], extent, |it| {
            let nearer = |size: &Linear| vec![it.below(size), (-it).below(size)];
            let sign = if op == NumberOp::Modulo { right } else { left };
            let signed = |sign: &Linear, it: &Linear| vec![natural(it), it.at_most(sign)];
            vec![
                Fact::either(vec![nearer(right), nearer(&-right), right.equals(&0.into())]),
                Fact::either(vec![signed(sign, it), signed(&-sign, &-it)]),
            ]
        })
        .into()
    }

    fn bits(&mut self, op: NumberOp, left: &Linear, right: &Linear) -> Linear {
        let extent = |[a, b]: [Extent; 2]| match (op, a.range.low >= 0, b.range.low >= 0) {
            (NumberOp::And, true, _) => Extent::of_range(Range::new(0, a.range.high)),
            (NumberOp::And, _, true) => Extent::of_range(Range::new(0, b.range.high)),
            (_, true, true) => {
                Extent::of_range(Range::new(0, a.range.high + b.range.high).meet(Range::NUMBER))
            }
            _ => Extent::any_number(),
        };
        let within = |it: &Linear, mask: &Linear| {
            Fact::either(vec![vec![mask.below(&0.into())], vec![natural(it), it.at_most(mask)]])
        };
        let definition = |it: &Linear| {
            if op == NumberOp::And { vec![within(it, left), within(it, right)] } else { Vec::new() }
        };
        self.derived([left, right], extent, definition).into()
    }

    /// A Number to a power that is not negative.
    pub fn power(&mut self, base: &Linear, exponent: &Linear) -> Linear {
        let extent = |[base, exponent]: [Extent; 2]| {
            let most = base.range.magnitude().max(1).saturating_pow(exponent.range.high.clamp(0, 128) as u32);
            Extent::of_range(Range::new(
                if base.range.low >= 0 { i128::from(base.range.low > 0) } else { -most },
                most,
            ))
        };
        self.derived([base, exponent], extent, |_| Vec::new()).into()
    }
}
