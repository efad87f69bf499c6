//! The library. Each primitive is defined once, and the checker, the proofs, both back ends and the
//! reference page all read that definition.

#[cfg(feature = "audit")]
mod audit;
mod contract;
mod helper;
#[cfg(feature = "compiler")]
mod helper_contracts;
mod json;
mod json_steps;
mod lists;
mod maps;
mod numbers;
mod scanning;
mod sets;
mod signature;
mod streams;
mod text;
mod typed;

#[cfg(feature = "time")]
mod calendar;
#[cfg(feature = "codec")]
mod codec;
#[cfg(feature = "decimal")]
mod decimal;
#[cfg(feature = "json")]
mod json_text;
#[cfg(feature = "net")]
mod net;
#[cfg(feature = "regex")]
mod regex;
#[cfg(feature = "time")]
mod time;
#[cfg(feature = "semver")]
mod version;

#[cfg(feature = "compiler")]
pub(crate) use contract::{Amount, Weighing};
pub(crate) use contract::{Contract, Nodes};
pub use helper::Helper;
#[cfg(feature = "compiler")]
pub(crate) use helper_contracts::Subject;
pub(crate) use signature::sig;
pub use signature::{Sig, Variable};

use alloc::string::{String, ToString};

use crate::runtime::error::{Fault, Outcome};
use crate::runtime::extension::{Extension, Feature};
use crate::runtime::values::scalar::{Comparison, FloatOp, NumberOp, UnaryOp};
use crate::runtime::values::{Heap, TextTest, Value};

/// The functions that both back ends share, for native code to call.
pub mod shared {
    #[cfg(feature = "time")]
    pub use super::calendar::*;
    #[cfg(feature = "codec")]
    pub use super::codec::*;
    #[cfg(feature = "decimal")]
    pub use super::decimal::*;
    #[cfg(feature = "net")]
    pub use super::net::*;
    pub use super::numbers::*;
    #[cfg(feature = "regex")]
    pub use super::regex::*;
    pub use super::scanning::*;
    #[cfg(feature = "time")]
    pub use super::time::*;
    #[cfg(feature = "semver")]
    pub use super::version::*;
}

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
    pub(crate) contract: &'static Contract,
    pub(crate) nodes: Nodes,
    /// How it can stop a run, other than by reaching a limit. An instruction's ways are the instruction's own.
    pub(crate) failure: Option<Fault>,
    /// What it is one type's version of.
    instance_of: Option<Generic>,
    /// Otherwise only the compiler uses it.
    is_named: bool,
    /// Whether it gains from the index of a constant.
    looks_up: bool,
    pub(crate) idiom: Option<Idiom>,
    pub(crate) implementation: Implementation,
}

/// An operation on several types, some of which have a primitive of their own for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Generic {
    Arithmetic(NumberOp),
    Abs,
    Power,
}

/// How the steps that a primitive takes grow, roughly, for the manual. Its [`Contract`] says it exactly.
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
pub(crate) enum Arity {
    /// As many as its type has parameters.
    Fixed,
    /// Two or more, of one type.
    TwoOrMore,
    /// One or two, of one type.
    OneOrTwo,
    /// Two or more, which the checker makes into calls of two.
    Repeated,
}

#[derive(Clone, Copy)]
pub(crate) enum Implementation {
    Value(Value),
    Function(Function),
    /// The same, around the shared function of this name.
    Typed(&'static str, Function),
    /// Whichever instance is for the type of the first argument.
    Generic(Generic),
    /// The greater of the first and of the lesser of the other two.
    Clamp,
    /// A function, but a few tests where the list is a short constant.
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
    StreamFirst(Function),
    StreamRest,
    StreamTake,
    /// The checker writes out a function for each type that it is used at.
    FromJson,
    /// Not a function: the checker has a rule for it.
    Form(Form),
}

#[cfg(feature = "compiler")]
impl Implementation {
    pub fn is_arithmetic(self) -> bool {
        use Implementation::{Arithmetic, Clamp, Generic, Masked, Number, Step, Unary};
        matches!(self, Arithmetic(..) | Number(_) | Step(..) | Unary(..) | Masked(..) | Clamp | Generic(_))
    }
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
    GroupBy,
    /// A `map` of the values of a Map.
    DictMap,
    Reachable,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    List,
    Dict,
    Set,
    Format,
    Update,
    StreamCons,
    IfSome,
    Implies,
    Literal(Extension),
}

/// A function that the compiler knows more of than its contract says.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(dead_code, reason = "the feature that has one may be off")]
pub(crate) enum Idiom {
    // In some places these need not be called.
    Append,
    Nth,
    Reverse,
    StringAppend,
    Split,
    Glob,
    // The checker reads its literals.
    RegexReplace,
    // The proofs follow these.
    /// It gives an element for each entry of a Map.
    Column,
    DictGet,
    DictHas,
    JsonGet,
    ReadsPattern,
    IsNan,
    IsFinite,
    SquareRoot,
    RoundTo,
    NumberToDecimal,
    DecimalToNumber,
    DecimalToFloat,
}

impl Primitive {
    const fn new(names: &'static [&'static str], signature: Sig, implementation: Implementation) -> Self {
        let (cost, arity, nodes) = (Cost::Constant, Arity::Fixed, Nodes::Unknown);
        Self {
            names,
            doc: "",
            example: ("", ""),
            signature,
            cost,
            arity,
            contract: &Contract::FREE,
            nodes,
            failure: None,
            instance_of: None,
            is_named: true,
            looks_up: false,
            idiom: None,
            implementation,
        }
    }

    const fn function(names: &'static [&'static str], signature: Sig, function: Function) -> Self {
        Self::new(names, signature, Implementation::Function(function))
    }

    #[allow(dead_code, reason = "every feature may be off")]
    const fn literal(names: &'static [&'static str], extension: Extension, shape: &'static str) -> Self {
        Self::new(names, Sig::Form(shape), Implementation::Form(Form::Literal(extension)))
    }

    const fn instance_of(self, generic: Generic) -> Self {
        Self { instance_of: Some(generic), ..self.hidden() }
    }

    const fn hidden(self) -> Self {
        Self { is_named: false, ..self }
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

    const fn contract(self, contract: &'static Contract) -> Self {
        if cfg!(feature = "compiler") { Self { contract, ..self } } else { self }
    }

    const fn nodes(self, nodes: Nodes) -> Self {
        Self { nodes, ..self }
    }

    const fn lookup(self) -> Self {
        Self { looks_up: true, ..self }
    }

    const fn idiom(self, idiom: Idiom) -> Self {
        Self { idiom: Some(idiom), ..self }
    }

    const fn fails(self, fault: Fault) -> Self {
        Self { failure: Some(fault), ..self }
    }

    #[cfg(feature = "compiler")]
    pub(crate) fn is_instance(&self) -> bool {
        self.instance_of.is_some()
    }

    /// Its type as the reference page shows it, or the shape of its form.
    pub fn signature(&self) -> String {
        self.signature.to_string()
    }
}

/// A part of the library.
#[cfg_attr(not(feature = "tools"), allow(dead_code, reason = "only the manual shows its title"))]
pub(crate) struct Section {
    pub title: &'static str,
    pub feature: Option<Feature>,
    primitives: &'static [Primitive],
}

/// A section whose feature is off is empty, so that the others keep their numbers.
macro_rules! sections {
    ($($title:literal => $module:ident $(if $name:literal $feature:ident)?,)*) => {
        [$(Section {
            title: $title,
            feature: sections!(@feature $($feature)?),
            primitives: {
                let _primitives: &[Primitive] = &[];
                $(#[cfg(feature = $name)])?
                let _primitives = $module::PRIMITIVES;
                _primitives
            },
        }),*]
    };
    (@feature) => { None };
    (@feature $feature:ident) => { Some(Feature::$feature) };
}

pub(crate) static SECTIONS: &[Section] = &sections! {
    "Numbers, Floats and comparison" => numbers,
    "Text" => text,
    "Parts and hashes of text" => scanning,
    "Lists" => lists,
    "Maps, options and records" => maps,
    "Sets" => sets,
    "Streams" => streams,
    "Json" => json,
    "The steps of `from-json`" => json_steps,
    "Json from text" => json_text if "json" Json,
    "Codecs" => codec if "codec" Codec,
    "Decimals" => decimal if "decimal" Decimal,
    "Regular expressions" => regex if "regex" Regex,
    "Time" => time if "time" Time,
    "Calendars" => calendar if "time" Time,
    "Addresses" => net if "net" Net,
    "Versions" => version if "semver" Semver,
};

impl Section {
    /// The primitives that a program can name.
    #[cfg(feature = "tools")]
    pub fn named(&self) -> impl Iterator<Item = &'static Primitive> {
        self.primitives.iter().filter(|primitive| primitive.is_named)
    }
}

/// Which [`Primitive`]: its section, and its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimitiveId(pub u8, pub u8);

impl PrimitiveId {
    /// Every primitive that a program can name.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::with_instances().filter(|id| id.get().is_named)
    }

    fn with_instances() -> impl Iterator<Item = Self> {
        let sections = SECTIONS.iter().zip(0..);
        sections
            .flat_map(|(section, number)| (0..section.primitives.len()).map(move |at| Self(number, at as u8)))
    }

    /// One that the compiler's own terms call, whether or not a program can name it.
    #[cfg(feature = "compiler")]
    pub(crate) fn own(name: &str) -> Self {
        let hidden = || Self::with_instances().find(|id| id.get().names[0] == name);
        Self::named(name).or_else(hidden).expect("the library has each primitive that the compiler uses")
    }

    /// The instance of an operation whose first parameter is the one wanted.
    pub(crate) fn instance(generic: Generic, is_wanted: impl Fn(&Sig) -> bool) -> Option<Self> {
        let fits = |it: &Primitive| matches!(it.signature, Sig::Function([first, ..], _) if is_wanted(first));
        Self::with_instances().find(|id| id.get().instance_of == Some(generic) && fits(id.get()))
    }

    /// The feature that brings it.
    #[cfg(feature = "compiler")]
    pub(crate) fn feature(self) -> Option<Feature> {
        SECTIONS[usize::from(self.0)].feature
    }

    /// Its definition.
    #[inline]
    pub fn get(self) -> &'static Primitive {
        &SECTIONS[usize::from(self.0)].primitives[usize::from(self.1)]
    }
}

/// Where native code finds a [`Routine`].
#[derive(Clone, Copy)]
pub enum Linking {
    /// In [`shared`], under this Rust name.
    Shared(&'static str),
    /// In native code's own library, under this Picky name.
    Native(&'static str),
    /// The same, with all its arguments in one slice.
    NativeOnSlice(&'static str),
}

/// Rust code that compiled Picky code calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    /// A primitive that is implemented as a Rust function.
    Primitive(PrimitiveId),
    /// A step of a form or a loop that the compiler wrote out.
    Helper(Helper),
}

impl Routine {
    /// How native code calls it, unless only the evaluator has it.
    pub fn description(self) -> Option<(Linking, Sig)> {
        let primitive = match self {
            Self::Primitive(id) => id.get(),
            Self::Helper(helper) => return helper.description(),
        };
        let linking = match (primitive.implementation, primitive.arity) {
            (Implementation::Typed(function, _), _) => Linking::Shared(function),
            (_, Arity::Fixed | Arity::Repeated) => Linking::Native(primitive.names[0]),
            _ => Linking::NativeOnSlice(primitive.names[0]),
        };
        Some((linking, primitive.signature))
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
        #[cfg(feature = "audit")]
        return audit::run(self, heap, arguments);
        #[cfg(not(feature = "audit"))]
        self.apply(heap, arguments)
    }

    #[inline(always)]
    fn apply(self, heap: &mut Heap<'_>, arguments: &[Value]) -> Outcome<Value> {
        match self {
            Self::Helper(helper) => helper.run(heap, arguments),
            Self::Primitive(id) => match id.get().implementation {
                Implementation::Function(function)
                | Implementation::Typed(_, function)
                | Implementation::Member(function)
                | Implementation::StreamFirst(function) => function(heap, arguments),
                _ => unreachable!("lowering writes out every other kind of primitive"),
            },
        }
    }
}
