//! `picky repl`, with piped input.

use std::sync::Arc;

use picky_core::runtime::values::Limits;
use picky_core::tools::Session;

use crate::support::{Folder, Outcome, picky};

/// Asserts the output, and the code of each error in turn.
#[track_caller]
fn assert_session(outcome: &Outcome, stdout: &str, codes: &[&str]) {
    let found: Vec<_> =
        outcome.stderr.lines().filter_map(|it| Some(it.strip_prefix("error[")?.split_once(']')?.0)).collect();
    assert_eq!(
        (outcome.status, outcome.stdout.as_str(), &found[..]),
        (Some(0), stdout, codes),
        "{}",
        outcome.stderr
    );
}

#[test]
fn definitions_persist_and_inputs_may_span_lines() {
    let script = "{define-record P [x : Number 1]}\r\n\n// note\n{define {f p}\n  {+ p.x\n 1}}\n{f {P}}\n\"a\nb\"\nf\n{fun {x} x}\n:type {map f\n empty}\n:q\n1";
    let expected = "type P\nf : (P -> Number)\n2 : Number\n\"a\\nb\" : String\n<fun> : (P -> Number)\n<fun> : ('a -> 'a)\n(List Number)\n";
    assert_session(&picky("repl", script), expected, &[]);
}

#[test]
fn an_error_loses_nothing_and_adds_nothing() {
    let script = "{define x 1}\n{define x {+ 1 true}}\n{define x {/ 1 0}}\n{define {f n} {f n}}\nf\n}\n{test x => 2}\nx\n{+ x";
    let codes = [
        "type-mismatch",
        "division-by-zero",
        "termination",
        "unbound-name",
        "syntax",
        "test-failed",
        "syntax",
    ];
    assert_session(&picky("repl", script), "x : Number\n1 : Number\n", &codes);
}

#[test]
fn errors_point_into_the_input_that_holds_the_fault() {
    let outcome = picky("repl", "{define é 0}\n{define {f n}\n  {/ n é}}\n{f 1}\n{f  \"a\"}");
    assert_session(&outcome, "é : Number\nf : (Number -> Number)\n", &["division-by-zero", "type-mismatch"]);
    assert!(
        outcome.stderr.contains("<input 2>:2:3") && outcome.stderr.contains("<input 4>:1:5"),
        "{outcome:?}"
    );
}

#[test]
fn a_redefinition_reaches_its_users_unless_it_breaks_them() {
    let script = "{define a 1} {define b {+ a 1}} {test b => 2}\n{define a 10}\nb\n{define a true}\nb\n:forget a\n:forget b\n{define a true}\n:reset\na";
    let expected = "a : Number\nb : Number\na : Number\n11 : Number\n11 : Number\na : Boolean\n";
    assert_session(&picky("repl", script), expected, &["type-mismatch", "unbound-name", "unbound-name"]);
}

#[test]
fn a_redefinition_cannot_close_an_unproved_cycle() {
    let script = "{define {f n : Number} n}\n{define {g n} {f n}}\n{define {f n : Number} {g n}}\n{g 1}";
    let expected = "f : (Number -> Number)\ng : (Number -> Number)\n1 : Number\n";
    assert_session(&picky("repl", script), expected, &["termination"]);
}

#[test]
fn totality_and_limits_apply() {
    let spin = "{define rec {spin n : Number} : Number {spin n}}\n";
    assert_session(&picky("repl --total", spin), "", &["termination"]);
    assert_session(&picky("repl", format!("#![total]\n{spin}")), "", &["termination"]);
    let outcome = picky("repl --max-steps 1000", format!("{spin}{{spin 1}}\n:type {{spin 1}}"));
    assert_session(&outcome, "spin : (Number -> Number)\nNumber\n", &["step-limit"]);
}

#[test]
fn an_input_does_not_pay_for_definitions_that_it_does_not_use() {
    let script: String = (0..5).map(|n| format!("{{define x{n} {{sum {{range 0 3000}}}}}}\n")).collect();
    assert!(picky("repl --max-steps 12000", script + "x4").text().ends_with("\n4498500 : Number\n"));
}

#[test]
fn load_takes_private_names_and_follows_imports() {
    let folder = Folder::new();
    folder.write("rules/lib.picky", "pub {define base 40}");
    folder
        .write("rules/main.picky", "#![total]\n{import \"lib.picky\"}\n{define {f n}\n  {/ base n}}\n{f 2}");
    let outcome =
        folder.picky("repl", ":load rules/main.picky\n:l rules/main.picky\n{f 0}\n:load absent\nbase");
    let loaded = "f : (Number -> Number)\n20 : Number\n".repeat(2);
    assert_session(&outcome, &(loaded + "40 : Number\n"), &["division-by-zero", "import"]);
    assert!(outcome.stderr.contains("main.picky:4:3"), "{outcome:?}");
}

#[test]
fn loading_again_drops_what_the_file_no_longer_defines() {
    let (folder, mut session) = (Folder::new(), Session::new(false, Limits::default(), Arc::default()));
    session.load(&folder.write("a.picky", "{define old 1}").path("a.picky")).unwrap();
    session.load(&folder.write("a.picky", "{define new 1}").path("a.picky")).unwrap();
    assert_eq!(session.type_of("", b"new").unwrap().as_deref(), Some("Number"));
    assert_eq!(session.type_of("", b"old").unwrap_err().code(), "unbound-name");
}

#[test]
fn completion_knows_the_session_and_the_unfinished_input() {
    let mut session = Session::new(false, Limits::default(), Arc::default());
    session.enter("", b"{define-record Stone [weight : Number]} {define string-lights {Stone 1}}").unwrap();
    let names = |before| session.completions(before, "").into_iter().map(|it| it.name).collect::<Vec<_>>();
    assert_eq!(names("{fun {string-list} {+ 1 string-l"), ["string-list", "string-lights", "string-length"]);
    assert_eq!(names("string-lights."), ["weight"]);
}

#[test]
fn a_wrong_command_says_where_help_is() {
    let outcome = picky("repl", ":frob\n:type\n:help");
    assert!(outcome.stderr.contains("`:frob` is not a command") && outcome.stderr.contains("`:type` needs"));
    assert!(outcome.stdout.contains(":load FILE"));
}

#[test]
fn a_later_datatype_may_share_a_variant_name() {
    let outcome = picky("repl", "{define-type A [Up]}\n{define-type B [Up]}\nB::Up\nUp\n");
    assert_session(&outcome, "type A\ntype B\n{Up} : B\n", &["ambiguous-variant"]);
}

#[test]
fn a_skipped_test_does_not_pass_for_one_that_ran() {
    let printed = picky("repl", "{extern {now} : Number}\n{test {now} => 1}\n2\n").text();
    assert_eq!(printed.matches("note: skipped the test at").count(), 1, "{printed}");
}
