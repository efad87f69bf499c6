//! Instants, durations and zones. There is no clock: the host passes the time in.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use super::contract::contract;
use super::typed::{parsed, typed};
use super::{Generic, Implementation, Primitive, Sig, sig};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::extension::time::{Instant, SignedDuration, Zone};
use crate::runtime::extension::{Extension, Work};
use crate::runtime::values::scalar::NumberOp;

/// The contract of making a Time whose seconds are within `$slack` of these.
macro_rules! time_near {
    ($seconds:tt $slack:literal) => {
        contract!(
            between {- $seconds $slack}..{+ $seconds $slack},
            safe (Amount::Constant(Instant::FIRST + $slack))..$seconds..(Amount::Constant(Instant::LAST - $slack))
        )
    };
}
pub(super) use time_near;

/// The same for a Duration, whose parts of a second may carry.
macro_rules! duration_near {
    ($seconds:tt) => {
        contract!(
            between {- $seconds 1}..{+ $seconds 1},
            safe (Amount::Constant(i64::MIN + 1))..$seconds..(Amount::Constant(i64::MAX - 1))
        )
    };
}
const TOO_LONG: &str = "the result does not fit in a `Duration`";

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::literal(&["time"], Extension::Time, r#"{time "RFC 3339"}"#).doc(
        "An instant, to the nanosecond, in the years -9999 to 9999. It needs an offset, but a bare date is midnight UTC. \
         A leap second is the second before it.",
        r#"{time "2026-01-31T12:00:00+01:00"}"#,
        r#"{time "2026-01-31T11:00:00Z"}"#,
    ),
    Primitive::literal(&["duration"], Extension::Duration, r#"{duration "1h30m"}"#).doc(
        "A signed length of time, in hours and less, or as in ISO 8601. A day has no one length, so write `24h`.",
        r#"{duration "90m"}"#,
        r#"{duration "1h30m"}"#,
    ),
    Primitive::literal(&["zone"], Extension::Zone, r#"{zone "Area/City"}"#).doc(
        "A zone of the IANA database that is built in, so that machines agree.",
        r#"{zone "Europe/Amsterdam"}"#,
        r#"{zone "Europe/Amsterdam"}"#,
    ),
    typed!("time-add", time_add(time: Time, duration: Duration) -> Time).fails(Fault::Overflow)
        .contract(time_near!({+ {Size 0} {Size 1}} 1)).doc(
        "So much later, or `overflow`.",
        r#"{time-add "2026-01-01" "-1s"}"#,
        r#"{time "2025-12-31T23:59:59Z"}"#,
    ),
    typed!("time-since", time_since(later: Time, earlier: Time) -> Duration).contract(duration_near!({- {Size 0} {Size 1}})).doc(
        "How long the first is after the second.",
        r#"{time-since "2026-01-02" "2026-01-01"}"#,
        r#"{duration "24h"}"#,
    ),
    typed!("time->unix", time_to_unix(time: Time) -> Number)
        .contract(contract!(size {Size 0})).doc("The seconds since 1970, rounded down.", r#"{time->unix "1970-01-02"}"#, "86400"),
    typed!("unix->time", unix_to_time(seconds: Number) -> Time)
        .fails(Fault::OutOfRange)
        .contract(time_near!({Size 0} 0)).doc("The other way, or `out-of-range`.", "{unix->time 60}", r#"{time "1970-01-01T00:01:00Z"}"#),
    typed!("duration->seconds", duration_to_seconds(duration: Duration) -> Number)
        .contract(contract!(size {Size 0}))
        .doc("Its whole seconds, toward zero.", r#"{duration->seconds "1m500ms"}"#, "60"),
    typed!("seconds->duration", seconds_to_duration(seconds: Number) -> Duration)
        .contract(contract!(size {Size 0}))
        .doc("So many seconds.", "{seconds->duration -61}", r#"{duration "-1m1s"}"#),
    typed!("duration->millis", duration_to_millis(duration: Duration) -> Number)
        .contract(contract!(between {- {* 1_000 {Size 0}} 999}..{+ {* 1_000 {Size 0}} 999}, safe [-9_223_372_036_854_774]..{Size 0}..9_223_372_036_854_774))
        .fails(Fault::Overflow)
        .doc("Its whole milliseconds, toward zero, or `overflow`.", r#"{duration->millis "1.5s"}"#, "1500"),
    typed!("millis->duration", millis_to_duration(millis: Number) -> Duration)
        .contract(contract!(size {/ {Size 0} 1_000}))
        .doc("So many milliseconds.", "{millis->duration 1500}", r#"{duration "1s500ms"}"#),

    typed!("string->time", string_to_time(text: String) -> (Option Time))
        .contract(contract!(steps 4)).doc("Reads an instant.", r#"{string->time "2026-02-30"}"#, "{None}"),
    typed!("string->duration", string_to_duration(text: String) -> (Option Duration))
        .contract(contract!(steps 4)).doc("Reads a duration.", r#"{string->duration "PT5M"}"#, r#"{Some {duration "5m"}}"#),
    typed!("string->zone", string_to_zone(text: String) -> (Option Zone))
        .contract(contract!(steps 300, bytes 256)).doc("Finds a zone.", r#"{string->zone "Mars/Olympus"}"#, "{None}"),
    typed!("+", add_durations(a: Duration, b: Duration) -> Duration)
        .instance_of(Generic::Arithmetic(NumberOp::Add))
        .fails(Fault::Overflow)
        .contract(duration_near!({+ {Size 0} {Size 1}})),
    typed!("-", subtract_durations(a: Duration, b: Duration) -> Duration)
        .instance_of(Generic::Arithmetic(NumberOp::Subtract))
        .fails(Fault::Overflow)
        .contract(duration_near!({- {Size 0} {Size 1}})),
];

#[inline(always)]
pub(super) fn in_range(work: &mut Work, since_1970: Option<SignedDuration>) -> Outcome<Instant> {
    work.demand(
        since_1970.and_then(Instant::new),
        Fault::Overflow,
        "the result is outside the years -9999 to 9999",
    )
}

#[inline]
pub fn time_add(work: &mut Work, time: Instant, duration: SignedDuration) -> Outcome<Instant> {
    in_range(work, time.0.checked_add(duration))
}

#[inline]
pub fn add_durations(
    work: &mut Work,
    left: SignedDuration,
    right: SignedDuration,
) -> Outcome<SignedDuration> {
    work.demand(left.checked_add(right), Fault::Overflow, TOO_LONG)
}

#[inline]
pub fn subtract_durations(
    work: &mut Work,
    left: SignedDuration,
    right: SignedDuration,
) -> Outcome<SignedDuration> {
    work.demand(left.checked_sub(right), Fault::Overflow, TOO_LONG)
}

#[inline]
pub fn time_since(_: &mut Work, later: Instant, earlier: Instant) -> Outcome<SignedDuration> {
    Ok(later.0 - earlier.0)
}

#[inline]
pub fn time_to_unix(_: &mut Work, time: Instant) -> Outcome<i64> {
    Ok(time.seconds())
}

#[inline]
pub fn unix_to_time(work: &mut Work, seconds: i64) -> Outcome<Instant> {
    work.demand(
        Instant::new(SignedDuration::from_secs(seconds)),
        Fault::OutOfRange,
        "this is outside the years -9999 to 9999",
    )
}

#[inline]
pub fn duration_to_seconds(_: &mut Work, duration: SignedDuration) -> Outcome<i64> {
    Ok(duration.as_secs())
}

#[inline]
pub fn seconds_to_duration(_: &mut Work, seconds: i64) -> Outcome<SignedDuration> {
    Ok(SignedDuration::from_secs(seconds))
}

#[inline]
pub fn duration_to_millis(_: &mut Work, duration: SignedDuration) -> Outcome<i64> {
    duration.as_millis().try_into().map_err(|_| Fault::Overflow)
}

#[inline]
pub fn millis_to_duration(_: &mut Work, millis: i64) -> Outcome<SignedDuration> {
    Ok(SignedDuration::from_millis(millis))
}

#[inline]
pub fn string_to_time(work: &mut Work, text: &str) -> Outcome<Option<Instant>> {
    parsed::<Instant>(work, text)
}

#[inline]
pub fn string_to_duration(work: &mut Work, text: &str) -> Outcome<Option<SignedDuration>> {
    parsed::<SignedDuration>(work, text)
}

#[inline]
pub fn string_to_zone<'t>(work: &mut Work, text: &'t str) -> Outcome<Option<Zone<'t>>> {
    parsed::<Zone<'_>>(work, text)
}
