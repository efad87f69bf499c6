//! The line on which a violation is put, for each way in which a rule may be written.

use crate::support::Folder;

const TYPES: &str = r#"{define-record Box [name : String] [size : Number] [open? : Boolean false] [owner : (Option String)]}
{define-record Shelf [label : String] [public? : Boolean] [boxes : (List Box)] [tags : (Map String String)]}
{define-record Finding [name : String] [note : String]}
{define {unless ok? : Boolean  note : String} {if ok? empty {list note}}}
{define {big? box : Box} {> box.size 5}}
{define {describe box : Box} {format "{box.name} is {}" {if box.open? "open" "shut"}}}
"#;

const SHELF: &str = "# The first line.
label: top
public?: true
boxes:
  - name: a
    size: 9
    owner: ann
  - name: b
    size: 1
    open?: true
  - name: c
    size: 7
    open?: true
tags:
  team: web
  Odd: x
";

fn marks(program: &str, data: &str) -> String {
    let folder = Folder::new();
    folder.write("r.picky", program).write("a.yaml", data);
    folder.picky("run --assert --report github r.picky --input a.yaml", "").violations()
}

fn lines(marks: &str) -> Vec<usize> {
    marks.lines().map(|mark| mark.split([',', '=']).nth(3).unwrap().parse().unwrap()).collect()
}

#[track_caller]
fn assert_lines(body: &str, expected: &[usize]) {
    assert_eq!(lines(&marks(&format!("{TYPES} {{fun {{s : Shelf}} {body}}}"), SHELF)), expected, "{body}");
}

#[test]
fn a_filter_marks_the_value_that_it_tests() {
    assert_lines("{filter big? s.boxes}", &[6, 12]);
    assert_lines("{map describe {filter big? s.boxes}}", &[6, 12]);
    assert_lines("{with {big {filter big? s.boxes}} {reverse {map describe big}}}", &[12, 6]);
    assert_lines("{map .name {filter {fun {b} b.open?} {filter big? s.boxes}}}", &[13]);
    assert_lines("{filter {fun {n} {> n 5}} {map {fun {b} {+ b.size 1}} s.boxes}}", &[6, 12]);
    assert_lines("{list->set {map describe {sort-by .size {filter big? s.boxes}}}}", &[6, 12]);
    assert_lines("{filter {fun {key} {!= key {downcase key}}} {dict-keys s.tags}}", &[16]);
    assert_lines("{filter big? {if s.public? s.boxes empty}}", &[6, 12]);
}

#[test]
fn a_branch_marks_the_value_that_has_chosen_it() {
    assert_lines(r#"{flat-map {fun {b} {unless {not {big? b}} "too big"}} s.boxes}"#, &[6, 12]);
    assert_lines(r#"{append {unless {not s.public?} "public"} {unless {= s.label "low"} "high"}}"#, &[3, 2]);
    assert_lines(
        "{flat-map {fun {b} {cond [b.open? {list b.name}] [{big? b} {list b.name}] [else empty]}} s.boxes}",
        &[6, 10, 13],
    );
    assert_lines(
        "{flat-map {fun {b} {if {and s.public? {big? b}} {list {describe b}} empty}} s.boxes}",
        &[6, 12],
    );
    assert_lines(
        r#"{flat-map {fun {b} {cases b.owner [{Some who} {list "owned"}] [None empty]}} s.boxes}"#,
        &[7],
    );
    assert_lines("{fold {fun {found b} {if {big? b} {cons \"big\" found} found}} empty s.boxes}", &[6, 12]);
    assert_lines("{if-some {[b {find big? s.boxes}]} {list {describe b}} empty}", &[6]);
    assert_lines(r#"{unless {empty? {filter big? s.boxes}} "some are big"}"#, &[6]);
}

#[test]
fn a_search_marks_the_element_that_it_has_found() {
    let names = "{map .name s.boxes}";
    assert_lines(&format!(r#"{{not {{member? "c" {names}}}}}"#), &[11]);
    assert_lines(&format!(r#"{{unless {{not {{member? "B" {{map upcase {names}}}}}}} "has b"}}"#), &[8]);
    assert_lines(&format!(r#"{{subset? {{list->set {names}}} {{set "a" "b"}}}}"#), &[11]);
    assert_lines(&format!(r#"{{not {{overlaps? {{set "b"}} {{list->set {names}}}}}}}"#), &[8]);
    assert_lines(&format!(r#"{{intersection {{list->set {names}}} {{set "b" "c" "d"}}}}"#), &[8, 11]);
    assert_lines(&format!(r#"{{difference {{list->set {names}}} {{set "b"}}}}"#), &[5, 11]);
    assert_lines(r#"{filter {fun {b} {member? b.size {list 1 7}}} s.boxes}"#, &[9, 12]);
}

#[test]
fn later_steps_keep_the_mark() {
    let findings = r#"{flat-map {fun {b} {if {big? b} {list {Finding b.name "big"}} empty}} s.boxes}"#;
    assert_lines(&format!(r#"{{map .note {{filter {{fun {{f}} {{!= f.name "a"}}}} {findings}}}}}"#), &[12]);
    assert_lines(&format!("{{take 5 {{unique {{map .name {findings}}}}}}}"), &[6, 12]);
    assert_lines(&format!("{{with {{both {{Pair {findings} 1}}}} both.first}}"), &[6, 12]);
}

#[test]
fn what_is_absent_is_marked_on_what_lacks_it() {
    assert_lines(r#"{flat-map {fun {b} {unless {Some? b.owner} "no owner"}} s.boxes}"#, &[8, 11]);
    assert_lines(r#"{filter {fun {key} {not {dict-has? key s.tags}}} {list "team" "cost"}}"#, &[15]);
    assert_lines(r#"{list "always"}"#, &[2]);
}

#[test]
fn a_boolean_is_marked_where_it_became_false() {
    assert_lines("{all? {fun {b} {not b.open?}} s.boxes}", &[10]);
    assert_lines(r#"{and {= s.label "top"} {not {any? big? s.boxes}}}"#, &[6]);
    let mark = marks(
        "{fun {j : Json} {<= {or-else 0 {from-json j.spec.replicas}} 5}}",
        "a: 1\nspec:\n  replicas: 9",
    );
    let message = "the rule is not met: `{<= {or-else 0 {from-json j.spec.replicas}} 5}` is false";
    assert_eq!(mark, format!("::error file=a.yaml,line=3,col=13,title=violation::{message}\n"));
}

#[test]
fn json_and_recursion_are_followed() {
    let program = r#"{define {secrets j : Json} : (List String)
          {append
            {if {= {from-json j.secret} {Some true}} {list "a secret"} empty}
            {flat-map secrets {or-else empty {option-flat-map json->list j.parts}}}}}
        secrets"#;
    assert_eq!(
        lines(&marks(program, "parts:\n- {}\n- parts:\n  - secret: true\n- a: 1\n  secret: true")),
        [4, 6]
    );
}

#[test]
fn thousands_of_violations_each_have_their_line() {
    let data: String = (0..20_004).map(|n| format!("- name: a\n  size: {}\n", n % 2 * 9)).collect();
    let program = format!(
        r#"{TYPES} {{fun {{boxes}} {{flat-map {{fun {{b}} {{unless {{not {{big? b}}}} "big"}}}} boxes}}}}"#
    );
    // The last two are past those that a trail keeps.
    assert_eq!(lines(&marks(&program, &data)), (1..=10_000).map(|n| 4 * n).chain([1, 1]).collect::<Vec<_>>());
}

#[test]
fn a_secret_is_marked_and_not_shown() {
    let program = r#"{define-record R [a : Number] #[secret] [key : String]} {fun {r : R} {= r.key "x"}}"#;
    let mark = marks(program, "a: 1\nkey: hunter2");
    assert!(lines(&mark) == [2] && !mark.contains("hunter2"), "{mark}");
}
