//! The language cases through the `picky` command.

#[path = "../../tests/support/cases.rs"]
mod cases;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use cases::Case;

#[derive(Debug, PartialEq)]
enum Answer {
    Printed(String),
    Errors(Vec<String>),
}

/// The answer, and the words of any errors.
fn call(command: &str, program: &str) -> (Answer, String) {
    let mut picky = Command::new(env!("CARGO_BIN_EXE_picky"));
    let mut child = picky
        .args([command, "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    let codes =
        errors.lines().filter_map(|line| Some(line.strip_prefix("error[")?.split_once("]: ")?.0.to_owned()));
    let answer = match output.status.code() {
        Some(0) => Answer::Printed(String::from_utf8(output.stdout).unwrap().trim_end().to_owned()),
        Some(1) => Answer::Errors(codes.collect()),
        _ => panic!("{program} ended with {}: {errors}", output.status),
    };
    (answer, errors)
}

fn faults(case: &Case) -> Vec<String> {
    let refused = (!case.errors.is_empty()).then(|| Answer::Errors(case.errors.clone()));
    let stopped = case.stop.clone().map(|code| Answer::Errors(vec![code]));
    let expected = [
        ("check", refused.or(case.ty.clone().map(Answer::Printed))),
        ("run", stopped.or(case.value.clone().map(Answer::Printed))),
    ];
    let (mut faults, mut words) = (Vec::new(), String::new());
    for (command, expected) in
        expected.into_iter().filter_map(|(command, expected)| Some((command, expected?)))
    {
        let (answer, errors) = call(command, &case.program);
        faults.extend((answer != expected).then(|| format!("wanted {expected:?}, got {answer:?}\n{errors}")));
        words += &errors;
    }
    faults.extend(
        case.words.iter().filter(|it| !words.contains(*it)).map(|it| format!("`{it}` is not in\n{words}")),
    );
    faults.into_iter().map(|fault| format!("{}: {fault}", case.name)).collect()
}

#[test]
fn every_case_holds() {
    let cases = cases::read_all(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases"));
    let faults: Vec<String> = cases.iter().flat_map(faults).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
