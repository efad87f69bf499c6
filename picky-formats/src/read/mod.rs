//! From the bytes of a file to a [`Document`].

mod json;
mod line_ends;
mod mistake;
mod toml;
mod yaml;

use std::sync::Arc;

use picky_core::compiler::source::decode;
use picky_core::data::input::{DataFile, Document, Draft};
use picky_core::runtime::error::Error;
use picky_core::runtime::json_text::{DEEPEST, Dialect, lines};
use picky_core::runtime::values::Limits;

use self::mistake::DocumentMistake;
use crate::InputFormat;

/// A file that has been decoded, and is yet to be parsed.
pub struct Text {
    file: Arc<DataFile>,
    format: InputFormat,
}

impl Text {
    /// Takes the bytes of the file that errors call `name`.
    pub fn decode(name: String, bytes: Vec<u8>, format: InputFormat, limits: Limits) -> Result<Self, Error> {
        if bytes.len() > limits.max_memory() {
            return Err(DocumentMistake::Memory.into_error(&DataFile::new(name, String::new())));
        }
        let decoded = decode(&bytes);
        drop(bytes);
        match decoded {
            Ok(mut text) => {
                text = line_ends::unify(text, format);
                // Files that have been joined into one stream may each have brought a byte-order mark.
                if matches!(format, InputFormat::Yaml | InputFormat::YamlStream)
                    && text.contains("\n\u{feff}")
                {
                    text = text.replace("\n\u{feff}", "\n");
                }
                Ok(Self { file: Arc::new(DataFile::new(name, text)), format })
            }
            Err(undecodable) => {
                Err(DocumentMistake::Encoding.into_error(&DataFile::new(name, undecodable.before)))
            }
        }
    }

    /// Keeps as much of the file as the draft wants.
    pub fn whole(self, draft: Draft<'_>) -> Result<Document, Error> {
        let text = &self.file.text;
        self.document(draft, |draft| match self.format {
            InputFormat::Json => json::parse(text, Dialect::Plain, draft),
            InputFormat::Jsonc => json::parse(text, Dialect::Commented, draft),
            InputFormat::Jsonl => json::parse(text, Dialect::Lines, draft),
            InputFormat::Yaml => yaml::Reader::new(text).one(draft),
            InputFormat::YamlStream => yaml::Reader::new(text).many(draft),
            InputFormat::Toml => toml::parse(text, draft),
        })
    }

    /// Hands over each document or line as soon as it has been read. Nothing can be read after a mistake in YAML.
    pub fn each<'p>(self, draft: impl Fn() -> Draft<'p>, mut take: impl FnMut(Result<Document, Error>)) {
        let text = &self.file.text;
        match self.format {
            InputFormat::Jsonl => {
                lines(text)
                    .for_each(|line| take(self.document(draft(), |it| json::parse_line(text, line, it))));
            }
            InputFormat::Yaml | InputFormat::YamlStream => {
                let mut reader = yaml::Reader::new(text);
                loop {
                    match self.document(draft(), |draft| reader.next(draft)) {
                        Ok(document) if document.is_missing(false) => break,
                        Ok(document) => take(Ok(document)),
                        Err(error) => break take(Err(error)),
                    }
                }
            }
            InputFormat::Json | InputFormat::Jsonc | InputFormat::Toml => take(self.whole(draft())),
        }
    }

    fn document<'p>(
        &self,
        mut draft: Draft<'p>,
        parse: impl FnOnce(&mut Draft<'p>) -> Result<(), DocumentMistake>,
    ) -> Result<Document, Error> {
        let parsed = draft.spend(self.file.text.len()).map_err(Into::into).and_then(|()| parse(&mut draft));
        parsed.map_err(|mistake| mistake.into_error(&self.file)).map(|()| draft.finish(self.file.clone()))
    }
}
