//! From [`Data`] to text. Export has already refused whatever the format cannot hold.
//!
//! YAML and TOML are written here because the serde writers quote for only one version of YAML, and move a
//! record's tables behind its other fields.

mod json;
mod toml;
mod yaml;

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use picky_core::data::Data;

use super::Format;

pub fn write(data: &Data, format: Format, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Json => json::write(data, out),
        Format::Yaml => yaml::write(data, out),
        Format::Toml => toml::write(data, out),
    }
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
