//! JSON, YAML and TOML as text, for Picky's command line and playground. This is no stable interface.

mod read;
mod write;

use picky_core::data::Target;
pub use read::Text;
pub use write::{Label, fit, write, write_labelled};

/// What can be read.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[cfg_attr(feature = "deserialize", derive(serde::Deserialize), serde(rename_all = "kebab-case"))]
#[expect(missing_docs, reason = "the formats' own names")]
#[non_exhaustive]
pub enum InputFormat {
    Json,
    Jsonc,
    #[cfg_attr(feature = "clap", value(alias = "ndjson"))]
    Jsonl,
    #[cfg_attr(feature = "clap", value(alias = "yml"))]
    Yaml,
    YamlStream,
    Toml,
}

/// What can be written.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[cfg_attr(feature = "deserialize", derive(serde::Deserialize), serde(rename_all = "kebab-case"))]
#[expect(missing_docs, reason = "the formats' own names")]
#[non_exhaustive]
pub enum Format {
    Json,
    #[cfg_attr(feature = "clap", value(alias = "ndjson"))]
    Jsonl,
    #[cfg_attr(feature = "clap", value(alias = "yml"))]
    Yaml,
    YamlStream,
    Toml,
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
    /// What a value must be exported for.
    pub fn target(self) -> Target {
        match self {
            Self::Json | Self::Jsonl => Target::Json,
            Self::Yaml | Self::YamlStream => Target::Yaml,
            Self::Toml => Target::Toml,
        }
    }
}
