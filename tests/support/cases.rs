//! Reads the files in `tests/cases`. A case is a line `== name`, a program, and what is expected of it:
//!
//! | Line | Means |
//! |---|---|
//! | `=> TEXT` | it runs, and the result prints as TEXT |
//! | `:: TEXT` | it checks, and the result has this type |
//! | `!! CODE…` | checking fails with exactly these errors, in this order |
//! | `!> CODE` | it checks, and the run stops with this error |
//! | `@@ TEXT` | the error's words include TEXT |

use std::path::Path;

#[derive(Default)]
pub struct Case {
    pub name: String,
    pub program: String,
    pub value: Option<String>,
    pub ty: Option<String>,
    pub errors: Vec<String>,
    pub stop: Option<String>,
    pub words: Vec<String>,
}

pub fn read_all(directory: &Path) -> Vec<Case> {
    let mut files: Vec<_> = directory.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let texts = files.iter().map(|file| std::fs::read_to_string(file).unwrap());
    let cases: Vec<Case> =
        texts.flat_map(|text| text.split("\n== ").skip(1).map(parse).collect::<Vec<_>>()).collect();
    assert!(cases.len() > 100, "the cases are missing");
    cases
}

fn parse(block: &str) -> Case {
    let mut lines = block.lines();
    let mut case = Case { name: lines.next().unwrap().to_owned(), ..Case::default() };
    for line in lines {
        match line.split_at_checked(3) {
            Some(("=> ", value)) => case.value = Some(value.to_owned()),
            Some((":: ", ty)) => case.ty = Some(ty.to_owned()),
            Some(("!! ", codes)) => case.errors = codes.split(' ').map(str::to_owned).collect(),
            Some(("!> ", code)) => case.stop = Some(code.to_owned()),
            Some(("@@ ", words)) => case.words.push(words.to_owned()),
            _ => case.program.extend([line, "\n"]),
        }
    }
    let expects = case.value.is_some() || case.ty.is_some() || case.stop.is_some() || !case.errors.is_empty();
    assert!(expects, "`{}` expects nothing", case.name);
    case
}
