//! What names mean.

use super::Checker;
use super::core::{Local, LocalId, Scheme};
use crate::compiler::diagnostic::{Hint, Mistake, Namespace, guess};
use crate::compiler::read::{Name, Symbol, split_qualified};
use crate::compiler::types::{DataId, Type, VariantId};
use crate::compiler::vocabulary::{Keyword, feature_of};
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;
use crate::runtime::library::PrimitiveId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    Local(LocalId),
    Global(GlobalId),
    Constructor(VariantId),
    Predicate(VariantId),
    Primitive(PrimitiveId),
    Datatype(DataId),
    TypeVariable(Type),
    /// This variant and another of the same scope have the name.
    SharedVariant(VariantId),
    /// Two imports, at these spans, give the name.
    Ambiguous(Span, Span),
}

/// One table for each namespace, indexed by symbol, with a log of what each binding hid.
#[derive(Clone, Default)]
pub(super) struct Scope {
    tables: [Vec<Option<Meaning>>; 2],
    log: Vec<(Namespace, Symbol, Option<Meaning>)>,
    pub innermost: Option<LocalId>,
}

#[derive(Clone, Copy)]
pub(super) struct Mark(usize, Option<LocalId>);

impl Scope {
    pub fn get(&self, namespace: Namespace, symbol: Symbol) -> Option<Meaning> {
        self.tables[namespace as usize].get(symbol.index()).copied().flatten()
    }

    pub fn bind(&mut self, namespace: Namespace, symbol: Symbol, meaning: Meaning) {
        let table = &mut self.tables[namespace as usize];
        if table.len() <= symbol.index() {
            table.resize(symbol.index() + 64, None);
        }
        self.log.push((namespace, symbol, table[symbol.index()].replace(meaning)));
    }

    /// Each name that has been bound, and what it means now.
    pub fn bindings(&self) -> impl Iterator<Item = (Namespace, Symbol, Meaning)> {
        self.log
            .iter()
            .filter_map(|&(namespace, symbol, _)| Some((namespace, symbol, self.get(namespace, symbol)?)))
    }

    pub fn weight(&self) -> usize {
        size_of_val(&self.log[..])
    }

    pub fn mark(&self) -> Mark {
        Mark(self.log.len(), self.innermost)
    }

    pub fn restore(&mut self, Mark(len, innermost): Mark) {
        for (namespace, symbol, hidden) in self.log.drain(len..).rev() {
            self.tables[namespace as usize][symbol.index()] = hidden;
        }
        self.innermost = innermost;
    }
}

impl Checker<'_> {
    pub(super) const BUILT_IN_TYPES: &'static [&'static str] = &[
        "Number", "Float", "Boolean", "String", "List", "Map", "Set", "Stream", "Decimal", "Regex", "Time",
        "Duration", "Zone", "Ip", "Cidr", "Version",
    ];

    fn add_local(&mut self, name: Name, scheme: Scheme) -> LocalId {
        self.locals.push(Local { name, scheme, outer: self.scope.innermost });
        LocalId(self.locals.len() - 1)
    }

    /// A local that no name refers to.
    pub(super) fn hidden_local(&mut self, span: Span, ty: Type) -> LocalId {
        self.add_local(Name { symbol: self.underscore, span }, Scheme::plain(ty))
    }

    pub(super) fn bind_local(&mut self, name: Name, scheme: Scheme) -> LocalId {
        let local = self.add_local(name, scheme);
        self.bring_into_scope(local);
        local
    }

    pub(super) fn bring_into_scope(&mut self, local: LocalId) {
        let symbol = self.locals[local.0].name.symbol;
        if symbol != self.underscore {
            self.scope.bind(Namespace::Values, symbol, Meaning::Local(local));
            self.scope.innermost = Some(local);
        }
    }

    /// Binds one of the names of a parameter list or a pattern, whose first local is `first`.
    pub(super) fn bind_distinct(&mut self, name: Name, ty: Type, first: LocalId) -> LocalId {
        if let Some(Meaning::Local(earlier)) = self.scope.get(Namespace::Values, name.symbol)
            && earlier >= first
        {
            self.duplicate(name, self.locals[earlier.0].name.span);
            return self.bind_local(name, Scheme::plain(Type::ERROR));
        }
        self.bind_local(name, Scheme::plain(ty))
    }

    pub(super) fn duplicate(&mut self, name: Name, first: Span) {
        self.report(name.span, Mistake::Duplicate { name: self.spell(name.symbol), first });
    }

    pub(super) fn lookup(&self, symbol: Symbol) -> Option<Meaning> {
        self.scope.get(Namespace::Values, symbol).or_else(|| {
            let spelling = &self.symbols[symbol];
            if let Some((owner, member)) = split_qualified(spelling) {
                return self.lookup_qualified(owner, member);
            }
            PrimitiveId::named(spelling).map(Meaning::Primitive).or_else(|| {
                match self.scope.get(Namespace::Values, self.symbols.get(spelling.strip_suffix('?')?)?)? {
                    Meaning::Constructor(variant) => Some(Meaning::Predicate(variant)),
                    ambiguous @ (Meaning::Ambiguous(..) | Meaning::SharedVariant(_)) => Some(ambiguous),
                    _ => None,
                }
            })
        })
    }

    /// Reports a name that has no one meaning.
    pub(super) fn found(
        &mut self,
        namespace: Namespace,
        name: Name,
        meaning: Option<Meaning>,
    ) -> Option<Meaning> {
        match meaning {
            Some(Meaning::Ambiguous(first, second)) => {
                self.report(
                    name.span,
                    Mistake::AmbiguousImport { name: self.spell(name.symbol), first, second },
                );
            }
            Some(Meaning::SharedVariant(first)) => self.ambiguous_variant(name, first),
            Some(meaning) => {
                self.trace.note_use(name.span, meaning);
                return Some(meaning);
            }
            None if self.is_incomplete || self.has_given_up || self.diagnostics.is_full() => self.faults += 1,
            None => self.unbound(namespace, name),
        }
        None
    }

    fn unbound(&mut self, namespace: Namespace, name: Name) {
        /// Enough for any real program, and few enough that a huge one with many errors is still quick.
        const CANDIDATES: usize = 2_000;
        if namespace == Namespace::Values && (self.unbound_qualified(name) || self.unbound_recursion(name)) {
            return;
        }
        let gated = feature_of(&self.symbols[name.symbol]).filter(|_| namespace == Namespace::Values);
        if let Some(feature) = gated.filter(|_| !self.private.contains_key(&name.symbol)) {
            return self.report(name.span, Mistake::Feature { name: self.spell(name.symbol), feature });
        }
        let bound = self.scope.log.iter().rev().filter(|entry| entry.0 == namespace).take(CANDIDATES);
        let mut candidates: Vec<&str> = bound.map(|entry| &self.symbols[entry.1]).collect();
        match namespace {
            Namespace::Types => candidates.extend(Self::BUILT_IN_TYPES),
            Namespace::Values => {
                candidates.extend(PrimitiveId::all().map(|primitive| primitive.get().names[0]));
                candidates.extend(Keyword::ALL.iter().map(|keyword| keyword.name()).chain(["true", "false"]));
            }
        }
        let spelling = self.spell(name.symbol);
        let other = if namespace == Namespace::Types { Namespace::Values } else { Namespace::Types };
        let private = self.private.get(&name.symbol).copied().filter(|_| namespace == Namespace::Values);
        let misplaced = self.scope.get(other, name.symbol).map(|_| Hint::OtherNamespace);
        let hint = private.map(Hint::Private).or(misplaced).or_else(|| guess(&spelling, candidates));
        self.report(name.span, Mistake::Unbound { namespace, name: spelling, hint });
    }
}
