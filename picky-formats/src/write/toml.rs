//! Writing TOML 1.0, with every key in its declared order.

use std::io::{self, Write};

use picky_core::data::{Data, Key};

use super::{Quoted, finite};

type Entries = [(Key, Data)];

pub fn write(data: &Data, out: &mut dyn Write) -> io::Result<()> {
    Writer { out, has_begun: false }.table(entries_of(data).unwrap_or_default(), "")
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    has_begun: bool,
}

impl Writer<'_> {
    /// No key can follow a section, so only the tables at the end get sections. Earlier ones are inline.
    fn table(&mut self, entries: &Entries, prefix: &str) -> io::Result<()> {
        let (pairs, sections) = entries.split_at(pair_count(entries));
        for (key, value) in pairs {
            self.has_begun = true;
            self.pair(key, value)?;
            writeln!(self.out)?;
        }
        for (key, value) in sections {
            let path = format!("{prefix}{}", spelled(key));
            let (tables, open, close) = match value {
                Data::Array(tables) => (&tables[..], "[[", "]]"),
                table => (std::slice::from_ref(table), "[", "]"),
            };
            for entries in tables.iter().filter_map(entries_of) {
                let is_implied = open == "[" && !entries.is_empty() && pair_count(entries) == 0;
                if !is_implied {
                    let gap = if std::mem::replace(&mut self.has_begun, true) { "\n" } else { "" };
                    writeln!(self.out, "{gap}{open}{path}{close}")?;
                }
                self.table(entries, &format!("{path}."))?;
            }
        }
        Ok(())
    }

    fn pair(&mut self, key: &Key, value: &Data) -> io::Result<()> {
        write!(self.out, "{} = ", spelled(key))?;
        self.inline(value)
    }

    fn inline(&mut self, data: &Data) -> io::Result<()> {
        let comma = |at: usize| if at == 0 { "" } else { ", " };
        match data {
            Data::Null => Err(io::Error::other("TOML has no null")),
            Data::Boolean(boolean) => write!(self.out, "{boolean}"),
            Data::Integer(integer) => write!(self.out, "{integer}"),
            Data::Float(float) if float.is_nan() => write!(self.out, "nan"),
            Data::Float(float) if float.is_infinite() => write!(self.out, "{float}"),
            Data::Float(float) => write!(self.out, "{}", finite(*float)),
            Data::Text(text) => write!(self.out, "{}", Quoted(text)),
            Data::Array(elements) => {
                write!(self.out, "[")?;
                for (at, element) in elements.iter().enumerate() {
                    write!(self.out, "{}", comma(at))?;
                    self.inline(element)?;
                }
                write!(self.out, "]")
            }
            Data::Object(entries) if entries.is_empty() => write!(self.out, "{{}}"),
            Data::Object(entries) => {
                write!(self.out, "{{ ")?;
                for (at, (key, value)) in entries.iter().enumerate() {
                    write!(self.out, "{}", comma(at))?;
                    self.pair(key, value)?;
                }
                write!(self.out, " }}")
            }
        }
    }
}

fn entries_of(data: &Data) -> Option<&Entries> {
    if let Data::Object(entries) = data { Some(entries) } else { None }
}

/// How many entries come before the last run of tables and arrays of tables.
fn pair_count(entries: &Entries) -> usize {
    let is_section = |data: &Data| match data {
        Data::Array(elements) => !elements.is_empty() && elements.iter().all(|it| entries_of(it).is_some()),
        other => entries_of(other).is_some(),
    };
    entries.iter().rposition(|(_, value)| !is_section(value)).map_or(0, |last| last + 1)
}

fn spelled(key: &Key) -> String {
    let text = key.to_string();
    let is_bare = !text.is_empty() && text.chars().all(|it| it.is_ascii_alphanumeric() || "-_".contains(it));
    if is_bare { text } else { Quoted(&text).to_string() }
}
