//! Ordinary rules on Json, each with about its worst argument.

use crate::support::steps::Call;

const SIZE: usize = 100;
const DEFINITIONS: &str = r#"
{define {items j : (Option Json)} : (List Json) {or-else empty {from-json j}}}
{define {members j : Json} {dict-values {or-else {dict} {json->dict j}}}}
{define {secret? j : Json}
  {cases {json->list j}
    [{Some all} {any? {fun {part} {secret? part}} all}]
    [None {or {= {from-json j} {Some "secret"}} {any? {fun {part} {secret? part}} {members j}}}]}}
{define-record Port [port : Number] [name : String "http"]}
{define-record Container [ports : (List Port) empty]}
{define {many count part} {to-json {map {fun {_} part} {range 0 count}}}}
{define long {format "{:\u{1}>98}" ""}}
{define wide {to-json {list->dict {map {fun {n} {Pair {format "{long}{n}"} long}} {range 0 98}}}}}
"#;

const RULES: [(&str, &str); 12] = [
    (r#"{= {from-json j.kind} {Some "Pod"}}"#, r#"{json-set "kind" {to-json "Pod"} wide}"#),
    ("{count {fun {c} {Some? c.image}} {items {Some j}}}", "{many 99 0}"),
    (
        "{any? {fun {c} {any? {fun {p} {= {from-json p.port} {Some 22}}} {items c.ports}}} {items {Some j}}}",
        r#"{many 1 {dict "ports" {many 48 {dict "port" 1}}}}"#,
    ),
    (
        r#"{flat-map {fun {a} {flat-map {fun {b} {map {fun {c} {format "bad {}" {or-else "" {from-json c}}}} {items {Some b}}}} {items {Some a}}}} {items {Some j}}}"#,
        "{many 1 {many 1 {many 97 long}}}",
    ),
    (r#"{format "{j}"}"#, "wide"),
    (r#"{map {fun {c} {format "{c}"}} {items {Some j}}}"#, "{many 1 wide}"),
    (r#"{to-json {map {fun {c} {json-set "a" {to-json 1} c}} {items {Some j}}}}"#, "{many 99 0}"),
    ("{= j {json-remove \"a\" j}}", "wide"),
    ("{json-merge j j}", "wide"),
    ("{secret? j}", "{many 99 0}"),
    ("{ann {from-json j} (Option (List Container))}", r#"{many 1 {dict "ports" {many 48 {dict "port" 1}}}}"#),
    ("{ann {from-json j} (Option (Map String String))}", "wide"),
];

#[test]
fn a_bound_is_within_fifty_times_the_worst_run() {
    let is_loose = |&&(body, worst): &&(&str, &str)| {
        let call = Call { definitions: DEFINITIONS, parameters: vec![("j", "Json", worst.to_owned())], body };
        let bound = call.bound(SIZE).unwrap_or_else(|| panic!("{body} has no bound")) as u64;
        assert!(call.is_within(bound), "{body} passes {bound}");
        call.is_within(bound / 50)
    };
    assert_eq!(RULES.iter().filter(is_loose).collect::<Vec<_>>(), [] as [&(&str, &str); 0]);
}
