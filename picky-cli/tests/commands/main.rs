//! The commands, run as a user runs them.

mod derive;
mod examples;
mod explain;
mod export;
mod fmt;
mod input;
mod lsp;
mod lsp_client;
mod repl;
mod support;
#[cfg(unix)]
mod terminal;
mod usage;
