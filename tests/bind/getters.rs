//! Fields that a closure computes.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

struct Email<'a>(&'a str);

impl picky::AsString for Email<'_> {
    fn text(&self) -> Cow<'_, str> {
        self.0.into()
    }
}

#[derive(Default)]
struct Tally {
    made: Cell<usize>,
    dropped: Cell<usize>,
}

struct Badge {
    label: String,
    tally: Rc<Tally>,
}

impl Drop for Badge {
    fn drop(&mut self) {
        self.tally.dropped.set(self.tally.dropped.get() + 1);
    }
}

struct Home {
    city: String,
}

struct User {
    name: String,
    nick: Option<String>,
    scores: Vec<u8>,
    homes: Vec<Home>,
    reads: Cell<u8>,
    tally: Rc<Tally>,
}

impl User {
    fn badge(&self, label: &str) -> Badge {
        self.tally.made.set(self.tally.made.get() + 1);
        Badge { label: label.to_owned(), tally: Rc::clone(&self.tally) }
    }
}

fn ada() -> User {
    let (name, homes) = ("ada l".to_owned(), vec![Home { city: "Leeds".to_owned() }]);
    User { name, nick: None, scores: vec![1, 2, 3], homes, reads: Cell::new(0), tally: Rc::default() }
}

on_every_back_end! {
    "tests/bind/getters.picky", include_str!("getters.picky"),
    Badge = Badge,
    Home = Home,
    User = User {
        name: |u| u.name.as_str(),
        shout: |u| u.name.to_uppercase(),
        nick: |u| u.nick.as_deref(),
        scores: |u| &u.scores[1..],
        words: |u| u.name.split(' ').collect::<Vec<_>>(),
        email: |u| Email(&u.name[..3]),
        home: |u| &u.homes[0],
        city: |u| Some(&u.homes.get(1)?.city),
        badge: |u| u.badge("own"),
        badges: |u| vec![u.badge("a"), u.badge("b")],
        spare: |u| Some(u.badge("spare")),
        counted: |u| { u.reads.set(u.reads.get() + 1); 7 },
        lengths: |u| u.name.split(' ').map(|word| (word, word.len())).collect::<HashMap<_, _>>(),
    }
}

#[test]
fn a_getter_borrows_or_owns() {
    let mut other = User { nick: Some("al".to_owned()), ..ada() };
    other.homes.push(Home { city: "York".to_owned() });
    each!(|rules| {
        assert_eq!(rules.texts(&ada()).unwrap(), ["ada l", "ADA L", "-", "ada", "Leeds", "-"]);
        assert_eq!(rules.texts(&other).unwrap(), ["ada l", "ADA L", "al", "ada", "Leeds", "York"]);
        assert_eq!(rules.collected(&other).unwrap(), r#"{list 2 3} {list "ada" "l"} {dict "ada" 3 "l" 1}"#);
    });
}

#[test]
fn a_getter_runs_only_when_it_is_reached() {
    each!(|rules| {
        let user = ada();
        assert_eq!((rules.counted(&user, false).unwrap(), user.reads.get()), (0, 0));
        assert_eq!((rules.counted(&user, true).unwrap(), user.reads.get()), (7, 1));
        assert_eq!(user.tally.made.get(), 0);
    });
}

#[test]
fn what_a_getter_owns_is_dropped_once_however_the_call_ends() {
    each!(|rules| {
        let user = ada();
        assert_eq!(rules.labels(&user, 1).unwrap(), ["own", "spare", "a", "b"]);
        assert_eq!(user.tally.dropped.get(), user.tally.made.get());
        assert_eq!(rules.labels(&user, 0).unwrap_err().code(), "division-by-zero");
        assert_eq!(user.tally.dropped.get(), user.tally.made.get());
        assert_eq!(Rc::strong_count(&user.tally), 1);
    });
}

#[test]
fn a_closure_outlives_what_its_getters_read() {
    each!(|rules| {
        let user = ada();
        let greet = rules.greeter(&user).unwrap();
        assert_eq!(user.tally.dropped.get(), user.tally.made.get());
        drop(user);
        assert_eq!(greet("hi").unwrap(), "hi ADA L own");
    });
}
