//! What the extension types have in common.

use alloc::string::{String, ToString};
use core::cmp::Ordering;
use core::fmt::{self, Display, Write};

use super::Work;
use crate::runtime::error::Fault;

/// A Cargo feature that adds types or functions to the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is the feature of that name")]
pub enum Feature {
    Decimal,
    Regex,
    Time,
    Net,
    Semver,
    Json,
    Codec,
}

impl Feature {
    /// Its name in `Cargo.toml`.
    pub const fn name(self) -> &'static str {
        ["decimal", "regex", "time", "net", "semver", "json", "codec"][self as usize]
    }

    /// How to turn it on.
    pub fn manifest_line(self) -> String {
        alloc::format!("in Cargo.toml: `picky-lang = {{ …, features = [\"{}\"] }}`", self.name())
    }

    /// Whether this build of the crate has it.
    pub const fn is_on(self) -> bool {
        match self {
            Self::Decimal => cfg!(feature = "decimal"),
            Self::Regex => cfg!(feature = "regex"),
            Self::Time => cfg!(feature = "time"),
            Self::Net => cfg!(feature = "net"),
            Self::Semver => cfg!(feature = "semver"),
            Self::Json => cfg!(feature = "json"),
            Self::Codec => cfg!(feature = "codec"),
        }
    }
}

/// A type behind a [`Feature`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "each is the type of that name")]
pub enum Extension {
    Decimal,
    Regex,
    Time,
    Duration,
    Zone,
    Ip,
    Cidr,
    Version,
}

impl Extension {
    /// In the order of their numbers.
    pub const ALL: [Self; 8] = [
        Self::Decimal,
        Self::Regex,
        Self::Time,
        Self::Duration,
        Self::Zone,
        Self::Ip,
        Self::Cidr,
        Self::Version,
    ];

    /// The name of the type.
    pub const fn name(self) -> &'static str {
        ["Decimal", "Regex", "Time", "Duration", "Zone", "Ip", "Cidr", "Version"][self as usize]
    }

    /// The name of its literal form.
    pub const fn form(self) -> &'static str {
        ["decimal", "regex", "time", "duration", "zone", "ip", "cidr", "version"][self as usize]
    }

    /// The feature that it needs.
    pub const fn feature(self) -> Feature {
        match self {
            Self::Decimal => Feature::Decimal,
            Self::Regex => Feature::Regex,
            Self::Time | Self::Duration | Self::Zone => Feature::Time,
            Self::Ip | Self::Cidr => Feature::Net,
            Self::Version => Feature::Semver,
        }
    }

    /// Whether `<` takes it. Each has equality.
    pub const fn has_order(self) -> bool {
        !matches!(self, Self::Regex | Self::Zone | Self::Cidr)
    }

    /// Whether a value is text that must be compiled before it is used.
    pub const fn is_compiled(self) -> bool {
        matches!(self, Self::Regex | Self::Zone)
    }

    /// Whether one of its Rust types has values that it does not.
    pub const fn can_misfit(self) -> bool {
        matches!(self, Self::Time | Self::Duration)
    }
}

/// The least and the greatest seconds since 1970 that a Time has.
pub(crate) const SECONDS_OF_TIME: [i64; 2] = [-377_705_023_201, 253_402_300_799];

/// A value of an extension type, as the heap and constants keep it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Packed<'t> {
    /// Its numbers.
    pub words: [i64; 3],
    /// Its texts.
    pub texts: [&'t str; 2],
}

impl Packed<'_> {
    pub(crate) const fn of_words(words: [i64; 3]) -> Self {
        Self { words, texts: [""; 2] }
    }

    pub(crate) const fn text_len(self) -> usize {
        self.texts[0].len() + self.texts[1].len()
    }
}

/// Why a text gives no value.
#[derive(Debug)]
pub enum Refusal {
    /// It is not one, for this reason.
    Invalid(String),
    /// Reading it would pass a limit.
    Limit(Fault),
}

impl Refusal {
    pub(crate) fn because(reason: impl Display) -> Self {
        Self::Invalid(reason.to_string())
    }
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self::Limit(fault)
    }
}

/// An extension type, as functions and native code hold it.
pub trait Extended: Copy {
    /// Which it is.
    const EXTENSION: Extension;
    /// How many of the words, and of the texts, of a [`Packed`] it uses.
    const SIZE: (usize, usize);
    /// The same type, borrowing for `'t`.
    type At<'t>: Extended + 't;

    /// Takes it apart.
    fn pack<'t>(self) -> Packed<'t>
    where
        Self: 't;

    /// Puts it together again. Each type also has a `const fn` for this, named after its literal form.
    fn unpack(packed: Packed<'_>) -> Self::At<'_>;

    /// Reads its bare text, and pays for that.
    ///
    /// # Errors
    /// The text is not one, or a limit is met.
    fn parse<'t>(text: &'t str, work: &mut Work) -> Result<Self::At<'t>, Refusal>;

    /// Writes its bare text.
    ///
    /// # Errors
    /// Those of `out`.
    fn show(self, out: &mut dyn Write) -> fmt::Result;

    /// The total order, which also decides equality.
    fn compare(self, other: Self) -> Ordering;

    /// The same for two packed values.
    fn order_packed<'t>(left: Packed<'t>, right: Packed<'t>) -> Ordering {
        Self::unpack(left).compare(Self::unpack(right))
    }

    /// One value that stands for all those that it equals.
    fn canonical(self) -> Self {
        self
    }
}

/// A Rust type that reads as the extension type `E`.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] Picky cannot read a `{Self}` as the type that it needs here",
    label = "pass a `{E}`, or a reference to one"
)]
pub trait Reads<E: Extended> {
    /// Whether some of its values do not fit.
    const CAN_MISFIT: bool = false;

    /// Reads it, if it fits.
    fn extended(&self) -> Option<E::At<'_>>;
}

/// A Rust type that the extension type `E` can become.
pub trait Makes<E: Extended>: Sized {
    /// Whether some values do not fit in it.
    const CAN_MISFIT: bool = false;

    /// Converts a value, if it fits.
    fn from_extended(value: E::At<'_>) -> Option<Self>;
}

/// The parts of [`Extended`] that are alike for each type that is so many words, with no text, and that is `Ord`.
#[cfg(any(feature = "decimal", feature = "net", feature = "time"))]
macro_rules! in_words {
    ($extension:ident, $count:literal, from: $unpack:ident, to: |$value:ident| $words:expr) => {
        const EXTENSION: Extension = Extension::$extension;
        const SIZE: (usize, usize) = ($count, 0);
        type At<'t> = Self;

        #[inline(always)]
        fn pack<'t>(self) -> Packed<'t>
        where
            Self: 't,
        {
            let $value = self;
            Packed::of_words($words)
        }

        #[inline(always)]
        fn unpack(packed: Packed<'_>) -> Self::At<'_> {
            $unpack(packed)
        }

        #[inline(always)]
        fn compare(self, other: Self) -> core::cmp::Ordering {
            self.cmp(&other)
        }
    };
}
#[cfg(any(feature = "decimal", feature = "net", feature = "time"))]
pub(super) use in_words;
