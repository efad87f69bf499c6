//! What `#[budget]` and `#[infallible]` say of a function.

use crate::runtime::code::wire::wire;

/// What a call may take, when nothing in its arguments is larger than `size`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is the setting of that name")]
pub struct Allowance {
    pub steps: u64,
    pub size: u64,
    pub degree: Option<u64>,
    pub memory: Option<u64>,
}

/// What a function is proved to take at its budget's size. An amount that has no bound is `u64::MAX`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub(crate) steps: u64,
    pub(crate) degree: u64,
    /// With its result, if that has a bound.
    pub memory: u64,
    /// The bytes that it copies for Rust.
    pub(crate) copied: u64,
    /// The degree of those two.
    pub(crate) degree_of_bytes: u64,
    pub(crate) longest: u64,
    /// How many values of the host's own types it keeps until it returns.
    pub handles: u64,
}

/// A setting of `#[budget]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BudgetKey {
    Steps,
    Size,
    Degree,
    Memory,
}

impl BudgetKey {
    pub const ALL: [Self; 4] = [Self::Steps, Self::Size, Self::Degree, Self::Memory];

    pub fn name(self) -> &'static str {
        match self {
            Self::Steps => "steps",
            Self::Size => "size",
            Self::Degree => "degree",
            Self::Memory => "memory",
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
    const OF_INFALLIBLE: Allowance =
        Allowance { steps: 1_000_000_000, size: 100, degree: None, memory: None };

    /// The budget that it is held to, if any.
    pub fn allowance(self) -> Option<Allowance> {
        self.budget.or(self.is_infallible.then_some(Self::OF_INFALLIBLE))
    }
}

wire!(struct Allowance { steps size degree memory });
wire!(struct Needs { steps degree memory copied degree_of_bytes longest handles });
wire!(struct Promises { budget is_infallible });
