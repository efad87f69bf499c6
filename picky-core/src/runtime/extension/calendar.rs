//! What the clocks and calendars of a zone show.
//!
//! jiff knows the zones and the months. Its dates end before a `Time`'s do in the east, so a day is counted from 1970 here,
//! and moved by whole eras to where jiff can be asked.

use jiff::civil::Date;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use super::time::{ERA, Instant};

const DAY: i64 = 86_400;
const DAYS_IN_ERA: i64 = ERA / DAY;

/// A second near a `Time`'s as one of jiff's with the same rules, and how much later it really is.
#[inline(always)]
fn within_jiff(seconds: i64) -> (Timestamp, i64) {
    let shift = if seconds > Instant::LAST - ERA / 2 {
        ERA
    } else if seconds < Instant::FIRST + ERA / 2 {
        -ERA
    } else {
        0
    };
    (Timestamp::constant(seconds - shift, 0), shift)
}

/// A day of the calendar, counted from 1970-01-01.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Day(i64);

impl Day {
    /// `None` unless it exists, in a year that a `Time` can show.
    pub fn new(year: i64, month: i64, day: i64) -> Option<Self> {
        let eras = Some(year).filter(|year| (-9_999..=10_000).contains(year))?.div_euclid(400);
        let date =
            Date::new((year - 400 * eras) as i16, month.try_into().ok()?, day.try_into().ok()?).ok()?;
        Some(Self(Offset::UTC.to_timestamp(date.into()).ok()?.as_second() / DAY + eras * DAYS_IN_ERA))
    }

    /// The same date in a year that jiff has, and its own year.
    #[inline]
    pub fn date(self) -> (Date, i64) {
        let date =
            Offset::UTC.to_datetime(Timestamp::constant(self.0.rem_euclid(DAYS_IN_ERA) * DAY, 0)).date();
        (date, i64::from(date.year()) + 400 * self.0.div_euclid(DAYS_IN_ERA))
    }

    /// From 1 for Monday.
    #[inline]
    pub fn weekday(self) -> i64 {
        (self.0 + 3).rem_euclid(7) + 1
    }

    /// Its first instant, as seconds. If the clocks skip the whole day, that is in the next.
    pub fn start(self, zone: &TimeZone) -> i64 {
        let (midnight, shift) = within_jiff(self.0 * DAY);
        let (offset, is_skipped) = offset_of_reading(midnight, zone);
        let start = midnight.as_second() - offset;
        let change = is_skipped.then(|| zone.preceding(Timestamp::constant(start + 1, 0)).next()).flatten();
        change.map_or(start, |change| change.timestamp().as_second()) + shift
    }
}

/// The offset for what a clock shows, and whether the clocks skip that. Where they change, it is the offset before.
fn offset_of_reading(reading: Timestamp, zone: &TimeZone) -> (i64, bool) {
    match zone.to_ambiguous_timestamp(Offset::UTC.to_datetime(reading)).offset() {
        AmbiguousOffset::Unambiguous { offset } | AmbiguousOffset::Fold { before: offset, .. } => {
            (offset.seconds().into(), false)
        }
        AmbiguousOffset::Gap { before, .. } => (before.seconds().into(), true),
    }
}

/// A step of the calendar.
#[derive(Clone, Copy)]
pub(crate) enum Unit {
    Day,
    Month,
}

impl Unit {
    /// How many of them after a fixed one a day is in.
    fn count(self, day: Day) -> i64 {
        match self {
            Self::Day => day.0,
            Self::Month => {
                let (date, year) = day.date();
                12 * year + i64::from(date.month() - 1)
            }
        }
    }

    fn add(self, day: Day, count: i64) -> Option<Day> {
        let sum = self.count(day).checked_add(count)?;
        let Self::Month = self else { return Some(Day(sum)) };
        let (year, month) = (sum.div_euclid(12), sum.rem_euclid(12) + 1);
        let first = Day::new(year, month, 1)?;
        Some(Day(first.0 + i64::from(day.date().0.day().min(first.date().0.days_in_month()) - 1)))
    }
}

/// An instant, and what a zone's clock shows then.
#[derive(Clone, Copy)]
pub(crate) struct Clock<'z> {
    instant: Instant,
    zone: &'z TimeZone,
    pub day: Day,
    /// Since midnight.
    pub seconds: i64,
}

impl<'z> Clock<'z> {
    #[inline]
    pub fn at(instant: Instant, zone: &'z TimeZone) -> Self {
        let reading =
            instant.seconds() + i64::from(zone.to_offset(within_jiff(instant.seconds()).0).seconds());
        Self { instant, zone, day: Day(reading.div_euclid(DAY)), seconds: reading.rem_euclid(DAY) }
    }

    /// Adds its part of a second.
    #[inline]
    pub fn with_fraction(self, seconds: i64) -> SignedDuration {
        SignedDuration::new(seconds, self.instant.0.subsec_nanos().rem_euclid(1_000_000_000))
    }

    /// The same time of day so many units later, which may be just outside a `Time`'s range.
    pub fn add(self, count: i64, unit: Unit) -> Option<SignedDuration> {
        if count == 0 {
            return Some(self.instant.0);
        }
        let is_near = |day: &Day| (Instant::FIRST / DAY - 64..Instant::LAST / DAY + 64).contains(&day.0);
        let reading = unit.add(self.day, count).filter(is_near)?.0 * DAY + self.seconds;
        Some(self.with_fraction(reading - offset_of_reading(within_jiff(reading).0, self.zone).0))
    }

    /// The most units that can be added, toward `end`, without passing it.
    pub fn until(self, end: Instant, unit: Unit) -> i64 {
        let direction = end.cmp(&self.instant);
        let apart = unit.count(Self::at(end, self.zone).day) - unit.count(self.day);
        let mut count = if apart.cmp(&0) == direction { apart } else { 0 };
        while count != 0 && self.add(count, unit).is_none_or(|reached| reached.cmp(&end.0) == direction) {
            count -= count.signum();
        }
        count
    }
}
