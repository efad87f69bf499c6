//! A List that is built, made distinct and counted.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Snapshot {
    hour: i64,
    pinned: bool,
}

pub struct Repository {
    snapshots: Vec<Snapshot>,
}

picky_modules! {
    #[bind(Snapshot = Snapshot, Repository = Repository)]
    mod = "policies/backups.picky";
}

pub struct Backups;

impl Policy for Backups {
    const NAME: &str = "backups";
    type Input = Repository;
    type Output = i64;

    fn input(random: &mut Random) -> Repository {
        let mut hour = 10_000;
        let snapshot = |random: &mut Random| {
            hour -= 1 + random.below(20);
            Snapshot { hour, pinned: random.one_in(10) }
        };
        Repository { snapshots: random.several(24, snapshot) }
    }

    fn rust(repository: &Repository) -> i64 {
        let mut days = Vec::new();
        for day in repository.snapshots.iter().map(|snapshot| snapshot.hour / 24) {
            if !days.contains(&day) {
                days.push(day);
            }
        }
        (repository.snapshots.iter().filter(|snapshot| snapshot.pinned).count() + days.len().min(7)) as i64
    }

    call_picky!(|repository| rules::kept(repository));
}
