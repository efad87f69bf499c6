//! `picky fmt`.

use std::path::{Path, PathBuf};
use std::process::Command;

use picky_core::compiler::diagnostic::Diagnostics;
use picky_core::compiler::read::{Dialect, Form, FormKind, Symbols, read};
use picky_core::compiler::source::Sources;
use picky_core::tools::format;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::{BINARY, Folder, Outcome, as_people_save, picky, repository};

fn programs_under(directory: &Path) -> Vec<PathBuf> {
    let is_skipped = |name: &str| matches!(name, "target" | "ui") || name.starts_with('.');
    let entries = directory.read_dir().unwrap().map(Result::unwrap);
    let kept = entries.filter(|entry| !is_skipped(&entry.file_name().to_string_lossy()));
    kept.flat_map(|entry| match entry.path() {
        path if entry.file_type().unwrap().is_dir() => programs_under(&path),
        path => path.extension().is_some_and(|it| it == "picky").then_some(path).into_iter().collect(),
    })
    .collect()
}

#[test]
fn every_program_in_the_repository_is_formatted() {
    let files = programs_under(repository());
    assert!(files.len() > 5);
    let outcome = Outcome::of(Command::new(BINARY).args(["fmt", "--check"]).args(files), "");
    assert_eq!(outcome.status, Some(0), "run `picky fmt` on:\n{}{}", outcome.stdout, outcome.stderr);
}

const LAID_OUT: &str = r#"#![total]
{import "money.picky"}

(define-type (Tree 'a) [Leaf] [Node (Tree 'a) 'a])
{define-record Server
  #[rename = "hostName"] [host : String]
  [port : Number 80]}
{extern {country ip : String} : String}
{define {double n} {* 2 n}}
pub {define rec {connect server : Server  retries : Number  verbose} : (Option String)
  {let {[next {update server port: {+ server.port 1}}]
        [hosts : (List String) {map .host {list server next}}]}
    {cond
      [{<= retries 0} None]
      [{and {starts-with? server.host "a-long-prefix"} {member? "some-other-host" hosts}}
       {connect next {- retries 1} verbose}]
      [else {Some {first hosts}}]}}}
{define limits
  {dict
    "requests-per-second" 0x1_000
    "connections-per-client" 1e3
    "bytes-per-request-body" 1_000_000}}
{define primes
  {list
    2 3 5 7 11 13 17 19 23 29 31 37 41 43 47 53 59 61 67 71 73 79 83 89 97 101 103 107 109 113 127
    131 137}}
{define {zone country weight}
  {cases country
    [{or "NL" "BE"} when {< weight 20} "by bicycle"]
    [{or
       "AT" "BG" "CY" "CZ" "DE" "DK" "EE" "ES" "FI" "FR" "GR" "HR" "HU" "IE" "IT" "LT" "LU" "LV"
       "MT" "PL"} when {< weight 900}
     "by van"]
    [_ "by ship"]}}
{test {double 2} => 4}
"#;

#[test]
fn layout_does_not_depend_on_the_spacing_that_was_typed() {
    let squeezed = LAID_OUT.replace("\n ", " ").replace(" : ", ":").replace("} {", "},{");
    assert_eq!(picky("fmt -", squeezed).text(), LAID_OUT);
    assert_eq!(picky("fmt -", LAID_OUT.replace("{c", "{\n\t c").replace("\n\n", "\n\n\n")).text(), LAID_OUT);
}

#[test]
fn comments_keep_their_places() {
    let text = "\
; first

/// Doubles.
{define {f x} // why
  // how
  {+ x /* again */ x}}

{list
  1 // one

  2
  // no more
}
/* the
   end */
";
    assert_eq!(picky("fmt -", text.replace("  // ", "// ").replace("\n  {", "\n{")).text(), text);
}

/// The forms and the comments of a text, in order, unless the reader refuses it.
fn tokens(text: &str) -> Option<Vec<String>> {
    fn flatten(form: &Form, text: &str, out: &mut Vec<(u32, String)>) {
        let source = &text[form.span.range()];
        match &form.kind {
            FormKind::List(_, items) | FormKind::Attribute(items) | FormKind::ProgramAttribute(items) => {
                out.push((form.span.start, source.split_inclusive(['{', '(', '[']).take(1).collect()));
                items.iter().for_each(|item| flatten(item, text, out));
                out.push((form.span.end - 1, "close".to_owned()));
            }
            FormKind::Select(receiver, field) => {
                flatten(receiver, text, out);
                out.push((field.span.start, format!("select {}", &text[field.span.range()])));
            }
            _ => out.push((form.span.start, source.to_owned())),
        }
    }
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add(String::new(), None, text);
    let forms = read(file, Dialect::File, 100, &mut Symbols::default(), &mut diagnostics)?;
    let mut all: Vec<_> =
        forms.comments.iter().map(|it| (it.start, file.text[it.range()].trim_end().into())).collect();
    forms.forms.iter().for_each(|form| flatten(form, &file.text, &mut all));
    all.sort();
    diagnostics.is_empty().then(|| all.into_iter().map(|(_, token)| token).collect())
}

#[track_caller]
fn assert_only_spacing_changes(text: &str) {
    let (formatted, before) = (format("", text.as_bytes()), tokens(text));
    assert_eq!(formatted.is_ok(), before.is_some(), "{text}");
    if let Ok(formatted) = formatted {
        assert_eq!(tokens(&formatted), before, "{text}");
        assert_eq!(format("", formatted.as_bytes()).unwrap(), formatted, "{text}");
    }
}

#[test]
fn the_language_cases_keep_their_meaning() {
    let files = repository().join("tests/cases").read_dir().unwrap();
    let all: String = files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let is_expectation =
        |line: &str| ["=> ", ":: ", "!! ", "!> ", "@@ "].iter().any(|it| line.starts_with(it));
    assert!(all.matches("\n== ").count() > 100);
    for case in all.split("\n== ") {
        let program: Vec<&str> = case.lines().skip(1).filter(|line| !is_expectation(line)).collect();
        assert_only_spacing_changes(&program.join("\n"));
    }
}

fn any_forms() -> impl Strategy<Value = String> {
    let words = "define define-record define-type with-type let with rec cases cond if fun ann pub list dict test \
                 update => : : x .f x.f # #! r / * 'a 1 -2.5 Some a-name-that-takes-up-a-good-part-of-the-line λ";
    let others = ["\"a\n b\"", "r#\"\"\"#", " // c \n", ";c\n", "\n/// d\n", "/* c */", "/* c\n */"];
    let atom =
        prop::sample::select(words.split(' ').chain(others).collect::<Vec<_>>()).prop_map(String::from);
    let run = |form: BoxedStrategy<String>| {
        let space = prop::sample::select(&[" ", " ", " ", "", "\n", "\n\n\n", ", "][..]);
        let spaced = (form, space).prop_map(|(form, space)| form + space);
        prop::collection::vec(spaced, 0..7).prop_map(|forms| forms.concat())
    };
    let brackets = [("{", "}"), ("{", "}"), ("[", "]"), ("(", ").g"), ("#[", "]")];
    let form = atom.prop_recursive(5, 80, 6, move |inner| {
        (prop::sample::select(brackets.to_vec()), run(inner))
            .prop_map(|(it, inside)| [it.0, &inside, it.1].concat())
    });
    run(form.boxed())
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_keeps_its_tokens_and_settles_at_once(text in any_forms()) {
        assert_only_spacing_changes(&text);
    }
}

#[test]
fn deep_and_wide_programs_are_formatted_or_refused() {
    let nest = |depth| format!("{}1{}", "{succ ".repeat(depth), "}".repeat(depth));
    assert_eq!(picky("run -", picky("fmt -", nest(1000)).text()).text(), "1001\n");
    picky("fmt -", nest(200_000)).fails("too-large", "nested");
    let wide = picky("fmt -", format!("{{list {}}}", "7 ".repeat(200_000))).text();
    assert_eq!((wide.matches('7').count(), wide.lines().map(str::len).max()), (200_000, Some(99)));
}

#[test]
fn a_file_that_cannot_be_read_is_left_and_the_others_are_formatted() {
    let folder = Folder::new();
    folder
        .write("open.picky", "{+  1")
        .write("latin.picky", b"\"\xe9\"  ")
        .write("fine.picky", "{+  1 true}");
    let outcome = folder.picky("fmt open.picky latin.picky fine.picky", "");
    outcome.fails("syntax", "error[encoding]");
    assert_eq!([folder.read("open.picky"), folder.read("fine.picky")], ["{+  1", "{+ 1 true}\n"]);
    assert_eq!(std::fs::read(folder.path("latin.picky")).unwrap(), b"\"\xe9\"  ");
}

#[test]
fn check_lists_files_and_changes_none() {
    let folder = Folder::new();
    folder.write("a.picky", "1\r\n").write("b.picky", " 1\n").write("empty.picky", "");
    let outcome = folder.picky("fmt --check a.picky b.picky empty.picky", "");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), "b.picky\n"));
    assert_eq!(folder.read("b.picky"), " 1\n");
}

#[test]
fn files_format_alike_however_they_were_saved_and_keep_their_line_ends() {
    for bytes in as_people_save("// é\n{f   \"a\"}\n") {
        assert_eq!(picky("fmt -", bytes).text(), "// é\n{f \"a\"}\n");
    }
    let folder = Folder::new();
    folder.write("a.picky", "1\r\n  2").picky("fmt a.picky", "").text();
    assert_eq!(folder.read("a.picky"), "1\r\n2\r\n");
}
