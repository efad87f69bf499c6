//! Whole folders as input, `--each` and `--data`.

use crate::support::{Folder, as_people_save};

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("same.picky", "{fun {n : Number} n}");
    folder
}

#[test]
fn a_folder_gives_its_data_files_in_order_of_name() {
    let folder = folder();
    for name in [
        "b.yml",
        "a/z.JSON",
        "a.yaml",
        ".ci.yaml",
        "c/kept.jsonc",
        "notes.txt",
        ".git/a.json",
        "out/a.json",
        "c/x.json",
    ] {
        folder.write(&format!("in/{name}"), "1");
    }
    folder.write("in/.gitignore", "out/\n*.jsonc\n").write("in/c/.gitignore", "x.*\n!kept.jsonc\n");
    // This one is above the repository.
    folder.write(".gitignore", "*.yml\n");
    let expected = "in/.ci.yaml: 1\nin/a/z.JSON: 1\nin/a.yaml: 1\nin/b.yml: 1\nin/c/kept.jsonc: 1\n";
    assert_eq!(folder.picky("run same.picky --input in", "").text(), expected);
    assert_eq!(folder.picky("run same.picky --input in in/a in/b.yml", "").text(), expected);
    assert_eq!(folder.picky("run --input in/c same.picky --format yaml", "").text(), "in/c/kept.jsonc: 1\n");
    folder.write("in/.gitignore", "/a/*.JSON\n");
    assert_eq!(folder.picky("run same.picky --input in/a", "").text(), "");
    assert_eq!(folder.picky("run same.picky --input in/.git", "").text(), "in/.git/a.json: 1\n");
}

#[test]
fn many_files_keep_their_order_on_both_streams() {
    let (folder, is_bad) = (folder(), |n: &usize| n.is_multiple_of(97));
    (0..1_500).for_each(|n| {
        _ = folder.write(&format!("in/{n:04}.json"), if is_bad(&n) { "x".into() } else { n.to_string() })
    });
    let outcome = folder.picky("run same.picky --input in", "");
    let expected: String =
        (0..1_500).filter(|n| !is_bad(n)).map(|n| format!("in/{n:04}.json: {n}\n")).collect();
    assert_eq!((outcome.status, outcome.stdout), (Some(1), expected));
    let places: Vec<&str> = outcome.stderr.lines().filter_map(|line| line.strip_prefix("--> ")).collect();
    assert_eq!(places, (0..1_500).filter(is_bad).map(|n| format!("in/{n:04}.json:1:1")).collect::<Vec<_>>());
}

#[test]
#[cfg(unix)]
fn links_and_pipes_cannot_hold_up_a_folder() {
    let folder = folder();
    folder.write("in/a.json", "1");
    for (target, name) in [("a.json", "b.json"), ("..", "up.json"), ("gone", "broken.json")] {
        std::os::unix::fs::symlink(target, folder.path("in").join(name)).unwrap();
    }
    assert!(
        std::process::Command::new("mkfifo").arg(folder.path("in/pipe.json")).status().unwrap().success()
    );
    let outcome = folder.picky("run same.picky --input in", "");
    outcome.is_refused("cannot read `in/broken.json`");
    assert_eq!(outcome.stdout, "in/a.json: 1\nin/b.json: 1\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_need_not_be_unicode() {
    let folder = folder();
    folder.write("in/a.json", "1").write("in/c.json", "3");
    let name: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(b"b\xff.json");
    std::fs::write(folder.path("in").join(name), "2").unwrap();
    assert_eq!(
        folder.picky("run same.picky --input in", "").text(),
        "in/a.json: 1\nin/b\u{fffd}.json: 2\nin/c.json: 3\n"
    );
}

#[test]
fn each_document_has_a_run_and_a_label_of_its_own() {
    for saved in as_people_save("# one\n1\n---\n---\n2\n") {
        let folder = folder();
        folder.write("a.yaml", saved).write("b.jsonl", "3\n\n4\n").write("c.json", "\n5");
        let outcome = folder.picky("run same.picky --each --input a.yaml b.jsonl c.json", "");
        assert_eq!(outcome.text(), "a.yaml:2: 1\na.yaml:5: 2\nb.jsonl:1: 3\nb.jsonl:3: 4\nc.json:2: 5\n");
    }
    let each = |format: &str| {
        folder().picky(&format!("run same.picky --each --format {format} --input -"), "7").text()
    };
    assert_eq!(each("jsonl"), "{\"file\":\"<stdin>\",\"line\":1,\"result\":7}\n");
    assert_eq!(each("json"), "{\n  \"<stdin>:1\": 7\n}\n");
}

#[test]
fn one_bad_document_does_not_hide_the_others() {
    let folder = folder();
    folder.write("p.picky", "{fun {n : Number} {/ 6 n}}");
    folder.write("a.jsonl", "1\n{\ntrue\n0\n2\n").write("b.yaml", "x\n---\n3\n---\n[\n").write("c.yaml", "6");
    let outcome = folder.picky("run p.picky --each --input a.jsonl b.yaml c.yaml", "");
    for words in
        ["a.jsonl:2:2", "a.jsonl:3:1", "the input is `a.jsonl:4`", "b.yaml:1:1", "cannot read this YAML"]
    {
        outcome.fails("input", words);
    }
    assert_eq!(outcome.stdout, "a.jsonl:1: 6\na.jsonl:5: 3\nb.yaml:3: 2\nc.yaml:1: 1\n");
}

fn with_data() -> Folder {
    let folder = Folder::new();
    let program = r#"{define-record Limits [most : (Map String Number)] [pattern : Regex {regex "^a"}] [extra : Json]}
        {define {check banned : (Set String)  names : (List String)  limits : Limits}
          {filter {fun {name} {or {set-has? name banned} {matches? name limits.pattern} {dict-has? name limits.most}}} names}}
        check"#;
    folder
        .write("p.picky", program)
        .write("banned.yaml", "[x, y]")
        .write("l.toml", "most = {m = 1}\nextra = [1, 'é']");
    folder.write("in/1.yaml", "- b\n- x\n- ab").write("in/2.json", r#"["m"]"#);
    folder
}

#[test]
fn data_goes_to_the_parameters_that_it_names() {
    let (folder, command) =
        (with_data(), "run p.picky --data limits=l.toml --data banned=banned.yaml --input in");
    assert_eq!(folder.picky(command, "").text(), "in/1.yaml: {list \"x\" \"ab\"}\nin/2.json: {list \"m\"}\n");
    let marks = folder.picky(&format!("{command} --assert --report github"), "").violations();
    let places: Vec<&str> = marks.lines().map(|line| line.split(",col").next().unwrap()).collect();
    assert_eq!(
        places,
        ["1.yaml,line=2", "1.yaml,line=3", "2.json,line=1"].map(|it| format!("::error file=in/{it}"))
    );
    assert!(folder.picky(&format!("{command} --why"), "").stderr.contains(r#"banned is {set "x" "y"}"#));
    let piped =
        folder.picky("run p.picky --data limits=l.toml --data banned=- --input in/1.yaml", r#"["b"]"#);
    assert_eq!(piped.text(), "{list \"b\" \"ab\"}\n");
}

#[test]
fn data_must_leave_one_parameter_and_fit_the_others() {
    let run = |data: &str| {
        with_data().picky(&format!("run p.picky --input in{}", data.replace(' ', " --data ")), "")
    };
    run("").fails("input", "`--data NAME=FILE`");
    run(" limits=l.toml").is_refused("but it leaves `banned`, `names`");
    run(" limit=l.toml").is_refused("parameters are `banned`, `names`, `limits`");
    run(" limits=l.toml limits=l.toml").is_refused("twice");
    run(" limits=l.toml banned=banned.yaml names=banned.yaml").is_refused("no parameter for the input");
    run(" limits").is_refused("`=` and a file");
    run(" limits=- banned=-").is_refused("standard input");
    run(" limits=none.toml banned=banned.yaml").is_refused("cannot read `none.toml`");
    run(" limits=banned.yaml banned=banned.yaml").fails("input", "banned.yaml:1:1");
}
