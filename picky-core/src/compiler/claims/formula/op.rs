//! What a formula can be.

use std::rc::Rc;

use crate::runtime::library::{Helper, Implementation, PrimitiveId, Routine};
use crate::runtime::values::scalar::{FloatOp, NumberOp, UnaryOp};
use crate::runtime::values::{Tag, TextTest};

/// Each has a value for all operands: Numbers have no bounds here, and what would fail gives [`Self::Junk`] or any other
/// value of its sort. Whether a run does fail is a formula of its own.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Op {
    Truth(bool),
    Number(i128),
    /// Its bits. There is only one `NaN`.
    Float(u64),
    Text(Rc<str>),
    Extended(Rc<Stored>),
    /// The one value that an example has of an opaque type.
    Opaque,
    Construct(Tag),
    List,
    /// Its keys, which are constants, in order.
    Set,
    /// The same, each before its value.
    Map,

    /// Any value that a run can have.
    Variable(u32),
    /// One fixed value of its sort.
    Junk,

    /// A parameter of a function around it, counted from the first of the innermost.
    Bound(u32),
    /// A function of so many parameters: its result, and whether it returns.
    Function(u32),
    /// The result of a function for some arguments, and whether there is one.
    Gives,
    Returns,
    /// What stands for the result of a recursive function that does not return.
    Undefined,
    /// A value that a law says there is, for its operands.
    Witness,
    /// The nth of some functions that call one another. Its operand makes a List of them all, from them all.
    Recursive(u32),

    Not,
    And,
    If,
    /// That nothing can tell two values apart.
    Same,
    /// `=`, where that differs.
    Equal,
    /// A total order, in which `NaN` is last. Numbers have [`Self::Natural`] instead.
    Below,

    /// A multiple of each operand, and then a constant.
    Sum(Rc<[i128]>),
    /// That a Number is zero or more, and that it is zero.
    Natural,
    Zero,
    Times,
    /// Toward zero.
    Quotient,

    Is(Tag),
    Field(Tag, usize),

    Append,
    /// These four take a function of one parameter, and a List.
    Exists,
    Total,
    FlatMap,
    First,
    /// It takes a position and a List.
    Nth,
    Fold,

    Concatenation,
    Test(TextTest),

    /// The result of any other operation, and whether it has one.
    Library(Operation),
    Succeeds(Operation),
}

/// A value of an extension type.
#[derive(PartialEq, Eq, Hash)]
pub struct Stored {
    pub words: [i64; 3],
    pub texts: [Box<str>; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    Known(Known),
    Routine(Routine),
    /// One that spells out a value, with the number of the table of names that it uses.
    Naming(Routine, usize),
    Number(NumberOp),
    Float(FloatOp),
    Unary(UnaryOp),
    /// A primitive that cannot be computed without the evaluator.
    Abstract(PrimitiveId),
    /// A stream, from its head and the function for its tail.
    Stream,
    /// An `extern` or a capture. Calls on different occasions may give different results.
    Host {
        number: usize,
        occasion: usize,
    },
}

macro_rules! known {
    ($($variant:ident $name:literal)*) => {
        /// A primitive of which more is known than that it is a function.
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Known {
            $($variant,)*
        }

        impl Known {
            pub fn of(primitive: PrimitiveId) -> Option<Self> {
                match primitive.get().names[0] {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }

            pub fn primitive(self) -> PrimitiveId {
                PrimitiveId::own([$($name),*][self as usize])
            }
        }
    };
}

known! {
    Nth "nth" Append "append" Reverse "reverse" Sort "sort" Take "take" Drop "drop" Unique "unique"
    DictGet "dict-get" DictHas "dict-has?" DictSet "dict-set" DictRemove "dict-remove" DictMerge "dict-merge"
    DictKeys "dict-keys" DictValues "dict-values" DictEntries "dict->list" ListToDict "list->dict"
    SetHas "set-has?" SetKeys "set->list" ListToSet "list->set" SetAdd "set-add" SetRemove "set-remove"
    Union "union" Intersection "intersection" Difference "difference" Subset "subset?" Overlaps "overlaps?"
    StringAppend "string-append" StringLength "string-length" Split "split" Glob "glob?" Matches "matches?"
    Trim "trim" Upcase "upcase" Downcase "downcase" StringToNumber "string->number" Error "error"
    IsNan "nan?" ToJson "to-json" JsonGet "json-get" JsonNull "json-null?" JsonString "json->string"
    JsonNumber "json->number" JsonFloat "json->float" JsonBoolean "json->boolean" JsonList "json->list"
    JsonDict "json->dict" InCidr "in-cidr?" Loopback "loopback?" Private "private?" LinkLocal "link-local?"
    Multicast "multicast?" IsIpv4 "ipv4?"
}

impl Known {
    /// Whether the proof knows all that matters of it, or nearly.
    pub fn only_moves_data(self) -> bool {
        use Known::{DictEntries, DictGet, DictKeys, DictValues, IsNan, SetKeys};
        matches!(self, DictGet | DictKeys | DictValues | DictEntries | SetKeys | IsNan)
    }
}

impl Operation {
    pub const RANGE: Self = Self::helper(Helper::Range);
    pub const SORT_BY_KEYS: Self = Self::helper(Helper::SortByKeys);

    pub const fn helper(helper: Helper) -> Self {
        Self::Routine(Routine::Helper(helper))
    }

    pub fn of(primitive: PrimitiveId) -> Self {
        match (Known::of(primitive), primitive.get().implementation) {
            (Some(known), _) => Self::Known(known),
            (_, Implementation::Function(_) | Implementation::Typed(..)) => {
                Self::Routine(Routine::Primitive(primitive))
            }
            _ => Self::Abstract(primitive),
        }
    }
}
