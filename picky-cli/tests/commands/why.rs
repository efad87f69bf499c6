//! `picky run --why`, and `picky check --message-format json`.

use serde_json::{Value, json};

use crate::support::{Folder, as_people_save, picky};

const RULES: &str = r#"#[open] {define-record Container [image : String] [port : (Option Number)] [root? : Boolean false]}
{define-record Pod [containers : (List Container)] #[secret] [token : String ""]}
{define {tame? c : Container} {and {not {ends-with? c.image ":latest"}} {not c.root?}}}
{define {allowed? pod : Pod} {all? tame? pod.containers}}
allowed?
"#;

const POD: &str = "token: hunter2\ncontainers:\n  - image: é:1\n  - {name: é, image: \"shop:latest\"}\n";

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The text and the place in the input of each node that has one.
fn inputs(node: &Value) -> Vec<String> {
    let own = node
        .get("input")
        .map(|at| format!("{} {}:{}", node["text"].as_str().unwrap(), at["line"], at["column"]));
    own.into_iter().chain(node["because"].as_array().unwrap().iter().flat_map(inputs)).collect()
}

#[test]
fn the_reasons_go_to_standard_error_with_the_places_of_the_input() {
    for pod in as_people_save(POD) {
        let folder = Folder::new();
        let outcome = folder
            .write("rules.picky", RULES)
            .write("pod.yaml", pod)
            .picky("run --why rules.picky --input pod.yaml", "");
        let expected = r#"allowed? is false
└─ rules.picky:4  {all? tame? pod.containers} is false, at element 2
   └─ rules.picky:3  {not {ends-with? c.image ":latest"}} is false
      └─ c.image is "shop:latest"  (pod.yaml:4:22)
"#;
        assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (Some(0), "false\n", expected));
    }
}

#[test]
fn json_has_a_line_for_each_input() {
    let folder = Folder::new();
    folder
        .write("rules.picky", RULES)
        .write("a.json", r#"{"containers": [{"image": "a", "root?": true}]}"#)
        .write("b.toml", "containers = []");
    let outcome = folder.picky("run --why=json --assert rules.picky --input a.json b.toml", "");
    let trees = lines(&outcome.stderr);
    let leaf = json!({
        "file": "rules.picky", "line": 3, "column": 78, "text": "c.root?", "value": "true", "because": [],
        "input": {"file": "a.json", "line": 1, "column": 41},
    });
    assert_eq!((outcome.status, &trees[0]["because"][0]["because"][0]["because"][0]), (Some(1), &leaf));
    assert_eq!(
        (trees.len(), &trees[1]["value"], inputs(&trees[1])),
        (2, &json!("true"), vec!["pod.containers 1:14".to_owned()])
    );
}

#[test]
fn a_value_keeps_its_place_through_the_library() {
    let input = "{\"a\": [7,\n 3,\n 7], \"é\": [\n\"é\", \"\", null]}";
    for (body, expected) in [
        (
            "{fun {j : Json} {any? {fun {n} {< n 5}} {reverse {sort {or-else {list 0} {from-json j.a}}}}}}",
            "n 2:2",
        ),
        (
            "{fun {j : Json} {all? {fun {s} {= {substring {or-else \"é\" {json->string s}} 0 0} {or-else \"\" {json->string s}}}} {or-else empty {from-json j.é}}}}",
            "s 4:1",
        ),
        (
            "{fun {m : (Map String (List Json))} {any? json-null? {flat-map {fun {x} x} {dict-values m}}}}",
            "the element 4:10",
        ),
        ("{fun {m : (Map String Json)} {any? {fun {key} {!= key \"a\"}} {dict-keys m}}}", "key 3:6"),
        ("{fun {j : Json} {None? j.absent.more}}", "j.absent.more 1:1"),
    ] {
        let outcome =
            Folder::new().write("rules.picky", body).picky("run --why=json rules.picky --input -", input);
        assert_eq!(outcome.status, Some(0), "{outcome:?}");
        assert!(
            inputs(&lines(&outcome.stderr)[0]).contains(&expected.to_owned()),
            "{expected}: {}",
            outcome.stderr
        );
    }
}

#[test]
fn a_run_that_fails_has_its_way_and_then_its_error_and_a_misfit_has_only_that() {
    let failed = picky("run --why -", "{with {n {- 1 1}} {/ 9 n}}");
    assert!(
        failed.status == Some(1)
            && failed.stderr.contains("n is 0\n      └─ <stdin>:1  {- 1 1} is 0\nerror[division-by-zero]"),
        "{failed:?}"
    );
    Folder::new()
        .write("rules.picky", RULES)
        .picky("run --why rules.picky --input -", "[]")
        .fails("input", "expected");
}

#[test]
fn a_failure_before_any_value_is_no_cut() {
    let failed = picky("run --why -", "{> {/ 1 0} 1}");
    assert!(failed.stderr.contains("└─ <stdin>:1  {/ 1 0} fails\n"), "{failed:?}");
}

#[test]
fn a_secret_is_not_quoted_by_a_misfit_nor_by_what_it_is_looked_for_in() {
    let folder = Folder::new();
    let rule = "{define-record Q #[secret] [token : String] [header : String] [known : (List String)]}
        {fun {q : Q} {and {!= q.header q.token} {ends-with? q.header q.token} {member? q.token q.known}}}";
    folder.write("q.picky", rule).write("misfit.json", r#"{"token": 31337, "header": "", "known": []}"#);
    folder.write("fit.json", r#"{"token": "31337", "header": "Bearer 31337", "known": ["31337"]}"#);
    let outcome = folder.picky("run --why=json q.picky --input fit.json misfit.json", "");
    let (tree, error) = outcome.stderr.split_once('\n').unwrap();
    assert_eq!([&lines(tree)[0]["for"], &lines(tree)[0]["value"]], ["fit.json", "true"]);
    assert!(
        error.starts_with("error[input]: at `token`: ") && !outcome.stderr.contains("31337"),
        "{outcome:?}"
    );
}

#[test]
fn errors_can_be_lines_of_json() {
    let outcome = picky("check --message-format json -", "{define a 1}\n{+ b {not 2}}");
    let errors = lines(&outcome.stdout);
    assert_eq!((outcome.status, &*outcome.stderr, errors.len()), (Some(1), "", 3));
    let keys = ["code", "file", "line", "column", "range"].map(|key| errors[0][key].clone());
    assert_eq!(
        keys,
        [json!("unbound-name"), json!("<stdin>"), json!(2), json!(4), json!({"start": 16, "end": 17})]
    );
    assert_eq!(picky("check --message-format json -", "{+ 1 2}").text(), "");
}
