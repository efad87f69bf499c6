//! What a user can ask of the REPL.

use std::path::Path;

use crate::exit::Exit;

pub const NAMES: [&str; 6] = [":type", ":load", ":forget", ":reset", ":help", ":quit"];

pub const HELP: &str = "\
Enter definitions, tests or an expression. A definition replaces any earlier one of its name.
  :type EXPRESSION   print its type, and do not run it
  :load FILE         take the definitions of a file, and print its result
  :forget NAME...    drop definitions or datatypes
  :reset             drop everything
  :help              print this
  :quit              leave, as Ctrl-D does
Tab completes a name. Ctrl-C drops the current input, or stops its evaluation.";

pub enum Command<'a> {
    /// Source, which is empty for a blank line.
    Enter(&'a [u8]),
    Type(&'a str),
    Load(&'a Path),
    Forget(Vec<&'a str>),
    Reset,
    Help,
    Quit,
}

impl<'a> Command<'a> {
    /// Any start of a command's name stands for it.
    pub fn parse(input: &'a [u8]) -> Result<Self, Exit> {
        let line = str::from_utf8(input).map(|line| line.trim_start_matches('\u{feff}').trim());
        let Some(line) = line.ok().filter(|line| line.starts_with(':')) else {
            return Ok(Self::Enter(input.trim_ascii_end()));
        };
        let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let name = NAMES.into_iter().find(|name| word.len() > 1 && name.starts_with(word));
        let usage = |problem: String| Err(Exit::Usage(format!("{problem}; `:help` lists the commands")));
        match (name, argument.trim()) {
            (Some(":reset"), "") => Ok(Self::Reset),
            (Some(":help"), _) => Ok(Self::Help),
            (Some(":quit"), _) => Ok(Self::Quit),
            (Some(name), "") => usage(format!("`{name}` needs an argument")),
            (Some(":type"), text) => Ok(Self::Type(text)),
            (Some(":load"), path) => Ok(Self::Load(Path::new(path.trim_matches('"')))),
            (Some(":forget"), names) => Ok(Self::Forget(names.split_whitespace().collect())),
            (Some(name), _) => usage(format!("`{name}` takes no argument")),
            (None, _) => usage(format!("`{word}` is not a command")),
        }
    }
}
