//! `picky cost`.

use clap::Args;
use picky_core::compiler::interface::Ty;
use picky_core::compiler::program::{Analysis, Cost};
use picky_core::runtime::error::Error;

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
        let lines =
            self.source.with_source(|source| Analysis::of(source, |analysis| self.lines(analysis)))??;
        output::print(|out| lines.iter().try_for_each(|line| writeln!(out, "{line}")))
    }

    fn lines(&self, mut analysis: Analysis) -> Result<Vec<String>, Error> {
        analysis.take_errors()?;
        let interface = &analysis.interface;
        let result = interface.result.iter().filter(|result| matches!(result.ty, Ty::Function(..)));
        let named = interface.functions().map(|item| (item.name.text.as_str(), item));
        let named = named.chain(result.map(|item| ("result", item)));
        Ok(named.map(|(name, item)| format!("{name}: {}", self.words(&analysis.cost(item)))).collect())
    }

    fn words(&self, cost: &Cost) -> String {
        match self.size {
            Some(size) => {
                let steps = cost.steps(size).filter(|steps| steps.is_finite());
                steps.map_or("unbounded".to_owned(), |steps| format!("{steps:.0}"))
            }
            None => cost
                .formula()
                .unwrap_or_else(|| format!("unbounded, as {}", cost.obstacle().unwrap_or_default())),
        }
    }
}
