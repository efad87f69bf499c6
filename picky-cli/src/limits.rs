//! The options that limit a run.

use clap::Args;
use picky_core::runtime::values::Limits;

#[derive(Args)]
pub struct LimitOptions {
    /// Stop after this many steps [default: 1000000000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop when live data needs more than this [default: 1 GiB]
    #[arg(long, value_name = "BYTES")]
    max_memory: Option<usize>,
}

impl LimitOptions {
    pub fn limits(&self) -> Limits {
        let limits = Limits::default();
        let limits = self.max_steps.map_or(limits, |steps| limits.steps(steps));
        self.max_memory.map_or(limits, |bytes| limits.memory(bytes))
    }
}
