//! What all the commands share.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::support::{BINARY, picky};

#[test]
fn help_shows_an_example_of_each_command() {
    let overview = picky("--help", "").text();
    for command in ["check", "run", "cost", "repl", "fmt", "derive", "explain", "lsp"] {
        for help in [&overview, &picky(&format!("{command} --help"), "").text()] {
            let (_, examples) = help.split_once("Example").unwrap();
            assert!(examples.contains(&format!("picky {command}")), "{help}");
        }
    }
}

#[test]
fn an_unreadable_file_is_bad_usage() {
    for command in ["check", "run", "cost", "fmt", "derive"] {
        picky(&format!("{command} absent.picky"), "").is_refused("cannot read `absent.picky`");
    }
}

#[test]
fn errors_have_no_colour_in_a_pipe() {
    let outcome = picky("run -", "{+ 1 true}");
    outcome.fails("type-mismatch", "<stdin>:1:6");
    assert!(!outcome.stderr.contains('\u{1b}'));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let formats = ["json", "yaml", "toml"].map(|format| format!("run --format {format} -"));
    for arguments in
        formats.iter().map(String::as_str).chain(["run -", "check -", "fmt -", "derive -", "repl"])
    {
        let mut command = Command::new(BINARY);
        command
            .args(arguments.split(' '))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(br#"{dict "all" {range 0 50000}}"#).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{arguments}");
    }
}

#[test]
fn a_test_that_reaches_an_extern_is_skipped_aloud() {
    for (command, printed) in [("check -", "Number\n"), ("run -", "7\n")] {
        let outcome = picky(command, "{extern {now} : Number}\n{test {now} => 1} {test 1 => 1} 7");
        let note = "note: skipped the test at <stdin>:2:1, as it reaches an `extern`\n";
        assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (Some(0), printed, note));
    }
}

#[test]
fn a_qualified_variant_is_one_word_to_the_formatter() {
    assert_eq!(picky("fmt -", "{R a:A::Up   b: {A::Up?   x}}").text(), "{R a: A::Up b: {A::Up? x}}\n");
}
