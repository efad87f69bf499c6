//! `picky lsp`.

use serde_json::{Value, json};

use crate::lsp_client::{Client, range};

const LIBRARY: &str = "/// A machine.
{define-record Server [host : String] [port : Number 80]}
/// Where to connect.
pub {define {address s : Server} s.host}
{define addend 1}
";

fn ask_with_library(question: &str, marked: &str) -> (Client, Value) {
    let mut client = Client::start();
    client.folder.write("lib.picky", LIBRARY);
    let cursor = client.open_at_cursor("main.picky", &format!("{{import \"lib.picky\"}}\n{marked}"));
    let answer = client.ask(question, "main.picky", cursor);
    (client, answer)
}

#[test]
fn the_server_starts_refuses_what_it_cannot_do_and_stops() {
    let mut client = Client::start();
    assert_eq!(client.capabilities["hoverProvider"], true);
    client.notify("textDocument/didOpen", json!({ "nonsense": 1 }));
    assert_eq!(client.request("textDocument/moniker", json!({}))["error"]["code"], -32601);
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn exit_without_shutdown_is_status_1() {
    assert_eq!(Client::start().exit(), Some(1));
    let mut unready = Client::spawn();
    assert_eq!(unready.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(unready.exit(), Some(1));
}

#[test]
fn errors_follow_the_text_and_count_utf16_columns() {
    let mut client = Client::start();
    client.open("main.picky", "// é\r\n{string-append \"🦀数\" größe}");
    let [error] = &client.diagnostics("main.picky")[..] else { panic!("expected one error") };
    assert_eq!((&error["code"], &error["range"]), (&json!("unbound-name"), &range(1, 21, 26)));
    client.change("main.picky", "{test 1 => 2}");
    assert_eq!(client.diagnostics("main.picky")[0]["code"], "test-failed");
    client.change("main.picky", "{test 1 => 1}");
    assert!(client.diagnostics("main.picky").is_empty());
}

#[test]
fn an_error_in_an_imported_file_shows_there_and_on_the_import() {
    let mut client = Client::start();
    client.folder.write("fine.picky", "").write("lib/a.picky", "{import \"ü.picky\"}");
    client.folder.write("lib/ü.picky", "\n{define 名 {+ 1 true}}");
    client.open("main.picky", "{import \"fine.picky\"}\n{import \"lib/a.picky\"}");
    let [inner] = &client.diagnostics("lib/ü.picky")[..] else { panic!("expected one error") };
    assert_eq!((&inner["code"], &inner["range"]), (&json!("type-mismatch"), &range(1, 15, 19)));
    let [outer] = &client.diagnostics("main.picky")[..] else { panic!("expected one error") };
    assert_eq!(outer["range"], range(1, 8, 21));
    assert_eq!(outer["relatedInformation"][0]["location"]["uri"], client.uri("lib/ü.picky"));

    client.open("lib/ü.picky", "{define 名 1}");
    assert!(client.diagnostics("main.picky").is_empty() && client.diagnostics("lib/ü.picky").is_empty());
    client.close("lib/ü.picky");
    assert_eq!(client.diagnostics("main.picky").len(), 1);
    client.close("main.picky");
    assert!(client.diagnostics("main.picky").is_empty() && client.diagnostics("lib/ü.picky").is_empty());
}

#[test]
fn hover_gives_types_and_docs() {
    for (marked, signature, doc) in [
        ("{list \"🦀\" {addr|ess {Server \"a\" 1}}}", "address : (Server -> String)", "Where to connect."),
        ("{fun {|n} {* n 1.5}}", "n : Float", ""),
        ("{fun {s : Ser|ver} s}", "{define-record Server [host : String] [port : Number]}", "A machine."),
        ("{fun {s} s.po|rt}", "port : Number", ""),
        ("{So|me 1}", "Some : ('a -> (Option 'a))", ""),
        ("{Pair unknown |{list true}}", "(List Boolean)", ""),
    ] {
        let (_, hover) = ask_with_library("hover", marked);
        let text = hover["contents"]["value"].as_str().unwrap().split("\n\nSteps: ").next();
        assert_eq!(text, Some(format!("```picky\n{signature}\n```\n\n{doc}").trim_end()));
    }
}

#[test]
fn hover_gives_the_cost_of_a_function_even_if_it_is_over_budget() {
    for (marked, words) in [
        ("#[budget(steps = 1, size = 9)] {define {ev|ens ns} {count even? ns}}", "|ns|"),
        ("{define {upto n} {range 0 n}} {up|to 3}", "no bound, as it depends on a Number"),
    ] {
        let (_, hover) = ask_with_library("hover", marked);
        let (_, cost) = hover["contents"]["value"].as_str().unwrap().split_once("\n\nSteps: ").unwrap();
        assert!(cost.contains(words), "{cost}");
    }
}

#[test]
fn definitions_are_found_in_any_file() {
    for (marked, file, expected) in [
        ("{with {é 1} {with {é 2} é|}}", "main.picky", range(1, 19, 20)),
        ("{map |address empty}", "lib.picky", range(3, 13, 20)),
        ("{Server ho|st: \"a\"}", "lib.picky", range(1, 23, 27)),
        ("{fun {s} {cases s [{Ser|ver _ _} 1]}}", "lib.picky", range(1, 15, 21)),
        ("{import \"li|b.picky\"}", "lib.picky", range(0, 0, 0)),
    ] {
        let (client, location) = ask_with_library("definition", marked);
        assert_eq!(location, json!({ "uri": client.uri(file), "range": expected }), "{marked}");
    }
    assert_eq!(ask_with_library("definition", "{ma|p succ empty}").1, Value::Null);
}

#[test]
fn completion_offers_what_is_in_scope_while_brackets_are_open() {
    for (marked, expected) in [
        (
            "{define {f added} {+ add|\n{define adder 1}\n{define {g addition} 1}",
            &["added", "adder", "address", "add-days", "add-months"][..],
        ),
        ("{define-record Pet [name : String]} {fun {s : Server} s.|}", &["host", "port"]),
        ("{define-record Pet [name : String]} {fun {s : (Option Server)} s.|}", &["host", "port"]),
        ("{cases {Pair 1 2} [{or {Pair 1 count-a} {Pair count-a _}} when {> count-|", &["count-a"]),
        ("{Server host: \"a\" por|}", &["port:"]),
        ("{define-type A [Up] [Old]} {define-type B [Up] [Under]} {list A::U|", &["Up", "Up?"]),
        ("{fun {x : Deci|", &["Decimal"]),
        ("{define-r|", &["define-record", "define-rule"]),
    ] {
        let (_, items) = ask_with_library("completion", marked);
        let labels: Vec<_> = items.as_array().unwrap().iter().map(|item| &item["label"]).collect();
        assert_eq!(labels, expected, "{marked}");
    }
    let (_, items) = ask_with_library("completion", "{list \"🦀\" string-le|}");
    assert_eq!(items[0]["textEdit"], json!({ "range": range(1, 11, 20), "newText": "string-length" }));
}

#[test]
fn formatting_replaces_the_text_unless_it_cannot_be_read() {
    let (mut client, edits) = ask_with_library("formatting", "|{list   \"🦀\"}");
    assert_eq!(edits[0]["newText"], "{import \"lib.picky\"}\n{list \"🦀\"}\n");
    assert_eq!(edits[0]["range"]["end"], json!({ "line": 1, "character": 13 }));
    client.change("main.picky", "{list   1");
    assert_eq!(client.ask("formatting", "main.picky", (0, 0)), Value::Null);
}

#[test]
fn no_position_in_a_half_typed_text_stops_the_server() {
    let mut client = Client::start();
    let text = "{define-type (T 'a) [A [é : 'a]]} {define {f x} {format \"{x.é}🦀\"}} {f {A é: 1}}\0";
    for (end, _) in text.char_indices().chain([(text.len(), ' ')]) {
        client.open("main.picky", &text[..end]);
        client.open("other.picky", &text[..end].replace('{', "\n{"));
        for (name, cursor) in
            [("main.picky", (0, end / 2)), ("main.picky", (0, 999)), ("other.picky", (999, 0))]
        {
            for question in [
                "hover",
                "definition",
                "references",
                "signatureHelp",
                "documentSymbol",
                "semanticTokens/full",
                "codeAction",
            ] {
                client.ask(question, name, cursor);
            }
            let _ = client.rename(name, cursor, "y");
            assert!(client.ask("completion", name, cursor).is_array());
        }
    }
    assert_eq!(client.diagnostics("main.picky")[0]["code"], "encoding");
}
