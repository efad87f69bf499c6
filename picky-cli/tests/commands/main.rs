//! The commands, run as a user runs them.

mod attributes;
mod cel;
mod cost;
mod derive;
mod diff;
mod examples;
mod explain;
mod export;
mod fmt;
mod folders;
mod formats;
mod from_json;
mod gate;
mod input;
mod lsp;
mod lsp_client;
mod lsp_files;
mod lsp_fixes;
mod lsp_outline;
mod lsp_protocol;
mod lsp_rename;
mod lsp_signature;
mod lsp_tokens;
mod modules;
mod placement;
mod real_files;
mod repl;
mod reports;
mod support;
#[cfg(unix)]
mod terminal;
mod testing;
mod usage;
mod warnings;
mod why;
