//! Maps, Sets, and the functions of the library that only move elements.

use super::{Graph, Id, Known, Op, Operation, Shape, Sort};
use crate::runtime::values::Value;

impl Graph {
    /// Those of a Set or of a Map, as a List.
    pub fn keys(&mut self, collection: Id) -> Id {
        let (is_set, key) = (
            matches!(self.sorts[self[collection].sort], Shape::Set(_)),
            self.sorts.element(self[collection].sort),
        );
        let sort = self.sorts.list(key);
        self.known(if is_set { Known::SetKeys } else { Known::DictKeys }, &[collection], sort)
    }

    pub fn set_has(&mut self, key: Id, set: Id) -> Id {
        let keys = self.keys(set);
        self.member(key, keys)
    }

    /// An Option of the value of a key.
    pub fn lookup(&mut self, key: Id, map: Id) -> Id {
        let Shape::Map(_, value) = self.sorts[self[map].sort] else { return self.give_up(Sort::CODE) };
        let sort = self.sorts.option(value);
        self.known(Known::DictGet, &[key, map], sort)
    }

    /// A Map in which a later key wins.
    pub fn dict(&mut self, entries: &[(Id, Id)], sort: Sort) -> Id {
        let leading = entries.iter().take_while(|entry| self.is_constant(entry.0)).count();
        let mut sorted: Vec<(Id, Id)> = entries[..leading].iter().rev().copied().collect();
        self.arrange_constants(&mut sorted, |entry| entry.0);
        sorted.dedup_by_key(|entry| entry.0);
        let start =
            self.make(Op::Map, &sorted.into_iter().flat_map(<[Id; 2]>::from).collect::<Vec<_>>(), sort);
        entries[leading..]
            .iter()
            .fold(start, |map, &(key, value)| self.known(Known::DictSet, &[key, value, map], sort))
    }

    fn entries(&self, map: Id) -> Option<Vec<(Id, Id)>> {
        Some(self.parts_of(&Op::Map, map)?.chunks(2).map(|entry| (entry[0], entry[1])).collect())
    }

    /// One entry is in order whatever its key is.
    fn entries_in_order(&self, map: Id) -> Option<Vec<(Id, Id)>> {
        match self.parts_of(&Op::Library(Operation::Known(Known::DictSet)), map).as_deref() {
            Some(&[key, value, rest]) => self.entries(rest)?.is_empty().then(|| vec![(key, value)]),
            _ => self.entries(map),
        }
    }

    pub(super) fn simple_collection(&mut self, known: Known, parts: &[Id], sort: Sort) -> Option<Id> {
        let (&last, others) = parts.split_last()?;
        let again = |graph: &mut Self, last: Id| graph.known(known, &[others, &[last]].concat(), sort);
        let elements: Vec<Id> = match (known, others) {
            (Known::DictGet | Known::DictKeys | Known::SetKeys | Known::Drop, _)
                if self[last].op == Op::If =>
            {
                return self.in_branches(last, &again);
            }
            (Known::DictGet, &[key]) => return self.simple_lookup(key, last, sort),
            (Known::DictSet, &[key, value]) if self.is_constant(key) => {
                let entries = [self.entries(last)?, vec![(key, value)]].concat();
                return Some(self.dict(&entries, sort));
            }
            (Known::DictRemove, &[key]) if self.is_constant(key) => {
                let entries: Vec<_> =
                    self.entries(last)?.into_iter().filter(|entry| entry.0 != key).collect();
                return Some(self.dict(&entries, sort));
            }
            (Known::DictMerge, &[base]) => {
                let entries = [self.entries(base)?, self.entries(last)?].concat();
                return Some(self.dict(&entries, sort));
            }
            (Known::ListToDict, []) => {
                let tag = Value::PAIR_TAG;
                let pairs = self.parts_of(&Op::List, last)?;
                let entries: Vec<_> =
                    pairs.iter().map(|&pair| (self.field(tag, 0, pair), self.field(tag, 1, pair))).collect();
                return Some(self.dict(&entries, sort));
            }
            (Known::DictKeys, []) => self.entries_in_order(last)?.into_iter().map(|entry| entry.0).collect(),
            (Known::DictValues, []) => {
                self.entries_in_order(last)?.into_iter().map(|entry| entry.1).collect()
            }
            (Known::DictEntries, []) => {
                self.entries_in_order(last)?.into_iter().map(|(key, value)| self.pair(key, value)).collect()
            }
            (Known::Reverse, []) => self.parts_of(&Op::List, last)?.iter().rev().copied().collect(),
            (Known::Take | Known::Drop, &[count]) => {
                let count = usize::try_from(self.as_number(count)?.max(0)).unwrap_or(usize::MAX);
                return self.simple_cut(known, count, last);
            }
            _ => return None,
        };
        Some(self.make(Op::List, &elements, sort))
    }

    fn simple_cut(&mut self, known: Known, count: usize, list: Id) -> Option<Id> {
        let (pieces, sort) = (self.pieces(&Op::Append, list), self[list].sort);
        let elements =
            self.parts_of(&Op::List, pieces[0]).filter(|it| pieces.len() == 1 || count <= it.len())?;
        let (taken, left) = elements.split_at(count.min(elements.len()));
        if known == Known::Take {
            return Some(self.make(Op::List, taken, sort));
        }
        let left = self.make(Op::List, left, sort);
        Some(self.make(Op::Append, &[&[left], &pieces[1..]].concat(), sort))
    }

    fn simple_lookup(&mut self, key: Id, map: Id, sort: Sort) -> Option<Id> {
        let none = self.make(Op::Construct(Value::NONE_TAG), &[], sort);
        let (own, found, rest) = match (&self[map].op, &self[map].parts.clone()[..]) {
            (Op::Map, entries) => {
                return Some(entries.chunks(2).rfold(none, |later, entry| {
                    let (is_it, found) = (self.same(key, entry[0]), self.some(entry[1]));
                    self.choose(is_it, found, later)
                }));
            }
            (Op::Library(Operation::Known(Known::DictSet)), &[own, value, rest]) => {
                (own, self.some(value), rest)
            }
            (Op::Library(Operation::Known(Known::DictRemove)), &[own, rest]) => (own, none, rest),
            (Op::Library(Operation::Known(Known::DictMerge)), &[base, over]) => {
                let [base, over] = [base, over].map(|map| self.lookup(key, map));
                let (is_over, _) = self.unwrap(over);
                return Some(self.choose(is_over, over, base));
            }
            _ => return None,
        };
        let (is_it, otherwise) = (self.same(key, own), self.lookup(key, rest));
        Some(self.choose(is_it, found, otherwise))
    }

    /// Whether some element passes a test, in the List that a function of the library makes of these arguments.
    pub(super) fn exists_among(&mut self, known: Known, test: Id, arguments: &[Id]) -> Option<Id> {
        let among = |graph: &mut Self, set: Id| {
            let keys = graph.keys(set);
            graph.holds(Op::Exists, &[test, keys])
        };
        let (source, parts) = (*arguments.first()?, self[*arguments.first()?].parts.clone());
        let making = match (known, &self[source].op) {
            (Known::Unique, _) if !self.sorts.held_by(self[source].sort).loose => {
                return Some(self.holds(Op::Exists, &[test, source]));
            }
            (Known::SetKeys, &Op::Library(Operation::Known(making))) => making,
            _ => return None,
        };
        let (set, other) = match (making, &parts[..]) {
            (Known::ListToSet, &[list]) => return Some(self.holds(Op::Exists, &[test, list])),
            (Known::Union, &[left, right]) => {
                let either = [among(self, left), among(self, right)];
                return Some(self.or(&either));
            }
            (Known::SetAdd, &[key, set]) => {
                let either = [self.holds(Op::Gives, &[test, key]), among(self, set)];
                return Some(self.or(&either));
            }
            (Known::SetRemove, &[other, set]) | (Known::Intersection | Known::Difference, &[set, other]) => {
                (set, other)
            }
            _ => return None,
        };
        let keys = self.keys(set);
        Some(self.over(Op::Exists, keys, |graph, key| {
            let other = graph.lift(other, 1);
            let is_in_other =
                if making == Known::SetRemove { graph.same(key, other) } else { graph.set_has(key, other) };
            let is_kept = if making == Known::Intersection { is_in_other } else { graph.not(is_in_other) };
            graph.and(&[graph[test].parts[0], is_kept])
        }))
    }
}
