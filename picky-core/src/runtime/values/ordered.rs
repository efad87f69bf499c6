//! The order of Rust values that stand for Picky's.

use core::cmp::Ordering;

use crate::runtime::extension::Extended;

/// A type that `sort` takes.
pub trait Ordered: Copy {
    /// The total order.
    fn order(self, other: Self) -> Ordering;

    /// The steps that comparing or hashing it takes, beyond the first.
    fn steps(self) -> usize {
        0
    }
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
    [] f64, |_this, other| _this.total_cmp(&other), 0;
    [] (), |_this, _other| Ordering::Equal, 0;
    [] &str, |this, other| this.cmp(other), this.len() / 64;
    [] &[u8], |this, other| this.cmp(other), this.len() / 64;
    [E: Extended] E, |this, other| this.compare(other), this.pack().text_len() / 16;
}
