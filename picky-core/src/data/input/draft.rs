//! A document while it is being read.

use std::ops::Range;
use std::sync::Arc;

use super::document::{Document, Kind, Node, NodeId, Scalar, Tree, View};
use super::file::DataFile;
use super::need::{Need, Needs};

/// A node, and its place among its parent's children, both before and after the parent ends.
const NODE_BYTES: usize = size_of::<Node>() + 2 * size_of::<NodeId>();

/// The document needs more memory than the limit allows.
pub struct OutOfRoom;

/// A value that holds others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collection {
    /// Its parts are its elements.
    Array,
    /// Its parts are each key, and then its value.
    Object,
}

/// What becomes of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Kept(Need),
    /// It is an element where no type takes an array.
    Counted,
    /// It is in a field that no type reads.
    Skipped,
}

/// A collection that has not ended yet.
struct Open {
    at: usize,
    collection: Collection,
    /// An anchor's nodes are kept even if its parent has no use for them, as an alias may have.
    fate: Fate,
    is_attached: bool,
    is_in_skipped_field: bool,
    /// Where its children start among the pending ones.
    first: usize,
    /// Its parts so far, kept or not.
    count: usize,
    /// That of the value of the last key.
    value_fate: Fate,
}

/// Takes the values of a file in the order written, and keeps those that a type may need.
///
/// Each `at` is a byte of the source. What is not kept takes no memory.
pub struct Draft<'p> {
    needs: Needs<'p>,
    tree: Tree,
    open: Vec<Open>,
    /// The children of the open collections.
    pending: Vec<NodeId>,
    room: usize,
}

impl<'p> Draft<'p> {
    pub(super) fn new(needs: Needs<'p>, room: usize) -> Self {
        Self { needs, tree: Tree::default(), open: Vec::new(), pending: Vec::new(), room }
    }

    /// Pays for memory that the reader holds.
    ///
    /// # Errors
    /// Here and below: the limit does not allow it.
    pub fn spend(&mut self, bytes: usize) -> Result<(), OutOfRoom> {
        self.room = self.room.checked_sub(bytes).ok_or(OutOfRoom)?;
        Ok(())
    }

    /// How many collections are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Adds a scalar. An anchored one always has a node.
    pub fn scalar(
        &mut self,
        at: usize,
        scalar: Scalar,
        spelling: &str,
        is_anchored: bool,
    ) -> Result<Option<NodeId>, OutOfRoom> {
        let is_attached = matches!(self.next_fate(View::Scalar(scalar, spelling)), Fate::Kept(_));
        if !is_attached && !is_anchored {
            return Ok(None);
        }
        let range = self.spell(spelling)?;
        self.add(at, Kind::Scalar(scalar), range, is_attached)
    }

    /// Starts a collection.
    pub fn open(&mut self, at: usize, collection: Collection, is_anchored: bool) {
        let fate = self.next_fate(View::Counted(0));
        self.open.push(Open {
            at,
            collection,
            fate: if is_anchored { Fate::Kept(Need::ALL) } else { fate },
            is_attached: matches!(fate, Fate::Kept(_)),
            is_in_skipped_field: self.is_in_skipped_field(fate),
            first: self.pending.len(),
            count: 0,
            value_fate: Fate::Skipped,
        });
    }

    /// Ends the last collection. An anchored one always has a node.
    pub fn close(&mut self) -> Result<Option<NodeId>, OutOfRoom> {
        let Some(open @ Open { fate: Fate::Kept(_), .. }) = self.open.pop() else { return Ok(None) };
        let start = self.tree.children.len();
        self.tree.children.extend(self.pending.drain(open.first..));
        let children = start..self.tree.children.len();
        let (kind, range) = match open.collection {
            Collection::Object => (Kind::Object, children),
            Collection::Array if children.len() == open.count => (Kind::Array, children),
            Collection::Array => (Kind::Counted, 0..open.count),
        };
        self.add(open.at, kind, range, open.is_attached)
    }

    /// Makes a node one that no type can read, for this reason.
    pub fn make_unreadable(&mut self, node: NodeId, why: &str) -> Result<(), OutOfRoom> {
        let range = self.spell(why)?;
        let node = &mut self.tree.nodes[node.0];
        (node.kind, node.range) = (Kind::Scalar(Scalar::Unreadable), range);
        Ok(())
    }

    /// Adds an earlier node again. Returns whether that is in a field that is skipped.
    pub fn alias(&mut self, node: NodeId) -> Result<bool, OutOfRoom> {
        let fate = next_fate(&mut self.open, &mut self.needs, self.tree.view(node));
        if let Fate::Kept(_) = fate {
            self.spend(2 * size_of::<NodeId>())?;
            self.pending.push(node);
        }
        Ok(self.is_in_skipped_field(fate))
    }

    /// Ends the document, which is blank if nothing was added.
    pub fn finish(self, file: Arc<DataFile>) -> Document {
        Document { file: Some(file), ..self.without_file() }
    }

    pub(super) fn without_file(mut self) -> Document {
        let root = self.pending.pop().unwrap_or_else(|| {
            self.tree.nodes.push(Node { at: 0, kind: Kind::Scalar(Scalar::Blank), range: 0..0 });
            NodeId(self.tree.nodes.len() - 1)
        });
        Document { file: None, tree: self.tree, root }
    }

    fn next_fate(&mut self, next: View<'_>) -> Fate {
        next_fate(&mut self.open, &mut self.needs, next)
    }

    fn spell(&mut self, spelling: &str) -> Result<Range<usize>, OutOfRoom> {
        self.spend(spelling.len())?;
        let start = self.tree.spellings.len();
        self.tree.spellings.push_str(spelling);
        Ok(start..self.tree.spellings.len())
    }

    fn is_in_skipped_field(&self, fate: Fate) -> bool {
        fate == Fate::Skipped || self.open.last().is_some_and(|parent| parent.is_in_skipped_field)
    }

    fn add(
        &mut self,
        at: usize,
        kind: Kind,
        range: Range<usize>,
        is_attached: bool,
    ) -> Result<Option<NodeId>, OutOfRoom> {
        self.spend(NODE_BYTES)?;
        let node = NodeId(self.tree.nodes.len());
        self.tree.nodes.push(Node { at, kind, range });
        self.pending.extend(is_attached.then_some(node));
        Ok(Some(node))
    }
}

/// Counts the next part of the innermost collection, and decides on it. `next` matters only if it is a key.
fn next_fate(open: &mut [Open], needs: &mut Needs<'_>, next: View<'_>) -> Fate {
    let Some(parent) = open.last_mut() else { return Fate::Kept(needs.root) };
    let Fate::Kept(need) = parent.fate else { return parent.fate };
    parent.count += 1;
    match parent.collection {
        Collection::Array => needs.of_element(need).map_or(Fate::Counted, Fate::Kept),
        Collection::Object if parent.count.is_multiple_of(2) => parent.value_fate,
        Collection::Object => {
            let is_merge = matches!(next, View::Scalar(Scalar::Merge, _));
            let value = if is_merge { Some(Need::ALL) } else { needs.of_entry(need, next.as_key()) };
            parent.value_fate = value.map_or(Fate::Skipped, Fate::Kept);
            parent.value_fate
        }
    }
}
