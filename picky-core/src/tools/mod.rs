//! The language's side of `picky test`, `fmt`, `derive`, `repl` and `lsp`. Nothing here touches a terminal.

mod costs;
mod derivation;
mod editor;
mod format;
mod library_page;
mod lone;
mod repl;
pub mod testing;

pub use derivation::{Derivation, write_svg};
pub use editor::{
    Completion, Declaration, Hover, NameKind, Reference, Refusal, Signature, Subject, Token, TokenKind,
    completions, errors, message, rename, word_start,
};
pub use format::format;
pub use library_page::reference_page;
pub use lone::{imports, is_unfinished};
pub use repl::{Answer, Session};

#[cfg(feature = "audit")]
pub use crate::compiler::claims::audit;
pub use crate::compiler::claims::diff;
