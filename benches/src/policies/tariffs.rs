//! A decision table of 1,000 rows, on strings and ranges.

use super::tables::{self, TARIFFS, Tariff};
use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Parcel {
    pub country: String,
    pub service: String,
    pub grams: i64,
}

picky_modules! {
    #[bind(Parcel = Parcel)]
    mod = concat!(env!("OUT_DIR"), "/tariffs-1000.picky");
}

mod small {
    super::picky_modules! {
        #[bind(Parcel = super::Parcel)]
        mod = concat!(env!("OUT_DIR"), "/tariffs-10.picky");
    }
}

pub struct Tariffs;

impl Policy for Tariffs {
    const NAME: &str = "tariffs";
    type Input = Parcel;
    type Output = i64;

    fn input(random: &mut Random) -> Parcel {
        parcel(random, TARIFFS)
    }

    fn rust(p: &Parcel) -> i64 {
        include!(concat!(env!("OUT_DIR"), "/tariffs-1000.rs"))
    }

    call_picky!(|parcel| rules::price(parcel));
}

pub struct SmallTariffs;

impl Policy for SmallTariffs {
    const NAME: &str = "tariffs-small";
    type Input = Parcel;
    type Output = i64;

    fn input(random: &mut Random) -> Parcel {
        parcel(random, TARIFFS / 100)
    }

    fn rust(p: &Parcel) -> i64 {
        include!(concat!(env!("OUT_DIR"), "/tariffs-10.rs"))
    }

    call_picky!(in small, |parcel| rules::price(parcel));
}

/// Each row is as likely as any other, and about one parcel in ten fits none.
fn parcel(random: &mut Random, rows: usize) -> Parcel {
    let Tariff { country, service, grams, .. } =
        tables::tariffs(rows).nth(random.below(rows as i64) as usize).unwrap();
    Parcel {
        country: if random.one_in(20) { "AQ" } else { country }.to_owned(),
        service: service.to_owned(),
        grams: if random.one_in(20) { 50_000 } else { grams.start + random.below(grams.end - grams.start) },
    }
}
