//! The types of primitives, as constants.

use core::fmt;

use crate::runtime::extension::Extension;

/// A type.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "each is the type of that name")]
pub enum Sig {
    Number,
    Float,
    Boolean,
    String,
    Json,
    Extension(Extension),
    Variable(Variable),
    List(&'static Sig),
    Option(&'static Sig),
    Stream(&'static Sig),
    Pair(&'static Sig, &'static Sig),
    Map(&'static Sig, &'static Sig),
    Set(&'static Sig),
    Function(&'static [Sig], &'static Sig),
    /// A form has no type, only a shape.
    Form(&'static str),
}

/// A type variable in a signature. All but the first two range over some types only.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the reference page documents each")]
pub enum Variable {
    A,
    B,
    Arithmetic,
    Ordered,
    Equatable,
    Key,
    Measured,
    Additive,
    Readable,
}

impl Variable {
    /// How many there are.
    pub const COUNT: usize = Self::Readable as usize + 1;
}

/// Writes a [`Sig`] as Picky writes a type, with the parameters of a function in square brackets.
macro_rules! sig {
    (a) => { Sig::Variable(crate::runtime::library::Variable::A) };
    (b) => { Sig::Variable(crate::runtime::library::Variable::B) };
    (num) => { Sig::Variable(crate::runtime::library::Variable::Arithmetic) };
    (ord) => { Sig::Variable(crate::runtime::library::Variable::Ordered) };
    (eq) => { Sig::Variable(crate::runtime::library::Variable::Equatable) };
    (key) => { Sig::Variable(crate::runtime::library::Variable::Key) };
    (amount) => { Sig::Variable(crate::runtime::library::Variable::Measured) };
    (addend) => { Sig::Variable(crate::runtime::library::Variable::Additive) };
    (data) => { Sig::Variable(crate::runtime::library::Variable::Readable) };
    (Number) => { Sig::Number };
    (Float) => { Sig::Float };
    (Boolean) => { Sig::Boolean };
    (String) => { Sig::String };
    (Json) => { Sig::Json };
    ($name:ident) => { Sig::Extension(crate::runtime::extension::Extension::$name) };
    ([$($parameter:tt)*] -> $result:tt) => { Sig::Function(&[$(sig!($parameter)),*], &sig!($result)) };
    (([$($parameter:tt)*] -> $result:tt)) => { sig!([$($parameter)*] -> $result) };
    (($head:ident $($argument:tt)+)) => { Sig::$head($(&sig!($argument)),+) };
}
pub(crate) use sig;

impl fmt::Display for Sig {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number => f.write_str("Number"),
            Self::Float => f.write_str("Float"),
            Self::Boolean => f.write_str("Boolean"),
            Self::String => f.write_str("String"),
            Self::Json => f.write_str("Json"),
            Self::Extension(extension) => f.write_str(extension.name()),
            Self::Variable(variable) => f.write_str(
                ["'a", "'b", "'num", "'ord", "'eq", "'key", "'amount", "'addend", "'data"]
                    [*variable as usize],
            ),
            Self::List(element) => write!(f, "(List {element})"),
            Self::Option(value) => write!(f, "(Option {value})"),
            Self::Stream(element) => write!(f, "(Stream {element})"),
            Self::Pair(first, second) => write!(f, "(Pair {first} {second})"),
            Self::Map(key, value) => write!(f, "(Map {key} {value})"),
            Self::Set(key) => write!(f, "(Set {key})"),
            Self::Function(parameters, result) => {
                f.write_str("(")?;
                parameters.iter().try_for_each(|parameter| write!(f, "{parameter} "))?;
                write!(f, "-> {result})")
            }
            Self::Form(shape) => f.write_str(shape),
        }
    }
}
