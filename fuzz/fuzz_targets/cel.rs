//! Any text in CEL gets an error that can be drawn, or a rule that runs. The checker never refuses a translation for its types.

#![no_main]

use picky::Limits;

picky::picky! {
    mod fuzzed {
        {define-type Kind [Small] [Large]}
        {define-record Item [kind : Kind] [name : (Option String)] [tags : (Set String)]}
        pub {define {half n : Number} {/ n 2}}
        pub {define-rule {Any x : Json  n : Number  s : String  ns : (List Number)  m : (Map String Number)  item : Item} : Json}
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let x = serde_json::json!({"a": [1, 2.5, "b", null], "b": {"a": true}});
    let item = fuzzed::Item { kind: fuzzed::Kind::Small, name: None, tags: ["a".to_owned()].into() };
    let m = std::collections::BTreeMap::from([("a".to_owned(), 1)]);
    let limits = Limits::default().steps(20_000).memory(1 << 20);
    let rule = fuzzed::Any::from_cel(text).map(|rule| rule.with_limits(limits));
    if let Err(error) = rule.and_then(|rule| rule.call(&x, 7, "é a", &[1, 0], &m, &item)) {
        let drawn = error.to_string();
        assert!(
            drawn.starts_with("error[") && !drawn.contains("= note: this is said of its translation"),
            "{drawn}"
        );
    }
});
