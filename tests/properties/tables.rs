//! A long `cases` with alternatives and guards takes the clause that trying each in turn would.

use proptest::prelude::*;

use crate::dice::{Dice, for_all};
use crate::form::join;
use crate::support::outcome;

const KEYS: usize = 14;

/// The keys that a pattern accepts, and its text.
fn keys(dice: &mut Dice, spell: fn(usize) -> String) -> (Vec<usize>, String) {
    if dice.one_in(20) {
        return ((0..=KEYS).collect(), "_".to_owned());
    }
    let keys: Vec<usize> = (0..*dice.pick(&[1, 1, 1, 1, 2, 2, 3, 9])).map(|_| dice.roll(KEYS)).collect();
    let text = format!("{{or {}}}", join(&keys.iter().map(|&key| spell(key)).collect::<Vec<_>>(), " "));
    (keys, text)
}

#[test]
fn a_search_agrees_with_trying_each_clause() {
    let [number, text]: [fn(usize) -> String; 2] = [|key| key.to_string(), |key| format!("\"{key}\"")];
    for_all(150, |dice| {
        let (first, second) = *dice.pick(&[(number, text), (text, number)]);
        let pairs: Vec<(usize, usize)> = (0..=KEYS).flat_map(|a| (0..=KEYS).map(move |b| (a, b))).collect();
        let (mut clauses, mut answers, mut covered) =
            (Vec::new(), vec![0; pairs.len()], vec![false; pairs.len()]);
        for clause in 1..10 + dice.roll(50) {
            let rows: Vec<_> =
                (0..=usize::from(dice.one_in(6))).map(|_| (keys(dice, first), keys(dice, second))).collect();
            let accepts = |&at: &usize| {
                rows.iter().any(|(a, b)| a.0.contains(&pairs[at].0) && b.0.contains(&pairs[at].1))
            };
            let reached: Vec<usize> = (0..pairs.len()).filter(|&at| !covered[at]).filter(accepts).collect();
            // The last pair is left to the last clause.
            if reached.last().is_none_or(|&at| at == pairs.len() - 1) {
                continue;
            }
            let guard = *dice.pick(&["", "", "when yes", "when {not yes}"]);
            for at in reached {
                covered[at] = guard.is_empty();
                if answers[at] == 0 && !guard.contains("not") {
                    answers[at] = clause;
                }
            }
            let patterns: Vec<_> = rows.iter().map(|(a, b)| format!("{{Pair {} {}}}", a.1, b.1)).collect();
            clauses.push(format!("[{{or {}}} {guard} {clause}]", patterns.join(" ")));
        }
        let values: Vec<_> =
            pairs.iter().map(|&(a, b)| format!("{{Pair {} {}}}", first(a), second(b))).collect();
        let table = format!("{{define {{f p yes}} {{cases p {} [_ 0]}}}}", clauses.join("\n"));
        let program = format!("{table} {{map {{fun {{p}} {{f p true}}}} {{list {}}}}}", values.join(" "));
        prop_assert_eq!(outcome(&program), format!("{{list {}}}", join(&answers, " ")), "in {}\n", table);
        Ok(())
    });
}

#[test]
fn alternatives_in_many_fields_do_not_multiply() {
    let each = |text: &str| [text; 60].join(" ");
    for (patterns, answer) in [
        (&["{or {Some true} {Some false} None}"][..], "0"),
        (&["{or {Some true} {Some _} None}"], "0"),
        (&["{or {Some false} None}", "_"], "1"),
        (&["{Some _}", "{or {Some true} {Some false} None}"], "0"),
        (&["{Some _}", "{or {Some true} {Some false}}", "_"], "unreachable-case"),
        (&["{or {Some true} {Some false}}"], "non-exhaustive"),
    ] {
        let clauses: Vec<_> =
            patterns.iter().enumerate().map(|(at, it)| format!("[{{W {}}} {at}]", each(it))).collect();
        let (fields, value) = (each("(Option Boolean)"), each("{Some true}"));
        let program = format!("{{define-type W [W {fields}]}} {{cases {{W {value}}} {}}}", clauses.join(" "));
        assert_eq!(outcome(&program), answer, "{patterns:?}");
    }
}

#[test]
fn nested_alternatives_do_not_multiply() {
    let pattern =
        (0..100).fold("{Leaf n}".to_owned(), |inner, _| format!("{{or {{Leaf n}} {{Node {inner}}}}}"));
    let program = format!(
        "{{define-type T [Leaf Number] [Node T]}} {{cases {{Node {{Node {{Leaf 7}}}}}} [{pattern} n] [_ 0]}}"
    );
    assert_eq!(outcome(&program), "7");
}
