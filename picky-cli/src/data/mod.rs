//! JSON, YAML and TOML as text.

mod read;
mod write;

use std::path::Path;

use clap::ValueEnum;
use picky_core::data::Target;
pub use read::read;
pub use write::write;

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Json,
    #[value(alias = "yml")]
    Yaml,
    Toml,
}

impl Format {
    pub fn of_path(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str()?, true).ok()
    }

    pub fn target(self) -> Target {
        match self {
            Self::Json => Target::Json,
            Self::Yaml => Target::Yaml,
            Self::Toml => Target::Toml,
        }
    }
}
