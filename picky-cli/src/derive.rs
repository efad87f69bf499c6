//! `picky derive`.

use std::io::{self, Write};

use clap::{Args, ValueEnum};
use picky_core::tools::{Derivation, write_svg};

use crate::exit::Exit;
use crate::output;
use crate::source::SourceFile;

#[derive(Args)]
pub struct Derive {
    #[command(flatten)]
    source: SourceFile,
    /// How to draw it
    #[arg(long, default_value = "text")]
    format: Drawing,
}

#[derive(Clone, Copy, ValueEnum)]
enum Drawing {
    /// Each conclusion above its premises, indented
    Text,
    /// A picture, with premises above a line and their conclusion below it
    Svg,
}

impl Derive {
    pub fn execute(&self) -> Result<(), Exit> {
        let (derivations, outcome) = self.source.with_source(Derivation::of_file)?;
        output::print(|out| match self.format {
            _ if derivations.is_empty() && outcome.is_err() => Ok(()),
            Drawing::Svg => write_svg(&derivations, out),
            Drawing::Text => derivations.iter().enumerate().try_for_each(|(at, derivation)| {
                write!(out, "{}", if at == 0 { "" } else { "\n" })?;
                write_tree(derivation, "", out)
            }),
        })?;
        Ok(outcome?)
    }
}

/// `margin` starts each line after the first.
fn write_tree(derivation: &Derivation, margin: &str, out: &mut dyn Write) -> io::Result<()> {
    let Derivation { rule, judgement, reports, premises } = derivation;
    writeln!(out, "{judgement}   [{rule}]")?;
    for report in reports {
        writeln!(out, "{margin}✗ {report}")?;
    }
    for (at, premise) in premises.iter().enumerate() {
        let (branch, below) =
            if at + 1 == premises.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        write!(out, "{margin}{branch}")?;
        write_tree(premise, &format!("{margin}{below}"), out)?;
    }
    Ok(())
}
