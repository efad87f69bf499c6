//! The mathematics of the proofs, which knows nothing of programs.

mod linear;
mod polynomial;
mod solver;

pub(crate) use linear::{Atom, Fact, Linear, Range};
pub(crate) use polynomial::Bound;
pub(super) use polynomial::{Polynomial, Product, Variable};
pub(crate) use solver::{Facts, Path};
