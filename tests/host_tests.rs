//! Tests that reach an `extern`.

mod support;

use picky::picky;
use support::scratch::Scratch;

fn seats(team: &str) -> Result<usize, &'static str> {
    if team.is_empty() { Err("no such team") } else { Ok(team.len()) }
}

picky! {
    #[bind(seats = seats)]
    #[native]
    mod pricing {
        {extern {seats team : String} : Number}
        {define rates {list 100 200}}
        {define ops {seats "ops"}}
        pub {define {price team : String} {* {sum rates} {seats team}}}
        {test {price "ops"} => 900} {test ops => 3}
    }
}

const RULES: &str = "{extern {seats team : String} : Number} pub {define {price team} {seats team}}";

#[test]
fn load_runs_them_with_the_bound_functions() {
    let load = |tests: &str| pricing::Module::load(&format!("{RULES} {tests}"));
    assert_eq!(load(r#"{test {price "ab"} => 2}"#).unwrap().price("abc").unwrap(), 3);
    let error = load(r#"{test {price ""} => 0} {test {price "ab"} => 7}"#).unwrap_err();
    assert_eq!(error.codes().collect::<Vec<_>>(), ["test-failed", "test-failed"]);
    assert!(error.to_string().contains("no such team"), "{error}");
}

#[test]
fn with_no_host_only_they_are_skipped() {
    let check = |rest: &str| picky::check(&format!(r#"{RULES} {{test {{price "ab"}} => 7}} {rest}"#));
    assert_eq!(check("1").unwrap().run().unwrap().to_string(), "1");
    let error = check(r#"{test {if true 1 {price "ab"}} => 2}"#).unwrap_err();
    assert_eq!(error.codes().collect::<Vec<_>>(), ["test-failed"]);
}

#[test]
fn they_are_rust_tests_that_can_fail() {
    let scratch = Scratch::new("host-tests");
    scratch.write(
        "src/lib.rs",
        r#"#![no_std] #![no_implicit_prelude] #![forbid(unused, nonstandard_style)]
        fn twice(n: i64) -> i64 { 2 * n }
        ::picky::picky! { #[bind(twice = twice)] pub mod rules {
            {extern {twice n : Number} : Number}
            {test {twice 2} => 4}
            {test {twice 2} => 5}
        } }"#,
    );
    let printed = String::from_utf8(scratch.cargo(&["test", "--lib"]).stdout).unwrap();
    for words in
        ["1 passed; 1 failed", "rules::picky_tests::line_6", "lib.rs:6:13", "actual: 4", "expected: 5"]
    {
        assert!(printed.contains(words), "`{words}` is not in {printed}");
    }
}
