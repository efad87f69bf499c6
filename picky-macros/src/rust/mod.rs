//! Picky's types and values in Rust.

pub mod bound;
pub mod declaration;
pub mod extension;
pub mod externs;
pub mod fit;
pub mod json;
pub mod literal;
mod markdown;
pub mod names;
pub mod plain;
pub mod record;
mod refusal;
pub mod rule;
pub mod signature;
pub mod spelling;
pub mod writing;
