//! Arithmetic on calendars, against jiff's, around each change of the clocks in some awkward zones.

use jiff::tz::{TimeZone, TimeZoneDatabase};
use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime, civil};

use crate::parse;
use crate::support::outcome;

/// These skip midnight, repeat it, skip a whole day, and change by half an hour.
const ZONES: [&str; 6] = [
    "Europe/Paris",
    "America/Sao_Paulo",
    "America/Havana",
    "Pacific/Apia",
    "Australia/Lord_Howe",
    "Asia/Beirut",
];

fn near_changes() -> impl Iterator<Item = (ZonedDateTime, TimeZone)> {
    ZONES.into_iter().flat_map(|name| {
        let zone = TimeZoneDatabase::bundled().get(name).unwrap();
        let changes: Vec<Timestamp> =
            zone.following(parse("2010-01-01T00:00:00Z")).take(8).map(|it| it.timestamp()).collect();
        let minutes = [-44_640, -1_470, -1_440, -1_410, -61, -30, -1, 0, 30, 59, 1_410, 1_440, 43_200];
        let times = changes
            .into_iter()
            .flat_map(move |change| minutes.map(|it| change + SignedDuration::from_mins(it)));
        times.map(move |time| (time.to_zoned_datetime(zone.clone()), zone.clone()))
    })
}

on_both_back_ends! {
    mod rules = "tests/extensions/calendars.picky";

    #[test]
    fn days_and_months_are_added_as_jiff_adds_them() {
        for (start, zone) in near_changes() {
            for count in [-31, -1, 0, 1, 2, 12] {
                let [by_days, by_months] = [Span::new().days(count), Span::new().months(count)].map(|it| (&start + it).timestamp());
                assert_eq!(rules::moved(start.timestamp(), count, &zone).unwrap(), (by_days, by_months), "{start} {count}");
            }
        }
    }

    #[test]
    fn the_whole_units_between_two_times_are_the_most_that_do_not_pass_the_end() {
        for (start, zone) in near_changes() {
            for hours in [-9_000, -744, -25, -24, -23, 0, 23, 24, 25, 672, 744] {
                let end = start.timestamp() + SignedDuration::from_hours(hours);
                let (days, months) = rules::apart(end, start.timestamp(), &zone).unwrap();
                let passes = |span: Span| (&start + span).timestamp().cmp(&end) == hours.cmp(&0) && hours != 0;
                let units = [(days, Span::days as fn(Span, i64) -> Span), (months, Span::months)];
                for (count, unit) in units {
                    let [within, beyond] = [count, count + hours.signum()].map(|it| passes(unit(Span::new(), it)));
                    // A day that the clocks skip whole leads to the same time as the next.
let is_skipped = &start + unit(Span::new(), count + hours.signum()) == &start + unit(Span::new(), count);
assert_eq!((within, beyond || is_skipped), (false, true), "{count} from {start} to {end}");
                }
            }
        }
    }

    #[test]
    fn a_day_starts_where_jiff_starts_it() {
        for (time, zone) in near_changes() {
            let (start, clock) = (time.start_of_day().unwrap().timestamp(), time.time().duration_since(civil::Time::midnight()));
            assert_eq!(rules::split_day(time.timestamp(), &zone).unwrap(), (start, clock), "{time}");
            assert_eq!(rules::same_day(time.timestamp(), &zone).unwrap(), Some(start), "{time}");
        }
    }

    #[test]
    fn a_time_past_the_last_timestamp_becomes_that() {
        assert_eq!(rules::never().unwrap(), Timestamp::MAX);
    }
}

#[test]
fn the_last_days_have_a_calendar_too() {
    let program = r#"{with {t {time "9999-12-31T23:59:59Z"}}
        {format "{t} {} {} {}" {weekday t "UTC"} {year t "Asia/Tokyo"} {add-months {start-of-day t "UTC"} -1 "UTC"}}}"#;
    assert_eq!(outcome(program), r#""9999-12-31T23:59:59Z 5 10000 9999-11-30T00:00:00Z""#);
    assert_eq!(outcome(r#"{time-add "9999-12-31T23:59:59Z" "1s"}"#), "overflow");
    assert_eq!(outcome(r#"{date 2011 12 30 "Pacific/Apia"}"#), "{None}");
}
