//! Instants, a duration and the clock of a zone.

use std::sync::LazyLock;

use jiff::tz::{TimeZone, TimeZoneDatabase};
use jiff::{SignedDuration, Timestamp};

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Change {
    pub at: Timestamp,
    pub approved: Timestamp,
}

picky_modules! {
    #[bind(Change = Change)]
    mod = "policies/windows.picky";
}

static OFFICE: LazyLock<TimeZone> =
    LazyLock::new(|| TimeZoneDatabase::bundled().get("Europe/Amsterdam").unwrap());

const START_OF_2026: Timestamp = Timestamp::constant(1_767_225_600, 0);
/// From 19 December 2026 to 4 January.
const FREEZE: std::ops::Range<Timestamp> =
    Timestamp::constant(1_797_638_400, 0)..Timestamp::constant(1_799_020_800, 0);

pub struct Windows;

impl Policy for Windows {
    const NAME: &str = "windows";
    type Input = Change;
    type Output = bool;

    fn input(random: &mut Random) -> Change {
        let at = START_OF_2026 + SignedDuration::from_mins(random.below(400 * 24 * 60));
        Change { at, approved: at - SignedDuration::from_mins(random.below(80 * 60)) }
    }

    fn rust(change: &Change) -> bool {
        if change.at.duration_since(change.approved) > SignedDuration::from_hours(72)
            || FREEZE.contains(&change.at)
        {
            return false;
        }
        let local = OFFICE.to_datetime(change.at);
        local.weekday().to_monday_one_offset() <= 5 && (9..17).contains(&local.hour())
    }

    call_picky!(|change| rules::is_allowed(change));
}
