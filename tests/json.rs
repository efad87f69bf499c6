//! `serde_json::Value` crosses as Json, on both back ends.

#[path = "support/counting.rs"]
mod counting;

use serde_json::{Value, json};

/// Holds Json directly and behind a pointer.
pub struct Event {
    body: Value,
    extra: Option<Box<Value>>,
}

fn fetch(id: i64) -> Option<Value> {
    (id > 0).then(|| json!({"id": id, "tags": ["a", "b"]}))
}

fn width(json: &Value) -> i64 {
    json.to_string().len() as i64
}

macro_rules! on_each_back_end {
    ($($name:ident: $(#[$native:ident])?;)*) => {$(
        mod $name {
            use super::*;

            picky::picky! {
                $(#[$native])?
                #[bind(Event = super::Event, fetch = super::fetch, width = super::width)]
                mod rules {
                    {define-record Event [body : Json] [extra : (Option Json)]}
                    {define-record Reply [code : Number] [detail : Json]}
                    {extern {fetch id : Number} : (Option Json)}
                    {extern {width j : Json} : Number}
                    pub {define defaults {json-set "z" {to-json {Pair -1 2.5}} {to-json {dict "a" {list {Some "x"} None}}}}}
                    pub {define {same j : Json} j}
                    pub {define {shown j : Json} {format "{j}"}}
                    pub {define {is_default j : Json} {= j defaults}}
                    pub {define {amount j : Json} {Pair {json->number j} {json->float j}}}
                    pub {define {user e : Event} {or-else -1 {option-flat-map json->number {json-get "user" e.body}}}}
                    pub {define {patched e : Event}
                        {Reply 200 {json-set "extra" {to-json e.extra} {json-remove "user" e.body}}}}
                    pub {define {tags id} {option-map width {option-flat-map {fun {j} {json-get "tags" j}} {fetch id}}}}
                    pub {define {fetches n} {count {fun {id} {Some? {fetch id}}} {range 0 n}}}
                    #[tag = "kind"] {define-type Step [Stop] [Go #[rename = "by"] [distance : Number] [note : (Option String)]]}
                    {define-type Move [Stay] [Jump Number Step]}
                    pub {define {moves n} {to-json {list Stay {Jump n Stop} {Jump 0 {Go n None}}}}}
                    pub {define {root x} {to-json {sqrt x}}}
                    pub {define {nested n} {fold {fun {j _} {to-json {list j}}} {to-json 1} {range 0 n}}}
                    pub {define {getter key j : Json} {with {inner {json-get key j}} {fun {other : Json} {or-else other inner}}}}
                }
            }

            #[test]
            fn a_value_comes_back_unchanged() {
                let value = json!({"a": [1, 1.0, -0.5, u64::MAX, null, true], "b": {"c": "\u{1}é\"\\\n"}, "d": {}});
                assert_eq!(rules::same(&value).unwrap(), value);
                assert_eq!(rules::shown(&value).unwrap(), value.to_string());
                assert_eq!(rules::amount(&json!(u64::MAX)).unwrap(), (None, Some(u64::MAX as f64)));
            }

            #[test]
            fn reading_copies_nothing() {
                let event = Event { body: json!({"user": 7, "rest": vec!["text"; 100_000]}), extra: None };
                rules::user(&event).unwrap();
                assert_eq!(counting::allocations(|| rules::user(&event).unwrap()), (7, 0));
            }

            #[test]
            fn variants_follow_their_attributes() {
                let expected = json!(["Stay", {"Jump": [3, {"kind": "Stop"}]}, {"Jump": [0, {"kind": "Go", "by": 3}]}]);
                assert_eq!(rules::moves(3).unwrap(), expected);
            }

            #[test]
            fn constants_cross() {
                let expected = json!({"z": [-1, 2.5], "a": ["x", null]});
                assert_eq!(rules::defaults(), expected);
                assert!(rules::is_default(&expected).unwrap());
                assert!(!rules::is_default(&json!({"z": [-1.0, 2.5], "a": ["x", null]})).unwrap());
            }

            #[test]
            fn fields_are_read_and_results_are_built() {
                let event = Event { body: json!({"user": 7, "n": [1]}), extra: Some(Box::new(json!("x"))) };
                assert_eq!(rules::user(&event).unwrap(), 7);
                let detail = json!({"n": [1], "extra": "x"});
                assert_eq!(rules::patched(&event).unwrap(), rules::Reply { code: 200, detail });
            }

            #[test]
            fn externs_take_and_give_it() {
                assert_eq!((rules::tags(1).unwrap(), rules::tags(0).unwrap()), (Some(9), None));
                let tight = rules::Module::default().with_limits(picky::Limits::default().memory(64 << 10));
                assert_eq!(tight.fetches(5_000).unwrap(), 4_999);
            }

            #[test]
            fn a_closure_keeps_a_copy() {
                let getter = rules::getter("a", &json!({"a": {"b": [1, "x"]}})).unwrap();
                assert_eq!(getter(&Value::Null).unwrap(), json!({"b": [1, "x"]}));
            }

            #[test]
            fn what_a_value_cannot_hold_is_an_error() {
                assert_eq!(rules::root(-1.0).unwrap_err().code(), "overflow");
                assert_eq!(rules::nested(2).unwrap(), json!([[1]]));
                assert_eq!(rules::nested(100_000).unwrap_err().code(), "memory-limit");
            }
        }
    )*};
}

on_each_back_end! {
    evaluator: ;
    native: #[native];
}
