//! The standard collections, and types of the user's that read as Picky's.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::sync::Arc;

/// It has no `from_integer`, and an order that is not Picky's.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Id(std::cmp::Reverse<u32>);

impl picky::AsNumber for Id {
    type Integer = u32;
    fn integer(&self) -> u32 {
        self.0.0
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Name(String);

impl picky::AsString for Name {
    fn text(&self) -> Cow<'_, str> {
        self.0.as_str().into()
    }
    fn from_text(text: &str) -> Option<Self> {
        Some(Self(text.to_owned()))
    }
}

struct Ring([u8; 3], usize);

impl picky::AsList for Ring {
    type Item = u8;
    fn len(&self) -> usize {
        3
    }
    fn at(&self, index: usize) -> &u8 {
        &self.0[(self.1 + index) % 3]
    }
}

struct Env(Vec<(&'static str, &'static str)>);

impl picky::AsMap<str> for Env {
    type Key = str;
    type Value = str;
    fn len(&self) -> usize {
        self.0.len()
    }
    fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }
    fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|&(key, value)| (key, value))
    }
}

struct Store {
    hashed: HashMap<String, u32>,
    sorted: BTreeMap<u8, &'static str>,
    letters: HashMap<char, bool>,
    shared: Arc<BTreeMap<Arc<str>, i64>>,
    by_id: BTreeMap<Id, char>,
    by_name: HashMap<Name, i8>,
    queue: VecDeque<char>,
    id: Id,
    ring: Ring,
    env: Env,
}

fn store() -> Store {
    let (entries, id) = ([("c", 3_u8), ("a", 1), ("é", 2)], |n| Id(std::cmp::Reverse(n)));
    let mut queue = VecDeque::from(['é', 'z']);
    queue.push_front('"');
    Store {
        hashed: entries.map(|(key, value)| (key.into(), value.into())).into(),
        sorted: [(1, "one")].into(),
        letters: [('é', true)].into(),
        shared: Arc::new(entries.map(|(key, value)| (key.into(), value.into())).into()),
        by_id: [(id(1), 'x'), (id(257), 'y')].into(),
        by_name: [(Name("é".to_owned()), -1)].into(),
        queue,
        id: id(9),
        ring: Ring([1, 2, 3], 1),
        env: Env(vec![("é", "e"), ("b", "f")]),
    }
}

on_every_back_end!("tests/bind/collections.picky", include_str!("collections.picky"), Store = Store);

#[test]
fn each_type_of_key_is_found() {
    each!(|rules| {
        assert_eq!(rules.by_text(&store(), "é").unwrap(), r#"{Some true} {Some 2} {Some -1} {Some "e"}"#);
        for absent in ["", "éé"] {
            assert_eq!(rules.by_text(&store(), absent).unwrap(), "{None} {None} {None} {None}");
        }
        for (key, found) in [(1, [Some("one"), Some("x")]), (257, [None, Some("y")]), (-1, [None, None])] {
            assert_eq!(rules.by_number(&store(), key).unwrap(), found.map(|it| it.map(str::to_owned)));
        }
    });
}

#[test]
fn a_walk_goes_in_key_order() {
    let shown = r#"{dict "a" 1 "c" 3 "é" 2} {dict 1 "x" 257 "y"} {dict "b" "f" "é" "e"} {list "\"" "é" "z"} 9 {list 2 3 1}"#;
    each!(|rules| {
        assert_eq!(rules.shown(&store()).unwrap(), shown);
        assert!(rules.is_alike(&store()).unwrap());
        let edited = [("c", 3), ("z", 0), ("é", 2)].map(|(key, value)| (key.to_owned(), value));
        assert_eq!(rules.edited(&store()).unwrap(), edited.into());
    });
}

#[test]
fn a_lookup_does_not_copy_the_map() {
    let large = Store { hashed: (0..20_000).map(|n| (n.to_string(), n)).collect(), ..store() };
    let small = Store { hashed: [("77".to_owned(), 77)].into(), ..store() };
    each!(|rules| {
        let cost = |store| crate::counting::peak(|| rules.stock(store, "77").unwrap());
        rules.stock(&small, "77").unwrap();
        assert_eq!(cost(&large), (77, cost(&small).1));
    });
}
