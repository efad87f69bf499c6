//! `picky derive`.

use crate::support::{Folder, assert_generated, picky};

#[test]
fn each_rule_is_shown_with_its_context() {
    let expected = "\
Γ ⊢ {with {x 20} {* x 1.5}} : Float   [T-Let]
├─ Γ ⊢ 20 : Float   [T-Literal]
└─ Γ, x : Float ⊢ {* x 1.5} : Float   [T-Call]
   ├─ Γ, x : Float ⊢ x : Float   [T-Variable]
   └─ Γ, x : Float ⊢ 1.5 : Float   [T-Literal]
";
    assert_eq!(picky("derive -", "{with {x 20} // twenty\n  {* x 1.5}}").text(), expected);
}

#[test]
fn the_premise_that_failed_is_marked() {
    let outcome = picky("derive -", r#"{if "yes" 1 2}"#);
    outcome.fails("type-mismatch", "<stdin>:1:5");
    let lines: Vec<&str> = outcome.stdout.lines().collect();
    assert_eq!(lines[1], r#"├─ Γ ⊢ "yes" : Boolean   [T-Literal]"#);
    assert!(lines[2].starts_with("│  ✗ type-mismatch: "), "{lines:?}");
    assert_eq!(outcome.stdout.matches('✗').count(), 1);
}

#[test]
fn definitions_are_derived_as_written_and_imports_are_not() {
    let folder = Folder::new();
    folder.write("lib.picky", "pub {define c true}");
    let text = folder.picky("derive -", r#"{import "lib.picky"} {define a b} {define b c} a"#).text();
    assert_eq!(text, ["b", "c", "a"].map(|name| format!("Γ ⊢ {name} : Boolean   [T-Variable]\n")).join("\n"));
}

#[test]
fn the_picture_in_the_manual_is_current() {
    let svg = picky("derive --format svg -", "{with {n 7} {< n 0}}").text();
    assert!(svg.contains("{&lt; n 0} : Boolean</text>"));
    assert_generated("docs/derivation.svg", &svg);
}

#[test]
fn deep_and_wide_programs_are_drawn_or_refused() {
    let deep = format!("{}1{}", "{succ ".repeat(1000), "}".repeat(1000));
    assert_eq!(picky("derive --format svg -", deep).text().matches("<path").count(), 1001);
    picky("derive -", format!("{{list {}}}", "1 ".repeat(30_000))).fails("too-large", "20000 steps");
    picky("derive -", "{+ 1").fails("syntax", "");
}
