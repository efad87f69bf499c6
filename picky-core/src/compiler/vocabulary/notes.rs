//! What is written before a declaration.

/// What stands before a field or a variant.
#[derive(Clone, Default)]
pub struct Notes {
    pub doc: String,
    pub rename: Option<String>,
}
