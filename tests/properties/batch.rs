//! Generated functions through the real macro, so read from tokens, and called from Rust on borrowed arguments.
//! The evaluator, `#[native]`, bound types and a `load` of the same text must all give the reference's answers.

use std::fmt::Write;

use crate::agreement::TIGHT_MEMORY;
use crate::dice::{Dice, long_mode, samples};
use crate::externs;
use crate::form::{Form, join};
use crate::generate::{Generator, Mode, PRELUDE};
use crate::reference::{self, Halt};
use crate::support::linked::Linked;

/// A type, and two values of it in Picky and in Rust.
type Parameter = (&'static str, [(&'static str, &'static str); 2]);

const PARAMETERS: [Parameter; 11] = [
    ("Number", [("3", "3"), ("-1", "-1")]),
    ("Float", [("2.5", "2.5"), ("-0.5", "-0.5")]),
    ("Boolean", [("true", "true"), ("false", "false")]),
    ("String", [("\"a\"", "\"a\""), ("\" é,a \"", "\" é,a \"")]),
    ("(List Number)", [("empty", "&[]"), ("{range -3 7}", "&[-3, -2, -1, 0, 1, 2, 3, 4, 5, 6]")]),
    ("(List String)", [("{list \"\"}", "&[own(\"\")]"), ("{list \"b\" \"a\"}", "&[own(\"b\"), own(\"a\")]")]),
    ("(Option Number)", [("None", "&None"), ("{Some 2}", "&Some(2)")]),
    ("(Map String Number)", [("{dict}", "&[].into()"), ("{dict \"a\" 1}", "&[(own(\"a\"), 1)].into()")]),
    ("Shape", [("Dot", "&Shape::Dot"), ("{Ring 1 4}", "&Shape::Ring { inner: 1, radius: 4 }")]),
    ("Point", [("{Point 0 1 \"a\"}", "&point(0, \"a\")"), ("{Point 4 1 \"\"}", "&point(4, \"\")")]),
    (
        "Parcel",
        [
            ("{Parcel \"a\" {Point 2 1 \"b\"} Dot {list \"a\"}}", "&parcel(\"a\", Shape::Dot)"),
            (
                "{Parcel \"\" {Point 2 1 \"b\"} {Circle 3} {list \"\"}}",
                "&parcel(\"\", Shape::Circle { radius: 3 })",
            ),
        ],
    ),
];

/// What each back end's module of calls starts with.
const HARNESS: &str = r#"
    pub fn ring(point: &Point) -> Shape { Shape::Ring { inner: point.x, radius: point.y } }
    fn own(text: &str) -> String { text.to_owned() }
    fn point(x: i64, label: &str) -> Point { Point { x, y: 1, label: own(label) } }
    fn parcel(label: &str, shape: Shape) -> Parcel {
        Parcel { label: own(label), at: point(2, "b"), shape, tags: vec![own(label)] }
    }
    fn show<T: std::fmt::Debug>(module: &Module, call: fn(&Module) -> Result<T, picky::Error>) {
        let answer = |module: &Module| call(module).map_or_else(|it| own(it.code()), |it| format!("{it:?}"));
        let limits = picky::Limits::default();
        let tight = TIGHT_MEMORY.map(|memory| answer(&module.with_limits(limits.memory(memory))));
        let roomy = answer(module);
        let (again, why) = picky::why(module, answer);
        let (root, shown) = (why.to_string(), [format!(" is {roomy}"), format!(" fails with `{roomy}`")]);
        let root = root.lines().next().unwrap();
        assert!(again == roomy && (root.ends_with('…') || shown.iter().any(|it| root.ends_with(it))), "{roomy} but {why}");
        println!("{}", tight.iter().find(|it| **it != roomy && *it != "memory-limit").unwrap_or(&roomy));
    }
"#;

struct Function {
    text: String,
    /// Each call in Rust, and what it must print.
    calls: Vec<(String, String)>,
}

fn function(serial: usize, dice: &mut Dice) -> Option<Function> {
    let parameters: Vec<&Parameter> = (0..=dice.roll(3)).map(|_| dice.pick(&PARAMETERS)).collect();
    let scope: Vec<(Form, Form)> = parameters
        .iter()
        .enumerate()
        .map(|(at, (ty, _))| (Form::Atom(format!("p{at}")), Form::read(ty)))
        .collect();
    let header: Vec<String> = scope.iter().map(|(name, ty)| format!("{name} : {ty}")).collect();
    // Rust prints these as Picky does, and they are the results that can be had without a heap.
    let direct = ["Number", "Boolean", "String", "Float"].get(dice.roll(7)).map(|ty| Form::read(ty));
    let program = Generator::new(dice, Mode::WellTyped, serial)
        .program(externs::scope().chain(scope.clone()).collect(), direct.clone());
    scope.iter().find(|(name, _)| program.result.parts().contains(&name))?;
    let (ty, body) = match direct {
        Some(ty) => (ty.to_string(), program.result.to_string()),
        None => ("String".to_owned(), format!("{{format \"{{}}\" {}}}", program.result)),
    };
    let definitions = join(&program.definitions, "\n");
    let definition = format!("{{define {{main{serial} {}}} : {ty} {body}}}", header.join(" "));
    let call = |side: usize| {
        let (picky, rust): (Vec<&str>, Vec<&str>) = parameters.iter().map(|(_, values)| values[side]).unzip();
        let answer = match reference::run(
            &format!(
                "{} {definitions} {definition} {{main{serial} {}}}",
                externs::DEFINITIONS,
                picky.join(" ")
            ),
            None,
        ) {
            Ok(value) => value,
            Err(Halt::Error(code)) => code.to_owned(),
            Err(_) => return None,
        };
        Some((format!("main{serial}({})", rust.join(", ")), answer))
    };
    Some(Function { calls: vec![call(0)?, call(1)?], text: format!("{definitions}\npub {definition}\n") })
}

#[test]
fn tokens_text_and_native_code_give_the_answers_of_the_reference() {
    let count = long_mode().map_or(100, |cases| (cases as usize / 20).clamp(100, 1_000));
    let functions = samples().enumerate().filter_map(|(serial, mut dice)| function(serial, &mut dice));
    let functions: Vec<Function> = functions.take(count).collect();
    // This makes Rust types of them, whatever the other functions take.
    let mut text = format!("{PRELUDE} pub {{define {{label-of parcel : Parcel}} parcel.label}}\n");
    text += externs::DECLARATIONS;
    text.extend(functions.iter().map(|function| &*function.text));

    let mut main = format!("const TIGHT_MEMORY: [usize; {}] = {TIGHT_MEMORY:?};\n", TIGHT_MEMORY.len());
    main += "#[allow(dead_code)] mod host;\n";
    let bound = "#[native] #[bind(Shape = host::Shape, Point = host::Point, Parcel = host::Parcel)]";
    for (name, attribute, types) in
        [("evaluated", "", "evaluated"), ("native", "#[native]", "native"), ("bound", bound, "host")]
    {
        let functions_bound = format!(
            "#[bind(host-tenth = host::tenth, host-twice = host::twice, host-ring = call_{name}::ring)]"
        );
        writeln!(main, "picky::picky! {{ {attribute} {functions_bound} mod {name} {{ {text} }} }}").unwrap();
        writeln!(
            main,
            "#[allow(dead_code)] mod call_{name} {{ use super::{{TIGHT_MEMORY, {name}::Module, {types}::{{Parcel, Point, Shape}}}}; {HARNESS}"
        )
        .unwrap();
        main += "pub fn all(module: &Module) {\n";
        for (call, _) in functions.iter().flat_map(|function| &function.calls) {
            writeln!(main, "show(module, |module| module.{call});").unwrap();
        }
        main += "} }\n";
    }
    main += r#"fn main() {
        call_evaluated::all(&Default::default());
        call_native::all(&Default::default());
        call_bound::all(&Default::default());
        let options = picky::LoadOptions::default().allow_rec();
        call_native::all(&native::Module::load_with(include_str!("batch.picky"), &options).unwrap());
    }"#;
    let scratch = Linked::new("generated-batch");
    scratch.write("src/main.rs", &main);
    scratch.write("src/host.rs", include_str!("host.rs"));
    scratch.write("src/batch.picky", &text);
    let printed = scratch.run();
    let mut lines = printed.lines();
    for way in ["the evaluator", "native code", "bound types", "a load"] {
        for Function { text, calls } in &functions {
            for (call, answer) in calls {
                assert_eq!(lines.next(), Some(&**answer), "from {way}, for {call} of\n{text}");
            }
        }
    }
}
