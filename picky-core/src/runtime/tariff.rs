//! What work costs, in steps. Each formula is written once: both back ends pay by it, on the sizes that they have, and
//! the proofs apply it to bounds on those sizes.
//!
//! Stored budgets rest on these numbers, so none may rise.

/// The additions that one step is worth.
pub const WORK_PER_STEP: usize = 16;

/// The terms of the largest function that is ever written out where it is called. Every budget allows for this.
#[cfg(feature = "compiler")]
pub(crate) const LARGEST_INLINED: usize = 200;

/// The steps of raising a Float or a Decimal to any power.
pub(crate) const POWER: usize = 16;

/// A size, or a bound on one.
pub(crate) trait Quantity: Clone {
    fn of(count: usize) -> Self;
    fn plus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    /// A size is rounded down, and a bound need not be.
    fn per(self, divisor: usize) -> Self;
}

impl Quantity for usize {
    #[inline(always)]
    fn of(count: usize) -> Self {
        count
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.saturating_add(other)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self.saturating_mul(other)
    }

    #[inline(always)]
    fn per(self, divisor: usize) -> Self {
        self / divisor
    }
}

/// The bits of one more than a size, which is about the height of a balanced tree that has so many entries.
#[inline(always)]
pub(crate) fn bits(size: usize) -> usize {
    size.saturating_add(1).ilog2() as usize + 1
}

macro_rules! formula {
    ($count:literal) => { Q::of($count) };
    ($operand:ident) => { $operand.clone() };
    ({+ $first:tt $($rest:tt)+}) => { formula!($first)$(.plus(formula!($rest)))+ };
    ({* $first:tt $($rest:tt)+}) => { formula!($first)$(.times(formula!($rest)))+ };
    ({/ $whole:tt $divisor:literal}) => { formula!($whole).per($divisor) };
    ({$tariff:ident $($operand:tt)+}) => { $tariff($(formula!($operand)),+) };
}

macro_rules! tariffs {
    ($($(#[$doc:meta])* $name:ident($($operand:ident)+) = $formula:tt;)*) => {
        $(
            $(#[$doc])*
            #[inline(always)]
            pub(crate) fn $name<Q: Quantity>($($operand: Q),+) -> Q {
                formula!($formula)
            }
        )*

        /// The same formulas as data, for a contract to name.
        #[derive(Clone, Copy)]
        #[expect(non_camel_case_types, reason = "a contract calls each by the name of its function")]
        #[allow(dead_code, reason = "the feature that uses one may be off")]
        pub(crate) enum Tariff { $($name),* }

        impl Tariff {
            pub fn apply<Q: Quantity>(self, mut operands: impl Iterator<Item = Q>) -> Q {
                let mut next = |name| operands.next().unwrap_or_else(|| unreachable!("a contract gives no `{name}`"));
                match self {
                    $(Self::$name => $name($(next(stringify!($operand))),+),)*
                }
            }
        }
    };
}

tariffs! {
    /// Reading or copying text.
    pass(bytes) = {/ bytes 16};
    /// A slower pass, which decodes text or hashes it.
    decode(bytes) = {/ bytes 8};
    /// Comparing text, or hashing it as a key.
    compare(bytes) = {/ bytes 64};
    /// Finding a key of so many bytes in a tree.
    search(height key) = {* height {+ 1 {compare key}}};
    /// Only the latest `*` is ever retried, so the work is at most the product of the two lengths.
    glob(text pattern) = {+ {pass {+ text pattern}} {decode {* text pattern}}};
    /// Reading a Float. Rounding may need arithmetic on its first several hundred digits.
    float(digits bytes) = {+ 2 digits {pass bytes}};
    /// One search of a pattern, which may be in all its states at each byte.
    matching(text states) = {+ 1 {pass {* {+ text 1} states}}};
}
