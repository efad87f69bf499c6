//! A Decimal to a negative power, rounded once.
//!
//! In a Decimal's own 28 places, a small power has few digits left, and its inverse is as wrong. So the work is done with
//! a floating point and at least 55 digits, of which no exponent that fits in 64 bits can spoil the first 30.

use rust_decimal::Decimal;

use crate::runtime::values::scalar::power;

const BASE: u64 = 1_000_000_000;
const DIGITS_PER_LIMB: i64 = 9;
const LIMBS: usize = 7;

/// `0.limbs × BASE ^ exponent`, where the first limb is not zero.
#[derive(Clone, Copy)]
struct Wide {
    limbs: [u64; LIMBS],
    exponent: i64,
}

impl Wide {
    const ONE: Self = Self { limbs: [1, 0, 0, 0, 0, 0, 0], exponent: 1 };

    /// Cuts off what does not fit. Some limb must not be zero.
    fn of(limbs: &[u64], exponent: i64) -> Self {
        let zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
        Self {
            limbs: core::array::from_fn(|at| limbs[zeros + at]),
            exponent: exponent.saturating_sub(zeros as i64),
        }
    }

    /// One over a Decimal that is not zero, without its sign, by long division.
    fn inverse(x: Decimal) -> Self {
        let (divisor, scale) = (x.mantissa().unsigned_abs(), i64::from(x.scale()));
        let mut left = 10_u128.pow((scale % DIGITS_PER_LIMB) as u32);
        let limbs: [u64; LIMBS + 5] = core::array::from_fn(|_| {
            let limb = left / divisor;
            left = left % divisor * u128::from(BASE);
            limb as u64
        });
        Self::of(&limbs, 1 + scale / DIGITS_PER_LIMB)
    }

    fn times(self, other: Self) -> Self {
        let mut limbs = [0; 2 * LIMBS];
        for (at, own) in self.limbs.iter().enumerate() {
            limbs[at + 1..].iter_mut().zip(other.limbs).for_each(|(sum, limb)| *sum += own * limb);
        }
        for at in (1..limbs.len()).rev() {
            (limbs[at - 1], limbs[at]) = (limbs[at - 1] + limbs[at] / BASE, limbs[at] % BASE);
        }
        Self::of(&limbs, self.exponent.saturating_add(other.exponent))
    }

    /// Its digits up to so many places, rounded with halves to the even one, if those are not far too many.
    fn digits(self, places: u32) -> Option<u128> {
        let digit = |at: i64| {
            let limb = usize::try_from(at.div_euclid(DIGITS_PER_LIMB)).ok().and_then(|at| self.limbs.get(at));
            limb.map_or(0, |limb| {
                limb / 10_u64.pow((DIGITS_PER_LIMB - 1 - at.rem_euclid(DIGITS_PER_LIMB)) as u32) % 10
            })
        };
        let kept = self.exponent.clamp(-8, 8) * DIGITS_PER_LIMB + i64::from(places);
        let whole =
            (0..kept).try_fold(0_u128, |whole, at| whole.checked_mul(10)?.checked_add(digit(at).into()))?;
        let is_beyond_half = || (kept + 1..LIMBS as i64 * DIGITS_PER_LIMB).any(|at| digit(at) != 0);
        whole.checked_add(u128::from(
            digit(kept) > 5 || digit(kept) == 5 && (whole % 2 == 1 || is_beyond_half()),
        ))
    }

    /// With as many places as fit.
    fn to_decimal(self) -> Option<Decimal> {
        let before_point =
            (self.exponent.clamp(-8, 8) - 1) * DIGITS_PER_LIMB + i64::from(self.limbs[0].ilog10()) + 1;
        let most = u32::try_from(29 - before_point).ok()?.min(Decimal::MAX_SCALE);
        (0..=most).rev().find_map(|places| {
            Decimal::try_from_i128_with_scale(self.digits(places)?.try_into().ok()?, places).ok()
        })
    }
}

/// `x ^ -count`, for an `x` that is not zero, unless that is too large.
pub fn reciprocal_power(x: Decimal, count: u64) -> Option<Decimal> {
    let size =
        power(Wide::inverse(x), count, Wide::ONE, |left, right| Some(left.times(right)))?.to_decimal()?;
    Some(if x.is_sign_negative() && count % 2 == 1 { -size } else { size }.normalize())
}
