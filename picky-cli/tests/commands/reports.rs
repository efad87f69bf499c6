//! SARIF, JUnit and GitHub's annotations.

use serde_json::{Value, json};

use crate::support::{BINARY, Folder, Outcome};

const RULE: &str = r#"#[open] {define-record R [says : (List String)] [divisor : Number 1]}
{fun {r : R} {take {/ 9 r.divisor} r.says}}"#;

/// It has a violation, a file that passes, and each kind of error and warning.
fn report(form: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("r.picky", RULE).write("in/a.yaml", "says:\n  - \"é\"\n---\n{says: [], Divisor: 2}\n");
    folder
        .write("in/b.json", "{\n  \"says\": [1]}")
        .write("in/c.yaml", "\nsays: []\ndivisor: 0")
        .write("in/d.toml", "=");
    let outcome =
        folder.picky(&format!("run --assert --each --report {form} r.picky --input ./in none.json"), "");
    outcome.is_refused("cannot read `none.json`");
    outcome
}

fn one(form: &str, name: &str, message: &str) -> String {
    let folder = Folder::new();
    folder.write("r.picky", RULE).write(name, json!({"says": [message]}).to_string());
    folder.picky(&format!("run --assert --report {form} r.picky --input {name}"), "").violations()
}

#[test]
fn sarif_has_a_result_for_each_finding() {
    let log: Value = serde_json::from_str(&report("sarif").stdout).unwrap();
    let run = &log["runs"][0];
    assert_eq!((&log["version"], &run["tool"]["driver"]["name"]), (&json!("2.1.0"), &json!("picky")));
    assert_eq!(run["invocations"], json!([{"executionSuccessful": false}]));
    let row = |result: &Value| {
        let place = &result["locations"][0]["physicalLocation"];
        assert!(
            run["tool"]["driver"]["rules"]
                .as_array()
                .unwrap()
                .iter()
                .any(|rule| rule["id"] == result["ruleId"])
        );
        let region = &place["region"];
        json!([
            result["ruleId"],
            result["level"],
            place["artifactLocation"]["uri"],
            region["startLine"],
            region["startColumn"]
        ])
    };
    let expected = json!([
        ["violation", "error", "in/a.yaml", 2, 5],
        ["similar-field", "warning", "in/a.yaml", 4, 12],
        ["input", "error", "in/b.json", 2, 12],
        ["division-by-zero", "error", "in/c.yaml", 2, 1],
        ["input", "error", "in/d.toml", 1, 1],
        ["unreadable", "error", "none.json", 1, 1],
    ]);
    assert_eq!(run["results"].as_array().unwrap().iter().map(row).collect::<Value>(), expected);
    assert!(run["results"][3]["message"]["text"].as_str().unwrap().ends_with("(at r.picky:2)"));
}

#[test]
fn junit_has_a_case_for_each_finding_and_for_each_pass() {
    let text = report("junit").stdout;
    let xml = roxmltree::Document::parse(&text).unwrap();
    let totals = ["tests", "failures", "errors"].map(|it| xml.root_element().attribute(it).unwrap());
    assert_eq!(totals, ["7", "1", "4"]);
    let row = |case: roxmltree::Node<'_, '_>| {
        let ending = case.first_element_child().map_or("passed", |it| it.tag_name().name());
        format!("{}:{} {ending}", case.attribute("file").unwrap(), case.attribute("line").unwrap())
    };
    let expected = "in/a.yaml:2 failure, in/a.yaml:4 skipped, in/a.yaml:4 passed, in/b.json:2 error, in/c.yaml:2 error, in/d.toml:1 error, none.json:1 error";
    assert_eq!(
        xml.descendants().filter(|it| it.has_tag_name("testcase")).map(row).collect::<Vec<_>>().join(", "),
        expected
    );
}

#[test]
fn github_has_a_line_for_each_finding() {
    let text = report("github").stdout;
    let starts: Vec<&str> = text.lines().map(|line| line.split(",title").next().unwrap()).collect();
    let expected = [
        "::error file=in/a.yaml,line=2,col=5",
        "::warning file=in/a.yaml,line=4,col=12",
        "::error file=in/b.json,line=2,col=12",
        "::error file=in/c.yaml,line=2,col=1",
        "::error file=in/d.toml,line=1,col=1",
        "::error file=none.json,line=1,col=1",
    ];
    assert_eq!(starts, expected);
}

#[test]
#[cfg(unix)]
fn names_and_messages_stay_text() {
    let (name, message) = ("a,b:é%#<&\".json", "100%\r\n::stop::{0} [a](b) <&>\"\u{1}");
    assert_eq!(
        one("github", name, message),
        "::error file=a%2Cb%3Aé%25#<&\".json,line=1,col=10,title=violation::100%25%0D%0A::stop::{0} [a](b) <&>\"\u{1}\n"
    );
    let log: Value = serde_json::from_str(&one("sarif", name, message)).unwrap();
    let result = &log["runs"][0]["results"][0];
    assert_eq!(result["message"]["text"], "100%\r\n::stop::{{0}} \\[a\\](b) <&>\"\u{1}");
    assert_eq!(
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "a%2Cb%3A%C3%A9%25%23%3C%26%22.json"
    );
    let text = one("junit", name, message);
    let xml = roxmltree::Document::parse(&text).unwrap();
    let failure = xml.descendants().find(|it| it.has_tag_name("failure")).unwrap();
    assert_eq!(failure.attribute("message").unwrap(), message.replace('\u{1}', "\u{fffd}"));
    assert_eq!(failure.parent().unwrap().attribute("file"), Some(name));
}

#[test]
#[cfg(unix)]
fn a_file_cannot_give_github_a_command_through_an_error() {
    let folder = Folder::new();
    folder.write("r.picky", RULE).write("in/a\n::stop-commands::x ##[y].json", "[");
    let outcome = folder.picky("run --assert --report github r.picky --input in", "");
    outcome.fails("input", "stop-commands");
    assert!(
        !outcome.stderr.contains("##[")
            && outcome.stderr.lines().all(|line| !line.trim_start().starts_with("::"))
    );
    assert_eq!(outcome.stdout.lines().count(), 1);
}

#[test]
fn a_report_is_written_whatever_becomes_of_the_files() {
    let folder = Folder::new();
    folder.write("r.picky", RULE).write("good.json", r#"{"says": []}"#).write("bad.json", "[");
    folder.write("two.picky", "{fun {a : Number  b : Number} {< a b}}");
    let results = |arguments: &str| {
        let status = folder.picky(&format!("run --assert --report sarif -o out.json {arguments}"), "").status;
        let log: Value = serde_json::from_str(&folder.read("out.json")).unwrap();
        (status, log["runs"][0]["results"].as_array().unwrap().len())
    };
    assert_eq!(results("r.picky --input bad.json"), (Some(1), 1));
    assert_eq!(results("r.picky --input good.json"), (Some(0), 0));
    folder.write("broken.picky", "{define a {+ 1 true}}\n{not 1}");
    assert_eq!(results("broken.picky --input good.json"), (Some(1), 2));
    assert_eq!(results("two.picky --data a=bad.json --input good.json"), (Some(1), 1));
    folder.picky("run --report sarif r.picky --input good.json", "").is_refused("--assert");
    folder
        .picky("run --assert --report sarif --format json r.picky --input good.json", "")
        .is_refused("cannot be used with");
}

#[test]
fn any_element_is_a_message_and_needs_no_input() {
    let marks = |program: &str| Folder::new().picky("run --assert --report github -", program).violations();
    let start = "::error file=<stdin>,line=1,col=1,title=violation::";
    assert_eq!(marks("{list {Pair 1 \"a\"}}"), format!("{start}{{Pair 1 \"a\"}}\n"));
    assert_eq!(marks("{set \"b\" \"a\"}"), format!("{start}a\n{start}b\n"));
    assert_eq!(marks("false"), format!("{start}the rule is not met\n"));
}

#[test]
fn untagged_data_is_marked_where_its_likeliest_variant_fails() {
    let folder = Folder::new();
    folder.write("r.picky", "#[untagged] {define-type T [A Number] [B (List String)]} {fun {t : T} true}");
    let outcome = folder.picky("run --assert --report github r.picky --input -", "[\"a\",\n2]");
    outcome.fails("input", "fits no variant");
    assert_eq!(
        outcome.stdout,
        "::error file=<stdin>,line=2,col=1,title=input::at `[1]`: expected a `String`, found `2`%0Ahelp: put it in quotes\n"
    );
}

#[test]
fn a_report_names_a_file_from_the_current_folder_and_keeps_the_help() {
    let folder = Folder::new();
    folder.write("r.picky", RULE).write("in/a.yaml", "says: [1]");
    let mut command = std::process::Command::new(BINARY);
    command.args("run --assert --report github r.picky --input".split(' ')).arg(folder.path("in"));
    let expected = "::error file=in/a.yaml,line=1,col=8,title=input::at `says[0]`: expected a `String`, found `1`%0Ahelp: put it in quotes\n";
    assert_eq!(Outcome::of(command.current_dir(folder.path("")), "").stdout, expected);
}
