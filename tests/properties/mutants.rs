//! A program with random damage is refused, or still runs soundly.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::agreement::agrees;
use crate::dice::{Dice, for_all};
use crate::form::Form;
use crate::generate::{Generator, Mode, PRELUDE};

fn mutate(form: &mut Form, donors: &[&Form], dice: &mut Dice) {
    let is_deeper = dice.roll(8) > 0;
    let Form::List(_, items) = form else { return *form = (*dice.pick(donors)).clone() };
    if items.is_empty() {
        return items.push((*dice.pick(donors)).clone());
    }
    // The later parts of a form are more often expressions, whose damage gets past the parser.
    let (at, other) = (dice.roll(items.len()).max(dice.roll(items.len())), dice.roll(items.len()));
    match dice.roll(4) {
        _ if is_deeper => mutate(&mut items[at], donors, dice),
        0 => items.swap(at, other),
        1 => _ = items.remove(other),
        2 => items.insert(at, items[at].clone()),
        _ => *form = items[at].clone(),
    }
}

fn is_refused_or_sound(text: &str, accepted: &Cell<usize>) -> TestCaseResult {
    match picky::check(&[PRELUDE, text].concat()) {
        Ok(checked) if checked.ty().is_empty() => Ok(()),
        Ok(checked) => {
            accepted.set(accepted.get() + 1);
            agrees(&checked, text)
        }
        Err(error) => {
            // Nothing here is large, so that code means that the checker has made a type that holds itself.
            prop_assert!(error.codes().all(|code| code != "too-large"), "{error}\nin\n{text}\n");
            prop_assert!(error.to_string().starts_with("error["));
            Ok(())
        }
    }
}

#[test]
fn a_mutant_is_refused_or_runs_soundly() {
    let accepted = Cell::new(0);
    for_all(1_000, |dice| {
        let mut damage = dice.split();
        let mut program = Generator::new(dice, Mode::ForMutation, 0).program(Vec::new(), None);
        for _ in 0..=damage.roll(2) {
            let at = damage.roll(2 * program.definitions.len() + 1);
            let target = program.definitions.get_mut(at).unwrap_or(&mut program.result);
            let original = target.clone();
            mutate(target, &original.parts(), &mut damage);
        }
        is_refused_or_sound(&program.text(), &accepted)
    });
    assert!(accepted.get() > 100, "only {} mutants were accepted", accepted.get());
}

#[test]
fn a_program_with_a_hazard_is_refused_or_runs_soundly() {
    let accepted = Cell::new(0);
    for_all(500, |dice| {
        is_refused_or_sound(
            &Generator::new(dice, Mode::Hazardous, 0).program(Vec::new(), None).text(),
            &accepted,
        )
    });
    assert!(accepted.get() > 50, "only {} programs were accepted", accepted.get());
}
