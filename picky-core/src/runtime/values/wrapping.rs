//! How a variant looks in data. Export and both back ends' `to-json` follow it.

/// What stands around the fields of a variant. `S` is a name.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Wrapping<S> {
    /// It is `null`.
    #[default]
    Null,
    /// It is this string.
    Name(S),
    /// It is its fields alone.
    Bare(Payload),
    /// It is an object with this one key.
    Under(S, Payload),
    /// It is its fields, which make an object, after this key with this string.
    Beside(S, S, Payload),
}

/// What the fields of a variant become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Payload {
    /// An object, without the fields that are `None`.
    Object,
    /// The one field itself.
    Only,
    /// An array.
    Array,
}
