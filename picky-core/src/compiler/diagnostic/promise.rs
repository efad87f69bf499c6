//! The ways in which a function can fall short of `#[budget]` or `#[infallible]`.

use crate::runtime::error::{Fault, Span};

/// Why some steps have no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unbounded {
    Number,
    Size,
    Growth,
    Recursion,
    /// Some calls use up what others make larger.
    Refilled,
    /// Each call makes several more, to a depth that is no small constant.
    Exponential,
    Function,
    Primitive,
    Intricate,
}

/// A formula and its value, or why there is none.
pub(crate) type Worded = Result<(String, f64), Unbounded>;

/// Something that a budget limits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Resource {
    Steps,
    /// The degree of the bound on steps.
    Degree,
    Memory,
    /// The bytes that are copied for Rust.
    Copied,
    /// The degree of the bounds on those two.
    DegreeOfBytes,
    /// The length of a collection or a String.
    Length,
}

/// What has set a ceiling.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setter {
    Budget,
    /// The budget that `#[infallible]` implies.
    Infallible,
    /// The rule for any replacement.
    Replacement,
    /// What the function that was compiled in takes.
    Original,
    LoadOptions,
}

/// The most that a function may take of something.
#[derive(Clone, Copy)]
pub(crate) struct Ceiling {
    pub resource: Resource,
    pub most: u64,
    pub setter: Setter,
}

pub(crate) struct OverBudget {
    pub name: String,
    pub size: u64,
    pub ceiling: Ceiling,
    pub found: Worded,
    pub loops: Vec<(Span, Worded)>,
}

#[derive(Clone)]
pub(crate) enum Hazard {
    /// The operands are not known to rule it out.
    Fault(Fault),
    /// The same, where they are Floats, Decimals, Times or Durations.
    Amount(Fault),
    /// No test can rule it out, as nothing is known of such operands.
    Untracked(Fault),
    /// The range of the elements.
    SumOverflows(Ends),
    MissingField {
        variant: String,
        field: String,
    },
    UnknownFunction,
    /// A quotient of Decimals overflows, and would not with a divisor of everyday size.
    SmallDivisor,
}

/// What is known of an operand.
#[derive(Clone, Copy)]
pub(crate) struct KnownRange {
    pub span: Span,
    pub ends: Ends,
}

/// The least and the greatest that something can be. An end that is not given is that of its type.
#[derive(Clone, Copy)]
pub(crate) enum Ends {
    Number([Option<i64>; 2]),
    Length([Option<i64>; 2]),
    Float {
        ends: [Option<f64>; 2],
        may_be_nan: bool,
    },
    Decimal([Option<f64>; 2]),
    /// In seconds.
    Time([Option<i64>; 2]),
    Duration([Option<i64>; 2]),
}

#[derive(Clone)]
pub(crate) struct MayFail {
    pub hazard: Hazard,
    pub known: Vec<KnownRange>,
    /// The calls that lead there, from the outermost.
    pub calls: Vec<Span>,
}
