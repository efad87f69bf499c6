//! `picky lsp`: files as they are on disk.

use serde_json::json;

use crate::lsp_client::{Client, range};

#[test]
fn errors_follow_a_change_on_disk() {
    let mut client = Client::start_with(
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }),
    );
    client.open("main.picky", "{import \"lib.picky\"} limit");
    assert_eq!(client.diagnostics("main.picky")[0]["code"], "import");
    let [watch] = &client.registrations[..] else { panic!("expected one registration") };
    assert_eq!(watch["method"], "workspace/didChangeWatchedFiles");
    assert_eq!(watch["registerOptions"]["watchers"], json!([{ "globPattern": "**/*.picky" }]));
    for (text, codes) in [("pub {define limit 1}", &[][..]), ("pub {define most 1}", &["unbound-name"])] {
        client.folder.write("lib.picky", text);
        let changes = json!([{ "uri": client.uri("lib.picky"), "type": 2 }]);
        client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
        assert_eq!(client.diagnostics("main.picky").iter().map(|it| &it["code"]).collect::<Vec<_>>(), codes);
    }
}

#[test]
fn an_editor_that_cannot_watch_is_not_asked_to() {
    let mut client = Client::start();
    client.open("main.picky", "1");
    assert!(client.diagnostics("main.picky").is_empty() && client.registrations.is_empty());
}

#[test]
fn a_byte_order_mark_in_the_editors_text_takes_a_column_of_the_first_line() {
    let mut client = Client::start();
    let text = "\u{feff}{define a oops}\n{list a oops}";
    client.open("main.picky", text);
    let ranges: Vec<_> = client.diagnostics("main.picky").iter().map(|it| it["range"].clone()).collect();
    assert_eq!(ranges, [range(0, 11, 15), range(1, 8, 12)]);
    assert_eq!(client.ask("prepareRename", "main.picky", (0, 10))["range"], range(0, 9, 10));
    assert_eq!(client.ask("semanticTokens/full", "main.picky", (0, 0))["data"][1], 2);
    let edit = client.rename("main.picky", (1, 6), "b").unwrap();
    assert_eq!(client.edited("main.picky", text, &edit), "\u{feff}{define b oops}\n{list b oops}");
}

#[test]
fn a_byte_order_mark_on_disk_takes_none() {
    let mut client = Client::start();
    client.folder.write("lib.picky", "\u{feff}pub {define a 1}");
    let cursor = client.open_at_cursor("main.picky", "{import \"lib.picky\"} |a");
    assert_eq!(client.ask("definition", "main.picky", cursor)["range"], range(0, 12, 13));
    client.open("lib.picky", "\u{feff}pub {define a 1}");
    assert_eq!(client.ask("definition", "main.picky", cursor)["range"], range(0, 13, 14));
}
