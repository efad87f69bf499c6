//! What is kept of a data file. Scalars stay as they were spelled until a type says what they mean.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use super::file::DataFile;
use crate::runtime::error::Place;

/// What a format says of a scalar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    /// Nothing.
    Null,
    /// A file with nothing in it: `None` if it can be, and otherwise an empty object.
    Blank,
    /// True or false.
    Boolean(bool),
    /// Digits with an optional sign, or after `0x` or `0o`.
    Integer,
    /// A number with a fraction or an exponent, or `inf` or `nan` in any case and after an optional point.
    Float,
    /// A string. As a key, it may be the digits of a Number.
    Text,
    /// A string that YAML has found to be no number. It may be a timestamp.
    Word,
    /// YAML's `<<`, as a key.
    Merge,
    /// Something that no type can read. Its text says why.
    Unreadable,
}

/// A value or a key in a [`Document`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NodeId(pub(super) usize);

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Scalar(Scalar),
    Array,
    /// An array whose elements no type needs. Its range only gives their number.
    Counted,
    Object,
}

pub(super) struct Node {
    /// Where it starts in the source, in bytes.
    pub at: usize,
    pub kind: Kind,
    /// Its part of the spellings, or of the children.
    pub range: Range<usize>,
}

/// A node, to match on.
#[derive(Clone, Copy)]
pub(super) enum View<'d> {
    Scalar(Scalar, &'d str),
    Array(&'d [NodeId]),
    Counted(usize),
    /// Each key, and then its value.
    Object(&'d [NodeId]),
}

/// The nodes of a document. One that YAML's aliases repeat is here once, as a child of several.
#[derive(Default)]
pub(super) struct Tree {
    pub nodes: Vec<Node>,
    pub children: Vec<NodeId>,
    pub spellings: String,
}

/// A file that has been read. It nests no deeper than a program may.
pub struct Document {
    /// A value from Rust has none.
    pub(super) file: Option<Arc<DataFile>>,
    pub(super) tree: Tree,
    pub(super) root: NodeId,
}

/// The keys and values of an object, with those that it merges.
#[derive(Default)]
pub(super) struct Entries {
    pub pairs: Vec<[NodeId; 2]>,
    /// The steps that finding them took.
    pub steps: usize,
}

impl Tree {
    pub fn view(&self, node: NodeId) -> View<'_> {
        let Node { kind, range, .. } = &self.nodes[node.0];
        match *kind {
            Kind::Scalar(scalar) => View::Scalar(scalar, &self.spellings[range.clone()]),
            Kind::Array => View::Array(&self.children[range.clone()]),
            Kind::Counted => View::Counted(range.len()),
            Kind::Object => View::Object(&self.children[range.clone()]),
        }
    }
}

impl<'d> View<'d> {
    pub fn is_null(self) -> bool {
        matches!(self, Self::Scalar(Scalar::Null, _))
    }

    pub fn text(self) -> Option<&'d str> {
        if let Self::Scalar(Scalar::Text | Scalar::Word, text) = self { Some(text) } else { None }
    }

    /// As a name, a key is its spelling, whatever that looks like.
    pub fn as_key(self) -> Option<&'d str> {
        match self {
            Self::Scalar(scalar, spelling) if scalar != Scalar::Unreadable => Some(spelling),
            _ => None,
        }
    }
}

impl Document {
    pub(super) fn view(&self, node: NodeId) -> View<'_> {
        self.tree.view(node)
    }

    pub(super) fn offset(&self, node: NodeId) -> usize {
        self.tree.nodes[node.0].at
    }

    pub(super) fn place(&self, node: NodeId) -> Option<Place> {
        self.place_of(self.offset(node))
    }

    pub(crate) fn place_of(&self, offset: usize) -> Option<Place> {
        self.file.as_ref().map(|file| file.place(offset))
    }

    /// Repeated keys are kept, for the conversion to refuse. The error is a merged value that is no object.
    pub(super) fn entries(&self, children: &[NodeId]) -> Result<Entries, NodeId> {
        let mut entries = Entries::default();
        self.gather(children, &mut entries, &mut (HashSet::new(), 0))?;
        Ok(entries)
    }

    /// An object's own keys win over merged ones. Then a later `<<` wins, and an earlier base in the list of one.
    ///
    /// `taken` is the keys of so many of the first entries. It stays empty unless there is a merge.
    fn gather<'d>(
        &'d self,
        children: &[NodeId],
        entries: &mut Entries,
        taken: &mut (HashSet<&'d str>, usize),
    ) -> Result<(), NodeId> {
        taken.0.extend(entries.pairs[taken.1..].iter().filter_map(|&[key, _]| self.view(key).as_key()));
        taken.1 = entries.pairs.len();
        let mut bases = Vec::new();
        for &[key, value] in children.as_chunks().0 {
            let name = self.view(key).as_key();
            entries.steps += 1 + name.map_or(0, str::len) / 16;
            match (self.view(key), self.view(value)) {
                (View::Scalar(Scalar::Merge, _), View::Array(several)) => bases.extend(several.iter().rev()),
                (View::Scalar(Scalar::Merge, _), _) => bases.push(value),
                _ if name.is_some_and(|name| taken.0.contains(name)) => {}
                _ => entries.pairs.push([key, value]),
            }
        }
        entries.steps += bases.len();
        bases.into_iter().rev().try_for_each(|base| match self.view(base) {
            View::Object(children) => self.gather(children, entries, taken),
            _ => Err(base),
        })
    }
}

#[cfg(feature = "tools")]
impl Document {
    /// The elements of the whole, if `is_sequence` and that is an array. Otherwise the whole alone.
    pub fn items(&self, is_sequence: bool) -> Vec<NodeId> {
        match self.tree.view(self.root) {
            View::Array(elements) if is_sequence => elements.to_vec(),
            _ => vec![self.root],
        }
    }

    /// Whether the file has no document: it is blank, or it `is_sequence` and has no elements.
    pub fn is_missing(&self, is_sequence: bool) -> bool {
        match self.tree.view(self.root) {
            View::Array([]) => is_sequence,
            view => matches!(view, View::Scalar(Scalar::Blank, _)),
        }
    }

    /// Has one of its items stand for the whole from now on.
    pub fn select(&mut self, item: NodeId) {
        self.root = item;
    }

    /// Where the whole starts.
    pub fn start(&self) -> Option<Place> {
        self.place_of(self.tree.nodes[self.root.0].at)
    }
}
