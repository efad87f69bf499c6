//! `picky explain`, and the manual's page that it shares.

use picky_core::runtime::error::Code;

use crate::support::{Outcome, picky};

const PAGE: &str = include_str!("../../errors.md");

/// Runs a fenced block, unless this system has no shell for it.
fn run_example(language: &str, text: &str) -> Option<Outcome> {
    match language {
        "picky" => Some(picky("run -", text)),
        "sh" => cfg!(unix).then(|| {
            let folder = crate::support::Folder::new();
            let mut shell = std::process::Command::new("sh");
            shell.arg("-c").arg(format!("picky() {{ \"$PICKY\" \"$@\"; }}\n{text}"));
            Outcome::of(shell.env("PICKY", crate::support::BINARY).current_dir(folder.path("")), "")
        }),
        // The facade's tests build crates with features off.
        "toml" => None,
        _ => panic!("nothing runs `{language}`"),
    }
}

#[test]
fn every_code_has_a_wrong_example_that_gives_it_and_a_mended_one_that_runs() {
    let sections: Vec<_> = PAGE.split("\n## ").skip(1).map(|it| it.split_once('\n').unwrap()).collect();
    assert!(sections.iter().map(|&(code, _)| code).eq(Code::ALL.iter().map(|code| code.name())));
    for (code, section) in sections {
        let blocks: Vec<_> =
            section.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap()).collect();
        let [(wrong_language, wrong), (language, mended)] = blocks[..] else { panic!("`{code}` needs two") };
        assert!(wrong.ends_with(&format!(" error: {code}\n")), "{wrong}");
        if let Some(outcome) = run_example(wrong_language, wrong) {
            outcome.fails(code, "");
            assert_eq!(outcome.stderr.matches("error[").count(), 1, "{}", outcome.stderr);
        }
        if let Some(outcome) = run_example(language, mended) {
            assert_eq!(outcome.text(), mended.rsplit_once(" => ").unwrap().1, "{code}");
        }
    }
}

#[test]
fn each_listed_code_is_explained_alone() {
    let codes = picky("explain", "").text();
    assert_eq!(codes.lines().count(), Code::ALL.len());
    for code in codes.lines() {
        let text = picky(&format!("explain {code}"), "").text();
        assert!(
            text.starts_with(code) && text.matches("Mended:").count() == 1 && !text.contains("```"),
            "{text}"
        );
    }
}

#[test]
fn a_misspelt_code_gets_the_nearest() {
    picky("explain type_mismach", "").is_refused("did you mean `type-mismatch`?");
}
