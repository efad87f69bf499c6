//! Calling the primitives that both back ends share.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Gathering, List, Run};
use crate::runtime::extension::{Compile, Extended, Source};

/// The result of such a function.
pub trait Lasting<'h> {
    /// Its type in native code.
    type Native: Copy;

    /// Moves what it owns into the arena.
    fn lasting(self, run: &mut Run<'h>) -> Option<Self::Native>;
}

macro_rules! unchanged {
    ($($(#[$cfg:meta])* $ty:ty),*) => {$(
        $(#[$cfg])*
        impl<'h> Lasting<'h> for $ty {
            type Native = Self;

            #[inline(always)]
            fn lasting(self, _: &mut Run<'h>) -> Option<Self> {
                Some(self)
            }
        }
    )*};
}
unchanged!(
    i64, f64, bool, &'h str,
    #[cfg(feature = "decimal")] crate::runtime::extension::types::Decimal<'h>,
    #[cfg(feature = "time")] crate::runtime::extension::types::Time<'h>,
    #[cfg(feature = "time")] crate::runtime::extension::types::Duration<'h>,
    #[cfg(feature = "net")] crate::runtime::extension::types::Ip<'h>,
    #[cfg(feature = "net")] crate::runtime::extension::types::Cidr<'h>,
    #[cfg(feature = "semver")] crate::runtime::extension::types::Version<'h>
);

impl<'h, T: Compile> Lasting<'h> for Source<'h, T> {
    type Native = Self;

    /// Parsing it has paid the steps.
    fn lasting(self, run: &mut Run<'h>) -> Option<Self> {
        let packed = self.pack();
        run.take(T::cost(packed.words).1)?;
        Some(self.with(run.hold(T::compile(packed.texts[0], packed.words))?))
    }
}

impl<'h> Lasting<'h> for String {
    type Native = &'h str;

    #[inline]
    fn lasting(self, run: &mut Run<'h>) -> Option<&'h str> {
        run.copy(&self)
    }
}

impl<'h, T: Lasting<'h>> Lasting<'h> for Option<T> {
    type Native = Option<T::Native>;

    #[inline(always)]
    fn lasting(self, run: &mut Run<'h>) -> Option<Self::Native> {
        if let Some(value) = self { value.lasting(run).map(Some) } else { Some(None) }
    }
}

impl<'h, T: Lasting<'h, Native: 'h>> Lasting<'h> for Vec<T> {
    type Native = List<'h, T::Native>;

    fn lasting(self, run: &mut Run<'h>) -> Option<Self::Native> {
        let mut all = Gathering::expecting(self.len());
        self.into_iter().try_for_each(|element| all.push(element.lasting(run)?, run))?;
        Some(all.finish())
    }
}
