//! The evaluator's input: code for a register machine.

mod executable;
mod ids;
mod link;
mod verify;
pub(crate) mod wire;

pub use executable::Executable;
pub use ids::{FunctionId, GlobalId, NO_HOST, Site};
pub(crate) use link::Link;

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::runtime::extension::Extension;
use crate::runtime::library::{Helper, PrimitiveId, Routine};
use crate::runtime::probe::{Event, PointId};
use crate::runtime::values::scalar::{Comparison, FloatOp, NumberOp, UnaryOp};
use crate::runtime::values::{
    Constants, FieldSet, Index, Indexed, Payload, ShortText, Slot, TextTest, Value, VariantNames, Wrapping,
};
use verify::Frame;
use wire::wire;

/// A compiled program. Whoever makes one must `verify` it, as the evaluator relies on that.
#[derive(Default)]
pub struct Code {
    pub(crate) instructions: Vec<Instruction>,
    /// What to blame for a fault in each instruction.
    pub(crate) sites: Vec<Site>,
    /// In the order of their instructions.
    pub(crate) functions: Vec<Layout>,
    /// The number of the first of them. Those before it are its module's.
    pub(crate) first_function: u32,
    /// The greatest [`Layout::extent`].
    pub(crate) widest: u32,
    /// The lists of operands that instructions refer to.
    pub(crate) operands: Vec<Operand>,
    /// The values that operands refer to.
    pub(crate) literals: Vec<Value>,
    pub(crate) constants: Constants,
    pub(crate) variants: Vec<VariantNames>,
    /// For each global, its own function if it is one, or else the function that computes it.
    pub(crate) globals: Vec<FunctionId>,
    /// The functions that Rust calls.
    pub(crate) entries: Vec<FunctionId>,
    /// Computes every definition, and then the result.
    pub(crate) main: Option<FunctionId>,
    /// Its module, if it is a rule.
    pub(crate) link: Option<Box<Link>>,
}

/// A function's place in the code, and the shape of its frame.
pub(crate) struct Layout {
    pub start: Address,
    /// The arguments arrive in the first registers, and the closure in the one after them.
    pub registers: u32,
    /// The registers, and the room above them in which arguments are gathered.
    pub extent: u32,
    pub steps: u32,
    /// In the order of their registers, and then of their starts.
    pub roots: Vec<Root>,
}

impl Layout {
    /// Whether the collector must keep what a register holds before this instruction.
    pub fn is_root(&self, register: Register, address: Address) -> bool {
        let begun = self.roots.partition_point(|root| (root.register, root.start) <= (register, address));
        self.roots[..begun].last().is_some_and(|root| root.register == register && address < root.end)
    }
}

/// A stretch of code in which a register holds something that the collector must keep.
pub(crate) struct Root {
    pub register: Register,
    pub start: Address,
    pub end: Address,
}

/// The index of an instruction.
pub(crate) type Address = u32;

/// A slot of the current frame.
pub(crate) type Register = u32;

/// One of the first of them.
pub(crate) type LowRegister = u16;

/// A register or, with the top bit set, one of [`Code::literals`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operand(pub u32);

impl Operand {
    pub const LITERAL: u32 = 1 << 31;
}

/// A list in [`Code::operands`]. The entry at this index is its length, and the operands follow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operands(pub u32);

/// Some fields of a record, and the registers that take them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fields {
    pub wanted: FieldSet,
    pub first: LowRegister,
    /// Whether one is no scalar, and so may take memory to read.
    pub takes_room: bool,
}

macro_rules! stays_within {
    (Register, $field:ident, $frame:ident) => {
        $frame.has_register($field)
    };
    (LowRegister, $field:ident, $frame:ident) => {
        $frame.has_register($field.into())
    };
    (Fields, $field:ident, $frame:ident) => {
        $frame.has_register($field.first.into())
    };
    (Address, $field:ident, $frame:ident) => {
        $frame.has_address($field)
    };
    (Operands, $field:ident, $frame:ident) => {
        $frame.has_operands($field)
    };
    ($other:ident, $field:ident, $frame:ident) => {{
        let _ = $field;
        true
    }};
}

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident $({ $($field:ident: $ty:ident),* })?,)*) => {
        /// One step of the machine. Each `If` jumps to `target` when its test gives `answer`.
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Instruction { $($(#[$doc])* $name $({ $($field: $ty),* })?,)* }
        wire!(enum Instruction { $($name $({ $($field)* })?)* });

        impl Instruction {
            /// Whether every register and address that it names belongs to its function.
            fn stays_within(self, frame: &Frame<'_>) -> bool {
                match self { $(Self::$name $({ $($field),* })? => true $($(&& stays_within!($ty, $field, frame))*)?,)* }
            }
        }
    };
}

instructions! {
    Move { to: Register, from: Operand },
    Add { to: Register, left: Register, right: Register },
    AddSmall { to: Register, left: Register, right: i32 },
    Subtract { to: Register, left: Register, right: Register },
    Multiply { to: Register, left: Register, right: Operand },
    /// The divisor is positive.
    DivideSmall { to: Register, left: Register, right: i32 },
    MaskSmall { to: Register, left: Register, right: i32 },
    Number { op: NumberOp, to: Register, left: Operand, right: Operand },
    Float { op: FloatOp, to: Register, left: Operand, right: Operand },
    Unary { op: UnaryOp, to: Register, from: Operand },
    /// `shape` gives the new object's kind, tag and length.
    Object { to: Register, shape: Operand, parts: Operands },
    Field { to: Register, object: Operand, index: u32 },
    /// A field that is a scalar, and so takes no memory to read.
    ScalarField { to: Register, object: Operand, index: u32 },
    /// Reads fields ahead of their use, and jumps if it has left some unset.
    Preload { record: LowRegister, fields: Fields, target: Address },
    /// Does that for the first element of a List that has one, and takes it off. If it jumps, the List is unchanged.
    PreloadNext { list: LowRegister, fields: Fields, target: Address },
    /// Reads a field that was left unset.
    FieldIfUnset { to: Register, object: Register, index: u32 },
    Some { to: Register, value: Operand },
    /// Reads the value of an Option, or jumps if there is none.
    Unwrap { to: Register, option: Operand, target: Address },
    /// The same for an Option that is a field.
    UnwrapField { index: u8, to: Register, object: Operand, target: Address },
    UnwrapScalarField { index: u8, to: Register, object: Operand, target: Address },
    Cons { to: Register, first: Operand, rest: Operand },
    First { to: Register, list: Operand },
    Rest { to: Register, list: Operand },
    Length { to: Register, of: Operand },
    /// Takes the first element off a List, or jumps if there is none.
    Next { to: Register, list: Register, target: Address },
    /// Reads a global and jumps, unless it has yet to be computed.
    Global { to: Register, global: u32, target: Address },
    Remember { global: u32, from: Register },
    Call { to: Register, function: FunctionId, arguments: Operands },
    /// The closure is the last argument.
    CallClosure { to: Register, closure: Operand, arguments: Operands },
    TailCall { function: FunctionId, arguments: Operands },
    TailCallClosure { closure: Operand, arguments: Operands },
    Return { from: Operand },
    /// Returns the first register to the other code of a rule and its module. It stands last, in no function.
    CrossBack,
    Routine { routine: Routine, to: Register, arguments: Operands },
    /// A routine of two arguments, which need no gathering.
    Binary { routine: Routine, to: Register, left: Operand, right: Operand },
    Host { to: Register, index: u32, arguments: Operands },
    /// Adds and jumps, unless the sum would overflow.
    Accumulate { total: Register, element: Operand, target: Address },
    IfWideIntegers { answer: bool, target: Address },
    Jump { target: Address },
    /// Jumps back, and pays for another turn of a loop.
    Repeat { steps: u32, target: Address },
    /// Ends a loop that starts with this `Next` at `target`, and does that too.
    RepeatNext { steps: u8, to: Register, list: Register, target: Address },
    /// The same for a loop that has this `PreloadNext` at `target`.
    RepeatPreload { steps: u8, list: LowRegister, fields: Fields, target: Address },
    If { answer: bool, test: Operand, target: Address },
    IfField { answer: bool, object: Operand, index: u32, target: Address },
    IfLess { answer: bool, left: Operand, right: Operand, target: Address },
    IfEqual { answer: bool, left: Operand, right: Operand, target: Address },
    IfLessSmall { answer: bool, left: Register, right: i32, target: Address },
    IfEqualSmall { answer: bool, left: Register, right: i32, target: Address },
    /// Whether a String is a short constant.
    IfShortText { answer: bool, left: Register, short: ShortText, target: Address },
    IfShortPrefix { answer: bool, left: Register, short: ShortText, target: Address },
    IfFloats { answer: bool, comparison: Comparison, left: Operand, right: Operand, target: Address },
    IfText { answer: bool, test: TextTest, left: Operand, right: Operand, target: Address },
    IfVariant { answer: bool, value: Operand, tag: u32, target: Address },
    /// Jumps by a variant's tag. The table lists the first tag that it has, and then an address for each.
    Switch { value: Operand, table: Operands, target: Address },
    IfEmpty { answer: bool, value: Operand, target: Address },
    IfDelayed { answer: bool, value: Operand, target: Address },
    Probe { event: Event, point: PointId, value: Operand },
}

const _: () = assert!(size_of::<Instruction>() == 16);

impl Instruction {
    pub fn target(&mut self) -> Option<&mut Address> {
        match self {
            Self::Next { target, .. }
            | Self::Unwrap { target, .. }
            | Self::UnwrapField { target, .. }
            | Self::UnwrapScalarField { target, .. }
            | Self::Accumulate { target, .. }
            | Self::IfWideIntegers { target, .. }
            | Self::Jump { target }
            | Self::If { target, .. }
            | Self::IfField { target, .. }
            | Self::IfLess { target, .. }
            | Self::IfEqual { target, .. }
            | Self::IfLessSmall { target, .. }
            | Self::IfEqualSmall { target, .. }
            | Self::IfShortText { target, .. }
            | Self::IfShortPrefix { target, .. }
            | Self::IfFloats { target, .. }
            | Self::IfText { target, .. }
            | Self::IfVariant { target, .. }
            | Self::IfEmpty { target, .. }
            | Self::IfDelayed { target, .. } => Some(target),
            _ => None,
        }
    }
}

impl Code {
    /// What a machine points to between runs.
    pub(crate) const EMPTY: &'static Self = &Self {
        instructions: Vec::new(),
        sites: Vec::new(),
        functions: Vec::new(),
        first_function: 0,
        widest: 0,
        operands: Vec::new(),
        literals: Vec::new(),
        constants: Constants::new(),
        variants: Vec::new(),
        globals: Vec::new(),
        entries: Vec::new(),
        main: None,
        link: None,
    };

    /// One of its own functions.
    #[inline(always)]
    pub(crate) fn function(&self, number: u32) -> Option<&Layout> {
        self.functions.get(number.wrapping_sub(self.first_function) as usize)
    }

    /// Whether any lookup could use an index.
    pub(crate) fn looks_up(&self) -> bool {
        self.instructions.iter().any(|it| matches!(it, Instruction::Routine { routine, .. } | Instruction::Binary { routine, .. } if routine.looks_up()))
    }

    /// Indexes the constants, if any lookup could use that.
    pub(crate) fn make_indexes(&mut self) {
        if self.looks_up() {
            self.constants.make_indexes(&mut self.literals, 0);
        }
    }

    pub(crate) fn function_at(&self, address: Address) -> Option<&Layout> {
        self.functions[..self.functions.partition_point(|function| function.start <= address)].last()
    }
}

wire!(struct Code { instructions sites functions widest operands literals constants variants globals entries main } default first_function link);
wire!(struct Layout { start registers extent steps roots });
wire!(struct ShortText { len last address });
wire!(struct Root { register start end });
wire!(struct Operand { 0 });
wire!(struct Fields { wanted first takes_room });
wire!(struct FieldSet { 0 });
wire!(struct Operands { 0 });
wire!(struct FunctionId { 0 });
wire!(struct Site { 0 });
wire!(struct PrimitiveId { 0 1 });
wire!(struct Constants { cells text globals indexes slots });
wire!(struct Slot { address extension } default compiled);
wire!(enum Extension { Decimal Regex Time Duration Zone Ip Cidr Version });
wire!(struct Indexed { index entries longest });
type OwnIndex = Index<Vec<u32>>;
wire!(struct OwnIndex { seed slots });
wire!(struct VariantNames { name fields wrapping renamed secrets });
wire!(struct PointId { 0 });
wire!(enum Event { Note Enter Leave TailCall Pending Turn Keep KeepIfTrue KeepIfFalse KeepIfAny Skip EndTurns });
type OwnWrapping = Wrapping<alloc::string::String>;
wire!(enum OwnWrapping { Null Name(name) Bare(payload) Under(name payload) Beside(key name payload) });
wire!(enum Payload { Object Only Array });
wire!(enum Routine { Primitive(id) Helper(helper) });
wire!(enum Helper { Equal Order Concatenate EqualsPieces StartsWithPieces FirstPart Show Format Dict Set Position Range AffordRange ReverseFresh SortByKeys GroupByKeys Values WithValues ClaimTail SetTail MissingField });
wire!(enum NumberOp { Add Subtract Multiply Divide Remainder Modulo Min Max And Or Xor ShiftLeft ShiftRight });
wire!(enum FloatOp { Add Subtract Multiply Divide Min Max });
wire!(enum UnaryOp { Abs FloatAbs ToFloat Round Floor Ceiling });
wire!(enum Comparison { Less Equal LessOrEqual Greater NotEqual GreaterOrEqual });
wire!(enum TextTest { Equal StartsWith EndsWith Contains });
