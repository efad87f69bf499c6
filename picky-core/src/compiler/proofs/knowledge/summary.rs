//! Descriptions of many values at once.

use std::rc::Rc;

use super::sizes::{Place, bulk_of_json};
use super::{Interval, Knowledge, Value};
use crate::compiler::diagnostic::Unbounded;
use crate::compiler::interface::Ty;
use crate::compiler::order::FlatMap;
use crate::compiler::order::FlatSet;
use crate::compiler::proofs::algebra::{Bound, Range};
use crate::runtime::extension::{Extension, SECONDS_OF_TIME};
use crate::runtime::library::Weighing;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Measure {
    /// The value of a Number, the seconds of a Time or a Duration, or the rank of a Float or a Decimal.
    Number,
    /// The elements of a collection.
    Length,
    /// The scalar values of a String. Its bound is on the bytes too.
    Text,
    /// The nodes of a Json, or of all those in a collection. This and the next two have only a bound, and no range.
    Nodes,
    /// The bytes of the longest text in a Json, or of a pattern.
    Widest,
    /// The distance of a Decimal from zero, rounded up.
    Whole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    /// Of a List, or the value of a Map.
    Element,
    Key,
    /// By the place of its variant, and then its own.
    Field(usize, usize),
}

impl Part {
    pub const SOME: Self = Self::Field(1, 0);
}

/// How large a measure is.
#[derive(Clone, Debug, PartialEq)]
pub struct Extent {
    pub range: Range,
    pub above: Bound,
    /// A bound on its negation.
    pub below: Bound,
}

impl Extent {
    /// The seconds that a Time can have.
    pub const TIMES: Range = Range { low: SECONDS_OF_TIME[0] as i128, high: SECONDS_OF_TIME[1] as i128 };
    pub fn any_number() -> Self {
        Self {
            range: Range::NUMBER,
            above: Bound::Not(Unbounded::Number),
            below: Bound::Not(Unbounded::Number),
        }
    }

    /// One that only its range bounds.
    pub fn of_range(range: Range) -> Self {
        Self { range, ..Self::any_number() }
    }

    pub fn exactly(count: usize) -> Self {
        Self {
            range: Range::new(count as i128, count as i128),
            ..Self::length(Bound::constant(count as f64))
        }
    }

    pub fn length(above: Bound) -> Self {
        Self { range: Range::LENGTH, above, below: Bound::default() }
    }

    pub fn join(&self, other: &Self) -> Self {
        Self {
            range: self.range.hull(other.range),
            above: self.above.or(&other.above),
            below: self.below.or(&other.below),
        }
    }
}

/// A set of values. The default is the empty set.
///
/// The first two fields say where its values may come from. Each of the others, where it says anything, speaks for all.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    pub places: FlatSet<Place>,
    /// It may be any value with no more parts and bytes than this.
    pub anything: Option<Bound>,
    pub extents: FlatMap<Measure, Extent>,
    pub parts: FlatMap<Part, Rc<Self>>,
    pub variants: Option<FlatSet<usize>>,
    pub functions: FlatSet<Value>,
}

impl Summary {
    /// A deeper part is known only by its bulk.
    pub const DEEPEST: usize = 6;

    pub fn anything(bulk: Bound) -> Self {
        Self { anything: Some(bulk), ..Self::default() }
    }

    pub fn unknown() -> Self {
        Self::anything(Bound::Not(Unbounded::Size))
    }

    pub fn scalar() -> Self {
        Self::anything(Bound::constant(1.0))
    }

    pub fn of_place(place: Place) -> Self {
        Self { places: [place].into(), ..Self::default() }
    }

    pub fn measured(measure: Measure, extent: Extent) -> Self {
        Self { extents: FlatMap::from_iter([(measure, extent)]), ..Self::default() }
    }

    /// An operation whose result is no Number has none.
    pub fn number(extent: Extent) -> Self {
        Self::measured(Measure::Number, Extent { range: extent.range.meet(Range::NUMBER), ..extent })
    }

    pub fn list(length: Extent, element: Rc<Self>) -> Self {
        Self::measured(Measure::Length, length).with(Part::Element, element)
    }

    pub fn bounded(mut self, measure: Measure, above: Bound) -> Self {
        self.extents.insert(measure, Extent::length(above));
        self
    }

    pub fn with(mut self, part: Part, summary: Rc<Self>) -> Self {
        self.parts.insert(part, summary);
        self
    }

    /// A copy with each bound changed.
    pub fn with_bounds(&self, change: &mut dyn FnMut(&Bound) -> Bound) -> Rc<Self> {
        let mut copy = self.clone();
        let extents = copy.extents.values_mut().flat_map(|extent| [&mut extent.above, &mut extent.below]);
        extents.chain(&mut copy.anything).for_each(|bound| *bound = change(bound));
        copy.parts.values_mut().for_each(|part| *part = part.with_bounds(change));
        Rc::new(copy)
    }

    /// `None`, or `{Some value}`.
    pub fn optional(value: Rc<Self>) -> Self {
        let variants = Some([0].into_iter().chain((!value.is_empty()).then_some(1)).collect());
        Self { variants, ..Self::default() }.with(Part::SOME, value)
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it has values that only their origin describes.
    pub fn is_open(&self) -> bool {
        self.anything.is_some() || !self.places.is_empty()
    }

    /// The variants that it may be of, if not any.
    pub fn known_variants(&self) -> Option<FlatSet<usize>> {
        self.variants.clone().or_else(|| (!self.is_open()).then(FlatSet::default))
    }

    /// What copying it takes, without its parts.
    pub(super) fn width(&self) -> usize {
        self.places.len()
            + self.parts.len()
            + self.functions.len()
            + self.variants.as_ref().map_or(0, |variants| variants.len())
    }

    fn depth(&self) -> usize {
        1 + self.parts.values().map(|part| part.depth()).max().unwrap_or(0)
    }

    fn count(&self) -> usize {
        1 + self.parts.values().map(|part| part.count()).sum::<usize>()
    }
}

impl Knowledge<'_> {
    /// `None` if it has no values.
    pub fn extent(&self, summary: &Summary, measure: Measure) -> Option<Extent> {
        if let Some(extent) = summary.extents.get(&measure) {
            return Some(extent.clone());
        }
        let bounded = |bound| (!summary.is_empty()).then(|| Extent::length(bound));
        match measure {
            Measure::Number => summary.is_open().then(|| {
                let is_time = |&place: &Place| *self.sizes.type_of(place) == Ty::Extension(Extension::Time);
                Extent::of_range(if summary.places.last().is_some_and(is_time) {
                    Extent::TIMES
                } else {
                    Range::NUMBER
                })
            }),
            Measure::Length | Measure::Text => summary.is_open().then(|| {
                let sizes = summary.places.iter().map(|&place| Bound::from(place));
                Extent::length(
                    sizes.fold(summary.anything.clone().unwrap_or_default(), |most, size| most.or(&size)),
                )
            }),
            Measure::Nodes => bounded(self.nodes_in(summary)),
            Measure::Widest => bounded(self.longest(summary)),
            Measure::Whole => {
                let ranks =
                    self.extent(summary, Measure::Number).map_or(Range::NUMBER, |extent| extent.range);
                bounded(Bound::constant(Interval::of_decimals(ranks).magnitude().ceil()))
            }
        }
    }

    pub fn part(&self, summary: &Summary, part: Part) -> Rc<Summary> {
        summary.parts.get(&part).cloned().unwrap_or_else(|| {
            self.spend(summary.places.len() / 4);
            let parts: Vec<_> =
                summary.places.iter().map(|&place| self.sizes.part(place, part, self.shapes())).collect();
            // Only an argument of an open type has a part that its type does not show.
            let anything =
                if parts.contains(&None) { Summary::unknown().anything } else { summary.anything.clone() };
            Rc::new(Summary { places: parts.into_iter().flatten().collect(), anything, ..Summary::default() })
        })
    }

    pub fn join(&self, left: &Rc<Summary>, right: &Rc<Summary>) -> Rc<Summary> {
        self.spend(1);
        if left.is_empty() || right.is_empty() || Rc::ptr_eq(left, right) {
            return if left.is_empty() { right } else { left }.clone();
        }
        self.spend((left.width() + right.width()) / 8);
        let extent = |&measure: &Measure| {
            let extent = [left, right]
                .into_iter()
                .filter_map(|side| self.extent(side, measure))
                .reduce(|a, b| a.join(&b));
            Some((measure, extent?))
        };
        let parts: FlatSet<Part> = left.parts.keys().chain(right.parts.keys()).copied().collect();
        let part = |part: Part| (part, self.join(&self.part(left, part), &self.part(right, part)));
        let variants = left.known_variants().zip(right.known_variants()).map(|(left, right)| &left | &right);
        Rc::new(Summary {
            places: &left.places | &right.places,
            anything: [&left.anything, &right.anything]
                .into_iter()
                .flatten()
                .cloned()
                .reduce(|a, b| a.or(&b)),
            extents: left.extents.keys().chain(right.extents.keys()).filter_map(extent).collect(),
            parts: parts.into_iter().map(part).collect(),
            variants: variants.filter(|it| !it.is_empty()),
            functions: &left.functions | &right.functions,
        })
    }

    /// Forgets all but the bulk of one that has grown too large.
    pub fn trimmed(&self, summary: Summary) -> Rc<Summary> {
        let count = summary.count();
        self.spend(count / 16);
        let is_large = summary.depth() > Summary::DEEPEST || count > 500;
        Rc::new(if is_large { Summary::anything(self.bulk(&summary, 1.0)) } else { summary })
    }

    /// The parts of a value, however deep, where a byte counts as `per_byte`.
    pub fn bulk(&self, summary: &Summary, per_byte: f64) -> Bound {
        self.weigh(summary, Weighing::all(per_byte))
    }

    pub fn weigh(&self, summary: &Summary, weighing: Weighing) -> Bound {
        let own = Bound::constant(1.0);
        let told = match summary.extents.iter().next() {
            Some((Measure::Number, _)) => return own,
            Some((Measure::Text, extent)) => return &own + &extent.above.scaled(weighing.per_byte),
            _ => &own + &self.sum_over_parts(summary, &|part| self.weigh(part, weighing)),
        };
        let places = summary.places.iter().map(|&place| self.sizes.bulk(place, weighing, self.shapes()));
        let whole = places.chain(summary.anything.clone()).fold(told, |most, bulk| most.or(&bulk));
        match summary.extents.get(&Measure::Widest) {
            Some(widest) => whole.better(bulk_of_json(&self.nodes_in(summary), &widest.above, weighing)),
            None => whole,
        }
    }

    /// The nodes of recursive datatypes in a value. One that a program has built is known only by its bulk.
    pub fn nodes_in(&self, summary: &Summary) -> Bound {
        if let Some(nodes) = summary.extents.get(&Measure::Nodes).filter(|it| it.above.polynomial().is_some())
        {
            return nodes.above.clone();
        }
        let places = summary.places.iter().map(|&place| self.sizes.nodes(place, self.shapes()));
        let told = self.sum_over_parts(summary, &|part| self.nodes_in(part));
        places.chain(summary.anything.clone()).fold(told, |most, nodes| most.or(&nodes))
    }

    /// A collection that has at most so many nodes in all, if that is news.
    pub fn with_nodes(&self, collection: Summary, nodes: Option<Bound>) -> Summary {
        match nodes.filter(|nodes| nodes.at_scale() < self.nodes_in(&collection).at_scale()) {
            Some(nodes) => collection.bounded(Measure::Nodes, nodes),
            None => collection,
        }
    }

    fn sum_over_parts(&self, summary: &Summary, of: &dyn Fn(&Summary) -> Bound) -> Bound {
        self.spend(summary.parts.len());
        let each: Bound = summary.parts.values().filter(|part| !part.is_empty()).map(|part| of(part)).sum();
        let is_collection =
            summary.parts.contains_key(&Part::Element) || summary.parts.contains_key(&Part::Key);
        let count = self.extent(summary, Measure::Length).filter(|_| is_collection);
        count.map_or(each.clone(), |count| &each * &count.above)
    }

    /// The bytes of the longest text in some values, however deep.
    pub fn longest_within(&self, summary: &Summary) -> Bound {
        if summary
            .extents
            .keys()
            .any(|measure| matches!(measure, Measure::Number | Measure::Text | Measure::Widest))
        {
            return self.longest(summary);
        }
        self.spend(summary.parts.len());
        let places = summary.places.iter().map(|&place| self.sizes.longest_within(place, self.shapes()));
        let all = places.chain(summary.parts.values().map(|part| self.longest_within(part)));
        all.fold(summary.anything.clone().unwrap_or_default(), |most, bytes| most.or(&bytes))
    }

    /// The length of the longest String among some values.
    pub fn longest(&self, summary: &Summary) -> Bound {
        let widest = summary.extents.get(&Measure::Widest).filter(|it| it.above.polynomial().is_some());
        if let Some(extent) = summary.extents.get(&Measure::Text).or(widest) {
            return extent.above.clone();
        }
        let is_sized = |place: &&Place| match *self.sizes.type_of(**place) {
            Ty::Number | Ty::Float | Ty::Boolean => false,
            Ty::Extension(extension) => extension.known().size.1 > 0,
            _ => true,
        };
        let places = summary.places.iter().filter(is_sized).map(|&place| Bound::from(place));
        places.fold(summary.anything.clone().unwrap_or_default(), |most, size| most.or(&size))
    }
}
