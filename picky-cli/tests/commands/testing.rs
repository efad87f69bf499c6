//! `picky test`.

use crate::support::{Folder, picky};

const TIERS: &str = r#"pub {define {tier n}
  {cond
    [{and {> n 100} {even? n}} "gold"]
    [{< 10 n 20} "silver"]
    [else "tin"]}}
{test {tier 1} => "tin"}
"#;

#[test]
fn it_goes_on_after_a_failure_and_shows_both_sides_and_the_reasons() {
    let text = "{define rec {spin n} {spin n}}\n/// Adults\n/// may vote.\n{test {>= {abs 17} 18} => true}\n{test {spin 1} => 1}\n{test {/ 1 0} => 1}\n{test 1 => 1}";
    let outcome = picky("test -", text);
    for part in [
        "FAILED <stdin>:4:1: Adults may vote.",
        "actual: false",
        "expected: true",
        "{abs 17} is 17",
        "more steps",
        "{/ 1 0} fails",
    ] {
        assert!(outcome.stdout.contains(part), "{part}: {}", outcome.stdout);
    }
    assert_eq!((outcome.status, outcome.stdout.lines().last()), (Some(1), Some("1 passed, 3 failed")));
}

#[test]
fn no_test_is_a_failure() {
    let outcome = picky("test -", "1");
    assert_eq!((outcome.status, outcome.stdout.lines().last()), (Some(1), Some("0 passed, 0 failed")));
    picky("test absent.picky", "").is_refused("cannot read `absent.picky`");
    picky("test --fail-under 101 -", "").is_refused("from 0 to 100");
}

#[test]
fn a_folder_runs_each_test_once_and_a_broken_file_stops_no_other() {
    let folder = Folder::new();
    folder
        .write("rules/lib/tiers.picky", TIERS)
        .write("rules/.cache/old.picky", "{")
        .write("rules/notes.txt", "{");
    folder.write("rules/a.picky", "{import \"lib/tiers.picky\"} {test {tier 15} => \"silver\"}");
    assert_eq!(folder.picky("test rules rules/a.picky", "").text(), "2 passed, 0 failed\n");
    let outcome = folder.write("rules/b.picky", "{+ 1 true}").picky("test rules", "");
    assert!(
        outcome.stdout.contains("error[type-mismatch]") && outcome.stdout.ends_with("2 passed, 1 failed\n"),
        "{outcome:?}"
    );
}

#[test]
fn coverage_counts_outcomes_in_imported_files_and_writes_lcov() {
    let folder = Folder::new();
    folder
        .write("tiers.picky", TIERS)
        .write("a.picky", "{import \"tiers.picky\"} {test {if true {tier 101} \"\"} => \"tin\"}");
    let expected = "\
tiers.picky:3:21: `{even? n}` is never true
tiers.picky:3:32: the branch `\"gold\"` is never taken
tiers.picky:4:18: the branch `\"silver\"` is never taken
coverage: 57.1% (4 of 7 outcomes)
2 passed, 0 failed
";
    assert_eq!(folder.picky("test --coverage --fail-under 57 --lcov out.info a.picky", "").text(), expected);
    let record = folder.read("out.info").replace('\n', " ");
    assert!(
        record.starts_with("TN: SF:tiers.picky FN:1,tier FNDA:2,tier FNF:1 FNH:1 BRDA:3,0,0,1 "),
        "{record}"
    );
    assert!(
        record.ends_with(
            "BRDA:4,0,0,0 BRDA:5,0,0,2 BRF:7 BRH:4 DA:1,2 DA:3,2 DA:4,2 DA:5,2 LF:4 LH:4 end_of_record "
        ),
        "{record}"
    );
    assert_eq!(folder.picky("test --fail-under 58 a.picky", "").status, Some(1));
}

#[test]
fn the_optimiser_and_the_checkers_own_branches_do_not_count() {
    let arms: String = (0..20).map(|n| format!("[{{and {{= n {n}}} {{< 0 k 9}}}} {n}]")).collect();
    let table = format!("{{define {{f n k}} {{cond {arms} [else -1]}}}} {{test {{f 19 1}} => 19}}");
    let sugar = "{define {g j : Json} {Some? {ann {from-json j.a} (Option (List Number))}}} {test {g {to-json 1}} => false}";
    let tail = "{define {has? xs} {and {not {empty? xs}} {or {= {first xs} 0} {has? {rest xs}}}}}
        {test {has? {range -1_000_000 1}} => true} {test {has? {list 1}} => false}";
    for (text, share) in [(&*table, "21.7% (22 of 101"), (sugar, "100% (0 of 0"), (tail, "100% (8 of 8")] {
        let printed = picky("test --coverage -", text).text();
        assert!(printed.contains(&format!("coverage: {share} outcomes)")), "{printed}");
    }
}

#[test]
fn stubs_stand_in_for_externs_with_the_programs_types_or_their_own() {
    const USER: &str = "{define-record User [name : String] [admin? : Boolean]}";
    let (folder, stub) =
        (Folder::new(), "pub {define {find-user name} {User name {if {= name \"root\"} true false}}}");
    let rules = "{extern {find-user name : String} : User} {test {.admin? {find-user \"root\"}} => true} {find-user \"ann\"}";
    folder.write("rules.picky", [USER, rules].concat());
    assert!(folder.picky("test rules.picky", "").stdout.starts_with("skipped rules.picky:1:"));
    for types in ["{import \"rules.picky\"}", USER] {
        folder.write("stubs.picky", [types, stub].concat());
        assert_eq!(
            folder.picky("test --coverage --stubs stubs.picky .", "").text(),
            "coverage: 100% (0 of 0 outcomes)\n1 passed, 0 failed\n"
        );
        assert_eq!(
            folder.picky("run --stubs stubs.picky rules.picky", "").text(),
            "{User name: \"ann\" admin?: false}\n"
        );
    }
    for stubs in [
        "pub {define {find-user n : Number} n}",
        "{define-record User [name : String]} pub {define {find-user name} {User name}}",
    ] {
        folder
            .write("stubs.picky", stubs)
            .picky("run --stubs stubs.picky rules.picky", "")
            .fails("type-mismatch", "the stub `find-user`");
    }
    folder.picky("test --stubs absent.picky rules.picky", "").is_refused("cannot read `absent.picky`");
}

#[test]
fn junit_keeps_any_text_as_text() {
    let folder = Folder::new();
    folder.write(
        "a&b.picky",
        "/// <\"\u{1}\"> ]]>\n{test \"<\" => \"&\"}\n{test 1 => 1}\n{extern {f} : Number} {test {f} => 1}",
    );
    assert_eq!(folder.picky("test --junit out.xml a&b.picky", "").status, Some(1));
    let xml = folder.read("out.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let named = |tag| document.descendants().filter(move |node| node.has_tag_name(tag));
    let (suite, failure) = (named("testsuite").next().unwrap(), named("failure").next().unwrap());
    let totals = ["name", "tests", "failures", "errors", "skipped"].map(|key| suite.attribute(key).unwrap());
    assert_eq!(totals, ["a&b.picky", "3", "1", "0", "1"]);
    assert_eq!(failure.parent().unwrap().attribute("name"), Some("<\"\u{fffd}\"> ]]>"));
    assert!(failure.text().unwrap().contains("actual: \"<\""), "{xml}");
}

#[test]
fn it_lists_each_claim_as_proved_sampled_or_failed() {
    let text = "{claim {a n : Number} {>= {abs n} 0}}\n#[sampled] {claim {b s : String} {!= {murmur3 s 0} 7}}\n{claim {c n : Number} {!= n 7}}";
    let outcome = picky("test -", text);
    for part in [
        "proved <stdin>:1:1: a\n",
        "sampled <stdin>:2:12: b\n  it is not proved",
        "FAILED <stdin>:3:1: c\n",
        "when `n` is 7",
    ] {
        assert!(outcome.stdout.contains(part), "{part}: {}", outcome.stdout);
    }
    assert_eq!((outcome.status, outcome.stdout.lines().last()), (Some(1), Some("2 passed, 1 failed")));
}
