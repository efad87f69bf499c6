//! Input that does not fit its type. Untagged data has many of these, so each is worded only if it is shown.

use std::rc::Rc;

use super::document::NodeId;
use crate::compiler::interface::{Datatype, Ty, Variant};
use crate::runtime::error::{Fault, FaultAt};
use crate::runtime::extension::Extension;

/// What is wrong with a node.
pub enum Problem<'a> {
    Mismatch(&'a Ty),
    OutOfRange(&'a Ty),
    /// Any problem in a `#[secret]` field, as its words could quote the field.
    Secret,
    /// With the reason of the type's parser.
    Invalid(Extension, String),
    NotATuple(usize),
    NotFields(&'a Variant),
    NotAVariant(&'a Datatype),
    NotATagged(&'a Datatype, &'a str),
    NotNull,
    NotAKey,
    NotANumberKey,
    NotMergeable,
    UnknownType,
    Opaque(&'a Datatype),
    RepeatedKey,
    UnknownField(&'a Variant),
    MissingField(&'a Variant),
    UnknownVariant(&'a Datatype),
    MissingTag(&'a Datatype),
    NotATag(&'a Datatype),
    NoPayload(&'a Variant),
    NeedlessPayload(&'a Variant),
    /// Why not, for each variant of an untagged datatype.
    NoVariantFits(&'a Datatype, Vec<Misfit<'a>>),
    /// An untagged datatype leads back to itself with nothing read.
    Circular(&'a Datatype),
    TooManyUntagged(usize),
}

pub struct Cause<'a> {
    pub node: NodeId,
    pub problem: Problem<'a>,
    /// How far into the data the reading got.
    pub depth: usize,
}

/// One step from a value to a part of it.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Index(usize),
    Key(&'a str),
}

struct Link<'a>(Step<'a>, Option<Rc<Link<'a>>>);

/// A cause, and the path to it from the current value. Copies share both.
#[derive(Clone)]
pub struct Misfit<'a> {
    pub cause: Rc<Cause<'a>>,
    path: Option<Rc<Link<'a>>>,
    steps: usize,
}

impl<'a> Misfit<'a> {
    pub fn new(node: NodeId, problem: Problem<'a>) -> Self {
        let depth = match &problem {
            Problem::NoVariantFits(_, reasons) => reasons.iter().map(Self::depth).max().unwrap_or(0),
            _ => 0,
        };
        Self { cause: Rc::new(Cause { node, problem, depth }), path: None, steps: 0 }
    }

    /// The length of the longest path to something that does not fit.
    pub fn depth(&self) -> usize {
        self.steps + self.cause.depth
    }

    /// The outermost first.
    pub fn path(&self) -> impl Iterator<Item = Step<'a>> {
        std::iter::successors(self.path.as_deref(), |link| link.1.as_deref()).map(|link| link.0)
    }
}

/// Why a conversion ended early.
pub enum Stop<'a> {
    Misfit(Misfit<'a>),
    Fault(FaultAt),
}

impl<'a> Stop<'a> {
    pub fn at(node: NodeId, problem: Problem<'a>) -> Self {
        Self::Misfit(Misfit::new(node, problem))
    }

    /// Moves out to the array or object that holds the value.
    pub fn within(self, step: Step<'a>) -> Self {
        match self {
            Self::Misfit(Misfit { cause, path, steps }) => {
                Self::Misfit(Misfit { cause, path: Some(Rc::new(Link(step, path))), steps: steps + 1 })
            }
            fault @ Self::Fault(_) => fault,
        }
    }

    pub fn concealed(self) -> Self {
        match self {
            Self::Misfit(misfit)
                if misfit.steps > 0 || !matches!(misfit.cause.problem, Problem::MissingField(_)) =>
            {
                Self::at(misfit.cause.node, Problem::Secret)
            }
            other => other,
        }
    }

    /// For data that is known to fit.
    #[cfg(feature = "why")]
    pub fn fault(self) -> Fault {
        if let Self::Fault(fault) = self { fault.fault() } else { Fault::Failure }
    }

    pub fn under(self, key: &'a str) -> Self {
        self.within(Step::Key(key))
    }
}

impl From<FaultAt> for Stop<'_> {
    fn from(fault: FaultAt) -> Self {
        Self::Fault(fault)
    }
}

impl From<Fault> for Stop<'_> {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault.into())
    }
}
