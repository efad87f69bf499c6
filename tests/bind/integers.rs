//! An integer that does not fit is an error that names its place and its value.

use std::collections::BTreeMap;

struct Event {
    id: u64,
    sizes: Vec<i128>,
    totals: BTreeMap<&'static str, u64>,
}

#[derive(Debug)]
struct Reply {
    status: u16,
}

fn widened(byte: u8) -> u64 {
    u64::from(byte) << 56
}

on_every_back_end! {
    "tests/bind/integers.picky", include_str!("integers.picky"),
    Event = Event { hash: |e| e.id - 1 }, Reply = Reply, widened = widened
}

#[track_caller]
fn assert_overflows<T: std::fmt::Debug>(result: Result<T, picky::Error>, place: &str, value: impl ToString) {
    let error = result.unwrap_err();
    assert_eq!(error.code(), "overflow");
    assert!(error.message().contains(place) && error.message().contains(&value.to_string()), "{error}");
}

#[test]
fn on_the_way_in() {
    let event = Event { id: u64::MAX, sizes: vec![1, i128::MIN], totals: [("a", 1), ("b", u64::MAX)].into() };
    each!(|rules| {
        assert_overflows(rules.id(&event), "`Event.id`", u64::MAX);
        assert_overflows(rules.size(&event), "`Event.sizes`", i128::MIN);
        assert_overflows(rules.hash(&event), "`Event.hash`", u64::MAX - 1);
        assert_overflows(rules.total(&event, "b"), "`Event.totals`", u64::MAX);
        assert_eq!(rules.total(&event, "a").unwrap(), Some(1));
        assert_overflows(rules.widen(128), "the result of `widened`", 1_u64 << 63);
    });
}

#[test]
fn on_the_way_out() {
    each!(|rules| {
        assert_eq!(rules.reply(200).unwrap().status, 200);
        assert_overflows(rules.reply(70_000), "`Reply.status`", 70_000);
        assert_overflows(rules.widen(-1), "the parameter `byte` of `widened`", -1);
    });
}
