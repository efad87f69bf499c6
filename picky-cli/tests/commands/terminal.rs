//! `picky repl` on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::process::{Child, Command};

use nix::poll::{PollFd, PollFlags, poll};
use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::support::{BINARY, Folder};

/// What the editor writes once it has taken over the terminal, and keys are its to read.
const READY: &str = "\u{1b}[?2004h";
/// How many tenths of a second of silence mean that the answer is never coming.
const PATIENCE: usize = 1_200;

struct Terminal {
    repl: Child,
    screen: File,
    unread: Vec<u8>,
}

impl Terminal {
    fn open(home: &Folder, no_color: &str) -> Self {
        let pty = openpty(&Winsize { ws_row: 50, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 }, None).unwrap();
        let side = || pty.slave.try_clone().unwrap();
        let mut command = Command::new(BINARY);
        command
            .args(["repl", "--max-steps", "9000000000000000000"])
            .stdin(side())
            .stdout(side())
            .stderr(side());
        command.env("TERM", "xterm").env("NO_COLOR", no_color).env("PICKY_HISTORY", home.path("history"));
        let mut terminal =
            Self { repl: command.spawn().unwrap(), screen: pty.master.into(), unread: Vec::new() };
        terminal.read_to_prompt(|| {});
        terminal
    }

    fn press(&mut self, keys: &str) {
        self.screen.write_all(keys.as_bytes()).unwrap();
    }

    /// Types keys, and returns all that is shown before the next prompt.
    fn enter(&mut self, keys: &str) -> String {
        self.press(keys);
        self.read_to_prompt(|| {})
    }

    fn read_to_prompt(&mut self, when_silent: impl Fn()) -> String {
        for _ in 0..PATIENCE {
            if let Some(at) = self.unread.windows(READY.len()).position(|it| it == READY.as_bytes()) {
                return String::from_utf8(self.unread.drain(..at + READY.len()).collect()).unwrap();
            }
            if poll(&mut [PollFd::new(self.screen.as_fd(), PollFlags::POLLIN)], 100_u8).unwrap() == 0 {
                when_silent();
            } else {
                let mut bytes = [0; 4096];
                let length = self.screen.read(&mut bytes).unwrap();
                self.unread.extend(&bytes[..length]);
            }
        }
        panic!("no prompt after {:?}", String::from_utf8_lossy(&self.unread));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.repl.kill().and_then(|()| self.repl.wait()).ok();
    }
}

#[test]
fn an_interrupt_stops_an_evaluation_or_an_input_and_loses_no_definition() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home, "1");
    terminal.enter("{define x 7} {define rec {spin n} {spin n}}\r");
    terminal.press("{spin 1}\r");
    // A signal that comes before the evaluation has begun is ignored, so it is sent until one lands.
    let repl = Pid::from_raw(terminal.repl.id().cast_signed());
    let shown = terminal.read_to_prompt(|| kill(repl, Signal::SIGINT).unwrap());
    assert!(shown.contains("error[failure]: interrupted"), "{shown}");
    terminal.enter("{define x\r\u{3}");
    assert!(terminal.enter("x\r").contains("7 : Number"));
}

#[test]
fn inputs_span_lines_complete_and_are_remembered() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home, "1");
    assert!(terminal.enter("{define answer\r 42}\r").contains("answer : Number"));
    assert!(terminal.enter("{succ ans\t}\r").contains("43 : Number"));
    assert!(terminal.enter(":ty\t string-le\t\r").contains("(String -> Number)"));
    drop(terminal);
    assert!(Terminal::open(&home, "1").enter("\u{1b}[A\r").contains("(String -> Number)"));
}

#[test]
fn errors_have_colour_unless_it_is_declined() {
    let is_plain = |no_color| {
        let shown = Terminal::open(&Folder::new(), no_color).enter("nothing\r");
        assert!(shown.contains("unbound-name"), "{shown}");
        shown.contains("error[unbound-name]: ")
    };
    assert!(is_plain("1") && !is_plain(""));
}
