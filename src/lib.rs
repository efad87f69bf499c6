#![doc = include_str!("../README.md")]
#![no_std]

#[doc(inline)]
#[cfg(feature = "load")]
pub use picky_core::compiler::load::{LoadOptions, Program, Value, check, check_path};
#[cfg(feature = "why")]
#[doc(inline)]
pub use picky_core::compiler::why::{Explainable, Why, why};
#[cfg(feature = "serde")]
#[doc(inline)]
pub use picky_core::data::{from_path, from_str};
#[doc(inline)]
pub use picky_core::runtime::error::Error;
#[doc(inline)]
pub use picky_core::runtime::error::diagnostic::{Diagnostic, Repair};
#[doc(inline)]
pub use picky_core::runtime::host::{AsList, AsMap, AsNumber, AsSet, AsString};
#[doc(inline)]
pub use picky_core::runtime::values::Limits;

/// Checks a Picky program while rustc compiles, and expands to an expression or a module.
///
#[doc = include_str!("../docs/macro.md")]
#[macro_export]
macro_rules! picky {
    // `$crate` finds this crate under whatever name it has been given.
    ($($program:tt)*) => { $crate::__private::expand! { $crate $($program)* } };
}

/// Keeps its items only if the feature `load` is on, which the macro cannot know.
#[cfg(feature = "load")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_load {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "load"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_load {
    ($($items:tt)*) => {};
}

/// Keeps the first group if the feature `why` is on, and else the second. A build script may turn it on for the macro alone.
#[cfg(feature = "why")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_why {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($with)* };
}

#[cfg(not(feature = "why"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_why {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($without)* };
}

/// The same as `__with_load` for the feature `serde`.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_serde {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_serde {
    ($($items:tt)*) => {};
}

/// And for the feature `cel`.
#[cfg(feature = "cel")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_cel {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "cel"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_cel {
    ($($items:tt)*) => {};
}

/// For generated code. It may change in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "load")]
    pub use picky_core::compiler::load::{LoadOptions, Path, Replaceable};
    #[cfg(feature = "load")]
    pub use picky_core::compiler::rule::{Language, LoadedRule, Notation, Rules};
    #[cfg(feature = "why")]
    pub use picky_core::compiler::why::{Explainable, Explained, Notebook};
    pub use picky_core::runtime::embed::support::*;
    #[cfg(feature = "serde")]
    pub use picky_core::serde;
    pub use picky_macros::{Rule, expand};

    pub use crate::__if_why as if_why;
    pub use crate::__with_cel as with_cel;
    pub use crate::__with_load as with_load;
    pub use crate::__with_serde as with_serde;

    #[cfg(feature = "cel")]
    pub const NOTATION: Option<&Notation> = Some(&picky_cel::CEL);
    #[cfg(all(feature = "load", not(feature = "cel")))]
    pub const NOTATION: Option<&Notation> = None;
}

/// Runs the Rust examples in the rest of the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/embedding.md")]
    mod embedding {}
    #[doc = include_str!("../docs/loading.md")]
    mod loading {}
    #[doc = include_str!("../docs/proofs.md")]
    mod proofs {}
    #[doc = include_str!("../docs/claims.md")]
    mod claims {}
    #[cfg(feature = "why")]
    #[doc = include_str!("../docs/why.md")]
    mod why {}
    #[cfg(all(feature = "cel", feature = "serde"))]
    #[doc = include_str!("../docs/rules.md")]
    mod rules {}
    #[cfg(all(feature = "net", feature = "time"))]
    #[doc = include_str!("../docs/extensions.md")]
    mod extensions {}
    #[cfg(feature = "serde")]
    #[doc = include_str!("../docs/data.md")]
    mod data {}
}
