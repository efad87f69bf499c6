//! `picky run --format`.

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::support::{Folder, Outcome, picky};

const FORMATS: [&str; 3] = ["json", "yaml", "toml"];

fn export(format: &str, program: &str) -> Outcome {
    picky(&format!("run --format {format} -"), program)
}

fn read_back<T: DeserializeOwned>(format: &str, program: &str) -> T {
    let text = export(format, program).text();
    match format {
        "json" => serde_json::from_str(&text).unwrap(),
        "yaml" => yaml_serde::from_str(&text).unwrap(),
        _ => toml::from_str(&text).unwrap(),
    }
}

pub const SHAPES: &str = r#"
{define-type (Shape 'a) #[rename = "dot"] [Dot] [Circle 'a] [Box 'a 'a] [Label [text : String] [size : (Option 'a)]]}
{define-record Empty}
{define-record Scene
  #[rename = "apiVersion"] [version : Number]
  [shapes : (List (Shape Float))]
  [empty : Empty]
  [by-number : (Map Number (Pair Boolean String))]
  [absent : (Option String)]
  [present : (Option (Option Number))]
  [nothing : (List Number)]
  [layers : (List (Map String (List (Map String Number))))]}
{define scene
  {Scene
    version: -9223372036854775808
    shapes: {list Dot {Circle 1} {Box 2 3.5} {Label "a" None} {Label "b" {Some 4}}}
    empty: {Empty}
    by-number: {dict -1 {Pair true "x"} 10 {Pair false ""}}
    absent: None
    present: {Some {Some 1}}
    nothing: empty
    layers: {list {dict} {dict "a.b" {list {dict "c" 1} {dict}}}}}}
"#;

#[test]
fn every_kind_of_value_maps_alike_in_each_format() {
    let expected = json!({
        "apiVersion": i64::MIN,
        "shapes": [
            "dot", {"Circle": 1.0}, {"Box": [2.0, 3.5]}, {"Label": {"text": "a"}}, {"Label": {"text": "b", "size": 4.0}},
        ],
        "empty": {},
        "by-number": {"-1": [true, "x"], "10": [false, ""]},
        "present": 1,
        "nothing": [],
        "layers": [{}, {"a.b": [{"c": 1}, {}]}],
    });
    for format in FORMATS {
        assert_eq!(read_back::<Value>(format, &format!("{SHAPES} scene")), expected, "{format}");
    }
}

#[test]
fn fields_keep_their_declared_order() {
    let program = r#"{define-record R [z : Number] [m : (Map String Number)] [b : Number] [a : (Map String Number)]}
        {R a: {dict "k" 1} b: 2 m: {dict "k" 3} z: 4}"#;
    let json: String = export("json", program).text().split_whitespace().collect();
    assert_eq!(json, r#"{"z":4,"m":{"k":3},"b":2,"a":{"k":1}}"#);
    assert_eq!(export("yaml", program).text(), "z: 4\nm:\n  k: 3\nb: 2\na:\n  k: 1\n");
    assert_eq!(export("toml", program).text(), "z = 4\nm = { k = 3 }\nb = 2\n\n[a]\nk = 1\n");
}

/// Each is something other than itself, without quotes, to a reader of YAML 1.1 or 1.2.
const LOOKALIKES: &[&str] = &[
    "no",
    "on",
    "Off",
    "Y",
    "n",
    "~",
    "null",
    "NULL",
    "",
    "22:22",
    "0o11",
    "011",
    "0x1f",
    "1_000",
    "1e309",
    "e5",
    ".inf",
    ".5",
    "+1",
    "2026-09-09",
    "<<",
    "=",
    "one:",
    "a: b",
    "a #b",
    " a",
    "a ",
    "- a",
    "---",
    "...",
    "*a",
    "&a",
    "!a",
    "%a",
    "@a",
    "[a]",
    "{a}",
    "'a'",
    "|",
    ">",
    "?",
    "#",
];

#[test]
fn yaml_quotes_whatever_could_be_misread() {
    let literals: String = LOOKALIKES.iter().map(|text| format!(" {text:?}")).collect();
    let lines: String = LOOKALIKES.iter().map(|text| format!("- {text:?}: {text:?}\n")).collect();
    assert_eq!(
        export("yaml", &format!("{{map {{fun {{s}} {{dict s s}}}} {{list{literals}}}}}")).text(),
        lines
    );
}

#[test]
fn text_stays_text_in_keys_and_values() {
    let long = "k".repeat(2000);
    let awkward = [
        "a\nb",
        "a\nb\n",
        "a\n\n b\n",
        "a\nb\n\n",
        "\na",
        " a\nb",
        "a \nb",
        "a\r\nb",
        "a\n---\n# b",
        "a\n\tb",
        "\t",
        "\"\\",
        "\0\u{7}\u{1b}\u{7f}",
        "\u{85}\u{a0}\u{2028}\u{feff}\u{ffff}",
        "é 数 🦀",
        "http://a/b@c=d",
        &long,
    ];
    let texts: BTreeMap<_, _> = LOOKALIKES.iter().chain(&awkward).map(|&text| (text, text)).collect();
    let entries: String = texts.keys().map(|text| format!(" {text:?} {text:?}")).collect();
    for format in FORMATS {
        let read: Value = read_back(format, &format!(r#"{{dict "all" {{list {{dict{entries}}}}}}}"#));
        assert_eq!(read, json!({ "all": [texts] }), "{format}");
    }
}

#[test]
fn floats_read_back_exactly() {
    let floats = [5e22, 3.0, -0.0, 0.1, 1e-7, 1e16, 5e-324, f64::MAX, 0.300_000_000_000_000_04, -1.5e300];
    let literals: String = floats.iter().map(|float| format!(" {float:?}")).collect();
    for format in FORMATS {
        let read: Value = read_back(format, &format!(r#"{{dict "all" {{list{literals}}}}}"#));
        let read = read["all"].as_array().unwrap().iter().filter(|it| it.is_f64()).filter_map(Value::as_f64);
        assert!(read.map(f64::to_bits).eq(floats.map(f64::to_bits)), "{format}");
    }
    assert_eq!(export("yaml", "{list 5e22 1e-7}").text(), "- 5.0e+22\n- 1.0e-7\n");
}

#[test]
fn only_json_refuses_floats_that_are_not_finite() {
    let program = r#"{dict "x" {list {/ 1.0 0} {/ -1.0 0} {/ 0.0 0}}}"#;
    export("json", program).fails("export", "at `x[0]`: JSON cannot hold `inf`");
    for format in ["yaml", "toml"] {
        let read: BTreeMap<String, Vec<f64>> = read_back(format, program);
        assert_eq!(format!("{:?}", read["x"]), "[inf, -inf, NaN]");
    }
}

#[test]
fn what_a_format_cannot_hold_is_named_by_its_path() {
    assert_eq!(read_back::<Value>("yaml", "{list None {Some None} {Some {Some 1}}}"), json!([null, null, 1]));
    export("toml", r#"{dict "a b" {list {Some 1} None}}"#)
        .fails("export", r#"at `["a b"][1]`: TOML has no null"#);
    export("toml", "{list 1}").fails("export", "is a table");
    export("json", "{define-record R [f : (Number -> Number)]} {dict 3 {R succ}}").fails("export", "`[3].f`");
    export("yaml", "{Pair 1 {list->stream {list 1}}}").fails("export", "at `[1]`: a stream");
    export("json", "{define x 1}").fails("export", "no result");
    export("json", r#"{define-record R #[rename = "b"] [a : Number] [b : Number]} {R 1 2}"#)
        .fails("duplicate", "`b`");
}

#[test]
fn shared_parts_count_in_full_against_the_limits() {
    let tree = "{define-type T [L] [N T T]} {dict 0 {fold {fun {t _} {N t t}} L {range 0 80}}}";
    let list = "{dict 0 {fold {fun {xs _} {append xs xs}} {list 1} {range 0 30}}}";
    for format in FORMATS {
        let run = |limit, program| picky(&format!("run {limit} --format {format} -"), program);
        run("--max-memory 4000000", tree).fails("memory-limit", "");
        run("--max-memory 4000000", list).fails("memory-limit", "");
        run("--max-steps 100000", tree).fails("step-limit", "");
    }
}

#[test]
fn a_deep_value_is_written_or_refused() {
    let nest =
        |depth| format!("{{define-type T [L] [W T]}} {{fold {{fun {{t _}} {{W t}}}} L {{range 0 {depth}}}}}");
    for format in FORMATS {
        assert_eq!(export(format, &nest(1000)).text().matches('W').count(), 1000);
        export(format, &nest(200_000)).fails("export", "nested more than 1000 deep");
    }
}

#[test]
fn the_output_file_is_replaced_only_on_success() {
    let folder = Folder::new();
    folder.write("out.json", "the old contents, which are longer");
    folder.picky("run --format json -o out.json -", "{list {/ 0.0 0}}").fails("export", "NaN");
    assert_eq!(folder.read("out.json"), "the old contents, which are longer");
    assert_eq!(folder.picky("run -o out.json -", "{Some 1}").text(), "");
    assert_eq!(folder.read("out.json"), "1\n");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
    folder.picky("run -o absent/out.json -", "1").is_refused("cannot write `absent/out.json`");
}

#[cfg(unix)]
#[test]
fn the_output_file_keeps_its_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    let real = folder.write("real.yaml", "old").path("real.yaml");
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.yaml", folder.path("link.yaml")).unwrap();
    folder.picky("run -o link.yaml -", "{list 1}").text();
    assert_eq!(folder.read("real.yaml"), "- 1\n");
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
