//! The REPL on a terminal: line editing, history and completion.

use std::path::PathBuf;

use picky_core::tools::word_start;
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use super::command::{Command, NAMES};
use super::{Dialogue, Next, needs_more};
use crate::exit::Exit;
use crate::output;

pub fn converse(dialogue: Dialogue) -> Result<(), Exit> {
    let broken = |error| Exit::Usage(format!("cannot use the terminal: {error}"));
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true);
    let config = config.max_history_size(1_000).map_err(broken)?.build();
    let mut editor = Editor::<Dialogue, FileHistory>::with_config(config).map_err(broken)?;
    // Making the editor installs a signal handler of its own, so this must come after it.
    dialogue.watch_for_interrupts()?;
    editor.set_helper(Some(dialogue));
    // History is a convenience, so a file that cannot be read or written is passed over.
    let history = history_file();
    history.iter().for_each(|path| _ = editor.load_history(path));
    output::print(|out| writeln!(out, "Picky {}. `:help` lists the commands.", env!("CARGO_PKG_VERSION")))?;
    loop {
        let input = match editor.readline("picky> ") {
            Ok(input) => input,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                Exit::Usage("the terminal sent text that is not UTF-8".to_owned()).report();
                continue;
            }
            Err(error) => return Err(broken(error)),
        };
        history.iter().for_each(|path| _ = editor.append_history(path));
        let next = editor.helper_mut().map(|dialogue| dialogue.respond(input.as_bytes())).transpose()?;
        if next != Some(Next::Continue) {
            return Ok(());
        }
    }
}

fn history_file() -> Option<PathBuf> {
    match std::env::var_os("PICKY_HISTORY") {
        Some(path) => (!path.is_empty()).then(|| path.into()),
        None => Some(std::env::home_dir()?.join(".picky_history")),
    }
}

impl Completer for Dialogue {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let (before, after) = line.split_at(cursor);
        let source = match before.split_once(' ') {
            _ if !before.starts_with(':') => before,
            None => {
                return Ok((
                    0,
                    NAMES.into_iter().filter(|it| it.starts_with(before)).map(String::from).collect(),
                ));
            }
            Some((word, _))
                if matches!(Command::parse(format!("{word} _").as_bytes()), Ok(Command::Load(_))) =>
            {
                let (start, files) = FilenameCompleter::new().complete_path(line, cursor)?;
                return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
            }
            Some((_, argument)) => argument,
        };
        let names = self.session.completions(source, after).into_iter().map(|completion| completion.name);
        Ok((word_start(before), names.collect()))
    }
}

impl Validator for Dialogue {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let is_whole = !needs_more(context.input().as_bytes());
        Ok(if is_whole { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Hinter for Dialogue {
    type Hint = String;
}

impl Highlighter for Dialogue {}

impl Helper for Dialogue {}
