//! The language cases through the real macro: as an expression, as a module, and as a native module.

mod support;

use std::fmt::Write;

use picky_core::compiler::read::{Dialect, read};
use picky_core::compiler::source::Sources;
use support::cases::{Case, read_all};
use support::linked::Linked;

/// The cases that Rust's lexer allows, and that mean the same in a macro as in a file.
fn cases() -> Vec<Case> {
    let is_allowed = |case: &Case| {
        let Ok(tokens) = case.program.parse::<proc_macro2::TokenStream>() else { return false };
        !tokens.to_string().contains([';', '@']) && !case.program.contains("\\q")
    };
    read_all(&support::in_checkout("tests/cases")).into_iter().filter(is_allowed).collect()
}

/// The definitions of a program, and an expression that prints its result inside a `Some`.
fn split(program: &str) -> (&str, String) {
    let (mut sources, mut symbols, mut diagnostics) = <(Sources, _, _)>::default();
    let forms =
        read(sources.add(String::new(), None, program), Dialect::File, 1000, &mut symbols, &mut diagnostics);
    let (definitions, result) = program.split_at(forms.unwrap().forms.last().unwrap().span.start as usize);
    (definitions, format!("{{format \"{{}}\" {{Some {result}}}}}"))
}

#[test]
fn cases_that_run_give_one_answer_on_every_back_end() {
    let (mut modules, mut main, mut expected) = (String::new(), String::new(), String::new());
    for (at, case) in cases().iter().enumerate() {
        let Some(answer) = case.value.as_ref().map(|value| format!("{{Some {value}}}")).or(case.stop.clone())
        else {
            continue;
        };
        let (definitions, result) = split(&case.program);
        let body = format!("{definitions} pub {{define {{show-result}} {result}}}");
        writeln!(
            modules,
            "picky! {{ mod evaluated{at} {{ {body} }} #[native] mod native{at} {{ {body} }} }}"
        )
        .unwrap();
        let ways = [
            ("expression", format!("picky! {{ {definitions} {result} }}")),
            ("module", format!("evaluated{at}::show_result()")),
            ("native", format!("native{at}::show_result()")),
        ];
        for (way, call) in ways {
            let label = format!("{} ({way})", case.name);
            writeln!(main, "show({label:?}, {call});").unwrap();
            writeln!(expected, "{label}: {answer}").unwrap();
        }
    }
    let show = r#"fn show(label: &str, result: Result<String, picky::Error>) {
        println!("{label}: {}", result.unwrap_or_else(|error| error.code().to_owned()));
    }"#;
    let scratch = Linked::new("running-cases");
    scratch.write("src/main.rs", &format!("use picky::picky;\n{modules}\n{show}\nfn main() {{\n{main}}}\n"));
    let printed = scratch.run();
    let differences: Vec<_> =
        printed.lines().zip(expected.lines()).filter(|(printed, expected)| printed != expected).collect();
    assert_eq!((differences, printed.lines().count()), (vec![], expected.lines().count()));
}

#[test]
fn cases_that_are_refused_give_exactly_their_errors() {
    let cases: Vec<Case> = cases().into_iter().filter(|case| !case.errors.is_empty()).collect();
    let scratch = Linked::new("refused-cases");
    for (at, case) in cases.iter().enumerate() {
        let text = format!("pub fn run() -> bool {{ picky::picky! {{\n{}}}.is_ok() }}", case.program);
        scratch.write(&format!("src/case{at}.rs"), &text);
    }
    scratch.write(
        "src/lib.rs",
        &(0..cases.len()).map(|at| format!("pub mod case{at};")).collect::<Vec<_>>().concat(),
    );
    let diagnostics = scratch.diagnostics();
    for (at, case) in cases.iter().enumerate() {
        let is_own = |(file, _): &&(String, String)| file.ends_with(&format!("case{at}.rs"));
        let messages: Vec<&str> =
            diagnostics.iter().filter(is_own).map(|(_, message)| message.as_str()).collect();
        let codes: Vec<&str> =
            messages.iter().map(|message| message[1..].split(']').next().unwrap()).collect();
        assert_eq!(codes, case.errors, "{}: {messages:#?}", case.name);
        for words in case.words.iter().filter(|words| !words.contains("<stdin>")) {
            assert!(messages.concat().contains(words), "{}: `{words}` is not in {messages:#?}", case.name);
        }
    }
}
