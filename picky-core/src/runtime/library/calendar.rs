//! What a zone's clock and calendar show, and arithmetic that keeps to them.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use super::contract::{Amount, amount, contract};
use super::time::{in_range, time_near};
use super::typed::typed;
use super::{Contract, Implementation, Primitive, Sig, sig};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::extension::Work;
use crate::runtime::extension::calendar::{Clock, Day, Unit};
use crate::runtime::extension::time::{Instant, SignedDuration, Zone};

/// The steps of arithmetic on the calendar, which asks the zone several times.
const STEPS: usize = 8;

/// Those of finding the zone that is this argument, which is free for a literal.
macro_rules! finding {
    ($zone:literal) => { amount!({min 300 {* 300 {Bytes $zone}}}) };
}

/// A primitive that reads one Number off the clock.
macro_rules! reading {
    ($name:literal, $function:ident, $low:tt..$high:tt) => {
        typed!($name, $function(time: Time, zone: Zone) -> Number).contract(contract!(steps (finding!(1)), between $low..$high))
    };
}

/// The seconds by which two offsets from UTC can differ, and more.
const SHIFT: Amount = Amount::Constant(200_000);
/// Adding days moves a Time by at most that beside their seconds.
const BY_DAYS: &Contract = time_near!({+ {Size 0} {* 86_400 {Size 1}}} 200_000);
/// Any run of months is within five days of as many average ones, and a short month takes up to three more.
const BY_MONTHS: &Contract = time_near!({+ {Size 0} {* 2_629_746 {Size 1}}} 900_000);

pub(super) const PRIMITIVES: &[Primitive] = &[
    reading!("year", year, {max [-9999] {+ 1968 {/ {Size 0} 31_556_952}}}..{min 10_000 {+ 1971 {/ {Size 0} 31_556_952}}}).doc("The year there.", r#"{year "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "2026"),
    reading!("month", month, 1..12).doc("From 1 to 12.", r#"{month "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "1"),
    reading!("day", day, 1..31).doc("The day of the month.", r#"{day "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "1"),
    reading!("day-of-year", day_of_year, 1..366).doc("From 1 for January 1.", r#"{day-of-year "2024-12-31" "UTC"}"#, "366"),
    reading!("weekday", weekday, 1..7).doc("From 1 for Monday to 7.", r#"{weekday "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "4"),
    reading!("hour", hour, 0..23).doc("From 0 to 23.", r#"{hour "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "0"),
    reading!("minute", minute, 0..59).doc("From 0 to 59.", r#"{minute "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "30"),
    reading!("second", second, 0..59).doc("From 0 to 59.", r#"{second "2025-12-31T23:30:15.5Z" "UTC"}"#, "15"),
    typed!("time-of-day", time_of_day(time: Time, zone: Zone) -> Duration)
        .contract(contract!(steps (finding!(1)), between 0..86_399))
        .doc("What the clock shows, on a day when the clocks change too.", r#"{time-of-day "2026-03-29T10:00:00Z" "Europe/Paris"}"#, r#"{duration "12h"}"#),
    typed!("start-of-day", start_of_day(time: Time, zone: Zone) -> Time)
        .contract(contract!(steps {+ 8 (finding!(1))}, between {- {Size 0} 86_400 (SHIFT)}..{Size 0}))
        .doc("The first instant of its day, which is later than midnight if the clocks skip that.", r#"{start-of-day "2026-01-31T12:00:00Z" "Europe/Paris"}"#, r#"{time "2026-01-30T23:00:00Z"}"#),
    typed!("date", date(year: Number, month: Number, day: Number, zone: Zone) -> (Option Time))
        .contract(contract!(steps {+ 8 (finding!(3))}, between {- {* {- {Size 0} 1970} 31_556_952} 400_000}..{+ {* {- {Size 0} 1969} 31_556_952} 400_000}))
        .doc("The start of that year, month and day, if the zone has it.", r#"{date 2026 2 30 "UTC"}"#, "{None}"),
    typed!("add-days", add_days(time: Time, days: Number, zone: Zone) -> Time)
        .fails(Fault::Overflow)
        .contract(&const { BY_DAYS.steps(amount!({+ 8 (finding!(2))})) })
        .doc(
            "The same time on the clock, so many days later, or `overflow`. A time that the clocks skip moves on by the gap, \
             and one that they repeat is the earlier.",
            r#"{add-days "2026-03-28T11:00:00Z" 1 "Europe/Paris"}"#,
            r#"{time "2026-03-29T10:00:00Z"}"#,
        ),
    typed!("add-months", add_months(time: Time, months: Number, zone: Zone) -> Time)
        .fails(Fault::Overflow)
        .contract(&const { BY_MONTHS.steps(amount!({+ 8 (finding!(2))})) })
        .doc("The same for months. One that is too short gives its last day.", r#"{add-months "2026-01-31" 1 "UTC"}"#, r#"{time "2026-02-28T00:00:00Z"}"#),
    typed!("days-since", days_since(later: Time, earlier: Time, zone: Zone) -> Number)
        .contract(contract!(steps {+ 8 (finding!(2))}, between {- {/ {- {Size 0} {Size 1}} 86_400} 4}..{+ {/ {- {Size 0} {Size 1}} 86_400} 4}))
        .doc("The whole days that `add-days` can add to the second without passing the first.", r#"{days-since "2026-01-03" "2026-01-01T12:00:00Z" "UTC"}"#, "1"),
    typed!("months-since", months_since(later: Time, earlier: Time, zone: Zone) -> Number)
        .contract(contract!(steps {+ 8 (finding!(2))}, between {- {/ {- {Size 0} {Size 1}} 2_629_746} 3}..{+ {/ {- {Size 0} {Size 1}} 2_629_746} 3}))
        .doc("The same for `add-months`.", r#"{months-since "2026-02-28" "2025-01-31" "UTC"}"#, "13"),
];

macro_rules! readings {
    ($($function:ident |$clock:ident| $reading:expr;)*) => {$(
        #[inline]
        pub fn $function(_: &mut Work, time: Instant, zone: Zone<'_>) -> Outcome<i64> {
            let $clock = Clock::at(time, zone.compiled());
            Ok($reading)
        }
    )*};
}

readings! {
    year |clock| clock.day.date().1;
    month |clock| clock.day.date().0.month().into();
    day |clock| clock.day.date().0.day().into();
    day_of_year |clock| clock.day.date().0.day_of_year().into();
    weekday |clock| clock.day.weekday();
    hour |clock| clock.seconds / 3_600;
    minute |clock| clock.seconds / 60 % 60;
    second |clock| clock.seconds % 60;
}

#[inline]
pub fn time_of_day(_: &mut Work, time: Instant, zone: Zone<'_>) -> Outcome<SignedDuration> {
    let clock = Clock::at(time, zone.compiled());
    Ok(clock.with_fraction(clock.seconds))
}

pub fn start_of_day(work: &mut Work, time: Instant, zone: Zone<'_>) -> Outcome<Instant> {
    work.charge(STEPS)?;
    let start = Clock::at(time, zone.compiled()).day.start(zone.compiled());
    Ok(Instant(SignedDuration::from_secs(start.max(Instant::FIRST))))
}

pub fn date(work: &mut Work, year: i64, month: i64, day: i64, zone: Zone<'_>) -> Outcome<Option<Instant>> {
    work.charge(STEPS)?;
    let start = |day: Day| {
        let start = Instant::new(SignedDuration::from_secs(day.start(zone.compiled())))?;
        (Clock::at(start, zone.compiled()).day == day).then_some(start)
    };
    Ok(Day::new(year, month, day).and_then(start))
}

pub fn add_days(work: &mut Work, time: Instant, days: i64, zone: Zone<'_>) -> Outcome<Instant> {
    work.charge(STEPS).and_then(|()| in_range(work, Clock::at(time, zone.compiled()).add(days, Unit::Day)))
}

pub fn add_months(work: &mut Work, time: Instant, months: i64, zone: Zone<'_>) -> Outcome<Instant> {
    work.charge(STEPS)
        .and_then(|()| in_range(work, Clock::at(time, zone.compiled()).add(months, Unit::Month)))
}

pub fn days_since(work: &mut Work, later: Instant, earlier: Instant, zone: Zone<'_>) -> Outcome<i64> {
    work.charge(STEPS).map(|()| Clock::at(earlier, zone.compiled()).until(later, Unit::Day))
}

pub fn months_since(work: &mut Work, later: Instant, earlier: Instant, zone: Zone<'_>) -> Outcome<i64> {
    work.charge(STEPS).map(|()| Clock::at(earlier, zone.compiled()).until(later, Unit::Month))
}
