//! The kinds of JSON.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Plain,
    /// With comments and trailing commas.
    Commented,
    Lines,
}
