//! The boundary with Rust: how the host's data is read in place, and how results become Rust values.
//!
//! One Rust type can stand for several Picky types and the other way round, so each trait takes a *shape*: an
//! empty type that spells the Picky type. The macro writes the shapes, and rustc checks the Rust side.

mod argument;
mod inferred;
mod input;
mod named;
mod output;
mod reader;
mod view;

use core::marker::PhantomData;

pub use argument::{Argument, Glimpse, Slot, argument};
pub use inferred::{Inferred, Usual};
pub use input::{Input, field_has_wide_integers};
pub use named::{BuildField, Capture, ExternParameter, ExternResult, OpenCapture, ReadField};
pub use output::{Build, Output, Returned};
pub use reader::{AsBoolean, AsFloat, AsItems, AsNumber, AsText, Record};

/// The shape of a Number.
pub struct Number;
/// The shape of a Float.
pub struct Float;
/// The shape of a Boolean.
pub struct Boolean;
/// The shape of a String.
pub struct Text;
/// The shape of a type that the program leaves open, and so has no value of.
pub struct Open;
/// The shape of a List.
pub struct ListOf<S>(PhantomData<S>);
/// The shape of an Option.
pub struct OptionOf<S>(PhantomData<S>);
/// The shape of a Pair.
pub struct PairOf<A, B>(PhantomData<(A, B)>);
/// The shape of a Map.
pub struct MapOf<K, V>(PhantomData<(K, V)>);
/// The shape of a datatype, which the macro names with a marker type of its own.
pub struct Data<M>(PhantomData<M>);
