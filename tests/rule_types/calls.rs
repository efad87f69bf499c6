//! Calls between a rule and its module, which are separate code.

use picky::{Limits, LoadOptions, picky};

picky! {
    mod shared {
        {define {iterate f  times : Number  value} {if {<= times 0} value {iterate f {- times 1} {f value}}}}
        pub {define {long n : Number} : String
          {iterate {fun {text} {string-append text {format "{}," {string-length text}}}} n ""}}
        pub {define {depth n : Number} : Number {if {<= n 0} 0 {+ 1 {depth {- n 1}}}}}
        pub {define {nothing} : Number {rec {f {fun {n} {if {<= n 0} 7 {f {- n 1}}}}} {f 1}}}
        pub {define words {list "a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r"}}

        {define-record Step [name : String] [apply : ((Number -> Number) Number -> Number)]}
        {define {after f : (Number -> Number)  n : Number} {if {< n 0} 0 {f {- n 1}}}}
        {define-record Kit [step : Step {Step "tail" after}]}
        pub {define-rule {Any n : Number} : Number}
    }
}

fn any(text: &str) -> shared::Any {
    shared::Any::parse_with(text, &LoadOptions::default().allow_rec()).unwrap()
}

#[test]
fn a_loop_of_tail_calls_through_both_takes_no_room() {
    let rule =
        any("{with {bounce {.apply {.step {Kit}}}} {rec {f {fun {n} {if {= n 0} 42 {bounce f n}}}} {f n}}}");
    assert_eq!(rule.with_limits(Limits::default().memory(4_000)).call(200_000).unwrap(), 42);
}

#[test]
fn deep_recursion_through_both_meets_the_memory_limit_and_not_the_stack() {
    let rule = any(
        "{with {bounce {.apply {.step {Kit}}}} {rec {f {fun {n} {if {= n 0} 0 {+ 1 {bounce f n}}}}} {f n}}}",
    );
    assert_eq!(rule.call(100_000).unwrap(), 100_000);
    assert_eq!(
        rule.with_limits(Limits::default().memory(100_000)).call(100_000).unwrap_err().code(),
        "memory-limit"
    );
    assert_eq!(any("{+ {nothing} {depth n}}").call(50_000).unwrap(), 50_007);
}

#[test]
fn a_collection_in_either_keeps_what_the_other_holds() {
    let text = r#"{with {bounce {.apply {.step {Kit}}}}
        {rec {f {fun {n} {if {= n 0} 0
          {let {[own {format "{}-{}" n {long 3}}] [below {bounce f n}] [waste {long 40}]}
            {+ below {string-length own} {if {ends-with? own "-0,2,4,"} 0 1_000_000} {- {string-length waste} 120}}}}}}
          {f n}}}"#;
    for memory in (6_000..12_000).step_by(211) {
        assert_eq!(
            any(text).with_limits(Limits::default().memory(memory)).call(20).unwrap(),
            20 * 7 + 9 + 22,
            "{memory}"
        );
    }
}

#[test]
fn lookups_find_the_constants_of_both() {
    let own: String = (0..40).map(|at| format!(" \"w{at}\"")).collect();
    let rule = any(&format!(
        r#"{{count {{fun {{word}} {{or {{member? word words}} {{member? word {{list {own}}}}} {{member? word {{cons "own" words}}}}}}}}
             {{list "r" "own" "z" {{format "w{{}}" n}}}}}}"#
    ));
    assert_eq!([39, 40].map(|n| rule.call(n).unwrap()), [3, 2]);
}
