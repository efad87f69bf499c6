//! What YAML's core schema makes of a scalar, and YAML's own tags.

use granit_parser::Tag;
use picky_core::data::input::{Collection, Scalar};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Plain,
    /// In quotes, or in a block.
    Quoted,
}

/// Why a tagged value cannot be read. That is an error only if a type asks for the value.
#[derive(PartialEq, Eq)]
pub enum TagMistake {
    Unsupported,
    /// What the tag demands.
    Demands(&'static str),
}

impl TagMistake {
    pub fn words(self, tag: Option<&Tag>) -> String {
        const LONGEST: usize = 200;
        let written: String = tag.map(Tag::original).unwrap_or_default().chars().take(LONGEST).collect();
        match self {
            Self::Unsupported => format!("the tag `{written}` is not supported"),
            Self::Demands(what) => format!("the tag `{written}` demands {what}"),
        }
    }
}

#[derive(Clone, Copy)]
enum Own {
    /// `!`, which only says that a scalar is text.
    NonSpecific,
    Text,
    /// A timestamp or a merge key, which plain text could be too.
    Word,
    Null,
    Boolean,
    Integer,
    Float,
    Collection(Collection),
}

impl Own {
    fn of(tag: &Tag) -> Result<Self, TagMistake> {
        let whole = resolved(tag);
        Ok(match whole.strip_prefix("tag:yaml.org,2002:") {
            None if whole == "!" => Self::NonSpecific,
            Some("str" | "binary") => Self::Text,
            Some("timestamp" | "merge") => Self::Word,
            Some("null") => Self::Null,
            Some("bool") => Self::Boolean,
            Some("int") => Self::Integer,
            Some("float") => Self::Float,
            Some("seq" | "omap" | "pairs") => Self::Collection(Collection::Array),
            Some("map" | "set") => Self::Collection(Collection::Object),
            _ => return Err(TagMistake::Unsupported),
        })
    }

    fn unmet(self) -> TagMistake {
        TagMistake::Demands(match self {
            Self::NonSpecific | Self::Text | Self::Word => "text",
            Self::Null => "null",
            Self::Boolean => "`true` or `false`",
            Self::Integer => "a whole number, with no leading zero",
            Self::Float => "a number",
            Self::Collection(Collection::Array) => "a sequence",
            Self::Collection(Collection::Object) => "a mapping",
        })
    }
}

fn resolved(tag: &Tag) -> String {
    [tag.handle(), tag.suffix()].concat()
}

/// The name of a tag such as `!Ref`, whose meaning is the application's.
pub fn local(tag: &Tag) -> Option<String> {
    Some(resolved(tag)).filter(|name| name.starts_with('!') && name != "!")
}

pub fn collection(collection: Collection, tag: Option<&Tag>) -> Result<(), TagMistake> {
    match tag.map(Own::of).transpose()? {
        None | Some(Own::NonSpecific) => Ok(()),
        Some(Own::Collection(tagged)) if tagged == collection => Ok(()),
        Some(own) => Err(own.unmet()),
    }
}

pub fn scalar(text: &str, style: Style, tag: Option<&Tag>) -> Result<Scalar, TagMistake> {
    let Some(tag) = tag else {
        return Ok(if style == Style::Plain { plain(text) } else { Scalar::Text });
    };
    match (Own::of(tag)?, plain(text)) {
        (Own::NonSpecific | Own::Text, _) => Ok(Scalar::Text),
        (Own::Word, _) => Ok(Scalar::Word),
        (Own::Null, scalar @ Scalar::Null)
        | (Own::Boolean, scalar @ Scalar::Boolean(_))
        | (Own::Integer, scalar @ Scalar::Integer)
        | (Own::Float, scalar @ (Scalar::Integer | Scalar::Float)) => Ok(scalar),
        (own, _) => Err(own.unmet()),
    }
}

/// Reads a scalar that has no quotes.
fn plain(text: &str) -> Scalar {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let is_digits = |digits: &str, radix| !digits.is_empty() && digits.chars().all(|it| it.is_digit(radix));
    let is_prefixed =
        |prefix, radix| text.strip_prefix(prefix).is_some_and(|digits| is_digits(digits, radix));
    let is_numeral = unsigned.starts_with(|it: char| it.is_ascii_digit() || it == '.');
    match (text, unsigned) {
        ("" | "~" | "null" | "Null" | "NULL", _) => Scalar::Null,
        ("true" | "True" | "TRUE", _) => Scalar::Boolean(true),
        ("false" | "False" | "FALSE", _) => Scalar::Boolean(false),
        (".nan" | ".NaN" | ".NAN", _) | (_, ".inf" | ".Inf" | ".INF") => Scalar::Float,
        _ if !is_numeral => Scalar::Word,
        // `0644` is octal in YAML 1.1 and decimal in 1.2, so to read it as either could be wrong.
        _ if is_digits(unsigned, 10) && unsigned.len() > 1 && unsigned.starts_with('0') => Scalar::Word,
        _ if is_digits(unsigned, 10) || is_prefixed("0x", 16) || is_prefixed("0o", 8) => Scalar::Integer,
        _ => match text.parse::<f64>() {
            // A commit's hash may be `1234e567`, which no Float can hold, and which is text in YAML 1.1.
            Ok(float) if float.is_finite() || text.contains('.') && unsigned.contains(['-', '+']) => {
                Scalar::Float
            }
            _ => Scalar::Word,
        },
    }
}
