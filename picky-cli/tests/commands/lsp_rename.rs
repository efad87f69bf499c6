//! `picky lsp`: references and rename.

use serde_json::{Value, json};

use crate::lsp_client::{Client, range};

/// Each `§` of a text is a place that names one thing. From any of them, all are renamed and nothing else is.
fn assert_renamed(marked: &str, old: &str, new: &str) {
    let (mut client, text) = (Client::start(), marked.replace('§', old));
    for (at, _) in marked.match_indices('§') {
        let cursor = client
            .open_at_cursor("main.picky", &format!("{}|{}", &marked[..at], &marked[at..]).replace('§', old));
        assert_eq!(client.diagnostics("main.picky"), [Value::Null; 0], "{text}");
        assert_eq!(client.ask("prepareRename", "main.picky", cursor)["placeholder"], old, "{marked} at {at}");
        let edit = client.rename("main.picky", cursor, new).unwrap();
        assert_eq!(client.edited("main.picky", &text, &edit), marked.replace('§', new));
        let references = client.ask("references", "main.picky", cursor);
        assert_eq!(references.as_array().unwrap().len(), marked.matches('§').count());
    }
}

fn refusal(marked: &str, name: &str) -> String {
    let mut client = Client::start();
    let cursor = client.open_at_cursor("main.picky", marked);
    client.rename("main.picky", cursor, name).expect_err(marked)
}

#[test]
fn locals_and_definitions() {
    assert_renamed("{define x 1} {fun {§} {list § {with {x §} x} §}}", "x", "größe");
    assert_renamed("{define {§ n} {if {> n 0} {§ {- n 1}} 0}}\n{test {§ 1} => 0} {fun {f} f}", "f", "down");
    assert_renamed("{cases {Some 1} [{Some §} §] [x 0]}", "x", "n");
}

#[test]
fn names_in_templates() {
    assert_renamed(r#"{fun {§} {format "🦀\n{{e9}} \u{e9} {§}{} {§}" "{e9}"}}"#, "e9", "name");
    assert_renamed(r#"{fun {§} {format r"\{§}"}}"#, "x", "name");
    assert_renamed(
        r#"{define-record R [§ : (Pair Number Number)]} {fun {a : R} {format "{a.§.first} {a.§}"}}"#,
        "a",
        "b",
    );
}

#[test]
fn guards_alternatives_specs_and_optional_paths() {
    assert_renamed("{cases {Pair 1 2} [{or {Pair § 0} {Pair 0 §}} when {> § 0} §] [_ 0]}", "x", "n");
    assert_renamed(r#"{fun {§ : Float} {format "{:{>4} {§:>8.2} {§}" 1}}"#, "x", "price");
    assert_renamed(
        "{define-record In [§ : Number]} {define-record Out [i : (Option In)]} {fun {o : Out} o.i.§}",
        "n",
        "count",
    );
}

#[test]
fn types_and_variants() {
    assert_renamed("{define-type § [Up] [T §]} {fun {s : (List §)} {list §::Up {T Up}}}", "T", "Tree");
    assert_renamed(
        "{define-record § [n : Number]} {fun {r : §} {cases r [{§ n} {§? {§::§ n: n}}]}}",
        "R",
        "Row",
    );
    assert_renamed(
        "{define-type A [§] [Down]} {define-type B [Up]} {fun {a : A} {list {§? a} {A::§? A::§} {B::Up? B::Up} {cases a [§ true] [_ false]}}}",
        "Up",
        "Ready",
    );
    assert_renamed("{with-type {§ [Leaf]} {Leaf? {ann Leaf §}}}", "T", "Tree");
}

#[test]
fn fields() {
    assert_renamed(
        "{define-record R [§ : Number 1]} {define-record Other [n : Number] [r : R]}
         {fun {o : Other} {list o.n o.r.§ {.§ {R §: 2}} {update o.r §: 3}.§ {cases o.r [{R §: n} n]}}}",
        "n",
        "if",
    );
    assert_renamed(
        "{define-type T [A [§ : Number]] [B [§ : Number]]} {map .§ {list {A §: 1} {B §: 2}}}",
        "n",
        "length",
    );
}

#[test]
fn other_files_are_searched_whether_open_or_not() {
    let mut client = Client::start();
    let files = [
        ("lib.picky", "pub {define § 1}"),
        ("main.picky", "{import \"lib.picky\"} {+ § §}"),
        ("deep/closed.picky", "{import \"../lib.picky\"}\r\n§"),
        ("unsaved.picky", "{import \"lib.picky\"}\n\n§"),
        ("own.picky", "{import \"lib.picky\"} {define limit 2} limit"),
    ];
    for (name, marked) in files {
        client.folder.write(name, marked.replace('§', "limit"));
    }
    client.folder.write("unsaved.picky", "{import \"lib.picky\"} {list limit limit}");
    client.open("unsaved.picky", &files[3].1.replace('§', "limit"));
    let cursor = client.open_at_cursor("main.picky", "{import \"lib.picky\"} {+ |limit limit}");
    let edit = client.rename("main.picky", cursor, "most").unwrap();
    for (name, marked) in files {
        assert_eq!(client.edited(name, &marked.replace('§', "limit"), &edit), marked.replace('§', "most"));
    }

    let params = json!({
        "textDocument": { "uri": client.uri("main.picky") },
        "position": { "line": 0, "character": cursor.1 },
        "context": { "includeDeclaration": false },
    });
    let uses = client.request("textDocument/references", params)["result"].take();
    assert_eq!(uses.as_array().unwrap().len(), 4);
    assert_eq!(uses[0], json!({ "uri": client.uri("deep/closed.picky"), "range": range(1, 0, 5) }));

    client.folder.write("rival.picky", "pub {define most 2}");
    client.folder.write("both.picky", "{import \"lib.picky\"} {import \"rival.picky\"} most");
    assert!(client.rename("main.picky", cursor, "most").unwrap_err().contains("would clash"));
}

#[test]
fn unfit_names_are_refused() {
    let (value, ty) = ("{fun {|x} x}", "{define-type |T [A]}");
    for name in ["", "a b", "a.b", "1st", "true", "_", "'a", " a", "a;", "{a}", "T::A"] {
        assert_eq!(refusal(value, name), format!("`{name}` is not a name"));
    }
    assert_eq!(refusal(value, "if"), "`if` is reserved");
    assert_eq!(refusal(value, "X"), "only types and variants start with a capital");
    assert_eq!(refusal(ty, "t"), "types and variants start with a capital");
    assert_eq!(refusal(value, "map"), "`map` belongs to the library");
    assert_eq!(refusal(ty, "String"), "`String` belongs to the library");
}

#[test]
fn the_librarys_names_have_references_but_keep_their_spelling() {
    assert_eq!(refusal("{|succ 1}", "next"), "`succ` belongs to the library");
    assert_eq!(refusal("{Pair 1 2}.|first", "left"), "`first` belongs to the library");
    let mut client = Client::start();
    let cursor = client.open_at_cursor("main.picky", "{|first {list {Pair 1 {first empty}}.first}}");
    assert_eq!(client.ask("references", "main.picky", cursor).as_array().unwrap().len(), 2);
    let params = json!({ "textDocument": { "uri": client.uri("main.picky") }, "position": { "line": 0, "character": 1 } });
    assert_eq!(client.request("textDocument/prepareRename", params)["error"]["code"], -32803);
    assert_eq!(client.ask("prepareRename", "main.picky", (0, 0)), Value::Null);
}

#[test]
fn a_name_that_would_change_the_meaning_is_refused() {
    for (marked, name) in [
        ("{define y 1} {fun {|x} {+ x y}}", "y"),
        ("{fun {|x} {fun {y} {+ x y}}}", "y"),
        ("{fun {|x} {fun {y} {format \"{x}\"}}}", "y"),
        ("{fun {|x y} 1}", "y"),
        ("{define |x 1} {define y 2}", "y"),
        ("{fun {|x} y}", "y"),
        ("{define-type A [|Up]} {define-type B [Down]} Down", "Down"),
        ("{define-record A [|a : Number]} {define-record B [b : Number]} {define {f r} r.b}", "b"),
    ] {
        assert!(refusal(marked, name).starts_with(&format!("`{name}` would clash")), "{marked}");
    }
    assert_renamed("{define y 1} {fun {§} §}", "x", "y");
}

#[test]
fn an_error_stops_a_rename_only_if_it_hides_a_use() {
    assert!(refusal("{define |x 1} {if x}", "y").starts_with("an error hides"));
    let (mut client, text) = (Client::start(), "{define x 1}\n{+ x true");
    client.open("main.picky", text);
    let edit = client.rename("main.picky", (0, 8), "y").unwrap();
    assert_eq!(client.edited("main.picky", text, &edit), "{define y 1}\n{+ y true");
}
