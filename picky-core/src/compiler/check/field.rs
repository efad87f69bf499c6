//! Named fields. Datatypes may share a field name, so a use waits until its receiver's type is known.

use super::Checker;
use super::core::{Term, TermKind};
use super::expect::Expected;
use crate::compiler::diagnostic::{Mistake, Reason, nearest};
use crate::compiler::read::Name;
use crate::compiler::types::{DataId, Head, Level, Node, Selected, Type};
use crate::compiler::vocabulary::Class;
use crate::runtime::error::Span;

#[derive(Clone, Copy)]
pub(super) enum Access {
    Select,
    /// By the `update` at this span.
    Update(Span),
}

/// A use of a field that is waiting.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    receiver: Type,
    field: Name,
    access: Access,
    /// What the context has made of the field's type meanwhile.
    ty: Type,
}

impl Checker<'_> {
    /// Γ ⊢ e ⇒ (T τ̄)    T ᾱ has a field f : σ
    /// ──────────────────────────────────────
    ///          Γ ⊢ e.f ⇒ σ[τ̄/ᾱ]
    ///
    /// From an `(Option (T τ̄))` it gives an Option of that, unless σ is declared as an Option already.
    /// From a Json, or an Option of one, it gives an `(Option Json)`.
    pub(super) fn synth_select(&mut self, receiver: Term, field: Name, span: Span) -> Term {
        let ty = self.field_type(receiver.ty, field, Access::Select);
        Term { kind: TermKind::Select(Box::new(receiver), field.symbol), ty, span }
    }

    /// `.f` is `{fun {r} r.f}`.
    pub(super) fn check_selector(&mut self, field: Name, expected: Expected) -> Term {
        let (receiver, result) = (self.types.unknown(), self.types.unknown());
        let ty = self.types.function(&[receiver], result);
        if self.expect(field.span, ty, expected) {
            let found = self.field_type(receiver, field, Access::Select);
            self.expect(field.span, found, Expected::new(result, expected.reason));
        }
        self.as_value(ty, field.span, |mut receiver| {
            TermKind::Select(Box::new(receiver.remove(0)), field.symbol)
        })
    }

    pub(super) fn field_type(&mut self, receiver: Type, field: Name, access: Access) -> Type {
        if self.waiting_level(receiver).is_none() {
            return self.known_field_type(receiver, field, access);
        }
        let ty = self.types.unknown();
        self.selections.push(Selection { receiver, field, access, ty });
        ty
    }

    /// The type that must have the field.
    fn owner(&self, receiver: Type) -> Type {
        self.types.inside_option(receiver).unwrap_or(receiver)
    }

    /// The level of a receiver that may yet turn out to be a datatype, or an Option of one.
    fn waiting_level(&self, receiver: Type) -> Option<Level> {
        match self.types.node(self.owner(receiver)) {
            Node::Unknown { level, class, .. } if Class::EQUATABLE.demands(class) => Some(level),
            _ => None,
        }
    }

    fn known_field_type(&mut self, receiver: Type, field: Name, access: Access) -> Type {
        let is_select = matches!(access, Access::Select);
        if is_select && self.is_json(receiver) {
            self.json.is_used = true;
            return self.option_of(self.owner(receiver));
        }
        let selected =
            self.types.selected(receiver, field.symbol).filter(|it| is_select || !it.is_through_option);
        let Some(selected @ Selected { data, owner, declared, .. }) = selected else {
            let owner = if is_select { self.owner(receiver) } else { receiver };
            let data = if let Some(Head::Data(data)) = self.types.head(owner) { Some(data) } else { None };
            if !self.types.is_error(self.owner(receiver)) && !self.has_given_up {
                self.unknown_field(field, Some(self.show(receiver)), data.as_slice());
            }
            return Type::ERROR;
        };
        self.trace.note_field(field, data);
        if let Access::Update(span) = access
            && self.types[data].variants.len() > 1
        {
            self.report(span, Mistake::UpdateOfVariants { found: self.show(receiver) });
        }
        self.spend(field.span, self.types[data].parameters.len() / 4);
        let ty = self.instantiate(field.span, declared, &mut self.types.arguments_of(data, owner));
        if selected.is_wrapped() { self.option_of(ty) } else { ty }
    }

    fn unknown_field(&mut self, field: Name, owner: Option<String>, candidates: &[DataId]) {
        let names = candidates.iter().flat_map(|&data| self.types[data].field_types.keys()).take(2_000);
        let mut known: Vec<String> = names.map(|&name| self.spell(name)).collect();
        let spelling = self.spell(field.symbol);
        let nearest = nearest(&spelling, known.iter().map(String::as_str));
        known.retain(|_| owner.is_some());
        self.report(field.span, Mistake::UnknownField { field: spelling, owner, nearest, known });
    }

    /// Applies `settle` to the uses that have waited since `from`, and keeps those for which it returns `false`.
    /// Returns whether it settled any.
    fn settle(&mut self, from: usize, mut settle: impl FnMut(&mut Self, Selection) -> bool) -> bool {
        let mut waiting = self.selections.split_off(from);
        let before = waiting.len();
        if let Some(first) = waiting.first() {
            self.spend(first.field.span, before);
        }
        waiting.retain(|&selection| !self.has_given_up && !settle(self, selection));
        self.selections.append(&mut waiting);
        self.selections.len() < from + before
    }

    fn settle_if_known(&mut self, Selection { receiver, field, access, ty }: Selection) -> bool {
        if self.waiting_level(receiver).is_some() {
            return false;
        }
        let declared = self.known_field_type(receiver, field, access);
        match access {
            Access::Select => self.expect(field.span, declared, Expected::new(ty, Reason::Context)),
            Access::Update(_) => {
                self.expect(field.span, ty, Expected::new(declared, Reason::Field(field.span)))
            }
        };
        true
    }

    pub(super) fn settle_known_selections(&mut self, from: usize) {
        while self.settle(from, Self::settle_if_known) {}
    }

    /// Before a binding is generalised, decides each use whose receiver would be generalised with it.
    ///
    /// A receiver of `outer` level or less belongs to an enclosing binding, so its use goes on waiting.
    pub(super) fn settle_selections(&mut self, from: usize, outer: Option<Level>) {
        if self.selections.len() == from {
            return;
        }
        let is_due = |checker: &Self, selection: Selection| checker.waiting_level(selection.receiver) > outer;
        loop {
            self.settle_known_selections(from);
            self.tie_to_receivers(from);
            let mut has_guessed = false;
            self.settle(from, |checker, selection| {
                if is_due(checker, selection)
                    && let [only] = checker.candidates(selection.field)[..]
                {
                    let instance = checker.types.fresh_instance(only);
                    checker.expect(
                        selection.field.span,
                        instance,
                        Expected::new(checker.owner(selection.receiver), Reason::Context),
                    );
                    has_guessed = true;
                }
                checker.settle_if_known(selection)
            });
            if !has_guessed {
                break;
            }
        }
        self.settle(from, |checker, selection| {
            if is_due(checker, selection) {
                checker.undecided(selection);
            }
            checker.settle_if_known(selection)
        });
    }

    /// Keeps the type of each waiting field from being generalised before that of its receiver.
    fn tie_to_receivers(&mut self, from: usize) {
        // A later use can tie the receiver of an earlier one, so this goes on until nothing moves.
        let levels = |checker: &Self| -> Vec<_> {
            checker.selections[from..]
                .iter()
                .map(|selection| checker.waiting_level(selection.receiver))
                .collect()
        };
        loop {
            let before = levels(self);
            self.settle(from, |checker, selection| {
                let Some(level) = checker.waiting_level(selection.receiver) else { return false };
                let tie = checker.types.unknown_at(level, Class::ANY);
                !checker.expect(selection.field.span, selection.ty, Expected::new(tie, Reason::Context))
            });
            if levels(self) == before {
                break;
            }
        }
    }

    /// The datatypes in scope that have a field.
    fn candidates(&mut self, field: Name) -> Vec<DataId> {
        self.spend(field.span, self.datatypes_with_field.get(&field.symbol).map_or(0, Vec::len) / 4);
        let all = self.datatypes_with_field.get(&field.symbol).into_iter().flatten().copied();
        all.filter(|&data| self.is_visible(data, field.span)).take(8).collect()
    }

    fn is_visible(&self, data: DataId, at: Span) -> bool {
        match self.types[data].scope {
            Some(scope) => scope.start <= at.start && at.end <= scope.end,
            None => data.is_built_in() || self.visible_datatypes.binary_search(&data).is_ok(),
        }
    }

    fn undecided(&mut self, Selection { receiver, field, .. }: Selection) {
        let candidates = self.candidates(field);
        if !candidates.is_empty() {
            let candidates =
                candidates.iter().map(|&data| self.spell(self.types[data].name.symbol)).collect();
            self.report(field.span, Mistake::AmbiguousField { field: self.spell(field.symbol), candidates });
        } else if !self.is_incomplete {
            let all = (0..self.types.datatypes.len() as u32).map(DataId);
            let visible: Vec<DataId> = all.filter(|&data| self.is_visible(data, field.span)).collect();
            self.unknown_field(field, None, &visible);
        }
        self.give_up_on(self.owner(receiver));
    }
}
