//! The reasons of a random program are true, and give no secret away.

use std::cell::Cell;

use picky::{Limits, Why};
use proptest::prelude::*;
use serde_json::Value;

use crate::agreement::TIGHT_MEMORY;
use crate::dice::for_all;
use crate::form::{Form, join};
use crate::generate::{Generator, Mode, PRELUDE};
use crate::reference::{self, Halt, Seen};

fn explained(program: &picky::Program, memory: usize) -> (String, Why) {
    let program = program.with_limits(Limits::default().steps(300_000).memory(memory));
    let answer = |program: &picky::Program| {
        program.run().map_or_else(|error| format!("<{}>", error.code()), |value| value.to_string())
    };
    let (answered, why) = picky::why(&program, answer);
    assert_eq!(answered, answer(&program));
    (answered, why)
}

/// The text and the value of each node, but for those that say what is cut.
fn nodes(why: &Why) -> Vec<(String, String)> {
    let (mut pending, mut nodes) = (vec![serde_json::to_value(why).unwrap()], Vec::new());
    while let Some(mut node) = pending.pop() {
        nodes.push(["text", "value"].map(|key| node[key].as_str().unwrap().to_owned()).into());
        let Value::Array(because) = node["because"].take() else { panic!("{node}") };
        pending.extend(because);
    }
    nodes.retain(|(_, value): &(String, String)| !value.is_empty());
    nodes
}

/// Whether a text is another, or the start of it with a mark where it is cut.
fn stands_for(shown: &str, whole: &str) -> bool {
    shown == whole || shown.split_once('…').is_some_and(|(start, _)| whole.starts_with(start))
}

fn is_seen((text, value): &(String, String), seen: &Seen) -> bool {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let forms = seen.iter().filter(|(form, _)| text == "the element" || stands_for(text, &words(form)));
    // The reference has no types, so its sum of no Floats is a Number.
    let is_empty_sum = |own: &str| text.starts_with("{sum ") && [own, value] == ["0", "0.0"];
    // A function that a loop calls by name stands for its call, and the loop's element has no text.
    forms
        .flat_map(|(_, values)| values)
        .any(|own| stands_for(value, own) || is_empty_sum(own) || own == "<fun>" || text == "the element")
}

#[test]
fn each_value_is_one_that_the_reference_has_there() {
    let (prelude, compared) = (join(&Form::read_all(PRELUDE), "\n"), Cell::new(0));
    for_all(600, |dice| {
        let text = Generator::new(dice, Mode::WellTyped, 0).program(Vec::new(), None).text();
        let (program, mut seen) =
            (picky::check(&[&prelude, "\n", &text].concat()).unwrap(), Some(Seen::new()));
        if !matches!(reference::run_seeing(&text, None, &mut seen), Ok(_) | Err(Halt::Error(_))) {
            return Ok(());
        }
        // The collector moves what the trail holds, and the trail is pruned.
        for memory in [1 << 26, 40_000, TIGHT_MEMORY[7]] {
            let (answer, why) = explained(&program, memory);
            let nodes = nodes(&why);
            if answer.ends_with("-limit>") || nodes.is_empty() && memory < 1 << 26 {
                continue;
            }
            prop_assert!(
                nodes.first().is_some_and(|root| stands_for(&root.1, &answer)),
                "{answer} but\n{why}\nin\n{text}"
            );
            let wrong = nodes.iter().find(|node| !is_seen(node, seen.as_ref().unwrap()));
            prop_assert!(wrong.is_none(), "{wrong:?} of\n{why}\nin\n{text}");
            compared.set(compared.get() + nodes.len());
        }
        Ok(())
    });
    assert!(compared.get() > 4_000, "only {} values were compared", compared.get());
}

#[test]
fn no_secret_is_shown() {
    const TEXT: &str = "qzjxkvwq";
    /// The text and the Number, as the library can spell them.
    const TELLING: [&str; 9] = ["qzj", "QZJ", "xkv", "vkx", "717a6a", "cXpq", "113 122", "58213", "58,213"];
    let prelude = PRELUDE
        .replace("[x : Number]", "#[secret] [x : Number]")
        .replace("[label : String \"", "#[secret] [label : String \"");
    let vault = format!("{{define vault {{Point 5821397 1 {TEXT:?}}}}}\n");
    let scope = [("vault", "Point"), ("vault.x", "Number"), ("vault.label", "String")]
        .map(|(name, ty)| (Form::read(name), Form::read(ty)));
    let hidden = Cell::new(0);
    for_all(800, |dice| {
        let text = Generator::new(dice, Mode::WellTyped, 0).program(scope.to_vec(), None).text();
        let why = explained(
            &picky::check(&[&prelude, &vault, &text].map(String::as_str).concat()).unwrap(),
            1 << 26,
        )
        .1
        .to_string();
        prop_assert!(!TELLING.iter().any(|part| why.contains(part)), "{why}\nin\n{text}");
        hidden.set(hidden.get() + usize::from(why.contains("<secret>")));
        Ok(())
    });
    assert!(hidden.get() > 200, "only {} programs used a secret", hidden.get());
}
