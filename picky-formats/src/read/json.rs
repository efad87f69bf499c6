//! Reading JSON as RFC 8259 has it, with comments, or one value to a line.

use std::ops::Range;

use picky_core::data::input::{Collection, Draft, OutOfRoom, Scalar};
use picky_core::runtime::json_text::{Container, Dialect, Leaf, Listener, Stop, read, read_line};

use super::mistake::DocumentMistake;

pub fn parse(text: &str, dialect: Dialect, draft: &mut Draft<'_>) -> Result<(), DocumentMistake> {
    read(text, dialect, &mut Drafting(draft)).map_err(mistake)
}

pub fn parse_line(text: &str, line: Range<usize>, draft: &mut Draft<'_>) -> Result<(), DocumentMistake> {
    read_line(text, line, &mut Drafting(draft)).map_err(mistake)
}

fn mistake(stop: Stop<OutOfRoom>) -> DocumentMistake {
    match stop {
        Stop::Mistake(mistake, at) => DocumentMistake::Json(mistake, at),
        Stop::Refused(refusal) => refusal.into(),
    }
}

struct Drafting<'d, 'p>(&'d mut Draft<'p>);

impl Listener for Drafting<'_, '_> {
    type Refusal = OutOfRoom;

    fn leaf(&mut self, at: usize, leaf: Leaf, text: &str) -> Result<(), OutOfRoom> {
        let (scalar, text) = match leaf {
            Leaf::Null => (Scalar::Null, text),
            Leaf::Boolean(boolean) => (Scalar::Boolean(boolean), text),
            Leaf::Integer => (Scalar::Integer, text),
            Leaf::Float => (Scalar::Float, text),
            Leaf::Text => (Scalar::Text, text),
            Leaf::BrokenText => {
                (Scalar::Unreadable, "this string holds half of a surrogate pair, which is no character")
            }
        };
        self.0.scalar(at, scalar, text, false).map(drop)
    }

    fn open(&mut self, at: usize, container: Container) {
        self.0.open(
            at,
            if container == Container::Array { Collection::Array } else { Collection::Object },
            false,
        );
    }

    fn close(&mut self) -> Result<(), OutOfRoom> {
        self.0.close().map(drop)
    }
}
