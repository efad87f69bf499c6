//! The proofs give an answer, and the right one, on short texts that once got a wrong one or none.

use crate::support::outcome;

/// A function that stands for 4ⁿ uses of an expression on `x`.
fn fanned_out(prelude: &str, ty: &str, expression: &str, levels: usize) -> String {
    let level =
        |n| format!("{{define {{h{} x : {ty}}} {{and {}}}}}\n", n + 1, format!("{{h{n} x}}").repeat(4));
    let helpers: String = (0..levels).map(level).collect();
    format!(
        "{prelude} {{define {{h0 x : {ty}}} {expression}}} {helpers} #[infallible] pub {{define {{f x : {ty}}} {{h{levels} x}}}}"
    )
}

#[test]
fn a_long_tag_is_part_of_the_data() {
    assert_eq!(outcome(include_str!("faults/long-tag.picky")), "may-fail");
}

#[test]
fn a_constant_that_fails_is_refused_before_any_run() {
    let error = picky::check(include_str!("faults/failing-constant.picky")).unwrap_err();
    assert_eq!((error.code(), error.message()), ("division-by-zero", "cannot compute `k` ahead of time"));
}

#[test]
fn a_pattern_is_read_once_however_often_the_walk_meets_it() {
    picky::check(include_str!("faults/slow-check.picky")).unwrap();
}

#[test]
fn patterns_are_compiled_when_the_text_is_checked_and_count_against_its_limit() {
    let text = include_str!("faults/slow-first-use.picky");
    assert_eq!(outcome(text), "true");
    assert_eq!(outcome(&format!(r#"{{and {text} {{matches? "" r"\w{{300}}2"}}}}"#)), "too-large");
}

#[test]
fn a_type_that_doubles_at_each_level_has_no_bound() {
    let text = "{define-type (T 'a) [Last 'a] [More (T (Pair 'a 'a))]}
                #[budget(steps = 1_000_000, size = 9)] pub {define {f t : (T Number)} {= t t}}";
    assert_eq!(outcome(text), "over-budget");
}

#[test]
fn work_on_wide_values_and_large_bounds_is_counted() {
    let fields = |count: usize, ty: &str| (0..count).map(|at| format!("[f{at} : {ty}]")).collect::<String>();
    let wide = format!("{{define-record R {}}}", fields(5_000, "Number"));
    let lists = format!("{{define-record R {}}}", fields(300, "(List Number)"));
    let texts =
        [fanned_out(&wide, "R", "{> {.f1 {update x f0: 1}} 0}", 10), fanned_out(&lists, "R", "{= x x}", 10)];
    for text in texts {
        assert_eq!(outcome(&text), "too-large");
    }
}

#[test]
fn a_group_that_is_repeated_no_times_still_counts() {
    let matching =
        |groups| format!(r#"{{matches? "é" r"(?:{}){{0}}(\b)\w{{0,300}}\pN"}}"#, "()".repeat(groups));
    assert_eq!([outcome(&matching(1)), outcome(&matching(2_000))], ["false", "bad-literal"]);
}

#[test]
fn a_class_that_is_merged_from_many_tables_is_paid_for() {
    let text = format!(r#"{{matches? "" r"{}"}}"#, r"\p{Age=16.0}{0}".repeat(5_000));
    assert_eq!(outcome(&text), "too-large");
}
