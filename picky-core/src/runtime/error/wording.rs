//! What stops a run.

use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::string::String;

use super::{Code, Fault, Report};

pub(crate) fn describe_fault(fault: Fault, detail: Option<Box<str>>) -> Report {
    let (code, headline) = match fault {
        Fault::Overflow => (Code::Overflow, "the result does not fit in a `Number`"),
        Fault::HostOverflow => (Code::Overflow, "an integer does not fit on its way between Rust and Picky"),
        Fault::FloatOverflow => (Code::Overflow, "no `Number` is near this `Float`"),
        Fault::DivisionByZero => (Code::DivisionByZero, "attempt to divide by zero"),
        Fault::MissingField => (Code::WrongVariant, "this variant has no such field"),
        Fault::EmptyList => (Code::WrongVariant, "the list is empty"),
        Fault::EmptyStream => (Code::WrongVariant, "the stream is empty"),
        Fault::OutOfRange => (Code::OutOfRange, "the position is outside the string"),
        Fault::NegativeShift => (Code::OutOfRange, "attempt to shift by a negative count"),
        Fault::Failure => (Code::Failure, "the program failed"),
        Fault::StreamCycle => (Code::Failure, "the tail of this stream needs its own value"),
        Fault::NoHost => (
            Code::Failure,
            "this needs the Rust host, which is not there in tests, constants or the command line",
        ),
        Fault::OpaqueEscapes => {
            (Code::Failure, "a function that holds a value of an opaque type cannot be returned to Rust")
        }
        Fault::Interrupted => (Code::Failure, "interrupted"),
        Fault::StepLimit => (Code::StepLimit, "the run needs more steps than its limit allows"),
        Fault::MemoryLimit | Fault::Crowded => {
            (Code::MemoryLimit, "the run needs more memory than its limit allows")
        }
        Fault::TooDeep => (Code::MemoryLimit, "the value nests too deeply for a recursive Rust type"),
    };
    Report::new(code, detail.map_or(headline.to_owned(), |detail| shorten(detail.into(), 10_000)))
}

/// Cuts text to at most `most` characters.
pub(crate) fn shorten(mut text: String, most: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(most) {
        text.truncate(end);
        text.push('…');
    }
    text
}
