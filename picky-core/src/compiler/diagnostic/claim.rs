//! What can be wrong with a claim.

use crate::runtime::error::{Code, ReasonLine, Span};

pub(crate) enum ClaimMistake {
    /// A parameter holds a function or a stream.
    OfCode {
        found: String,
    },
    False {
        claim: Claimed,
        parameters: Vec<String>,
        example: Example,
        reasons: Vec<ReasonLine>,
    },
    Unproved {
        claim: Claimed,
        doubt: Doubt,
        tried: usize,
    },
}

pub(crate) struct Claimed {
    pub name: String,
    /// Where it is, if that is in the module that the text replaces.
    pub inherited: Option<Span>,
}

/// Some arguments, as Picky source.
#[derive(Clone)]
pub struct Example {
    /// In their order.
    pub arguments: Vec<String>,
    /// The name of each `extern` that may be called, and what it is taken to give.
    pub answers: Vec<(String, String)>,
}

/// Why there is no proof.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Doubt {
    /// It needs to know more of this term.
    Obscure(Span),
    /// This `to-json` of an inherited claim may meet a datatype whose names in data the replacement has changed.
    Respelt(Span),
    OpenCase,
    TooMuchWork,
}

impl ClaimMistake {
    pub fn code(&self) -> Code {
        match self {
            Self::OfCode { .. } => Code::TypeMismatch,
            Self::False { .. } => Code::Claim,
            Self::Unproved { .. } => Code::Unproved,
        }
    }
}
