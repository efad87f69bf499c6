//! Random replacements of a module with bound types and externs give the reference's answers.

use picky::{LoadOptions, picky};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::dice::{Dice, for_all};
use crate::form::{Form, join};
use crate::generate::{Generator, Mode, PRELUDE};
use crate::host::{Parcel, Point, Shape};
use crate::reference::{self, Halt};
use crate::{externs, imports};

picky! {
    #[bind(Shape = crate::host::Shape, Point = crate::host::Point, Parcel = crate::host::Parcel)]
    #[bind(host-tenth = crate::host::tenth, host-twice = crate::host::twice, host-ring = crate::host::ring)]
    mod original {
        {define-record Parcel [label : String] [at : Point] [shape : Shape] [tags : (List String)]}
        {define-record Point [x : Number] [y : Number] [label : String]}
        {define-type Shape [Dot] [Circle [radius : Number]] [Ring [inner : Number] [radius : Number]]}
        {extern {host-ring p : Point} : Shape}
        {extern {host-twice s : String} : (List String)}
        {extern {host-tenth n : Number} : Number}
        pub {define {show parcel : Parcel  shapes : (List Shape)  n : Number} ""}
    }
}

const PARAMETERS: [(&str, &str); 3] = [("parcel", "Parcel"), ("shapes", "(List Shape)"), ("n", "Number")];

/// Loads `text`, and demands that its `show` does what `body` does after `definitions`.
fn agrees(text: &str, options: &LoadOptions, definitions: &str, body: &str) -> TestCaseResult {
    let module = original::Module::load_with(text, options)
        .map_err(|error| TestCaseError::fail(format!("{error}\nin\n{text}\n")))?;
    let at = Point { x: 2, y: 7, label: "b".into() };
    let parcel = Parcel { label: "a".into(), at, shape: Shape::Circle { radius: 3 }, tags: vec!["t".into()] };
    let answer = module.show(&parcel, &[Shape::Ring { inner: 1, radius: 4 }, Shape::Dot], 30);
    let call = r#"{show {Parcel "a" {Point 2 7 "b"} {Circle 3} {list "t"}} {list {Ring 1 4} Dot} 30}"#;
    let twin =
        format!("{} {definitions} {{define {{show parcel shapes n}} {body}}} {call}", externs::DEFINITIONS);
    let expected = match reference::run(&twin, None) {
        Ok(value) => value,
        Err(Halt::Error(code)) => code.to_owned(),
        Err(Halt::GaveUp | Halt::Loops) => return Ok(()),
        Err(halt) => return Err(TestCaseError::fail(format!("{halt:?} in\n{twin}\n"))),
    };
    let answer = answer.map_or_else(|error| error.code().to_owned(), |text| format!("{text:?}"));
    prop_assert_eq!(answer, expected, "in\n{}\n", text);
    Ok(())
}

#[test]
fn a_replacement_of_the_same_type_gives_the_answer_of_the_reference() {
    let directory = tempfile::tempdir().unwrap();
    let options = LoadOptions::default().allow_rec().allow_imports(directory.path());
    for_all(300, |dice| {
        let mut layout = dice.split();
        let scope = PARAMETERS.map(|(name, ty)| (Form::read(name), Form::read(ty)));
        let program =
            Generator::new(dice, Mode::WellTyped, 0).program(externs::scope().chain(scope).collect(), None);
        let (definitions, body) =
            (join(&program.definitions, "\n"), format!("{{format \"{{}}\" {}}}", program.result));
        // Loading computes the definitions, so one that fails is refused before any call.
        if reference::run(&format!("{definitions} 0"), None).is_err() {
            return Ok(());
        }
        let context = if layout.one_in(2) {
            imports::spread(&program.definitions, directory.path(), &mut layout)
        } else {
            format!("{PRELUDE}{definitions}")
        };
        let header = PARAMETERS.map(|(name, ty)| format!("{name} : {ty}")).join(" ");
        let text = format!("{context}{} pub {{define {{show {header}}} {body}}}", externs::DECLARATIONS);
        agrees(&text, &options, &definitions, &body)
    });
}

/// An expression that holds the parameters, and works whatever their types are.
fn generic(dice: &mut Dice, depth: usize) -> String {
    const RULES: [&str; 10] = [
        "{Pair ? ?}",
        "{Some ?}",
        "{list ?}",
        "{dict 1 ?}",
        "{Own ?}",
        "{with {v ?} {= v v}}",
        "{with {v ?} {unique {list v v}}}",
        "{{{fun {v} {fun {} v}} ?}}",
        "{map {fun {v} {Pair v ?}} {list ?}}",
        "{format \"<{}>\" ?}",
    ];
    if depth == 0 || dice.roll(4) == 0 {
        return dice.pick(&PARAMETERS).0.to_owned();
    }
    let mut pieces = dice.pick(&RULES).split('?');
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| text + &generic(dice, depth - 1) + piece)
}

#[test]
fn a_more_general_replacement_handles_datatypes_that_it_does_not_declare() {
    const OWN: &str = "{define-type (Own 'a) [Own 'a]}";
    const NAMESAKES: [&str; 4] = [
        "",
        "{define-type Shape [Square] [Dot Number]}",
        "{define-record Point [x : Number] [y : Number] [label : String]}",
        "{define-record Parcel [weight : Float]}",
    ];
    for_all(200, |dice| {
        let namesakes = dice.pick(&NAMESAKES);
        let body = format!("{{format \"{{}}\" {}}}", generic(dice, 3));
        let text = format!("{namesakes} {OWN} pub {{define {{show parcel shapes n}} {body}}}");
        agrees(&text, &LoadOptions::default(), OWN, &body)
    });
}
