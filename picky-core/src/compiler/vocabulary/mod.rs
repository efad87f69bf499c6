//! The fixed words of the language, which every stage and its mistakes may name.

mod bracket;
mod casing;
mod class;
mod gated;
mod keyword;
mod notes;
mod operator;
mod promises;
mod wrapping;

use foldhash::HashMap;
use std::sync::LazyLock;

pub use bracket::Bracket;
pub(crate) use casing::{Casing, capitalised};
pub use class::Class;
pub(crate) use gated::feature_of;
pub use keyword::Keyword;
pub(crate) use notes::{Attribute, Notes};
pub use notes::{Representation, Tagging};
pub(crate) use operator::infix_operator;
pub(crate) use promises::BudgetKey;
pub use promises::{Allowance, Needs, Promises};
pub(crate) use wrapping::wrapping;

use crate::runtime::library::PrimitiveId;

impl PrimitiveId {
    /// The primitive with this name.
    pub fn named(name: &str) -> Option<Self> {
        static BY_NAME: LazyLock<HashMap<&str, PrimitiveId>> = LazyLock::new(|| {
            PrimitiveId::all().flat_map(|id| id.get().names.iter().map(move |&name| (name, id))).collect()
        });
        BY_NAME.get(name).copied()
    }
}

/// Whether a name means something in a program that defines nothing.
pub fn is_built_in(name: &str) -> bool {
    crate::runtime::library::PrimitiveId::named(name).is_some()
        || Keyword::named(name).is_some()
        || ["true", "false", "when"].contains(&name)
}
