//! Errors as data.

use picky::{Diagnostic, picky};

picky! { mod prices { pub {define {each total : Number  seats : Number} {/ total seats}} } }

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    picky::check(text).unwrap_err().diagnostics().collect()
}

#[test]
fn a_range_indexes_the_text_as_it_was_given() {
    for text in ["// é\n{+ 1\n  \"ü\"}\n", "\u{feff}// é\r\n{+ 1\r\n  \"ü\"}\r\n", "// é\r{+ 1\r  \"ü\"}"]
    {
        let [it] = &diagnostics(text)[..] else { panic!("{text:?}") };
        assert_eq!(
            (it.code(), it.file(), it.line(), it.column()),
            ("type-mismatch", Some("<text>"), Some(3), Some(3))
        );
        assert_eq!(&text[it.range().unwrap()], "\"ü\"");
    }
    let at_the_ends = "{define a\r\nb\r\n}\r\nc";
    assert_eq!(
        diagnostics(at_the_ends).iter().map(|it| &at_the_ends[it.range().unwrap()]).collect::<Vec<_>>(),
        ["b", "c"]
    );
}

#[test]
fn a_repair_mends_the_text() {
    let mut text = "{define limit 9}\r\n{member? limt [1 2]}".to_owned();
    let found = diagnostics(&text);
    assert_eq!(found.iter().map(Diagnostic::code).collect::<Vec<_>>(), ["unbound-name", "not-a-function"]);
    assert_eq!(found[0].help(), ["did you mean `limit`?"]);
    for (range, new) in found.iter().flat_map(|it| it.repairs()[0].edits()).rev() {
        text.replace_range(range.clone(), new);
    }
    assert_eq!(text, "{define limit 9}\r\n{member? limit {list 1 2}}");
}

#[test]
fn a_fault_has_its_place_and_a_range_only_if_the_text_is_there() {
    let built = prices::each(1, 0).unwrap_err().diagnostics().next().unwrap();
    assert_eq!(
        (built.code(), built.file(), built.line(), built.range()),
        ("division-by-zero", Some(file!()), Some(5), None)
    );

    let text = "pub {define {each a b : Number} {modulo a b}}";
    let loaded = prices::Module::load(text).unwrap().each(1, 0).unwrap_err().diagnostics().next().unwrap();
    assert_eq!(
        (loaded.message(), &text[loaded.range().unwrap()]),
        ("attempt to divide by zero", "{modulo a b}")
    );
}

#[test]
fn a_file_that_is_not_there_has_no_place() {
    let it = picky::check_path("no-such-file.picky").unwrap_err().diagnostics().next().unwrap();
    assert_eq!(
        (it.code(), it.file(), it.line(), it.column(), it.range()),
        ("import", None, None, None, None)
    );
}
