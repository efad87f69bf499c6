//! `picky cost`.

use clap::Args;
use picky_core::compiler::program::Analysis;

use crate::exit::Exit;
use crate::output;
use crate::source::SourceFile;

#[derive(Args)]
pub struct Costs {
    #[command(flatten)]
    source: SourceFile,
    /// Print the steps when nothing in the arguments is larger than this, in place of the formulas
    #[arg(long, value_name = "N")]
    size: Option<u64>,
}

impl Costs {
    pub fn execute(&self) -> Result<(), Exit> {
        let lines = self
            .source
            .with_source(|source| Analysis::of(source, |analysis| analysis.costs(self.size)))??;
        output::print(|out| lines.iter().try_for_each(|line| writeln!(out, "{line}")))
    }
}
