//! `picky run --input`.

use crate::export::SHAPES;
use crate::support::{Folder, Outcome, as_people_save, picky};

const TYPES: &str = r#"
{define-type Protocol #[rename = "tcp"] [Tcp] [Proxy [via : String]]}
{define-record Server [host : String] [port : Number 80] [protocol : Protocol Tcp] [weight : (Option Float)]}
{define-record Site [servers : (List Server)]}
{define-record Patch [limit : (Option (Option Number))]}
{define-type Deep [End] [In Deep]}
"#;

/// Reads data as a type, and prints it.
fn read(ty: &str, extension: &str, data: impl AsRef<[u8]>) -> Outcome {
    let program = format!("{TYPES} {{fun {{x : {ty}}} x}}");
    Folder::new()
        .write(&format!("é.{extension}"), data)
        .picky(&format!("run --input é.{extension} -"), program)
}

#[test]
fn what_was_exported_reads_back_equal() {
    let folder = Folder::new();
    for file in ["scene.json", "scene.yaml", "scene.toml"] {
        folder.picky(&format!("run -o {file} -"), format!("{SHAPES} scene")).text();
        let program = format!("{SHAPES} {{fun {{read}} {{= read scene}}}}");
        assert_eq!(folder.picky(&format!("run --input {file} -"), program).text(), "true\n", "{file}");
    }
}

#[test]
fn files_read_alike_however_they_were_saved() {
    let expected = "{Server host: \"é\\n数\" port: 80 protocol: {Tcp} weight: {Some 2.0}}\n";
    let documents = [
        ("json", "{\n\"host\": \"é\\n数\",\n\"weight\": 2\n}\n"),
        ("YML", "host: |-\n  é\n  数\nweight: 2\n"),
        ("toml", "host = '''\né\n数'''\nweight = 2\n"),
    ];
    for (extension, text) in documents {
        for bytes in as_people_save(text) {
            assert_eq!(read("Server", extension, bytes).text(), expected, "{extension}");
        }
        read("Server", extension, b"\n\ncaf\xe9\n").fails("encoding", "line 3");
    }
}

#[test]
fn a_misfit_is_named_by_its_path() {
    let third = |server: &str| {
        read("Site", "json", format!(r#"{{"servers": [{0}, {0}, {server}]}}"#, r#"{"host": "a"}"#))
    };
    for (fields, words) in [
        (r#""port": "80""#, r#"`servers[2].port`: expected a `Number`, found the text "80""#),
        (r#""port": 80.0"#, "`servers[2].port`: expected a `Number`, found `80.0`"),
        (r#""port": 9223372036854775808"#, "`servers[2].port`: `9223372036854775808` is out of range"),
        (r#""port": -9223372036854775809"#, "out of range"),
        (r#""port": 1, "port": 1"#, "`servers[2].port`: this key is given twice"),
        (r#""prot": 80"#, "`servers[2].prot`: `Server` has no field `prot`"),
        (r#""protocol": "Tcp""#, "did you mean `tcp`?"),
        (r#""protocol": "Proxy""#, "`servers[2].protocol`: the variant `Proxy` needs its fields"),
        (r#""protocol": {"tcp": 1}"#, "has no fields"),
        (r#""protocol": {"Proxy": {"via": 1}}"#, "`servers[2].protocol.Proxy.via`"),
    ] {
        third(&format!(r#"{{"host": "a", {fields}}}"#)).fails("input", words);
    }
    third(r#"{"host": null}"#).fails("input", "`servers[2].host`: expected a `String`, found null");
    third("{}").fails("input", "`servers[2].host`: this field of `Server` is missing");
    read("(Pair Number Number)", "json", "[1, 2, 3]").fails("input", "expected an array of 2");
    read("(List (Number -> Number))", "json", "[1]").fails("input", "`[0]`: data cannot give a function");
}

#[test]
fn an_integer_out_of_range_has_a_path_in_each_format() {
    for digits in ["9223372036854775808".to_owned(), "9".repeat(50)] {
        for (extension, key) in [("yaml", "port: "), ("toml", "port = ")] {
            let outcome = read("(Map String Number)", extension, format!("{key}{digits}"));
            outcome.fails("input", "at `port`: ");
            outcome.fails("input", "out of range");
        }
    }
}

#[test]
fn keys_are_read_by_their_type_and_may_not_repeat() {
    assert_eq!(read("(Map Number Boolean)", "yaml", "2: true\n-1: false").text(), "{dict -1 false 2 true}\n");
    assert_eq!(
        read("(Map String Number)", "yaml", "1.10: 1\nnull: 2").text(),
        "{dict \"1.10\" 1 \"null\" 2}\n"
    );
    read("(Map Number Number)", "json", r#"{"a": 1}"#)
        .fails("input", "`a`: expected a key that is a `Number`");
    read("(Map Number Number)", "json", r#"{"1": 1, "01": 2}"#)
        .fails("input", "`01`: this key is given twice");
    read("(Map String Number)", "yaml", "a: 1\na: 2").fails("input", "`a`: this key is given twice");
    read("(Map String Number)", "toml", "a = 1\na = 2").fails("input", "é.toml:2:1");
}

#[test]
fn a_field_tells_nested_options_apart() {
    let printed = read("(List Patch)", "json", r#"[{}, {"limit": null}, {"limit": 1}]"#).text();
    assert_eq!(
        printed,
        "{list {Patch limit: {None}} {Patch limit: {Some {None}}} {Patch limit: {Some {Some 1}}}}\n"
    );
}

#[test]
fn scalars_are_never_guessed() {
    assert_eq!(
        read("(List String)", "yaml", "[no, 0644, 22:22, !!str 1]").text(),
        "{list \"no\" \"0644\" \"22:22\" \"1\"}\n"
    );
    assert_eq!(
        read("(List Float)", "yaml", "[0x10, 1e3, -.inf, .nan]").text(),
        "{list 16.0 1000.0 -inf NaN}\n"
    );
    assert_eq!(
        read("(Map String Float)", "toml", "a = 0o17\nb = 1_0.5\nc = -inf").text(),
        "{dict \"a\" 15.0 \"b\" 10.5 \"c\" -inf}\n"
    );
    assert_eq!(
        read("(Map String String)", "toml", "day = 2026-09-09").text(),
        "{dict \"day\" \"2026-09-09\"}\n"
    );
    read("String", "yaml", "1.10").fails("input", "put it in quotes");
    read("Number", "yaml", "0644").fails("input", "found the text \"0644\"");
    read("String", "yaml", "!secret x").fails("input", "the tag `!secret`");
    read("Number", "yaml", "1\n---\n2").fails("input", "one document");
    for (extension, text) in [("json", r#"{"a": 1e309}"#), ("yaml", "a: 1e309"), ("toml", "a = 1e309")] {
        read("(Map String Float)", extension, text).fails("input", "out of range");
    }
}

#[test]
fn malformed_data_is_named_by_its_line() {
    read("Site", "json", "{\n\"é\" 1}").fails("input", "é.json:2:5");
    read("Site", "json", "").fails("input", "cannot read this JSON");
    read("Site", "yaml", "a: 1\nb: c: d").fails("input", "é.yaml:2:");
    read("Site", "toml", "\n\n= 1").fails("input", "é.toml:3:1");
}

#[test]
fn yaml_aliases_and_merges_work_but_cannot_explode() {
    let merged = read(
        "(List (Map String Number))",
        "yaml",
        "- &a {x: 1, y: 1}\n- &b {y: 2, z: 2}\n- {<<: [*a, *b], x: 3}",
    );
    assert!(merged.text().ends_with("{dict \"x\" 3 \"y\" 1 \"z\" 2}}\n"));
    let levels = (1..40).map(|n| format!("- &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9)));
    read("Number", "yaml", format!("- &a0 x\n{}", levels.collect::<String>()))
        .fails("input", "its aliases stand for");
    read("Number", "yaml", "&a [*a]").fails("input", "inside its own anchor");
    let tower = format!("- &a\n  {0}x\n- {0}*a", "- ".repeat(600));
    read("Number", "yaml", tower).fails("input", "nested more than 1000 deep");
}

#[test]
fn deep_input_is_read_or_refused() {
    let nest = |depth| format!("{}\"End\"{}", "{\"In\":".repeat(depth), "}".repeat(depth));
    assert_eq!(read("Deep", "json", nest(1000)).text().matches("{In").count(), 1000);
    read("Deep", "json", nest(100_000)).fails("input", "nested more than 1000 deep");
    read("Deep", "yaml", nest(100_000)).fails("input", "cannot read this YAML");
    read("Deep", "yaml", "- ".repeat(100_000)).fails("input", "nested more than 1000 deep");
    read("Deep", "toml", format!("a = {}", "[".repeat(100_000))).fails("input", "cannot read this TOML");
}

#[test]
fn input_counts_against_the_limits() {
    let folder = Folder::new();
    folder.write("big.json", format!("[{}0]", "0,".repeat(50_000)));
    let run = |limit| {
        folder.picky(&format!("run {limit} --input big.json -"), "{fun {xs : (List Number)} {length xs}}")
    };
    assert_eq!(run("--max-steps 1000000").text(), "50001\n");
    run("--max-steps 1000").fails("step-limit", "");
    run("--max-memory 500000").fails("memory-limit", "big.json");
}

#[test]
fn values_survive_the_collections_that_defaults_cause() {
    let folder = Folder::new();
    let rows: Vec<String> = (0..60).map(|n| format!(r#""k{n}": {{"name": "n{n}"}}"#)).collect();
    folder.write("rows.json", format!("{{{}}}", rows.join(",")));
    let program = r#"{define-record Row [name : String] [size : Number {length {sort {range 0 20000}}}]}
        {with {expected {list->dict {map {fun {n} {Pair {format "k{n}"} {Row {format "n{n}"} 20000}}} {range 0 60}}}}
          {fun {rows} {= rows expected}}}"#;
    assert_eq!(folder.picky("run --input rows.json -", program).text(), "true\n");
}

#[test]
fn a_datatype_that_doubles_its_argument_costs_no_more_than_its_data() {
    let data = format!("{}\"Stop\"{}", "{\"Go\":".repeat(200), "}".repeat(200));
    let program = "{define-type (N 'a) [Stop] [Here 'a] [Go (N (Pair 'a 'a))]} {fun {n : (N Number)} n}";
    let exported =
        Folder::new().write("n.json", &data).picky("run --input n.json --format json -", program).text();
    assert_eq!(exported.split_whitespace().collect::<String>(), data);
}

#[test]
fn the_result_must_be_a_function_of_one_known_type() {
    let folder = Folder::new();
    let run = |program| folder.write("p.picky", program).picky("run --input - p.picky", "20");
    assert_eq!(run("{fun {n} {+ n 22}}").text(), "42\n");
    assert_eq!(run("succ").text(), "21\n");
    run("+").fails("input", "a function of one argument");
    run("{define x 1}").fails("input", "no result");
    run("{fun {x} x}").fails("input", "annotate the parameter");
    folder.picky("run --input data.csv p.picky", "").is_refused("cannot tell the format");
    folder.picky("run --input data.json p.picky", "").is_refused("cannot read `data.json`");
    picky("run --input - -", "").is_refused("both be standard input");
}
