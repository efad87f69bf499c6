//! The stable error codes.

macro_rules! codes {
    ($($variant:ident $name:literal)*) => {
        /// The kind of an error. Its name never changes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name that users see.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    Syntax "syntax"
    Encoding "encoding"
    Import "import"
    TooLarge "too-large"
    UnboundName "unbound-name"
    UnknownType "unknown-type"
    Duplicate "duplicate"
    TypeMismatch "type-mismatch"
    NotAFunction "not-a-function"
    Arity "arity"
    InfiniteType "infinite-type"
    NonExhaustive "non-exhaustive"
    UnreachableCase "unreachable-case"
    EscapingType "escaping-type"
    UninhabitedType "uninhabited-type"
    NegativeType "negative-type"
    UnknownField "unknown-field"
    AmbiguousField "ambiguous-field"
    AmbiguousVariant "ambiguous-variant"
    MissingField "missing-field"
    RecNotDelayed "rec-not-delayed"
    BadLiteral "bad-literal"
    Feature "feature"
    Unsupported "unsupported"
    Termination "termination"
    OverBudget "over-budget"
    MayFail "may-fail"
    TestFailed "test-failed"
    Claim "claim"
    Unproved "unproved"
    Overflow "overflow"
    DivisionByZero "division-by-zero"
    WrongVariant "wrong-variant"
    OutOfRange "out-of-range"
    Failure "failure"
    StepLimit "step-limit"
    MemoryLimit "memory-limit"
    Input "input"
    Export "export"
}

impl core::fmt::Display for Code {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(self.name())
    }
}
