//! Values as the plain data that JSON, YAML, TOML and serde share. The types say how each part maps.

#[cfg(feature = "serde")]
mod deserialize;
mod export;
pub mod input;
mod mistake;
mod run;
#[cfg(feature = "serde")]
mod standalone;
mod typed;

use std::fmt;

pub use export::Target;
pub use mistake::{DataMistake, Segment};
#[cfg(feature = "serde")]
pub use standalone::{from_path, from_str};

/// How many untagged variants may lie inside one another, for each level that data may nest.
const UNTAGGED_PER_LEVEL: usize = 2;

/// A document, or a part of one.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    /// Nothing.
    Null,
    /// True or false.
    Boolean(bool),
    /// A whole number.
    Integer(i128),
    /// A number with a fraction or an exponent.
    Float(f64),
    /// A string.
    Text(Box<str>),
    /// Values in order.
    Array(Vec<Data>),
    /// Keys and values, in order.
    Object(Vec<(Key, Data)>),
}

/// A key of an object.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// The name of a field or a variant, or a String.
    Text(Box<str>),
    /// A key of a Map from Numbers.
    Number(i64),
}

impl Data {
    /// The memory of a node or a key apart from its text, with the allocator's share.
    pub const NODE_BYTES: usize = size_of::<Self>() + 16;
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => text.fmt(f),
            Self::Number(number) => number.fmt(f),
        }
    }
}

#[cfg(feature = "tools")]
impl crate::runtime::values::Limits {
    /// The memory limit, which a reader of input must keep to as well.
    #[doc(hidden)]
    pub fn max_memory(self) -> usize {
        self.memory
    }
}
