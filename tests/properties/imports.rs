//! Spreading a program over files changes nothing.

use std::path::Path;

use proptest::prelude::*;

use crate::agreement::agrees;
use crate::dice::{Dice, for_all};
use crate::form::Form;
use crate::generate::{Generator, Mode, PRELUDE};

/// Definitions as a file that exports them.
pub fn exported(definitions: &[Form]) -> String {
    let line = |form: &Form| format!("{}{form}\n", if form.head() == "define" { "pub " } else { "" });
    definitions.iter().map(line).collect()
}

/// Writes the prelude and the definitions as files, and returns the imports that bring them all into scope.
pub fn spread(definitions: &[Form], directory: &Path, dice: &mut Dice) -> String {
    let write = |name: &str, text: &str| std::fs::write(directory.join(name), text).unwrap();
    std::fs::create_dir_all(directory.join("inner")).unwrap();
    write("prelude.picky", &exported(&Form::read_all(PRELUDE)));
    // The prelude is reached by two paths, and must be one file all the same.
    write("inner/definitions.picky", &format!("{{import \"../prelude.picky\"}}\n{}", exported(definitions)));
    // These shift the numbers of all that is read after them, and a private name clashes with nothing.
    write("unused.picky", "{define-type Unused [First] [Second [x0 : Number]]} {define base 0}");
    let mut paths = vec!["prelude.picky", "inner/definitions.picky"];
    for extra in ["unused.picky", "./inner/../prelude.picky"] {
        if dice.one_in(2) {
            paths.push(extra);
        }
    }
    (0..paths.len()).map(|_| format!("{{import \"{}\"}}\n", paths.remove(dice.roll(paths.len())))).collect()
}

#[test]
fn a_program_in_several_files_gives_the_answer_of_the_reference() {
    let directory = tempfile::tempdir().unwrap();
    let main = directory.path().join("main.picky");
    for_all(200, |dice| {
        let mut layout = dice.split();
        let program = Generator::new(dice, Mode::WellTyped, 0).program(Vec::new(), None);
        let imports = spread(&program.definitions, directory.path(), &mut layout);
        std::fs::write(&main, format!("{imports}{}", program.result)).unwrap();
        let checked = picky::check_path(&main)
            .map_err(|error| TestCaseError::fail(format!("{error}\nin\n{}\n", program.text())))?;
        agrees(&checked, &program.text())
    });
}
