//! What CEL has and Picky's library lacks, written in Picky. A translation calls these by name.

use std::sync::OnceLock;

use picky_core::compiler::program::{Program, Source};
use picky_core::runtime::values::{Limits, Value};

use crate::read::syntax::Literal;

/// Each of its names starts so.
pub const PREFIX: &str = "cel-";

pub const TEXT: &str = concat!(
    include_str!("outcomes.picky"),
    "\n",
    include_str!("dynamic.picky"),
    "\n",
    include_str!("conversions.picky"),
    "\n",
    include_str!("strings.picky"),
    "\n",
    include_str!("patterns.picky"),
    "\n",
    include_str!("times.picky"),
    "\n",
    include_str!("kubernetes.picky"),
);

/// What a helper that returns an Option makes of a literal, as Picky's source. So a literal is read by the same code as data.
pub fn constant(helper: &str, argument: Literal<'_>) -> Option<String> {
    static PROGRAM: OnceLock<Program> = OnceLock::new();
    let program = PROGRAM.get_or_init(|| {
        Program::check(&Source::text("<cel>", TEXT.as_bytes())).expect("the helpers have no mistake")
    });
    let entry = program.interface.functions().position(|function| function.name.text == helper)?;
    // A search is charged for its worst case, which the limit on a literal's length rules out.
    let mut machine = program.machine(Limits::default().steps(u64::MAX));
    let argument = match argument {
        Literal::String(text) => machine.heap.new_text(text).ok()?,
        Literal::Int(number) => Value::number(number),
        _ => return None,
    };
    let option = machine.enter(entry, &[argument]).ok()?;
    let value = machine.heap.unwrap(option)?;
    machine.heap.print(value).ok()
}

/// The words of some Picky text that may be names. Those inside its strings are left out.
#[cfg(feature = "tools")]
pub fn names_in(text: &str) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_raw, mut last) = (false, false, ' ');
    let is_gap = move |letter: char| {
        let was_quoted = is_quoted;
        if letter == '"' && (is_raw || last != '\\') {
            (is_quoted, is_raw) = (!is_quoted, !is_quoted && last == 'r');
        }
        last = if last == '\\' { ' ' } else { letter };
        was_quoted || letter.is_whitespace() || "{}()[]\"".contains(letter)
    };
    text.split(is_gap).filter(|word| !word.is_empty())
}

/// The definitions that a text uses, and those that they do, in their own order. None is `pub`.
#[cfg(feature = "tools")]
pub fn used_by(text: &str) -> Vec<String> {
    let code = |paragraph: &'static str| {
        paragraph.lines().filter(|line| !line.starts_with("///")).flat_map(names_in)
    };
    let mut unused: Vec<(usize, &str)> = TEXT.split("\n\n").enumerate().collect();
    let (mut pending, mut used): (Vec<&str>, Vec<(usize, &str)>) = (names_in(text).collect(), Vec::new());
    while let Some(name) = pending.pop() {
        let defines = |paragraph| code(paragraph).find(|word| word.starts_with(PREFIX)) == Some(name);
        if let Some(at) = unused.iter().position(|it| name.starts_with(PREFIX) && defines(it.1)) {
            pending.extend(code(unused[at].1));
            used.push(unused.swap_remove(at));
        }
    }
    used.sort_unstable();
    used.into_iter().map(|(_, paragraph)| paragraph.trim().replacen("pub {define", "{define", 1)).collect()
}

/// No module proves them again.
#[test]
fn every_helper_is_proved_to_end() {
    let source = Source { is_total: true, ..Source::text("helpers", TEXT.as_bytes()) };
    let program = Program::check(&source).unwrap();
    assert!(program.interface.exports.iter().all(|helper| helper.name.text.starts_with(PREFIX)));
}
