//! Single values.

use std::rc::Rc;

use foldhash::HashMap;

use super::sizes::Shapes;
use super::{Extent, Measure, Part, Sizes, Summary};
use crate::compiler::check::core::{LocalId, Term};
use crate::compiler::interface::Interface;
use crate::compiler::proofs::algebra::{Atom, Bound, Fact, Facts, Linear, Path, Polynomial, Range};
use crate::compiler::proofs::recursive::RecursiveTypes;
use crate::compiler::types::VariantId;
use crate::runtime::code::GlobalId;

/// A later one has a greater number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub(super) usize);

#[derive(Clone)]
pub enum Node<'c> {
    Number(Linear),
    /// What holds if it is false, and if it is true.
    Boolean(Rc<[Vec<Fact>; 2]>),
    Built(VariantId, Rc<[Value]>),
    Function(Function<'c>),
    /// One of the values that some branches gave: where they parted, and the path at the end of each.
    Choice(Path, Rc<[(Path, Value)]>),
    /// Some value of a set.
    Among(Rc<Summary>),
}

#[derive(Clone, Copy)]
pub struct Function<'c> {
    pub parameters: &'c [LocalId],
    pub body: &'c Term,
    /// The call during which it was written or named.
    pub frame: usize,
    pub name: Option<Binder>,
}

/// The name of a function that may call itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binder {
    Global(GlobalId),
    Local(LocalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Attribute {
    Measure(Measure),
    /// The distance of a Number from zero.
    Magnitude,
    /// The nodes of recursive datatypes in it.
    Nodes,
    /// The place of its variant, or 1 for true.
    Variant,
}

impl Attribute {
    pub const NUMBER: Self = Self::Measure(Measure::Number);
    pub const LENGTH: Self = Self::Measure(Measure::Length);
    pub const TEXT: Self = Self::Measure(Measure::Text);
}

/// What decides a value. Two calls that agree on that compute the same value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Nothing,
    Parameter(Value),
    Unknown,
}

impl Source {
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, source) | (source, Self::Nothing) => source,
            _ if self == other => self,
            _ => Self::Unknown,
        }
    }
}

pub(super) struct Entry<'c> {
    pub node: Node<'c>,
    pub source: Source,
    /// How many values lie between it and one that rests on no other.
    depth: usize,
    /// The record that it is a field of.
    pub owner: Option<(Value, VariantId, usize)>,
}

pub(super) struct About {
    pub source: Source,
    pub owner: Option<(Value, Attribute)>,
    /// Its bounds above and below, if they say more than its range.
    pub bounds: Option<Rc<(Bound, Bound)>>,
}

pub struct Knowledge<'c> {
    pub facts: Facts,
    /// What is known where the analysis now stands.
    pub path: Path,
    pub sizes: Sizes,
    pub types: &'c RecursiveTypes<'c>,
    /// There is none in a proof of termination, where a Number has no limits and nothing needs a bound.
    pub interface: Option<&'c Interface>,
    pub(super) values: Vec<Entry<'c>>,
    pub(super) atoms: Vec<About>,
    pub(super) attributes: HashMap<(Value, Attribute), Linear>,
    pub(super) fields: std::collections::BTreeMap<(Value, Part), Value>,
    pub(super) halves: HashMap<Value, [Value; 2]>,
    pub(super) summaries: HashMap<Value, Rc<Summary>>,
    /// For a List, each test of all its elements: the atom that is 1 if they passed, and what they then are.
    pub(super) tested: HashMap<Value, Vec<(Atom, Rc<Summary>)>>,
    most_work: usize,
    pub unknown: Rc<Summary>,
    pub scalar: Rc<Summary>,
}

impl<'c> Knowledge<'c> {
    const DEEPEST: usize = 24;
    pub(super) const MOST_CASES: usize = 32;
    pub(super) const MOST_TESTS: usize = 4;

    pub fn new(types: &'c RecursiveTypes<'c>, interface: Option<&'c Interface>, most_work: usize) -> Self {
        let (facts, path, sizes, values, atoms, attributes, fields, halves, summaries) = Default::default();
        Polynomial::forget_effort();
        let unknown = Rc::new(Summary::unknown());
        let scalar = Rc::new(Summary::scalar());
        Self {
            facts,
            path,
            sizes,
            types,
            interface,
            values,
            atoms,
            attributes,
            fields,
            halves,
            summaries,
            tested: HashMap::default(),
            most_work,
            unknown,
            scalar,
        }
    }

    /// Whether it is a search for bounds, or else a proof of termination.
    pub fn seeks_bounds(&self) -> bool {
        self.interface.is_some()
    }

    pub(super) fn shapes(&self) -> Shapes<'c> {
        Shapes {
            interface: self.interface.expect("only a search for bounds has places"),
            is_recursive: self.types.flags(),
        }
    }

    pub fn spend(&self, work: usize) {
        // Once the work has run out, what is left unpaid keeps the algebra from doing more.
        let elsewhere =
            if self.is_exhausted() { 0 } else { self.sizes.looks.take() + Polynomial::take_effort() };
        self.facts.work.set(self.facts.work.get() + work + elsewhere);
    }

    /// Nothing that has been concluded since may be trusted.
    pub fn is_exhausted(&self) -> bool {
        self.facts.work.get() > self.most_work
    }

    pub fn exhaust(&self) {
        self.facts.work.set(self.facts.work.get().max(self.most_work + 1));
    }

    pub fn work_left(&self) -> usize {
        self.most_work.saturating_sub(self.facts.work.get())
    }

    pub fn next_value(&self) -> Value {
        Value(self.values.len())
    }

    pub fn add(&mut self, node: Node<'c>, source: Source) -> Value {
        self.spend(2);
        let depth = match &node {
            Node::Built(_, fields) => fields.iter().map(|it| 1 + self.values[it.0].depth).max(),
            Node::Choice(_, branches) => branches.iter().map(|it| 1 + self.values[it.1.0].depth).max(),
            _ => None,
        };
        self.values.push(Entry { node, source, depth: depth.unwrap_or(0), owner: None });
        let value = Value(self.values.len() - 1);
        if depth <= Some(Self::DEEPEST) {
            return value;
        }
        let summary = self.summarise(value);
        self.add(Node::Among(summary), source)
    }

    pub fn unknown(&mut self, source: Source) -> Value {
        self.add(Node::Among(self.unknown.clone()), source)
    }

    /// Some value of a set, if that has any.
    pub fn among(&mut self, summary: Rc<Summary>, source: Source) -> Option<Value> {
        (!summary.is_empty()).then(|| self.add(Node::Among(summary), source))
    }

    pub fn parameter(&mut self, summary: Rc<Summary>) -> Value {
        self.add(Node::Among(summary), Source::Parameter(self.next_value()))
    }

    pub fn number(&mut self, linear: Linear) -> Value {
        let source = self.source_of_linear(&linear);
        self.add(Node::Number(linear), source)
    }

    /// A value of which nothing is known but that it is small.
    pub fn scalar(&mut self, source: Source) -> Value {
        self.add(Node::Among(self.scalar.clone()), source)
    }

    pub fn built(&mut self, variant: VariantId, fields: &[Value]) -> Value {
        self.add(Node::Built(variant, fields.into()), self.source_of(fields))
    }

    pub fn boolean(&mut self, cases: [Vec<Fact>; 2], source: Source) -> Value {
        self.add(Node::Boolean(Rc::new(cases)), source)
    }

    /// The value of whichever branch was taken, if any gives one.
    pub fn choice(&mut self, start: Path, branches: Vec<(Path, Value)>) -> Option<Value> {
        let first = branches.first()?.1;
        let is_one = branches.iter().all(|branch| branch.1 == first);
        // A search for bounds has the ranges of a wide choice. A proof of termination has only its cases.
        if !is_one && branches.len() > Self::MOST_CASES && !self.seeks_bounds() {
            let groups = branches
                .chunks(Self::MOST_CASES)
                .filter_map(|it| Some((start, self.choice(start, it.to_vec())?)));
            let groups = groups.collect();
            return self.choice(start, groups);
        }
        Some(if is_one { first } else { self.add(Node::Choice(start, branches.into()), Source::Unknown) })
    }

    pub fn node(&self, value: Value) -> &Node<'c> {
        &self.values[value.0].node
    }

    pub fn source(&self, value: Value) -> Source {
        self.values[value.0].source
    }

    pub fn source_of(&self, values: &[Value]) -> Source {
        values.iter().fold(Source::Nothing, |source, &value| source.and(self.source(value)))
    }

    pub fn source_of_linear(&self, linear: &Linear) -> Source {
        linear.atoms().fold(Source::Nothing, |source, atom| source.and(self.atoms[atom.0].source))
    }

    pub fn record_of(&self, value: Value) -> Option<(Value, VariantId, usize)> {
        self.values[value.0].owner
    }

    pub fn owner_of(&self, atom: Atom) -> Option<(Value, Attribute)> {
        self.atoms[atom.0].owner
    }

    /// Goes on only if the facts may hold.
    pub fn assume(&mut self, facts: impl IntoIterator<Item = Fact>) -> Option<()> {
        facts.into_iter().try_for_each(|fact| {
            self.spend(1);
            (!fact.is_false()).then(|| self.path = self.facts.extend(self.path, fact))
        })
    }

    pub fn atom(&mut self, range: Range, source: Source, bounds: Option<(Bound, Bound)>) -> Atom {
        self.spend(2);
        self.atoms.push(About { source, owner: None, bounds: bounds.map(Rc::new) });
        self.facts.atom(range)
    }

    /// An atom within an extent.
    pub fn within(&mut self, Extent { range, above, below }: Extent, source: Source) -> Atom {
        let [low, high] = [&below, &above].map(|bound| self.sizes.greatest(bound) as i128);
        self.atom(range.meet(Range::new(-low, high)), source, Some((above, below)))
    }
}
