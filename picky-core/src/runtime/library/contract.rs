//! What a primitive states of its steps, its result and its needs. The proofs trust this, and the tests hold it to it.

use crate::runtime::values::scalar::NumberOp;

/// A whole number that depends on a call's arguments, which are given by position.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "compiler"), allow(dead_code, reason = "only the proofs read it"))]
pub(crate) enum Amount {
    Unknown,
    Constant(i64),
    /// A Number itself, the elements of a collection, the scalar values of a String, or the nodes of a Json.
    Size(usize),
    /// The bytes of a String, or the states of a Regex.
    Bytes(usize),
    /// The bytes of the longest key, or element of a List.
    Widest(usize),
    /// Its parts however deep, and one for every 16 bytes.
    Bulk(usize),
    /// Its parts and its bytes.
    FullBulk(usize),
    /// The steps of testing it for equality.
    Equality(usize),
    /// Its size if it is the host's, and so must be copied to be changed.
    Lent(usize),
    AllSizes,
    AllBytes,
    /// The bytes of the longest name of a variant or a field.
    LongestName,
    /// One more than the logarithm.
    Bits(&'static Self),
    Apply(NumberOp, &'static [Self]),
}

/// Writes an [`Amount`] as Picky would.
macro_rules! amount {
    ($constant:literal) => { Amount::Constant($constant) };
    ([$constant:literal]) => { Amount::Constant($constant) };
    ($name:ident) => { Amount::$name };
    ({+ $($part:tt)+}) => { amount!(@Add $($part)+) };
    ({- $($part:tt)+}) => { amount!(@Subtract $($part)+) };
    ({* $($part:tt)+}) => { amount!(@Multiply $($part)+) };
    ({/ $($part:tt)+}) => { amount!(@Divide $($part)+) };
    ({min $($part:tt)+}) => { amount!(@Min $($part)+) };
    ({max $($part:tt)+}) => { amount!(@Max $($part)+) };
    ({Bits $of:tt}) => { Amount::Bits(&amount!($of)) };
    // A search for a key of so many bytes, in a balanced tree of so many.
    ({search $size:tt $bytes:tt}) => { amount!({* {Bits $size} {+ 1 {/ $bytes 64}}}) };
    ({$measure:ident $at:literal}) => { Amount::$measure($at) };
    (@$op:ident $($part:tt)+) => { Amount::Apply(crate::runtime::values::scalar::NumberOp::$op, &[$(amount!($part)),+]) };
}
pub(super) use amount;

#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "compiler"), allow(dead_code, reason = "only the proofs read it"))]
pub(crate) struct Contract {
    /// The most that it charges, or leaves for a later reader of its result to pay.
    pub steps: Amount,
    /// The least and the greatest size of its result, or of the value in it if that is an Option.
    pub size: [Amount; 2],
    /// The same for each Number deeper in its result.
    pub numbers: Option<[Amount; 2]>,
    /// The most bytes of each String in its result, or the most parts and bytes of a Json.
    pub bytes: Amount,
    /// It fails only if this is negative. Without this, a primitive that can fail may do so on any arguments.
    pub needs: Option<Amount>,
}

impl Contract {
    pub const FREE: Self = Self {
        steps: Amount::Constant(0),
        size: [Amount::Unknown; 2],
        numbers: None,
        bytes: Amount::Unknown,
        needs: None,
    };

    pub const fn steps(self, steps: Amount) -> Self {
        Self { steps, ..self }
    }

    pub const fn size(self, size: Amount) -> Self {
        self.between(size, size)
    }

    pub const fn between(self, least: Amount, greatest: Amount) -> Self {
        Self { size: [least, greatest], ..self }
    }

    pub const fn numbers(self, least: Amount, greatest: Amount) -> Self {
        Self { numbers: Some([least, greatest]), ..self }
    }

    pub const fn bytes(self, bytes: Amount) -> Self {
        Self { bytes, ..self }
    }

    pub const fn needs(self, natural: Amount) -> Self {
        Self { needs: Some(natural), ..self }
    }
}

/// Writes a [`Contract`] as its clauses.
macro_rules! contract {
    ($($clause:ident $($amount:tt)..+),+) => {
        &const {
            use crate::runtime::library::contract::{Amount, Contract, amount};
            Contract::FREE$(.$clause($(amount!($amount)),+))+
        }
    };
}
pub(super) use contract;

/// How the nodes of recursive datatypes in a result compare with those in the last argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Nodes {
    Unknown,
    NoMore,
    Fewer,
    /// It has exactly those of all the arguments.
    All,
}
