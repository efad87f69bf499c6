//! The mathematics of the proofs, which knows nothing of programs.

mod linear;
mod polynomial;
mod solver;

pub(super) use linear::{Atom, Fact, Linear, Range};
pub(crate) use polynomial::Bound;
pub(super) use polynomial::{Polynomial, Product, Variable};
pub(super) use solver::{Facts, Path};
