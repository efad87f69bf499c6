//! Patterns and texts that are made to take long, or to take much.

use picky::Limits;

use crate::code;
use crate::counting::peak;

const MEMORY: usize = 4 << 20;

fn limits() -> Limits {
    Limits::default().steps(1_000_000).memory(MEMORY)
}

#[track_caller]
fn assert_stops<T: std::fmt::Debug + Send>(
    limit: &str,
    call: impl FnOnce() -> Result<T, picky::Error> + Send,
) {
    let (result, peak) = peak(call);
    assert_eq!(code(result).unwrap_err(), limit);
    assert!(peak <= 2 * MEMORY, "{peak}");
}

on_both_back_ends! {
    mod rules = "tests/extensions/hostile.picky";

    fn limited() -> rules::Module {
        rules::Module::default().with_limits(limits())
    }

    #[test]
    fn what_makes_other_engines_backtrack_is_cheap() {
        let text = "a".repeat(10_000) + "!";
        for pattern in ["^(a+)+$", "^(a|aa)*$", "^(a*)*b"] {
            assert_eq!(limited().search(&text, pattern).unwrap(), Some(false));
        }
    }

    #[test]
    fn a_pattern_that_is_too_deep_or_too_large_is_none() {
        let deep = "(".repeat(2_000) + &")".repeat(2_000);
        for pattern in [&deep, "((a{1000}){1000}){1000}", r"\pL{5000}", "a{4294967295}"] {
            assert_eq!(limited().search("a", pattern).unwrap(), None);
        }
    }

    #[test]
    fn compiling_is_paid_for_first() {
        let (long, folded) = ("a".repeat(1 << 20), format!("(?i){}", r"[\x00-\x{10FFFF}]".repeat(100)));
        assert_stops("step-limit", || limited().search("a", &long));
        assert_stops("step-limit", || limited().search("a", &folded));
        assert_stops("memory-limit", || limited().search("a", &long[..100_000]));
        assert_stops("memory-limit", || limited().search("a", r"\w{100}"));
        assert_stops("step-limit", || limited().compile_many(1_000_000));
    }

    #[test]
    fn what_has_been_compiled_is_freed() {
        let (count, peak) = peak(|| limited().compile_many(400));
        assert_eq!((count.unwrap(), peak <= 2 * MEMORY), (400, true), "{peak}");
    }

    #[test]
    fn searching_is_paid_for_first() {
        let text = "ab".repeat(500_000);
        assert_stops("step-limit", || limited().search(&text, "a[ab]{500}c"));
        assert_stops("step-limit", || limited().groups(&text[..10_000], &"(a?)".repeat(50)));
        // Each search reads to the end before it settles for one letter.
        assert_stops("step-limit", || limited().rewrite(&text[..50_000], ".*c|a", ""));
        assert_stops("memory-limit", || limited().rewrite(&text[..1_000], "", &text[..10_000]));
        assert_stops("memory-limit", || limited().rewrite(&text[..3_000], ".+", &"$0".repeat(1_000)));
    }

    #[test]
    fn a_long_text_is_no_value() {
        for text in ["9".repeat(1 << 20), "1e999999999".to_owned(), "1e-999999999".to_owned(), "1h".repeat(100_000)] {
            assert_eq!(limited().read_all(&text).unwrap(), [false; 7]);
        }
        let longest = "9".repeat(32 << 20);
        assert_stops("step-limit", || limited().read_all(&longest));
    }
}
