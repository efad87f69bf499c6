//! The limits on a program's text. Past one, the answer is `too-large`.

use std::fmt;

/// A limit that keeps reading and checking quick, whatever the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// Bytes of source, imports included.
    SourceBytes,
    /// Fewer bytes of source, which the host has chosen.
    ChosenBytes(usize),
    /// Bytes that the syntax, the terms and the types take together, as estimated.
    CheckerMemory,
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
    /// Steps of the proofs of cost and of no failure.
    PromiseWork,
    /// Steps of proving all the claims of a text, and of looking for counterexamples.
    ClaimWork,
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
            Self::ChosenBytes(bytes) => bytes,
            Self::CheckerMemory => 1_750 << 20,
            Self::Nesting => 1_000,
            Self::ImportDepth => 100,
            Self::TypeDepth => 500,
            Self::TypeSize => 20_000,
            Self::CheckerWork | Self::CoverageWork => 5_000_000,
            Self::ProofWork => 5_500_000,
            Self::PromiseWork => 7_500_000,
            Self::ClaimWork => 40_000_000,
            Self::CodeSize => 1_000_000,
            Self::Errors => 200,
        }
    }

    /// The steps allowed for `bytes` of source. They grow with it, up to what fits the time and memory promised.
    pub(crate) fn budget(self, bytes: usize) -> Budget {
        let ceiling = match self {
            Self::CheckerWork => 120_000_000,
            Self::CoverageWork => 20_000_000,
            Self::ClaimWork => 60_000_000,
            // A step of the proof may keep over 100 bytes.
            Self::PromiseWork => 9_000_000,
            _ => 6_600_000,
        };
        Budget::new((self.limit() + 20 * bytes).min(ceiling))
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = self.limit();
        match self {
            Self::SourceBytes => write!(f, "the source is longer than {} MiB", limit >> 20),
            Self::ChosenBytes(_) => write!(f, "the source is longer than {limit} bytes"),
            Self::CheckerMemory => write!(f, "this takes too much memory to check"),
            Self::Nesting => write!(f, "forms are nested more than {limit} deep"),
            Self::ImportDepth => write!(f, "imports are nested more than {limit} deep"),
            Self::TypeDepth => write!(f, "a type here is nested more than {limit} deep"),
            Self::TypeSize => write!(f, "a type here has more than {limit} parts"),
            Self::CheckerWork => write!(f, "the types here take too much work to check"),
            Self::CoverageWork => write!(f, "these patterns take too much work to check for missing cases"),
            Self::ProofWork => write!(f, "this recursion takes too much work to prove finite"),
            Self::PromiseWork => write!(f, "the cost of this function takes too much work to find"),
            Self::ClaimWork => write!(f, "the claims here take too much work to decide"),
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
    pub fn new(steps: usize) -> Self {
        Self { left: Some(steps) }
    }

    pub fn left(&self) -> usize {
        self.left.unwrap_or(0)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.left = self.left.and_then(|left| left.checked_sub(steps));
        self.left.map(drop).ok_or(Exhausted)
    }
}
