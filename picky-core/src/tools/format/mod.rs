//! The formatter. It works on forms, and copies each atom and comment from the source, so only spacing changes.
//!
//! [`style`] says where each kind of list may break, [`tree`] joins that with the comments, and [`print`] decides
//! which lists do break.

mod print;
mod style;
mod tree;

use super::lone::Lone;
use crate::compiler::bounds::Bound;
use crate::compiler::program::with_deep_stack;
use crate::runtime::error::{Code, Error, Report};

/// Lays out a text, with `\n` for each line end.
///
/// # Errors
/// The reader refuses the text, or would refuse the result for its length.
pub fn format(name: &str, bytes: &[u8]) -> Result<String, Error> {
    with_deep_stack(|| {
        let lone = Lone::read(name, bytes).without_errors()?;
        print::file(&tree::of_file(&lone.file().text, &lone.forms)).ok_or_else(|| {
            let headline = format!("once `{name}` is formatted, {}", Bound::SourceBytes);
            Error::at_place(Report::new(Code::TooLarge, headline), None)
        })
    })
}
