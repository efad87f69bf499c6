//! `Decimal`, on rust_decimal: up to 28 digits after the point, in a mantissa of 96 bits.

use core::fmt::{self, Write};

pub use rust_decimal::Decimal as Rust;

use super::form::in_words;
use super::{Extended, Extension, Makes, Packed, Reads, Refusal, Work};

/// A `Decimal`.
pub type Decimal<'t> = Rust;

/// Unpacks a constant.
#[inline(always)]
pub const fn decimal(Packed { words: [low, high, _], .. }: Packed<'_>) -> Rust {
    Rust::from_parts(low as u32, (low >> 32) as u32, high as u32, high < 0, (high >> 32) as u32 & 0xff)
}

/// Reads digits with an optional exponent. rust_decimal's own readers round what does not fit, and this refuses it.
fn exactly(text: &str) -> Result<Rust, &'static str> {
    const LONGEST: usize = 100;
    const INEXACT: &str = "a Decimal has at most 28 digits after the point, and about 28 in all";
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = digits.strip_prefix(['-', '+']).unwrap_or(digits);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let all = || whole.bytes().chain(fraction.bytes());
    let exponent = exponent
        .parse::<i32>()
        .ok()
        .filter(|_| all().next().is_some() && all().all(|it| it.is_ascii_digit()));
    let exponent = exponent.ok_or("expected digits, as in `-12.50`")?;
    let number =
        (text.len() <= LONGEST).then(|| Rust::from_str_exact(digits).ok()).flatten().ok_or(INEXACT)?;
    let scale = i64::from(number.scale()) - i64::from(exponent);
    let power = 10_i128.checked_pow(u32::try_from((-scale).max(0)).map_err(|_| INEXACT)?);
    let mantissa = power.and_then(|power| number.mantissa().checked_mul(power)).ok_or(INEXACT)?;
    Rust::try_from_i128_with_scale(mantissa, u32::try_from(scale.max(0)).map_err(|_| INEXACT)?)
        .map_err(|_| INEXACT)
}

/// Reads a quantity of Kubernetes: a number, and then a suffix or an exponent.
pub(crate) fn quantity(text: &str) -> Option<Rust> {
    const BINARY: [&str; 6] = ["Ki", "Mi", "Gi", "Ti", "Pi", "Ei"];
    const METRIC: [&str; 10] = ["n", "u", "m", "", "k", "M", "G", "T", "P", "E"];
    let (digits, suffix) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let number = exactly(digits).ok()?.normalize();
    let quantity = if let Some(at) = BINARY.iter().position(|&it| it == suffix) {
        let (mut mantissa, mut scale) =
            (number.mantissa().checked_mul(1 << (10 * (at + 1)))?, number.scale());
        while scale > 0 && mantissa % 10 == 0 {
            (mantissa, scale) = (mantissa / 10, scale - 1);
        }
        Rust::try_from_i128_with_scale(mantissa, scale).ok()?
    } else {
        let metric = METRIC.iter().position(|&it| it == suffix).map(|at| 3 * at as i32 - 9);
        let exponent = metric.or_else(|| suffix.strip_prefix(['e', 'E'])?.parse().ok())?;
        exactly(&alloc::format!("{number}e{exponent}")).ok()?
    };
    Some(quantity.normalize())
}

/// With at most this many digits after the point. Halves go away from zero.
pub(crate) fn rounded(number: Rust, places: Option<u32>) -> Rust {
    places.map_or(number, |places| {
        number.round_dp_with_strategy(places, rust_decimal::RoundingStrategy::MidpointAwayFromZero)
    })
}

/// Shows exactly this many digits after the point. rust_decimal's own precision cuts digits off, and panics if it is large.
pub(crate) fn show_to(number: Rust, places: Option<u32>, out: &mut dyn Write) -> fmt::Result {
    let number = rounded(number, places);
    number.show(out)?;
    let zeros = places.unwrap_or(0).saturating_sub(number.scale());
    if zeros > 0 && number.scale() == 0 {
        out.write_char('.')?;
    }
    (0..zeros).try_for_each(|_| out.write_char('0'))
}

impl Extended for Rust {
    in_words!(Decimal, 2, from: decimal, to: |it| {
        let (magnitude, sign) = (it.mantissa().unsigned_abs(), i64::from(it.mantissa() < 0) << 63);
        [magnitude as i64, sign | i64::from(it.scale()) << 32 | (magnitude >> 64) as i64, 0]
    });

    fn parse<'t>(text: &'t str, work: &mut Work) -> Result<Self::At<'t>, Refusal> {
        work.charge(1 + text.len() / 16)?;
        exactly(text).map_err(Refusal::because)
    }

    fn show(self, out: &mut dyn Write) -> fmt::Result {
        write!(out, "{self}")
    }

    fn canonical(self) -> Self {
        self.normalize()
    }
}

impl Reads<Rust> for Rust {
    #[inline(always)]
    fn extended(&self) -> Option<Rust> {
        Some(*self)
    }
}

impl Makes<Rust> for Rust {
    #[inline(always)]
    fn from_extended(value: Rust) -> Option<Self> {
        // Packing drops the sign of a zero, which rust_decimal would print.
        Some(decimal(value.pack()))
    }
}
