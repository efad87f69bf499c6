//! The bound on the steps of each function that can be called from outside.

use crate::compiler::interface::Ty;
use crate::compiler::program::{Analysis, Cost};
use crate::runtime::error::Error;

impl Analysis {
    /// A line for each function: its formula, or the value of that when every size is `size`.
    ///
    /// # Errors
    /// Every mistake in the text.
    pub fn costs(mut self, size: Option<u64>) -> Result<Vec<String>, Error> {
        self.take_errors()?;
        let result = self.interface.result.iter().filter(|result| matches!(result.ty, Ty::Function(..)));
        let named = self.interface.functions().map(|item| (item.name.text.as_str(), item));
        let named = named.chain(result.map(|item| ("result", item)));
        Ok(named.map(|(name, item)| format!("{name}: {}", words(&self.cost(item), size))).collect())
    }
}

fn words(cost: &Cost, size: Option<u64>) -> String {
    match size {
        Some(size) => {
            let steps = cost.steps(size).filter(|steps| steps.is_finite());
            steps.map_or("unbounded".to_owned(), |steps| format!("{steps:.0}"))
        }
        None => {
            cost.formula().unwrap_or_else(|| format!("unbounded, as {}", cost.obstacle().unwrap_or_default()))
        }
    }
}
