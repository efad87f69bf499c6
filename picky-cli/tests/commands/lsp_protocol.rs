//! `picky lsp` with editors that can take little, or that send what they should not, and on the forms that are not reserved.

use serde_json::{Value, json};

use crate::lsp_client::Client;
use crate::support::picky;

const TEXT: &str = "{define-type Size [Small] [Large [n : Number]]}
{define-record Box [size : Size]}
/// Doubles.
{define {twice n : Number} {* 2 n}}
{define a {twice 1}} {define a {twise 2}}";

#[test]
fn an_editor_gets_nothing_optional_that_it_has_not_asked_for() {
    let mut client = Client::start_with(json!({}));
    assert_eq!(
        (&client.capabilities["renameProvider"], client.capabilities.get("codeActionProvider")),
        (&json!(true), None)
    );
    client.open("a.picky", TEXT);
    assert_eq!(client.receive()["params"].get("version"), None);
    let hover = client.ask("hover", "a.picky", (4, 12))["contents"].take();
    assert_eq!(hover["kind"], "plaintext");
    assert!(
        hover["value"].as_str().unwrap().starts_with("twice : (Number -> Number)\n\nDoubles."),
        "{hover}"
    );
    assert_eq!(client.ask("completion", "a.picky", (4, 14))[0]["documentation"], "Doubles.");
    assert_eq!(client.ask("completion", "a.picky", (1, 29))[0]["kind"], 7);
    let signature = json!({ "label": "{twice n : Number} : Number", "documentation": "Doubles.", "parameters": [{ "label": "n : Number" }] });
    let help = json!({ "signatures": [signature], "activeSignature": 0, "activeParameter": 0 });
    assert_eq!(client.ask("signatureHelp", "a.picky", (4, 17)), help);
    assert_eq!(client.ask("codeAction", "a.picky", (4, 33)), Value::Null);
    let symbols = client.ask("documentSymbol", "a.picky", (0, 0));
    let row = |it: &Value| {
        json!([it["name"], it["kind"], it["containerName"], it["location"]["range"]["start"]["line"]])
    };
    let expected = json!([
        ["Size", 10, null, 0],
        ["Small", 9, "Size", 0],
        ["Large", 9, "Size", 0],
        ["n", 8, "Large", 0],
        ["Box", 5, null, 1]
    ]);
    assert_eq!(symbols.as_array().unwrap().iter().take(5).map(row).collect::<Value>(), expected);
    client.change("a.picky", "{define a 1} {define a 2}");
    assert_eq!(client.diagnostics("a.picky")[0].get("relatedInformation"), None);
}

#[test]
fn the_format_that_an_editor_names_first_is_used() {
    let mut client = Client::start_with(
        json!({ "textDocument": { "hover": { "contentFormat": ["html", "plaintext", "markdown"] } } }),
    );
    client.open("a.picky", "1");
    assert_eq!(
        client.ask("hover", "a.picky", (0, 0))["contents"],
        json!({ "kind": "plaintext", "value": "Number" })
    );
}

#[test]
fn past_the_last_parameter_none_is_listed() {
    let mut client = Client::start();
    let cursor = client.open_at_cursor("a.picky", "{succ 1 |}");
    let help = client.ask("signatureHelp", "a.picky", cursor);
    assert_eq!((help.get("activeParameter"), help["signatures"][0].get("parameters")), (None, None));
}

#[test]
fn a_bad_message_is_answered_and_ends_nothing() {
    let mut client = Client::start();
    let deep = "[".repeat(100_000);
    for (body, id, code) in [
        (&b"{\"id\": 1,"[..], Value::Null, -32700),
        (b"\xff\\", Value::Null, -32700),
        (deep.as_bytes(), Value::Null, -32700),
        (b"7", Value::Null, -32600),
        (b"{\"id\": \"x\"}", json!("x"), -32600),
        (b"{\"id\": 9, \"method\": 1}", json!(9), -32600),
    ] {
        client.send_bytes(body);
        let response = client.receive();
        assert_eq!((response.get("id"), &response["error"]["code"]), (Some(&id), &json!(code)));
    }
    assert_eq!(client.request("initialize", json!({ "capabilities": {} }))["error"]["code"], -32600);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn half_of_a_surrogate_pair_takes_one_column_and_is_not_lost() {
    let mut client = Client::start();
    let document =
        json!({ "uri": client.uri("a.picky"), "languageId": "picky", "version": 0, "text": "TEXT" });
    let notice =
        json!({ "jsonrpc": "2.0", "method": "textDocument/didOpen", "params": { "textDocument": document } });
    client.send_bytes(
        notice.to_string().replace("TEXT", r#"{list  \"\ud83d\ud83d\ude00\ude00\\\\ud83d\" x}"#).as_bytes(),
    );
    assert_eq!(client.diagnostics("a.picky")[0]["range"]["start"]["character"], 21);
    assert_eq!(client.ask("formatting", "a.picky", (0, 0)), Value::Null);
}

#[test]
fn the_arguments_that_editors_add_are_taken() {
    let framed = |body: &str| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    let session =
        [r#"{"id":1,"method":"initialize"}"#, r#"{"id":2,"method":"shutdown"}"#, r#"{"method":"exit"}"#];
    for arguments in ["lsp --stdio --clientProcessId=12", "lsp --clientProcessId 12"] {
        assert!(picky(arguments, session.map(framed).concat()).text().contains("serverInfo"));
    }
    picky("lsp", "hello\r\n\r\n").is_refused("no Content-Length");
}

#[test]
fn claims_rule_types_and_json_are_known() {
    let text = "{define-record User [age : Number]}
pub {define-rule {Filter user : User} : Boolean}
{define {adult? u : User} {>= u.age 18}}
{claim {grows u : User} {implies {> u.age 20} {adult? u}}}
{define {team j : Json} {if-some {[name {from-json j.labels.team}]} name \"none\"}}";
    let mut client = Client::start();
    client.open("a.picky", text);
    assert_eq!(client.diagnostics("a.picky"), [] as [Value; 0]);
    let symbols = client.ask("documentSymbol", "a.picky", (0, 0));
    let names: Value = symbols.as_array().unwrap().iter().map(|it| it["name"].clone()).collect();
    assert_eq!(names, json!(["User", "Filter", "adult?", "grows", "team"]));
    for (at, expected) in
        [((3, 36), "u : User"), ((3, 27), "implies"), ((4, 69), "name : String"), ((4, 61), "(Option Json)")]
    {
        let hover = client.ask("hover", "a.picky", at);
        assert!(
            hover["contents"]["value"].as_str().is_some_and(|it| it.contains(expected)),
            "{expected}: {hover}"
        );
    }
    for (at, old, new) in [
        ((0, 16), "User", "Person"),
        ((0, 22), "age", "years"),
        ((2, 10), "adult?", "grown?"),
        ((4, 36), "name", "it"),
    ] {
        let edit = client.rename("a.picky", at, new).unwrap();
        assert_eq!(client.edited("a.picky", text, &edit), text.replace(old, new));
    }
    for (marked, expected) in [
        ("{cla|", "claim"),
        ("{impl|", "implies"),
        ("{if-s|", "if-some"),
        ("{fun {j : Js|", "Json"),
        ("{claim {c age : Number} {> ag|", "age"),
    ] {
        let cursor = client.open_at_cursor("b.picky", marked);
        let items = client.ask("completion", "b.picky", cursor);
        assert!(items.as_array().unwrap().iter().any(|it| it["label"] == expected), "{marked}: {items}");
    }
}
