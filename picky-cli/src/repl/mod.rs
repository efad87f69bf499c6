//! `picky repl`.

mod command;
mod terminal;

use std::io::{self, BufRead, ErrorKind, IsTerminal, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;
use picky_core::compiler::bounds::Bound;
use picky_core::tools::{Answer, Session, is_unfinished};

use self::command::Command;
use crate::exit::Exit;
use crate::limits::LimitOptions;
use crate::output;

#[derive(Args)]
pub struct Repl {
    /// Demand that every `rec` is proved to end too
    #[arg(long)]
    total: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Repl {
    pub fn execute(&self) -> Result<(), Exit> {
        let interrupt = Arc::new(AtomicBool::new(false));
        let session = Session::new(self.total, self.limits.limits(), interrupt.clone());
        let dialogue = Dialogue { session: session.clone(), fresh: session, interrupt, inputs: 0 };
        if io::stdin().is_terminal() { terminal::converse(dialogue) } else { follow_script(dialogue) }
    }
}

/// A session, as a user talks to it.
struct Dialogue {
    session: Session,
    /// What `:reset` goes back to.
    fresh: Session,
    interrupt: Arc<AtomicBool>,
    inputs: usize,
}

#[derive(PartialEq, Eq)]
enum Next {
    Continue,
    Quit,
}

impl Dialogue {
    fn watch_for_interrupts(&self) -> Result<(), Exit> {
        let flag = self.interrupt.clone();
        ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed))
            .map_err(|error| Exit::Usage(format!("cannot watch for Ctrl-C: {error}")))
    }

    /// Answers one whole input. Only a failure to write is passed on.
    fn respond(&mut self, input: &[u8]) -> Result<Next, Exit> {
        self.interrupt.store(false, Ordering::Relaxed);
        let lines = match Command::parse(input).and_then(|command| self.obey(command)) {
            Ok(Some(lines)) => lines,
            Ok(None) => return Ok(Next::Quit),
            Err(exit) => {
                exit.report();
                Vec::new()
            }
        };
        match lines.iter().try_for_each(|line| writeln!(io::stdout(), "{line}")) {
            Ok(()) => Ok(Next::Continue),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(Next::Quit),
            Err(error) => Err(output::unwritable(error)),
        }
    }

    /// Returns the lines to print, or `None` to end the session.
    fn obey(&mut self, command: Command<'_>) -> Result<Option<Vec<String>>, Exit> {
        self.inputs += usize::from(!matches!(command, Command::Enter([])));
        let name = format!("<input {}>", self.inputs);
        Ok(Some(match command {
            Command::Enter([]) => Vec::new(),
            Command::Enter(text) => self.session.enter(&name, text)?.into_iter().map(line).collect(),
            Command::Load(path) => self.session.load(path)?.into_iter().map(line).collect(),
            Command::Type(text) => {
                let ty = self.session.type_of(&name, text.as_bytes())?;
                vec![ty.ok_or_else(|| Exit::Usage("`:type` takes an expression".to_owned()))?]
            }
            Command::Forget(names) => self.session.forget(&names).map(|()| Vec::new())?,
            Command::Reset => {
                self.session = self.fresh.clone();
                Vec::new()
            }
            Command::Help => vec![command::HELP.to_owned()],
            Command::Quit => return Ok(None),
        }))
    }
}

fn line(answer: Answer) -> String {
    match answer {
        Answer::Datatype { name } => format!("type {name}"),
        Answer::SkippedTest { place } => crate::output::skipped_test(&place),
        Answer::Definition { name: shown, ty } | Answer::Result { value: shown, ty } => {
            format!("{shown} : {ty}")
        }
    }
}

/// Whether an input goes on in the next line.
fn needs_more(input: &[u8]) -> bool {
    match Command::parse(input) {
        Ok(Command::Enter(text)) => is_unfinished(text),
        Ok(Command::Type(text)) => is_unfinished(text.as_bytes()),
        _ => false,
    }
}

/// Reads inputs from a pipe or a file, with no prompts.
fn follow_script(mut dialogue: Dialogue) -> Result<(), Exit> {
    dialogue.watch_for_interrupts()?;
    let mut input = Vec::new();
    loop {
        let mut line = io::stdin().lock().take(Bound::SourceBytes.limit() as u64 + 1);
        let length =
            line.read_until(b'\n', &mut input).map_err(|error| Exit::unreadable("<stdin>", error))?;
        if length > 0 && needs_more(&input) {
            continue;
        }
        // What follows an overlong line is the rest of that line, and no new input.
        let is_last = length == 0 || length > Bound::SourceBytes.limit();
        if dialogue.respond(&std::mem::take(&mut input))? == Next::Quit || is_last {
            return Ok(());
        }
    }
}
