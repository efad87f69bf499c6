//! `Time`, `Duration` and `Zone`, on jiff. Zones come from its bundled database, never from the machine.

use core::fmt::{self, Write};

use jiff::civil::Date;
use jiff::fmt::StdFmtWrite;
use jiff::fmt::friendly::{Direction, Spacing, SpanPrinter};
pub use jiff::tz::TimeZone;
use jiff::tz::TimeZoneDatabase;
pub use jiff::{SignedDuration, Timestamp};

use super::form::in_words;
use super::{Compile, Extended, Extension, Makes, Packed, Reads, Refusal, Source, Work};

/// A `Time`.
pub type Time<'t> = Instant;
/// A `Duration`.
pub type Duration<'t> = SignedDuration;
/// A `Zone`.
pub type Zone<'t> = Source<'t, TimeZone>;

/// A time since 1970. jiff's own stops 26 hours short of the end of 9999, and so of the usual "never expires".
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instant(pub(crate) SignedDuration);

/// The seconds of 400 years, after which the calendar and the rules of every zone repeat.
pub(super) const ERA: i64 = 146_097 * 86_400;

impl Instant {
    /// The seconds of the first and the last.
    pub(crate) const FIRST: i64 = super::SECONDS_OF_TIME[0];
    pub(crate) const LAST: i64 = super::SECONDS_OF_TIME[1];

    #[inline(always)]
    pub(crate) fn new(since_1970: SignedDuration) -> Option<Self> {
        Some(Self(since_1970))
            .filter(|it| (Self::FIRST..=Self::LAST).contains(&it.0.as_secs()) && it.seconds() >= Self::FIRST)
    }

    /// Rounded down.
    #[inline(always)]
    pub(crate) fn seconds(self) -> i64 {
        self.0.as_secs() - i64::from(self.0.subsec_nanos() < 0)
    }

    /// jiff reads a date from a text that has a time or a zone too, and drops those, so only a bare date is read as one.
    fn read_within_jiff(text: &str) -> Result<Self, Refusal> {
        let timestamp = match text {
            _ if text.split('[').next().is_some_and(|start| start.contains(['T', 't', ' '])) => text.parse(),
            _ if text.contains('[') => {
                return Err(Refusal::because(
                    "a bare date is midnight UTC, and takes no zone; `date` gives the start of a day in one",
                ));
            }
            _ => text.parse::<Date>().and_then(|date| TimeZone::UTC.to_timestamp(date.into())),
        };
        timestamp.map(|it| Self(it.as_duration())).map_err(Refusal::because)
    }

    /// The last hours are read as those of 9599.
    pub(crate) fn read(text: &str) -> Result<Self, Refusal> {
        Self::read_within_jiff(text).or_else(|refusal| {
            let earlier = |rest| Self::read_within_jiff(&alloc::format!("9599{rest}")).ok();
            let Some(earlier) =
                text.strip_prefix("+00").unwrap_or(text).strip_prefix("9999").and_then(earlier)
            else {
                return Err(refusal);
            };
            Self::new(earlier.0 + SignedDuration::from_secs(ERA))
                .ok_or_else(|| Refusal::because("in UTC, it is after the year 9999"))
        })
    }
}

/// Unpacks a constant.
#[inline(always)]
pub const fn time(packed: Packed<'_>) -> Instant {
    Instant(duration(packed))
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

/// Explains a duration that has days or longer units. jiff's own words are about its Rust types.
fn calendar_units(text: &str) -> Option<Refusal> {
    let span: jiff::Span = text.parse().ok()?;
    let days = i64::from(span.get_days()) + 7 * i64::from(span.get_weeks());
    if span.get_years() != 0 || span.get_months() != 0 {
        return Some(Refusal::because(
            "a month or a year has no one length; `add-months` keeps to the calendar",
        ));
    }
    let whole = SignedDuration::try_from(span.days(0).weeks(0))
        .ok()?
        .checked_add(SignedDuration::from_hours(24 * days))?;
    let hours = Extension::Duration.bare(whole.pack());
    (days != 0).then(|| {
        Refusal::because(format_args!(
            "a day has no one length; write `{hours}`, or use `add-days` to keep to the calendar"
        ))
    })
}

impl Extended for Instant {
    in_words!(Time, 2, from: time, to: |it| it.0.pack().words);

    fn parse<'t>(text: &'t str, work: &mut Work) -> Result<Self::At<'t>, Refusal> {
        Self::read(short(text, work)?)
    }

    fn show(self, out: &mut dyn Write) -> fmt::Result {
        if let Ok(timestamp) = Timestamp::from_duration(self.0) {
            return write!(out, "{timestamp}");
        }
        let earlier =
            Timestamp::from_duration(self.0 - SignedDuration::from_secs(ERA)).map_err(|_| fmt::Error)?;
        write!(out, "9999{}", &alloc::format!("{earlier}")["9599".len()..])
    }
}

impl Extended for SignedDuration {
    in_words!(Duration, 2, from: duration, to: |it| [it.as_secs(), it.subsec_nanos().into(), 0]);

    fn parse<'t>(text: &'t str, work: &mut Work) -> Result<Self::At<'t>, Refusal> {
        short(text, work)?
            .parse()
            .map_err(|error| calendar_units(text).unwrap_or_else(|| Refusal::because(error)))
    }

    fn show(self, out: &mut dyn Write) -> fmt::Result {
        const COMPACT: SpanPrinter = SpanPrinter::new().spacing(Spacing::None).direction(Direction::Sign);
        COMPACT.print_duration(&self, StdFmtWrite(out)).map_err(|_| fmt::Error)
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

impl Reads<Instant> for Timestamp {
    #[inline(always)]
    fn extended(&self) -> Option<Instant> {
        Some(Instant(self.as_duration()))
    }
}

/// The last hours of 9999 become jiff's last instant, which serves as "never" there.
impl Makes<Instant> for Timestamp {
    #[inline(always)]
    fn from_extended(value: Instant) -> Option<Self> {
        Some(Self::from_duration(value.0).unwrap_or(Self::MAX))
    }
}

#[cfg(feature = "std")]
impl Reads<Instant> for std::time::SystemTime {
    const CAN_MISFIT: bool = true;

    #[inline(always)]
    fn extended(&self) -> Option<Instant> {
        Instant::new(SignedDuration::system_until(Self::UNIX_EPOCH, *self).ok()?)
    }
}

#[cfg(feature = "std")]
impl Makes<Instant> for std::time::SystemTime {
    const CAN_MISFIT: bool = true;

    #[inline(always)]
    fn from_extended(value: Instant) -> Option<Self> {
        let (since, epoch) = (value.0, Self::UNIX_EPOCH);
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
