//! `Time`, `Duration` and `Zone`, on jiff. Zones come from its bundled database, never from the machine.

use core::cmp::Ordering;
use core::fmt::{self, Write};

use jiff::civil::Date;
use jiff::fmt::StdFmtWrite;
use jiff::fmt::friendly::{Direction, Spacing, SpanPrinter};
pub use jiff::tz::TimeZone;
use jiff::tz::TimeZoneDatabase;
pub use jiff::{SignedDuration, Timestamp};

use super::{Compile, Extended, Extension, Makes, Packed, Reads, Refusal, Source, Work};

/// A `Time`.
pub type Time<'t> = Timestamp;
/// A `Duration`.
pub type Duration<'t> = SignedDuration;
/// A `Zone`.
pub type Zone<'t> = Source<'t, TimeZone>;

/// Unpacks a constant.
#[inline(always)]
pub const fn time(Packed { words: [seconds, nanoseconds, _], .. }: Packed<'_>) -> Timestamp {
    Timestamp::constant(seconds, nanoseconds as i32)
}

/// Unpacks a constant.
#[inline(always)]
pub const fn duration(Packed { words: [seconds, nanoseconds, _], .. }: Packed<'_>) -> SignedDuration {
    SignedDuration::new(seconds, nanoseconds as i32)
}

/// jiff's errors quote the text, so a long one is refused before it is read.
fn short<'t>(text: &'t str, work: &mut Work) -> Result<&'t str, Refusal> {
    work.charge(4)?;
    if text.len() <= 256 { Ok(text) } else { Err(Refusal::because("the text is far too long")) }
}

/// jiff reads a date from a text that has a time too, and drops the time, so only a bare date is read as one.
fn instant(text: &str) -> Result<Timestamp, jiff::Error> {
    if text.contains(['T', 't', ' ']) {
        return text.parse();
    }
    TimeZone::UTC.to_timestamp(text.parse::<Date>()?.into())
}

impl Extended for Timestamp {
    const EXTENSION: Extension = Extension::Time;
    const SIZE: (usize, usize) = (2, 0);
    type At<'t> = Self;

    #[inline(always)]
    fn pack<'t>(self) -> Packed<'t>
    where
        Self: 't,
    {
        Packed::of_words([self.as_second(), self.subsec_nanosecond().into(), 0])
    }

    #[inline(always)]
    fn unpack(packed: Packed<'_>) -> Self::At<'_> {
        time(packed)
    }

    fn parse<'t>(text: &'t str, work: &mut Work) -> Result<Self::At<'t>, Refusal> {
        instant(short(text, work)?).map_err(Refusal::because)
    }

    fn show(self, out: &mut dyn Write) -> fmt::Result {
        write!(out, "{self}")
    }

    #[inline(always)]
    fn compare(self, other: Self) -> Ordering {
        self.cmp(&other)
    }
}

impl Extended for SignedDuration {
    const EXTENSION: Extension = Extension::Duration;
    const SIZE: (usize, usize) = (2, 0);
    type At<'t> = Self;

    #[inline(always)]
    fn pack<'t>(self) -> Packed<'t>
    where
        Self: 't,
    {
        Packed::of_words([self.as_secs(), self.subsec_nanos().into(), 0])
    }

    #[inline(always)]
    fn unpack(packed: Packed<'_>) -> Self::At<'_> {
        duration(packed)
    }

    fn parse<'t>(text: &'t str, work: &mut Work) -> Result<Self::At<'t>, Refusal> {
        short(text, work)?.parse().map_err(Refusal::because)
    }

    fn show(self, out: &mut dyn Write) -> fmt::Result {
        const COMPACT: SpanPrinter = SpanPrinter::new().spacing(Spacing::None).direction(Direction::Sign);
        COMPACT.print_duration(&self, StdFmtWrite(out)).map_err(|_| fmt::Error)
    }

    #[inline(always)]
    fn compare(self, other: Self) -> Ordering {
        self.cmp(&other)
    }
}

impl Reads<Zone<'static>> for TimeZone {
    #[inline(always)]
    fn extended(&self) -> Option<Zone<'_>> {
        Some(Source::of(self))
    }
}

impl Makes<Zone<'static>> for TimeZone {
    fn from_extended(value: Zone<'_>) -> Option<Self> {
        Some(value.to_rust())
    }
}

impl Compile for TimeZone {
    const EXTENSION: Extension = Extension::Zone;

    fn measure(text: &str, work: &mut Work) -> Result<[i64; 3], Refusal> {
        work.charge(Self::cost([0; 3]).0)?;
        let zone = TimeZoneDatabase::bundled().get(short(text, work)?).ok().filter(|zone| !zone.is_unknown());
        zone.map(|_| [0; 3]).ok_or_else(|| {
            Refusal::because("expected a name in the IANA database, such as `Europe/Paris` or `UTC`")
        })
    }

    fn cost(_: [i64; 3]) -> (usize, usize) {
        (100, 16 << 10)
    }

    fn compile(text: &str, _: [i64; 3]) -> Self {
        TimeZoneDatabase::bundled().get(text).expect("`measure` has found this zone")
    }

    fn describe(&self) -> (&str, [i64; 3]) {
        (self.iana_name().unwrap_or("Etc/Unknown"), [0; 3])
    }
}

impl Reads<Timestamp> for Timestamp {
    #[inline(always)]
    fn extended(&self) -> Option<Timestamp> {
        Some(*self)
    }
}

impl Makes<Timestamp> for Timestamp {
    #[inline(always)]
    fn from_extended(value: Timestamp) -> Option<Self> {
        Some(value)
    }
}

#[cfg(feature = "std")]
impl Reads<Timestamp> for std::time::SystemTime {
    const CAN_MISFIT: bool = true;

    #[inline(always)]
    fn extended(&self) -> Option<Timestamp> {
        (*self).try_into().ok()
    }
}

#[cfg(feature = "std")]
impl Makes<Timestamp> for std::time::SystemTime {
    const CAN_MISFIT: bool = true;

    #[inline(always)]
    fn from_extended(value: Timestamp) -> Option<Self> {
        let (since, epoch) = (value.as_duration(), Self::UNIX_EPOCH);
        if since.is_negative() {
            epoch.checked_sub(since.unsigned_abs())
        } else {
            epoch.checked_add(since.unsigned_abs())
        }
    }
}

impl Reads<SignedDuration> for SignedDuration {
    #[inline(always)]
    fn extended(&self) -> Option<SignedDuration> {
        Some(*self)
    }
}

impl Makes<SignedDuration> for SignedDuration {
    #[inline(always)]
    fn from_extended(value: SignedDuration) -> Option<Self> {
        Some(value)
    }
}

impl Reads<SignedDuration> for core::time::Duration {
    const CAN_MISFIT: bool = true;

    #[inline(always)]
    fn extended(&self) -> Option<SignedDuration> {
        (*self).try_into().ok()
    }
}

impl Makes<SignedDuration> for core::time::Duration {
    const CAN_MISFIT: bool = true;

    #[inline(always)]
    fn from_extended(value: SignedDuration) -> Option<Self> {
        value.try_into().ok()
    }
}
