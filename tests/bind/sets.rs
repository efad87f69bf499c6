//! `HashSet`, `BTreeSet` and a set of the user's, wherever one can cross.

use std::collections::{BTreeSet, HashSet};

struct Flags(&'static [&'static str]);

impl picky::AsSet<str> for Flags {
    type Key = str;
    fn len(&self) -> usize {
        self.0.len()
    }
    fn contains(&self, key: &str) -> bool {
        self.0.contains(&key)
    }
    fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().copied()
    }
}

struct Account {
    roles: HashSet<String>,
    ports: BTreeSet<u16>,
    flags: Flags,
}

struct Grant {
    roles: HashSet<String>,
}

fn texts<T: FromIterator<String>>(texts: &[&str]) -> T {
    texts.iter().map(ToString::to_string).collect()
}

fn account() -> Account {
    Account { roles: texts(&["ops", "dev", "admin"]), ports: [443, 80].into(), flags: Flags(&["z", "ops"]) }
}

fn widened(roles: &BTreeSet<String>) -> HashSet<&str> {
    roles.iter().map(String::as_str).chain(["guest"]).collect()
}

on_every_back_end! {
    "tests/bind/sets.picky", include_str!("sets.picky"),
    Account = Account { evens: |a| a.ports.iter().filter(|&port| port % 2 == 0).collect::<HashSet<_>>() },
    Grant = Grant,
    widened = widened,
}

#[test]
fn as_a_field() {
    each!(|rules| {
        assert_eq!(["dev", "de"].map(|role| rules.has_role(&account(), role).unwrap()), [true, false]);
        let ports = [80, 81, -1, 65_536 + 80];
        assert_eq!(ports.map(|port| rules.has_port(&account(), port).unwrap()), [true, false, false, false]);
        let shown = r#"{set "admin" "dev" "ops"} {set 80 443} {set "ops" "z"} {set 80}"#;
        assert_eq!(rules.shown(&account()).unwrap(), shown);
    });
}

#[test]
fn as_a_parameter_and_a_result() {
    let account = account();
    each!(|rules| {
        let ops: BTreeSet<String> = texts(&["ops"]);
        assert_eq!(rules.shared(&account, &HashSet::from(["ops", "hr"])).unwrap(), ops);
        assert_eq!(rules.shared(&account, &account.flags).unwrap(), ops);
        assert_eq!(rules.closed(&account, &HashSet::from([22_u8, 80])).unwrap(), BTreeSet::from([22]));
        assert_eq!(rules.closed(&account, &BTreeSet::from([u64::MAX])).unwrap_err().code(), "overflow");
        assert!(rules.is_alike(&account, &BTreeSet::from(["admin", "dev", "ops"])).unwrap());
        assert!(!rules.is_alike(&account, &ops).unwrap());
        assert_eq!(rules.granted(&account).unwrap().roles, texts(&["admin", "guest", "ops"]));

        let is_allowed = rules.checker(&[1, 2].into()).unwrap();
        assert_eq!([2, 3].map(|key| is_allowed(&[key].into()).unwrap()), [true, false]);
    });
}

#[test]
fn as_a_capture() {
    let Account { roles, ports, .. } = account();
    assert!(picky::picky! { {and {set-has? "ops" @roles} {overlaps? @ports {set 80}}} }.unwrap());
    assert_eq!(picky::picky! { {union @ports {set 1}} }.unwrap(), BTreeSet::from([1, 80, 443]));
    assert_eq!(picky::picky! { @roles }.unwrap(), texts::<BTreeSet<_>>(&["admin", "dev", "ops"]));
}

#[test]
fn a_lookup_does_not_copy_the_set() {
    let (small, mut large) = (account(), account());
    large.roles.extend((0..20_000).map(|n| n.to_string()));
    each!(|rules| {
        let cost = |account| crate::counting::peak(|| rules.has_role(account, "ops").unwrap());
        rules.has_role(&small, "ops").unwrap();
        assert_eq!(cost(&large), (true, cost(&small).1));
    });
}
