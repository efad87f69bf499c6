//! What a routine states of its steps, its memory, its result and its needs. The proofs trust this, and the feature
//! `audit` holds every call to it.

#[cfg(feature = "compiler")]
use super::Sig;
use crate::runtime::tariff::Tariff;
use crate::runtime::values::scalar::NumberOp;

/// A whole number that depends on a call's arguments, which are given by position.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "compiler"), allow(dead_code, reason = "only the proofs read it"))]
pub(crate) enum Amount {
    Unknown,
    Constant(i64),
    /// A Number itself, the elements of a collection, the scalar values of a String, or the nodes of a Json. Of a Time, its
    /// seconds since 1970, rounded down, and of a Duration its whole seconds.
    Size(usize),
    /// The bytes of a String or of the longest in a Json, or the size of a value of an extension type.
    Bytes(usize),
    /// The bytes of the longest key or element of a List, or of a pattern.
    Widest(usize),
    /// The nodes of each Json in it.
    JsonNodes(usize),
    /// The bytes of the longest text in it, however deep.
    Longest(usize),
    /// As `Parts`, `Bulk` and `FullBulk`, where each Json counts as one part.
    OuterParts(usize),
    OuterBulk(usize),
    OuterFullBulk(usize),
    /// Its parts, however deep.
    Parts(usize),
    /// Its parts, and one for every 16 bytes.
    Bulk(usize),
    /// Its parts, and one for every 8 bytes.
    Printed(usize),
    /// Its parts and its bytes.
    FullBulk(usize),
    /// The steps of testing it for equality.
    Equality(usize),
    /// Its size if it is the host's, and so must be copied to be changed.
    Lent(usize),
    /// How many there are.
    Arguments,
    AllSizes,
    AllBytes,
    /// The bytes of the longest name that a variant or a field has, in source or in data.
    LongestName,
    /// The most bytes that a spec, which is packed in a Number, adds to what it shows.
    Padding(usize),
    /// One more than the logarithm.
    Bits(&'static Self),
    Apply(NumberOp, &'static [Self]),
    Tariff(Tariff, &'static [Self]),
}

#[cfg(feature = "compiler")]
impl Amount {
    /// If it counts the parts of an argument: which, and how.
    pub fn as_bulk(self) -> Option<(usize, Weighing)> {
        let outer = |per_byte| Weighing { per_byte, opens_json: false };
        match self {
            Self::Parts(at) => Some((at, Weighing::all(0.0))),
            Self::Bulk(at) => Some((at, Weighing::all(1.0 / 16.0))),
            Self::Printed(at) => Some((at, Weighing::all(1.0 / 8.0))),
            Self::FullBulk(at) => Some((at, Weighing::all(1.0))),
            Self::OuterParts(at) => Some((at, outer(0.0))),
            Self::OuterBulk(at) => Some((at, outer(1.0 / 16.0))),
            Self::OuterFullBulk(at) => Some((at, outer(1.0))),
            _ => None,
        }
    }
}

/// A way to count the parts of a value, however deep.
#[cfg(feature = "compiler")]
#[derive(Clone, Copy)]
pub(crate) struct Weighing {
    /// What a byte counts as.
    pub per_byte: f64,
    /// Otherwise a Json is one part.
    pub opens_json: bool,
}

#[cfg(feature = "compiler")]
impl Weighing {
    pub fn all(per_byte: f64) -> Self {
        Self { per_byte, opens_json: true }
    }
}

/// Writes an [`Amount`] as Picky would. A name in small letters is that of a tariff.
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
    (($amount:expr)) => { const { $amount } };
    ({$measure:ident $at:literal}) => { Amount::$measure($at) };
    ({$tariff:ident $($part:tt)+}) => { Amount::Tariff(crate::runtime::tariff::Tariff::$tariff, &[$(amount!($part)),+]) };
    (@$op:ident $($part:tt)+) => { Amount::Apply(crate::runtime::values::scalar::NumberOp::$op, &[$(amount!($part)),+]) };
}
pub(super) use amount;

#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "compiler"), allow(dead_code, reason = "only the proofs read it"))]
pub(crate) struct Contract {
    /// The most that it charges, or leaves for a later reader of its result to pay.
    pub steps: Amount,
    /// The same for the bytes that it takes, beyond [`Self::SMALL`] that it keeps and [`Self::SCRATCH`] while it works.
    pub memory: Amount,
    /// The least and the greatest size of its result, or of the value in it if that is an Option.
    pub size: [Amount; 2],
    /// The same for each Number deeper in its result.
    pub numbers: Option<[Amount; 2]>,
    /// The most bytes of each String in its result, or the most parts and bytes of a Json.
    pub bytes: Amount,
    /// The most bytes of the longest text in a Json or a Regex that it makes.
    pub widest: Amount,
    /// How often it may pay its steps, if that is not as its type suggests.
    attempts: Option<usize>,
    /// It fails if and only if this is negative.
    pub needs: Option<Amount>,
    /// It does not fail while these three are in order. With neither, a primitive that can fail may do so on any arguments.
    pub safe: Option<[Amount; 3]>,
}

impl Contract {
    /// Enough for a `Some`, a value of an extension type, or the loan of one of the host's.
    #[cfg(feature = "compiler")]
    pub const SMALL: usize = 160;
    #[cfg(feature = "compiler")]
    pub const SCRATCH: usize = 2 << 10;

    pub const FREE: Self = Self {
        steps: Amount::Constant(0),
        memory: Amount::Constant(0),
        size: [Amount::Unknown; 2],
        numbers: None,
        bytes: Amount::Unknown,
        widest: Amount::Unknown,
        attempts: None,
        needs: None,
        safe: None,
    };

    pub const fn steps(self, steps: Amount) -> Self {
        Self { steps, ..self }
    }

    pub const fn memory(self, memory: Amount) -> Self {
        Self { memory, ..self }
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

    pub const fn widest(self, widest: Amount) -> Self {
        Self { widest, ..self }
    }

    pub const fn needs(self, natural: Amount) -> Self {
        Self { needs: Some(natural), ..self }
    }

    #[allow(dead_code, reason = "the feature that uses it may be off")]
    pub const fn safe(self, least: Amount, amount: Amount, greatest: Amount) -> Self {
        Self { safe: Some([least, amount, greatest]), ..self }
    }

    #[allow(dead_code, reason = "the feature that uses it may be off")]
    pub const fn attempts(self, count: Amount) -> Self {
        Self {
            attempts: if let Amount::Constant(count) = count { Some(count as usize) } else { None },
            ..self
        }
    }

    /// How often it may pay its steps. A routine that builds its result may ask for a collection part of the way, and is
    /// then run again.
    #[cfg(feature = "compiler")]
    pub fn most_attempts(&self, result: Sig) -> usize {
        self.attempts.unwrap_or(if matches!(result, Sig::Boolean | Sig::Number) { 1 } else { 2 })
    }
}

/// Writes a [`Contract`] as its clauses.
macro_rules! contract {
    ($($clause:ident $($amount:tt)..+),+) => {
        &const {
            #[allow(unused_imports, reason = "the file may have it in scope")]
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
