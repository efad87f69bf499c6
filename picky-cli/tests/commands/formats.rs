//! Streams, comments, tags and the other things that real files have.

use crate::support::{Folder, Outcome, as_people_save, picky};

const TYPES: &str = "#[open] {define-record R [n : Number 7] [note : (Option String) {Some \"x\"}]}";

fn read(ty: &str, format: &str, data: impl AsRef<[u8]>) -> Outcome {
    let program = format!("{TYPES} {{fun {{x : {ty}}} x}}");
    Folder::new().write("data", data).picky(&format!("run --input-format {format} --input data -"), program)
}

#[test]
fn streams_read_as_lists_however_they_were_saved() {
    for (format, text) in [
        ("yaml-stream", "# head\n---\n1\n---\n# nothing\n---\nnull\n...\n---\n2\n---\n"),
        ("jsonl", "1\n\n  \nnull\n2\n"),
        ("jsonc", "// head\n[1, /* é */ null, 2,] // tail\n"),
    ] {
        for bytes in as_people_save(text) {
            assert_eq!(
                read("(List (Option Number))", format, bytes).text(),
                "{list {Some 1} {None} {Some 2}}\n"
            );
        }
    }
    assert_eq!(read("(List R)", "yaml-stream", "# none\n").text(), "{list}\n");
    read("(List Number)", "jsonl", "1\n\n\"a\"").fails("input", "at `[1]`: expected a `Number`");
    read("(List R)", "jsonl", "{}\n{\n}").fails("input", "data:2:2");
}

#[test]
fn an_extension_chooses_its_dialect() {
    for (file, text) in [("a.jsonc", "[1, 2] // c"), ("a.jsonl", "1\n2")] {
        assert_eq!(
            Folder::new()
                .write(file, text)
                .picky(&format!("run --input {file} -"), "{fun {xs : (List Number)} xs}")
                .text(),
            "{list 1 2}\n"
        );
    }
}

#[test]
fn the_wrong_dialect_is_named_with_its_flag() {
    read("R", "yaml", "n: 1\n---\nn: 2").fails("input", "`--input-format yaml-stream`");
    read("R", "json", "{} // c").fails("input", "it has a comment");
    read("R", "json", "{\"n\": 1,}").fails("input", "`--input-format jsonc`");
    read("R", "json", "{}\n{}").fails("input", "`--input-format jsonl`");
}

#[test]
fn malformed_json_is_refused_even_where_it_is_skipped() {
    for value in [
        "01",
        "1.",
        "-",
        "1e",
        ".5",
        "+1",
        "tru",
        "'a'",
        "\"\\x\"",
        "\"\\u12\"",
        "\"\t\"",
        "[1 2]",
        "[,]",
        "{1: 2}",
        "{\"a\"}",
        "\"é",
    ] {
        read("R", "json", format!("{{\"x\": {value}}}")).fails("input", "cannot read this JSON");
    }
    read("R", "jsonc", "{} /*/").fails("input", "no closing `*/`");
}

#[test]
fn a_list_is_written_as_a_stream() {
    let list = r#"{list {dict "a" 1} {dict}}"#;
    assert_eq!(picky("run --format yaml-stream -", list).text(), "---\na: 1\n---\n{}\n");
    assert_eq!(picky("run --format jsonl -", list).text(), "{\"a\":1}\n{}\n");
    picky("run --format jsonl -", "1").fails("export", "written from a List");
}

#[test]
fn nothing_takes_the_default_unless_it_can_be_none() {
    assert_eq!(read("R", "yaml", "# only this\n").text(), "{R n: 7 note: {Some \"x\"}}\n");
    assert_eq!(read("R", "yaml", "n:\nnote:").text(), "{R n: 7 note: {None}}\n");
    assert_eq!(read("(Option R)", "yaml", "").text(), "{None}\n");
    read("R", "yaml", "null").fails("input", "found null");
}

#[test]
fn a_misfit_has_its_line_and_column() {
    read("(List R)", "json", "[{},\n {\"é\": 1, \"n\": true}]").fails("input", "data:2:16");
    read("(List R)", "yaml", "- é: 数\n\n- {é: 1, n: true}").fails("input", "data:3:13");
    read("(Map String Number)", "yaml", "a: 1\nb:\n\nc: 2").fails("input", "data:2:1");
    read("(Map String R)", "toml", "[a]\n[b]\nn = true").fails("input", "data:3:5");
}

#[test]
fn json_has_a_negative_zero_only_as_a_float() {
    assert_eq!(read("(Pair Number Float)", "json", "[-0, -0]").text(), "{Pair 0 -0.0}\n");
}

#[test]
fn a_surrogate_pair_is_its_character_only_in_double_quotes() {
    let yaml = "\"\\ud83d\\uDE00\": [\"é\\uD83D\\uDE00\\\"\", '\\ud83d\\ude00', \"\\\\ud83d\"] # \\ud83d\n";
    assert_eq!(
        read("(Map String (List String))", "yaml", yaml).text(),
        "{dict \"😀\" {list \"é😀\\\"\" \"\\\\ud83d\\\\ude00\" \"\\\\ud83d\"}}\n"
    );
    assert_eq!(read("String", "json", r#""a\ud83d\ude00\n\u00e9b""#).text(), "\"a😀\\néb\"\n");
    read("String", "json", r#""\ud83d""#).fails("input", "half of a surrogate pair");
    read("String", "yaml", r#""\ud83d""#).fails("input", "high surrogate without");
}

#[test]
fn yaml_has_its_own_global_tags_and_no_others() {
    let texts = "[! 1, !<tag:yaml.org,2002:str> 2, !!binary aGk=, !!timestamp 2001-12-14]";
    assert_eq!(read("(List String)", "yaml", texts).text(), "{list \"1\" \"2\" \"aGk=\" \"2001-12-14\"}\n");
    assert_eq!(read("(List Float)", "yaml", "!!seq [!!int '1', !!float 2]").text(), "{list 1.0 2.0}\n");
    for (data, words) in [
        ("[!!int abc]", "the tag `!!int` demands a whole number"),
        ("[&a !!bool yes]", "the tag `!!bool` demands"),
        ("!!map [a]", "the tag `!!map` demands a mapping"),
        ("[!!python/name a]", "the tag `!!python/name` is not"),
        ("[!<tag:x,1:y> a]", "the tag `!<tag:x,1:y>` is not"),
        ("%TAG !e! tag:x,1:\n---\n!e!list\n- a", "the tag `!e!list` is not"),
    ] {
        read("(List String)", "yaml", data).fails("input", words);
    }
}

#[test]
fn yaml_keys_follow_the_rules_for_values() {
    assert_eq!(
        read("(Map Number Number)", "yaml", "{0x10: 1, 0o17: 2, '3': 3}").text(),
        "{dict 3 3 15 2 16 1}\n"
    );
    read("(Map Number Number)", "yaml", "0644: 1").fails("input", "leading zero");
    read("(Map Number Number)", "yaml", "{0x10: 1, 16: 2}").fails("input", "given twice");
    assert_eq!(
        read("(Map String Number)", "yaml", "{0644: 1, 0x10: 2}").text(),
        "{dict \"0644\" 1 \"0x10\" 2}\n"
    );
}

#[test]
fn an_anchor_in_a_skipped_field_still_serves() {
    let merged = read("R", "yaml", "x: [{deep: &a {n: 1, note: a}}, &b {<<: *a, note: b}]\n<<: *b");
    assert_eq!(merged.text(), "{R n: 1 note: {Some \"b\"}}\n");
    let levels: String =
        (1..40).map(|n| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9))).collect();
    assert_eq!(
        read("R", "yaml", format!("a0: &a0 x\n{levels}note: *a0")).text(),
        "{R n: 7 note: {Some \"x\"}}\n"
    );
}

#[test]
fn the_extension_types_are_read_from_their_bare_text() {
    let written = |ty: &str, format: &str, data: &str| {
        let program =
            format!("{{fun {{x : (Map String (List {ty}))}} {{flat-map .second {{dict->list x}}}}}}");
        Folder::new()
            .write("d", data)
            .picky(&format!("run --input-format {format} --format jsonl --input d -"), program)
    };
    for (ty, format, data, expected) in [
        (
            "Decimal",
            "json",
            r#"{"a": [1.10, 0.1234567890123456789012345, 2e2, "3.0"]}"#,
            "1.10 0.1234567890123456789012345 200 3.0",
        ),
        ("Decimal", "yaml", "a: [1.10, 0x10, +.5]", "1.10 16 0.5"),
        ("Decimal", "toml", "a = [1_0.10, +3]", "10.10 3"),
        (
            "Time",
            "toml",
            "a = [2026-01-31, 2026-01-31 12:00:00+01:00]",
            "2026-01-31T00:00:00Z 2026-01-31T11:00:00Z",
        ),
        (
            "Time",
            "yaml",
            "a:\n- 2001-12-14 1:59:43.10 -5\n- !!timestamp 2001-2-3 04:05:06",
            "2001-12-14T06:59:43.1Z 2001-02-03T04:05:06Z",
        ),
        ("Duration", "yaml", "a: [90m]", "1h30m"),
        ("Zone", "yaml", "a: [Europe/Paris]", "Europe/Paris"),
        ("Regex", "yaml", "a: [^a+$]", "^a+$"),
        ("Ip", "yaml", "a: [10.0.0.1, '::1']", "10.0.0.1 ::1"),
        ("Cidr", "yaml", "a: [10.0.0.0/8]", "10.0.0.0/8"),
        ("Version", "yaml", "a: [1.2.3-rc.1]", "1.2.3-rc.1"),
    ] {
        assert_eq!(written(ty, format, data).text().replace('"', "").replace('\n', " ").trim_end(), expected);
    }
    written("Ip", "yaml", "a: [10.0.0.256]")
        .fails("input", "`a[0]`: the text \"10.0.0.256\" is not a valid `Ip`");
    written("Version", "yaml", "a: [1.2]").fails("input", "expected a `Version` as text, found `1.2`");
    written("Decimal", "yaml", "a: [0644]").fails("input", "leading zero");
    written("Time", "toml", "a = [2026-01-31T12:00:00]").fails("input", "not a valid `Time`");
}

#[test]
fn json_passes_through_in_its_own_order() {
    let through = |format: &str, data: &str| {
        let program = "#[untagged] {define-type T [N Number] [Any Json]} {fun {x : T} {list x}}";
        let arguments = format!("run --input-format {format} --format jsonl --input d -");
        Folder::new().write("d", data).picky(&arguments, program)
    };
    let json = r#"{"z":[1,1.0,-2.5,18446744073709551616,null],"a":{"y":true,"":"é"},"m":{}}"#;
    for format in ["json", "yaml"] {
        assert_eq!(through(format, json).text().trim_end(), json);
    }
    assert_eq!(
        through("yaml", "{2: &a {k: 0x10}, 1: {<<: *a}}").text(),
        "{\"2\":{\"k\":16},\"1\":{\"k\":16}}\n"
    );
    through("json", r#"[{"a": 1, "a": 2}]"#).fails("input", "`[0].a`: this key is given twice");
    through("yaml", "a: !!ruby/sym b").fails("input", "the tag `!!ruby/sym`");
}

/// The limits stand in for a clock: they count the work and the memory, and do so alike on every machine.
#[test]
fn what_is_skipped_is_not_paid_for_and_the_rest_costs_in_proportion() {
    let program = format!("{TYPES} {{fun {{rows : (List R)}} {{length rows}}}}");
    let row = format!(r#"{{"n": 1, "junk": [{}0]}}"#, "0,".repeat(100));
    for rows in [200, 2_000] {
        let all = vec![row.as_str(); rows];
        let list = format!("[{}]", all.join(","));
        for (format, text) in [
            ("json", list.clone()),
            ("yaml", list),
            ("jsonl", all.join("\n")),
            ("yaml-stream", all.join("\n---\n")),
        ] {
            let limits = format!("--max-steps {} --max-memory {}", 20 * rows, text.len() + 200 * rows);
            let arguments = format!("run {limits} --input-format {format} --input d -");
            assert_eq!(
                Folder::new().write("d", text).picky(&arguments, &program).text(),
                format!("{rows}\n")
            );
        }
    }
}
