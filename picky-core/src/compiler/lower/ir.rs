//! The lowered program, from which both the evaluator's code and native Rust are written.
//!
//! It is first-order: closures are explicit, the list functions are loops, and patterns are tests. Control flow is
//! structured, as labelled blocks and loops, so that it is equally easy to turn into jumps and into Rust.

use crate::runtime::code::{FunctionId, GlobalId, Site};
use crate::runtime::library::Routine;
use crate::runtime::probe::Probe;
use crate::runtime::tariff::WORK_PER_STEP;
use crate::runtime::values::scalar::{Comparison, FloatOp, NumberOp, UnaryOp};
use crate::runtime::values::{Tag, TextTest, Value};

/// A variable of one function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Var(pub usize);

/// A block or loop of one function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub usize);

/// What the types prove of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repr {
    /// It is a Number.
    Number,
    /// It is a Float.
    Float,
    /// It is a Boolean.
    Boolean,
    /// It may point into the heap.
    Value,
}

/// A function.
#[derive(Debug, Default)]
pub struct Function {
    /// How many parameters it has. They are the first variables, and the next is its closure.
    pub arity: usize,
    /// Whether it reads its closure, which a direct call then passes as a last argument.
    pub takes_closure: bool,
    /// Whether every call of it has the same types.
    pub is_monomorphic: bool,
    /// Its variables.
    pub variables: Vec<Repr>,
    /// Every path through it returns.
    pub body: Vec<Statement>,
}

/// An operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    /// A variable.
    Var(Var),
    /// A scalar, or a value among the program's constants.
    Constant(Value),
}

/// A step of a function.
#[derive(Debug)]
pub enum Statement {
    /// Computes a variable.
    Set(Var, Operation, Site),
    /// Runs once, unless left early.
    Block(Label, Vec<Statement>),
    /// Repeats until left.
    Loop(Label, Vec<Statement>, Site),
    /// Leaves a block or loop.
    Break(Label),
    /// Leaves a block or loop if a test gives this answer.
    BreakIf(Test, bool, Label, Site),
    /// Starts a loop's next turn.
    Continue(Label),
    /// Moves the first element of `list` into `element`, or leaves `done` if there is none.
    #[expect(missing_docs)]
    Next { element: Var, list: Var, done: Label, site: Site },
    /// Adds a Number to `total` and leaves `added`, unless the sum would overflow.
    #[expect(missing_docs)]
    Accumulate { total: Var, element: Atom, added: Label },
    /// Tells whoever watches the run of a value.
    Probe(Probe, Atom),
    /// Returns a value.
    Return(Atom),
    /// Returns the result of a call, in constant space.
    TailCall(Callee, Vec<Atom>, Site),
}

/// What a call calls.
#[derive(Clone, Copy, Debug)]
pub enum Callee {
    /// A function that is known.
    Direct(FunctionId),
    /// The function of a closure.
    Closure(Atom),
}

/// A computation.
#[derive(Debug)]
pub enum Operation {
    /// The operand itself.
    Copy(Atom),
    /// Arithmetic on Numbers.
    Number(NumberOp, Atom, Atom),
    /// Arithmetic on Floats.
    Float(FloatOp, Atom, Atom),
    /// Arithmetic on one operand.
    Unary(UnaryOp, Atom),
    /// A new variant, closure or stream. The value gives its kind, tag and length.
    Object(Value, Vec<Atom>),
    /// A field of a variant, or a capture of a closure. A field has the tag of a variant that has it there.
    Field(Atom, usize, Option<Tag>),
    /// An element before a List.
    Cons(Atom, Atom),
    /// The first element of a List.
    First(Atom),
    /// The rest of a List.
    Rest(Atom),
    /// The length of a List or a Map.
    Length(Atom),
    /// The value of a definition, which is computed when first needed.
    Global(GlobalId),
    /// A call of Picky code.
    Call(Callee, Vec<Atom>),
    /// A call of the library.
    Routine(Routine, Vec<Atom>),
    /// A call of the host's nth `extern`.
    Host(u32, Vec<Atom>),
}

/// A question.
#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// Whether a Boolean is true.
    Boolean(Atom),
    /// A comparison of Numbers, or of Booleans.
    Numbers(Comparison, Atom, Atom),
    /// A comparison of Floats.
    Floats(Comparison, Atom, Atom),
    /// A test of Strings.
    Text(TextTest, Atom, Atom),
    /// Whether a value is of this variant.
    Variant(Atom, Tag),
    /// Whether a List or Stream is empty.
    Empty(Atom),
    /// Whether a stream's tail is still a closure.
    Delayed(Atom),
    /// Whether the host's data may hold an integer that is no Number.
    WideIntegers,
}

impl Statement {
    /// Visits the variables that this reads, apart from those of the statements inside it.
    pub fn for_each_read(&self, visit: &mut dyn FnMut(Var)) {
        let closure =
            |callee: &Callee| if let Callee::Closure(closure) = callee { Some(*closure) } else { None };
        let (first, second, rest): (_, _, &[Atom]) = match self {
            Self::Block(..)
            | Self::Loop(..)
            | Self::Break(_)
            | Self::Continue(_)
            | Self::BreakIf(Test::WideIntegers, ..)
            | Self::Set(_, Operation::Global(_), _) => return,
            Self::Next { list, .. } => return visit(*list),
            Self::Accumulate { total, element, .. } => (Some(Atom::Var(*total)), Some(*element), &[]),
            Self::TailCall(callee, arguments, _) | Self::Set(_, Operation::Call(callee, arguments), _) => {
                (closure(callee), None, arguments)
            }
            Self::Set(
                _,
                Operation::Object(_, all) | Operation::Routine(_, all) | Operation::Host(_, all),
                _,
            ) => (None, None, all),
            Self::Set(
                _,
                Operation::Number(_, a, b) | Operation::Float(_, a, b) | Operation::Cons(a, b),
                _,
            )
            | Self::BreakIf(Test::Numbers(_, a, b) | Test::Floats(_, a, b) | Test::Text(_, a, b), ..) => {
                (Some(*a), Some(*b), &[])
            }
            Self::Return(a)
            | Self::Probe(_, a)
            | Self::Set(_, Operation::Copy(a) | Operation::Unary(_, a) | Operation::Field(a, ..), _)
            | Self::Set(_, Operation::First(a) | Operation::Rest(a) | Operation::Length(a), _)
            | Self::BreakIf(Test::Boolean(a) | Test::Variant(a, _) | Test::Empty(a) | Test::Delayed(a), ..) => {
                (Some(*a), None, &[])
            }
        };
        for atom in first.iter().chain(&second).chain(rest) {
            if let Atom::Var(var) = atom {
                visit(*var);
            }
        }
    }

    /// The variable to which this gives a new value.
    pub fn sets(&self) -> Option<Var> {
        if let Self::Set(var, ..) | Self::Next { element: var, .. } = *self { Some(var) } else { None }
    }

    /// The statements inside this one.
    pub fn inner(&self) -> &[Self] {
        if let Self::Block(_, body) | Self::Loop(_, body, _) = self { body } else { &[] }
    }
}

/// The steps that a call of a function, or a turn of a loop, with this body is charged.
///
/// Each statement counts about as much as it takes beside an addition, so that no step takes far longer than another.
pub fn steps(body: &[Statement]) -> u32 {
    fn work(body: &[Statement]) -> usize {
        let own = |statement: &Statement| match statement {
            // A loop pays as it repeats, so its first turn is charged here.
            Statement::Block(_, body) | Statement::Loop(_, body, _) => work(body),
            Statement::Set(_, Operation::Routine(_, parts) | Operation::Host(_, parts), _) => {
                12 + 4 * parts.len()
            }
            Statement::Set(_, Operation::Object(_, parts), _) => 2 + 2 * parts.len(),
            Statement::Set(_, Operation::Call(_, parts), _) | Statement::TailCall(_, parts, _) => {
                1 + parts.len()
            }
            Statement::Set(_, Operation::Cons(..) | Operation::Global(_), _) => 6,
            Statement::Set(_, Operation::Unary(..) | Operation::First(_) | Operation::Rest(_), _) => 3,
            Statement::Set(
                _,
                Operation::Number(NumberOp::Divide | NumberOp::Remainder | NumberOp::Modulo, ..),
                _,
            ) => 3,
            Statement::Set(_, Operation::Field(..) | Operation::Float(..), _) => 2,
            Statement::BreakIf(Test::Text(TextTest::Contains, ..), ..) => 16,
            Statement::BreakIf(Test::Text(..), ..) => 4,
            Statement::Probe(..) => 0,
            _ => 1,
        };
        body.iter().map(own).sum()
    }
    u32::try_from(1 + work(body) / WORK_PER_STEP).unwrap_or(u32::MAX)
}
