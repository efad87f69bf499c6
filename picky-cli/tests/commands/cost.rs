//! `picky cost` and `picky run --stats`.

use crate::support::{Folder, Outcome, picky};

const RULES: &str = "{define {helper n} n}
pub {define limit 5}
pub {define {evens ns : (List Number)} {count even? ns}}
pub {define {upto n : Number} {count even? {range 0 n}}}
{fun {ns : (List Number)} {count odd? ns}}";

fn columns(text: &str) -> (Vec<&str>, Vec<&str>) {
    text.lines().map(|line| line.split_once(": ").unwrap()).unzip()
}

#[track_caller]
fn stats(outcome: &Outcome) -> [u64; 2] {
    let (names, figures) = columns(&outcome.stderr);
    assert_eq!((outcome.status, names), (Some(0), vec!["steps", "memory"]));
    [0, 1].map(|at| figures[at].parse().unwrap())
}

#[test]
fn each_pub_function_and_the_result_has_a_formula() {
    let text = picky("cost -", RULES).text();
    let (names, formulas) = columns(&text);
    assert_eq!(names, ["evens", "upto", "result"]);
    assert!(formulas[0].contains("|ns|") && formulas[2].contains("|ns|"), "{text}");
    assert_eq!(formulas[1], "unbounded, as it depends on a Number, and a Number is no size");
    assert_eq!(picky("cost -", "1").text(), "");
    picky("cost -", "pub {define {f n} {+ n true}}").fails("type-mismatch", "");
}

#[test]
fn a_size_gives_steps_that_a_run_stays_within() {
    let text = picky("cost --size 1000 -", RULES).text();
    let (_, bounds) = columns(&text);
    assert_eq!(bounds[1], "unbounded");
    let folder = Folder::new();
    folder.write("ns.json", format!("{:?}", [1; 1000]));
    let outcome = folder.picky("run --stats --input ns.json -", RULES);
    assert_eq!(outcome.stdout, "1000\n");
    assert!((1000..=bounds[2].parse().unwrap()).contains(&stats(&outcome)[0]), "{outcome:?} {text}");
}

#[test]
fn stats_leave_out_input_and_output() {
    let folder = Folder::new();
    folder.write("few.json", "[1]").write("many.json", format!("{:?}", [1; 5000]));
    let [few, many] = ["few", "many"].map(|name| {
        stats(&folder.picky(
            &format!("run --stats --input {name}.json --format json -"),
            "{fun {ns : (List Number)} ns}",
        ))
    });
    assert_eq!(few, many);
    let [steps, memory] = stats(&picky("run --stats -", "{range 0 5000}"));
    assert!(steps >= 5000 && memory >= 5000 * 8, "{steps} {memory}");
    assert_eq!(stats(&picky("run --stats -", "{define n 1}")), [0, 0]);
}

#[test]
fn promises_are_laid_out_on_lines_of_their_own() {
    let laid_out = "#[infallible]\n#[budget(steps = 50_000, size = 100)]\npub {define {f n} n}\n";
    let typed = "#[infallible] #[budget (steps = 50_000 size = 100,)] pub {define {f n} n}";
    assert_eq!([typed, laid_out].map(|text| picky("fmt -", text).text()), [laid_out; 2]);
}

#[test]
fn the_repl_keeps_a_promise_when_a_helper_changes() {
    let script =
        "{define {g n} {clamp 0 9 n}}\n#[infallible]\n{define {f n} {+ 1 {g n}}}\n{define {g n} n}\n{f 50}";
    let outcome = picky("repl", script);
    assert!(
        outcome.stderr.starts_with("error[may-fail]") && outcome.stdout.ends_with("10 : Number\n"),
        "{outcome:#?}"
    );
}

#[test]
fn reading_a_pattern_as_input_pays_for_compiling_it() {
    let folder = Folder::new();
    folder.write("one.picky", include_str!("../../../tests/promises/faults/budget-regex-input.picky"));
    folder.write("one.json", r#""\\w{9}""#);
    let [steps, _] = stats(&folder.picky("run --stats one.picky --input one.json", ""));
    assert!(steps <= 20, "{steps}");

    // More than a run keeps of the patterns that it reads itself, and each is used again and again.
    let patterns: Vec<String> = (0..100).map(|at| format!("a{at}")).collect();
    let body = r#"{count {fun {_} {any? {fun {r} {matches? "b" r}} rs}} {range 0 5}}"#;
    folder.write(
        "many.picky",
        format!("#[budget(steps = 9_000, size = 100)] pub {{define {{f rs}} {body}}} f"),
    );
    folder.write("many.json", format!("{patterns:?}"));
    let [steps, _] = stats(&folder.picky("run --stats many.picky --input many.json", ""));
    assert!(steps <= 9_000, "{steps}");
}
