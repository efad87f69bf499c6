//! The Picky language. Depend on `picky-lang` instead: nothing here is a stable interface.
//!
//! The [`runtime`] is all that generated code calls. It needs only `core` and `alloc`, and builds with the feature
//! `compiler` off, so it cannot come to depend on the other wing.

#![cfg_attr(not(feature = "std"), no_std)]
#![cfg_attr(
    not(feature = "compiler"),
    allow(dead_code, reason = "only the compiler builds and describes code")
)]

extern crate alloc;

#[cfg(feature = "compiler")]
pub mod compiler;
#[cfg(any(feature = "serde", feature = "tools"))]
pub mod data;
pub mod runtime;
#[cfg(feature = "tools")]
pub mod tools;

/// For generated code.
#[cfg(feature = "serde")]
pub use serde;
