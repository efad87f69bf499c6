//! Measures: the linear expressions over a function's parameters that its recursive calls may bring down.

use super::algebra::{Atom, Fact, Linear, Path, Range};
use super::knowledge::{Attribute, Knowledge, Source, Value};
use crate::compiler::order::{Arrange, FlatMap};
use crate::compiler::types::{Head, Type, VariantId};
use crate::runtime::error::Span;
use foldhash::HashMap;
use foldhash::HashSet;

/// A function of a recursive group, as one walk has seen it.
#[derive(Clone, Default)]
pub struct Member {
    pub parameters: Vec<(Value, Type)>,
    /// Where the walk of its body began.
    pub start: Path,
}

#[derive(Clone)]
pub struct Call {
    pub caller: usize,
    pub callee: usize,
    pub arguments: Vec<Value>,
    pub path: Path,
    pub span: Span,
}

/// What an atom says of a parameter.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Coordinate {
    /// An attribute of it, or of a field that some records lead to.
    Attribute(usize, Vec<(VariantId, usize)>, Attribute),
    /// Some function of it alone, which is named by the atom that first stood for it.
    Decided(usize, Atom),
    /// Nothing: it is the same throughout the recursion.
    Fixed,
}

/// The measures of each member of a group.
pub struct Measures<'g> {
    members: &'g [Member],
    calls: &'g [&'g Call],
    /// What came before these is the same throughout the recursion.
    first: (Value, Atom),
    /// The atom for each function of a value that has been met, and the other way.
    decided: HashMap<(Value, Atom), Atom>,
    names: HashMap<Atom, Atom>,
    pub of: Vec<Vec<Linear>>,
}

impl<'g> Measures<'g> {
    /// The sizes of the parameters, and the gaps that the tests on the way to each call keep open.
    pub fn new(
        members: &'g [Member],
        calls: &'g [&'g Call],
        first: (Value, Atom),
        known: &mut Knowledge<'_>,
    ) -> Self {
        let of = vec![Vec::new(); members.len()];
        let mut measures =
            Self { members, calls, first, decided: HashMap::default(), names: HashMap::default(), of };
        for (member, Member { parameters, .. }) in members.iter().enumerate() {
            for &(value, ty) in parameters {
                let length = match known.types.all.head(ty) {
                    Some(Head::List | Head::Map | Head::Set | Head::Stream) => Some(Attribute::LENGTH),
                    head => (head == Some(Head::String)).then_some(Attribute::TEXT),
                };
                for attribute in
                    length.into_iter().chain(known.types.may_hold_nodes(ty).then_some(Attribute::Nodes))
                {
                    measures.add(member, known.attribute(value, attribute), known);
                }
            }
        }
        let mut seen = HashSet::default();
        for call in calls.iter().take_while(|_| !known.is_exhausted()) {
            for end in known
                .facts
                .prefixes(members[call.caller].start, call.path)
                .take_while(|&end| seen.insert(end))
            {
                known.spend(1);
                match known.facts.latest(end) {
                    Fact::Natural(gap) => _ = measures.add(call.caller, gap.clone(), known),
                    // What `and` and `or` have shown: a gap may be open in every case.
                    Fact::Either(cases) => cases[0].iter().for_each(|fact| {
                        if let Fact::Natural(gap) = fact
                            && cases.iter().all(|case| case.iter().any(|it| it.is_like(gap)))
                        {
                            measures.add(call.caller, gap.clone(), known);
                        }
                    }),
                }
            }
        }
        measures.spread(known);
        measures
    }

    /// Adds guesses that no test spells out: each Number, its magnitude, the gap between two, and sums of sizes.
    pub fn widen(&mut self, known: &mut Knowledge<'_>) {
        const MOST_NUMBERS: usize = 5;
        for (member, Member { parameters, .. }) in self.members.iter().enumerate() {
            let mut numbers: Vec<Atom> = self.of[member].iter().flat_map(Linear::atoms).collect();
            let mut sums: FlatMap<Attribute, Linear> = FlatMap::default();
            for &(value, ty) in parameters {
                if known.types.all.head(ty) == Some(Head::Number) {
                    numbers.extend(known.attribute(value, Attribute::NUMBER).atoms());
                    self.add(member, known.attribute(value, Attribute::Magnitude), known);
                }
            }
            numbers.arrange();
            numbers.dedup();
            for (atom, (_, attribute)) in
                numbers.iter().filter_map(|&atom| Some((atom, known.owner_of(atom)?)))
            {
                let sum = &sums.get(&attribute).cloned().unwrap_or_default() + &atom.into();
                sums.insert(attribute, sum);
            }
            let [length, nodes] =
                [Attribute::LENGTH, Attribute::Nodes].map(|it| sums.get(&it).cloned().unwrap_or_default());
            // The last counts the turn that a work list gives to each child.
            for sum in [&length + &nodes, &(&nodes * 2) - &length].into_iter().chain(sums.values().cloned()) {
                self.add(member, sum, known);
            }
            numbers.retain(|&atom| {
                !matches!(known.owner_of(atom), None | Some((_, Attribute::Nodes | Attribute::Variant)))
            });
            let ends: Vec<Linear> =
                numbers.into_iter().take(MOST_NUMBERS).map(Linear::from).chain([0.into()]).collect();
            for (high, low) in ends.iter().flat_map(|high| ends.iter().map(move |low| (high, low))) {
                self.add(member, high - low, known);
            }
        }
        self.spread(known);
    }

    /// Gives each caller the measures of its callees, as it may be the one that moves what another tests.
    fn spread(&mut self, known: &mut Knowledge<'_>) {
        /// A cycle that adds one argument to another would give new ones without end.
        const MOST: usize = 64;
        let mut incoming = vec![Vec::new(); self.members.len()];
        self.calls.iter().for_each(|&call| incoming[call.callee].push(call));
        let all =
            self.of.iter().enumerate().flat_map(|(member, own)| (0..own.len()).map(move |at| (member, at)));
        let mut pending: Vec<(usize, usize)> = all.collect();
        while let Some((member, at)) = pending.pop().filter(|_| !known.is_exhausted()) {
            for call in &incoming[member] {
                let Some(moved) = self.at(member, &self.of[member][at].clone(), &call.arguments, known)
                else {
                    continue;
                };
                let is_permuted = moved.terms.len() == self.of[member][at].terms.len()
                    && moved.terms.iter().all(|it| it.1.abs() == 1);
                let is_wanted = is_permuted || call.caller != member && self.of[call.caller].len() < MOST;
                if is_wanted && self.add(call.caller, moved, known) {
                    pending.push((call.caller, self.of[call.caller].len() - 1));
                }
            }
        }
    }

    /// Says whether it is a new measure.
    fn add(&mut self, member: usize, measure: Linear, known: &Knowledge<'_>) -> bool {
        let measure = Linear { constant: 0, ..measure };
        known.spend(1 + self.of[member].len() / 8);
        let coordinates: Option<Vec<_>> =
            measure.atoms().map(|atom| self.coordinate(member, atom, known)).collect();
        let moves = |all: Vec<Coordinate>| {
            all.iter().any(|it| matches!(it, Coordinate::Attribute(.., it) if *it != Attribute::Variant))
        };
        let is_new =
            measure.is_modest() && coordinates.is_some_and(moves) && !self.of[member].contains(&measure);
        self.of[member].extend(is_new.then_some(measure));
        is_new
    }

    fn coordinate(&self, member: usize, atom: Atom, known: &Knowledge<'_>) -> Option<Coordinate> {
        // Parameters are made one after another.
        let position =
            |value: Value| self.members[member].parameters.binary_search_by_key(&value, |it| it.0).ok();
        let owner = known.owner_of(atom);
        if atom < self.first.1 || owner.is_some_and(|(value, _)| value < self.first.0) {
            return Some(Coordinate::Fixed);
        }
        if let Some((mut value, attribute)) = owner {
            let mut fields = Vec::new();
            let is_only = |&(_, variant, _): &(Value, VariantId, usize)| {
                known.types.all[variant.data].variants.len() == 1
            };
            while let Some((record, variant, at)) = known.record_of(value).filter(is_only) {
                fields.insert(0, (variant, at));
                value = record;
            }
            if let Some(parameter) = position(value) {
                return Some(Coordinate::Attribute(parameter, fields, attribute));
            }
        }
        // In a search for bounds, the range of a computed atom holds only on the path that computed it.
        match known.source_of_linear(&atom.into()) {
            _ if known.seeks_bounds() => None,
            // No test speaks of nodes, so the facts of a part's are no bound.
            _ if matches!(owner, Some((_, Attribute::Nodes))) => None,
            Source::Nothing => Some(Coordinate::Fixed),
            Source::Parameter(value) => {
                Some(Coordinate::Decided(position(value)?, *self.names.get(&atom).unwrap_or(&atom)))
            }
            Source::Unknown => None,
        }
    }

    /// A member's measure, for these arguments.
    pub fn at(
        &mut self,
        member: usize,
        measure: &Linear,
        arguments: &[Value],
        known: &mut Knowledge<'_>,
    ) -> Option<Linear> {
        known.spend(measure.terms.len());
        measure.terms.iter().try_fold(Linear::default(), |sum, &(atom, times)| {
            let own = match self.coordinate(member, atom, known)? {
                Coordinate::Fixed => atom.into(),
                Coordinate::Attribute(parameter, fields, attribute) => {
                    let argument = *arguments.get(parameter)?;
                    let value = fields
                        .into_iter()
                        .try_fold(argument, |it, (variant, at)| known.field(it, variant, at))?;
                    known.attribute(value, attribute)
                }
                Coordinate::Decided(parameter, name) => {
                    self.decided(name, *arguments.get(parameter)?, known).into()
                }
            };
            sum.combine(1, &own, times).filter(Linear::is_modest)
        })
    }

    fn decided(&mut self, name: Atom, argument: Value, known: &mut Knowledge<'_>) -> Atom {
        let source = Source::Parameter(argument);
        if known.source_of_linear(&name.into()) == source {
            return name;
        }
        let atom =
            *self.decided.entry((argument, name)).or_insert_with(|| known.atom(Range::ALL, source, None));
        self.names.insert(atom, name);
        atom
    }
}
