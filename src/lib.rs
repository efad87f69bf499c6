#![doc = include_str!("../README.md")]

#[cfg(feature = "serde")]
#[doc(inline)]
pub use picky_core::data::{from_path, from_str};
#[doc(inline)]
pub use picky_core::diagnostic::Error;
#[doc(inline)]
pub use picky_core::embed::{LoadOptions, Program, Value, check, check_path};
#[doc(inline)]
pub use picky_core::runtime::Limits;

/// Checks a Picky program while rustc compiles, and expands to an expression or a module.
///
#[doc = include_str!("../docs/macro.md")]
#[macro_export]
macro_rules! picky {
    // `$crate` finds this crate under whatever name it has been given.
    ($($program:tt)*) => { $crate::__private::expand! { $crate $($program)* } };
}

/// For generated code. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use picky_core::embed::support::*;
    pub use picky_macros::expand;
}

/// Runs the Rust examples in the rest of the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/embedding.md")]
    mod embedding {}
    #[cfg(feature = "serde")]
    #[doc = include_str!("../docs/data.md")]
    mod data {}
}
