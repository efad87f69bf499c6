//! A text's values in one flat list, from which each back end builds its own Json.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Container, Dialect, Leaf, Listener, read};
use crate::runtime::values::strings;

/// A range is of [`Tape::texts`].
pub(crate) enum Node {
    Null,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Numeral(Range<usize>),
    Text(Range<usize>),
    /// Of so many values before it.
    Array(usize),
    /// Of so many keys and values before it, together.
    Object(usize),
}

/// Each value comes after its parts.
#[derive(Default)]
pub(crate) struct Tape {
    pub nodes: Vec<Node>,
    pub texts: String,
    /// The open containers, and the parts that each has so far.
    open: Vec<(Container, usize)>,
}

impl Tape {
    /// The most bytes that it takes for each byte of text, while it grows.
    pub const BYTES_PER_BYTE: usize = 3 * size_of::<Node>();

    pub fn of(text: &str) -> Option<Self> {
        let mut tape = Self::default();
        read(text, Dialect::Plain, &mut tape).ok().map(|()| tape)
    }

    fn push(&mut self, node: Node) {
        self.nodes.push(node);
        self.open.last_mut().into_iter().for_each(|(_, parts)| *parts += 1);
    }

    fn keep(&mut self, text: &str) -> Range<usize> {
        self.texts.push_str(text);
        self.texts.len() - text.len()..self.texts.len()
    }
}

impl Listener for Tape {
    type Refusal = ();

    fn leaf(&mut self, _: usize, leaf: Leaf, text: &str) -> Result<(), ()> {
        let node = match leaf {
            Leaf::Null => Node::Null,
            Leaf::Boolean(boolean) => Node::Boolean(boolean),
            Leaf::Integer => text.parse().map_or_else(|_| Node::Numeral(self.keep(text)), Node::Integer),
            Leaf::Float => Node::Float(strings::finite_float(text).ok_or(())?),
            Leaf::Text => Node::Text(self.keep(text)),
            Leaf::BrokenText => return Err(()),
        };
        self.push(node);
        Ok(())
    }

    fn open(&mut self, _: usize, container: Container) {
        self.open.push((container, 0));
    }

    fn close(&mut self) -> Result<(), ()> {
        let (container, parts) = self.open.pop().ok_or(())?;
        self.push(if container == Container::Array { Node::Array(parts) } else { Node::Object(parts) });
        Ok(())
    }
}
