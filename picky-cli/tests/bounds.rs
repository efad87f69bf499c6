//! The stated limits, through the `picky` command.

#[path = "../../tests/support/shapes.rs"]
#[allow(dead_code, reason = "the library's tests use the rest")]
mod shapes;

use std::process::Command;

/// The exit status, and all that is printed.
fn picky(arguments: &[&str], program: &str) -> (Option<i32>, String) {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("program.picky");
    std::fs::write(&path, program).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_picky")).args(arguments).arg(path).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn a_text_past_a_limit_is_too_large() {
    let worst = [
        shapes::brackets(200_000),
        shapes::squaring_types(),
        shapes::doubling_instances(),
        shapes::errors(10_000),
    ];
    for (at, shape) in worst.iter().enumerate() {
        for command in ["check", "run", "derive"] {
            let (status, printed) = picky(&[command], &shape.program());
            assert_eq!((status, printed.contains("error[too-large]")), (Some(1), true), "{command} {at}");
        }
    }
    let (status, printed) = picky(&["fmt"], &worst[0].program());
    assert_eq!((status, printed.starts_with("error[too-large]")), (Some(1), true));
}

#[test]
fn wide_programs_run() {
    for (shape, number) in shapes::wide() {
        assert_eq!(picky(&["run"], &shape.program()), (Some(0), format!("{number}\n")));
    }
}

#[test]
fn wide_and_deep_programs_are_formatted() {
    for (shape, _) in shapes::wide().into_iter().chain(shapes::deep()) {
        assert_eq!(picky(&["fmt"], &shape.program()), (Some(0), String::new()));
    }
}

#[test]
fn exporting_a_value_with_shared_parts_meets_the_memory_limit() {
    let huge = "{define-type Tree [Leaf] [Fork Tree Tree]} {dict \"tree\" {fold {fun {t _} {Fork t t}} Leaf {range 0 100}}}";
    for format in ["json", "yaml", "toml"] {
        let (status, printed) = picky(&["run", "--max-memory", "4000000", "--format", format], huge);
        assert_eq!((status, printed.starts_with("error[memory-limit]")), (Some(1), true), "{printed}");
    }
}
