//! Rules through serde, and programs that are applied to any `Serialize` value.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::json;
use serde_test::{Configure, Token, assert_tokens};

use crate::request;
use crate::routing::Condition;

#[test]
fn a_string_is_picky_and_an_object_is_cel() {
    let written = json!(["{> request.port 80}", {"cel": "request.port > 443"}]);
    let rules: Vec<Condition> = serde_json::from_value(written.clone()).unwrap();
    assert_eq!(rules.iter().map(|rule| rule.call(&request(443, ""))).collect::<Vec<_>>(), [true, false]);
    assert_eq!(json!(rules), written);

    let rules: Vec<Condition> = yaml_serde::from_str("- true\n- cel: false").unwrap();
    assert_eq!(json!(rules), json!(["true", {"cel": "false"}]));
}

#[test]
fn a_format_that_does_not_describe_itself_keeps_the_language() {
    let tokens =
        |key: &[Token]| [&[Token::Tuple { len: 2 }], key, &[Token::Str("true"), Token::TupleEnd]].concat();
    assert_tokens(&"true".parse::<Condition>().unwrap().compact(), &tokens(&[Token::None]));
    assert_tokens(
        &Condition::from_cel("true").unwrap().compact(),
        &tokens(&[Token::Some, Token::Str("cel")]),
    );
}

#[test]
fn anything_else_is_refused_with_its_place_in_the_file() {
    for (yaml, words) in [
        ("when: request.prot", "error[unknown-field]"),
        ("when: {cell: 'true'}", "unknown field `cell`, expected `cel`"),
        ("when: {cel: 'true', and: 'false'}", "a rule has one key"),
        ("when: {cel: {cel: 'true'}}", "expected the text of a rule"),
        ("when: [1]", "or an object with that under `cel`"),
        ("when: {internal? request}", "put quotes around"),
    ] {
        let error = yaml_serde::from_str::<BTreeMap<String, Condition>>(&format!("\n{yaml}")).unwrap_err();
        assert!(error.to_string().contains(words) && error.location().unwrap().line() == 2, "{error}");
    }
}

#[derive(Serialize)]
struct Order {
    items: Vec<(&'static str, u8)>,
    plan: Plan,
    note: Option<char>,
    rates: BTreeMap<i32, f32>,
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
enum Plan {
    Free,
    Port(u64),
    Range(i8, i8),
    Team { seats: i64 },
}

const PLAN: &str = "{define-type Plan [Free] [Port Number] [Range Number Number] [Team [seats : Number]]}";

#[test]
fn a_program_is_applied_to_any_serializable_value() {
    let program = picky::check(&format!(
        "{PLAN} {{define-record Order [items : (List (Pair String Number))] [plan : Plan] [note : (Option String)] [rates : (Map Number Float)]}}
         {{fun {{o : Order}} {{Pair o.plan {{format \"{{o.items}} {{o.note}} {{o.rates}}\"}}}}}}"
    ))
    .unwrap();
    for plan in [|| Plan::Free, || Plan::Port(80), || Plan::Range(-1, 1), || Plan::Team { seats: 3 }] {
        let order =
            Order { items: vec![("tea", 2)], plan: plan(), note: Some('é'), rates: [(1, 0.1)].into() };
        let shown = r#"{list {Pair "tea" 2}} {Some "é"} {dict 1 0.1}"#;
        assert_eq!(program.call::<(Plan, String)>(&order).unwrap(), (plan(), shown.to_owned()));
    }
    assert_eq!(picky::check("string-length").unwrap().call::<usize>("four").unwrap(), 4);
}

#[test]
fn a_call_says_what_went_wrong() {
    let error = |program: &str, input| picky::check(program).unwrap().call::<bool>(&input).unwrap_err();
    let record = "{define-record R [ns : (List Number)]} {fun {r : R} {> {/ 1 {sum r.ns}} 0}}";
    let misfit = error(record, json!({"ns": [1, "2"]}));
    assert!(misfit.code() == "input" && misfit.to_string().contains("ns[1]"), "{misfit}");
    assert!(
        error(record, json!({"ns": [], "other": 1})).to_string().ends_with("put `#[open]` before the type")
    );
    assert_eq!(error(record, json!({"ns": []})).code(), "division-by-zero");
    assert_eq!(error("1", json!(1)).code(), "input");
    assert_eq!(error("{fun {n : Number} n}", json!(1)).code(), "export");
    assert_eq!(error("{fun {n : Number} true}", json!(u64::MAX)).code(), "input");

    let nested = |depth| (0..depth).fold(json!(1), |inner, _| json!([inner]));
    assert!(picky::check("{fun {j : Json} true}").unwrap().call::<bool>(&nested(128)).unwrap());
    assert_eq!(error("{fun {j : Json} true}", nested(129)).code(), "too-large");
    let small = picky::check(record).unwrap().with_limits(picky::Limits::default().memory(1_000));
    assert_eq!(small.call::<bool>(&json!({"ns": vec![1; 1_000]})).unwrap_err().code(), "memory-limit");
}

#[test]
fn a_call_has_reasons() {
    let program = picky::check("{fun {age : Number} {>= age 18}}").unwrap();
    let (answer, why) = picky::why(&program, |program| program.call::<bool>(&17).unwrap());
    assert_eq!(
        (answer, &*why.to_string()),
        (false, "result is false\n└─ <text>:1  {>= age 18} is false\n   └─ age is 17")
    );
}
