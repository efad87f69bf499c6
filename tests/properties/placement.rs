//! However a rule computes its List, each element is placed at a value of the input.

use std::cell::Cell;
use std::sync::Arc;

use picky::Limits;
use picky_core::compiler::program::{Program, Source, with_deep_stack};
use picky_core::data::input::{Collection, DataFile, Scalar, UnknownFields};
use proptest::prelude::*;

use crate::dice::for_all;
use crate::form::{Form, join};
use crate::generate::{Generator, Mode, PRELUDE};

/// The List starts on the first line, and each Number has a line of its own.
const INPUT: &str = "[\n3\n0\n12\n3\n-1";

/// The length of the result and the line for each element, unless the run fails.
fn placed(text: &str) -> Option<(usize, Vec<Option<u32>>)> {
    let program = Program::check(&Source::text("rule", text.as_bytes())).unwrap();
    let (rule, limits) = (program.rule(UnknownFields::Refuse).unwrap(), Limits::default().steps(100_000));
    let mut draft = rule.draft(limits);
    draft.open(0, Collection::Array, false);
    for ((at, _), number) in INPUT.match_indices('\n').zip(INPUT.lines().skip(1)) {
        draft.scalar(at + 1, Scalar::Integer, number, false).ok()?;
    }
    draft.close().ok()?;
    let document = draft.finish(Arc::new(DataFile::new("input".into(), INPUT.into())));
    let mut machine = program.machine(limits);
    let result =
        rule.apply(&document, &mut machine, &mut Default::default(), &mut Default::default()).ok()?;
    let blames = rule.blame(&document, Limits::default());
    Some((result.len(), blames.into_iter().map(|blame| blame.place.map(|place| place.line)).collect()))
}

#[test]
fn each_element_has_a_place_in_the_input() {
    let (prelude, found) = (join(&Form::read_all(PRELUDE), "\n"), Cell::new(0));
    let scope =
        [("given", "(List Number)"), ("one", "Number")].map(|(name, ty)| (Form::read(name), Form::read(ty)));
    for_all(300, |dice| {
        let program = Generator::new(dice, Mode::WellTyped, 0)
            .program(scope.to_vec(), Some(Form::read("(List Number)")));
        let text = format!(
            "{prelude}\n{}\n\
             {{fun {{given : (List Number)}} {{flat-map {{fun {{one : Number}} : (List Number) {}}} given}}}}",
            join(&program.definitions, "\n"),
            program.result
        );
        if let Some((length, lines)) = with_deep_stack(|| placed(&text)) {
            prop_assert_eq!(length, lines.len(), "{}", text);
            // Each is made from an element, if from nothing else.
            prop_assert!(lines.iter().all(|line| matches!(line, Some(1..=6))), "{lines:?} in\n{text}");
            found.set(found.get() + length);
        }
        Ok(())
    });
    assert!(found.get() > 1_000, "only {} elements were placed", found.get());
}
