//! The `picky` command.

mod failure;
mod source;

use std::io::Write;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use picky_core::runtime::Limits;

use failure::Failure;
use source::SourceFile;

/// Checks and runs programs in Picky, a small typed language for rules and configuration.
#[derive(Parser)]
#[command(name = "picky", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check a program, run its tests, and print the type of its result
    #[command(after_help = "Example:\n  picky check --total rules.picky")]
    Check(SourceFile),
    /// Run a program, and print its result
    #[command(after_help = "Example:\n  echo '{+ 20 22}' | picky run -")]
    Run(Run),
}

#[derive(Args)]
struct Run {
    #[command(flatten)]
    source: SourceFile,
    /// Stop after this many steps [default: 1000000000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop when live data needs more than this [default: 1 GiB]
    #[arg(long, value_name = "BYTES")]
    max_memory: Option<usize>,
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Check(source) => check(&source),
        Command::Run(options) => run(&options),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn check(source: &SourceFile) -> Result<(), Failure> {
    print_line(source.check()?.interface.result.map(|result| result.printed))
}

fn run(options: &Run) -> Result<(), Failure> {
    let limits = Limits::default();
    let limits = options.max_steps.map_or(limits, |steps| limits.steps(steps));
    let limits = options.max_memory.map_or(limits, |bytes| limits.memory(bytes));
    let program = options.source.check()?;
    print_line(program.print(program.machine(limits))?)
}

fn print_line(line: Option<String>) -> Result<(), Failure> {
    line.map_or(Ok(()), |line| writeln!(std::io::stdout(), "{line}")).or_else(Failure::of_output)
}
