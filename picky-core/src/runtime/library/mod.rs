//! The library. Each primitive is defined once, and the checker, the termination proof, both back ends and the
//! reference page all read that definition.

mod helper;
mod lists;
mod maps;
mod numbers;
mod sets;
mod signature;
mod streams;
mod text;

pub use helper::Helper;
pub(crate) use signature::sig;
pub use signature::{Sig, Variable};

use alloc::string::{String, ToString};

use crate::runtime::error::Outcome;
use crate::runtime::values::scalar::{Comparison, FloatOp, NumberOp, UnaryOp};
use crate::runtime::values::{Heap, TextTest, Value};

/// A primitive that runs in Rust. It must have no effect but to allocate, as it is run again after a collection.
pub(crate) type Function = fn(&mut Heap<'_>, &[Value]) -> Outcome<Value>;

/// A name in the initial environment.
pub struct Primitive {
    /// Its name, then any other spellings.
    pub names: &'static [&'static str],
    /// What it does.
    pub doc: &'static str,
    /// An expression that uses it, and how the result prints.
    pub example: (&'static str, &'static str),
    pub(crate) signature: Sig,
    #[cfg_attr(not(feature = "tools"), allow(dead_code, reason = "only the manual shows it"))]
    pub(crate) cost: Cost,
    pub(crate) arity: Arity,
    pub(crate) size: Size,
    /// Whether a [`Function`] can stop a run other than by reaching a limit.
    pub(crate) can_fail: bool,
    /// Whether it gains from the index of a constant.
    looks_up: bool,
    pub(crate) implementation: Implementation,
}

/// How the steps that a primitive takes grow with its arguments.
#[derive(Clone, Copy)]
pub(crate) enum Cost {
    Constant,
    Logarithmic,
    Linear,
    Sorting,
    Product,
}

/// How many arguments a direct call may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arity {
    /// As many as its type has parameters.
    Fixed,
    /// Two or more, of one type.
    TwoOrMore,
    /// One or two, of one type.
    OneOrTwo,
}

/// How the result compares with the last argument, counting every node. The termination proof trusts this.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Size {
    Unknown,
    NoLarger,
    Smaller,
}

#[derive(Clone, Copy)]
pub(crate) enum Implementation {
    Value(Value),
    Function(Function),
    /// The same, but a few tests where the list is a short constant.
    Member(Function),
    /// One operation or the other, as the type decides.
    Arithmetic(NumberOp, FloatOp),
    Number(NumberOp),
    /// An operation on a Number and a constant.
    Step(NumberOp, i64),
    /// The first operation for a Number and the second for a Float.
    Unary(UnaryOp, UnaryOp),
    Compare(Comparison),
    /// Whether a Number, with a mask applied, compares so with zero.
    Masked(i64, Comparison),
    Not,
    TextTest(TextTest),
    Cons,
    First,
    Rest,
    IsEmpty,
    Length,
    Range,
    /// A loop that the compiler writes out, so that it can call Picky functions and fuse with its neighbours.
    Traversal(Traversal),
    /// Calls a function on the value of an Option, and perhaps wraps the result again.
    OptionMap {
        wraps: bool,
    },
    OrElse,
    StreamRest,
    StreamTake,
    /// Not a function: the checker has a rule for it.
    Form(Form),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Traversal {
    Map,
    Filter,
    FlatMap,
    Fold,
    Any,
    All,
    Find,
    Count,
    Sum,
    SortBy,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    List,
    Dict,
    Set,
    Format,
    Update,
    StreamCons,
}

impl Primitive {
    const fn new(names: &'static [&'static str], signature: Sig, implementation: Implementation) -> Self {
        let (cost, arity, size) = (Cost::Constant, Arity::Fixed, Size::Unknown);
        Self {
            names,
            doc: "",
            example: ("", ""),
            signature,
            cost,
            arity,
            size,
            can_fail: false,
            looks_up: false,
            implementation,
        }
    }

    const fn function(names: &'static [&'static str], signature: Sig, function: Function) -> Self {
        Self::new(names, signature, Implementation::Function(function))
    }

    const fn doc(self, doc: &'static str, example: &'static str, result: &'static str) -> Self {
        // A program that only runs need not carry the manual.
        if cfg!(feature = "compiler") { Self { doc, example: (example, result), ..self } } else { self }
    }

    const fn cost(self, cost: Cost) -> Self {
        Self { cost, ..self }
    }

    const fn arity(self, arity: Arity) -> Self {
        Self { arity, ..self }
    }

    const fn size(self, size: Size) -> Self {
        Self { size, ..self }
    }

    const fn lookup(self) -> Self {
        Self { looks_up: true, ..self }
    }

    const fn fallible(self) -> Self {
        Self { can_fail: true, ..self }
    }

    /// Its type as the reference page shows it, or the shape of its form.
    pub fn signature(&self) -> String {
        self.signature.to_string()
    }
}

pub(crate) static SECTIONS: [(&str, &[Primitive]); 6] = [
    ("Numbers, Floats and comparison", numbers::PRIMITIVES),
    ("Text", text::PRIMITIVES),
    ("Lists", lists::PRIMITIVES),
    ("Maps, options and records", maps::PRIMITIVES),
    ("Sets", sets::PRIMITIVES),
    ("Streams", streams::PRIMITIVES),
];

/// Which [`Primitive`]: its section, and its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimitiveId(pub u8, pub u8);

impl PrimitiveId {
    /// Every primitive.
    pub fn all() -> impl Iterator<Item = Self> {
        let sections = SECTIONS.iter().zip(0..);
        sections.flat_map(|((_, primitives), section)| {
            (0..primitives.len()).map(move |at| Self(section, at as u8))
        })
    }

    /// Its definition.
    #[inline]
    pub fn get(self) -> &'static Primitive {
        &SECTIONS[usize::from(self.0)].1[usize::from(self.1)]
    }
}

/// Rust code that compiled Picky code calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routine {
    /// A primitive that is implemented as a Rust function.
    Primitive(PrimitiveId),
    /// A step of a form or a loop that the compiler wrote out.
    Helper(Helper),
}

impl Routine {
    /// The name and the type by which native code calls it, unless only the evaluator has it.
    pub fn description(self) -> Option<(&'static str, Sig, Arity)> {
        match self {
            Self::Primitive(id) => Some((id.get().names[0], id.get().signature, id.get().arity)),
            Self::Helper(helper) => helper.description(),
        }
    }

    /// Whether it may look for a key in a collection.
    pub(crate) fn looks_up(self) -> bool {
        match self {
            Self::Helper(helper) => helper == Helper::Position,
            Self::Primitive(id) => id.get().looks_up,
        }
    }

    #[inline(always)]
    pub(crate) fn run(self, heap: &mut Heap<'_>, arguments: &[Value]) -> Outcome<Value> {
        match self {
            Self::Helper(helper) => helper.run(heap, arguments),
            Self::Primitive(id) => match id.get().implementation {
                Implementation::Function(function) | Implementation::Member(function) => {
                    function(heap, arguments)
                }
                _ => unreachable!("lowering writes out every other kind of primitive"),
            },
        }
    }
}
