//! Writing YAML that means the same to readers of 1.1 and 1.2.

use std::io::{self, Write};

use picky_core::data::{Data, Key};

use super::{Quoted, finite, needs_escape};

/// A longer key must be marked with `?`. The standard allows 1024 characters, but some readers count bytes.
const LONGEST_SIMPLE_KEY: usize = 1000;

/// Each line of a block repeats its indentation, which export has not counted against the limits.
const DEEPEST_BLOCK: usize = 24;

/// Words that some reader takes for null, a Boolean or a float, in some mix of cases.
const RESERVED: [&str; 12] =
    ["null", "true", "false", "yes", "no", "on", "off", "y", "n", "nan", "inf", "infinity"];

pub fn write(data: &Data, out: &mut dyn Write) -> io::Result<()> {
    node(data, 0, out)
}

/// Each document starts with `---`, so that streams can be joined end to end. `label` is a comment on each.
pub fn write_stream(documents: &[Data], label: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    let comment =
        label.map(|label| format!("# {}\n", label.replace(needs_escape, "\u{fffd}"))).unwrap_or_default();
    documents.iter().try_for_each(|document| {
        write!(out, "---\n{comment}")?;
        write(document, out)
    })
}

/// Writes from the current column, which is `indent` for a collection that is not empty, to a line end.
fn node(data: &Data, indent: usize, out: &mut dyn Write) -> io::Result<()> {
    let margin = |at: usize| if at == 0 { 0 } else { indent };
    match data {
        Data::Null => writeln!(out, "null"),
        Data::Boolean(boolean) => writeln!(out, "{boolean}"),
        Data::Integer(integer) => writeln!(out, "{integer}"),
        Data::Float(float) if float.is_nan() => writeln!(out, ".nan"),
        Data::Float(float) if float.is_infinite() => {
            writeln!(out, "{}.inf", if *float < 0.0 { "-" } else { "" })
        }
        Data::Float(float) => writeln!(out, "{}", finite(*float)),
        Data::Text(text) if (1..=DEEPEST_BLOCK).contains(&indent) && suits_block(text) => {
            block(text, indent, out)
        }
        Data::Text(text) if is_plain(text) => writeln!(out, "{text}"),
        Data::Text(text) => writeln!(out, "{}", Quoted(text)),
        Data::Array(elements) if elements.is_empty() => writeln!(out, "[]"),
        Data::Object(entries) if entries.is_empty() => writeln!(out, "{{}}"),
        Data::Array(elements) => elements.iter().enumerate().try_for_each(|(at, element)| {
            write!(out, "{:1$}- ", "", margin(at))?;
            node(element, indent + 2, out)
        }),
        Data::Object(entries) => entries.iter().enumerate().try_for_each(|(at, (key, value))| {
            write!(out, "{:1$}", "", margin(at))?;
            entry(key, value, indent, out)
        }),
    }
}

fn entry(key: &Key, value: &Data, indent: usize, out: &mut dyn Write) -> io::Result<()> {
    let key = match key {
        Key::Text(text) if !is_plain(text) => Quoted(text).to_string(),
        plain => plain.to_string(),
    };
    if key.len() > LONGEST_SIMPLE_KEY {
        write!(out, "? {key}\n{:indent$}:", "")?;
    } else {
        write!(out, "{key}:")?;
    }
    let starts_line = match value {
        Data::Array(elements) => !elements.is_empty(),
        Data::Object(entries) => !entries.is_empty(),
        _ => false,
    };
    if starts_line { write!(out, "\n{:1$}", "", indent + 2) } else { write!(out, " ") }?;
    node(value, indent + 2, out)
}

/// Whether text is certain to be text without quotes. Every number, date and indicator starts with a non-letter.
fn is_plain(text: &str) -> bool {
    let is_exponent = |rest: &str| rest.chars().all(|it| it.is_ascii_digit() || "+-".contains(it));
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '/')
        && text.chars().all(|it| it.is_ascii_alphanumeric() || " -_./:@=+".contains(it))
        && !text.ends_with([' ', ':'])
        && !text.contains(": ")
        && !text.strip_prefix(['e', 'E']).is_some_and(is_exponent)
        && !RESERVED.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether text has several lines, and no space that a block would hide or lose.
fn suits_block(text: &str) -> bool {
    text.trim_end().contains('\n')
        && !text.starts_with(char::is_whitespace)
        && !text.ends_with("\n\n")
        && text.split('\n').all(|line| !line.ends_with(char::is_whitespace) && !line.contains(needs_escape))
}

fn block(text: &str, indent: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", if text.ends_with('\n') { "|" } else { "|-" })?;
    text.lines()
        .try_for_each(|line| writeln!(out, "{:1$}{line}", "", if line.is_empty() { 0 } else { indent }))
}
