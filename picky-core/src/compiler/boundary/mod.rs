//! What a module must be like for Rust to call it, as far as its text says. The macro and `picky check` both ask here.

#![expect(missing_docs, reason = "only the macro uses these, and their names say what they are")]

mod crossing;
mod names;
mod plan;
mod risks;

pub use crossing::{Crossing, CrossingMistake, Direction, Instance};
pub use names::Case;
pub use plan::{Export, Plan, is_constant};
pub use risks::refusal;

use crate::compiler::program::Analysis;
use crate::runtime::error::Error;

/// How much of a module a text is meant to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intent {
    Module,
    /// It may be a file that others import, whose `pub` functions can be generic and need no names in Rust.
    Unknown,
}

impl Analysis {
    /// Refuses what the macro would refuse in a module, whatever that binds.
    ///
    /// # Errors
    /// Those, or else any that have been found so far.
    pub fn check_boundary(&mut self, intent: Intent) -> Result<(), Error> {
        self.take_errors()?;
        if intent == Intent::Unknown && !self.is_module() {
            return Ok(());
        }
        let (interface, mut crossing) = (&self.interface, Crossing::new(&self.interface));
        crossing.bound = (0..interface.datatypes.len()).map(|data| (data, None)).collect();
        let mut reports = Plan::of(&mut crossing, false).reports;
        reports.retain(|_| intent == Intent::Module);
        reports.extend(interface.infallible().filter_map(|function| crossing.risk_of_result(function)));
        for (function, _, called) in
            self.checked.externs_reached(interface.infallible().filter_map(|it| it.global))
        {
            let function = interface.infallible().find(|item| item.global == Some(function));
            let items = function.zip(interface.externs.iter().find(|item| item.global == Some(called)));
            reports.extend(
                items.and_then(|(function, it)| {
                    Some(crossing.risk_of_calling(function, it)?.at(it.name.span))
                }),
            );
        }
        if reports.is_empty() { Ok(()) } else { Err(Error::in_sources(reports, self.sources.clone())) }
    }
}
