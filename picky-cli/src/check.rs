//! `picky check`.

use clap::{Args, ValueEnum};
use picky_core::compiler::boundary::Intent;
use picky_core::runtime::error::diagnostic::{Diagnostic, Repair};
use serde_json::{Value, json};

use crate::exit::Exit;
use crate::output;
use crate::source::SourceFile;

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    source: SourceFile,
    /// Demand that it can be a Rust module: that it has no result, and that its `pub` names and types suit Rust
    #[arg(long)]
    module: bool,
    /// With `json`, print each error as one object a line on standard output, and nothing else there
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    message_format: MessageFormat,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum MessageFormat {
    Human,
    Json,
}

impl Check {
    pub fn execute(&self) -> Result<(), Exit> {
        match (
            self.source.check(Some(if self.module { Intent::Module } else { Intent::Unknown })),
            self.message_format,
        ) {
            (Ok(program), MessageFormat::Human) => output::print(|out| {
                program.interface.result.map_or(Ok(()), |result| writeln!(out, "{}", result.printed))
            }),
            (Err(Exit::Program(error)), MessageFormat::Json) => {
                output::print(|out| error.diagnostics().try_for_each(|it| writeln!(out, "{}", object(&it))))?;
                Err(Exit::Reported(Exit::PROGRAM))
            }
            (outcome, _) => outcome.map(drop),
        }
    }
}

fn object(it: &Diagnostic) -> Value {
    let repair = |repair: &Repair| {
        let edits = repair
            .edits()
            .iter()
            .map(|(range, text)| json!({"start": range.start, "end": range.end, "text": text}));
        json!({"title": repair.title(), "edits": edits.collect::<Value>()})
    };
    json!({
        "code": it.code(),
        "message": it.message(),
        "file": it.file(),
        "line": it.line(),
        "column": it.column(),
        "range": it.range().map(|range| json!({"start": range.start, "end": range.end})),
        "notes": it.notes(),
        "help": it.help(),
        "repairs": it.repairs().iter().map(repair).collect::<Value>(),
    })
}
