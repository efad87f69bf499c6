//! Which of the arguments is the program, and which files the others stand for.

use picky_formats::InputFormat;
use std::collections::HashSet;
use std::path::Path;

use super::Run;
use crate::data::format_of;
use crate::exit::Exit;
use crate::folders::{Unlisted, files_below};
use crate::source::Input;

/// Each once.
pub struct Inputs {
    named: Vec<Input>,
    are_several: bool,
}

fn folder_of(input: &Input) -> Option<&Path> {
    input.path().filter(|path| path.is_dir())
}

impl Inputs {
    /// Gives the program too. `--input` takes all the files that follow it, so the program may be there.
    pub fn of(options: &Run) -> Result<(Input, Self), Exit> {
        let mut named = options.input.clone();
        let is_program =
            |input: &Input| input.path().is_some_and(|path| path.extension().is_some_and(|it| it == "picky"));
        let program = match &options.file {
            Some(file) => file.clone(),
            None if named.len() < 2 => {
                return Err(Exit::Usage("expected both a program and its input".to_owned()));
            }
            None => named.remove(named.iter().rposition(is_program).unwrap_or(named.len() - 1)),
        };
        if program == Input::Stdin && named.contains(&Input::Stdin) {
            return Err(Exit::Usage("the program and its input cannot both be standard input".to_owned()));
        }
        let are_several = named.len() > 1 || named.iter().any(|input| folder_of(input).is_some());
        let mut seen = HashSet::new();
        named.retain(|input| seen.insert(input.clone()));
        let data = options.data.iter().map(|data| &data.file);
        if named.iter().chain([&program]).chain(data).filter(|&input| *input == Input::Stdin).count() > 1 {
            return Err(Exit::Usage("`--data` cannot share standard input with another file".to_owned()));
        }
        Ok((program, Self { named, are_several }))
    }

    /// Whether there could be, so that the output has one shape however many files a folder holds.
    pub fn are_several(&self) -> bool {
        self.are_several
    }

    /// They are found as they are asked for.
    pub fn files(&self) -> impl Iterator<Item = Result<Input, Unlisted>> + Send {
        let paths: HashSet<&Path> = self.named.iter().filter_map(Input::path).collect();
        let may_repeat = paths.iter().any(|path| path.ancestors().skip(1).any(|above| paths.contains(above)));
        let mut seen = HashSet::new();
        let files = self.named.iter().flat_map(|input| {
            let below = folder_of(input)
                .map(|folder| files_below(folder, |path| format_of::<InputFormat>(path).is_some()));
            let own = below.is_none().then(|| Ok(input.clone()));
            own.into_iter().chain(below.into_iter().flatten().map(|file| file.map(Input::File)))
        });
        files.filter(move |file| !may_repeat || file.as_ref().map_or(true, |file| seen.insert(file.clone())))
    }
}
