//! `picky lsp`: document symbols.

use serde_json::Value;

use crate::lsp_client::{Client, excerpt};

/// A line for each symbol: its kind, its name, its type and its text.
fn lines(text: &str, symbols: &Value, indent: &str) -> Vec<String> {
    let lines = symbols.as_array().unwrap().iter().flat_map(|symbol| {
        let (name, whole) = (excerpt(text, &symbol["selectionRange"]), excerpt(text, &symbol["range"]));
        assert_eq!(symbol["name"], name);
        let line = format!(
            "{indent}{} {name} {}: {whole}",
            symbol["kind"],
            symbol["detail"].as_str().unwrap_or("-")
        );
        [line].into_iter().chain(lines(text, &symbol["children"], &format!("{indent}  ")))
    });
    lines.collect()
}

#[test]
fn the_files_own_declarations_are_listed_in_order_though_one_is_unclosed() {
    let mut client = Client::start();
    client.folder.write("lib.picky", "pub {define other 1} {define-type Far [Off]}");
    let text = "{import \"lib.picky\"}
pub {define {f x} {succ x
{define-type T [A [n : Number]] [B]}
{define-record R [é : String \"\"]}
{define k {with-type {L [M]} true}}";
    client.open("main.picky", text);
    assert_eq!(
        lines(text, &client.ask("documentSymbol", "main.picky", (0, 0)), ""),
        [
            "12 f (Number -> Number): {define {f x} {succ x",
            "10 T -: {define-type T [A [n : Number]] [B]}",
            "  22 A (Number -> T): [A [n : Number]]",
            "    8 n Number: [n : Number]",
            "  22 B T: [B]",
            "23 R -: {define-record R [é : String \"\"]}",
            "  8 é String: [é : String \"\"]",
            "14 k Boolean: {define k {with-type {L [M]} true}}",
        ]
    );
}
