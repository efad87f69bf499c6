//! Each function beside its crate, on random values.

use std::net::{IpAddr, Ipv6Addr};

use ipnet::IpNet;
use jiff::tz::TimeZoneDatabase;
use jiff::{SignedDuration, Timestamp};
use proptest::prelude::*;
use proptest::sample::select;
use regex::Regex;
use rust_decimal::Decimal;
use rust_decimal::RoundingStrategy::{MidpointAwayFromZero, MidpointNearestEven};
use rust_decimal::prelude::ToPrimitive;
use semver::Version;

use crate::{code, parse};

fn decimal() -> impl Strategy<Value = Decimal> {
    (any::<i128>(), 32..128_u32, 0..=28_u32)
        .prop_map(|(bits, shift, scale)| Decimal::from_i128_with_scale(bits >> shift, scale))
}

fn time() -> impl Strategy<Value = Timestamp> {
    let all = Timestamp::MIN.as_second() + 1..Timestamp::MAX.as_second();
    (prop_oneof![all, -1_i64 << 31..1 << 32], 0..1_000_000_000)
        .prop_map(|(seconds, nanoseconds)| Timestamp::new(seconds, nanoseconds).unwrap())
}

fn duration() -> impl Strategy<Value = SignedDuration> {
    (any::<i64>(), 0..64_u32, 0..1_000_000_000)
        .prop_map(|(bits, shift, nanoseconds)| SignedDuration::new(bits >> shift, nanoseconds))
}

/// Short addresses too, so that some share a long prefix.
fn address() -> impl Strategy<Value = IpAddr> {
    (any::<u128>(), 0..128_u32, any::<bool>()).prop_map(|(bits, shift, is_v4)| match is_v4 {
        true => IpAddr::V4((bits as u32 >> (shift / 4)).into()),
        false => Ipv6Addr::from(bits >> shift).to_canonical(),
    })
}

fn joined(pieces: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(select(pieces), 0..=most).prop_map(|pieces| pieces.concat())
}

fn version_text() -> impl Strategy<Value = String> {
    let suffix = joined(&["-a", "-1", ".2", ".10", ".b", "+c", "0"], 3);
    (select(&["1.0.0", "1.0.0", "1.9.0", "1.10.0", "18446744073709551615.0.0", "1.0"][..]), suffix)
        .prop_map(|(numbers, suffix)| format!("{numbers}{suffix}"))
}

fn or_overflow<T>(value: Option<T>) -> Result<T, String> {
    value.ok_or_else(|| "overflow".to_owned())
}

const PATTERN: &[&str] =
    &["a", "b", "ñ", ".", "*", "+", "?", "|", "(a)", "(b|(ñ))", "^", "$", r"\b", "[^a]", "("];
const ZONES: &[&str] =
    &["UTC", "Europe/Amsterdam", "America/St_Johns", "Pacific/Apia", "Australia/Lord_Howe"];

on_both_back_ends! {
    mod rules = "tests/extensions/crates.picky";

    proptest! {
        #[test]
        fn decimals(a in decimal(), b in decimal(), places in 0..32_u32) {
            let quotient = if b.is_zero() { Err("division-by-zero".to_owned()) } else { or_overflow(a.checked_div(b)) };
            let [sum, difference, product] = [a.checked_add(b), a.checked_sub(b), a.checked_mul(b)].map(or_overflow);
            for (sign, expected) in [("+", sum), ("-", difference), ("*", product), ("/", quotient)] {
                prop_assert_eq!(code(rules::calculate(sign, a, b)), expected, "{}", sign);
            }
            let [away, even] = [MidpointAwayFromZero, MidpointNearestEven].map(|it| a.round_dp_with_strategy(places, it));
            prop_assert_eq!(rules::round_all(places.into(), a)?, [away, even, a.abs()]);
            for b in [b, a.normalize()] {
                prop_assert_eq!(rules::compare(a, b)?, [a < b, a == b, a == b, a >= b]);
            }
            prop_assert_eq!(code(rules::whole(a)), or_overflow(a.trunc().to_i64().map(Decimal::from)));
            prop_assert_eq!(rules::nearest(a)?, parse::<f64>(&a.to_string()));
            prop_assert_eq!(rules::reread_decimal(a)?.map(|it| it.to_string()), Some(a.to_string()));
        }

        #[test]
        fn patterns(
            text in joined(&["a", "b", "ñ", " "], 8),
            pattern in joined(PATTERN, 5),
            by in joined(&["-", "$1", "${2}", "$$", "$0", "$"], 3),
        ) {
            let expected = Regex::new(&pattern).ok().map(|regex| {
                let group = |group: Option<regex::Match<'_>>| group.map_or("", |it| it.as_str()).to_owned();
                let groups = regex.captures(&text).map(|all| all.iter().skip(1).map(group).collect::<Vec<_>>());
                ((regex.is_match(&text), groups), regex.replace_all(&text, &by).into_owned())
            });
            prop_assert_eq!(rules::search(&text, &pattern, &by)?, expected);
        }

        #[test]
        fn times(a in time(), b in time(), span in duration(), zone in select(ZONES)) {
            let there = TimeZoneDatabase::bundled().get(zone).unwrap().to_datetime(a);
            let small = [there.month(), there.day(), there.weekday().to_monday_one_offset(), there.hour(), there.minute()];
            let parts = [i64::from(there.year())].into_iter().chain(small.map(i64::from)).collect::<Vec<_>>();
            prop_assert_eq!(rules::calendar(a, zone)?, Some(parts));
            prop_assert_eq!(code(rules::later(a, span)), or_overflow(a.checked_add(span).ok()));
            prop_assert_eq!(rules::between(a, b)?, (a.duration_since(b), a < b));
            prop_assert_eq!(i128::from(rules::whole_seconds(a)?.as_second()), a.as_nanosecond().div_euclid(1_000_000_000));
            let millis = i64::try_from(span.as_millis()).ok().map(SignedDuration::from_millis);
            let coarse = millis.map(|millis| (SignedDuration::from_secs(span.as_secs()), millis));
            prop_assert_eq!(code(rules::coarse(span)), or_overflow(coarse));
            prop_assert_eq!((rules::reread_time(a)?, rules::reread_duration(span)?), (Some(a), Some(span)));
        }

        #[test]
        fn addresses(a in address(), b in address(), prefix in 0..=128_u8) {
            let network = IpNet::new(b, if b.is_ipv4() { prefix / 4 } else { prefix }).unwrap();
            prop_assert_eq!(rules::locate(a, b, network)?, [network.contains(&a), a.is_ipv4(), a < b]);
            prop_assert_eq!(rules::read_addresses(&a.to_string(), &network.to_string())?, (Some(a), Some(network)));
        }

        #[test]
        fn versions(a in version_text(), b in version_text()) {
            prop_assert_eq!(rules::read_version(&a)?, Version::parse(&a).ok());
            if let (Ok(a), Ok(b)) = (Version::parse(&a), Version::parse(&b)) {
                let order = a.cmp_precedence(&b);
                prop_assert_eq!(rules::precedes(&a, &b)?, [order.is_lt(), order.is_eq(), order.is_eq()]);
            }
        }
    }

    #[test]
    fn the_extremes_print_as_text_that_reads_back() {
        for span in [SignedDuration::MIN, SignedDuration::MAX, SignedDuration::ZERO] {
            assert_eq!(rules::reread_duration(span).unwrap(), Some(span));
        }
        for time in [Timestamp::MIN, Timestamp::MAX] {
            assert_eq!(rules::reread_time(time).unwrap(), Some(time));
        }
        assert_eq!(rules::reread_decimal(Decimal::MIN).unwrap(), Some(Decimal::MIN));
    }
}
