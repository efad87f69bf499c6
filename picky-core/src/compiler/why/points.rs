//! A program as its author wrote it, in one flat table. Probes name its rows, and it outlives the typed core.

use std::ops::{Index, IndexMut};

use crate::compiler::read::Symbol;
use crate::compiler::source::Sources;
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;
use crate::runtime::library::Traversal;
use crate::runtime::probe::PointId;

#[derive(Default)]
pub(crate) struct Points {
    pub all: Vec<Point>,
    /// The [`Shape::Function`] of each global that has a text.
    pub globals: Vec<Option<PointId>>,
    /// The calls that look for the elements of one operand in the other.
    #[cfg(feature = "tools")]
    pub searches: foldhash::HashMap<PointId, Search>,
}

pub(crate) struct Point {
    pub span: Span,
    pub shape: Shape,
    /// In the order of their evaluation.
    pub parts: Vec<PointId>,
    /// The function that it is in, or that it is.
    pub function: PointId,
    pub yields: Yields,
    pub value: Held,
    /// Whether its value is hidden.
    pub is_secret: bool,
}

/// Where a trail has the value of a point.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Held {
    Nowhere,
    Noted,
    /// It is that of this form around it.
    By(PointId),
    /// It is the result of its function.
    Returned,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Yields {
    Boolean,
    /// What can spell out a secret by itself, as a String, a Number or a Json can.
    Scalar,
    Function,
    Other,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    /// Data that is written out.
    Literal,
    /// Its one part is its body, and its span is its name if it has one.
    Function {
        kind: FunctionKind,
        is_recursive: bool,
    },
    Local(Binder),
    Global(GlobalId),
    /// That of a Json names no field.
    Select {
        field: Option<Symbol>,
        is_secret: bool,
    },
    /// The callee, and then the arguments.
    Call,
    /// A call of the library or of an `extern`.
    Library(Routine),
    /// A variant, or an `update`. Each part is a [`Self::Field`], but for the record that is updated.
    Build,
    Field {
        name: Option<Symbol>,
        is_secret: bool,
    },
    /// The values of its names, and then its body.
    Let,
    /// What it looks at, if anything, and then each [`Self::Arm`].
    Choice(Choice),
    /// A test or a guard if it has one, and then a branch. The next point is its [`Self::Attempt`].
    Arm,
    /// The start of an arm's test.
    Attempt,
    Logic {
        decisive: bool,
    },
    /// A list function, or else `option-map` or its like. The next two points are [`Self::Each`] and [`Self::Turn`].
    Loop {
        traversal: Option<Traversal>,
        is_over_scalars: bool,
    },
    /// A call that a loop makes of its function.
    Each,
    Turn,
    /// The checker's own wrapper of its one part.
    Wrapper {
        reveals: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FunctionKind {
    Named,
    Anonymous,
    /// A definition that is no function.
    Constant,
    /// The result, or a side of a test.
    Expression,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Binder {
    Value(PointId),
    /// By a pattern, which may have gone through a secret field.
    Part {
        of: PointId,
        is_secret: bool,
    },
    Parameter {
        function: PointId,
        index: usize,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    If,
    Cases { tests_secret: bool },
    IfSome,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Routine {
    Plain,
    /// It may turn a secret field of an operand into something else, as `format` does.
    Revealing,
    /// It makes a record with a secret field out of its operand.
    Concealing,
    Not,
    /// It compares its operands, or looks for one in another.
    Matching,
    List,
    Append,
}

/// Which elements speak for the result of a search.
#[cfg(feature = "tools")]
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Search {
    /// Those that both operands have.
    Common,
    /// Those of the first that the second lacks.
    Missing,
}

#[cfg(feature = "tools")]
impl Search {
    pub fn of(primitive: crate::runtime::library::PrimitiveId) -> Option<Self> {
        match primitive.get().names.first().copied()? {
            "member?" | "set-has?" | "overlaps?" | "intersection" => Some(Self::Common),
            "subset?" => Some(Self::Missing),
            _ => None,
        }
    }
}

impl Point {
    pub fn last(&self) -> PointId {
        self.parts[self.parts.len() - 1]
    }

    pub fn is_path(&self) -> bool {
        matches!(self.shape, Shape::Local(_) | Shape::Global(_) | Shape::Select { .. })
    }
}

pub(super) fn attempt_of(arm: PointId) -> PointId {
    PointId(arm.0 + 1)
}

pub(super) fn each_of(traversal: PointId) -> PointId {
    PointId(traversal.0 + 1)
}

pub(super) fn turn_of(traversal: PointId) -> PointId {
    PointId(traversal.0 + 2)
}

impl Points {
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = PointId> + use<> {
        (0..self.all.len() as u32).map(PointId)
    }

    /// Whether it is a call that the checker has written, for a field that was left out.
    pub fn is_default(&self, id: PointId) -> bool {
        matches!(self[id].shape, Shape::Call) && self[self[id].parts[0]].span == self[id].span
    }

    /// Its text. The `not` of an `implies` has none but that of its operand.
    pub fn quote(&self, id: PointId, sources: &Sources) -> String {
        let (point, text) = (&self[id], sources.quote(self[id].span));
        let is_implied = point.shape == Shape::Library(Routine::Not) && self[point.last()].span == point.span;
        if is_implied { format!("{{not {text}}}") } else { text }
    }

    /// The List that a loop runs over.
    pub fn source(&self, traversal: PointId) -> PointId {
        let point = &self[traversal];
        match point.shape {
            Shape::Loop { traversal: Some(Traversal::Reachable), .. } => point.parts[1],
            _ => point.last(),
        }
    }
}

impl Index<PointId> for Points {
    type Output = Point;

    fn index(&self, id: PointId) -> &Point {
        &self.all[id.0 as usize]
    }
}

impl IndexMut<PointId> for Points {
    fn index_mut(&mut self, id: PointId) -> &mut Point {
        &mut self.all[id.0 as usize]
    }
}
