//! Past a stated limit the answer is `too-large`, and short of one a program works, on a small stack too.

mod support;

use picky::{Error, picky};
use support::scratch::Scratch;
use support::shapes::{self, Shape};

picky! {
    mod host {
        pub {define {answer} ""}
    }
}

fn on_a_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(1 << 20);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

/// The answers of `check` and of `load`.
fn answers(shape: &Shape) -> [Result<String, Error>; 2] {
    on_a_small_stack(|| {
        [
            picky::check(&shape.program()).and_then(|program| Ok(program.run()?.to_string())),
            host::Module::load(&shape.module()).and_then(|module| module.answer()),
        ]
    })
}

fn all_work(shapes: Vec<(Shape, usize)>) {
    for (at, (shape, number)) in shapes.iter().enumerate() {
        for answer in answers(shape) {
            assert_eq!(answer.unwrap(), number.to_string(), "shape {at}");
        }
    }
}

#[test]
fn wide_programs_work() {
    all_work(shapes::wide());
}

#[test]
fn wide_recursions_are_proved() {
    all_work(shapes::wide_recursions());
}

#[test]
fn deep_programs_work() {
    all_work(shapes::deep());
}

#[test]
fn a_text_past_a_limit_is_told_which() {
    let mut faults = Vec::new();
    for (at, (shape, words)) in shapes::too_large().iter().enumerate() {
        for answer in answers(shape) {
            let last = answer.err().map(|error| on_a_small_stack(|| error.to_string())).unwrap_or_default();
            let headline = last.lines().rfind(|line| line.starts_with("error[")).unwrap_or_default();
            if !(headline.starts_with("error[too-large]") && headline.contains(words)) {
                faults.push(format!("shape {at}: `{headline}` lacks `{words}`"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// An optimised build checks a short, shallow text on the caller's stack, yet its types can still be deep.
#[test]
fn a_short_text_with_deep_types_fits_a_small_stack() {
    let doubling: String =
        (0..8).map(|at| format!("{{define {{f{} x}} {{f{at} {{f{at} x}}}}}}", at + 1)).collect();
    let definitions = format!(
        "{{define {{f0 x}} {{list x}}}} {doubling} {{define deep {{f8 {{f7 {{f6 {{f5 {{f4 1}}}}}}}}}}}}"
    );
    let inside = |result: &str| {
        let result = [&"{if true ".repeat(20), result, &" {error \"\"}}".repeat(20)].concat();
        answers(&Shape { definitions: definitions.clone(), result })
    };
    for answer in inside("{if {= deep deep} deep {f8 {f7 {f6 {f5 {f4 2}}}}}}") {
        assert_eq!(answer.unwrap().matches("list").count(), 496);
    }
    let arrows = format!("{{ann 1 ({}Number)}}", "int -> ".repeat(450));
    for (result, code) in
        [("{f8 deep}", "too-large"), ("{= deep {list deep}}", "type-mismatch"), (&arrows, "type-mismatch")]
    {
        for answer in inside(result) {
            assert_eq!(answer.unwrap_err().code(), code, "{result}");
        }
    }
}

#[test]
fn errors_stay_short_whatever_they_quote() {
    let name = "N".repeat(100_000);
    let fields: String = (0..10_000).map(|at| format!("[f{at} : Boolean]")).collect();
    for (text, code) in [
        (format!("{{define-type {name} [A]}} {{+ 1 A}}"), "type-mismatch"),
        (format!("{{define-type T [A] [{name}]}} {{cases A [A 1]}}"), "non-exhaustive"),
        (
            format!("{{define-record R {fields}}} {{fun {{r}} {{cases r [{{R f0: true}} 1]}}}}"),
            "non-exhaustive",
        ),
    ] {
        let error = picky::check(&text).unwrap_err();
        assert_eq!(error.code(), code);
        assert!(error.to_string().len() < 10_000, "{code}");
    }
}

#[test]
fn imports_nest_a_hundred_deep() {
    let directory = tempfile::tempdir().unwrap();
    let path = |at: usize| directory.path().join(format!("{at}.picky"));
    std::fs::write(path(0), "pub {define v0 0}").unwrap();
    for at in 1..=101 {
        let text = format!("{{import \"{0}.picky\"}} pub {{define v{at} {{succ v{0}}}}} v{at}", at - 1);
        std::fs::write(path(at), text).unwrap();
    }
    on_a_small_stack(|| {
        assert_eq!(picky::check_path(path(100)).unwrap().run().unwrap().to_string(), "100");
        assert_eq!(picky::check_path(path(101)).unwrap_err().codes().collect::<Vec<_>>(), ["too-large"]);
    });
}

#[test]
fn the_macro_refuses_what_is_too_large() {
    // rustc's own parser overflows its stack on far fewer brackets than a file may have.
    let inline = [
        shapes::brackets(1_100),
        shapes::squaring_types(),
        shapes::doubling_instances(),
        shapes::errors(10_000),
    ];
    let scratch = Scratch::new("too-large");
    for (at, shape) in inline.iter().enumerate() {
        let text = format!("pub fn run() -> bool {{ picky::picky! {{ {} }}.is_ok() }}", shape.program());
        scratch.write(&format!("src/case{at}.rs"), &text);
    }
    scratch.write("deep.picky", &shapes::brackets(200_000).module());
    scratch.write("src/case4.rs", "picky::picky! { pub mod deep = \"deep.picky\"; }");
    scratch.write("src/lib.rs", &(0..5).map(|at| format!("pub mod case{at};")).collect::<String>());
    let diagnostics = scratch.diagnostics();
    for at in 0..5 {
        let own: Vec<_> =
            diagnostics.iter().filter(|(file, _)| file.ends_with(&format!("case{at}.rs"))).collect();
        assert_eq!(own.len(), if at == 3 { 201 } else { 1 }, "case {at}");
        assert!(own.iter().any(|(_, message)| message.starts_with("[too-large]")), "case {at}: {own:?}");
    }
}

#[test]
fn the_macro_takes_wide_and_deep_programs() {
    let scratch = Scratch::new("wide-and-deep");
    let (mut modules, mut calls, mut expected) = (String::new(), String::new(), String::new());
    let shapes = [
        (shapes::long_let(50_000), 50_000),
        (shapes::long_list(200_000), 200_000),
        (shapes::boolean_fields(30), 30),
    ];
    let all = shapes.into_iter().chain(shapes::deep().into_iter().take(8)).map(|it| ("#[native]", it));
    for (at, (attribute, (shape, number))) in
        all.chain([("", (shapes::chain_of_functions(20_000), 20_000))]).enumerate()
    {
        modules += &format!("picky::picky! {{ {attribute} mod m{at} {{ {} }} }}\n", shape.module());
        calls += &format!("println!(\"{{}}\", m{at}::answer().unwrap());");
        expected += &format!("{number}\n");
    }
    let main = format!(
        "{modules} fn main() {{ std::thread::Builder::new().stack_size(1 << 20).spawn(|| {{ {calls} }}).unwrap().join().unwrap() }}"
    );
    scratch.write("src/main.rs", &main);
    assert_eq!(scratch.succeed(&["run"]), expected);
}
