//! Instants, durations and zones. There is no clock: the host passes the time in.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use super::contract::contract;
use super::typed::{parsed, typed};
use super::{Implementation, Primitive, Sig, sig};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::extension::time::{SignedDuration, Timestamp, Zone};
use crate::runtime::extension::{Extension, Work};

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
    typed!("time-add", time_add(time: Time, duration: Duration) -> Time).fails(Fault::Overflow).doc(
        "So much later, or `overflow`.",
        r#"{time-add "2026-01-01" "-1s"}"#,
        r#"{time "2025-12-31T23:59:59Z"}"#,
    ),
    typed!("time-since", time_since(later: Time, earlier: Time) -> Duration).doc(
        "How long the first is after the second.",
        r#"{time-since "2026-01-02" "2026-01-01"}"#,
        r#"{duration "24h"}"#,
    ),
    typed!("time->unix", time_to_unix(time: Time) -> Number)
        .contract(contract!(between [-400_000_000_000]..300_000_000_000)).doc("The seconds since 1970, rounded down.", r#"{time->unix "1970-01-02"}"#, "86400"),
    typed!("unix->time", unix_to_time(seconds: Number) -> Time)
        .fails(Fault::OutOfRange)
        .contract(contract!(needs {min {+ {Size 0} 377_705_023_201} {- 253_402_207_200 {Size 0}}})).doc("The other way, or `out-of-range`.", "{unix->time 60}", r#"{time "1970-01-01T00:01:00Z"}"#),
    typed!("duration->seconds", duration_to_seconds(duration: Duration) -> Number)
        .doc("Its whole seconds, toward zero.", r#"{duration->seconds "1m500ms"}"#, "60"),
    typed!("seconds->duration", seconds_to_duration(seconds: Number) -> Duration)
        .doc("So many seconds.", "{seconds->duration -61}", r#"{duration "-1m1s"}"#),
    typed!("duration->millis", duration_to_millis(duration: Duration) -> Number)
        .fails(Fault::Overflow)
        .doc("Its whole milliseconds, toward zero, or `overflow`.", r#"{duration->millis "1.5s"}"#, "1500"),
    typed!("millis->duration", millis_to_duration(millis: Number) -> Duration)
        .doc("So many milliseconds.", "{millis->duration 1500}", r#"{duration "1s500ms"}"#),
    typed!("year", year(time: Time, zone: Zone) -> Number)
        .contract(contract!(steps {min 300 {* 300 {Bytes 1}}}, between [-9999]..9999)).doc("The year there.", r#"{year "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "2026"),
    typed!("month", month(time: Time, zone: Zone) -> Number)
        .contract(contract!(steps {min 300 {* 300 {Bytes 1}}}, between 1..12)).doc("From 1 to 12.", r#"{month "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "1"),
    typed!("day", day(time: Time, zone: Zone) -> Number)
        .contract(contract!(steps {min 300 {* 300 {Bytes 1}}}, between 1..31)).doc("The day of the month.", r#"{day "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "1"),
    typed!("weekday", weekday(time: Time, zone: Zone) -> Number)
        .contract(contract!(steps {min 300 {* 300 {Bytes 1}}}, between 1..7)).doc("From 1 for Monday to 7.", r#"{weekday "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "4"),
    typed!("hour", hour(time: Time, zone: Zone) -> Number)
        .contract(contract!(steps {min 300 {* 300 {Bytes 1}}}, between 0..23)).doc("From 0 to 23.", r#"{hour "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "0"),
    typed!("minute", minute(time: Time, zone: Zone) -> Number)
        .contract(contract!(steps {min 300 {* 300 {Bytes 1}}}, between 0..59)).doc("From 0 to 59.", r#"{minute "2025-12-31T23:30:00Z" "Europe/Paris"}"#, "30"),
    typed!("string->time", string_to_time(text: String) -> (Option Time))
        .contract(contract!(steps 4)).doc("Reads an instant.", r#"{string->time "2026-02-30"}"#, "{None}"),
    typed!("string->duration", string_to_duration(text: String) -> (Option Duration))
        .contract(contract!(steps 4)).doc("Reads a duration.", r#"{string->duration "PT5M"}"#, r#"{Some {duration "5m"}}"#),
    typed!("string->zone", string_to_zone(text: String) -> (Option Zone))
        .contract(contract!(steps 300, bytes 256)).doc("Finds a zone.", r#"{string->zone "Mars/Olympus"}"#, "{None}"),
];

#[inline]
pub fn time_add(work: &mut Work, time: Timestamp, duration: SignedDuration) -> Outcome<Timestamp> {
    work.demand(
        time.checked_add(duration).ok(),
        Fault::Overflow,
        "the result is outside the years -9999 to 9999",
    )
}

#[inline]
pub fn time_since(_: &mut Work, later: Timestamp, earlier: Timestamp) -> Outcome<SignedDuration> {
    Ok(later.duration_since(earlier))
}

#[inline]
pub fn time_to_unix(_: &mut Work, time: Timestamp) -> Outcome<i64> {
    Ok(time.as_second() - i64::from(time.subsec_nanosecond() < 0))
}

#[inline]
pub fn unix_to_time(work: &mut Work, seconds: i64) -> Outcome<Timestamp> {
    work.demand(
        Timestamp::from_second(seconds).ok(),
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
pub fn year(_: &mut Work, time: Timestamp, zone: Zone<'_>) -> Outcome<i64> {
    Ok(zone.compiled().to_datetime(time).year().into())
}

#[inline]
pub fn month(_: &mut Work, time: Timestamp, zone: Zone<'_>) -> Outcome<i64> {
    Ok(zone.compiled().to_datetime(time).month().into())
}

#[inline]
pub fn day(_: &mut Work, time: Timestamp, zone: Zone<'_>) -> Outcome<i64> {
    Ok(zone.compiled().to_datetime(time).day().into())
}

#[inline]
pub fn weekday(_: &mut Work, time: Timestamp, zone: Zone<'_>) -> Outcome<i64> {
    Ok(zone.compiled().to_datetime(time).weekday().to_monday_one_offset().into())
}

#[inline]
pub fn hour(_: &mut Work, time: Timestamp, zone: Zone<'_>) -> Outcome<i64> {
    Ok(zone.compiled().to_datetime(time).hour().into())
}

#[inline]
pub fn minute(_: &mut Work, time: Timestamp, zone: Zone<'_>) -> Outcome<i64> {
    Ok(zone.compiled().to_datetime(time).minute().into())
}

#[inline]
pub fn string_to_time(work: &mut Work, text: &str) -> Outcome<Option<Timestamp>> {
    parsed::<Timestamp>(work, text)
}

#[inline]
pub fn string_to_duration(work: &mut Work, text: &str) -> Outcome<Option<SignedDuration>> {
    parsed::<SignedDuration>(work, text)
}

#[inline]
pub fn string_to_zone<'t>(work: &mut Work, text: &'t str) -> Outcome<Option<Zone<'t>>> {
    parsed::<Zone<'_>>(work, text)
}
