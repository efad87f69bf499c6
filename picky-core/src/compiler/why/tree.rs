//! Reasons that have been found, and how they read as text and as data.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::Probed;
use super::points::{FunctionKind, Shape};
use super::show::SECRET;
use crate::runtime::error::{Code, Place, ReasonLine};
use crate::runtime::probe::PointId;

/// The lines of a tree, each before those under it.
#[derive(Clone, Default)]
pub(crate) struct Reasons {
    pub(super) nodes: Vec<Node>,
    /// The values.
    pub(super) text: String,
}

#[derive(Clone)]
pub(super) struct Node {
    pub point: PointId,
    pub depth: u16,
    pub shown: Shown,
    pub remark: Option<Remark>,
    pub input: Option<Box<Place>>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Shown {
    Value(Range<usize>),
    Secret,
    Failure,
    Gap(Gap),
}

/// A line that stands for some that are left out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gap {
    Cut,
    More(u64),
    Tests(u64),
    Calls(u64),
    /// Finding the reasons has reached a limit that the run itself did not.
    Limit,
}

/// What a line says of a loop. Elements count from 1.
#[derive(Clone, Copy)]
pub(super) enum Remark {
    At(u64),
    For(u64),
    Tried(u64),
}

impl Reasons {
    pub(super) fn roomy() -> Self {
        Self { nodes: Vec::with_capacity(16), text: String::with_capacity(512) }
    }

    pub(super) fn only(point: PointId, gap: Gap) -> Self {
        Self {
            nodes: vec![Node { point, depth: 0, shown: Shown::Gap(gap), remark: None, input: None }],
            text: String::new(),
        }
    }

    /// The nodes directly under one.
    pub(super) fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let (nodes, depth) = (&self.nodes, self.nodes[parent].depth + 1);
        (parent + 1..nodes.len())
            .take_while(move |&at| nodes[at].depth >= depth)
            .filter(move |&at| nodes[at].depth == depth)
    }

    /// Adds what is under the root of another tree, and says whether there was room for it all.
    pub(super) fn graft(&mut self, other: &Self, depth: u16, room: usize) -> bool {
        for node in other.nodes.iter().skip(1).take(room) {
            let mut node = Node { depth: depth + node.depth - 1, ..node.clone() };
            if let Shown::Value(bytes) = &mut node.shown {
                self.text.push_str(&other.text[bytes.clone()]);
                *bytes = self.text.len() - bytes.len()..self.text.len();
            }
            self.nodes.push(node);
        }
        other.nodes.len() <= room + 1
    }
}

/// The reasons of one call.
#[derive(Clone)]
pub(crate) struct Tree {
    pub(super) probed: Arc<Probed>,
    pub(super) reasons: Reasons,
    /// What the call has failed with, if it has.
    pub(super) failure: Option<Code>,
}

fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

impl Tree {
    pub(super) fn text(&self, node: &Node) -> Cow<'static, str> {
        let (points, sources) = (&self.probed.points, &self.probed.places.sources);
        let point = &points[node.point];
        match (&node.shown, point.shape) {
            (Shown::Gap(Gap::Cut), _) => "… the rest is cut".into(),
            (Shown::Gap(Gap::More(count)), _) => format!("… and {count} more").into(),
            (Shown::Gap(Gap::Tests(count)), _) => {
                format!("… {} before these", counted(*count, "false test")).into()
            }
            (Shown::Gap(Gap::Calls(count)), _) => format!("… {} cut", counted(*count, "call")).into(),
            (Shown::Gap(Gap::Limit), _) => {
                "… the reasons are cut, as finding them would pass the run's limits".into()
            }
            (_, Shape::Function { kind: FunctionKind::Anonymous, .. }) if node.depth == 0 => "result".into(),
            (_, Shape::Turn) => "the element".into(),
            (_, Shape::Local(_))
                if point.span == points[point.function].span
                    && points[point.function].last() != node.point =>
            {
                "the element".into()
            }
            _ => points.quote(node.point, sources).into(),
        }
    }

    pub(super) fn value(&self, node: &Node) -> Cow<'_, str> {
        match &node.shown {
            Shown::Value(bytes) => self.reasons.text[bytes.clone()].into(),
            Shown::Secret => SECRET.into(),
            Shown::Failure => format!("<{}>", self.failure.unwrap_or(Code::Failure)).into(),
            Shown::Gap(_) => "".into(),
        }
    }

    fn remark(node: &Node) -> Option<String> {
        Some(match node.remark? {
            Remark::At(place) => format!("at element {place}"),
            Remark::For(place) => format!("for element {place}"),
            Remark::Tried(0) => "with no element to try".to_owned(),
            Remark::Tried(count) => format!("after trying {}", counted(count, "element")),
        })
    }

    /// `above` is the node that it is a reason of.
    fn words(&self, node: &Node, above: Option<&Node>) -> String {
        /// The bytes from which a value is not worth repeating.
        const LONG: usize = 24;
        let is_repeated =
            || self.value(node).len() >= LONG && above.is_some_and(|above| above.shown == node.shown);
        let text = self.text(node);
        let mut words = match node.shown {
            Shown::Gap(_) => return text.into(),
            Shown::Failure if node.depth == 0 => {
                format!("{text} fails with `{}`", self.failure.unwrap_or(Code::Failure))
            }
            Shown::Failure => format!("{text} fails"),
            _ if self.probed.points[node.point].shape == Shape::Literal => format!("gives {text}"),
            _ if is_repeated() => format!("{text} is the same"),
            _ => format!("{text} is {}", self.value(node)),
        };
        words.extend(Self::remark(node).map(|remark| format!(", {remark}")));
        words.extend(node.input.as_ref().map(|place| format!("  ({place})")));
        words
    }

    fn add_lines(&self, at: usize, [own, inherited]: [String; 2], lines: &mut Vec<ReasonLine>) {
        let (node, points) = (&self.reasons.nodes[at], &self.probed.points);
        let (point, above) =
            (&points[node.point], self.reasons.nodes[..at].iter().rfind(|it| it.depth < node.depth));
        let is_within = |above: &Node| {
            points[above.point].span.start <= point.span.start
                && point.span.end <= points[above.point].span.end
        };
        // A name needs no place of its own under the term that uses it.
        let is_placed = above.is_some_and(|above| !(point.is_path() && is_within(above)))
            && !matches!(node.shown, Shown::Gap(_))
            && point.shape != Shape::Turn;
        lines.push(ReasonLine {
            branches: own,
            span: is_placed.then_some(point.span),
            words: self.words(node, above),
        });
        let mut children = self.reasons.children(at).peekable();
        while let Some(child) = children.next() {
            let marks = if children.peek().is_some() { ["├─ ", "│  "] } else { ["└─ ", "   "] };
            self.add_lines(child, marks.map(|mark| inherited.clone() + mark), lines);
        }
    }

    fn lines(&self) -> Vec<ReasonLine> {
        let mut lines = Vec::new();
        let roots = self.reasons.nodes.iter().enumerate().filter(|(_, node)| node.depth == 0);
        roots.for_each(|(at, _)| self.add_lines(at, Default::default(), &mut lines));
        lines
    }
}

/// The reasons for what some calls gave: only what decided, with its values and its place in the program.
///
/// It prints as a tree for each call. With the feature `serde` it serializes as one node, with `file`, `line`, `column`,
/// `text`, `value` and `because`. The trees of several calls are the `because` of a node that has no text.
#[derive(Clone, Default)]
pub struct Why(pub(super) Vec<Tree>);

impl Why {
    pub(crate) fn lines(&self) -> Vec<ReasonLine> {
        self.0.iter().flat_map(Tree::lines).collect()
    }
}

impl fmt::Display for Why {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NOTHING: &str =
            "no reasons were found; call a method of the value that `why` hands to its closure";
        let spelt = |tree: &Tree| {
            tree.lines()
                .iter()
                .map(|line| line.spelt(&|span| tree.probed.places.place(span)))
                .collect::<Vec<_>>()
        };
        let lines: Vec<String> = self.0.iter().flat_map(spelt).collect();
        f.write_str(&if lines.is_empty() { NOTHING.to_owned() } else { lines.join("\n") })
    }
}

/// The same as `Display`.
impl fmt::Debug for Why {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(feature = "serde")]
mod data {
    use serde::ser::{Serialize, SerializeMap, Serializer};

    use super::{Place, Tree, Why};

    struct Branch<'t>(&'t Tree, usize);
    struct Input<'p>(&'p Place);

    fn place<M: SerializeMap>(Place { file, line, column }: &Place, map: &mut M) -> Result<(), M::Error> {
        map.serialize_entry("file", file)?;
        map.serialize_entry("line", line)?;
        map.serialize_entry("column", column)
    }

    impl Serialize for Input<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut map = serializer.serialize_map(Some(3))?;
            place(self.0, &mut map).and_then(|()| map.end())
        }
    }

    impl Serialize for Branch<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let (tree, node) = (self.0, &self.0.reasons.nodes[self.1]);
            let remark = Tree::remark(node);
            let mut map = serializer
                .serialize_map(Some(6 + usize::from(remark.is_some()) + usize::from(node.input.is_some())))?;
            place(&tree.probed.places.place(tree.probed.points[node.point].span), &mut map)?;
            map.serialize_entry("text", &tree.text(node))?;
            map.serialize_entry("value", &tree.value(node))?;
            remark.iter().try_for_each(|remark| map.serialize_entry("remark", remark))?;
            node.input.iter().try_for_each(|input| map.serialize_entry("input", &Input(input)))?;
            map.serialize_entry(
                "because",
                &tree.reasons.children(self.1).map(|at| Branch(tree, at)).collect::<Vec<_>>(),
            )?;
            map.end()
        }
    }

    impl Serialize for Why {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let roots: Vec<_> = self
                .0
                .iter()
                .filter(|tree| !tree.reasons.nodes.is_empty())
                .map(|tree| Branch(tree, 0))
                .collect();
            if let [only] = &roots[..] {
                return only.serialize(serializer);
            }
            let mut map = serializer.serialize_map(Some(6))?;
            place(&Place::default(), &mut map)?;
            ["text", "value"].iter().try_for_each(|key| map.serialize_entry(key, ""))?;
            map.serialize_entry("because", &roots).and_then(|()| map.end())
        }
    }
}
