//! What would pass a gate in silence, and the statuses of a gate.

use crate::support::{Folder, Outcome, repository};

const RULE: &str = r#"#[open] {define-record Port [type : String "a"] [host-ip : (Option String)] [ipv4 : Boolean false]}
#[untagged] {define-type Entry [Named [name : String] [size : Number 0]] [Plain Port]}
{fun {entries : (List Entry)} true}"#;

fn warnings(outcome: &Outcome) -> Vec<&str> {
    outcome
        .stderr
        .lines()
        .filter_map(|line| line.strip_prefix("warning: ").or(line.strip_prefix("--> ")))
        .collect()
}

#[test]
fn an_acronym_that_is_skipped_gets_a_warning_which_strict_makes_fail() {
    let folder = Folder::new();
    for name in ["acronym.picky", "acronym.yaml"] {
        folder.write(name, std::fs::read(repository().join("tests/files").join(name)).unwrap());
    }
    for (flags, status) in [("", 0), (" --strict --assert-status 7", 1)] {
        let outcome = folder.picky(&format!("run --assert acronym.picky --input acronym.yaml{flags}"), "");
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(status), "true\n"));
        let expected =
            ["the field `hostPid` is absent, while the similar `hostPID` is skipped", "acronym.yaml:1:1"];
        assert_eq!(warnings(&outcome), expected);
    }
}

#[test]
fn a_slip_counts_once_and_only_beside_an_absent_field() {
    let folder = Folder::new();
    folder.write("r.picky", RULE);
    let run = |data: &str| folder.picky("run --assert r.picky --input-format yaml --input -", data);
    let outcome = run("- {}\n- {tpye: [a, {b: c}]}\n- {tpye: b, host_IP: c}");
    assert_eq!(outcome.status, Some(0));
    let expected = [
        "the field `type` is absent, while the similar `tpye` is skipped",
        "<stdin>:2:4",
        "the field `host-ip` is absent, while the similar `host_IP` is skipped",
        "<stdin>:3:13",
    ];
    assert_eq!(warnings(&outcome), expected);
    // The last is near a field of a variant that was only tried.
    assert_eq!(run("[{type: a, tpye: b}, {ipv6: true}, {other: 1}, {Size: 1}]").text(), "true\n");
    assert_eq!(warnings(&run("- <<: {Type: a}")).len(), 2);
}

#[test]
fn an_assertion_that_saw_no_document_gets_a_warning() {
    let folder = Folder::new();
    folder
        .write("all.picky", "{fun {j : Json} true}")
        .write("none/a.txt", "")
        .write("blank.yaml", "# nothing\n---\n");
    folder.write("blank.jsonl", "\n").write("list.json", "[]");
    for input in [
        "none",
        "blank.yaml",
        "blank.yaml --each",
        "blank.yaml --input-format yaml-stream",
        "blank.jsonl none",
    ] {
        let [lax, strict] = ["", " --strict"]
            .map(|it| folder.picky(&format!("run --assert all.picky --input {input}{it}"), ""));
        assert_eq!(warnings(&lax), ["`--assert` saw no document, so nothing was checked"], "{input}");
        assert_eq!((lax.status, strict.status), (Some(0), Some(1)));
    }
    assert_eq!(
        folder.picky("run --assert --strict all.picky --input none list.json", "").text(),
        "list.json: true\n"
    );
    assert_eq!(folder.picky("run --strict all.picky --input none", "").text(), "");
}

#[test]
fn a_violation_has_its_own_status_only_if_all_else_is_well() {
    let folder = Folder::new();
    folder.write("r.picky", "{fun {n : Number} {< {/ 9 n} 5}}").write("broken.picky", "{+ 1 true}");
    folder.write("good.json", "3").write("bad.json", "1").write("zero.json", "0");
    for (arguments, expected) in [
        ("r.picky --input good.json", 0),
        ("r.picky --input bad.json", 9),
        ("r.picky --input good.json bad.json", 9),
        ("r.picky --input bad.json zero.json", 1),
        ("r.picky --input bad.json none.json", 2),
        ("broken.picky --input bad.json", 1),
    ] {
        let outcome = folder.picky(&format!("run --assert --assert-status 9 {arguments}"), "");
        assert_eq!(outcome.status, Some(expected), "{arguments}");
    }
    assert_eq!(folder.picky("run --assert --assert-status 0 r.picky --input bad.json", "").text(), "false\n");
    folder.picky("run --assert-status 9 r.picky --input bad.json", "").is_refused("--assert");
    folder.picky("run --assert --assert-status 256 r.picky --input bad.json", "").is_refused("256");
}
