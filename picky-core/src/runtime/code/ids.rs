//! The numbers by which code names things.

/// Which function. It is also the tag of the function's closures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub u32);

/// The expression to blame for a fault, as an index into the program's table of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site(pub u32);

impl Site {
    /// No expression is to blame.
    pub const NONE: Self = Self(u32::MAX);
}

/// The `extern` of a global that the host does not supply.
pub const NO_HOST: u32 = u32::MAX;

/// A definition, a field's default or a capture, in any file of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlobalId(pub usize);
