//! The `picky` command.

mod cost;
mod data;
mod derive;
mod exit;
mod explain;
mod fmt;
mod limits;
mod lsp;
mod output;
mod repl;
mod run;
mod source;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use picky_core::compiler::boundary::Intent;
use picky_core::compiler::program::with_deep_stack;

use exit::Exit;
use source::SourceFile;

/// Checks and runs programs in Picky, a small typed language for rules and configuration.
#[derive(Parser)]
#[command(
    name = "picky",
    version,
    after_help = "\
Examples:
  picky check rules.picky
  picky run --input staging.yaml --format json app.picky
  picky cost --size 100 rules.picky
  picky repl
  picky fmt --check rules.picky app.picky
  picky derive --format svg rules.picky > rules.svg
  picky explain type-mismatch
  picky lsp"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check a program, run its tests, and print the type of its result
    #[command(after_help = "Example:\n  picky check --total rules.picky")]
    Check {
        #[command(flatten)]
        source: SourceFile,
        /// Demand that it can be a Rust module: that it has no result, and that its `pub` names and types suit Rust
        #[arg(long)]
        module: bool,
    },
    /// Run a program, and print or export its result
    #[command(after_help = "\
Examples:
  echo '{+ 20 22}' | picky run -
  picky run --input staging.toml --format yaml -o staging.yaml app.picky
  picky run --assert rules.picky --input-format yaml-stream --input manifests/*.yaml")]
    Run(run::Run),
    /// Print the most steps that each `pub` function takes, in the sizes of its arguments
    #[command(after_help = "Example:\n  picky cost --size 100 rules.picky")]
    Cost(cost::Costs),
    /// Enter definitions and expressions one at a time
    #[command(after_help = "Example:\n  echo ':type map' | picky repl")]
    Repl(repl::Repl),
    /// Lay out programs in the standard way
    #[command(after_help = "Example:\n  picky fmt --check rules.picky app.picky")]
    Fmt(fmt::Fmt),
    /// Draw the typing derivation of a program
    #[command(after_help = "Example:\n  echo '{with {x 20} {+ x 22}}' | picky derive -")]
    Derive(derive::Derive),
    /// Say what an error code means, with a wrong and a mended example
    #[command(after_help = "Example:\n  picky explain type-mismatch")]
    Explain(explain::Explain),
    /// Serve an editor over standard input and output
    #[command(after_help = "Example, as the server command in an editor's settings:\n  picky lsp")]
    Lsp {
        /// Has no effect, but some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    // Data and derivations are walked by recursion, to a depth that the main thread may not have room for.
    let outcome = with_deep_stack(|| match command {
        Command::Check { source, module } => {
            check(&source, if module { Intent::Module } else { Intent::Unknown })
        }
        Command::Run(options) => options.execute(),
        Command::Cost(options) => options.execute(),
        Command::Repl(options) => options.execute(),
        Command::Fmt(options) => options.execute(),
        Command::Derive(options) => options.execute(),
        Command::Explain(options) => options.execute(),
        Command::Lsp { .. } => lsp::serve(),
    });
    ExitCode::from(outcome.map_or_else(Exit::report, |()| 0))
}

fn check(source: &SourceFile, intent: Intent) -> Result<(), Exit> {
    let result = source.check(Some(intent))?.interface.result;
    output::print(|out| result.map_or(Ok(()), |result| writeln!(out, "{}", result.printed)))
}
