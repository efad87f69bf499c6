//! What `#[budget]` and `#[infallible]` say of a function.

use crate::runtime::code::wire::wire;

/// The most steps that a call may take, when nothing in its arguments is larger than `size`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the type's own line says it")]
pub struct Allowance {
    pub steps: u64,
    pub size: u64,
}

/// A setting of `#[budget]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BudgetKey {
    Steps,
    Size,
}

impl BudgetKey {
    pub const ALL: [Self; 2] = [Self::Steps, Self::Size];

    pub fn name(self) -> &'static str {
        match self {
            Self::Steps => "steps",
            Self::Size => "size",
        }
    }
}

/// The attributes of a function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Promises {
    /// What `#[budget]` allows.
    pub budget: Option<Allowance>,
    /// Whether it says `#[infallible]`.
    pub is_infallible: bool,
}

impl Promises {
    const OF_INFALLIBLE: Allowance = Allowance { steps: 1_000_000_000, size: 100 };

    /// The budget that it is held to, if any.
    pub fn allowance(self) -> Option<Allowance> {
        self.budget.or(self.is_infallible.then_some(Self::OF_INFALLIBLE))
    }
}

wire!(struct Allowance { steps size });
wire!(struct Promises { budget is_infallible });
