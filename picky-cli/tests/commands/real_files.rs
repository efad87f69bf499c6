//! Files as repositories have them, where parsers disagree.

use crate::support::{Folder, Outcome, repository};

fn read_as(program: &str, name: &str, data: impl AsRef<[u8]>) -> Outcome {
    Folder::new()
        .write("p.picky", program)
        .write(name, data)
        .picky(&format!("run p.picky --input {name}"), "")
}

fn read(name: &str, data: impl AsRef<[u8]>) -> Outcome {
    read_as("{fun {j : Json} j}", name, data)
}

fn stored(name: &str) -> Outcome {
    read(name, std::fs::read(repository().join("tests/files").join(name)).unwrap())
}

#[track_caller]
fn assert_json(outcome: Outcome, expected: &str) {
    assert_eq!(outcome.text(), format!("<json {expected}>\n"));
}

#[test]
fn the_stored_files_read_as_their_own_tools_read_them() {
    assert_json(stored("bracket.yaml"), r#"{"args":["a"]}"#);
    assert_json(stored("quoted.yaml"), r#"{"run":"a b"}"#);
    assert_json(stored("tag.yaml"), r#"{"Bucket":{"!Ref":"Name"}}"#);
    assert_json(stored("two-merges.yaml"), r#"{"a":{"user":1000},"b":{"user":0},"c":{"user":0}}"#);
    assert_json(stored("sha.yaml"), r#"{"commit":"1234e567"}"#);
    assert_json(stored("bare-cr.jsonl"), r#"[{"a":1}]"#);
    stored("junk-integer.toml").fails("input", "invalid integer");
    stored("bare-cr.toml").fails("input", "carriage return");
}

#[test]
fn brackets_and_quotes_may_go_on_at_any_indentation() {
    assert_json(
        read("a.yaml", "a:\n  - b: {\n  c: [d,\ne]\n}\n    f: 'g\nh'\n"),
        r#"{"a":[{"b":{"c":["d","e"]},"f":"g h"}]}"#,
    );
    read("a.yaml", "a: \"b\n---\nc\"\n").fails("input", "document indicator");
    read("a.yaml", "a:\n  b: 1\n c: 2\n").fails("input", "a.yaml:3:2");
}

#[test]
fn a_local_tag_is_an_object_with_one_key() {
    let tagged =
        "- !Join [a, !Ref b]\n- !If {a: !Port 80}\n- &a !GetAZs\n- *a\n- !Sub |\n  x\n- !<!my> '1'\n";
    let expected = r#"[{"!Join":["a",{"!Ref":"b"}]},{"!If":{"a":{"!Port":80}}},{"!GetAZs":null},{"!GetAZs":null},{"!Sub":"x\n"},{"!my":"1"}]"#;
    assert_json(read("a.yaml", tagged), expected);
    let program = r#"{define-type Call #[rename = "!Ref"] [Ref String] #[other] [Other]} {fun {calls : (List Call)} calls}"#;
    assert_eq!(read_as(program, "a.yaml", "[!Ref a, !Sub b]").text(), "{list {Ref \"a\"} {Other}}\n");
    read_as("{fun {s : String} s}", "a.yaml", "!Ref a")
        .fails("input", "expected a `String`, found an object");

    let deep: String = (0..600).map(|depth| format!("{}- !a\n", " ".repeat(depth))).collect();
    read("a.yaml", deep).fails("input", "nested more than 1000 deep");
}

#[test]
fn the_later_merge_wins_and_the_earlier_base_of_one() {
    let merged = |merges: &str| {
        let data =
            format!("a: &a {{n: 1}}\nb: &b {{n: 2}}\nc: &c {{n: 3}}\nd: &d {{<<: *a, <<: *b}}\n{merges}");
        read_as("#[open] {define-record R [n : Number]} {fun {r : R} r.n}", "a.yaml", data).text()
    };
    for (merges, expected) in [
        ("<<: [*a, *b]", 1),
        ("<<: *a\n<<: [*b, *c]", 2),
        ("<<: [*a, *b]\n<<: *c", 3),
        ("<<: *a\nn: 4\n<<: *b", 4),
        ("<<: *d", 2),
    ] {
        assert_eq!(merged(merges), format!("{expected}\n"), "{merges}");
    }
}

#[test]
fn a_hash_that_no_float_can_hold_is_text() {
    assert_json(read("a.yaml", "[12e3456, 1e3]"), r#"["12e3456",1000.0]"#);
    read_as("{fun {x : Float} x}", "a.yaml", "12e3456").fails("input", "out of range");
    read("a.yaml", "1.0e+999").fails("input", "out of range");
}

#[test]
fn a_stream_may_be_joined_from_several_files() {
    let folder = Folder::new();
    folder.write("p.picky", "{fun {j : Json} j}");
    let joined = "\u{feff}a: &a 1\n\u{feff}---\nb: *a\n---\n\u{feff}c: 2\n";
    assert_json(
        folder.picky("run p.picky --input-format yaml-stream --input -", joined),
        r#"[{"a":1},{"b":1},{"c":2}]"#,
    );
    folder.picky("run p.picky --each --input-format yaml --input -", joined).fails("input", "unknown anchor");
}

#[test]
fn junk_in_toml_is_refused_even_where_it_is_skipped() {
    for junk in ["1_0abc", "1_0-2", "-1_0x", "[1_000z]"] {
        let outcome = read_as(
            "#[open] {define-record R [n : Number 0]} {fun {r : R} r.n}",
            "a.toml",
            format!("a = {junk}"),
        );
        outcome.fails("input", "invalid integer");
    }
    assert_json(read("a.toml", "a = [+1_000, -0, 0xff]"), r#"{"a":[1000,0,255]}"#);
    read("a.toml", "\u{feff}\u{feff}a = 1").fails("input", "second byte-order mark");
}

#[test]
fn a_carriage_return_ends_a_line_only_where_it_can() {
    assert_json(read("a.toml", "a = 1 # one\rb = 2\r"), r#"{"a":1,"b":2}"#);
    read("a.toml", "a = \"\"\"b\rc\"\"\"\n").fails("input", "carriage return");
    assert_json(read("a.jsonl", "[1,\r2]\r\"[\\\"\"\r{\"a\"\r:3}\r\n4"), r#"[[1,2],"[\"",{"a":3},4]"#);
    read("a.jsonl", "1\r2\r[x]").fails("input", "a.jsonl:3:2");
    read("a.jsonl", "\"a\rb\"\n").fails("input", "control character");
}
