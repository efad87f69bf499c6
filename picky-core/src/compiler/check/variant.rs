//! Which variant a name means, where several datatypes have one of that name.

use super::{Checker, Meaning};
use crate::compiler::diagnostic::{Mistake, Namespace, nearest, quote_name};
use crate::compiler::read::{Name, Symbol, split_qualified};
use crate::compiler::types::{DataId, Head, Type, VariantId};

impl Checker<'_> {
    /// What a name means once `variant` has joined `earlier` in one scope, if qualifying can tell them apart.
    pub(super) fn beside(&self, earlier: Meaning, variant: VariantId) -> Option<Meaning> {
        let type_name = |variant: VariantId| self.types[variant.data].name.symbol;
        match earlier {
            Meaning::Constructor(first) if first == variant => Some(earlier),
            Meaning::Constructor(first) if type_name(first) != type_name(variant) => {
                Some(Meaning::SharedVariant(first))
            }
            Meaning::SharedVariant(_) => Some(earlier),
            _ => None,
        }
    }

    /// Every variant of this name that has been declared so far, in the order of their datatypes.
    pub(super) fn variants_named(&self, symbol: Symbol) -> &[VariantId] {
        self.variants_by_name.get(&symbol).map_or(&[], Vec::as_slice)
    }

    fn variant_of(&self, data: DataId, symbol: Symbol) -> Option<VariantId> {
        let variants = self.variants_named(symbol);
        variants.binary_search_by_key(&data, |variant| variant.data).ok().map(|at| variants[at])
    }

    /// `Status::Unknown` or `Status::Unknown?`
    pub(super) fn lookup_qualified(&self, owner: &str, member: &str) -> Option<Meaning> {
        let Meaning::Datatype(data) = self.scope.get(Namespace::Types, self.symbols.get(owner)?)? else {
            return None;
        };
        let variant = |spelling| self.variant_of(data, self.symbols.get(spelling)?);
        let predicate = || variant(member.strip_suffix('?')?).map(Meaning::Predicate);
        variant(member).map(Meaning::Constructor).or_else(predicate)
    }

    /// Whether a bare name is in scope as a constructor, and more than one datatype has it.
    pub(super) fn is_contested(&self, symbol: Symbol) -> bool {
        self.variants_named(symbol).len() > 1
            && matches!(
                self.scope.get(Namespace::Values, symbol),
                Some(Meaning::Constructor(_) | Meaning::SharedVariant(_) | Meaning::Ambiguous(..))
            )
    }

    /// Whether a bare name is that of two variants of one scope.
    pub(super) fn is_shared(&self, symbol: Symbol) -> bool {
        matches!(self.scope.get(Namespace::Values, symbol), Some(Meaning::SharedVariant(_)))
    }

    /// The contested variant's name, if `symbol` is its predicate.
    pub(super) fn contested_predicate(&self, symbol: Symbol) -> Option<Symbol> {
        let variant = self.symbols.get(self.symbols[symbol].strip_suffix('?')?)?;
        (self.is_contested(variant) && self.scope.get(Namespace::Values, symbol).is_none()).then_some(variant)
    }

    fn variant_in(&self, ty: Type, symbol: Symbol) -> Option<VariantId> {
        let Some(Head::Data(data)) = self.types.head(ty) else { return None };
        self.variant_of(data, symbol)
    }

    /// The constructor of this name that makes a `ty`, where there is a choice.
    pub(super) fn constructor_for(&self, symbol: Symbol, ty: Type) -> Option<Meaning> {
        self.is_contested(symbol).then(|| self.variant_in(ty, symbol))?.map(Meaning::Constructor)
    }

    /// The predicate of this name that takes a `subject`, where there is a choice.
    pub(super) fn predicate_for(&self, symbol: Symbol, subject: Type) -> Option<Meaning> {
        self.variant_in(subject, self.contested_predicate(symbol)?).map(Meaning::Predicate)
    }

    /// The constructor or predicate of this name that is a `ty`, where there is a choice.
    pub(super) fn value_for(&self, symbol: Symbol, ty: Type) -> Option<Meaning> {
        if self.types.head(ty) != Some(Head::Function) {
            return self.constructor_for(symbol, ty);
        }
        let parts = self.types.arguments(ty);
        self.constructor_for(symbol, *parts.last()?).or_else(|| self.predicate_for(symbol, parts[0]))
    }

    /// Takes the meaning that the type `guide` has chosen, or else the one in scope.
    pub(super) fn resolve_guided(
        &mut self,
        name: Name,
        chosen: Option<Meaning>,
        guide: Type,
    ) -> Option<Meaning> {
        let meaning = chosen.or_else(|| self.lookup(name.symbol));
        // The type that would have decided is lost to an earlier error.
        if matches!(meaning, Some(Meaning::SharedVariant(_))) && self.types.is_error(guide) {
            self.faults += 1;
            return None;
        }
        self.found(Namespace::Values, name, meaning)
    }

    pub(super) fn ambiguous_variant(&mut self, name: Name, first: VariantId) {
        let variants = self.variants_named(self.types[first].name.symbol);
        let visible = variants.iter().filter(|it| self.visible_datatypes.binary_search(&it.data).is_ok());
        let qualified = |it: &VariantId| {
            quote_name(&format!(
                "{}::{}",
                &self.symbols[self.types[it.data].name.symbol], &self.symbols[name.symbol]
            ))
        };
        let candidates = visible.take(2_000).map(qualified).collect();
        self.report(name.span, Mistake::AmbiguousVariant { name: self.spell(name.symbol), candidates });
    }

    /// Reports a qualified name that means nothing. Returns false if the name is bare.
    pub(super) fn unbound_qualified(&mut self, name: Name) -> bool {
        let spelling = self.symbols[name.symbol].to_owned();
        let Some((owner, member)) = split_qualified(&spelling) else { return false };
        let symbol = self.symbols.intern(owner);
        let variants = match self.scope.get(Namespace::Types, symbol) {
            Some(Meaning::Datatype(data)) => self.types[data].constructors(),
            None if Self::BUILT_IN_TYPES.contains(&owner) => &[],
            meaning => {
                self.found(Namespace::Types, Name { symbol, ..name }, meaning);
                return true;
            }
        };
        let names = variants.iter().take(2_000).map(|variant| variant.name.symbol);
        let known: Vec<String> = names.map(|symbol| self.spell(symbol)).collect();
        let variant = quote_name(member.strip_suffix('?').unwrap_or(member));
        let nearest = nearest(&variant, known.iter().map(String::as_str));
        self.report(name.span, Mistake::UnknownVariant { owner: quote_name(owner), variant, nearest, known });
        true
    }
}
