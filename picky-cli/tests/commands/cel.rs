//! `picky cel`.

use std::process::Command;

use crate::support::{BINARY, Folder, Outcome, as_people_save, picky};

fn cel(folder: &Folder, arguments: &[&str]) -> Outcome {
    Outcome::of(Command::new(BINARY).arg("cel").args(arguments).current_dir(folder.path("")), "")
}

#[test]
fn on_records_a_translation_reads_as_a_person_would_write_it() {
    let folder = Folder::new();
    folder.write(
        "types.picky",
        "{define-record Request [path : String] [ports : (List Number)] [user-name : (Option String)]}
         pub {define {internal? r : Request} {starts-with? r.path \"/internal/\"}}",
    );
    let text = "is_internal(r) && r.ports.all(p, p > 1024) || has(r.user_name) && r.user_name == 'root'";
    let expected = r#"{import "types.picky"}

{fun {r : Request}
  {or
    {and {internal? r} {all? {fun {p} {> p 1024}} r.ports}}
    {if-some {[user-name r.user-name]} {= user-name "root"} false}}}
"#;
    assert_eq!(cel(&folder, &[text, "--param", "r: Request", "--import", "types.picky"]).text(), expected);
}

#[test]
fn a_translation_is_a_formatted_program_with_the_helpers_that_it_needs() {
    let folder = Folder::new();
    let text = "pod.containers.all(c, quantity(c.memory).isLessThan(quantity('1Gi')) && c.name.lowerAscii().matches(pod.pattern))";
    folder.write("rule.picky", cel(&folder, &["--param", "pod : Json", text]).text());
    assert_eq!(folder.picky("fmt --check rule.picky", "").text(), "");
    let run = |input| folder.picky("run --input - rule.picky", input);
    assert_eq!(
        run(r#"{"pattern": "^web", "containers": [{"name": "WEB", "memory": "512Mi"}]}"#).text(),
        "true\n"
    );
    run(r#"{"containers": [{"memory": "1Mi"}]}"#).fails("failure", "no such key: name");
}

#[test]
fn an_expression_may_start_with_a_minus_or_come_from_any_editor() {
    assert_eq!(cel(&Folder::new(), &["-1 - -2"]).text(), "{- -1 -2}\n");
    for bytes in as_people_save("// the sum\n1 +\n  size('''é\n''')\n") {
        assert_eq!(picky("run -", picky("cel -", bytes).text()).text(), "3\n");
    }
}

#[test]
fn each_kind_of_mistake_is_reported() {
    let folder = Folder::new();
    folder.write("own.picky", "pub {define {length text : String} 0}");
    cel(&folder, &["1 + x"]).fails("unbound-name", "<expression>:1:5");
    cel(&folder, &["1u"]).fails("unsupported", "`uint`");
    cel(&folder, &["x", "--param", "x : Strin"]).fails("unknown-type", "did you mean `String`?");
    cel(&folder, &["1", "--import", "missing.picky"]).fails("import", "missing.picky");
    cel(&folder, &["size([1])", "--import", "own.picky"])
        .fails("unsupported", "an import that defines `length`");
    assert!(cel(&folder, &["length('a')", "--import", "own.picky"]).text().ends_with("{length \"a\"}\n"));
    cel(&folder, &["x", "--param", "x"]).is_refused("a name, a colon and a type");
}

#[test]
fn comparing_open_data_has_a_bound_on_its_steps() {
    for text in ["x == []", "x.a == {'b': [1]}", "x.a.all(one, one.b in x.c)", "x.a + x.b != x.c"] {
        let cost =
            picky("cost --size 10 -", cel(&Folder::new(), &["--param", "x : Json", text]).text()).text();
        assert!(cost.trim_start_matches("result: ").trim().parse::<u64>().is_ok(), "{text}: {cost}");
    }
}
