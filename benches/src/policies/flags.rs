//! A feature flag, on constant sets and a host set.

use std::collections::HashSet;

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Visitor {
    pub id: i64,
    pub country: String,
    pub build: u32,
    pub segments: HashSet<String>,
}

picky_modules! {
    #[bind(Visitor = Visitor)]
    mod = "policies/flags.picky";
}

pub struct Flags;

impl Policy for Flags {
    const NAME: &str = "flags";
    type Input = Visitor;
    type Output = bool;

    fn input(random: &mut Random) -> Visitor {
        let mut segments: HashSet<_> =
            random.subset(&["mobile", "paying", "newsletter", "returning", "trial"], 2);
        segments.extend(random.subset::<Vec<_>>(&["staff", "beta", "partner", "opted-out"], 15));
        Visitor {
            id: random.below(1_000_000),
            country: random.text(&["NL", "DE", "FR", "SE", "FI", "US", "GB", "JP"]),
            build: 400 + random.below(100) as u32,
            segments,
        }
    }

    fn rust(visitor: &Visitor) -> bool {
        if visitor.segments.contains("opted-out") {
            return false;
        }
        ["staff", "beta", "partner"].iter().any(|&segment| visitor.segments.contains(segment))
            || matches!(visitor.country.as_str(), "NL" | "BE" | "DE" | "FR" | "DK" | "SE" | "NO" | "FI")
                && visitor.build >= 420
                && visitor.id % 100 < 35
    }

    call_picky!(|visitor| rules::is_enabled(visitor));
}
