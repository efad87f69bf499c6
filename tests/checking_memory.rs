//! No text takes more than 2 GiB to check. The allocator counts for the whole process, so texts take turns.

#[path = "support/counting.rs"]
mod counting;

use std::sync::Mutex;

/// A text just short of 16 MiB: `unit` over and over, in place of the `…`.
fn filled(frame: &str, unit: &str) -> String {
    frame.replace('…', &unit.repeat(((16 << 20) - frame.len()) / unit.len()))
}

#[track_caller]
fn assert_answer(frame: &str, unit: &str, expected: Result<(), &str>) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    let text = filled(frame, unit);
    let (answer, peak) = counting::peak_in_process(|| picky::check(&text).map(drop));
    assert_eq!(
        answer.as_ref().map_err(|error| error.codes().last().unwrap()).copied(),
        expected,
        "{frame} of {unit}"
    );
    assert!(peak < 2 << 30, "{frame} of {unit} takes {} MiB", peak >> 20);
}

#[test]
fn a_long_list_of_primitives_is_too_large() {
    assert_answer("{list …}", "map ", Err("too-large"));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "takes minutes without --release")]
fn plain_data_passes_up_to_the_size_limit() {
    for unit in ["1 ", "\"\"", "{list 1}", "{dict 1 2}", "{Some 1}"] {
        assert_answer("{list …}", unit, Ok(()));
    }
    assert_answer("{dict …}", "1 1 ", Ok(()));
    assert_answer("{define-record P [a : int] [b : int]} {list …}", "{P 1 2}", Ok(()));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "takes minutes without --release")]
fn short_forms_that_stand_for_much_are_too_large() {
    for (frame, unit) in [
        ("{list …}", "+ "),
        ("{define-record R [a : int]} {list …}", ".a "),
        ("{define-type (T 'a 'b 'c 'd 'e 'f 'g 'h) [N]} {list …}", "N "),
        ("{define-type T [A …] [B]} 1", "T "),
        ("{fun {…} 1}", "_ "),
        ("{fun {x} {format \"…\"}}", "{x}"),
        ("{format \"…\"}", "{unknown}"),
        ("{fun {x} {+ …}}", "x "),
        ("{fun {f x} {list …}}", "{map f x}"),
        ("{define {f x} {if {<= x 0} 0 {+ {f {- x 1}} …}}} 1", "x "),
    ] {
        assert_answer(frame, unit, Err("too-large"));
    }
}
