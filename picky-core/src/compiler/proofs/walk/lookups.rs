//! What two lookups in one Map or Json say of each other, and when one in a List succeeds.

use foldhash::HashMap;

use super::Walker;
use crate::compiler::check::core::{Term, TermKind};
use crate::compiler::proofs::algebra::Linear;
use crate::compiler::proofs::knowledge::{Attribute, Node, Value};
use crate::compiler::read::Literal;
use crate::runtime::library::Idiom;

/// Two that are equal are the same key.
#[derive(PartialEq, Eq, Hash)]
enum Key<'c> {
    Text(&'c str),
    Number(Linear),
    Other(Value),
}

#[derive(Default)]
pub(super) struct Lookups<'c> {
    /// What the first lookup of a key gave: `true` or `Some` is 1, and the others 0.
    presence: HashMap<(Value, Key<'c>), Linear>,
    /// The keys that have been looked up in each Json, with the nodes that each gave.
    members: HashMap<Value, Vec<(&'c str, Linear)>>,
}

impl<'c> Walker<'c> {
    pub(super) fn learn_from_lookup(
        &mut self,
        idiom: Option<Idiom>,
        terms: &'c [Term],
        values: &[Value],
        result: Value,
    ) -> Option<()> {
        if idiom == Some(Idiom::Column) && self.is_exact(values[0]) {
            let [entries, elements] =
                [values[0], result].map(|value| self.known.attribute(value, Attribute::LENGTH));
            return self.known.assume([entries.at_most(&elements)]);
        }
        if idiom == Some(Idiom::Nth) && self.seeks_failures() {
            return self.find_within(values[0], values[1], result);
        }
        let (Some(Idiom::DictGet | Idiom::DictHas | Idiom::JsonGet), &[key, map], true) =
            (idiom, values, self.known.seeks_bounds())
        else {
            return Some(());
        };
        let key = match (&terms[0].kind, self.known.node(key)) {
            (TermKind::Literal(Literal::String(text)), _) => Key::Text(text),
            (_, Node::Number(linear)) => Key::Number(linear.clone()),
            _ => Key::Other(key),
        };
        if let Key::Text(text) = key {
            self.known.spend(text.len() / 64);
            if idiom == Some(Idiom::JsonGet) && self.innermost.is_some() {
                self.share_among_members(map, text, result)?;
            }
        }
        // Only a failure is worth ruling out in this way.
        if !self.seeks_failures() {
            return Some(());
        }
        let own = self.known.attribute(result, Attribute::Variant);
        let first = self.lookups.presence.entry((map, key)).or_insert_with(|| own.clone());
        self.known.assume(own.equals(first))
    }

    /// A position that is known to lie within a List has an element.
    fn find_within(&mut self, position: Value, list: Value, element: Value) -> Option<()> {
        let (one, position) = (Linear::from(1), self.known.attribute(position, Attribute::NUMBER));
        let (length, presence) = (
            self.known.attribute(list, Attribute::LENGTH),
            self.known.attribute(element, Attribute::Variant),
        );
        let is_within = self.known.proves_at_most(&Linear::default(), &position)
            && self.known.proves_at_most(&(&position + &one), &length);
        self.known.assume(is_within.then(|| one.at_most(&presence)))
    }

    fn is_exact(&self, map: Value) -> bool {
        match self.known.node(map) {
            Node::Choice(_, branches) => branches.iter().all(|branch| self.exact.contains(&branch.1)),
            _ => self.exact.contains(&map),
        }
    }

    /// The values of different keys have no node in common, so a recursion may go into each.
    fn share_among_members(&mut self, json: Value, key: &'c str, member: Value) -> Option<()> {
        const MOST: usize = 6;
        let [whole, own] = [json, member].map(|value| self.known.attribute(value, Attribute::Nodes));
        let members = self.lookups.members.entry(json).or_default();
        members.retain(|&(other, _)| other != key);
        members.drain(..members.len().saturating_sub(MOST - 1));
        members.push((key, own));
        let all = members.iter().fold(Linear::default(), |sum, (_, nodes)| &sum + nodes);
        self.known.assume((members.len() > 1).then(|| all.below(&whole)))
    }
}
