//! Random recursion that the termination proof accepts does end.

use std::cell::Cell;

use picky::Limits;
use proptest::prelude::*;

use crate::dice::{Dice, for_all};
use crate::templates;

/// Each path makes at most one call, and values move by small steps, so a run that ends is short.
fn body(dice: &mut Dice, functions: &[&str], depth: usize) -> String {
    let inner = |dice: &mut Dice| body(dice, functions, depth.saturating_sub(1));
    let guarded = |dice: &mut Dice| if dice.one_in(4) { inner(dice) } else { "0".to_owned() };
    match if depth == 0 { 0 } else { dice.roll(12) } {
        0 => call(dice, functions),
        1..=3 => format!("{{if {} {} {}}}", test(dice, 1), inner(dice), guarded(dice)),
        4 | 5 => format!("{{if {} {} {}}}", test(dice, 1), guarded(dice), inner(dice)),
        6 => format!(
            "{{cond [{} 0] [{} {}] [else {}]}}",
            test(dice, 0),
            test(dice, 0),
            inner(dice),
            guarded(dice)
        ),
        7 => format!(
            "{{cases {} [empty {}] [{{cons _ {}}} {}]}}",
            list(dice),
            guarded(dice),
            dice.pick(&["xs", "ys"]),
            inner(dice)
        ),
        8 => format!("{{with {{{} {}}} {}}}", dice.pick(&["a", "b"]), number(dice), inner(dice)),
        9 => format!("{{let {{[ok {}] [a {}]}} {{if ok {} 0}}}}", test(dice, 1), number(dice), inner(dice)),
        10 => format!("{{cases {} [true {}] [false {}]}}", test(dice, 0), inner(dice), guarded(dice)),
        _ => format!(
            "{{with {{later {{fun {{{}}} {}}}}} {{later {}}}}}",
            dice.pick(&["_", "b"]),
            inner(dice),
            number(dice)
        ),
    }
}

fn call(dice: &mut Dice, functions: &[&str]) -> String {
    let mut argument = |name: &str, change: fn(&mut Dice) -> String| match dice.roll(2) {
        0 => name.to_owned(),
        _ => change(dice),
    };
    let arguments =
        [argument("a", number), argument("b", number), argument("xs", list), argument("ys", list)];
    format!("{{{} {}}}", dice.pick(functions), arguments.join(" "))
}

fn number(dice: &mut Dice) -> String {
    const SHAPES: [&str; 16] = [
        "{- N 1}",
        "{+ N 1}",
        "{- N 2}",
        "{+ 2 N}",
        "{pred N}",
        "{succ N}",
        "N",
        "{/ N 2}",
        "{- N -1}",
        "{- 1 N}",
        "{shift-right N 1}",
        "{/ {+ N 1} 2}",
        "{modulo N {max 1 b}}",
        "{if {even? a} {- N 1} N}",
        "{- {+ N 1} 1}",
        "3",
    ];
    dice.pick(&SHAPES).replace('N', dice.pick::<&str>(&["a", "b"]))
}

fn list(dice: &mut Dice) -> String {
    const SHAPES: [&str; 7] =
        ["L", "L", "L", "{drop 1 L}", "{reverse L}", "{take 3 {cons a L}}", "{filter odd? L}"];
    dice.pick(&SHAPES).replace('L', dice.pick::<&str>(&["xs", "ys"]))
}

fn test(dice: &mut Dice, depth: usize) -> String {
    match if depth == 0 { 0 } else { dice.roll(7) } {
        4 => format!("{{not {}}}", test(dice, depth - 1)),
        5 => format!("{{and {} {}}}", test(dice, depth - 1), test(dice, depth - 1)),
        6 => format!("{{or {} {}}}", test(dice, depth - 1), test(dice, depth - 1)),
        _ => {
            let comparison = dice.pick(&["<", "<=", ">", ">=", "=", "!="]);
            let other = dice.pick(&["0", "0", "2", "-1", "a", "b", "{+ b 1}", "{length xs}", "{abs a}"]);
            format!("{{{comparison} {} {other}}}", dice.pick(&["a", "b"]))
        }
    }
}

/// Calls `f` on every combination of some small arguments.
const TRIALS: &str = "{define numbers {list -4 -1 0 1 2 5}}
    {define lists {list empty {list 1} {list 3 2 1}}}
    {sum {flat-map {fun {a} {flat-map {fun {b} {flat-map {fun {xs} {map {fun {ys} {f a b xs ys}} lists}}
      lists}} numbers}} numbers}}";

#[test]
fn recursion_that_is_accepted_ends() {
    let accepted = Cell::new(0);
    for_all(600, |dice| {
        let functions = &["f", "g"][..=usize::from(dice.one_in(3))];
        let mut text = String::new();
        for name in functions {
            let depth = 1 + dice.roll(3);
            let body = body(dice, functions, depth);
            text += &format!("{{define {{{name} a : Number b : Number xs : (List Number) ys}} {body}}}\n");
        }
        match picky::check(&[&text, TRIALS].concat()) {
            Ok(program) => {
                accepted.set(accepted.get() + 1);
                let run = program.with_limits(Limits::default().steps(500_000)).run();
                prop_assert!(run.is_ok(), "{} in\n{text}", run.unwrap_err().code());
            }
            Err(error) => {
                prop_assert!(error.codes().all(|code| code == "termination"), "{error}\nin\n{text}")
            }
        }
        Ok(())
    });
    assert!(accepted.get() > 36, "only {} programs were accepted", accepted.get());
}

fn small_values(ty: &str) -> String {
    match ty {
        "Number" => "5 2 1 0 -1 -4 8",
        "(List Number)" => "empty {list 1} {list 2 1} {list 1 4 3 2 5}",
        "String" => r#""" "é" "éé a ""#,
        "Tree" => "Leaf {Node Leaf 1 Leaf} {Node {Node Leaf 1 Leaf} 2 {Node {Node Leaf 3 Leaf} 4 Leaf}}",
        "Dir" => "{Dir empty} {Dir {list {Dir {list {Dir empty}}} {Dir empty}}}",
        _ => "Absent {Soft 3} {Hard -1}",
    }
    .to_owned()
}

#[test]
fn a_variation_on_an_everyday_recursion_that_is_accepted_ends() {
    let accepted = Cell::new(0);
    for_all(250, |dice| {
        let (definition, call) = templates::recursion(dice);
        let trials = templates::for_each(&templates::parameters(call), small_values, call);
        match picky::check(&[templates::TYPES, &definition, &trials].concat()) {
            Ok(program) => {
                accepted.set(accepted.get() + 1);
                let stop = program.with_limits(Limits::default().steps(50_000)).run().err();
                prop_assert!(stop.is_none_or(|it| !it.code().ends_with("-limit")), "{definition}");
            }
            Err(error) => prop_assert!(error.codes().all(|code| code == "termination"), "{error}"),
        }
        Ok(())
    });
    assert!(accepted.get() > 50, "only {} programs were accepted", accepted.get());
}
