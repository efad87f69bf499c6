//! New text is held to the promises that were compiled in.

use picky::picky;

use crate::calls::{TEXT, evaluated};

picky! {
    mod tables {
        #[budget(steps = 2_000, size = 100)]
        pub {define {alike? a : (List (List Number))  b : (List (List Number))} {= {length a} {length b}}}
    }
    mod plans {
        {define-record Plan [seats : Number]}
        #[infallible]
        pub {define {price plan : Plan} plan.seats}
    }
}

/// The rules with an edit, and with or without their attributes.
fn edits(from: &str, to: &str) -> [String; 2] {
    assert!(TEXT.contains(from));
    let edited = TEXT.replace(from, to);
    [edited.lines().filter(|line| !line.starts_with("#[")).collect::<Vec<_>>().join("\n"), edited]
}

#[track_caller]
fn assert_refused(text: &str, code: &str, words: &str) {
    let error = evaluated::Module::load(text).unwrap_err();
    assert!(error.code() == code && error.to_string().contains(words), "{error}");
}

#[test]
fn an_edit_is_held_to_both_promises_whether_or_not_it_repeats_them() {
    for text in edits("900", "950") {
        assert_eq!(evaluated::Module::load(&text).unwrap().magnitudes(&[10]), [9]);
    }
    for text in edits("{clamp 0 500 account.seats}", "account.seats") {
        assert_refused(&text, "may-fail", "`price` is infallible");
    }
    for text in edits("(List String)} ns}", "(List String)} {reverse ns}}") {
        assert_refused(&text, "over-budget", "its budget is 20");
    }
}

#[test]
fn an_edit_cannot_raise_its_budget_and_keeps_promises_of_its_own() {
    let [_, slow] = edits("(List String)} ns}", "(List String)} {reverse ns}}");
    assert_refused(&slow.replace("steps = 20,", "steps = 1_000_000,"), "over-budget", "its budget is 20");
    assert_refused(&TEXT.replace("steps = 5_000", "steps = 50"), "over-budget", "its budget is 50");
}

#[test]
fn an_infallible_function_cannot_start_to_call_an_extern_that_may_fail() {
    for text in edits("{clamp 0 9 n}", "{parse \"1\"}") {
        assert_refused(&text, "may-fail", "a call of the extern `parse` may fail");
    }
    for text in edits("{clamp 0 9 n}", "{string-length {echo \"ab\"}}") {
        assert_eq!(evaluated::Module::load(&text).unwrap().magnitudes(&[0]), [2]);
    }
}

#[test]
fn a_generic_function_is_proved_at_the_type_that_rust_calls_it_with() {
    let load = |body| tables::Module::load(&format!("pub {{define {{alike? a b}} {body}}}"));
    assert!(load("true").unwrap().is_alike(&[], &[]).unwrap());
    assert_eq!(load("{= a b}").unwrap_err().code(), "over-budget");
    let flat = plans::Module::load("pub {define {price plan} 7}").unwrap();
    assert_eq!(flat.price(&plans::Plan { seats: 1 }), 7);
}
