//! Which format a file has, and its text.

use std::path::Path;

use clap::ValueEnum;
use picky_core::runtime::values::Limits;
use picky_formats::{InputFormat, Text};

use crate::exit::Exit;
use crate::source::Input;

/// The format that the extension of a file names.
pub fn format_of<F: ValueEnum>(path: &Path) -> Option<F> {
    F::from_str(path.extension()?.to_str()?, true).ok()
}

/// The format that has been chosen, or else the one that the file's name says.
pub fn format_for(input: &Input, chosen: Option<InputFormat>) -> Result<InputFormat, Exit> {
    chosen.or_else(|| input.path().map_or(Some(InputFormat::Json), format_of)).ok_or_else(|| {
        Exit::Usage(format!(
            "cannot tell the format of `{}`: give `--input-format`, or end it in .json, .jsonc, .jsonl, .yaml, .yml or .toml",
            input.name()
        ))
    })
}

pub fn read(input: &Input, format: InputFormat, limits: Limits) -> Result<Text, Exit> {
    Ok(Text::decode(input.name(), input.read(limits.max_memory())?, format, limits)?)
}
