//! Code that goes on from other code. A rule is compiled alone, and shares the functions and the constants of its module.

use alloc::boxed::Box;
use alloc::sync::Arc;

use super::{Address, Code, Instruction};
use crate::runtime::values::Kept;

pub(crate) struct Link {
    pub module: Arc<Code>,
    /// The rule's own constants.
    pub own: Kept,
}

impl Code {
    /// Where a call from the other code returns to.
    pub(crate) fn way_back(&self) -> Address {
        self.instructions.len() as Address - 1
    }

    /// Makes this a rule of a module. Thousands may be kept, so it gives up its spare room.
    ///
    /// # Panics
    /// The compiler has a fault.
    pub(crate) fn link(&mut self, module: Arc<Self>, own: Kept) {
        let can_cross = |code: &Self| matches!(code.instructions.last(), Some(Instruction::CrossBack));
        assert!(can_cross(self) && can_cross(&module), "Picky's compiler has written code with no way back");
        self.instructions.shrink_to_fit();
        self.sites.shrink_to_fit();
        self.operands.shrink_to_fit();
        self.literals.shrink_to_fit();
        self.functions.shrink_to_fit();
        self.functions.iter_mut().for_each(|function| function.roots.shrink_to_fit());
        self.link = Some(Box::new(Link { module, own }));
    }
}
