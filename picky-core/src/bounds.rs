//! The limits on a program's text. Past one, the answer is `too-large`.

use std::fmt;

/// A limit that keeps reading and checking quick, whatever the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// Bytes of source, imports included.
    SourceBytes,
    /// Brackets, selectors and arrows inside one another.
    Nesting,
    /// Files that import one another in a chain.
    ImportDepth,
    /// Levels in one type.
    TypeDepth,
    /// Parts of one type, written out in full.
    TypeSize,
    /// Steps of the type checker, beyond an allowance for each byte of source.
    CheckerWork,
    /// Steps that decide whether `cases` forms are exhaustive.
    CoverageWork,
    /// Steps of the termination proof.
    ProofWork,
    /// Instructions of compiled code, beyond an allowance for each byte of source.
    CodeSize,
    /// Errors in one program.
    Errors,
}

impl Bound {
    /// The most that is allowed.
    pub const fn limit(self) -> usize {
        match self {
            Self::SourceBytes => 16 << 20,
            Self::Nesting => 1_000,
            Self::ImportDepth => 100,
            Self::TypeDepth => 500,
            Self::TypeSize => 20_000,
            Self::CheckerWork | Self::CoverageWork | Self::ProofWork => 5_000_000,
            Self::CodeSize => 1_000_000,
            Self::Errors => 200,
        }
    }

    /// The steps allowed for `bytes` of source, so that no program is refused for its length alone.
    pub(crate) fn budget(self, bytes: usize) -> Budget {
        Budget { left: Some(self.limit() + 20 * bytes) }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = self.limit();
        match self {
            Self::SourceBytes => write!(f, "the source is longer than {} MiB", limit >> 20),
            Self::Nesting => write!(f, "forms are nested more than {limit} deep"),
            Self::ImportDepth => write!(f, "imports are nested more than {limit} deep"),
            Self::TypeDepth => write!(f, "a type here is nested more than {limit} deep"),
            Self::TypeSize => write!(f, "a type here has more than {limit} parts"),
            Self::CheckerWork => write!(f, "the types here take too much work to check"),
            Self::CoverageWork => write!(f, "these patterns take too much work to check for missing cases"),
            Self::ProofWork => write!(f, "this recursion takes too much work to prove finite"),
            Self::CodeSize => write!(f, "this compiles to too much code"),
            Self::Errors => write!(f, "there are more than {limit} errors"),
        }
    }
}

/// The work that an analysis may still do.
pub(crate) struct Budget {
    left: Option<usize>,
}

/// An analysis used up its [`Budget`].
pub(crate) struct Exhausted;

impl Budget {
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.left = self.left.and_then(|left| left.checked_sub(steps));
        self.left.map(drop).ok_or(Exhausted)
    }
}
