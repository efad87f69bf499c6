//! The `picky` command.

mod cel;
mod check;
mod cost;
mod data;
mod derive;
mod diff;
mod exit;
mod explain;
mod fmt;
mod folders;
mod junit;
mod limits;
mod lsp;
mod output;
mod parallel;
mod repl;
mod run;
mod source;
mod test;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use picky_core::compiler::program::with_deep_stack;

use exit::Exit;

/// Checks and runs programs in Picky, a small typed language for rules and configuration.
#[derive(Parser)]
#[command(
    name = "picky",
    version,
    after_help = "\
Examples:
  picky check rules.picky
  picky run --input staging.yaml --format json app.picky
  picky run --why --input pod.yaml rules.picky
  picky test --coverage rules/
  picky diff old/rules.picky rules.picky
  picky cost --size 100 rules.picky
  picky cel --param 'user : Json' 'user.age >= 18'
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
    Check(check::Check),
    /// Run a program, and print or export its result
    #[command(after_help = "\
Examples:
  echo '{+ 20 22}' | picky run -
  picky run --input staging.toml --format yaml -o staging.yaml app.picky
  picky run --assert --each --report github rules.picky --input manifests/")]
    Run(run::Run),
    /// Run the tests of files and folders, and show what they miss
    #[command(after_help = "Example:\n  picky test --coverage --stubs stubs.picky rules/")]
    Test(test::Test),
    /// Prove that two versions of a file decide alike, or show inputs on which they differ
    #[command(after_help = "\
Examples:
  git show HEAD:rules.picky | picky diff - rules.picky
  picky diff old.picky new.picky --input requests.jsonl

The status is 0 if all is the same, 1 if something differs, 3 if the rest is unknown, and 2 for an error.")]
    Diff(diff::Diff),
    /// Print the most steps that each `pub` function takes, in the sizes of its arguments
    #[command(after_help = "Example:\n  picky cost --size 100 rules.picky")]
    Cost(cost::Costs),
    /// Translate an expression in CEL, and print it as a program
    #[command(after_help = "Example:\n  picky cel --param 'user : Json' 'user.age >= 18' > adult.picky")]
    Cel(cel::Cel),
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
        /// Nor has this, as the server ends with its input
        #[arg(long = "clientProcessId", value_name = "PID", hide = true)]
        client_process_id: Option<String>,
    },
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    // Data and derivations are walked by recursion, to a depth that the main thread may not have room for.
    let outcome = with_deep_stack(|| match command {
        Command::Check(options) => options.execute(),
        Command::Test(options) => options.execute(),
        Command::Run(options) => options.execute(),
        Command::Diff(options) => options.execute(),
        Command::Cost(options) => options.execute(),
        Command::Cel(options) => options.execute(),
        Command::Repl(options) => options.execute(),
        Command::Fmt(options) => options.execute(),
        Command::Derive(options) => options.execute(),
        Command::Explain(options) => options.execute(),
        Command::Lsp { .. } => lsp::serve(),
    });
    ExitCode::from(outcome.map_or_else(Exit::report, |()| 0))
}
