//! Each error as rustc shows it. After a deliberate change, run: PICKY_BLESS=1 cargo test --test ui

mod support;

use std::path::Path;

use support::in_checkout;
use support::linked::rustc;
use support::scratch::Folder;

/// What rustc says of a file, without its closing remarks.
fn errors(file: &Path, output: &Folder) -> String {
    let mut rustc = rustc(&in_checkout(""));
    rustc.arg(file).args([
        "--emit=metadata",
        "-Adead_code",
        "--verbose",
        "--diagnostic-width=140",
        "--out-dir",
    ]);
    let said = rustc.arg(&output.path).output().unwrap();
    assert!(!said.status.success(), "{} builds", file.display());
    let said = String::from_utf8(said.stderr).unwrap();
    format!("{}\n", said.split("error: aborting due to").next().unwrap().trim_end())
}

#[test]
fn errors_land_on_the_tokens_at_fault() {
    let (output, mut count) = (Folder::empty("ui"), 0);
    for entry in std::fs::read_dir(in_checkout("tests/ui")).unwrap() {
        let file = Path::new("tests/ui").join(entry.unwrap().file_name());
        if file.extension().is_some_and(|extension| extension == "rs") {
            let (found, expected) =
                (errors(&file, &output), in_checkout("").join(file.with_extension("stderr")));
            if std::env::var_os("PICKY_BLESS").is_some() {
                std::fs::write(&expected, &found).unwrap();
            }
            assert!(
                std::fs::read_to_string(expected).is_ok_and(|it| it == found),
                "{} now gives\n{found}",
                file.display()
            );
            count += 1;
        }
    }
    assert!(count > 50, "only {count} files were tried");
}
