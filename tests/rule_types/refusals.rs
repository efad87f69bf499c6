//! What a rule may not be, and how it is told so.

use picky::LoadOptions;

use crate::routing::{Condition, Score};

fn refusal(text: &str) -> (String, &str) {
    let error = text.parse::<Condition>().unwrap_err();
    let first = error.diagnostics().next().unwrap();
    assert_eq!(first.file(), Some("<text>"), "{error}");
    (error.code().to_owned(), &text[first.range().unwrap()])
}

#[test]
fn each_mistake_points_into_the_text() {
    let slow =
        "{any? {fun {a} {any? {fun {b} {= a b}} {dict-keys request.headers}}} {dict-values request.headers}}";
    for (text, code, blamed) in [
        ("request.port", "type-mismatch", "request.port"),
        ("{= request.prot 80}", "unknown-field", "prot"),
        ("\u{feff}{and\r\n true\r\n {= prefix request.path}}", "unbound-name", "prefix"),
        ("{and true", "syntax", "{"),
        ("{> {/ 1 request.port} 0}", "may-fail", "{/ 1 request.port}"),
        ("{> {share request} 0}", "may-fail", "share"),
        ("{> {quota request.path} 0}", "may-fail", "quota"),
        (slow, "over-budget", slow),
        ("{rec {f {fun {n} {f n}}} {f 1}}", "termination", "f"),
    ] {
        assert_eq!(refusal(text), (code.to_owned(), blamed), "{text}");
    }
}

#[test]
fn what_is_said_of_the_module_is_a_note_with_its_place() {
    let error = "{> {share request} 0}".parse::<Condition>().unwrap_err().to_string();
    assert!(error.contains("`{/ 1000 r.port}` at tests/rule_types/main.rs:"), "{error}");
    assert!("{and {> request.port 0} {> {share request} 0}}".parse::<Condition>().is_ok());
}

#[test]
fn a_text_is_only_ever_an_expression() {
    for text in [
        "",
        "; nothing",
        "true true",
        "true} pub {define {internal? r} true",
        "{define x true} x",
        "{define-record R [a : Number]} true",
        "pub {define-rule {Other} : Boolean}",
        "{extern {system command : String} : Boolean}",
        r#"{import "tests/rules/firewall.picky"} true"#,
        r#"{import "tests/rules/firewall.picky"}"#,
        "#![total] true",
        "#[infallible] true",
        "{if true {define x 1} false}",
        "request.port > 80",
    ] {
        assert_eq!(refusal(text).0, "syntax", "{text}");
    }
    assert_eq!(refusal("{test 1 => 1}").0, "unbound-name");
    assert_eq!(refusal("@secret").0, "unbound-name");
    assert_eq!(refusal("{= 1 {cel-and 1 1}}").0, "unbound-name");
}

#[test]
fn options_set_the_size_allow_rec_and_lower_the_budget() {
    let code = |text: &str, options: LoadOptions| {
        Condition::parse_with(text, &options).unwrap_err().code().to_owned()
    };
    assert_eq!(code("{and true true}", LoadOptions::default().max_bytes(10)), "too-large");
    let search = "{any? {fun {key} {= key request.path}} {dict-keys request.headers}}";
    assert!(search.parse::<Condition>().is_ok());
    assert_eq!(
        code(search, LoadOptions::default().limits(picky::Limits::default().steps(50))),
        "over-budget"
    );

    let endless = "{rec {f {fun {n} {f n}}} {f 1}}";
    let rule = Score::parse_with(endless, &LoadOptions::default().allow_rec()).unwrap();
    let limited = rule.with_limits(picky::Limits::default().steps(1_000));
    assert_eq!(limited.call(&crate::request(1, ""), 0).unwrap_err().code(), "step-limit");
    assert_eq!(code(endless, LoadOptions::default().allow_rec()), "over-budget");
}

#[test]
fn deep_nesting_is_read_or_refused_on_a_small_stack() {
    let nested =
        |depth: usize| format!("{}true{}", "{not ".repeat(depth), "}".repeat(depth)).parse::<Condition>();
    let read = move || {
        [20, 900, 100_000].map(|depth| nested(depth).map(drop).map_err(|error| error.code().to_owned()))
    };
    let outcomes = std::thread::Builder::new().stack_size(256 << 10).spawn(read).unwrap().join().unwrap();
    assert_eq!(outcomes, [Ok(()), Ok(()), Err("too-large".to_owned())]);
}

#[test]
fn a_rule_type_is_public_annotated_and_takes_data() {
    let code = |text: &str| picky::check(text).map(drop).map_err(|error| error.code().to_owned());
    assert_eq!(code("pub {define-rule {R n : Number} : Boolean}"), Ok(()));
    assert_eq!(code("{define {define-rule n} n} {define-rule 1}"), Ok(()));
    for (text, expected) in [
        ("{define-rule {R n : Number} : Boolean}", "syntax"),
        ("pub {define-rule {R n} : Boolean}", "syntax"),
        ("pub {define-rule {R n : Number}}", "syntax"),
        ("pub {define-rule {r n : Number} : Boolean}", "syntax"),
        ("pub {define-rule {R n : Number} : Boolean true}", "syntax"),
        ("pub {define-rule {R n : Number  n : Number} : Boolean}", "duplicate"),
        ("pub {define-rule {R n : 'a} : Boolean}", "unknown-type"),
        ("pub {define-rule {R n : Number} : (Number -> Number)}", "type-mismatch"),
    ] {
        assert_eq!(code(text), Err(expected.to_owned()), "{text}");
    }
}
