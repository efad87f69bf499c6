//! The types that rest on other crates. Each has a file of its own, behind its feature, and its functions are in
//! the library. Nothing here knows of the heap: a value is [`Packed`] into a few words and texts.

#![cfg_attr(not(feature = "full"), allow(dead_code, reason = "each type needs only some of what they share"))]

#[cfg(feature = "time")]
pub(crate) mod calendar;
mod compiled;
#[cfg(feature = "decimal")]
pub mod decimal;
#[cfg(feature = "net")]
pub mod net;
#[cfg(feature = "regex")]
pub mod regex;
#[cfg(feature = "time")]
pub mod time;
#[cfg(feature = "semver")]
pub mod version;

mod form;
#[cfg(feature = "decimal")]
pub(crate) mod reciprocal;
mod work;

use core::cmp::Ordering;
use core::fmt::{self, Write};

pub(crate) use compiled::Compiled;
pub use compiled::{Compile, Once, Source};
#[cfg(any(feature = "time", feature = "compiler"))]
pub(crate) use form::SECONDS_OF_TIME;
pub use form::{Extended, Extension, Feature, Makes, Packed, Reads, Refusal};
pub use work::Work;

/// The types by their Picky names, as functions and native code hold them.
pub mod types {
    #[cfg(feature = "decimal")]
    pub use super::decimal::Decimal;
    #[cfg(feature = "net")]
    pub use super::net::{Cidr, Ip};
    #[cfg(feature = "regex")]
    pub use super::regex::Regex;
    #[cfg(feature = "time")]
    pub use super::time::{Duration, Time, Zone};
    #[cfg(feature = "semver")]
    pub use super::version::Version;
}

/// Their usual Rust types, by the same names.
pub mod rust {
    #[cfg(feature = "net")]
    pub use core::net::IpAddr as Ip;

    #[cfg(feature = "decimal")]
    pub use super::decimal::Rust as Decimal;
    #[cfg(feature = "net")]
    pub use super::net::IpNet as Cidr;
    #[cfg(feature = "regex")]
    pub use super::regex::Rust as Regex;
    #[cfg(feature = "time")]
    pub use super::time::{SignedDuration as Duration, TimeZone as Zone, Timestamp as Time};
    #[cfg(feature = "semver")]
    pub use super::version::Rust as Version;
}

/// The `const fn`s that unpack them, by the names of their literal forms.
pub mod constants {
    #[cfg(feature = "decimal")]
    pub use super::decimal::decimal;
    #[cfg(feature = "net")]
    pub use super::net::{cidr, ip};
    #[cfg(feature = "time")]
    pub use super::time::{duration, time};
    #[cfg(feature = "semver")]
    pub use super::version::version;
}

/// What can be done with a packed value whose type is known only at run time.
pub struct Operations {
    /// How many of the words, and of the texts, it uses.
    pub(crate) size: (usize, usize),
    /// Reads its bare text.
    pub parse: for<'t> fn(&'t str, &mut Work) -> Result<Packed<'t>, Refusal>,
    pub(crate) show: fn(Packed<'_>, &mut dyn Write) -> fmt::Result,
    pub(crate) order: for<'t> fn(Packed<'t>, Packed<'t>) -> Ordering,
    pub(crate) canonical: fn(Packed<'_>) -> Packed<'_>,
}

impl Operations {
    const fn of<E: Extended>() -> Self {
        Self {
            size: E::SIZE,
            parse: |text, work| E::parse(text, work).map(Extended::pack),
            show: |packed, out| E::unpack(packed).show(out),
            order: E::order_packed,
            canonical: |packed| E::unpack(packed).canonical().pack(),
        }
    }
}

impl Extension {
    /// Its operations, if its feature is on.
    #[inline]
    pub const fn operations(self) -> Option<&'static Operations> {
        match self {
            #[cfg(feature = "decimal")]
            Self::Decimal => Some(&const { Operations::of::<types::Decimal<'_>>() }),
            #[cfg(feature = "regex")]
            Self::Regex => Some(&const { Operations::of::<types::Regex<'_>>() }),
            #[cfg(feature = "time")]
            Self::Time => Some(&const { Operations::of::<types::Time<'_>>() }),
            #[cfg(feature = "time")]
            Self::Duration => Some(&const { Operations::of::<types::Duration<'_>>() }),
            #[cfg(feature = "time")]
            Self::Zone => Some(&const { Operations::of::<types::Zone<'_>>() }),
            #[cfg(feature = "net")]
            Self::Ip => Some(&const { Operations::of::<types::Ip<'_>>() }),
            #[cfg(feature = "net")]
            Self::Cidr => Some(&const { Operations::of::<types::Cidr<'_>>() }),
            #[cfg(feature = "semver")]
            Self::Version => Some(&const { Operations::of::<types::Version<'_>>() }),
            #[allow(unreachable_patterns, reason = "every feature may be on")]
            _ => None,
        }
    }

    /// The operations of a type of which there is a value.
    #[inline]
    pub(crate) fn known(self) -> &'static Operations {
        self.operations().expect("the checker refuses a type whose feature is off")
    }

    /// What a budget takes for the size of a value: its bytes, or the states of a pattern if those are more.
    #[cfg(feature = "compiler")]
    pub(crate) fn size(self, packed: Packed<'_>) -> usize {
        let states = if self == Self::Regex { packed.words[0] as usize } else { 0 };
        packed.text_len().max(states)
    }

    /// The same for a literal. A Zone's is zero, as looking it up is all that its size pays for.
    #[cfg(feature = "compiler")]
    pub(crate) fn size_of_literal(self, packed: Packed<'_>) -> usize {
        if self == Self::Zone { 0 } else { self.size(packed) }
    }

    /// The seconds of a Time, rounded down, or the whole ones of a Duration.
    #[cfg(feature = "compiler")]
    pub(crate) fn seconds(self, Packed { words: [seconds, fraction, _], .. }: Packed<'_>) -> i64 {
        seconds - i64::from(self == Self::Time && fraction < 0)
    }

    /// The most bytes that printing a value takes, as a literal or bare.
    pub(crate) fn most_bytes(self, packed: Packed<'_>) -> usize {
        // The proofs give a literal Zone no size. No name in the database is longer than this, or needs an escape.
        if self == Self::Zone && packed.text_len() <= 40 { 96 } else { 96 + 10 * packed.text_len() }
    }

    /// Prints a value as its literal form.
    pub(crate) fn print(self, packed: Packed<'_>, out: &mut dyn Write) -> fmt::Result {
        write!(out, "{{{} {:?}}}", self.form(), self.bare(packed))
    }

    /// A value as `format` and data show it.
    pub fn bare(self, packed: Packed<'_>) -> alloc::string::String {
        let mut text = alloc::string::String::new();
        // Writing to a String cannot fail.
        let _ = (self.known().show)(packed, &mut text);
        text
    }
}
