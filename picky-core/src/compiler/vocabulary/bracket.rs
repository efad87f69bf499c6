//! Brackets.

/// The three kinds of bracket, which all mean the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// `{}`
    Curly,
    /// `()`
    Round,
    /// `[]`
    Square,
}

impl Bracket {
    /// The opening character.
    pub fn open(self) -> char {
        ['{', '(', '['][self as usize]
    }

    /// The closing character.
    pub fn close(self) -> char {
        ['}', ')', ']'][self as usize]
    }
}
