//! Well-typed programs check, and the evaluator gives the reference's answer, however they are laid out.

use std::collections::{BTreeMap, BTreeSet};

use picky::Limits;
use picky_core::compiler::vocabulary::Keyword;
use picky_core::runtime::library::PrimitiveId;
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::dice::{Dice, fixed_samples, for_all};
use crate::form::Form;
use crate::generate::{GRAMMAR, Generator, Mode, PRELUDE, Program};
use crate::reference::{self, Halt};

/// Small enough that the collector runs many times in a small program.
pub const TIGHT_MEMORY: [usize; 8] = [500, 700, 1_000, 1_400, 2_000, 3_000, 5_000, 9_000];

fn program(dice: &mut Dice) -> Program {
    Generator::new(dice, Mode::WellTyped, 0).program(Vec::new(), None)
}

fn answer(program: &picky::Program, memory: usize) -> String {
    let result = program.with_limits(Limits::default().steps(300_000).memory(memory)).run();
    result.map_or_else(|error| error.code().to_owned(), |value| value.to_string())
}

/// Demands that a checked program does as the reference does.
pub fn agrees(checked: &picky::Program, text: &str) -> TestCaseResult {
    let answered = answer(checked, 1 << 26);
    let expected = match reference::run(text, Some(&Form::read(checked.ty()))) {
        Ok(value) => value,
        Err(Halt::Error(code)) => code.to_owned(),
        Err(Halt::GaveUp) => answered.clone(),
        Err(Halt::Loops) if text.contains("rec ") && answered.ends_with("-limit") => return Ok(()),
        Err(halt) => return Err(TestCaseError::fail(format!("{halt:?} in\n{text}\n"))),
    };
    prop_assert_eq!(&answered, &expected, "in\n{}\n", text);
    for memory in TIGHT_MEMORY.into_iter().filter(|_| !expected.ends_with("-limit")) {
        let tight = answer(checked, memory);
        prop_assert!(tight == expected || tight.ends_with("-limit"), "{tight} in {memory} bytes:\n{text}\n");
    }
    Ok(())
}

fn check(text: &str) -> Result<picky::Program, TestCaseError> {
    picky::check(text).map_err(|error| TestCaseError::fail(format!("{error}\nin\n{text}\n")))
}

#[test]
fn a_well_typed_program_checks_and_gives_the_answer_of_the_reference() {
    for_all(1_000, |dice| {
        let program = program(dice);
        let text = program.text();
        agrees(&check(&[PRELUDE, &text].concat())?, &text)?;
        let typed = reference::run(&text, Some(&program.ty));
        prop_assert!(!matches!(typed, Err(Halt::Wrong(_))), "{typed:?} in\n{text}\n");
        Ok(())
    });
}

#[test]
fn formatting_changes_no_meaning_and_is_stable() {
    const GAPS: [&str; 6] = [" ", "\n", "\t ", " /* } */ ", " // ]\n", "\r\n\r\n"];
    let format = |text: &str| picky_core::tools::format("test", text.as_bytes()).unwrap();
    for_all(150, |dice| {
        let plain = [PRELUDE, &program(dice).text()].concat();
        let mut untidy = PRELUDE.to_owned();
        for (at, piece) in plain[PRELUDE.len()..].split(" {").enumerate() {
            let gap = if dice.one_in(4) { *dice.pick(&GAPS) } else { " " };
            untidy.extend([gap, "{", piece].into_iter().skip(if at == 0 { 2 } else { 0 }));
        }
        let formatted = format(&untidy);
        let [before, after] =
            [check(&plain)?, check(&formatted)?].map(|it| (it.ty().to_owned(), answer(&it, 1 << 20)));
        prop_assert_eq!(before, after, "in\n{}\n", untidy);
        prop_assert_eq!(format(&formatted), formatted, "from\n{}\n", untidy);
        Ok(())
    });
}

/// `--nocapture` shows the counts.
#[test]
fn the_generator_reaches_the_whole_language() {
    const PROGRAMS: usize = 2_500;
    let mut rules: BTreeMap<String, usize> =
        GRAMMAR.sound_rules().map(|rule| (rule.to_string(), 0)).collect();
    let (mut names, mut outcomes) = (BTreeSet::new(), BTreeMap::<&str, usize>::new());
    for mut dice in fixed_samples().take(PROGRAMS) {
        let program = program(&mut dice);
        program.rules.iter().for_each(|rule| *rules.get_mut(&rule.to_string()).unwrap() += 1);
        let outcome = match reference::run(&program.text(), None) {
            Ok(_) => "a value",
            Err(Halt::Error(code)) => code,
            Err(_) => "no answer",
        };
        *outcomes.entry(outcome).or_default() += 1;
    }
    rules.iter().for_each(|(rule, count)| println!("{count:6} {rule}"));
    println!("{outcomes:#?}");
    assert_eq!(rules.iter().filter(|(_, count)| **count == 0).collect::<Vec<_>>(), []);
    assert!(outcomes["a value"] > PROGRAMS * 3 / 4 && outcomes["no answer"] < PROGRAMS / 10);
    for code in ["overflow", "division-by-zero", "wrong-variant", "out-of-range", "failure"] {
        assert!(outcomes.contains_key(code), "no program ends with {code}");
    }

    let prelude = Form::read_all(PRELUDE);
    names.extend(GRAMMAR.sound_rules().chain(&prelude).flat_map(Form::parts).map(Form::name));
    let primitives = PrimitiveId::all().map(|primitive| primitive.get().names[0]);
    let all = primitives.chain(Keyword::ALL.iter().map(|keyword| keyword.name()));
    let missing: Vec<&str> = all.filter(|name| !names.contains(name)).collect();
    assert_eq!(
        missing,
        ["define-rule", "claim", "import", "extern", "pub"],
        "other properties add these around a program"
    );
}
