//! What would pass a gate in silence.

use std::fmt::{self, Display};

use picky_core::data::input::Slip;
use picky_core::runtime::error::Place;

pub enum Warning {
    Slip(Slip),
    NoDocument,
}

impl Warning {
    pub fn code(&self) -> &'static str {
        match self {
            Self::Slip(_) => "similar-field",
            Self::NoDocument => "no-document",
        }
    }

    pub fn message(&self) -> String {
        match self {
            Self::Slip(slip) => slip.to_string(),
            Self::NoDocument => "`--assert` saw no document, so nothing was checked".to_owned(),
        }
    }

    pub fn place(&self) -> Option<&Place> {
        if let Self::Slip(slip) = self { slip.place.as_ref() } else { None }
    }

    fn help(&self) -> String {
        match self {
            Self::Slip(Slip { key, .. }) => format!(
                "correct the key, or put `#[rename = {key:?}]` before the field; if they are two fields, declare both"
            ),
            Self::NoDocument => {
                "an empty file has none, and a folder gives only the files of a known extension, outside hidden folders and what `.gitignore` lists".to_owned()
            }
        }
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "warning: {}", self.message())?;
        self.place().map_or(Ok(()), |place| writeln!(f, "--> {place}"))?;
        write!(f, " = help: {}", self.help())
    }
}
