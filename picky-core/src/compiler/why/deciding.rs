//! Of all the reasons for a value, the one that has had the last word: in the program, and in the input.

use super::Why;
use super::points::{Points, Routine, Shape, Yields};
use super::tree::{Node, Reasons, Remark, Shown, Tree};
use crate::runtime::error::Place;

/// The part of a program that has had the last word in a run.
#[derive(Clone, PartialEq)]
pub struct Clause {
    /// Where it is.
    pub place: Place,
    /// Its text, on one line.
    pub text: String,
}

impl Why {
    /// The branch or the operand that has given the result. Where that is the only reason, it is looked for inside.
    pub fn deciding_clause(&self) -> Option<Clause> {
        let tree = self.0.last().filter(|tree| !tree.reasons.nodes.is_empty())?;
        let (nodes, points) = (&tree.reasons.nodes, &tree.probed.points);
        let lines_under =
            |at: usize| tree.reasons.children(at).filter(|&at| !matches!(nodes[at].shown, Shown::Gap(_)));
        let hands_on = |node: &Node| match points[node.point].shape {
            Shape::Loop { .. } => {
                matches!(node.remark, Some(Remark::At(_))) && points[node.point].yields == Yields::Boolean
            }
            shape => matches!(
                shape,
                Shape::Call
                    | Shape::Let
                    | Shape::Choice(_)
                    | Shape::Logic { .. }
                    | Shape::Library(Routine::Not)
            ),
        };
        let (mut at, mut goes_on) = (0, true);
        while let Some(last) = lines_under(at).last().filter(|_| goes_on) {
            (goes_on, at) = (lines_under(at).count() == 1 && hands_on(&nodes[last]), last);
        }
        let point = nodes[at].point;
        let places = &tree.probed.places;
        Some(Clause { place: places.place(points[point].span), text: points.quote(point, &places.sources) })
    }
}

impl Tree {
    /// In words, the innermost test on the way to the input's value that has decided.
    pub(super) fn deciding_test(&self) -> Option<String> {
        let points = &self.probed.points;
        let mut nodes = self.reasons.way_to_input(points)?.into_iter().map(|at| &self.reasons.nodes[at]);
        let test = nodes.find(|node| points[node.point].yields == Yields::Boolean)?;
        Some(format!("`{}` is {}", self.text(test), self.value(test)))
    }
}

impl Reasons {
    /// The node of the input's value that has decided, and then those above it.
    pub(super) fn way_to_input(&self, points: &Points) -> Option<Vec<usize>> {
        (0..self.nodes.len())
            .filter(|&at| self.nodes[at].depth == 0)
            .find_map(|root| self.way_from(root, points))
    }

    /// Tests come before operands, and the last test first: it is the one that all the others have led to.
    fn way_from(&self, at: usize, points: &Points) -> Option<Vec<usize>> {
        let node = &self.nodes[at];
        // What a loop has found is in the input too, but a part of it has passed the test.
        if node.input.is_some() && !matches!(points[node.point].shape, Shape::Loop { .. }) {
            return Some(vec![at]);
        }
        let is_test = |&child: &usize| {
            let child = &self.nodes[child];
            points[child.point].yields == Yields::Boolean && !matches!(child.remark, Some(Remark::For(_)))
        };
        let (tests, operands): (Vec<usize>, Vec<usize>) = self.children(at).partition(is_test);
        let below = tests.into_iter().rev().chain(operands).find_map(|child| self.way_from(child, points));
        let mut way = below.or_else(|| node.input.as_ref().map(|_| Vec::new()))?;
        way.push(at);
        Some(way)
    }
}
