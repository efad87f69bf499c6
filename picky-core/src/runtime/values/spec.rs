//! The spec of a hole in a `format`, and showing a value by it. The evaluator and native code both do it here.

use alloc::string::String;
use core::fmt::{self, Write};

use super::strings::FLOAT_STEPS;
#[cfg(feature = "decimal")]
use crate::runtime::extension::decimal;
use crate::runtime::extension::{Extension, Packed};
use crate::runtime::tariff;

/// Where a value stands within its width.
#[derive(Clone, Copy)]
pub(crate) enum Alignment {
    Left = 1,
    Centre,
    Right,
}

/// A base other than ten.
#[derive(Clone, Copy)]
pub(crate) enum Radix {
    Binary = 1,
    Octal,
    Hex,
    CapitalHex,
}

/// What follows the `:` in a hole. Each part means what it does in Rust.
#[derive(Clone, Copy)]
pub(crate) struct Spec {
    pub fill: char,
    pub alignment: Option<Alignment>,
    pub has_plus: bool,
    /// `#`
    pub has_prefix: bool,
    pub has_zeros: bool,
    pub width: u32,
    pub precision: Option<u32>,
    pub radix: Option<Radix>,
}

/// A value to show. One of any other type has been printed first.
#[derive(Clone, Copy)]
pub(crate) enum Shown<'t> {
    Number(i64),
    Float(f64),
    #[cfg(feature = "decimal")]
    Decimal(decimal::Rust),
    Text(&'t str),
}

impl Shown<'_> {
    /// A value of an extension type, if it is a number. The others show as their bare text.
    pub fn of_extended(extended: (Extension, Packed<'_>)) -> Option<Self> {
        match extended {
            #[cfg(feature = "decimal")]
            (Extension::Decimal, packed) => Some(Self::Decimal(decimal::decimal(packed))),
            _ => None,
        }
    }
}

impl Spec {
    /// The greatest width and precision, as in Rust.
    #[cfg(feature = "compiler")]
    pub const LONGEST: u32 = u16::MAX as u32;

    /// As one Number, which compiled code passes along with the value.
    #[cfg(feature = "compiler")]
    pub fn pack(self) -> i64 {
        let parts = [
            (self.fill as u32, 21),
            (self.alignment.map_or(0, |it| it as u32), 2),
            (self.has_plus.into(), 1),
            (self.has_prefix.into(), 1),
            (self.has_zeros.into(), 1),
            (self.width, 16),
            (self.precision.map_or(0, |it| it + 1), 17),
            (self.radix.map_or(0, |it| it as u32), 3),
        ];
        parts.into_iter().rev().fold(0, |packed, (part, bits)| packed << bits | i64::from(part))
    }

    #[inline]
    pub fn unpack(mut packed: i64) -> Self {
        let mut take = |bits: u32| {
            let part = packed as u32 & ((1 << bits) - 1);
            packed >>= bits;
            part
        };
        const ALIGNMENTS: [Alignment; 3] = [Alignment::Left, Alignment::Centre, Alignment::Right];
        const RADIXES: [Radix; 4] = [Radix::Binary, Radix::Octal, Radix::Hex, Radix::CapitalHex];
        Self {
            fill: char::from_u32(take(21)).unwrap_or(' '),
            alignment: ALIGNMENTS.get((take(2) as usize).wrapping_sub(1)).copied(),
            has_plus: take(1) == 1,
            has_prefix: take(1) == 1,
            has_zeros: take(1) == 1,
            width: take(16),
            precision: take(17).checked_sub(1),
            radix: RADIXES.get((take(3) as usize).wrapping_sub(1)).copied(),
        }
    }

    /// The most bytes that it adds to a value. A Float has up to 309 digits before its point, and a Number 64 in binary.
    #[cfg(feature = "compiler")]
    pub fn padding(self) -> usize {
        320 + 4 * self.width as usize + self.precision.unwrap_or(0) as usize
    }

    /// The steps that [`Self::write`] takes, and the most bytes that it writes.
    pub fn cost(self, value: Shown<'_>) -> (usize, usize) {
        /// Past this many digits, those of any Float are zeros.
        const EXACT_DIGITS: usize = 1_100;
        let (steps, bytes) = match (value, self.precision) {
            (Shown::Number(_), _) => (4, 67),
            (Shown::Float(_), None) => (2 * FLOAT_STEPS, 32),
            (Shown::Float(float), Some(precision)) => {
                let exponent = (float.to_bits() >> 52 & 0x7ff) as usize;
                let digits = 4 + exponent.saturating_sub(1_023) / 3 + precision as usize;
                (FLOAT_STEPS + digits.min(EXACT_DIGITS), digits)
            }
            #[cfg(feature = "decimal")]
            (Shown::Decimal(_), precision) => (FLOAT_STEPS, 32 + precision.unwrap_or(0) as usize),
            (Shown::Text(text), _) => (tariff::pass(text.len()), text.len()),
        };
        let width = self.width as usize;
        (steps + width / 4, bytes.saturating_add(width * self.fill.len_utf8()))
    }

    pub fn write(self, value: Shown<'_>, out: &mut dyn Write) -> fmt::Result {
        let (sign, prefix) = (self.sign(value), self.prefix());
        let (mut length, mut digits) = (Length(sign.len() + prefix.len()), String::new());
        // Hundreds of digits are too dear to work out twice.
        let is_dear = matches!(value, Shown::Float(float) if self.precision > Some(16) || float.abs() > 1e16);
        if self.width > 0 && is_dear {
            self.write_bare(value, &mut digits).and(length.write_str(&digits))?;
        } else if self.width > 0 {
            self.write_bare(value, &mut length)?;
        }
        let gap = (self.width as usize).saturating_sub(length.0);
        let usual = if let Shown::Text(_) = value { Alignment::Left } else { Alignment::Right };
        let (before, zeros, after) = match self.alignment.unwrap_or(usual) {
            _ if self.has_zeros => (0, gap, 0),
            Alignment::Left => (0, 0, gap),
            Alignment::Centre => (gap / 2, 0, gap - gap / 2),
            Alignment::Right => (gap, 0, 0),
        };
        (0..before).try_for_each(|_| out.write_char(self.fill))?;
        out.write_str(sign).and(out.write_str(prefix))?;
        (0..zeros).try_for_each(|_| out.write_char('0'))?;
        if digits.is_empty() { self.write_bare(value, out) } else { out.write_str(&digits) }?;
        (0..after).try_for_each(|_| out.write_char(self.fill))
    }

    fn sign(self, value: Shown<'_>) -> &'static str {
        match value {
            Shown::Number(..0) if self.radix.is_none() => "-",
            Shown::Float(float) if float.is_nan() => "",
            Shown::Float(float) if float.is_sign_negative() => "-",
            #[cfg(feature = "decimal")]
            Shown::Decimal(number) if decimal::rounded(number, self.precision).mantissa() < 0 => "-",
            _ if self.has_plus => "+",
            _ => "",
        }
    }

    fn prefix(self) -> &'static str {
        match self.radix.filter(|_| self.has_prefix) {
            None => "",
            Some(Radix::Binary) => "0b",
            Some(Radix::Octal) => "0o",
            Some(Radix::Hex | Radix::CapitalHex) => "0x",
        }
    }

    /// With no sign, prefix or padding.
    fn write_bare(self, value: Shown<'_>, out: &mut dyn Write) -> fmt::Result {
        match (value, self.precision.map(|it| it as usize)) {
            (Shown::Number(number), _) => match self.radix {
                None => write!(out, "{}", number.unsigned_abs()),
                Some(Radix::Binary) => write!(out, "{number:b}"),
                Some(Radix::Octal) => write!(out, "{number:o}"),
                Some(Radix::Hex) => write!(out, "{number:x}"),
                Some(Radix::CapitalHex) => write!(out, "{number:X}"),
            },
            (Shown::Float(float), None) => write!(out, "{:?}", float.abs()),
            (Shown::Float(float), Some(precision)) => write!(out, "{:.precision$}", float.abs()),
            #[cfg(feature = "decimal")]
            (Shown::Decimal(number), _) => decimal::show_to(number.abs(), self.precision, out),
            (Shown::Text(text), None) => out.write_str(text),
            (Shown::Text(text), Some(precision)) => write!(out, "{text:.precision$}"),
        }
    }
}

/// Counts the scalar values that are written to it.
struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.chars().count();
        Ok(())
    }
}
