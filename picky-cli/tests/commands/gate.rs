//! Several inputs, and `--assert`.

use crate::support::{Folder, Outcome, picky, repository};

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("r.picky", "{fun {xs : (List Number)} {filter {fun {x} {< {/ 10 x} 0}} xs}}");
    folder
        .write("a.json", "[1]")
        .write("b.yaml", "[-2, 3]")
        .write("bad.json", "[true]")
        .write("zero.json", "[0]");
    folder
}

#[track_caller]
fn assert_fails_quietly(outcome: &Outcome, stdout: &str) {
    assert_eq!((outcome.status, outcome.stdout.as_str(), outcome.stderr.as_str()), (Some(1), stdout, ""));
}

#[test]
fn the_program_may_stand_anywhere_among_the_inputs() {
    for files in [
        "--input a.json b.yaml r.picky",
        "r.picky --input a.json b.yaml",
        "--input a.json --input b.yaml r.picky",
        "--input a.json r.picky --input b.yaml a.json",
    ] {
        assert_eq!(folder().picky(&format!("run {files}"), "").text(), "a.json: {list}\nb.yaml: {list -2}\n");
    }
    folder().picky("run --input a.json", "").is_refused("both a program and its input");
}

#[test]
fn each_format_labels_the_results_and_stays_valid() {
    for (format, expected) in [
        ("yaml", "a.json: []\nb.yaml:\n  - -2\n"),
        ("toml", "\"a.json\" = []\n\"b.yaml\" = [-2]\n"),
        ("jsonl", "{\"file\":\"a.json\",\"result\":[]}\n{\"file\":\"b.yaml\",\"result\":[-2]}\n"),
        ("yaml-stream", "---\n# b.yaml\n-2\n"),
    ] {
        assert_eq!(
            folder().picky(&format!("run --format {format} r.picky --input a.json b.yaml"), "").text(),
            expected
        );
    }
}

#[test]
fn one_bad_file_does_not_hide_the_others() {
    let folder = folder();
    let outcome = folder.picky("run r.picky --input bad.json zero.json a.json", "");
    outcome.fails("input", "bad.json:1:2");
    outcome.fails("input", "the input is `zero.json`");
    assert_eq!(outcome.stdout, "a.json: {list}\n");
    let outcome = folder.picky("run r.picky --input none.json a.json", "");
    outcome.is_refused("cannot read `none.json`");
    assert_eq!(outcome.stdout, "a.json: {list}\n");
    folder.picky("run -o out.json r.picky --input a.json bad.json", "").fails("input", "bad.json");
    assert!(!folder.path("out.json").exists());
}

#[test]
fn an_assertion_fails_on_false_or_on_any_element() {
    assert_eq!(folder().picky("run --assert --input a.json r.picky", "").text(), "{list}\n");
    assert_fails_quietly(
        &folder().picky("run --assert --input b.yaml a.json r.picky", ""),
        "b.yaml: {list -2}\na.json: {list}\n",
    );
    assert_eq!(picky("run --assert -", "true").text(), "true\n");
    assert_fails_quietly(&picky("run --assert --format json -", "false"), "false\n");
    picky("run --assert -", "0").is_refused("a Boolean or a List, but it is a `Number`");
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    let page = std::fs::read_to_string(repository().join("docs/gate.md")).unwrap();
    let blocks = |kind: &str| {
        let opening = format!("```{kind}\n");
        page.split(&opening).skip(1).map(|rest| rest.split("```").next().unwrap()).collect::<Vec<_>>()
    };
    let folder = Folder::new();
    folder.write("rules.picky", blocks("picky")[0]).write("services/shop.yaml", blocks("yaml")[0]);
    let sessions = blocks("console").concat();
    let commands: Vec<_> = sessions.split("$ ").skip(1).map(|it| it.split_once('\n').unwrap()).collect();
    assert_eq!(commands.len(), 3);
    for (command, expected) in commands {
        let (before, arguments) = command.split_once("picky ").unwrap();
        let outcome = folder.picky(arguments, before.split('\'').nth(1).unwrap_or_default());
        assert_eq!(outcome.stderr + &outcome.stdout, expected);
    }
    folder.write("allowed.picky", blocks("picky")[1]).write("registries.yaml", "[shop/web]");
    let verdicts = folder.picky(blocks("sh")[0].trim().strip_prefix("picky ").unwrap(), "").violations();
    assert_eq!(verdicts, "services/shop.yaml:1: true\nservices/shop.yaml:5: false\n");
}
