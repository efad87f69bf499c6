//! Values that have parts.

use super::Stock;
use crate::compiler::claims::formula::{Graph, Id, Known, Op, Shape, Sort};
use crate::runtime::values::JsonKind;

/// The levels of a value below which it is as simple as it can be.
pub const DEEPEST: usize = 7;

/// The level of the parts of a value. A record is no choice, and so does not count.
pub fn below(graph: &mut Graph, sort: Sort, depth: usize) -> usize {
    depth + usize::from(graph.sorts.variants(sort).len() != 1)
}

pub fn has_parts(graph: &Graph, sort: Sort) -> bool {
    matches!(
        graph.sorts[sort],
        Shape::List(_) | Shape::Set(_) | Shape::Map(..) | Shape::Json | Shape::Data(..)
    )
}

pub fn is_collection(graph: &Graph, sort: Sort) -> bool {
    matches!(graph.sorts[sort], Shape::List(_) | Shape::Set(_) | Shape::Map(..))
}

/// A Json of a Map, with its keys in their order.
pub fn object(graph: &mut Graph, map: Id) -> Id {
    let keys = graph.keys(map);
    let keys = graph.known(Known::Reverse, &[keys], graph[keys].sort);
    graph.make(Op::Construct(JsonKind::Object.tag()), &[map, keys], Sort::JSON)
}

/// A collection of so many elements, or the variant of this number.
pub fn built(
    graph: &mut Graph,
    sort: Sort,
    choice: usize,
    part: &mut dyn FnMut(&mut Graph, Sort) -> Option<Id>,
) -> Option<Id> {
    graph.spend(choice).then_some(())?;
    Some(match graph.sorts[sort] {
        Shape::List(element) | Shape::Set(element) => {
            let elements: Vec<Id> = (0..choice).map(|_| part(graph, element)).collect::<Option<_>>()?;
            let list = graph.list(&elements, element);
            if graph[list].sort == sort { list } else { graph.known(Known::ListToSet, &[list], sort) }
        }
        Shape::Map(key, value) => {
            let entries: Vec<_> =
                (0..choice).map(|_| Some((part(graph, key)?, part(graph, value)?))).collect::<Option<_>>()?;
            graph.dict(&entries, sort)
        }
        _ => match graph.sorts.variants(sort).get(choice) {
            None => graph.make(Op::Opaque, &[], sort),
            Some(variant) if variant.tag == JsonKind::Object.tag() => {
                let map = part(graph, variant.fields[0])?;
                object(graph, map)
            }
            Some(variant) if variant.tag == JsonKind::Numeral.tag() => return None,
            Some(variant) => {
                let fields: Vec<Id> =
                    variant.fields.iter().map(|&field| part(graph, field)).collect::<Option<_>>()?;
                graph.make(Op::Construct(variant.tag), &fields, sort)
            }
        },
    })
}

impl Stock {
    /// The choices for [`built`], in an order to try them.
    pub fn choices(&mut self, graph: &mut Graph, sort: Sort, depth: usize) -> Vec<usize> {
        let mut choices: Vec<usize> = match is_collection(graph, sort) {
            true if depth > 2 => vec![0, 1, 1, 2],
            true if self.dice.one_in(12) => return vec![4 + self.dice.below(9), 2, 1, 0],
            true => vec![0, 1, 1, 1, 2, 2, 3],
            false => (0..graph.sorts.variants(sort).len().max(1)).collect(),
        };
        self.dice.shuffle(&mut choices);
        let mut seen = foldhash::HashSet::default();
        choices.retain(|&choice| seen.insert(choice));
        choices
    }

    pub fn any(&mut self, graph: &mut Graph, sort: Sort, depth: usize) -> Option<Id> {
        if !has_parts(graph, sort) {
            return self.scalar(graph, sort, &[]);
        }
        if depth >= DEEPEST {
            return self.simplest(graph, sort);
        }
        let (choices, depth) = (self.choices(graph, sort, depth), below(graph, sort, depth));
        graph.enter().then_some(())?;
        let value = choices
            .into_iter()
            .find_map(|choice| built(graph, sort, choice, &mut |graph, part| self.any(graph, part, depth)));
        let result = value.unwrap_or_else(|| graph.junk(sort));
        graph.leave(result, sort);
        value
    }

    /// The one that nests least. A function has none.
    pub fn simplest(&mut self, graph: &mut Graph, sort: Sort) -> Option<Id> {
        const HIGHEST: usize = 64;
        (0..HIGHEST).find_map(|height| self.no_higher(graph, sort, height))
    }

    fn no_higher(&mut self, graph: &mut Graph, sort: Sort, height: usize) -> Option<Id> {
        if let Some(&known) = self.simplest.get(&(sort, height)) {
            return known;
        }
        let value = if has_parts(graph, sort) {
            let mut choices = 0..graph.sorts.variants(sort).len().max(1);
            choices.find_map(|choice| {
                built(graph, sort, choice, &mut |graph, part| {
                    self.no_higher(graph, part, height.checked_sub(1)?)
                })
            })
        } else {
            super::scalars::plainest(graph, sort)
        };
        *self.simplest.entry((sort, height)).or_insert(value)
    }
}
