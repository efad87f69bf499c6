//! What is proved of a random function holds when Rust calls it with its own data, as loaded text and as native code.

use std::cell::Cell;
use std::fmt::Write;

use picky::{Limits, picky};
use picky_core::compiler::program::{Analysis, Source};
use proptest::prelude::*;

use crate::dice::{Dice, for_all, long_mode, samples};
use crate::given::{self, SIZE};
use crate::support::linked::Linked;
use crate::templates;

macro_rules! with_bindings {
    ($($bindings:tt)*) => {
        picky! { #[bind($($bindings)*)] mod original = "tests/properties/hosted.picky"; }
        const BINDINGS: &str = stringify!($($bindings)*);
    };
}

with_bindings!(
    Given = given::Given,
    Tree = given::Tree,
    Dir = given::Dir,
    Limit = given::Limit,
    Span = given::Span { low: |span| span.behind_a_getter.read() }
);

const ORIGINAL: &str = include_str!("hosted.picky");

/// A random body, which has the fields of `given` in scope.
pub fn body(dice: &mut Dice) -> String {
    let body = templates::expand("N", 2 + dice.roll(2), dice);
    let bindings: String =
        templates::parameters(&body).iter().map(|(name, _)| format!("[{name} given.{name}]")).collect();
    format!("{{let {{[_ 0] {bindings}}} {body}}}")
}

/// The original, with another body for one function and perhaps other attributes on its types.
fn edited(function: &str, body: &str, types: &str) -> String {
    let header = format!("{{{function} given : Given}} : Number ");
    let rest = &ORIGINAL[ORIGINAL.find("{define-record Given").unwrap()..];
    [types, &rest.replace(&format!("{header}0"), &format!("{header}{body}"))].concat()
}

/// The steps and the memory of `bounded`, if the text checks and they are few enough to try.
fn bounds(text: &str) -> Option<(u64, usize)> {
    Analysis::of(&Source::text("rules", text.as_bytes()), |mut analysis| {
        analysis.take_errors().ok()?;
        let cost = analysis.cost(analysis.interface.functions().next()?);
        let steps = cost.steps(SIZE as u64).filter(|&steps| steps < 3e6)?;
        Some((steps as u64, cost.memory(SIZE as u64).expect("it has a bound on its steps") as usize))
    })
}

#[test]
fn a_call_on_the_hosts_data_keeps_within_its_steps_and_its_memory() {
    let tried = Cell::new(0);
    for_all(200, |dice| {
        let types = templates::attributed_types(&mut dice.split());
        let text = edited("bounded", &body(dice), &types);
        let Some((steps, memory)) = bounds(&text) else { return Ok(()) };
        let module = original::Module::load(&text).unwrap_or_else(|error| panic!("{error}\nin\n{text}"));
        tried.set(tried.get() + 1);
        for limits in [Limits::default().steps(steps), Limits::default().memory(memory)] {
            for (at, given) in given::samples().iter().enumerate() {
                let stop = module
                    .with_limits(limits)
                    .bounded(given)
                    .err()
                    .filter(|it| it.code().ends_with("-limit"));
                prop_assert!(stop.is_none(), "{} under {limits:?} on sample {at} in\n{text}", stop.unwrap());
            }
        }
        Ok(())
    });
    assert!(tried.get() > 100, "only {} functions had a bound", tried.get());
}

#[test]
fn a_loaded_infallible_function_returns_whatever_the_hosts_data_does() {
    let accepted = Cell::new(0);
    for_all(200, |dice| {
        let types = templates::attributed_types(&mut dice.split());
        let text = edited("sure", &body(dice), &types);
        match original::Module::load(&text) {
            Ok(module) => {
                accepted.set(accepted.get() + 1);
                let calls = std::panic::catch_unwind(|| given::samples().map(|given| module.sure(&given)));
                prop_assert!(calls.is_ok(), "in\n{text}");
            }
            Err(error) => {
                prop_assert!(
                    error.codes().all(|it| ["may-fail", "over-budget", "too-large"].contains(&it)),
                    "{error}\nin\n{text}"
                );
            }
        }
        Ok(())
    });
    assert!(accepted.get() > 40, "only {} functions were accepted", accepted.get());
}

#[test]
fn native_code_keeps_the_same_promises() {
    let count = long_mode().map_or(40, |cases| (cases as usize / 20).clamp(40, 400));
    let proved = |mut dice| {
        let body = body(&mut dice);
        let (steps, _) = bounds(&edited("bounded", &body, templates::TYPES))?;
        Some((picky::check(&edited("sure", &body, templates::TYPES)).is_ok(), steps, body))
    };
    let (mut text, mut calls) = (ORIGINAL.to_owned(), String::new());
    for (at, (is_infallible, steps, body)) in samples().filter_map(proved).take(count).enumerate() {
        let attribute = if is_infallible { "#[infallible]" } else { "" };
        let budget = format!("#[budget(steps = {steps}, size = {SIZE})]");
        writeln!(text, "{attribute} {budget} pub {{define {{f{at} given : Given}} : Number {body}}}")
            .unwrap();
        let call = format!("module.with_limits(picky::Limits::default().steps({steps})).f{at}(given)");
        let check = if is_infallible {
            "_ = CALL;"
        } else {
            r#"assert!(!CALL.is_err_and(|it| it.code() == "step-limit"));"#
        };
        writeln!(calls, "{} done += 1;", check.replace("CALL", &call)).unwrap();
    }
    assert!((count / 5..count).contains(&(text.matches("#[infallible]").count() - 1)), "{text}");
    let main = format!(
        "mod given;
         picky::picky! {{ #[native] #[bind({BINDINGS})] mod rules = \"src/rules.picky\"; }}
         fn main() {{
             let (module, mut done) = (rules::Module::default(), 0);
             for given in &given::samples() {{\n{calls}}}
             print!(\"{{done}}\");
         }}"
    );
    let scratch = Linked::new("generated-promises");
    scratch.write("src/main.rs", &format!("#![allow(dead_code)]\n{main}"));
    scratch.write("src/given.rs", include_str!("given.rs"));
    scratch.write("src/rules.picky", &text);
    assert_eq!(scratch.run(), (3 * count).to_string());
}
