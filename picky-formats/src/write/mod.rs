//! From [`Data`] to text. Export has already refused whatever the format cannot hold.
//!
//! YAML and TOML are written here because the serde writers quote for only one version of YAML, and move a
//! record's tables behind its other fields.

mod json;
mod toml;
mod yaml;

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use picky_core::data::{Data, DataMistake, Key};
use picky_core::runtime::error::{Code, Error};

use super::Format;

/// Refuses data that cannot be a whole file of this format.
pub fn fit(data: &Data, format: Format) -> Result<(), Error> {
    let mistake = match format {
        Format::Toml if !matches!(data, Data::Object(_)) => {
            DataMistake::new("a TOML document is a table, and the result is not one")
                .help("make the result a record or a `Map`")
        }
        Format::Jsonl | Format::YamlStream if !matches!(data, Data::Array(_)) => {
            DataMistake::new("a stream is written from a List, and the result is not one")
                .help("write `{list …}` around it")
        }
        _ => return Ok(()),
    };
    Err(Error::at_place(mistake.report(Code::Export), None))
}

/// `data` must [`fit`].
pub fn write(data: &Data, format: Format, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Json => json::write(data, out),
        Format::Jsonl => elements(data).iter().try_for_each(|element| json::write_line(element, out)),
        Format::Yaml => yaml::write(data, out),
        Format::YamlStream => yaml::write_stream(elements(data), None, out),
        Format::Toml => toml::write(data, out),
    }
}

fn elements(data: &Data) -> &[Data] {
    if let Data::Array(elements) = data { elements } else { std::slice::from_ref(data) }
}

/// Which of several inputs a result is for.
pub struct Label {
    /// The name of its file.
    pub file: String,
    /// Where its document starts, if each has a run of its own.
    pub line: Option<u32>,
}

impl Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.line.map_or(Ok(()), |line| write!(f, ":{line}"))
    }
}

/// Adds one of several results to a stream of them. For YAML it must [`fit`].
pub fn write_labelled(label: Label, result: Data, format: Format, out: &mut dyn Write) -> io::Result<()> {
    if format == Format::YamlStream {
        return yaml::write_stream(elements(&result), Some(&label.to_string()), out);
    }
    let entries = [
        Some(("file", Data::Text(label.file.into()))),
        label.line.map(|line| ("line", Data::Integer(line.into()))),
        Some(("result", result)),
    ];
    let entries = entries.into_iter().flatten().map(|(key, value)| (Key::Text(key.into()), value));
    json::write_line(&Data::Object(entries.collect()), out)
}

/// Characters that some reader refuses, drops or takes for a line end, unless they are escaped.
fn needs_escape(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Text in double quotes, with only the escapes that YAML and TOML share.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", character.escape_default())?,
                _ if needs_escape(character) => write!(f, "\\u{:04X}", u32::from(character))?,
                _ => f.write_char(character)?,
            }
        }
        f.write_char('"')
    }
}

/// The fewest digits that read back as the same finite float. YAML 1.1 demands the point and the exponent's sign.
fn finite(float: f64) -> String {
    let text = format!("{float:?}");
    let Some((digits, exponent)) = text.split_once('e') else { return text };
    let point = if digits.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    format!("{digits}{point}e{sign}{exponent}")
}
