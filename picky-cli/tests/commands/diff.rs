//! `picky diff`.

use serde_json::{Value, json};

use crate::support::{Folder, Outcome, picky, repository};

const OLD: &str = r#"{define-record Request [role : String] [cents : Number]}
{fun {r : Request}
  {cond
    [{= r.role "admin"} true]
    [{= r.role "clerk"} {<= r.cents 5_000}]
    [else false]}}
"#;

const REQUESTS: &str = r#"{"role": "clerk", "cents": 100}
{"role": "clerk", "cents": 7000}
{"role": "admin", "cents": 7000}
{"role": "clerk", "cents": 9000}
"#;

fn diff(old: &str, new: &str, options: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("old.picky", old).write("new.picky", new).write("requests.jsonl", REQUESTS);
    folder.picky(format!("diff old.picky new.picky {options}").trim(), "")
}

fn data(old: &str, new: &str) -> (Option<i32>, Value) {
    let outcome = diff(old, new, "--format json");
    (outcome.status, serde_json::from_str(&outcome.stdout).unwrap_or_else(|_| panic!("{outcome:?}")))
}

/// Of one function, from its parameters and two bodies.
fn verdict(parameters: &str, old: &str, new: &str) -> String {
    let [old, new] = [old, new].map(|body| {
        format!("{{extern {{ask n : Number}} : Number}} pub {{define {{f {parameters}}} {body}}}")
    });
    data(&old, &new).1[0]["verdict"].as_str().unwrap().to_owned()
}

#[test]
fn the_manual_shows_what_it_prints() {
    let manual = std::fs::read_to_string(repository().join("docs/claims.md")).unwrap();
    let new = OLD.replace("5_000", "10_000");
    let (plain, replayed) = (diff(OLD, &new, ""), diff(OLD, &new, "--input requests.jsonl"));
    assert_eq!((plain.status, replayed.status), (Some(1), Some(1)));
    let program = manual.split("```picky\n").nth(2).and_then(|block| block.split("// error").next()).unwrap();
    for shown in [
        OLD,
        &plain.stdout,
        replayed.stdout.strip_prefix(&plain.stdout).unwrap(),
        &picky("check -", program).stderr,
    ] {
        assert!(manual.contains(shown.trim_end()), "{shown}");
    }
}

#[test]
fn each_verdict_has_its_status() {
    let hash = |seed| format!("pub {{define {{f s}} {{= {{murmur3 s {seed}}} 12345}}}}");
    let record = |field| format!("{{define-record R [{field} : Number]}} pub {{define {{f r : R}} 1}}");
    for (old, new, status, verdict) in [
        ("pub {define {f n} {> n 1}}", "{define {g m} {<= 2 m}} pub {define {f k} {g k}}", 0, "same"),
        ("pub {define {f n} {> n 1}}", "pub {define {f n} {> n 2}}", 1, "differs"),
        (&hash(1), &hash(2), 3, "unknown"),
        ("", "pub {define {f} 1}", 1, "added"),
        ("pub {define {f} 1}", "{define {f} 1}", 1, "removed"),
        ("pub {define {f} 1}", "pub {define {f} 1.0}", 1, "retyped"),
        (&record("a"), &record("b"), 1, "retyped"),
        ("pub {define f 1}", "pub {define f 2}", 1, "differs"),
    ] {
        let (own, changes) = data(old, new);
        assert_eq!(
            (own, &changes[0]["name"], &changes[0]["verdict"]),
            (Some(status), &json!("f"), &json!(verdict)),
            "{new}"
        );
    }
    assert!(diff(&hash(1), &hash(2), "").stdout.contains("knows too little of {murmur3 s 2}  (new.picky:1)"));
    assert_eq!(data("pub {define f 1} 2", "pub {define f {- 2 1}} 2"), (Some(0), json!([])));
}

#[test]
fn any_error_has_status_2_but_a_test_or_a_claim_is_not_asked() {
    for (new, options, words) in [
        ("{+ 1 true}", "", "error[type-mismatch]"),
        ("{define broken {/ 1 0}}", "", "error[division-by-zero]"),
        ("pub {define {f} 1}", "--input requests.jsonl", "error[input]"),
        (OLD, "--input absent.jsonl", "cannot read `absent.jsonl`"),
        (&OLD.replace("cents", "price"), "--input requests.jsonl", "requests.jsonl:4"),
    ] {
        let outcome = diff(OLD, new, options);
        assert!(outcome.status == Some(2) && outcome.stderr.contains(words), "{outcome:?}");
    }
    let new = format!("{{test 1 => 2}} {{claim {{no}} false}} {OLD}");
    assert_eq!(
        diff(OLD, &new, "--input requests.jsonl").text(),
        "result: same\nreplayed: 0 of 4 decisions changed\n"
    );
    picky("diff - -", "").is_refused("only one of the files");
}

#[test]
fn each_example_is_source_that_gives_the_results_shown() {
    let text = |limit: &str| {
        format!(
            r#"{{define-type Shape [Dot] [Box [sides : (List Float)] [tags : (Map String (Option Decimal))]]}}
            pub {{define {{f s : Shape  j : Json  at : Time  names : (Set String)}}
              {{and {{Box? s}} {{any? nan? s.sides}} {{dict-has? "é\n" s.tags}} {{= {{from-json j.a.b}} {{Some {{list 1}}}}}}
                {{Some? j.c}} {{set-has? "x" names}} {{< at "{limit}"}}}}}}
            "#
        )
    };
    let versions = [text("2026-01-01"), text("2026-01-02")];
    let (_, changes) = data(&versions[0], &versions[1]);
    assert_eq!(changes[0]["true"], "more-often", "{changes}");
    let example = &changes[0]["examples"][0];
    let arguments: Vec<&str> =
        example["arguments"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
    for (text, side) in versions.iter().zip(["old", "new"]) {
        let result = picky("run -", format!("{text}{{f {}}}", arguments.join(" "))).text();
        assert_eq!(result.trim(), example[side]);
    }
}

#[test]
fn there_is_one_example_for_each_pair_of_clauses() {
    let new = OLD.replace("\"admin\"", "\"root\"").replace("5_000", "50");
    let (_, changes) = data(OLD, &new);
    let lines =
        |example: &Value| ["old", "new"].map(|side| example["clauses"][side]["line"].as_u64().unwrap());
    assert_eq!(
        changes[0]["examples"].as_array().unwrap().iter().map(lines).collect::<Vec<_>>(),
        [[4, 6], [5, 5], [6, 4]]
    );
    assert_eq!(changes[0].get("true"), None);
    assert_eq!(data(OLD, &OLD.replace("5_000", "50")).1[0]["true"], "less-often");
}

#[test]
fn a_failure_is_a_result_and_so_is_what_only_printing_shows() {
    for (parameters, old, new, expected) in [
        ("n", "{- {+ n 1} 1}", "{+ n 0}", "differs"),
        ("n", "{/ n 0}", "{if {> n 0} {error \"a\"} {first {filter {fun {_} false} {list n}}}}", "same"),
        ("n", "{and {> n 0} {> {/ 9 n} 1}}", "{and {> {/ 9 n} 1} {> n 0}}", "differs"),
        ("x : Float", "{< x 1.0}", "{not {>= x 1.0}}", "differs"),
        ("p : Decimal", "{if {= p 1} p 2}", "{if {= p 1} {decimal \"1.0\"} 2}", "differs"),
        ("x : Float", "{if {= x 0.0} x 2.0}", "{if {= x 0.0} 0.0 2.0}", "differs"),
        ("x : Float y", "{if {<= x y} x y}", "{if {< x y} x y}", "differs"),
        ("p : Decimal q", "{if {<= p q} p q}", "{if {< p q} p q}", "differs"),
        ("p : String q", "{if {<= p q} p q}", "{if {< p q} p q}", "same"),
        ("a b", "{if {= a b} a b}", "{if {= a b} a b}", "same"),
        ("a b", "{list a b}", "{list b a}", "differs"),
        ("ns", "{any? even? ns}", "{not {empty? {filter even? ns}}}", "same"),
        ("n", "{> {ask n} 1}", "{< 1 {ask n}}", "same"),
        ("n", "{> {ask n} 1}", "{> {ask n} 2}", "differs"),
        ("n : Number", "{ask n}", "{ask 0}", "unknown"),
    ] {
        assert_eq!(verdict(parameters, old, new), expected, "{old} and {new}");
    }
}

#[test]
fn a_name_in_data_is_part_of_a_result() {
    let text = |attribute| {
        format!("{attribute} {{define-type T [FirstOne]}} pub {{define {{f t : T}} {{to-json t}}}}")
    };
    assert_eq!(data(&text(""), &text("#[rename-all = \"lowercase\"]")).1[0]["verdict"], "differs");
}

#[test]
fn an_edit_to_how_data_is_read_is_never_the_same() {
    let text = |attribute: &str, default: &str, test: &str| {
        format!(
            "{{define-type Role {attribute} [User] [Admin]}} {{define-record R [role : (List Role)] [on : Boolean {default}]}}
             {{fun {{r : R}} {test}}}"
        )
    };
    let old = text("", "false", "r.on");
    for (new, expected) in [
        (text("", "{not true}", "r.on"), "same\n"),
        (
            text("", "true", "r.on"),
            "old: `on` of `R` has the default false\n  new: `on` of `R` has the default true",
        ),
        (text("", "", "r.on"), "new: `on` of `R` has no default"),
        (text("#[rename = \"root\"]", "false", "r.on"), "new: `User` is \"root\" in data"),
        (text("#[other]", "false", "r.on"), "new: `User` is `#[other]`"),
        (format!("#[untagged] {old}"), "old: `Role` is not `#[untagged]`"),
        (text("", "true", "{and r.on {empty? r.role}}"), "differs\n  {result"),
    ] {
        let printed = diff(&old, &new, "").stdout;
        assert!(printed.contains(expected), "{printed}");
    }
}

#[test]
fn standard_input_finds_its_imports_beside_the_other_file() {
    let (folder, text) = (Folder::new(), "{import \"limit.picky\"} pub {define {f n} {< n limit}}");
    folder.write("rules/limit.picky", "pub {define limit 5}").write("rules/new.picky", text);
    assert_eq!(folder.picky("diff - rules/new.picky", text).text(), "f: same\n");
}

#[test]
fn each_document_of_a_yaml_file_is_replayed() {
    let folder = Folder::new();
    folder.write("old.picky", OLD).write("new.picky", OLD.replace("5_000", "50"));
    folder
        .write("a.yaml", "{role: admin, cents: 70}\n---\n{role: clerk, cents: 70}\n")
        .write("b.json", r#"{"role": "clerk", "cents": 51}"#);
    let outcome = folder.picky("diff old.picky new.picky --format json --input a.yaml b.json", "");
    let replayed = &serde_json::from_str::<Value>(&outcome.stdout).unwrap()[0]["replayed"];
    let group = &replayed["groups"][0];
    assert_eq!(
        [&replayed["inputs"], &replayed["changed"], &group["count"], &group["first"]["line"]],
        [3, 2, 2, 3]
    );
}
