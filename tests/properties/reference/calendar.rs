//! Clocks and calendars, on jiff's own `ZonedDateTime`.

use jiff::civil::Date;
use jiff::tz::{TimeZone, TimeZoneDatabase};
use jiff::{Span, Timestamp, ZonedDateTime};

use super::extended::Extended::{Duration, Time, Zone};
use super::value::Value::{self, Extension, Number};
use super::{Halt, Interpreter, Outcome};

fn later(start: &ZonedDateTime, count: i64, unit: &str) -> Outcome<Timestamp> {
    let span =
        if unit.contains("days") { Span::new().try_days(count) } else { Span::new().try_months(count) };
    span.and_then(|span| start.checked_add(span)).map(|end| end.timestamp()).map_err(|_| Halt::GaveUp)
}

/// The most whole units that can be added without passing `end`, by halving.
fn whole_units(start: &ZonedDateTime, end: Timestamp, unit: &str) -> i64 {
    let direction = end.cmp(&start.timestamp());
    let passes = |count: i64| {
        later(start, count * direction as i64, unit).map_or(true, |it| it.cmp(&end) == direction)
    };
    (0..24).rev().fold(0, |count, bit| if passes(count + (1 << bit)) { count } else { count + (1 << bit) })
        * direction as i64
}

fn date(year: i64, month: i64, day: i64, zone: TimeZone) -> Option<Timestamp> {
    let date = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    date.to_zoned_datetime(zone).ok().map(|start| start.timestamp())
}

impl<'p> Interpreter<'p> {
    /// `None` if it is no function of a Zone.
    pub(super) fn on_calendar(&self, name: &str, arguments: &[Value<'p>]) -> Outcome<Option<Value<'p>>> {
        let [others @ .., Extension(Zone(zone))] = arguments else { return Ok(None) };
        let zone = TimeZoneDatabase::bundled().get(zone).unwrap();
        let (time, there) =
            (|time| Extension(Time(time)), |time: &Timestamp| time.to_zoned_datetime(zone.clone()));
        Ok(Some(match (name, others) {
            ("date", &[Number(year), Number(month), Number(day)]) => {
                self.option(date(year, month, day, zone).map(time))
            }
            ("add-days" | "add-months", [Extension(Time(start)), Number(count)]) => {
                time(later(&there(start), *count, name)?)
            }
            ("days-since" | "months-since", [Extension(Time(end)), Extension(Time(start))]) => {
                Number(whole_units(&there(start), *end, name))
            }
            ("start-of-day", [Extension(Time(at))]) => {
                time(there(at).start_of_day().map_err(|_| Halt::GaveUp)?.timestamp())
            }
            ("time-of-day", [Extension(Time(at))]) => {
                Extension(Duration(there(at).time().duration_since(jiff::civil::Time::midnight())))
            }
            (_, [Extension(Time(at))]) => Number(match name {
                "year" => there(at).year().into(),
                "month" => there(at).month().into(),
                "day" => there(at).day().into(),
                "day-of-year" => there(at).day_of_year().into(),
                "weekday" => there(at).weekday().to_monday_one_offset().into(),
                "hour" => there(at).hour().into(),
                "minute" => there(at).minute().into(),
                "second" => there(at).second().into(),
                _ => return Ok(None),
            }),
            _ => return Ok(None),
        }))
    }
}
