//! What a function costs, for a hover.

use crate::compiler::diagnostic::Mistake;
use crate::compiler::interface::{Ty, describe_global};
use crate::compiler::program::Analysis;
use crate::runtime::code::GlobalId;

impl Analysis {
    /// The cost in words, if the name at an offset is that of a function at the top level. The analysis must be traced.
    pub fn cost_at(&self, offset: usize) -> Option<String> {
        // A broken promise leaves the types whole, and is when the cost is most wanted.
        if !self.diagnostics.mistakes().all(|it| matches!(it, Mistake::OverBudget(_) | Mistake::MayFail(..)))
        {
            return None;
        }
        let span = self.definition(offset)?;
        let mut globals = self.checked.globals.iter();
        let global = globals.position(|global| global.name.span == span && global.body.term().is_some())?;
        let item = describe_global(&self.checked, &self.symbols, self.sources.len(), GlobalId(global))?;
        let Ty::Function(parameters, _) = &item.ty else { return None };
        // Such a helper has a cost only where it is called.
        if parameters
            .iter()
            .flat_map(Ty::all_parts)
            .any(|part| matches!(part, Ty::Function(..) | Ty::Stream(_)))
        {
            return None;
        }
        let cost = self.cost(&item);
        match cost.formula() {
            Some(formula) => Some(format!("Steps: at most `{formula}`")),
            None => cost.obstacle().map(|obstacle| format!("Steps: no bound, as {obstacle}")),
        }
    }
}
