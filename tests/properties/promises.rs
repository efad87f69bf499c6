//! What `#[infallible]` and `#[budget]` prove of a random function holds on extreme arguments.

use std::cell::Cell;

use picky::Limits;
use proptest::prelude::*;

use crate::dice::{Dice, for_all};
use crate::form::{Form, join};
use crate::generate::{Generator, Mode, PRELUDE};
use crate::given::SIZE;
use crate::support::steps::Call;
use crate::templates;

/// Values of a type. The first is as large as may be.
pub fn extremes(ty: &str) -> Vec<String> {
    let nested = |open: &str, end: &str, close: &str, depth| {
        [open.repeat(depth), end.to_owned(), close.repeat(depth)].concat()
    };
    let list = |element: &str| format!("{{list {}}}", format!("{element} ").repeat(SIZE));
    let text = format!("\"{}\"", "é,a".repeat(SIZE / 4));
    let (least, greatest) = (i64::MIN.to_string(), i64::MAX.to_string());
    let (full, others): (String, &[&str]) = match ty {
        "Number" => (SIZE.to_string(), &["0", "-1", "1", &least, &greatest]),
        "(List Number)" => (
            format!("{{range 0 {SIZE}}}"),
            &["empty", &format!("{{list {greatest} {greatest} -1}}"), &format!("{{list {least}}}")],
        ),
        "String" => (text, &["\"\"", &format!("\"{}\"", "ΐ".repeat(SIZE / 2))]),
        "(List String)" => (list(&text), &["empty", "{list \"\"}"]),
        "(Option Number)" => (format!("{{Some {least}}}"), &["None"]),
        "(Map String Number)" => (
            format!(
                "{{list->dict {{map {{fun {{n}} {{Pair {{format \"{{n:é>20}}\"}} n}}}} {{range 0 {SIZE}}}}}}}"
            ),
            &["{dict}"],
        ),
        "Tree" => (
            nested("{Node ", "Leaf", " 1 Leaf}", SIZE / 2 - 1),
            &["Leaf", &format!("{{Node Leaf {least} Leaf}}")],
        ),
        "Dir" => (
            nested("{Dir {list ", "", "}}", SIZE),
            &[&format!("{{Dir {{list {}}}}}", "{Dir empty}".repeat(SIZE - 1))],
        ),
        "Limit" => (format!("{{Soft {greatest}}}"), &["Absent", &format!("{{Hard {least}}}")]),
        "Shape" => (format!("{{Ring {least} {greatest}}}"), &["Dot", "{Circle 0}"]),
        "Span" => (format!("{{Span 1 {greatest}}}"), &[&format!("{{Span {least} 0}}")]),
        "Float" => ("-1.7976931348623157e308".to_owned(), &["5e-324"]),
        "(Set Number)" => (format!("{{list->set {{range 0 {SIZE}}}}}"), &["{set}"]),
        "Json" => (
            format!("{{to-json {{list->dict {{map {{fun {{n}} {{Pair n {text}}}}} {{range 1 {SIZE}}}}}}}}}"),
            &[
                &format!("{{to-json {{range 1 {SIZE}}}}}"),
                &format!("{{to-json {{list {{range 3 {SIZE}}} empty}}}}"),
                &nested("{to-json {dict 0 ", "0", "}}", 9),
                &format!("{{to-json {text}}}"),
            ],
        ),
        _ => unreachable!("{ty}"),
    };
    [full].into_iter().chain(others.iter().map(|&it| it.to_owned())).collect()
}

struct Function {
    definitions: String,
    parameters: Vec<(&'static str, &'static str)>,
    /// It gives a Number.
    body: String,
}

impl Function {
    /// Over every form and primitive.
    fn of_the_grammar(dice: &mut Dice) -> Self {
        const TYPES: [&str; 9] = [
            "Number",
            "Number",
            "(List Number)",
            "String",
            "(List String)",
            "(Option Number)",
            "(Map String Number)",
            "Tree",
            "Shape",
        ];
        let parameters = ["p", "q", "r"].map(|name| (name, *dice.pick(&TYPES))).to_vec();
        let scope = parameters.iter().map(|(name, ty)| (Form::read(name), Form::read(ty))).collect();
        let ty = dice.one_in(2).then(|| Form::read("Number"));
        let program = Generator::new(dice, Mode::WellTyped, 0).program(scope, ty);
        let body = match program.ty.name() {
            "Number" => program.result.to_string(),
            _ => format!("{{string-length {{format \"{{}}\" {}}}}}", program.result),
        };
        Self { definitions: [PRELUDE, &join(&program.definitions, "\n")].concat(), parameters, body }
    }

    fn of_templates(dice: &mut Dice) -> Self {
        let body = templates::expand("N", 2 + dice.roll(2), dice);
        Self {
            definitions: templates::attributed_types(dice),
            parameters: templates::parameters(&body),
            body,
        }
    }

    /// An everyday recursion that ends, on Numbers within a range.
    fn of_a_recursion(dice: &mut Dice) -> Option<Self> {
        let (definition, call) = templates::recursion(dice);
        let (definitions, parameters) =
            ([templates::TYPES, &definition].concat(), templates::parameters(call));
        let numbers = parameters.iter().filter(|(_, ty)| *ty == "Number");
        let body = numbers.fold(call.to_owned(), |body, (name, _)| {
            format!("{{with {{{name} {{clamp -300 300 {name}}}}} {body}}}")
        });
        picky::check(&definitions).is_ok().then_some(Self { definitions, parameters, body })
    }

    fn any(dice: &mut Dice) -> Self {
        let function = match dice.roll(4) {
            0 => Self::of_a_recursion(dice),
            1 => Some(Self::of_the_grammar(dice)),
            _ => None,
        };
        function.unwrap_or_else(|| Self::of_templates(dice))
    }

    /// A call, most of whose collections are full.
    fn call(&self, dice: &mut Dice) -> Call<'_> {
        let argument = |&(name, ty): &(&'static str, &'static str)| {
            let values = extremes(ty);
            (
                name,
                ty,
                if ty == "Number" || ty == "Json" || dice.one_in(4) {
                    dice.pick(&values)
                } else {
                    &values[0]
                }
                .clone(),
            )
        };
        Call {
            definitions: &self.definitions,
            parameters: self.parameters.iter().map(argument).collect(),
            body: &self.body,
        }
    }
}

fn run(program: &picky::Program) -> Result<String, picky::Error> {
    Ok(program.with_limits(Limits::default().steps(300_000)).run()?.to_string())
}

#[test]
fn an_infallible_function_never_fails() {
    let accepted = Cell::new(0);
    for_all(200, |dice| {
        let mut arguments = dice.split();
        let function = Function::any(dice);
        let call = function.call(&mut arguments);
        let module = call.module("#[infallible]");
        let trials = templates::for_each(&function.parameters, |ty| extremes(ty).join(" "), &call.written());
        match picky::check(&[&module, &*trials].concat()) {
            Ok(program) => {
                accepted.set(accepted.get() + 1);
                let stop = run(&program).err().filter(|it| !it.code().ends_with("-limit"));
                prop_assert!(stop.is_none(), "{}\nin\n{module}", stop.unwrap());
            }
            // A constant that fails is refused with its own error.
            Err(error) if run(&call.program("0")).is_err_and(|stop| stop.code() == error.code()) => {}
            Err(error) => {
                prop_assert!(
                    error.codes().all(|code| ["may-fail", "over-budget", "too-large"].contains(&code)),
                    "{error}\nin\n{module}"
                )
            }
        }
        Ok(())
    });
    assert!(accepted.get() > 40, "only {} functions were accepted", accepted.get());
}

/// This tries the ranges of every function, and not only of those that come near a limit.
#[test]
fn a_result_that_occurs_is_never_ruled_out() {
    let tried = Cell::new(0);
    for_all(200, |dice| {
        let mut arguments = dice.split();
        let function = Function::any(dice);
        let call = function.call(&mut arguments);
        let Ok(result) = run(&call.program(&call.written())) else { return Ok(()) };
        let mut given = "true".to_owned();
        for (name, ty, value) in &call.parameters {
            let measure = match *ty {
                "Number" => "ann % Number",
                "String" => "string-length %",
                "(List Number)" => "length %",
                _ => continue,
            };
            let [own, actual] = [name, &**value].map(|it| format!("{{{}}}", measure.replace('%', it)));
            given += &format!(" {{{} {own} {actual}}}", arguments.pick(&["=", "=", "<=", ">="]));
        }
        tried.set(tried.get() + 1);
        prop_assert!(call.may_give(&result, &given), "{result} when {given} in\n{}", call.module(""));
        Ok(())
    });
    assert!(tried.get() > 100, "only {} functions gave a result", tried.get());
}

#[test]
fn a_call_never_takes_more_steps_than_its_bound() {
    let bounded = Cell::new(0);
    for_all(200, |dice| {
        let mut arguments = dice.split();
        let function = Function::any(dice);
        let call = function.call(&mut arguments);
        let Some(bound) = call.bound(SIZE).filter(|&bound| bound < 3e6) else { return Ok(()) };
        bounded.set(bounded.get() + 1);
        prop_assert!(
            call.is_within(bound as u64),
            "over {bound} for {:?} in\n{}",
            call.parameters,
            call.module("")
        );
        Ok(())
    });
    assert!(bounded.get() > 100, "only {} functions had a bound", bounded.get());
}
