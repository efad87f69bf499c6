//! Each Rust type of each extension type, wherever it can cross.

use std::cell::Cell;
use std::collections::HashMap;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::sync::Arc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use ipnet::{IpNet, Ipv4Net, Ipv6Net};
use jiff::tz::{TimeZone, offset};
use jiff::{SignedDuration, Timestamp};
use regex::{Regex, RegexBuilder};
use rust_decimal::Decimal;
use semver::Version;

use crate::{assert_misfit, parse};

pub struct Visit {
    price: Decimal,
    pattern: Arc<Regex>,
    at: Timestamp,
    seen: SystemTime,
    stay: SignedDuration,
    wait: Duration,
    zone: TimeZone,
    from: IpAddr,
    from4: Ipv4Addr,
    from6: Ipv6Addr,
    network: IpNet,
    network4: Ipv4Net,
    network6: Ipv6Net,
    client: Version,
    hops: Vec<Ipv4Addr>,
    fees: HashMap<String, Decimal>,
    until: Option<SystemTime>,
}

/// Counts the times that a call starts, which is twice if native code gives up.
pub struct Probe {
    visit: Visit,
    starts: Cell<usize>,
}

impl Probe {
    fn start(&self) -> &Visit {
        self.starts.set(self.starts.get() + 1);
        &self.visit
    }
}

#[derive(Debug, PartialEq)]
pub struct Lease {
    address: Ipv4Addr,
    network: Ipv6Net,
    ends: SystemTime,
    term: Duration,
}

const DESCRIBED: &str = r#"1.50000 true 1970-01-01T00:00:00Z 1m -1h 1s500ms 3 10.1.2.3 127.0.0.1 10.0.0.9 true 10.0.0.0/8 fc00::/7 true {list {ip "9.0.0.1"} {ip "10.0.0.1"}} 0.30 {Some {time "1970-01-01T00:00:00Z"}}"#;

fn probe() -> Probe {
    let visit = Visit {
        price: parse("10.00"),
        pattern: any_case("^web$").into(),
        at: Timestamp::UNIX_EPOCH,
        seen: UNIX_EPOCH + Duration::from_secs(60),
        stay: SignedDuration::from_hours(-1),
        wait: Duration::from_millis(1500),
        zone: TimeZone::fixed(offset(3)),
        from: parse("::ffff:10.1.2.3"),
        from4: Ipv4Addr::LOCALHOST,
        from6: parse("::ffff:10.0.0.9"),
        network: parse("10.0.0.0/8"),
        network4: parse("10.0.0.0/8"),
        network6: parse("fc00::/7"),
        client: parse("2.0.0-rc.1"),
        hops: vec![parse("10.0.0.1"), parse("9.0.0.1")],
        fees: [("a".to_owned(), parse("0.1")), ("b".to_owned(), parse("0.20"))].into(),
        until: Some(UNIX_EPOCH),
    };
    Probe { visit, starts: Cell::new(0) }
}

/// Its text alone does not say what it matches.
fn any_case(pattern: &str) -> Regex {
    RegexBuilder::new(pattern).case_insensitive(true).build().unwrap()
}

fn octets(address: Ipv4Addr) -> u32 {
    address.octets().into_iter().map(u32::from).sum()
}

fn age(wait: Duration) -> SystemTime {
    UNIX_EPOCH + wait
}

fn bump(version: &Version) -> Version {
    parse(&format!("{}.0.0-next", version.major + 1))
}

fn doubled(price: Decimal) -> Decimal {
    price + price
}

fn loosened(pattern: &Regex) -> Regex {
    any_case(pattern.as_str())
}

fn shifted(zone: &TimeZone) -> TimeZone {
    TimeZone::fixed(zone.to_offset(Timestamp::UNIX_EPOCH).negate())
}

fn wider(network: IpNet) -> IpNet {
    network.supernet().unwrap()
}

on_both_back_ends! {
    #[bind(
        Visit = Visit, Probe = Probe { visit: |probe| probe.start() }, Lease = Lease, octets = octets, age = age,
        bump = bump, doubled = doubled, loosened = loosened, shifted = shifted, wider = wider,
    )]
    mod rules = "tests/extensions/boundary.picky";

    #[test]
    fn arguments_come_back_as_results() {
        assert_eq!(rules::same_decimal(parse::<Decimal>("-1.10")).unwrap().to_string(), "-1.10");
        assert_eq!(rules::same_decimal(Decimal::MIN).unwrap(), Decimal::MIN);
        assert!(rules::same_regex(&any_case("a")).unwrap().is_match("A"));
        for time in [Timestamp::MIN, Timestamp::MAX, parse("1969-12-31T23:59:59.5Z")] {
            assert_eq!(rules::same_time(time).unwrap(), time);
        }
        assert_eq!(rules::same_time(UNIX_EPOCH - Duration::from_millis(1)).unwrap().as_millisecond(), -1);
        assert_eq!(rules::same_duration(SignedDuration::MIN).unwrap(), SignedDuration::MIN);
        assert_eq!(rules::same_duration(Duration::from_secs(60)).unwrap(), SignedDuration::from_mins(1));
        assert_eq!(rules::same_zone(&TimeZone::fixed(offset(3))).unwrap(), TimeZone::fixed(offset(3)));
        assert_eq!(rules::same_ip(Ipv4Addr::BROADCAST).unwrap(), Ipv4Addr::BROADCAST);
        assert_eq!(rules::same_ip(Ipv6Addr::LOCALHOST).unwrap(), Ipv6Addr::LOCALHOST);
        assert_eq!(rules::same_ip(parse::<IpAddr>("::ffff:1.2.3.4")).unwrap(), Ipv4Addr::new(1, 2, 3, 4));
        assert_eq!(rules::same_cidr(parse::<IpNet>("::ffff:1.2.3.4/120")).unwrap(), parse("1.2.3.4/24"));
        assert_eq!(rules::same_version(&parse::<Version>("1.2.3-a.1+b")).unwrap(), parse("1.2.3-a.1+b"));
        assert_eq!(rules::same_release(&rules::latest()).unwrap(), rules::latest());
        let [old, new] = ["1.9.0", "1.10.0"].map(parse::<Version>);
        assert_eq!(rules::sorted(&[new.clone(), old.clone()]).unwrap(), [old, new]);
        assert!(rules::compiled("^a+$").unwrap().unwrap().is_match("aa"));
    }

    #[test]
    fn a_module_may_be_used_under_catch_unwind() {
        let module = rules::Module::default();
        assert!(std::panic::catch_unwind(|| module.compiled("a").is_ok()).unwrap());
    }

    #[test]
    fn constants_have_the_types_of_their_crates() {
        assert_eq!(rules::rate().to_string(), "0.150");
        assert_eq!(rules::launch(), parse("2026-01-31T11:00:00Z"));
        assert_eq!(rules::grace(), SignedDuration::from_secs(-90));
        assert_eq!(rules::home().iana_name(), Some("Asia/Tokyo"));
        assert!(rules::hosts().is_match("web-1"));
        assert_eq!(rules::resolver(), Ipv6Addr::LOCALHOST);
        assert_eq!(rules::private(), ["10.0.0.0/8", "fc00::/7"].map(parse::<IpNet>));
        assert_eq!(rules::latest().version, parse("1.2.3-rc.1+b7"));
    }

    #[test]
    fn bound_fields_are_read_in_one_start() {
        let probe = probe();
        assert_eq!((rules::describe(&probe).unwrap().as_str(), probe.starts.get()), (DESCRIBED, 1));
    }

    #[test]
    fn bound_fields_are_built() {
        let (address, term) = (Ipv4Addr::LOCALHOST, Duration::from_secs(5));
        let ends = UNIX_EPOCH + Duration::from_secs(1_769_857_205);
        let expected = Lease { address, network: parse("::ffff:10.0.0.0/104"), ends, term };
        assert_eq!(rules::lease(address, parse::<IpNet>("10.0.0.0/8"), term).unwrap(), expected);
    }

    #[test]
    fn externs_take_and_return_them() {
        assert_eq!(
            rules::ask(Ipv4Addr::new(1, 2, 3, 4), Duration::from_secs(1)).unwrap(),
            "10 1970-01-01T00:00:01Z 2.0.0-next 2.50 true 2 10.0.0.0/7"
        );
    }

    #[test]
    fn a_closure_outlives_the_arguments_that_it_keeps() {
        let matcher = rules::matcher(&any_case("^a$"), &TimeZone::fixed(offset(3)), &parse("1.0.0-a")).unwrap();
        assert_eq!(matcher("A").unwrap(), "true 14 1.0.0-a");
    }

    #[test]
    fn what_does_not_fit_is_named() {
        let (far, second) = (Duration::from_secs(1 << 40), SignedDuration::from_secs(1));
        assert_misfit(rules::same_time(UNIX_EPOCH + far), "`x`");
        assert_misfit(rules::same_duration(Duration::MAX), "`x`");

        let mut probe = probe();
        probe.visit.wait = Duration::MAX;
        assert_misfit(rules::describe(&probe), "wait");
        probe.visit.seen += far;
        assert_misfit(rules::describe(&probe), "seen");

        assert_misfit(rules::lease(Ipv6Addr::LOCALHOST, IpNet::default(), second), "address");
        assert_misfit(rules::lease(Ipv4Addr::LOCALHOST, IpNet::default(), -second), "term");
        assert_misfit(rules::ask(Ipv6Addr::LOCALHOST, second), "octets");
        assert_misfit(rules::ask(Ipv4Addr::LOCALHOST, -second), "age");
        assert_misfit(rules::ask(Ipv4Addr::LOCALHOST, far), "age");
    }

    #[test]
    fn a_replacement_has_its_own_literals_and_the_same_types() {
        let load = |old, new| rules::Module::load(&include_str!("boundary.picky").replace(old, new));
        let loaded = load("0.150", "0.2").unwrap();
        assert_eq!(loaded.describe(&probe()).unwrap(), DESCRIBED.replace("1.50000", "2.000"));
        let asked = load("^web-", "^db-").unwrap().ask(Ipv4Addr::UNSPECIFIED, Duration::ZERO).unwrap();
        assert_eq!(asked, "0 1970-01-01T00:00:00Z 2.0.0-next 2.50 false 2 10.0.0.0/7");
        assert_eq!(load("^web-", "(").unwrap_err().code(), "bad-literal");
        assert_eq!(load("same-ip x : Ip", "same-ip x : Cidr").unwrap_err().code(), "type-mismatch");
    }
}
