//! Files that cannot be read as their format, and the words for them.

use picky_core::data::input::{DataFile, OutOfRoom};
use picky_core::runtime::error::{Code, Error, Report};

use picky_core::runtime::json_text::{DEEPEST, Dialect, JsonMistake};

/// Each `usize` is the byte at fault.
pub enum DocumentMistake {
    Encoding,
    Memory,
    Json(JsonMistake, usize),
    Yaml(YamlMistake, usize),
    /// In the parser's words.
    Toml(String, usize),
}

pub enum YamlMistake {
    /// In the parser's words.
    Syntax(String),
    SeveralDocuments,
    AliasInOwnAnchor,
    /// The most bytes that they may stand for.
    TooManyAliases(usize),
    TooDeep,
}

impl From<OutOfRoom> for DocumentMistake {
    fn from(_: OutOfRoom) -> Self {
        Self::Memory
    }
}

impl DocumentMistake {
    /// `file` has as much of the text as could be decoded.
    pub fn into_error(self, file: &DataFile) -> Error {
        let name = &file.name;
        let malformed = |format: &str, (problem, help): (String, Option<&str>), at| {
            let report = Report::new(Code::Input, format!("cannot read this {format}: {problem}"));
            Error::at_place(report.maybe_help(help), Some(file.place(at)))
        };
        match self {
            Self::Encoding => {
                let place = file.place(file.text.len());
                let report = Report::new(
                    Code::Encoding,
                    format!("line {} of `{name}` is not valid UTF-8", place.line),
                );
                Error::at_place(
                    report.help("save the file as UTF-8, or as UTF-16 with a byte-order mark"),
                    Some(place),
                )
            }
            Self::Memory => {
                let headline = format!("`{name}` needs more memory than the run's limit allows");
                Error::at_place(Report::new(Code::MemoryLimit, headline), None)
            }
            Self::Json(mistake, at) => malformed("JSON", json_words(mistake), at),
            Self::Yaml(mistake, at) => malformed("YAML", mistake.words(), at),
            Self::Toml(problem, at) => malformed("TOML", (problem, None), at),
        }
    }
}

fn too_deep() -> (String, Option<&'static str>) {
    (format!("the data is nested more than {DEEPEST} deep"), None)
}

/// The problem, and a repair.
fn json_words(mistake: JsonMistake) -> (String, Option<&'static str>) {
    let commented = |dialect| {
        (dialect == Dialect::Plain)
            .then_some("to allow comments and trailing commas, use `--input-format jsonc`")
    };
    match mistake {
        JsonMistake::Expected(what) => (format!("expected {what}"), None),
        JsonMistake::EndsEarly(what) => (format!("it ends before {what}"), None),
        JsonMistake::Comment(dialect) => ("it has a comment".into(), commented(dialect)),
        JsonMistake::UnclosedComment => ("this comment has no closing `*/`".into(), None),
        JsonMistake::TrailingComma(dialect) => ("it has a trailing comma".into(), commented(dialect)),
        JsonMistake::SeveralValues => (
            "it holds several values".into(),
            Some("to read one from each line, as a List, use `--input-format jsonl`"),
        ),
        JsonMistake::TrailingText => ("there are trailing characters after the value".into(), None),
        JsonMistake::ControlCharacter => (
            "a string holds a line end or a control character".into(),
            Some("close the string, or write an escape such as `\\n`"),
        ),
        JsonMistake::BadEscape => {
            ("invalid escape in a string".into(), Some("a backslash is written `\\\\`"))
        }
        JsonMistake::BadNumber => ("invalid number".into(), None),
        JsonMistake::TooDeep => too_deep(),
    }
}

impl YamlMistake {
    fn words(self) -> (String, Option<&'static str>) {
        match self {
            Self::Syntax(problem) => (problem, None),
            Self::SeveralDocuments => (
                "it holds several documents, and the input must be one document".into(),
                Some(
                    "to run each on its own, use `--each`; to read them as a List, use `--input-format yaml-stream`",
                ),
            ),
            Self::AliasInOwnAnchor => ("this alias is inside its own anchor".into(), None),
            Self::TooManyAliases(bytes) => {
                (format!("its aliases stand for more than {} MiB", bytes >> 20), None)
            }
            Self::TooDeep => too_deep(),
        }
    }
}
