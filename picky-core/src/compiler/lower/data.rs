//! Building and reading variants and lists. What is built of constants is itself a constant.

use super::Lowerer;
use super::builder::Destination;
use super::ir::{Atom, Operation, Repr, Test};
use crate::compiler::check::core::{Checked, Term};
use crate::compiler::interface::Linkage;
use crate::compiler::read::{Symbol, Symbols};
use crate::compiler::types::{DataId, Head, VariantId};

use crate::runtime::error::Span;
use crate::runtime::library::{Helper, Routine};
use crate::runtime::values::{Kind, Tag, Value, VariantNames};

/// The names of every variant, by tag.
pub(crate) fn variant_names(checked: &Checked, symbols: &Symbols, linkage: &Linkage) -> Vec<VariantNames> {
    let mut table = linkage.variants.clone();
    // A file of stubs may declare a datatype again, and its attributes then count for nothing.
    for (index, (datatype, &first)) in
        checked.types.datatypes.iter().zip(&linkage.first_tags).enumerate().rev()
    {
        let tags = first as usize..first as usize + datatype.variants.len();
        table.resize(table.len().max(tags.end), VariantNames::default());
        for (names, mut own) in table[tags].iter_mut().zip(datatype.variant_names(symbols)) {
            // No replacement can give away a secret.
            own.secrets.append(&mut names.secrets);
            // An Option and a Pair print by position.
            *names = if DataId(index as u32).is_built_in() {
                VariantNames { fields: Vec::new(), ..own }
            } else {
                own
            };
        }
    }
    table
}

pub(super) fn records(checked: &Checked, linkage: &Linkage, tags: usize) -> Vec<bool> {
    let mut is_record = vec![false; tags];
    for (index, (datatype, &first)) in checked.types.datatypes.iter().zip(&linkage.first_tags).enumerate() {
        if datatype.variants.len() == 1 && !DataId(index as u32).is_built_in() {
            is_record[first as usize] = true;
        }
    }
    is_record
}

impl<'c> Lowerer<'c> {
    pub(super) fn tag(&self, variant: VariantId) -> Tag {
        self.first_tags[variant.data.0 as usize] + variant.index as Tag
    }

    pub(super) fn object(&mut self, shape: Value, parts: Vec<Atom>, span: Span) -> Atom {
        let constants =
            parts.iter().map(|part| if let Atom::Constant(value) = part { Some(*value) } else { None });
        match constants.collect::<Option<Vec<Value>>>() {
            Some(values) if values.is_empty() => Atom::Constant(shape),
            Some(values) => Atom::Constant(self.out.constants.allocate(shape, &values)),
            None => self.compute(Operation::Object(shape, parts), Repr::Value, span),
        }
    }

    pub(super) fn variant(&mut self, tag: Tag, fields: Vec<Atom>, span: Span, destination: Destination) {
        let shape = Value::new(Kind::Data, tag, fields.len() as u32);
        if fields.iter().any(|field| matches!(field, Atom::Var(_))) {
            return self.finish_operation(Operation::Object(shape, fields), Repr::Value, span, destination);
        }
        let constant = self.object(shape, fields, span);
        self.finish(constant, span, destination);
    }

    pub(super) fn construct(
        &mut self,
        variant: VariantId,
        fields: &'c [(usize, Term)],
        span: Span,
        destination: Destination,
    ) {
        let atoms = self.fields_in_order(fields);
        self.variant(self.tag(variant), atoms, span, destination);
    }

    /// Computes the fields as they are written, and gives them as they are declared.
    pub(super) fn fields_in_order(&mut self, fields: &'c [(usize, Term)]) -> Vec<Atom> {
        let mut atoms = vec![Atom::Constant(Value::UNSET); fields.len()];
        for (at, field) in fields {
            atoms[*at] = self.atom(field);
        }
        atoms
    }

    fn datatype_of(&self, term: &Term) -> DataId {
        let Some(Head::Data(data)) = self.checked.types.head(term.ty) else {
            unreachable!("the checker has found the datatype of every field");
        };
        data
    }

    pub(super) fn select(
        &mut self,
        receiver: &'c Term,
        field: Symbol,
        term: &Term,
        destination: Destination,
    ) {
        let Some(selected) = self.checked.types.selected(receiver.ty, field) else {
            unreachable!("the checker has found every field");
        };
        let (data, receiver, span) = (selected.data, self.atom(receiver), term.span);
        if !selected.is_through_option {
            return self.select_from(receiver, data, field, self.repr(term.ty), span, destination);
        }
        self.if_some(receiver, span, destination, |lowerer, owner| {
            if !selected.is_wrapped() {
                return lowerer.select_from(owner, data, field, Repr::Value, span, destination);
            }
            let repr = lowerer.repr(selected.declared);
            let value =
                lowerer.receive(repr, |lowerer, to| lowerer.select_from(owner, data, field, repr, span, to));
            lowerer.variant(Value::SOME_TAG, vec![value], span, destination);
        });
    }

    /// Has `finish` go on with what an Option holds, or else finishes with `None`.
    pub(super) fn if_some(
        &mut self,
        option: Atom,
        span: Span,
        destination: Destination,
        finish: impl FnOnce(&mut Self, Atom),
    ) {
        self.block(|lowerer, end| {
            lowerer.alternative(end, |lowerer, none| {
                lowerer.break_if(Test::Variant(option, Value::SOME_TAG), false, none, span);
                let value =
                    lowerer.compute(Operation::Field(option, 0, Some(Value::SOME_TAG)), Repr::Value, span);
                finish(lowerer, value);
            });
            lowerer.finish(Atom::Constant(Value::NONE), span, destination);
        });
    }

    fn select_from(
        &mut self,
        receiver: Atom,
        data: DataId,
        field: Symbol,
        repr: Repr,
        span: Span,
        destination: Destination,
    ) {
        let variants = &self.checked.types[data].variants;
        self.effort.count_looks(4 * variants.len());
        let positions: Vec<Option<usize>> =
            variants.iter().map(|variant| variant.positions.get(&field).copied()).collect();
        if let Some(at) = positions[0].filter(|_| positions.iter().all(|&at| at == positions[0])) {
            let tag = Some(self.tag(VariantId { data, index: 0 }));
            let value = self.field(receiver, at, tag, repr, span);
            return self.finish(value, span, destination);
        }
        self.block(|lowerer, end| {
            for (index, at) in positions.into_iter().enumerate().filter_map(|(index, at)| Some((index, at?)))
            {
                lowerer.alternative(end, |lowerer, next| {
                    let tag = lowerer.tag(VariantId { data, index });
                    lowerer.break_if(Test::Variant(receiver, tag), false, next, span);
                    lowerer.finish_operation(
                        Operation::Field(receiver, at, Some(tag)),
                        repr,
                        span,
                        destination,
                    );
                });
            }
            let arguments = vec![receiver, lowerer.string(&lowerer.symbols[field])];
            lowerer.finish_operation(
                Operation::Routine(Routine::Helper(Helper::MissingField), arguments),
                repr,
                span,
                destination,
            );
        });
    }

    pub(super) fn update(
        &mut self,
        record: &'c Term,
        changes: &'c [(Symbol, Term)],
        span: Span,
        destination: Destination,
    ) {
        let (id, record) = (VariantId { data: self.datatype_of(record), index: 0 }, self.atom(record));
        let variant = &self.checked.types[id];
        let mut changed = vec![None; variant.fields.len()];
        for (field, value) in changes {
            changed[variant.positions[field]] = Some(self.atom(value));
        }
        let fields = changed.into_iter().zip(&variant.fields).enumerate().map(|(at, (changed, field))| {
            changed.unwrap_or_else(|| {
                self.compute(Operation::Field(record, at, Some(self.tag(id))), self.repr(field.ty), span)
            })
        });
        let fields = fields.collect();
        self.variant(self.tag(id), fields, span, destination);
    }

    pub(super) fn cons(&mut self, first: Atom, rest: Atom, span: Span) -> Atom {
        match (first, rest) {
            (Atom::Constant(_), Atom::Constant(list)) => {
                self.object(Value::new(Kind::List, 0, list.len() as u32 + 1), vec![first, rest], span)
            }
            _ => self.compute(Operation::Cons(first, rest), Repr::Value, span),
        }
    }

    pub(super) fn dict(&mut self, parts: &'c [Term], span: Span) -> Atom {
        let pairs = self.list(parts.chunks(2), span, |lowerer, entry| {
            let entry = lowerer.atoms(entry);
            lowerer.object(Value::new(Kind::Data, Value::PAIR_TAG, 2), entry, span)
        });
        let Atom::Constant(pairs) = pairs else { return self.helper(Helper::Dict, vec![pairs], span) };
        let cells = &self.out.constants.cells;
        let entries =
            self.out.constants.elements(pairs).map(|it| (cells[it.address()], cells[it.address() + 1]));
        Atom::Constant(self.constant_map(entries.collect(), span))
    }

    pub(super) fn set_of(&mut self, keys: &'c [Term], span: Span) -> Atom {
        let keys = self.list(keys, span, Self::atom);
        let Atom::Constant(keys) = keys else { return self.helper(Helper::Set, vec![keys], span) };
        let entries = self.out.constants.elements(keys).map(|key| (key, Value::PRESENT));
        Atom::Constant(self.constant_map(entries.collect(), span).as_set())
    }

    fn constant_map(&mut self, entries: Vec<(Value, Value)>, span: Span) -> Value {
        // Many keys can be one long String, which each comparison reads.
        self.effort.count_looks(entries.iter().map(|entry| entry.0.len() / 16).sum());
        if self.gives_up_at(span) { Value::EMPTY_MAP } else { self.out.constants.map(entries) }
    }

    /// A long list is built as its elements are computed, so that they need not all be held in variables.
    pub(super) fn list<E>(
        &mut self,
        elements: impl IntoIterator<Item = E>,
        span: Span,
        mut lower: impl FnMut(&mut Self, E) -> Atom,
    ) -> Atom {
        const HELD: usize = 8;
        let empty = Atom::Constant(Value::EMPTY_LIST);
        let (mut waiting, mut held, mut reversed) = (Vec::new(), 0, None);
        for element in elements {
            waiting.push(lower(self, element));
            held += usize::from(matches!(waiting.last(), Some(Atom::Var(_))));
            if held > HELD {
                let list = *reversed.get_or_insert_with(|| self.mutable(empty, Repr::Value, span));
                waiting
                    .drain(..)
                    .for_each(|atom| self.set(list, Operation::Cons(atom, Atom::Var(list)), span));
            }
        }
        match reversed {
            Some(list) => self.helper(Helper::ReverseFresh, vec![Atom::Var(list)], span),
            None => waiting.into_iter().rev().fold(empty, |rest, first| self.cons(first, rest, span)),
        }
    }
}
