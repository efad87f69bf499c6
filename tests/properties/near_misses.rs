//! Functions at the edge of one law of the proofs, in every variation and on every extreme argument. Random ones
//! seldom come so close.

use crate::amounts::edges;
use crate::given::SIZE;
use crate::promises::extremes;
use crate::support::steps::Call;
use crate::templates::{for_each, named};

const PARAMETERS: [(&str, &str); 9] = [
    ("x", "Float"),
    ("p", "Decimal"),
    ("q", "Decimal"),
    ("ps", "(List Decimal)"),
    ("t", "Time"),
    ("s", "String"),
    ("xs", "(List Number)"),
    ("h", "(Map String Number)"),
    ("j", "Json"),
];

/// Each gives a Number.
const NEAR_FAILURES: [&str; 11] = [
    "{if {or {«<|<=» x -9.0} {«>|>=» x 9.0} «false|{nan? x}»} 0 {round x}}",
    "{round {«min|max» 0.0 {«min|max» 9.0 x}}}",
    "{if {«<|<=» 1 p q «1|1.0000000000000000000001»} {/ 1 0} 0}",
    "{if {and {«<|<=» 1 q} {«<|<=» 0 p «1|1.0000000000000000000001»} {> {/ p q} 1}} {/ 1 0} 0}",
    "{decimal->number {* 0 {«*|/» p {clamp «0.9|1|1.2» «1|1.2» q}}}}",
    "{decimal->number {* 0 {fold {fun {sum next} {«+|-» sum {clamp 0 «1|3e28» next}}} 0 {take 8 ps}}}}",
    "{/ 1 {- {year {clamp \"«1969-12-31T23:00:00Z|2000-01-01»\" \"2000-12-31T23:00:00Z\" t} \"«UTC|Pacific/Kiritimati|America/Adak»\"} «1969|1999|2001|2100»}}",
    "{if {«all?|any?» {fun {a} {«>|<=» a 0}} xs} «0|{count {fun {a} {> {/ 9 a} 0}} xs}» «0|{count {fun {a} {> {/ 9 a} 0}} xs}»}",
    "{with {os {map {fun {a} {nth 0 {list a}}} xs}} {if {«all?|any?» {fun {o} {if-some {[a o]} «{<= 1 a 99}|{<= 0 a 99}» «true|false»}} os} {count {fun {o} {> {/ 9 {or-else «0|1» o}} 0}} os} 0}}",
    "{count {fun {k} {and {dict-has? «k|s» h} {if-some {[a {dict-get «k|s» h}]} true {> {/ 1 0} 0}}}} {dict-keys h}}",
    "{count {fun {at} {and {«<|<=» «-1|0» at {length xs}} {if-some {[a {nth at «xs|{drop 1 xs}»}]} true {> {/ 1 0} 0}}}} {range -1 3}}",
];

const NEAR_BOUNDS: [&str; 3] = [
    "{with {all {or-else empty {json->list j}}} {count {fun {one} {> {count {fun {_} {> {count odd? {range 0 99}} 0}} «all|{or-else empty {json->list one}}»} 0}} «all|{append all all}»}}",
    "{with {all {or-else empty {json->list j}}} {count {fun {_} {> {count odd? {range 0 99}} 0}} {flat-map {fun {one} «all|{or-else empty {json->list one}}»} all}}}",
    "{rec {g {fun {k} {if-some {[a {json-get \"0\" k}] [b {json-get «\"1\"|\"0\"» k}]} {+ {g a} {g b}} 1}}} {g j}}",
];

/// A template with each choice between `«` and `»`.
fn variations(template: &str) -> Vec<String> {
    let Some((before, rest)) = template.split_once('«') else { return vec![template.to_owned()] };
    let (choices, after) = rest.split_once('»').unwrap();
    choices.split('|').flat_map(|choice| variations(&[before, choice, after].concat())).collect()
}

fn values(ty: &str) -> Vec<String> {
    let (mut values, more): (_, &[&str]) = match ty {
        "Decimal" => (edges(ty), &["1.00000000000000000000001", "1.0000000000000000000001"]),
        "Float" | "Time" | "(List Decimal)" => (edges(ty), &[]),
        "(List Number)" => (extremes(ty), &["{list 1 0}", "{list 0}"]),
        "Json" => (
            extremes(ty),
            &[&["{to-json {dict 0 ".repeat(SIZE - 1), "0".into(), "}}".repeat(SIZE - 1)].concat()],
        ),
        _ => (extremes(ty), &[]),
    };
    values.extend(more.iter().map(|&value| value.to_owned()));
    values
}

#[test]
fn one_that_is_proved_infallible_never_fails() {
    for template in NEAR_FAILURES {
        let accepted = variations(template).into_iter().filter(|body| {
            let parameters = named(&PARAMETERS, body);
            let trials = |call: &Call| for_each(&parameters, |ty| values(ty).join(" "), &call.written());
            let parameters = parameters.iter().map(|&(name, ty)| (name, ty, String::new())).collect();
            let call = Call { definitions: "", parameters, body };
            let program = picky::check(&[call.module("#[infallible]"), trials(&call)].concat());
            let outcome = program.as_ref().map(picky::Program::run);
            match &outcome {
                Ok(run) => assert!(run.is_ok(), "{}\nin {body}", run.as_ref().unwrap_err()),
                Err(error) => assert!(error.codes().all(|code| code == "may-fail"), "{error}\nin {body}"),
            }
            outcome.is_ok()
        });
        let accepted = accepted.count();
        assert!(accepted > 0 || template.contains("{/ 1 0} 0}"), "no variation of {template} is accepted");
        assert!(accepted < variations(template).len(), "every variation of {template} is accepted");
    }
}

#[test]
fn one_with_a_bound_keeps_within_it() {
    for template in NEAR_BOUNDS {
        let mut bounded = 0;
        for (body, json) in variations(template)
            .iter()
            .flat_map(|body| values("Json").into_iter().map(move |json| (body, json)))
        {
            let call = Call { definitions: "", parameters: vec![("j", "Json", json)], body };
            let Some(bound) = call.bound(SIZE) else { continue };
            assert!(call.is_within(bound as u64), "over {bound} for {:?} in {body}", call.parameters);
            bounded += 1;
        }
        assert!(bounded > 0, "no variation of {template} has a bound");
    }
}
