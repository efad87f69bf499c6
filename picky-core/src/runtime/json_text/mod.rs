//! Reading JSON, for `string->json` and for the command's input.
//!
//! It is written here because serde_json tells a visitor neither where a value is nor the digits of a number.

mod escape;
mod reader;
mod tape;

use escape::unicode_escape;
pub use reader::{Listener, Stop, lines, read, read_line};
pub(crate) use tape::{Node, Tape};

/// The most arrays and objects that may be inside one another.
pub const DEEPEST: usize = 1_000;

/// The kinds of JSON.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// As in RFC 8259.
    Plain,
    /// With comments and trailing commas.
    Commented,
    /// An array, as one value on each line.
    Lines,
}

/// A value that holds no other, or a key.
#[derive(Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "JSON's own names")]
pub enum Leaf {
    Null,
    Boolean(bool),
    Integer,
    /// A number with a fraction or an exponent.
    Float,
    Text,
    /// A string with half of a surrogate pair, which the grammar allows and which is no character.
    BrokenText,
}

/// A value that holds others.
#[derive(Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "JSON's own names")]
pub enum Container {
    Array,
    Object,
}

/// Why a text is not JSON.
#[expect(missing_docs, reason = "the command has the words for each")]
pub enum JsonMistake {
    Expected(&'static str),
    EndsEarly(&'static str),
    Comment(Dialect),
    UnclosedComment,
    TrailingComma(Dialect),
    SeveralValues,
    TrailingText,
    ControlCharacter,
    BadEscape,
    BadNumber,
    TooDeep,
}
