//! The attributes that say how a type looks in data.

use crate::support::{Folder, Outcome, picky};

const TYPES: &str = r#"
#[open] {define-record Metadata [name : String]}
{define-record Job [image : String]}
#[open] #[tag = "kind"] {define-type Object [Service [metadata : Metadata]] #[other] [Ignored] [Batch Job]}
#[tag = "type"] #[rename-all = "kebab-case"] {define-type Step [CheckOut] [RunJob Job]}
#[untagged] {define-type Port [Numbered Number] [Named String] [Range Number Number] [Closed] [Mapped [to : Number]]}
#[untagged] {define-type (Many 'a) [One 'a] [Several (List 'a)]}
{define-type Level [Low] [Custom Number] #[other] [Unknown]}
"#;

fn run(types: &str, ty: &str, options: &str, data: &str) -> Outcome {
    let program = format!("{types} {{fun {{x : {ty}}} x}}");
    Folder::new().write("d.yaml", data).picky(&format!("run {options}--input d.yaml -"), program)
}

fn read(ty: &str, data: &str) -> Outcome {
    run(TYPES, ty, "", data)
}

/// Reads a list, and exports it with no spaces.
fn round_trip(element: &str, data: &str) -> String {
    run(TYPES, &format!("(List {element})"), "--format json ", data).text().split_whitespace().collect()
}

#[test]
fn an_open_type_skips_fields_unread() {
    let data = "{name: a, x: !Ref b, x: 1e999, [1]: !!int c, y: {<<: 1}}";
    assert_eq!(read("Metadata", data).text(), "{Metadata name: \"a\"}\n");
    read("Metadata", "{name: a, name: b}").fails("input", "`name`: this key is given twice");
    read("Job", "{image: a, x: 1}")
        .fails("input", "`#[open]` before the type, or run with `--ignore-unknown`");
    assert_eq!(run(TYPES, "Job", "--ignore-unknown ", "{image: a, x: 1}").text(), "{Job image: \"a\"}\n");
}

#[test]
fn a_tag_stands_anywhere_among_the_fields() {
    assert_eq!(
        round_trip(
            "Object",
            "[{metadata: {name: a}, x: 1, kind: Service}, {kind: Pod, metadata: 1}, {kind: Batch, image: b, y: 2}]"
        ),
        r#"[{"kind":"Service","metadata":{"name":"a"}},{"kind":"Ignored"},{"kind":"Batch","image":"b"}]"#
    );
    let steps = r#"[{"type":"check-out"},{"type":"run-job","image":"a"}]"#;
    assert_eq!(round_trip("Step", steps), steps);
    for (data, words) in [
        ("{image: a}", "`type`: this field is missing, and must name a variant of `Step`"),
        ("{type: checkout}", "did you mean `check-out`?"),
        ("{type: 1}", "`type`: expected the name of a variant"),
        ("{type: check-out, type: run-job}", "`type`: this key is given twice"),
        ("{type: check-out, image: a}", "`CheckOut` has no field `image`"),
        ("{type: run-job}", "`image`: this field of `Job` is missing"),
        ("check-out", "expected an object whose `type` names a variant"),
    ] {
        read("Step", data).fails("input", words);
    }
}

#[test]
fn the_other_variant_takes_any_name_with_any_contents() {
    assert_eq!(
        round_trip("Level", "[Low, High, {Odd: [1]}, {Custom: 2}]"),
        r#"["Low","Unknown","Unknown",{"Custom":2}]"#
    );
    read("Level", "{Custom: a}").fails("input", "`Custom`: expected a `Number`");
}

#[test]
fn untagged_data_takes_the_first_variant_that_fits() {
    let ports = r#"[80,"http",[1,2],null,{"to":3}]"#;
    assert_eq!(round_trip("Port", ports), ports);
    assert_eq!(read("(Many (Many Number))", "[1, 2]").text(), "{One {Several {list 1 2}}}\n");
    let outcome = read("(Map String Port)", "a: 1\nb:\n  to: x");
    for words in [
        "at `b`: this fits no variant of `Port`",
        "d.yaml:3:3",
        "as `Numbered`: expected a `Number`, found an object",
        "as `Closed`: expected null",
        "as `Mapped`: at `b.to`: expected a `Number`, found the text \"x\" (line 3)",
    ] {
        outcome.fails("input", words);
    }
}

#[test]
fn a_variant_that_is_not_taken_computes_no_default() {
    let types = r#"#[untagged] {define-type T [A [x : Number {error "no"}] [y : Number]] [B #[rename = "y"] [z : String]]}"#;
    assert_eq!(run(types, "T", "", "y: a").text(), "{B z: \"a\"}\n");
    run(types, "T", "", "y: 1").fails("failure", "no");
}

#[test]
fn nested_untagged_data_takes_linear_work_and_gets_a_short_error() {
    let types = "{define-record Plain [next : (Option Plain)] [end : Boolean]}
        {define-record (Link 'a) [next : T] [end : 'a]}
        #[untagged] {define-type T [P Plain] [A (Link Number)] [B (Link String)] [Leaf Number]}";
    let nest = |depth: usize, leaf| {
        let data = format!("{}{leaf}{}", r#"{"next":"#.repeat(depth), r#","end":"x"}"#.repeat(depth));
        run(types, "T", &format!("--input-format json --max-steps {} ", 200 * depth), &data)
    };
    for depth in [90, 900] {
        assert_eq!(nest(depth, "1").text().matches("{B").count(), depth);
        let refused = nest(depth, "true");
        refused.fails("input", "found `true` (line 1)");
        assert!(refused.stderr.len() < 5_000);
    }
}

#[test]
fn an_untagged_type_that_holds_itself_ends() {
    let types = "#[untagged] {define-type T [Again T] [End Number]}
        #[untagged] {define-type (Grow 'a) [More (Grow (List 'a))] [Stop 'a]}";
    assert_eq!(run(types, "T", "", "1").text(), "{End 1}\n");
    run(types, "T", "", "a").fails("input", "leads back to `T`");
    run(types, "(Grow Number)", "", "1").fails("input", "nested more than 2000 deep");
    let tower = "{define {tower n} {if {<= n 0} {End 1} {Again {tower {- n 1}}}}} {tower 100000}";
    picky("run --format json -", format!("{types} {tower}")).fails("export", "nested more than");
}

#[test]
fn rename_all_respells_fields_and_variants() {
    for (casing, fields, variant) in [
        ("camelCase", "maxAge podIP on", "httpGet"),
        ("PascalCase", "MaxAge PodIP On", "HTTPGet"),
        ("snake_case", "max_age pod_ip on", "http_get"),
        ("kebab-case", "max-age pod-ip on", "http-get"),
        ("SCREAMING_SNAKE_CASE", "MAX_AGE POD_IP ON", "HTTP_GET"),
        ("lowercase", "max-age podip on", "httpget"),
        ("UPPERCASE", "MAX-AGE PODIP ON", "HTTPGET"),
    ] {
        let types = format!(
            r#"#[rename-all = "{casing}"] {{define-type V [HTTPGet [own-name : Number]]}}
            #[rename-all = "{casing}"] {{define-record R [max-age : Number] [podIP : Number] [on? : Number] #[rename = "k"] [a-b : V]}}"#
        );
        let fields: String = fields.split(' ').map(|name| format!(r#""{name}":1,"#)).collect();
        let data = format!(r#"{{{fields}"k":{{"{variant}":{{"own-name":1}}}}}}"#);
        assert_eq!(
            run(&types, "R", "--format json ", &data).text().split_whitespace().collect::<String>(),
            data
        );
    }
}

#[test]
fn a_misused_attribute_is_one_error_at_its_token() {
    // `^` marks where the error points.
    for (program, code, words) in [
        ("^#[opne] {define-record R}", "syntax", "did you mean `open`?"),
        ("^#[open = \"x\"] {define-record R}", "syntax", "write `#[open]`"),
        ("^#[tag] {define-type T [A]}", "syntax", "write `#[tag = \"kind\"]`"),
        ("#[open] ^#[open] {define-record R}", "syntax", "given twice"),
        ("^#[open] {define x 1}", "syntax", "before a `define-record` or a `define-type`"),
        ("1 ^#[open]", "syntax", "`#[open]` cannot stand here"),
        ("^#[untagged] {define-record R}", "syntax", "before a `define-type`"),
        ("^#[rename = \"x\"] {define-record R}", "syntax", "before a named field or a variant"),
        ("{define-record R ^#[other] [x : Number]}", "syntax", "before a variant with no fields"),
        ("#[rename-all = ^\"camel\"] {define-record R}", "syntax", "`camelCase`"),
        ("#[untagged] ^#[tag = \"k\"] {define-type T [A]}", "syntax", "both"),
        ("{define-type T ^#[other] [A Number]}", "syntax", "cannot have fields"),
        ("{define-type T #[other] [A] ^#[other] [B]}", "syntax", "given twice"),
        ("#[untagged] {define-type T ^#[other] [A]}", "syntax", "untagged data has no names"),
        ("#[tag = \"k\"] {define-type T [^A Number]}", "syntax", "one field that is a record"),
        ("#[tag = \"k\"] {define-type T [A [^k : Number]]}", "duplicate", "both a field and the tag"),
        ("#[tag = \"k\"] {define-type T [A R]} {define-record R [^k : Number]}", "duplicate", "and the tag"),
        ("#[rename-all = \"lowercase\"] {define-type T [Ab] [^AB]}", "duplicate", "`ab`"),
    ] {
        let outcome = picky("check -", program.replace('^', ""));
        outcome.fails(code, words);
        outcome.fails(code, &format!("<stdin>:1:{}\n", program.find('^').unwrap() + 1));
        assert_eq!(outcome.stderr.matches("error[").count(), 1, "{program}");
    }
}

#[test]
fn attributes_stay_on_the_line_of_their_definition() {
    let laid_out = "/// A thing.\n#[open] #[tag = \"kind\"] pub {define-type T\n  [A]\n  #[other] #[rename = \"b\"] [B]}\n";
    assert_eq!(picky("fmt -", laid_out.replace("] ", "]\n")).text(), laid_out);
    assert_eq!(picky("check -", format!("{laid_out} B")).text(), "T\n");
}
