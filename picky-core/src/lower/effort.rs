//! The limit on lowering. A short form can stand for much code: a selector tests each variant, an `update` copies
//! each field, a closure copies each capture, and a call may be a whole body.

use std::cell::Cell;

use crate::bounds::Bound;

/// The work done so far, counted in looks at a term or a variant.
pub(super) struct Effort {
    spent: Cell<usize>,
    most: usize,
}

impl Effort {
    const LOOKS_PER_STATEMENT: usize = 16;
    /// More than any form needs that does not depend on a declaration elsewhere.
    const STATEMENTS_PER_BYTE: usize = 4;

    pub fn for_source(bytes: usize) -> Self {
        let statements = Bound::CodeSize.limit() + Self::STATEMENTS_PER_BYTE * bytes;
        Self { spent: Cell::new(0), most: statements * Self::LOOKS_PER_STATEMENT }
    }

    pub fn count_looks(&self, looks: usize) {
        self.spent.set(self.spent.get() + looks);
    }

    pub fn count_statement(&self) {
        self.count_looks(Self::LOOKS_PER_STATEMENT);
    }

    /// Inlining is a choice, so it stops long before it could get a program refused.
    pub fn allows_inlining(&self) -> bool {
        self.spent.get() < self.most / 4
    }

    pub fn is_excessive(&self) -> bool {
        self.spent.get() > self.most
    }
}
