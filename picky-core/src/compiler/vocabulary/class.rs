//! What a type variable may stand for.

/// A set of demands on a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class(u8);

impl Class {
    pub(crate) const ANY: Self = Self(0);
    /// No function or stream inside.
    pub(crate) const EQUATABLE: Self = Self(0b0001);
    /// Number, Float, String, or an extension type that has an order.
    pub(crate) const ORDERED: Self = Self(0b0011);
    /// The same without String.
    pub(crate) const MEASURED: Self = Self(0b1_0011);
    /// Number, Float, Decimal or Duration.
    pub(crate) const ADDITIVE: Self = Self(0b101_0011);
    /// The same without Duration.
    pub(crate) const ARITHMETIC: Self = Self(0b101_0111);
    /// Float or Decimal.
    pub(crate) const FRACTIONAL: Self = Self(0b111_0111);
    /// What a String literal can be: a String, or of an extension type.
    pub(crate) const TEXTUAL: Self = Self(0b1000_0001);
    /// Number or String.
    pub(crate) const KEY: Self = Self(0b1001);

    pub(crate) fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn demands(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}
