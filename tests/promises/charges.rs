//! A call takes no more steps than its bound, and its steps bound its time.

use std::collections::{BTreeMap, HashSet};

use picky::{Limits, picky};
use picky_core::compiler::program::{Analysis, Source};
use serde_json::Value;

use crate::support::outcome;

picky! {
    mod tables = "tests/promises/faults/budget-host-table.picky";
    mod objects = "tests/promises/objects.picky";
    mod floats { pub {define {sorted x : Float} {format "{}" {sort {list {/ x x} 1.0 {- {/ x x}} {/ 0.0 0.0} -0.0}}}} }
    #[native]
    mod native_floats {
        pub {define {sorted x : Float} {format "{}" {sort {list {/ x x} 1.0 {- {/ x x}} {/ 0.0 0.0} -0.0}}}}
    }
}

/// Limits with exactly the steps of a function's bound.
fn bound(text: &str, name: &str, size: u64) -> Limits {
    let steps = Analysis::of(&Source::text("rules", text.as_bytes()), |analysis| {
        analysis.cost(analysis.interface.functions().find(|it| it.name.text == name)?).steps(size)
    });
    Limits::default().steps(steps.unwrap() as u64)
}

fn run(text: &str, limits: Limits) -> String {
    let result = picky::check(text).unwrap().with_limits(limits).run();
    result.map_or_else(|error| error.code().to_owned(), |value| value.to_string())
}

#[test]
fn a_float_with_all_its_digits_is_within_its_budget() {
    let shown = run(include_str!("faults/budget-float.picky"), Limits::default().steps(900));
    assert_eq!(shown, format!("\"{:.2}\"", 1e308));
}

#[test]
fn a_table_of_the_hosts_is_copied_once_however_often_it_is_changed() {
    let (text, xs) = (include_str!("faults/budget-host-table.picky"), (0..1_000).collect::<Vec<i64>>());
    let (set, map) = (HashSet::<i64>::from_iter(xs.clone()), BTreeMap::from_iter(xs.iter().map(|&x| (x, x))));
    let limited = |name| tables::Module::default().with_limits(bound(text, name, 1_000));
    assert_eq!(limited("g").g(&set, &HashSet::<i64>::new(), &xs).unwrap(), 1_000);
    assert_eq!(limited("f").f(&map, &xs).unwrap(), 1_000);

    let object: Value = xs[1..].iter().map(|x| (x.to_string(), Value::Null)).collect();
    let limits = bound(include_str!("objects.picky"), "changes", 1_000);
    assert_eq!(
        objects::Module::default().with_limits(limits).changes(&object, &object.clone(), &xs).unwrap(),
        1_000
    );
}

#[test]
fn the_size_of_a_recursive_value_counts_the_nodes_of_every_type_in_it() {
    let text = include_str!("faults/budget-nested.picky");
    let nested =
        |outer: usize, inner: usize| text.replace("{t 100 {e 100}}", &format!("{{t {outer} {{e {inner}}}}}"));
    // It has 10 nodes of `T`, and 9 of those have 10 of `E`.
    assert_eq!(run(&nested(10, 10), bound(text, "f", 100)), "0");
    assert_eq!(run(text, bound(text, "f", 100 + 99 * 100)), "0");
}

#[test]
fn the_size_of_a_json_is_at_least_that_of_its_longest_string() {
    let (text, long) = (include_str!("objects.picky"), Value::from("é".repeat(500)));
    let limited = objects::Module::default().with_limits(bound(text, "codes", 1_000));
    assert_eq!(limited.codes(&long).unwrap(), 500);
}

#[test]
fn an_equality_reads_no_more_of_a_version_or_a_zone_than_the_smaller_has() {
    let text = include_str!("objects.picky");
    let limited = |name| objects::Module::default().with_limits(bound(text, name, 100_000));
    let long = semver::Version::parse(&format!("1.0.0-{}", "a".repeat(100_000))).unwrap();
    assert!(!limited("first-release?").is_first_release(&long).unwrap());
    assert_eq!(limited("zones").zones().unwrap(), 0);
}

#[test]
fn folding_the_case_of_a_class_is_paid_for_however_the_flag_is_spelled() {
    let limits = Limits::default().steps(20_000);
    for flags in ["(?i)", "(?x)( ?i)", "(?x:a)(?-i)|(?im)"] {
        let pattern = format!(r#"{{Some? {{string->regex r"{flags}[\x00-\x{{10FFFF}}]"}}}}"#);
        assert_eq!(run(&pattern, limits), "step-limit", "{flags}");
    }
    for pattern in [r"(?i:a)[\x00-\x{10FFFF}]", "(?i)[a-z]", r"(?i)\w"] {
        assert_eq!(run(&format!(r#"{{Some? {{string->regex r"{pattern}"}}}}"#), limits), "true", "{pattern}");
    }
    assert_eq!(
        run(include_str!("faults/slow-case-folding.picky"), Limits::default().steps(1_000_000)),
        "step-limit"
    );
}

#[test]
fn a_replacement_full_of_unclosed_braces_is_read_once() {
    assert_eq!(outcome(include_str!("faults/slow-replacement.picky")), "400000");
}

#[test]
fn every_nan_sorts_last_on_both_back_ends() {
    for sorted in [floats::sorted, native_floats::sorted] {
        assert_eq!(sorted(0.0).unwrap(), "{list -0.0 1.0 NaN NaN NaN}");
    }
}
