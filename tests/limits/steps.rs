//! Every primitive pays for its work.

use picky::Limits;
use picky_core::runtime::library::PrimitiveId;

use crate::outcome;
use crate::workloads::{LINEAR, QUICK, program};

const SIZE: usize = 2_000;

fn limits() -> Limits {
    Limits::default().steps(250 * SIZE as u64)
}

#[test]
fn every_primitive_that_handles_data_of_any_size_has_a_workload() {
    for primitive in PrimitiveId::all().map(PrimitiveId::get) {
        let (name, signature) = (primitive.names[0], primitive.signature());
        let handles_data =
            ["List", "Map", "Set", "String", "Stream", "'", "{"].iter().any(|it| signature.contains(it));
        let is_arithmetic = ["+", "-", "*", "/", "min", "max", "abs"].contains(&name);
        let mut words = LINEAR.iter().chain(QUICK).flat_map(|workload| workload.split(['{', '}', ' ']));
        assert!(
            !handles_data
                || is_arithmetic
                || ["error", "implies"].contains(&name)
                || words.any(|it| it == name),
            "{name}"
        );
    }
}

#[test]
fn long_work_runs_out_of_steps() {
    for workload in LINEAR {
        assert_eq!(outcome(&program(workload, SIZE, 1), limits()), "1", "{workload}");
        assert_eq!(outcome(&program(workload, SIZE, 2_000), limits()), "step-limit", "{workload}");
    }
}

#[test]
fn quick_work_takes_few_steps() {
    for workload in QUICK {
        assert_eq!(outcome(&program(workload, SIZE, 2_000), limits()), "2000", "{workload}");
    }
}

#[test]
fn building_in_a_fold_takes_steps_in_proportion() {
    let builds = [
        "{length {fold {fun {all n} {cons n all}} empty {range 0 20_000}}}",
        "{length {reverse {fold {fun {all n} {append all {list n}}} empty {range 0 20_000}}}}",
        r#"{string-length {trim {fold {fun {all _} {string-append all "a"}} "" {range 0 20_000}}}}"#,
        r#"{string-length {trim {fold {fun {all _} {format "a{all}"}} "" {range 0 20_000}}}}"#,
        "{dict-size {fold {fun {all n} {dict-set n n all}} {dict} {range 0 20_000}}}",
        "{dict-size {fold {fun {all n} {dict-merge all {dict n n}}} {dict} {range 0 20_000}}}",
    ];
    for build in builds {
        assert_eq!(outcome(build, Limits::default().steps(1_000_000)), "20000", "{build}");
    }
}

#[test]
fn work_that_could_never_finish_is_refused_before_it_starts() {
    let megabyte = r#"{fold {fun {s _} {string-append s s}} "a" {range 0 20}}"#;
    let works = [
        ("{range 0 9223372036854775807}", "memory-limit"),
        ("{sum {range -9223372036854775808 9223372036854775807}}", "step-limit"),
        (r#"{replace s "a" s}"#, "memory-limit"),
        ("{join {map {fun {_} s} {range 0 5_000}} s}", "memory-limit"),
        (r#"{glob? s {string-append "*" s "b"}}"#, "step-limit"),
        ("{fold {fun {all _} {append all all}} {list 1} {range 0 64}}", "memory-limit"),
    ];
    for (work, code) in works {
        assert_eq!(outcome(&format!("{{with {{s {megabyte}}} {work}}}"), Limits::default()), code, "{work}");
    }
}

#[test]
fn a_collection_that_frees_nothing_is_paid_for() {
    // The long String is never built, but it only just fits, so each append asks for a collection.
    let text = r#"
        {define {rope n} {if {<= n 0} "" {with {h {rope {/ n 2}}} {string-append h h {if {odd? n} "x" ""}}}}}
        {define {spin live big} {+ {count {fun {_} {= "" {with {s {string-append big "x"}} s}}} {range 0 20_000}} {length live}}}
        {spin {range 0 10_000} {rope LENGTH}}"#;
    let limits = Limits::default().steps(1_000_000).memory(4 << 20);
    assert_eq!(outcome(&text.replace("LENGTH", "1_000_000"), limits), "10000");
    assert_eq!(outcome(&text.replace("LENGTH", "3_870_000"), limits), "step-limit");
}

#[test]
fn a_wide_call_pays_for_each_argument() {
    let many = |word: &str| word.repeat(5_000);
    let parameters: String = (0..5_000).map(|at| format!(" p{at}")).collect();
    let calls = [
        format!("{{string-append{}}}", many(" s")),
        format!(r#"{{format "{}"}}"#, many("{s}")),
        format!("{{wide{}}}", many(" s")),
    ];
    for call in calls {
        let text = format!(
            r#"{{define rec {{wide{parameters}}} {{if true p0 {{wide{parameters}}}}}}} {{define rec {{once s}} {{if true {call} {{once s}}}}}}
               {{count {{fun {{_}} {{= "" {{once ""}}}}}} {{range 0 1_000}}}}"#
        );
        assert_eq!(outcome(&text, Limits::default().steps(100_000)), "step-limit");
        assert_eq!(outcome(&text, Limits::default()), "1000");
    }
}
