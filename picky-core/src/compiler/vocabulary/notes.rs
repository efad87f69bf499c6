//! What is written before a declaration.

/// What stands before a field or a variant.
#[derive(Clone, Default)]
pub struct Notes {
    pub doc: String,
    /// Its name in data, from `#[rename]` or from its type's `#[rename-all]`.
    pub rename: Option<String>,
    /// Whether reasons hide its value.
    pub is_secret: bool,
}

impl Notes {
    /// The name in data of what is declared with this one.
    pub fn in_data<'n>(&'n self, declared: &'n str) -> &'n str {
        self.rename.as_deref().unwrap_or(declared)
    }
}

/// What the attributes of a datatype say of its data, apart from names.
#[derive(Clone, Debug, Default)]
pub struct Representation {
    /// Whether input may have other fields.
    pub is_open: bool,
    /// How data tells the variants apart.
    pub tagging: Tagging,
    /// The variant that takes any name that is not declared.
    pub other: Option<usize>,
}

/// Where data holds the name of a variant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Tagging {
    /// As the whole of it, or as the only key of an object.
    #[default]
    External,
    /// In this field, beside the variant's own.
    Internal(String),
    /// Nowhere.
    Untagged,
}

/// The name of a `#[…]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attribute {
    Budget,
    Infallible,
    Open,
    Other,
    Rename,
    RenameAll,
    Sampled,
    Secret,
    Tag,
    Untagged,
}

impl Attribute {
    pub const ALL: [Self; 10] = [
        Self::Budget,
        Self::Infallible,
        Self::Open,
        Self::Other,
        Self::Rename,
        Self::RenameAll,
        Self::Sampled,
        Self::Secret,
        Self::Tag,
        Self::Untagged,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Budget => "budget",
            Self::Infallible => "infallible",
            Self::Open => "open",
            Self::Other => "other",
            Self::Rename => "rename",
            Self::RenameAll => "rename-all",
            Self::Sampled => "sampled",
            Self::Secret => "secret",
            Self::Tag => "tag",
            Self::Untagged => "untagged",
        }
    }

    /// A value that it could have, if it takes one.
    pub fn sample_value(self) -> Option<&'static str> {
        match self {
            Self::Budget
            | Self::Infallible
            | Self::Open
            | Self::Other
            | Self::Sampled
            | Self::Secret
            | Self::Untagged => None,
            Self::Rename => Some("name"),
            Self::RenameAll => Some("camelCase"),
            Self::Tag => Some("kind"),
        }
    }
}
