//! The extension types in an expression.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::time::{Duration, UNIX_EPOCH};

use ipnet::IpNet;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use picky::picky;
use regex::Regex;
use rust_decimal::Decimal;
use semver::Version;

use crate::{assert_misfit, parse};

#[test]
fn a_capture_takes_its_type_from_its_use() -> Result<(), picky::Error> {
    let (price, client, pattern): (Decimal, Version, Regex) = (parse("2.345"), parse("1.10.0"), parse("^a"));
    assert_eq!(picky! { {round-to 2 @price} }?, parse("2.35"));
    assert!(picky! { {and {< {version "1.9.0"} @client} {matches? "ab" @pattern}} }?);

    let (network, any): (IpNet, IpAddr) = (parse("127.0.0.0/8"), parse("::ffff:127.0.0.2"));
    let (four, six) = (Ipv4Addr::LOCALHOST, Ipv6Addr::LOCALHOST);
    let inside = picky! { {map {fun {a} {in-cidr? a @network}} {list @any @four @six}} }?;
    assert_eq!(inside, [true, true, false]);

    let (now, wait, back) =
        (Timestamp::UNIX_EPOCH, Duration::from_secs(7200), SignedDuration::from_hours(-1));
    assert_eq!(picky! { {hour {time-add {time-add @now @wait} @back} @{TimeZone::UTC}} }?, 1);
    assert_eq!(picky! { {time->unix @{UNIX_EPOCH + wait}} }?, 7200);
    Ok(())
}

#[test]
fn a_capture_whose_use_is_open_takes_its_type_from_rust() {
    let (price, client, pattern): (Decimal, Version, Regex) = (parse("1.10"), parse("1.0.0"), parse("^a"));
    let (address, wait, then) = (Ipv4Addr::LOCALHOST, Duration::from_secs(90), UNIX_EPOCH);
    let text = picky! { {format "{} {} {} {} {} {}" @price @client @pattern @address @wait @then} };
    assert_eq!(text.unwrap(), "1.10 1.0.0 ^a 127.0.0.1 1m30s 1970-01-01T00:00:00Z");
}

#[test]
fn a_closure_keeps_its_captures() {
    let matcher = {
        let pattern: Regex = parse("^a");
        picky! { {fun {text : String} {matches? text @pattern}} }.unwrap()
    };
    assert_eq!((matcher("ab").unwrap(), matcher("ba").unwrap()), (true, false));
}

#[test]
fn a_closure_hands_a_pattern_on_to_the_next() {
    let pattern = regex::RegexBuilder::new("^a").case_insensitive(true).build().unwrap();
    let outer =
        picky! { {fun {a : String} {fun {b : String} {matches? {string-append a b} @pattern}}} }.unwrap();
    assert!(outer("A").unwrap()("b").unwrap());
}

#[test]
fn a_capture_that_does_not_fit_is_named() {
    let forever = Duration::MAX;
    assert_misfit(picky! { {duration->seconds @forever} }, "forever");
}
