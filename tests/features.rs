//! What a program gets, and pays for, with each set of features.

mod support;

use std::process::Command;

use support::in_checkout;
use support::scratch::Scratch;

/// The names of the crates in the program itself, with picky-core's features. The macro's own are left out.
fn linked(scratch: &Scratch) -> Vec<String> {
    let tree =
        scratch.succeed(&["tree", "--edges=normal,no-proc-macro", "--prefix=none", "--format={lib}:{f}"]);
    let name = |line: &str| {
        if line.starts_with("picky_core") { line } else { line.split(':').next().unwrap() }.to_owned()
    };
    let mut crates: Vec<_> = tree.lines().skip(1).map(name).collect();
    crates.sort();
    crates
}

#[test]
#[cfg(unix)]
fn the_firmware_example_links_and_runs_without_std() {
    let scratch = Scratch::with_features("firmware", &[]);
    let read = |file| std::fs::read_to_string(in_checkout("examples/firmware").join(file)).unwrap();
    for file in ["fan.picky", "src/board.rs", "src/lib.rs"] {
        scratch.write(file, &read(file));
    }
    scratch.write("Cargo.toml", &read("Cargo.toml").replace("\"../..\"", &format!("{:?}", in_checkout(""))));
    assert_eq!(linked(&scratch), ["bumpalo", "foldhash", "once_cell", "picky", "picky_core:"]);
    scratch.succeed(&["build"]);

    let board = Scratch::target().join("board");
    let mut cc = Command::new("cc");
    cc.arg(in_checkout("examples/firmware/main.c")).arg(Scratch::target().join("debug/libfirmware.a"));
    let link = cc.arg("-o").arg(&board).output().unwrap();
    assert!(link.status.success(), "{}", String::from_utf8_lossy(&link.stderr));

    let run = Command::new(board).output().unwrap();
    let expected = "\
expression: 85 degrees
expression: error[overflow]: the result does not fit in a `Number`
 --> src/lib.rs:47:44
evaluated: 3000
native: 3000
evaluated: 1000
native: 1000
evaluated: error[division-by-zero]: attempt to divide by zero
 --> fan.picky:6:40
native: error[division-by-zero]: attempt to divide by zero
 --> fan.picky:6:40
";
    assert_eq!(String::from_utf8_lossy(&run.stdout), expected);
    assert!(run.status.success());
}

#[test]
fn std_alone_passes_hash_maps_and_builds_no_checker() {
    let scratch = Scratch::with_features("std_alone", &["std"]);
    scratch.write(
        "src/main.rs",
        r#"picky::picky! { mod stock { pub {define {same counts : (Map String Number)} counts} } }
        fn main() -> Result<(), picky::Error> {
            let counts = std::collections::HashMap::from([("bolt".to_owned(), 3_i64)]);
            let copy = picky::picky! { {with {m : (Map String Number) @counts} m} }?;
            print!("{:?}", stock::same(&copy)?);
            Ok(())
        }"#,
    );
    assert_eq!(scratch.succeed(&["run"]), r#"{"bolt": 3}"#);
    assert_eq!(linked(&scratch), ["bumpalo", "foldhash", "once_cell", "picky", "picky_core:std"]);
}

#[test]
fn the_defaults_bring_the_checker_and_the_error_renderer() {
    let scratch = Scratch::new("defaults");
    scratch.write("src/lib.rs", "");
    let crates = linked(&scratch);
    for wanted in ["annotate_snippets", "picky_core:compiler,std"] {
        assert!(crates.iter().any(|it| it == wanted), "{crates:?}");
    }
}

const EACH_EXTENSION: [(&str, &str); 5] = [
    ("decimal", r#"{* {decimal "1.10"} 2}"#),
    ("regex", r#"{matches? "a" "^a+$"}"#),
    ("time", r#"{hour "2026-01-01" "Asia/Tokyo"}"#),
    ("net", r#"{in-cidr? "::1" "::/0"}"#),
    ("semver", r#"{< {version "1.0.0-a"} "1.0.0"}"#),
];

#[test]
fn what_needs_a_feature_that_is_off_gives_the_line_for_the_manifest() {
    let scratch = Scratch::new("features_off");
    let annotated = [("time", "{fun {t : Duration} t}")];
    let uses = || EACH_EXTENSION.iter().chain(&annotated);
    let calls: String = uses().map(|(_, program)| format!("_ = picky::picky! {{ {program} }};\n")).collect();
    scratch.write("src/main.rs", &format!("fn main() {{ {calls} }}"));
    let diagnostics = scratch.diagnostics();
    assert_eq!(diagnostics.len(), uses().count(), "{diagnostics:#?}");
    for ((_, message), (feature, _)) in diagnostics.iter().zip(uses()) {
        let line = format!("features = [\"{feature}\"]");
        assert!(message.starts_with("[feature]") && message.contains(&line), "{message}");
    }

    let main = r#"fn main() -> Result<(), picky::Error> {
        let own = picky::picky! { {define-record Time [hour : Number]} {define {day t : Time} t.hour} {day {Time 7}} }?;
        print!("{own} {}", picky::check("{string->ip \"::1\"}").err().unwrap().code());
        Ok(())
    }"#;
    scratch.write("src/main.rs", main);
    assert_eq!(scratch.succeed(&["run"]), "7 feature");
}

/// If anything linked `std`, its panic handler would clash with this crate's.
#[test]
fn the_extension_types_need_no_std() {
    let scratch = Scratch::with_features("extensions_without_std", &["full"]);
    let function = |(feature, program)| format!("pub {{define {{use-{feature}}} {program}}}");
    let functions = EACH_EXTENSION.map(function).concat();
    let library = format!(
        "#![no_std]
         #[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! {{ loop {{}} }}
         picky::picky! {{ pub mod evaluated {{ {functions} }} #[native] pub mod native {{ {functions} }} }}"
    );
    scratch.write("src/lib.rs", &library);
    scratch.succeed(&["check"]);
}
