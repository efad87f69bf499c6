//! Building values and taking them apart. The nodes of a value are its own, and those of its parts.

use std::rc::Rc;

use super::Walker;
use crate::compiler::check::core::{Term, TermKind};
use crate::compiler::diagnostic::Hazard;
use crate::compiler::order::Arrange;
use crate::compiler::proofs::algebra::{Bound, Fact, Linear, Path};
use crate::compiler::proofs::knowledge::{Attribute, Extent, Measure, Node, Part, Source, Summary, Value};
use crate::compiler::read::Symbol;
use crate::compiler::types::{DataId, Head, Type, VariantId};
use crate::runtime::error::Span;
use crate::runtime::library::{Form, Helper, Subject};

impl<'c> Walker<'c> {
    pub(super) fn construct(&mut self, variant: VariantId, fields: &'c [(usize, Term)]) -> Option<Value> {
        let mut values =
            fields.iter().map(|(at, field)| Some((*at, self.walk(field)?))).collect::<Option<Vec<_>>>()?;
        values.arrange();
        Some(self.known.built(variant, &values.into_iter().map(|(_, value)| value).collect::<Vec<_>>()))
    }

    pub(super) fn update(&mut self, record: &'c Term, changes: &'c [(Symbol, Term)]) -> Option<Value> {
        let (types, old) = (&self.program.checked.types, self.walk(record)?);
        let changes = changes
            .iter()
            .map(|(field, term)| Some((*field, self.walk(term)?)))
            .collect::<Option<Vec<_>>>()?;
        let Some(Head::Data(data)) = types.head(record.ty) else {
            return Some(self.known.unknown(Source::Unknown));
        };
        let variant = VariantId { data, index: 0 };
        self.open(old, variant, record.ty)?;
        self.known.spend(types[variant].fields.len() / 2);
        let mut fields = (0..types[variant].fields.len())
            .map(|at| self.known.field(old, variant, at))
            .collect::<Option<Vec<_>>>()?;
        for (field, value) in changes {
            types[variant].positions.get(&field).into_iter().for_each(|&at| fields[at] = value);
        }
        Some(self.known.built(variant, &fields))
    }

    /// What holds if a value is not of a variant, and if it is.
    pub(super) fn variant_test(&mut self, value: Value, variant: VariantId) -> [Vec<Fact>; 2] {
        let count = self.program.checked.types[variant.data].variants.len();
        if count == 1 {
            return [vec![Fact::never()], Vec::new()];
        }
        let (own, wanted) =
            (self.known.attribute(value, Attribute::Variant), Linear::from(variant.index as i128));
        let later = if variant.index + 1 == count {
            vec![Fact::never()]
        } else {
            vec![wanted.below(&own), own.below(&(count as i128).into())]
        };
        let earlier = if variant.index == 0 { Fact::never() } else { own.below(&wanted) };
        [vec![Fact::either(vec![vec![earlier], later])], own.equals(&wanted)]
    }

    /// Learns how the nodes of a value that is of this variant are shared among its fields.
    pub(super) fn open(&mut self, value: Value, variant: VariantId, ty: Type) -> Option<()> {
        let types = self.known.types;
        if matches!(self.known.node(value), Node::Built(..)) || !self.relates_nodes(ty) {
            return Some(());
        }
        let mut fields = Vec::new();
        self.known.spend(types.all[variant].fields.len() / 4);
        for at in (0..types.all[variant].fields.len()).filter(|&at| types.field_may_hold_nodes(variant, at)) {
            fields.push((at, self.known.field(value, variant, at)?));
        }
        let whole = self.known.attribute(value, Attribute::Nodes);
        // A sum of very many is left unfinished, so each field is also set beside the whole.
        let parts = self.known.nodes_of_variant(variant, fields.iter().copied());
        if parts.is_modest() {
            self.known.assume(whole.equals(&parts))?;
        }
        for (at, field) in fields {
            let alone =
                (!parts.is_modest()).then(|| self.known.nodes_of_variant(variant, [(at, field)].into_iter()));
            self.known.assume(alone.map(|alone| alone.at_most(&whole)))?;
            self.learn_least_nodes(field, types.all[variant].fields[at].ty)?;
        }
        Some(())
    }

    /// A node has at least itself, and a List of nodes one for each element.
    pub(super) fn learn_least_nodes(&mut self, value: Value, ty: Type) -> Option<()> {
        let least = match self.known.types {
            _ if !self.relates_nodes(ty) => return Some(()),
            types if types.is_node(ty) => 1.into(),
            types if types.is_forest(ty) => self.known.attribute(value, Attribute::LENGTH),
            _ => return Some(()),
        };
        let nodes = self.known.attribute(value, Attribute::Nodes);
        self.known.assume([least.at_most(&nodes)])
    }

    pub(super) fn field(&mut self, value: Value, variant: VariantId, at: usize) -> Option<Value> {
        let (types, field) = (self.known.types, self.known.field(value, variant, at)?);
        let are_children = types.is_recursive(variant.data)
            && types.is_forest(types.all[variant].fields[at].ty)
            || self.opened.contains(&value);
        let field = if are_children { self.children(field) } else { field };
        self.exact.extend(self.opened.contains(&value).then_some(field));
        Some(field)
    }

    pub(super) fn select(&mut self, receiver: &'c Term, field: Symbol, span: Span) -> Option<Value> {
        let (types, value) = (&self.program.checked.types, self.walk(receiver)?);
        let Some(selected) = types.selected(receiver.ty, field) else {
            return Some(self.known.unknown(Source::Unknown));
        };
        let from = |walker: &mut Self, record| {
            walker.select_from(record, selected.data, selected.owner, field, span)
        };
        if !selected.is_through_option {
            return from(self, value);
        }
        self.on_option(value, receiver.ty, None, |walker, record| {
            from(walker, record).map(|field| {
                if selected.is_wrapped() { walker.known.built(VariantId::SOME, &[field]) } else { field }
            })
        })
    }

    fn select_from(
        &mut self,
        value: Value,
        data: DataId,
        ty: Type,
        field: Symbol,
        span: Span,
    ) -> Option<Value> {
        let (variants, mut fork) = (&self.program.checked.types[data].variants, self.fork());
        self.known.spend(variants.len() / 4);
        for (index, own) in variants.iter().enumerate() {
            let (variant, at) = (VariantId { data, index }, own.positions.get(&field).copied());
            if at.is_none() && !self.seeks_failures() {
                continue;
            }
            let [_, is_it] = self.variant_test(value, variant);
            self.branch(&mut fork, |walker| {
                walker.known.assume(is_it)?;
                if at.is_none() {
                    let [variant, field] =
                        [own.name.symbol, field].map(|name| walker.program.symbols[name].to_owned());
                    walker.known.spend((variant.len() + field.len()) / 1_024);
                    walker.may_fail(span, Hazard::MissingField { variant, field }, Vec::new());
                }
                walker.open(value, variant, ty).and_then(|()| walker.field(value, variant, at?))
            });
        }
        let source = self.known.source(value);
        let is_partial = variants.iter().any(|own| !own.positions.contains_key(&field));
        let selected = if is_partial && source != Source::Unknown && !self.known.seeks_bounds() {
            self.merge_partial(fork)?
        } else {
            self.merge(fork)?
        };
        Some(self.known.decided_by(selected, source))
    }

    /// What `some` makes of an Option's value, or else `otherwise`, which is `None` by default.
    pub(super) fn on_option(
        &mut self,
        option: Value,
        ty: Type,
        otherwise: Option<Value>,
        some: impl FnOnce(&mut Self, Value) -> Option<Value>,
    ) -> Option<Value> {
        let (mut fork, [is_none, is_some]) = (self.fork(), self.variant_test(option, VariantId::SOME));
        self.branch(&mut fork, |walker| {
            walker
                .known
                .assume(is_none)
                .map(|()| otherwise.unwrap_or_else(|| walker.known.built(VariantId::NONE, &[])))
        });
        self.branch(&mut fork, |walker| {
            walker.known.assume(is_some).and_then(|()| walker.open(option, VariantId::SOME, ty))?;
            let value = walker.field(option, VariantId::SOME, 0)?;
            some(walker, value)
        });
        self.merge(fork)
    }

    /// Some element of a collection.
    pub(super) fn element(&mut self, collection: Value, source: Source) -> Option<Value> {
        let elements = self.known.elements(collection);
        self.known.among(elements, source)
    }

    /// A List of this length, whose elements are among these.
    pub(super) fn list(&mut self, length: Linear, elements: Rc<Summary>, source: Source) -> Value {
        self.list_with_nodes(length, (elements, None), source)
    }

    /// The same, perhaps with a bound on the nodes of all its elements together.
    pub(super) fn list_with_nodes(
        &mut self,
        length: Linear,
        (elements, nodes): (Rc<Summary>, Option<Bound>),
        source: Source,
    ) -> Value {
        let summary = self.known.described(|known| {
            let list = Summary::list(known.extent_of(&length), elements);
            known.trimmed(known.with_nodes(list, nodes))
        });
        let list = self.known.add(Node::Among(summary), source);
        self.known.set(list, Attribute::LENGTH, length);
        list
    }

    /// The first element and the rest of a List or a Stream that is not empty.
    pub(super) fn uncons(&mut self, list: Value, element: Type) -> Option<[Value; 2]> {
        let [first, rest] = match self.known.halves(list) {
            Some(halves) => halves,
            None => {
                let (source, length) =
                    (self.known.source(list), self.known.attribute(list, Attribute::LENGTH));
                // Each is described as the whole was at its birth, as it may be met again where other facts hold.
                let elements = self.known.along(Path::default(), |known| known.elements(list));
                let first = self.known.among(elements, source)?;

                let rest = self.known.twin(list);
                self.known.set(rest, Attribute::LENGTH, length + -1);
                self.known.set_halves(list, [first, rest])
            }
        };
        if self.relates_nodes(element) {
            let [whole, own, others] =
                [list, first, rest].map(|value| self.known.attribute(value, Attribute::Nodes));
            self.known.assume(whole.equals(&(&own + &others)))?;
            if self.known.types.is_node(element) {
                let length = self.known.attribute(rest, Attribute::LENGTH);
                self.known.assume([Linear::from(1).at_most(&own), length.at_most(&others)])?;
            }
        }
        Some([first, rest])
    }

    pub(super) fn cons(&mut self, first: Value, rest: Value, element: Type) -> Value {
        let (own, others) = (self.known.summarise(first), self.known.elements(rest));
        let elements = self.known.join(&own, &others);
        let length = self.known.attribute(rest, Attribute::LENGTH) + 1;
        let list = self.list(length, elements, self.known.source_of(&[first, rest]));
        self.add_up_nodes(list, &[first, rest], element);
        self.known.set_halves(list, [first, rest]);
        list
    }

    pub(super) fn add_up_nodes(&mut self, whole: Value, parts: &[Value], element: Type) {
        if self.known.types.may_hold_nodes(element) && parts.len() <= 8 {
            let nodes = parts
                .iter()
                .fold(Linear::default(), |sum, &part| &sum + &self.known.attribute(part, Attribute::Nodes));
            self.known.set(whole, Attribute::Nodes, nodes);
        }
    }

    /// The tail is computed at most once, so what it costs and how it fails are counted here.
    pub(super) fn stream_cons(&mut self, head: &'c Term, tail: &'c Term) -> Option<Value> {
        let (first, thunk) = (self.walk(head)?, self.callee(tail)?);
        let is_unguarded = self.known.path == Default::default();
        let outer = std::mem::replace(&mut self.clues.is_under_stream, is_unguarded);
        let (rest, mut tally) =
            self.aside(|walker| walker.call(thunk, &[], tail.span).map(|rest| walker.known.summarise(rest)));
        self.clues.is_under_stream = outer;
        // It runs later, when more may be live, and under any other calls.
        tally.space.peak = &tally.space.peak + &Bound::constant(self.deepest_stack);
        tally.space.kept = tally.space.peak.clone();
        self.tally.then(tally);
        let rest = rest.unwrap_or_else(|| Rc::new(Summary::list(Extent::exactly(0), Rc::default())));
        let rest = self.known.add(Node::Among(rest), Source::Unknown);
        Some(self.cons(first, rest, head.ty))
    }

    /// `list`, `set` and `dict`, which may be as wide as the text.
    pub(super) fn collection(&mut self, form: Form, terms: &'c [Term], span: Span) -> Option<Value> {
        let parts: &[Part] = match form {
            Form::Dict => &[Part::Key, Part::Element],
            Form::Set => &[Part::Key],
            _ => &[Part::Element],
        };
        let (count, mut source, mut first_few) = (terms.len() / parts.len(), Source::Nothing, Vec::new());
        let mut summary = Summary::measured(Measure::Length, Extent::exactly(count));
        summary.parts = parts.iter().map(|&part| (part, Rc::default())).collect();
        let is_needed = |term: &Term, walker: &Self| {
            walker.known.seeks_bounds() || !matches!(term.kind, TermKind::Literal(_))
        };
        for (term, part) in terms.iter().zip(parts.iter().cycle()) {
            if is_needed(term, self) {
                let value = self.walk(term)?;
                source = source.and(self.known.source(value));
                first_few.extend((first_few.len() <= 8).then_some(value));
                let own = self.known.summarise(value);
                summary.parts.insert(*part, self.known.join(&summary.parts[part], &own));
            }
        }
        if form != Form::List {
            summary.extents.values_mut().for_each(|length| length.range.low = length.range.low.min(1));
            if !terms.iter().all(|term| matches!(term.kind, TermKind::Literal(_))) {
                let keys = self.list((count as i128).into(), summary.parts[&Part::Key].clone(), source);
                self.pay_for(Helper::Set, Subject::Any, &[keys], span);
            }
        }
        let collection = self.known.add(Node::Among(self.known.trimmed(summary)), source);
        if count == 0 {
            self.known.set(collection, Attribute::Nodes, 0.into());
            self.known.set(collection, Attribute::LENGTH, 0.into());
            self.exact.insert(collection);
        }
        if form == Form::List {
            self.known.set(collection, Attribute::LENGTH, (count as i128).into());
            self.add_up_nodes(collection, &first_few, terms.first().map_or(Type::ERROR, |first| first.ty));
        }
        Some(collection)
    }
}
