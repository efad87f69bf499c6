//! `picky lsp`: signature help.

use serde_json::Value;

use crate::lsp_client::Client;

const LIBRARY: &str = "/// Pads it.
pub {define {pad é : String  width : Number} é}
{define-record Server [host : String] [port : Number 80]}";

fn ask(marked: &str) -> Value {
    let mut client = Client::start();
    client.folder.write("lib.picky", LIBRARY);
    let cursor = client.open_at_cursor("main.picky", &format!("{{import \"lib.picky\"}}\n{marked}"));
    client.ask("signatureHelp", "main.picky", cursor)["signatures"][0].clone()
}

/// The label, with the active parameter between `«` and `»`.
fn shown(marked: &str) -> String {
    let signature = ask(marked);
    let mut label: Vec<u16> = signature["label"].as_str().expect(marked).encode_utf16().collect();
    let active =
        &signature["parameters"][signature["activeParameter"].as_u64().unwrap_or(0) as usize]["label"];
    for (end, mark) in [(1, '»'), (0, '«')] {
        if let Some(at) = active[end].as_u64() {
            label.insert(at as usize, mark as u16);
        }
    }
    String::from_utf16(&label).unwrap()
}

#[test]
fn the_parameter_at_the_cursor_is_marked() {
    for (marked, expected) in [
        ("{pad |}", "{pad «é : String»  width : Number} : String"),
        ("{pad \"a b\"| 1}", "{pad «é : String»  width : Number} : String"),
        ("{call pad \"a\" |}", "{pad é : String  «width : Number»} : String"),
        ("{pad \"a\" 1 |}", "{pad é : String  width : Number} : String"),
        ("{pad \"a\" {succ |1}}", "{succ «Number»} : Number"),
        ("{+ 1 2 3 |}", "{+ 'addend «'addend» …} : 'addend"),
        ("{Server port: 1|}.host", "{Server host : String  «port : Number»} : Server"),
        ("{Server host: \"a\" port: |}", "{Server host : String  «port : Number»} : Server"),
        ("{fun {g : (Float -> Float)} {g |}}", "{g «Float»} : Float"),
        ("{claim |}", "{claim {name parameter : Type …} body}"),
        ("pub {define-rule |}", "pub {define-rule {Name parameter : Type …} : Type}"),
        ("{define {claim n : Number} n} {claim |}", "{claim «n : Number»} : Number"),
        ("{if-some |}", "{if-some {[name option] …} then otherwise}"),
        ("{implies true |}", "{implies premise conclusion}"),
        ("{if true |}", "{if test then otherwise}"),
    ] {
        assert_eq!(shown(marked), expected, "{marked}");
    }
    assert_eq!(ask("{pad |}")["documentation"]["value"], "Pads it.");
    assert_eq!(ask("{pad \"a\" 1} |"), Value::Null);
}

#[test]
fn brackets_may_be_open() {
    for marked in [
        "{pad \"a\" |",
        "{define {f x}\n  {pad {format \"{x}\"} |\n\n{define g 1}",
        "{define {f x} {list {pad x\n    |}",
        "{define {f x} {if {pad x |",
    ] {
        assert_eq!(shown(marked), "{pad é : String  «width : Number»} : String", "{marked}");
    }
}
