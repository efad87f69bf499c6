//! From the bytes of a file to a [`Document`].

mod json;
mod mistake;
mod toml;
mod yaml;

use picky_core::compiler::source::decode;
use picky_core::data::input::{Document, Draft};
use picky_core::runtime::json_text::{DEEPEST, Dialect};
use picky_core::runtime::values::Limits;

use self::mistake::DocumentMistake;
use super::{InputFormat, format_of};
use crate::exit::Exit;
use crate::source::Input;

/// The format that has been chosen, or else the one that the file's name says.
pub fn format_for(input: &Input, chosen: Option<InputFormat>) -> Result<InputFormat, Exit> {
    chosen.or_else(|| input.path().map_or(Some(InputFormat::Json), format_of)).ok_or_else(|| {
        Exit::Usage(format!(
            "cannot tell the format of `{}`: give `--input-format`, or end it in .json, .jsonc, .jsonl, .yaml, .yml or .toml",
            input.name()
        ))
    })
}

/// Reads as much of a file as the draft wants.
pub fn read(
    input: &Input,
    format: InputFormat,
    mut draft: Draft<'_>,
    limits: Limits,
) -> Result<Document, Exit> {
    let (name, bytes) = (input.name(), input.read(limits.max_memory())?);
    let mut text = String::new();
    match parse(bytes, format, &mut text, &mut draft) {
        Ok(()) => Ok(draft.finish(name, text)),
        Err(mistake) => Err(mistake.into_error(&name, &text).into()),
    }
}

/// Leaves in `text` what the offsets of the draft, or of the mistake, refer to.
fn parse(
    bytes: Vec<u8>,
    format: InputFormat,
    text: &mut String,
    draft: &mut Draft<'_>,
) -> Result<(), DocumentMistake> {
    draft.spend(bytes.len())?;
    *text = decode(&bytes).map_err(|undecodable| {
        *text = undecodable.before;
        DocumentMistake::Encoding
    })?;
    drop(bytes);
    if text.contains('\r') {
        *text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    match format {
        InputFormat::Json => json::parse(text, Dialect::Plain, draft),
        InputFormat::Jsonc => json::parse(text, Dialect::Commented, draft),
        InputFormat::Jsonl => json::parse(text, Dialect::Lines, draft),
        InputFormat::Yaml => yaml::parse(text, yaml::Documents::One, draft),
        InputFormat::YamlStream => yaml::parse(text, yaml::Documents::Many, draft),
        InputFormat::Toml => toml::parse(text, draft),
    }
}
