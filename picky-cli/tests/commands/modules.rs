//! `picky check` on a file that is meant for the macro.

use crate::support::picky;

#[test]
fn a_module_is_refused_for_whatever_could_make_an_infallible_function_fail() {
    let cases = [
        ("{define k {/ 1 0}} pub {define {f n : Number} {= n k}}", "division-by-zero", "`k`"),
        ("{define k {sum {range 0 200_000_000}}} pub {define {f} k}", "step-limit", "`k`"),
        ("#[infallible] pub {define {f n : Number} {fun {} n}}", "may-fail", "it returns a function"),
        ("#[infallible] pub {define {f j : Json} j}", "may-fail", "no bound on its depth"),
        (
            "{extern {g j : Json} : Boolean} #[infallible] pub {define {f j} {g j}}",
            "may-fail",
            "the extern `g`",
        ),
    ];
    for (text, code, words) in cases {
        picky("check -", text).fails(code, words);
    }
}

#[test]
fn a_program_with_a_result_or_a_file_for_importing_need_not_suit_rust() {
    let cases = [
        ("#[infallible] pub {define {f j : Json} j} f", "syntax", "no result"),
        ("pub {define {same x} x}", "type-mismatch", "left open"),
        ("pub {define {ones} {stream-cons 1.5 stream-empty}}", "type-mismatch", "a stream may have no end"),
        ("pub {define {valid?} true} pub {define {is-valid} true}", "duplicate", "`is_valid`"),
        (
            "{define-type N [Z] [S N]} pub {define deep {fold {fun {n _} {S n}} Z {range 0 100_000}}}",
            "memory-limit",
            "`deep`",
        ),
    ];
    for (text, code, words) in cases {
        assert_eq!(picky("check -", text).status, Some(0), "{text}");
        picky("check --module -", text).fails(code, words);
    }
    assert_eq!(picky("check --module -", "pub {define {twice n} {* 2 n}} pub {define limit 5}").text(), "");
}
