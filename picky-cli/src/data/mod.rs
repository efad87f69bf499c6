//! JSON, YAML and TOML as text.

mod read;
mod write;

use std::path::Path;

use clap::ValueEnum;
use picky_core::data::Target;
pub use read::{Text, format_for};
pub use write::{Label, fit, write, write_labelled};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum InputFormat {
    Json,
    Jsonc,
    #[value(alias = "ndjson")]
    Jsonl,
    #[value(alias = "yml")]
    Yaml,
    YamlStream,
    Toml,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Json,
    #[value(alias = "ndjson")]
    Jsonl,
    #[value(alias = "yml")]
    Yaml,
    YamlStream,
    Toml,
}

/// The format that the extension of a file names.
pub fn format_of<F: ValueEnum>(path: &Path) -> Option<F> {
    F::from_str(path.extension()?.to_str()?, true).ok()
}

impl InputFormat {
    /// Whether a file reads as a List of its documents.
    pub fn is_stream(self) -> bool {
        matches!(self, Self::Jsonl | Self::YamlStream)
    }
}

impl Format {
    /// Whether a file is one value after another.
    pub fn is_stream(self) -> bool {
        matches!(self, Self::Jsonl | Self::YamlStream)
    }
    pub fn target(self) -> Target {
        match self {
            Self::Json | Self::Jsonl => Target::Json,
            Self::Yaml | Self::YamlStream => Target::Yaml,
            Self::Toml => Target::Toml,
        }
    }
}
