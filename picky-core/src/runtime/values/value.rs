//! The representation of values.

use core::num::NonZeroU64;

use crate::runtime::error::{Fault, Outcome};

/// Which variant a datatype's value has, or which function a closure runs. Each is unique in its program.
pub type Tag = u32;

/// What a [`Value`] is. Only the collector and the generic functions ask: the types have told the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// No value yet.
    Unset = 1,
    /// A Number.
    Number,
    /// A Float.
    Float,
    /// A Boolean.
    Boolean,
    /// A String, as a range of bytes.
    Text,
    /// A String, as two others that are joined when first read.
    Rope,
    /// A List, as its first element and its rest.
    List,
    /// A List, as two others that are joined when first read.
    Appended,
    /// A variant and its fields.
    Data,
    /// A Map, as a key, a value and two subtrees.
    Map,
    /// A Stream, as its head and either its tail or the closure that computes it.
    Stream,
    /// A function and what it captured.
    Closure,
    /// A Set, as the tree of a Map whose values are all [`Value::PRESENT`].
    Set,
    /// A reference to a value of an opaque type, which the tag names.
    Opaque,
    /// During a collection, the new address of an object.
    Moved,
}

/// Where the parts of a [`Value`] are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Home {
    Run = 0x00,
    Constant = 0x10,
    Host = 0x20,
}

/// A value of any type. It means something only beside the heap that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value {
    /// A scalar, or an address.
    bits: u64,
    /// From the low end: kind in 4 bits, home in 2, [`IN_SOME`], a spare bit, tag in 24, length in 32.
    shape: NonZeroU64,
}

/// Marks `{Some value}`, where the rest of the two words is that value. Only a `Some` of such a `Some` needs a cell.
const IN_SOME: u64 = 0x40;

impl Value {
    /// The filler of a slot that holds nothing.
    pub const UNSET: Self = Self::new(Kind::Unset, 0, 0);
    /// The empty List.
    pub const EMPTY_LIST: Self = Self::new(Kind::List, 0, 0);
    /// The empty Map.
    pub const EMPTY_MAP: Self = Self::new(Kind::Map, 0, 0);
    /// The value of each key of a Set.
    pub const PRESENT: Self = Self::boolean(true);
    /// The empty Stream.
    pub const EMPTY_STREAM: Self = Self::new(Kind::Stream, 0, 0);
    /// `None`.
    pub const NONE: Self = Self::variant(Self::NONE_TAG);
    /// The tag of `None`. The built-in datatypes have the first tags of every program.
    pub const NONE_TAG: Tag = 0;
    /// The tag of `Some`.
    pub const SOME_TAG: Tag = 1;
    /// The tag of `Pair`.
    pub const PAIR_TAG: Tag = 2;

    /// A value that has no address yet.
    #[inline]
    pub(crate) const fn new(kind: Kind, tag: Tag, len: u32) -> Self {
        Self::from_words(0, kind as u64 | (tag as u64) << 8 | (len as u64) << 32)
    }

    /// Rebuilds a value from [`Self::words`].
    #[inline]
    pub const fn from_words(bits: u64, shape: u64) -> Self {
        match NonZeroU64::new(shape) {
            Some(shape) => Self { bits, shape },
            None => Self { bits, shape: NonZeroU64::MIN },
        }
    }

    /// The two words, for writing a constant into generated code.
    #[inline]
    pub const fn words(self) -> (u64, u64) {
        (self.bits, self.shape.get())
    }

    /// A Number.
    #[inline]
    pub const fn number(number: i64) -> Self {
        Self { bits: number as u64, ..Self::new(Kind::Number, 0, 0) }
    }

    /// A Float.
    #[inline]
    pub const fn float(float: f64) -> Self {
        Self { bits: float.to_bits(), ..Self::new(Kind::Float, 0, 0) }
    }

    /// A Boolean.
    #[inline]
    pub const fn boolean(boolean: bool) -> Self {
        Self { bits: boolean as u64, ..Self::new(Kind::Boolean, 0, 0) }
    }

    /// A variant with no fields.
    #[inline]
    pub const fn variant(tag: Tag) -> Self {
        Self::new(Kind::Data, tag, 0)
    }

    /// The Number that the types say this is.
    #[inline]
    pub const fn as_number(self) -> i64 {
        self.bits as i64
    }

    /// The Float that the types say this is.
    #[inline]
    pub const fn as_float(self) -> f64 {
        f64::from_bits(self.bits)
    }

    /// The Boolean that the types say this is.
    #[inline]
    pub const fn as_boolean(self) -> bool {
        self.bits != 0
    }

    /// What this is.
    #[inline]
    pub const fn kind(self) -> Kind {
        match self.shape.get() & 0xf {
            _ if self.is_in_some() => Kind::Data,
            2 => Kind::Number,
            3 => Kind::Float,
            4 => Kind::Boolean,
            5 => Kind::Text,
            6 => Kind::Rope,
            7 => Kind::List,
            8 => Kind::Appended,
            9 => Kind::Data,
            10 => Kind::Map,
            11 => Kind::Stream,
            12 => Kind::Closure,
            13 => Kind::Set,
            14 => Kind::Opaque,
            15 => Kind::Moved,
            _ => Kind::Unset,
        }
    }

    #[inline]
    pub(super) const fn is_in_some(self) -> bool {
        self.shape.get() & IN_SOME != 0
    }

    #[inline]
    pub(super) fn in_some(self) -> Self {
        Self { shape: self.shape | IN_SOME, ..self }
    }

    /// The value that the two words describe, without any `Some` that they put around it.
    #[inline]
    pub(crate) const fn bare(self) -> Self {
        Self::from_words(self.bits, self.shape.get() & !IN_SOME)
    }

    #[inline]
    pub(crate) const fn is_unset(self) -> bool {
        self.shape.get() == Self::UNSET.shape.get()
    }

    /// Whether it is a record of the host's.
    #[inline]
    pub(crate) const fn is_lent_record(self) -> bool {
        self.is(Kind::Data, Home::Host)
    }

    #[inline]
    pub(crate) const fn is_text(self) -> bool {
        self.shape.get() & (0xf | IN_SOME) == Kind::Text as u64 || self.is_rope()
    }

    #[inline]
    pub(crate) const fn is_rope(self) -> bool {
        self.is(Kind::Rope, Home::Run)
    }

    /// A Set as the Map that holds it.
    #[inline]
    pub const fn as_map(self) -> Self {
        Self::from_words(self.bits, self.shape.get() & !0xf | Kind::Map as u64)
    }

    /// The Set of the keys of a Map whose values are all [`Self::PRESENT`].
    #[inline]
    pub(crate) const fn as_set(self) -> Self {
        Self::from_words(self.bits, self.shape.get() & !0xf | Kind::Set as u64)
    }

    /// Whether it is the host's.
    #[inline]
    pub(crate) const fn is_lent(self) -> bool {
        self.shape.get() & Home::Host as u64 != 0
    }

    /// Whether it is a List of cells, which can be read without allocating.
    #[inline]
    pub(crate) const fn is_linked(self) -> bool {
        self.shape.get() & (0xf | Home::Host as u64) == Kind::List as u64
    }

    pub(crate) const fn is_scalar(self) -> bool {
        matches!(self.kind(), Kind::Number | Kind::Float | Kind::Boolean)
    }

    /// The variant of a datatype's value, or the function of a closure.
    #[inline]
    pub const fn tag(self) -> Tag {
        if self.is_in_some() { Self::SOME_TAG } else { self.shape.get() as u32 >> 8 }
    }

    /// The fields of a variant, or the captures of a closure.
    #[inline]
    pub const fn field_count(self) -> usize {
        if self.is_in_some() { 1 } else { self.len() }
    }

    /// The elements of a List or Map, the bytes of a String, or the fields of a variant that is no Option.
    #[inline]
    pub const fn len(self) -> usize {
        (self.shape.get() >> 32) as usize
    }

    /// Whether a List, Map, String or Stream has nothing in it.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(crate) const fn is(self, kind: Kind, home: Home) -> bool {
        self.shape.get() as u8 == kind as u8 | home as u8
    }

    #[inline]
    pub(crate) const fn home(self) -> Home {
        match self.shape.get() & 0x30 {
            0x00 => Home::Run,
            0x10 => Home::Constant,
            _ => Home::Host,
        }
    }

    /// The first cell or byte. For the host's data, the first element or byte within what was lent.
    #[inline]
    pub(crate) const fn address(self) -> usize {
        self.bits as usize
    }

    #[inline]
    pub(crate) const fn at(self, home: Home, address: usize) -> Self {
        Self::from_words(address as u64, self.shape.get() & !0x30 | home as u64)
    }

    /// Places this value `offset` elements or bytes into the `loan`th thing that the host has lent.
    #[inline]
    pub(crate) const fn on_loan(self, loan: usize, offset: usize) -> Self {
        Self { bits: (loan as u64) << 32 | offset as u64, ..self.at(Home::Host, 0) }
    }

    /// The arguments of [`Self::on_loan`].
    #[inline]
    pub(crate) const fn loan(self) -> (usize, usize) {
        ((self.bits >> 32) as usize, self.bits as u32 as usize)
    }

    /// Part of a String, or of a List that the host has lent.
    #[inline]
    pub(crate) const fn slice(self, start: usize, len: usize) -> Self {
        Self::from_words(self.bits + start as u64, self.shape.get() & 0xffff_ffff | (len as u64) << 32)
    }

    /// All but the first element of a List that the host has lent, and that has one.
    #[inline]
    pub(crate) const fn after_first(self) -> Self {
        Self::from_words(self.bits + 1, self.shape.get() - (1 << 32))
    }

    /// The same value with a number from 2 up in bits that it does not use, if it has no address and the number fits.
    #[cfg(all(feature = "why", any(feature = "serde", feature = "tools")))]
    pub(crate) fn stamped(self, stamp: usize) -> Option<Self> {
        /// Below the tags that mean something whatever a value's kind is.
        const MOST: usize = 0xff_0000;
        match self.bare().kind() {
            _ if stamp >= MOST || !self.is_empty() => None,
            // The tag of a String says whether it is ASCII, which an empty one is.
            Kind::Number | Kind::Float | Kind::Boolean | Kind::Text => {
                Some(Self::from_words(self.bits, self.shape.get() & !0xffff_ff00 | (stamp as u64) << 8))
            }
            Kind::Data | Kind::List | Kind::Map | Kind::Set => Some(Self { bits: stamp as u64, ..self }),
            _ => None,
        }
    }

    /// That number, or else less than 2.
    #[cfg(all(feature = "why", any(feature = "serde", feature = "tools")))]
    pub(crate) fn stamp(self) -> usize {
        match self.bare().kind() {
            _ if !self.is_empty() => 0,
            Kind::Number | Kind::Float | Kind::Boolean | Kind::Text => self.bare().tag() as usize,
            Kind::Data | Kind::List | Kind::Map | Kind::Set => self.bits as usize,
            _ => 0,
        }
    }

    /// The cells that this value's object takes.
    #[inline]
    pub(crate) const fn cells(self) -> usize {
        match self.bare().kind() {
            _ if self.is_empty() => 0,
            Kind::Data | Kind::Closure => self.len(),
            Kind::List | Kind::Appended | Kind::Rope | Kind::Stream => 2,
            Kind::Map | Kind::Set => 4,
            _ => 0,
        }
    }
}

/// A value or a fault as two plain words. These are returned in registers, where an [`Outcome`] goes through memory.
pub(crate) struct InRegisters {
    bits: u64,
    /// None for a fault.
    shape: Option<NonZeroU64>,
}

impl InRegisters {
    #[inline(always)]
    pub fn new(outcome: Outcome<Value>) -> Self {
        match outcome {
            Ok(Value { bits, shape }) => Self { bits, shape: Some(shape) },
            Err(fault) => Self { bits: fault as u64, shape: None },
        }
    }

    #[inline(always)]
    pub fn unpack(self) -> Outcome<Value> {
        self.shape.map(|shape| Value { bits: self.bits, shape }).ok_or_else(|| Fault::ALL[self.bits as usize])
    }
}
