//! Programs of several files.

use picky::Error;

/// Runs the first of some files.
fn run(files: &[(&str, &str)]) -> Result<String, Error> {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = directory.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    Ok(picky::check_path(directory.path().join(files[0].0))?.run()?.to_string())
}

#[track_caller]
fn refusal(files: &[(&str, &str)], code: &str) -> String {
    let error = run(files).unwrap_err();
    assert_eq!(error.codes().collect::<Vec<_>>(), [code], "{error}");
    error.to_string().replace('\\', "/")
}

#[test]
fn a_file_imported_twice_is_one_file() {
    let files = [
        ("main.picky", r#"{import "lib/a.picky"} {import "./money.picky"} {list price {Cents 2}}"#),
        ("lib/a.picky", r#"{import "../money.picky"} pub {define price {Cents 1}}"#),
        ("money.picky", "{define-type Money [Cents Number]}"),
    ];
    assert_eq!(run(&files).unwrap(), "{list {Cents 1} {Cents 2}}");
}

#[test]
fn only_pub_names_are_seen() {
    let error = refusal(
        &[("main.picky", r#"{import "a.picky"} secret"#), ("a.picky", "{define secret 1}")],
        "unbound-name",
    );
    assert!(error.contains("pub") && error.contains("a.picky:1:9"), "{error}");
}

#[test]
fn an_error_in_an_import_shows_that_file() {
    let files = [
        ("main.picky", r#"{import "lib/a.picky"} {+ n 1}"#),
        ("lib/a.picky", "\npub {define n {abs \"1\"}}"),
    ];
    let error = refusal(&files, "type-mismatch");
    assert!(error.contains("lib/a.picky:2:20") && error.contains("2 | pub {define n"), "{error}");
}

#[test]
fn a_cycle_shows_its_path() {
    let files = [
        ("a.picky", r#"{import "b.picky"} 1"#),
        ("b.picky", r#"{import "c.picky"}"#),
        ("c.picky", r#"{import "a.picky"}"#),
    ];
    let error = refusal(&files, "import");
    let cycle = error.lines().find(|line| line.contains('→')).unwrap();
    assert_eq!(
        cycle.split(" → ").map(|name| name.rsplit('/').next().unwrap()).collect::<Vec<_>>(),
        ["a.picky", "b.picky", "c.picky", "a.picky"]
    );
}

#[test]
fn two_imports_may_share_a_name_until_it_is_used() {
    let files =
        |main| [("main.picky", main), ("a.picky", "pub {define n 1}"), ("b.picky", "pub {define n 2}")];
    assert_eq!(run(&files(r#"{import "a.picky"} {import "b.picky"} {define n 3} n"#)).unwrap(), "3");
    refusal(&files(r#"{import "a.picky"} {import "b.picky"} n"#), "duplicate");
}

#[test]
fn total_and_tests_reach_into_imports() {
    let (endless, import) = (("a.picky", "{define rec {f} {f}}"), r#"{import "a.picky"} 1"#);
    assert_eq!(run(&[("main.picky", import), endless]).unwrap(), "1");
    refusal(&[("main.picky", &format!("#![total] {import}")), endless], "termination");
    refusal(&[("main.picky", import), ("a.picky", "{test 1 => 2}")], "test-failed");
}

#[test]
fn text_that_is_no_file_imports_nothing() {
    assert_eq!(picky::check(r#"{import "Cargo.toml"} 1"#).unwrap_err().code(), "import");
}

#[cfg(unix)]
#[test]
fn a_link_finds_the_same_imports_whether_it_is_run_or_imported() {
    let directory = tempfile::tempdir().unwrap();
    let at = |name: &str| directory.path().join(name);
    let write = |name, text| std::fs::write(at(name), text).unwrap();
    std::fs::create_dir(at("real")).unwrap();
    write(
        "real/a.picky",
        r#"{import "near.picky"} {import "far.picky"} pub {define n {+ near far}} {test n => 3}"#,
    );
    write("real/far.picky", "pub {define far 1}");
    write("near.picky", "pub {define near 2}");
    write("main.picky", r#"{import "link.picky"} n"#);
    std::os::unix::fs::symlink(at("real/a.picky"), at("link.picky")).unwrap();
    let errors = || {
        ["link.picky", "main.picky"].map(|name| picky::check_path(at(name)).err().map(|it| it.to_string()))
    };
    assert_eq!(errors(), [None, None]);

    write("far.picky", "pub {define far 1}");
    for error in errors().map(Option::unwrap) {
        assert!(error.contains("[import]: `far.picky` could be either of two files"), "{error}");
    }
}

#[test]
fn imports_may_share_a_variant_name() {
    let program =
        |main: &str| format!(r#"{{import "a.picky"}} {{import "b.picky"}} {{import "a.picky"}} {main}"#);
    let a = ("a.picky", "{define-type Status [Active] [Unknown]} {define-type Mode [Active]}");
    let b = ("b.picky", "{define-type Tier [Free] [Unknown]}");
    let value = |main| run(&[("main.picky", &program(main)), a, b]).unwrap();
    assert_eq!(
        value("{list {Free? Unknown} {Unknown? Status::Unknown} {Active? Mode::Active}}"),
        "{list false true true}"
    );
    assert_eq!(value("{define-type Own [Unknown]} {Own::Unknown? {with {x Unknown} x}}"), "true");
    for (main, other) in [("Unknown", "Tier::Unknown"), ("Active", "Mode::Active")] {
        let error = refusal(&[("main.picky", &program(main)), a, b], "ambiguous-variant");
        assert!(error.contains(other), "{error}");
    }
}
