//! A random rule gives the reference's answer, and keeps the promises of its type, though it is compiled apart from its module.

use std::cell::Cell;

use picky::{Limits, LoadOptions, picky};
use proptest::prelude::*;

use crate::dice::for_all;
use crate::form::Form;
use crate::generate::{Generator, Mode};
use crate::reference::{self, Halt};
use crate::{externs, given, hosted};

picky! {
    #[bind(Shape = crate::host::Shape, Point = crate::host::Point)]
    #[bind(host-tenth = crate::host::tenth, host-twice = crate::host::twice, host-ring = crate::host::ring)]
    mod plain {
        {import "prelude.picky"}
        {extern {host-ring p : Point} : Shape}
        {extern {host-twice s : String} : (List String)}
        {extern {host-tenth n : Number} : Number}
        pub {define base {* 3 2}}
        pub {define-rule {Show n : Number} : String}
    }

    #[bind(Given = given::Given, Tree = given::Tree, Dir = given::Dir, Limit = given::Limit)]
    #[bind(Span = given::Span { low: |span| span.behind_a_getter.read() })]
    mod proved {
        {import "hosted.picky"}
        pub {define {leaves t : Tree} : Number {cases t [Leaf 1] [{Node left _ right} {min 999 {max {leaves left} {leaves right}}}]}}
        #[budget(steps = 1_000, size = 40)]
        pub {define-rule {Quick given : Given} : Number}
        #[infallible] #[budget(steps = 3_000_000, size = 40, degree = 12)]
        pub {define-rule {Sure given : Given} : Number}
    }
}

#[test]
fn a_rule_gives_the_answer_of_the_reference() {
    let (options, compared) = (LoadOptions::default().allow_rec(), Cell::new(0));
    for_all(900, |dice| {
        let scope = externs::scope().chain([(Form::read("n"), Form::read("Number"))]).collect();
        let text = format!(
            "{{format \"{{}}\" {}}}",
            Generator::new(dice, Mode::WellTyped, 0).program(scope, None).result
        );
        let rule = match plain::Show::parse_with(&text, &options) {
            // It uses a definition, which no rule can have.
            Err(error) if error.code() == "unbound-name" => return Ok(()),
            rule => rule.unwrap_or_else(|error| panic!("{error}\nin\n{text}")),
        };
        let expected =
            match reference::run(&format!("{} {{with {{n 30}} {text}}}", externs::DEFINITIONS), None) {
                Ok(value) => value,
                Err(Halt::Error(code)) => code.to_owned(),
                Err(_) => return Ok(()),
            };
        for memory in [1 << 26, 8_000, 2_000] {
            let answer = rule.with_limits(Limits::default().memory(memory)).call(30);
            let answer = answer.map_or_else(|error| error.code().to_owned(), |text| format!("{text:?}"));
            prop_assert!(
                answer == expected || answer == "memory-limit" && memory < 1 << 26,
                "{answer}, not {expected}, in\n{text}"
            );
        }
        compared.set(compared.get() + 1);
        Ok(())
    });
    assert!(compared.get() > 200, "only {} rules were compared", compared.get());
}

#[test]
fn a_rule_keeps_the_promises_of_its_type() {
    let (quick, sure) = (Cell::new(0), Cell::new(0));
    for_all(200, |dice| {
        let text = format!("{{max {{leaves {}}} {}}}", dice.pick(&["Leaf", "given.t"]), hosted::body(dice));
        if let Ok(rule) =
            text.parse::<proved::Quick>().map(|rule| rule.with_limits(Limits::default().steps(1_000)))
        {
            quick.set(quick.get() + 1);
            let is_stopped = |given| rule.call(given).is_err_and(|error| error.code() == "step-limit");
            prop_assert!(!given::samples().iter().any(is_stopped), "in\n{text}");
        }
        if let Ok(rule) = text.parse::<proved::Sure>() {
            sure.set(sure.get() + 1);
            prop_assert!(
                std::panic::catch_unwind(|| given::samples().map(|given| rule.call(&given))).is_ok(),
                "in\n{text}"
            );
        }
        Ok(())
    });
    assert!(quick.get() > 15 && sure.get() > 30, "only {quick:?} and {sure:?} were accepted");
}
