//! What is known so far of which variants the parts of a document fit.

use foldhash::HashMap;

use super::document::NodeId;
use super::misfit::Misfit;
use super::shape::Shape;

#[derive(Clone)]
pub enum Verdict<'a> {
    Pending,
    /// For an untagged datatype, as this variant.
    Fits(usize),
    Misfit(Misfit<'a>),
}

#[derive(Default)]
pub struct Trials<'a> {
    /// Whether the conversion is only finding out if the data fits.
    pub is_on: bool,
    /// The untagged values around the current one. Verdicts are forgotten when there are none.
    pub nested: usize,
    pub verdicts: HashMap<(NodeId, Shape), Verdict<'a>>,
    /// What the verdicts count against the memory limit.
    pub bytes: usize,
}
