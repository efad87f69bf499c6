//! `from-json` reads what `--input` reads, and nothing else.

use serde_json::{Value, json};

use crate::support::Folder;

const TYPES: &str = r#"
#[rename-all = "camelCase"] {define-record Port
  [number : Number] [host-ip : (Option Ip)] [weight : Float 1.5] [note : (Option String) {Some "none"}]}
#[open] {define-record Patch [limit : (Option (Option Number))] [rest : Json {to-json 0}]}
{define-type Plan [Free] #[rename = "team"] [Team [seats : Number]] [Port Number] [Range Number Number] [Wrapped Port]}
{define-type Known [Up] [Down Number] #[other] [Unknown]}
#[tag = "kind"] {define-type Object [Empty] [Service [ports : (List Port)]] [Single Port] #[other] [Ignored]}
#[open] #[tag = "kind"] {define-type Loose [Bare] [Held Port]}
#[untagged] {define-type Target [Nothing] [Numbered Number] [Both Number String] [Named [name : String]] [Many (List Target)]}
{define-record (Tree 'a) [value : 'a] [children : (List (Tree 'a)) empty]}
"#;

/// The document with each of its parts in turn replaced, left out or added to.
fn variations(document: &Value) -> Vec<Value> {
    let mut all = vec![
        json!(null),
        json!(7),
        json!(2.5),
        json!("Free"),
        json!("1"),
        json!(true),
        json!([]),
        json!({}),
        document.clone(),
    ];
    let mut vary = |change: &dyn Fn(&mut Value)| {
        all.push(document.clone());
        change(all.last_mut().unwrap());
    };
    for (key, part) in document.as_object().into_iter().flatten() {
        variations(part).into_iter().for_each(|other| vary(&|it| it[key] = other.clone()));
        vary(&|it| _ = it.as_object_mut().unwrap().remove(key));
        ["extra", "01"].into_iter().for_each(|extra| vary(&|it| it[extra] = part.clone()));
    }
    for (at, part) in document.as_array().into_iter().flatten().enumerate() {
        variations(part).into_iter().for_each(|other| vary(&|it| it[at] = other.clone()));
        vary(&|it| _ = it.as_array_mut().unwrap().remove(at));
        vary(&|it| it.as_array_mut().unwrap().push(part.clone()));
    }
    all
}

#[test]
fn it_agrees_with_input_on_data_that_fits_and_on_near_misses() {
    let port = json!({"number": 80, "hostIp": "::1", "weight": 2, "note": "a"});
    let samples = [
        ("Port", port.clone()),
        ("Patch", json!({"limit": 1, "rest": [1], "other": 2})),
        (
            "(List Plan)",
            json!(["Free", {"Free": null}, {"team": {"seats": 3}}, {"Port": 1}, {"Range": [1, 2]}, {"Wrapped": port}]),
        ),
        ("(List Known)", json!(["Up", "Unknown", "what", {"Down": 1}, {"what": 1}, {"Unknown": 1}])),
        (
            "(List Object)",
            json!([{"kind": "Empty"}, {"kind": "Service", "ports": [port]}, {"kind": "Single", "number": 1}, {"kind": "x", "a": 1}]),
        ),
        ("(List Loose)", json!([{"kind": "Bare", "a": 1}, {"kind": "Held", "number": 1, "a": 1}])),
        ("Target", json!([null, 1, [1, "a"], {"name": "a"}, [[2]]])),
        (
            "(Tree (Pair Boolean Decimal))",
            json!({"value": [true, "1.10"], "children": [{"value": [false, 2.5]}]}),
        ),
        ("(Map Number (Set String))", json!({"1": ["b", "a", "b"], "-2": []})),
        ("(Map String (Option Duration))", json!({"a": "1h", "b": null})),
        (
            "(Pair (Pair Time Version) (Pair Cidr (Pair Regex Zone)))",
            json!([["2026-01-01", "1.0.0"], ["::/0", ["a+", "UTC"]]]),
        ),
    ];
    for (ty, sample) in samples {
        let documents = variations(&sample);
        let twice: Vec<_> = documents.iter().map(|document| json!([document, document])).collect();
        let program = format!(
            "{TYPES} #[untagged] {{define-type Tried [Fits {ty}] [Misfit Json]}}
            {{define {{by-input tried}} {{cases tried [{{Fits value}} {{Some value}}] [_ None]}}}}
            {{fun {{all : (List (Pair Tried Json))}}
              {{Pair {{count {{fun {{both}} {{Fits? both.first}}}} all}}
                {{filter {{fun {{both}} {{!= {{by-input both.first}} {{from-json both.second}}}}}} all}}}}}}"
        );
        let outcome = Folder::new()
            .write("all.json", json!(twice).to_string())
            .picky("run --format json --input all.json -", program);
        let (fitting, differing): (usize, Vec<Value>) = serde_json::from_str(&outcome.text()).unwrap();
        assert_eq!(differing, [] as [Value; 0], "{ty}");
        assert!((2..documents.len()).contains(&fitting), "{fitting} of {} fit {ty}", documents.len());
    }
}
