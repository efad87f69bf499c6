//! The order of Rust values that stand for Picky's.

use core::cmp::Ordering;

use crate::runtime::extension::Extended;
use crate::runtime::tariff;

/// A type that `sort` takes.
pub trait Ordered: Copy {
    /// The total order.
    fn order(self, other: Self) -> Ordering;

    /// The steps that comparing or hashing it takes, beyond the first.
    fn steps(self) -> usize {
        0
    }
}

/// The sign and the payload of a computed `NaN` vary with the processor and the optimiser, so all sort as one.
#[inline(always)]
fn unsigned_nan(float: f64) -> f64 {
    if float.is_nan() { f64::from_bits(u64::MAX >> 1) } else { float }
}

macro_rules! ordered {
    ($([$($generics:tt)*] $ty:ty, |$this:ident, $other:ident| $order:expr, $steps:expr;)*) => {$(
        impl<$($generics)*> Ordered for $ty {
            #[inline(always)]
            fn order(self, $other: Self) -> Ordering {
                let $this = self;
                $order
            }

            #[inline(always)]
            fn steps(self) -> usize {
                let $this = self;
                $steps
            }
        }
    )*};
}
ordered! {
    [] i64, |_this, other| _this.cmp(&other), 0;
    [] f64, |_this, other| unsigned_nan(_this).total_cmp(&unsigned_nan(other)), 0;
    [] (), |_this, _other| Ordering::Equal, 0;
    [] &str, |this, other| this.cmp(other), tariff::compare(this.len());
    [] &[u8], |this, other| this.cmp(other), tariff::compare(this.len());
    [E: Extended] E, |this, other| this.compare(other), tariff::pass(this.pack().text_len());
}
