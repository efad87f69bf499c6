//! The linear expressions for a value's attributes, and its fields. Each is made when it is first asked for.

use std::rc::Rc;

use super::{Attribute, Extent, Knowledge, Measure, Node, Part, Source, Summary, Value};
use crate::compiler::order::FlatSet;
use crate::compiler::proofs::algebra::{Atom, Bound, Fact, Linear, Path, Range};
use crate::compiler::types::VariantId;

impl Knowledge<'_> {
    pub fn set(&mut self, value: Value, attribute: Attribute, linear: Linear) {
        if linear.is_modest() {
            self.attributes.insert((value, attribute), linear);
        }
    }

    pub(super) fn known(&self, value: Value, attribute: Attribute) -> Option<&Linear> {
        self.attributes.get(&(value, attribute))
    }

    pub fn attribute(&mut self, value: Value, attribute: Attribute) -> Linear {
        if let Some(known) = self.known(value, attribute) {
            return known.clone();
        }
        let linear = match (self.node(value).clone(), attribute) {
            (Node::Number(linear), Attribute::NUMBER) => return linear,
            (Node::Number(_) | Node::Boolean(_) | Node::Function(_), Attribute::Nodes) => return 0.into(),
            (Node::Built(variant, _), Attribute::Variant) => return (variant.index as i128).into(),
            (Node::Built(variant, fields), Attribute::Nodes) => {
                let nodes = self.nodes_of_variant(variant, fields.iter().copied().enumerate());
                if nodes.is_modest() { nodes } else { self.new_attribute(value, attribute).into() }
            }
            _ => self.new_attribute(value, attribute).into(),
        };
        self.attributes.insert((value, attribute), linear.clone());
        linear
    }

    /// The nodes of a variant itself, and of some of its fields.
    pub fn nodes_of_variant(
        &mut self,
        variant: VariantId,
        fields: impl Iterator<Item = (usize, Value)>,
    ) -> Linear {
        let types = self.types;
        let own = Linear::from(i128::from(types.is_recursive(variant.data)));
        let fields = fields.filter(|&(at, _)| types.field_may_hold_nodes(variant, at));
        fields.fold(
            own,
            |sum, (_, field)| {
                if sum.is_modest() { &sum + &self.attribute(field, Attribute::Nodes) } else { sum }
            },
        )
    }

    fn new_attribute(&mut self, value: Value, attribute: Attribute) -> Atom {
        let source = self.source(value);
        let atom = match attribute {
            Attribute::Magnitude => {
                let number = self.attribute(value, Attribute::NUMBER);
                // It is kept for every path, so its range may not rest on this one.
                self.along(Path::default(), |it| it.magnitude(&number))
            }
            Attribute::NUMBER if !self.seeks_bounds() => self.atom(Range::ALL, source, None),
            _ if !self.seeks_bounds() => self.atom(Range::NATURAL, source, None),
            Attribute::Measure(measure) => {
                let summary = self.summary_at_birth(value);
                let extent =
                    self.extent(&summary, measure).unwrap_or_else(|| Extent::length(Bound::default()));
                self.within(extent, source)
            }
            Attribute::Nodes => {
                let summary = self.summary_at_birth(value);
                self.atom(Range::NATURAL, source, Some((self.nodes_in(&summary), Bound::default())))
            }
            Attribute::Variant => self.atom(Range::NATURAL, source, None),
        };
        self.atoms[atom.0].owner = Some((value, attribute));
        let cases = match (self.node(value).clone(), attribute) {
            (_, Attribute::Magnitude) => return atom,
            (Node::Choice(start, branches), _) if branches.len() <= Self::MOST_CASES => {
                let case = |&(path, branch): &(Path, Value)| {
                    let own = self.attribute(branch, attribute).equals(&atom.into());
                    self.facts_between(start, path).into_iter().chain(own).collect()
                };
                branches.iter().map(case).collect()
            }
            (Node::Boolean(cases), Attribute::Variant) => cases
                .iter()
                .zip(0..)
                .map(|(facts, it)| [facts.clone(), Linear::from(atom).equals(&it.into())].concat())
                .collect(),
            (_, Attribute::Variant) if self.seeks_bounds() => {
                let variants: FlatSet<usize> =
                    self.summary_at_birth(value).variants.clone().unwrap_or_default();
                variants.into_iter().map(|it| Linear::from(atom).equals(&(it as i128).into())).collect()
            }
            _ => Vec::new(),
        };
        if !cases.is_empty() {
            self.facts.define(atom, vec![Fact::either(cases)]);
        }
        atom
    }

    /// Whether some facts may hold where the analysis now stands.
    pub fn is_possible(&mut self, facts: impl IntoIterator<Item = Fact>) -> bool {
        self.along(self.path, |it| it.assume(facts).is_some() && !it.facts.contradict(it.path))
    }

    pub fn proves_at_most(&self, low: &Linear, high: &Linear) -> bool {
        self.facts.is_at_most(&(low - high), 0, self.path)
    }

    /// The last few facts of a stretch of path, the earliest first.
    pub fn facts_between(&self, start: Path, end: Path) -> Vec<Fact> {
        let mut facts: Vec<Fact> = self.facts.since(start, end).take(24).cloned().collect();
        facts.reverse();
        facts
    }

    /// What holds if a Boolean is false, and if it is true.
    pub fn cases(&mut self, value: Value) -> Rc<[Vec<Fact>; 2]> {
        match self.node(value).clone() {
            Node::Boolean(cases) => cases,
            Node::Choice(start, branches) if branches.len() <= Self::MOST_CASES => {
                let own: Vec<_> = branches
                    .iter()
                    .map(|&(path, it)| (self.facts_between(start, path), self.cases(it)))
                    .collect();
                let either = |side: usize| {
                    vec![Fact::either(own.iter().map(|(way, it)| [&way[..], &it[side]].concat()).collect())]
                };
                // The Boolean is known by its cases from now on, so that shared branches are not opened again.
                let cases = Rc::new([either(0), either(1)]);
                self.values[value.0].node = Node::Boolean(cases.clone());
                cases
            }
            _ => {
                let truth = self.attribute(value, Attribute::Variant);
                Rc::new([vec![truth.at_most(&0.into())], vec![Linear::from(0).below(&truth)]])
            }
        }
    }

    /// The first element and the rest of a List, if it has been built or taken apart.
    pub fn halves(&self, list: Value) -> Option<[Value; 2]> {
        self.halves.get(&list).copied()
    }

    pub fn set_halves(&mut self, list: Value, halves: [Value; 2]) -> [Value; 2] {
        *self.halves.entry(list).or_insert(halves)
    }

    /// Another value with the same parts, and a length that is no greater.
    pub fn twin(&mut self, value: Value) -> Value {
        let mut summary = self.described(|known| known.summary_at_birth(value));
        self.spend(summary.width() / 8);
        if summary.extents.get(&Measure::Length).is_some_and(|length| length.range.low > 0) {
            Rc::make_mut(&mut summary).extents.values_mut().for_each(|length| length.range.low = 0);
        }
        self.add(Node::Among(summary), self.source(value))
    }

    /// A collection of these values and this length, which from now on is bounded by `above`.
    pub fn renamed_length(&mut self, mut summary: Rc<Summary>, length: &Linear, above: Bound) -> Value {
        let extent =
            Extent { range: self.facts.plain_range(length).meet(Range::LENGTH), ..Extent::length(above) };
        let atom = self.within(extent.clone(), Source::Unknown);
        self.facts.define(atom, Linear::from(atom).equals(length));
        Rc::make_mut(&mut summary).extents.insert(Measure::Length, extent);
        let value = self.add(Node::Among(summary), Source::Unknown);
        self.set(value, Attribute::LENGTH, atom.into());
        value
    }

    /// Notes that a choice that has just been made depends on nothing but this source.
    pub fn decided_by(&mut self, choice: Value, source: Source) -> Value {
        if choice.0 + 1 == self.values.len() && matches!(self.node(choice), Node::Choice(..)) {
            self.values[choice.0].source = source;
        }
        choice
    }

    /// A field of a value that is of this variant, unless it cannot be.
    pub fn field(&mut self, value: Value, variant: VariantId, at: usize) -> Option<Value> {
        let part = Part::Field(variant.index, at);
        if let Some(&known) = self.fields.get(&(value, part)) {
            return Some(known);
        }
        let field = match self.node(value).clone() {
            Node::Built(own, fields) => return (own == variant).then(|| fields[at]),
            Node::Choice(start, branches) => {
                self.spend(branches.len());
                let fields = branches
                    .iter()
                    .filter_map(|&(path, it)| Some((path, self.field(it, variant, at)?)))
                    .collect();
                self.choice(start, fields)?
            }
            Node::Among(summary) if self.seeks_bounds() => {
                self.among(self.part(&summary, part), self.source(value))?
            }
            _ => self.unknown(self.source(value)),
        };
        if matches!(self.node(value), Node::Among(_)) {
            self.values[field.0].owner = Some((value, variant, at));
        }
        self.fields.insert((value, part), field);
        Some(field)
    }
}
