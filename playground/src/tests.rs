//! The questions of the page, asked as it asks them.

use serde_json::{Value, json};

fn ask(question: Value) -> Value {
    picky_core::compiler::program::with_deep_stack(|| crate::answer(question.to_string().as_bytes()))
}

fn pane(pane: &str, parts: &Value) -> Value {
    let mut work = json!({ "program": "", "input": "", "inputFormat": "json", "earlier": "", "cel": "", "variables": "" });
    parts.as_object().unwrap().iter().for_each(|(key, value)| work[key] = value.clone());
    ask(json!({ "ask": "pane", "pane": pane, "work": work }))
}

#[track_caller]
fn assert_has(shown: &Value, part: &str, words: &str) {
    assert!(shown[part].as_str().is_some_and(|text| text.contains(words)), "no `{words}` in {shown:#}");
}

#[test]
fn each_example_shows_what_its_title_says() {
    let expected = [
        ("text", "\"shop/proxy:latest\"  (input:7:14)"),
        ("picture", "T-Let"),
        ("error", "seats"),
        ("text", "6"),
        ("text", "hostName: production.shop.example"),
        ("text", "cents: "),
        ("text", "starts-with?"),
        ("text", "{shipping 5000 "),
        ("error", "\"/admin/.css\""),
    ];
    let examples = ask(json!({ "ask": "examples" }));
    assert_eq!(examples.as_array().unwrap().len(), expected.len());
    for (example, (part, words)) in examples.as_array().unwrap().iter().zip(expected) {
        let shown = pane(example["pane"].as_str().unwrap(), example);
        assert_has(&shown, part, words);
        assert_eq!(shown["error"].is_string(), part == "error", "{shown:#}");
    }
}

#[test]
fn each_example_answers_to_the_edit_that_it_suggests() {
    let examples = ask(json!({ "ask": "examples" }));
    let edited = |at: usize, old: &str, new: &str| {
        let errors = ask(
            json!({ "ask": "errors", "text": examples[at]["program"].as_str().unwrap().replace(old, new) }),
        );
        errors[0]["code"].clone()
    };
    assert_eq!(edited(1, "n 0", "n \"zero\""), "type-mismatch");
    assert_eq!(edited(2, "seets", "seats"), Value::Null);
    assert_eq!(edited(3, "{total left}", "{total tree}"), "termination");
    assert_eq!(edited(5, "{clamp 0 500 order.seats}", "order.seats"), "may-fail");
    assert_eq!(edited(5, "1_000", "10"), "over-budget");
    assert_eq!(edited(8, "{ends-with? path \".css\"}", ""), Value::Null);
    let mut translated = examples[6].clone();
    translated["program"] = pane("cel", &translated)["text"].clone();
    assert_eq!(pane("result", &translated)["text"], "true");
}

#[test]
fn offsets_count_units_of_utf16() {
    let text = "\u{feff}{with {é \"😀\"} {string-lenth é}}";
    let error = &ask(json!({ "ask": "errors", "text": text }))[0];
    assert_eq!((&error["from"], &error["to"]), (&json!(17), &json!(29)));
    assert_eq!(error["repairs"][0]["edits"], json!([{ "from": 17, "to": 29, "insert": "string-length" }]));
    assert_eq!(
        ask(json!({ "ask": "colours", "text": text }))[2],
        json!({ "from": 10, "to": 14, "class": "string" })
    );
    let hover = ask(json!({ "ask": "hover", "text": text.replace("lenth", "length"), "at": 31 }));
    assert_eq!(hover, json!({ "from": 31, "to": 32, "signature": "é : String", "doc": "" }));
    let names = ask(json!({ "ask": "completions", "text": text, "at": 27 }));
    assert_eq!((&names["from"], &names["options"][0]["label"]), (&json!(17), &json!("string-length")));
    for at in [12, 999] {
        assert!(ask(json!({ "ask": "completions", "text": text, "at": at }))["options"].is_array());
    }
}

#[test]
fn a_mistake_in_any_part_is_shown_as_its_error() {
    let rule = json!({ "program": "{fun {n : Number} {/ 1 n}}", "input": "0" });
    assert_has(&pane("result", &rule), "error", "error[division-by-zero]");
    assert_has(&pane("reasons", &rule), "text", "n is 0  (input:1:1)");
    assert_has(
        &pane("reasons", &json!({ "program": rule["program"], "input": "[" })),
        "error",
        "error[input]",
    );
    assert_has(&pane("result", &json!({ "program": "1", "format": "toml" })), "error", "error[export]");
    assert_has(&pane("result", &json!({ "program": "{import \"a.picky\"} 1" })), "error", "error[import]");
    assert_has(&pane("cel", &json!({ "cel": "a +" })), "error", "expression:1");
    assert_has(&pane("cel", &json!({ "cel": "a", "variables": "a b {" })), "error", "error[");
    assert_has(&pane("diff", &json!({ "program": "1", "earlier": "{" })), "error", "earlier:1:1");
    assert_has(
        &pane("result", &json!({ "program": "1", "format": "xml" })),
        "refused",
        "unknown variant `xml`",
    );
    assert_eq!(ask(json!({ "ask": "format", "text": "{+" })), Value::Null);
}

#[test]
fn a_long_result_is_cut() {
    let shown = pane("result", &json!({ "program": "{range 0 100_000}" }));
    assert!(
        shown["text"].as_str().is_some_and(|text| text.len() < 201_000 && text.ends_with("the rest is cut"))
    );
}
