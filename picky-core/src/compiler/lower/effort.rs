//! The limit on lowering. A short form can stand for much code: a selector tests each variant, an `update` copies
//! each field, a closure copies each capture, and a call may be a whole body.

use std::cell::Cell;

use crate::compiler::bounds::Bound;

/// The work done so far, counted in looks at a term or a variant.
pub(super) struct Effort {
    spent: Cell<usize>,
    most: usize,
    /// The statements that are in memory.
    kept: Cell<usize>,
}

impl Effort {
    const LOOKS_PER_STATEMENT: usize = 16;
    /// More than any form needs that does not depend on a declaration elsewhere.
    const STATEMENTS_PER_BYTE: usize = 4;
    /// The ceilings that keep the longest text within the time and the memory that are promised.
    const MOST_LOOKS: usize = 200_000_000;
    const MOST_KEPT: usize = 4_000_000;
    /// Even an empty function takes the memory of this many statements.
    const STATEMENTS_PER_FUNCTION: usize = 3;

    pub fn for_source(bytes: usize) -> Self {
        let statements = Bound::CodeSize.limit() + Self::STATEMENTS_PER_BYTE * bytes;
        Self {
            spent: Cell::new(0),
            most: Self::MOST_LOOKS.min(statements * Self::LOOKS_PER_STATEMENT),
            kept: Cell::new(0),
        }
    }

    pub fn count_looks(&self, looks: usize) {
        self.spent.set(self.spent.get() + looks);
    }

    pub fn count_statement(&self) {
        self.count_looks(Self::LOOKS_PER_STATEMENT);
        self.kept.set(self.kept.get() + 1);
    }

    /// A statement has turned out not to be needed, as happens for each part of constant data.
    pub fn discount_statement(&self) {
        self.kept.set(self.kept.get() - 1);
    }

    pub fn count_function(&self) {
        self.kept.set(self.kept.get() + Self::STATEMENTS_PER_FUNCTION);
    }

    /// Inlining is a choice, so it stops long before it could get a program refused.
    pub fn allows_inlining(&self) -> bool {
        self.spent.get() < self.most / 4 && self.kept.get() < Self::MOST_KEPT / 4
    }

    pub fn is_excessive(&self) -> bool {
        self.spent.get() > self.most || self.kept.get() > Self::MOST_KEPT
    }
}
