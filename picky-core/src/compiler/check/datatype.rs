//! Declaring datatypes.

use std::collections::{BTreeMap, HashMap};

use super::core::{Body, Scheme, Term};
use super::expect::Expected;
use super::{Checker, Meaning};
use crate::compiler::diagnostic::{Namespace, Reason};
use crate::compiler::parse::syntax::{self, Expr};
use crate::compiler::read::{Name, Symbol};
use crate::compiler::types::{DataId, Datatype, Field, Type, Usage, Variant, VariantId};
use crate::compiler::vocabulary::{Notes, Representation};
use crate::runtime::error::Span;

/// Where each name of one kind was first declared.
type Declarations = HashMap<Symbol, Span>;

impl Checker<'_> {
    /// `(Option 'a)` is `[None] [Some 'a]`, and `(Pair 'a 'b)` is `[Pair [first : 'a] [second : 'b]]`.
    pub(super) fn declare_built_in_datatypes(&mut self) {
        let [option, none, some, pair, first, second, a, b] =
            ["Option", "None", "Some", "Pair", "first", "second", "'a", "'b"]
                .map(|name| Name { symbol: self.symbols.intern(name), span: Span::default() });
        let declarations = [
            (option, &[a][..], vec![(none, vec![]), (some, vec![None])]),
            (pair, &[a, b], vec![(pair, vec![Some(first), Some(second)])]),
        ];
        for (name, parameters, variants) in declarations {
            let data = self.add_datatype(name, parameters, None);
            self.types[data].usage.fill(Usage::HELD);
            for (name, fields) in variants {
                let fields = fields.into_iter().zip(&self.types[data].parameters);
                let fields =
                    fields.map(|(name, &(_, ty))| Field { name, notes: Notes::default(), ty, default: None });
                let variant = self.add_variant(data, name, Notes::default(), fields.collect());
                self.scope.bind(Namespace::Values, name.symbol, Meaning::Constructor(variant));
            }
        }
    }

    /// Γ, T, its constructors ⊢ e ⇐ τ    T is not in τ or Γ
    /// ────────────────────────────────────────────────────
    ///            Γ ⊢ {with-type {T …} e} ⇐ τ
    ///
    /// The type is a level deeper than every variable from outside, so unification makes the second check.
    pub(super) fn check_with_type(
        &mut self,
        datatype: &syntax::Datatype,
        body: &Expr,
        span: Span,
        expected: Expected,
    ) -> Term {
        let (mark, selections) = (self.scope.mark(), self.selections.len());
        self.types.level += 1;
        let outer = std::mem::replace(&mut self.types.datatype_level, self.types.level);
        self.declare_datatypes(std::slice::from_ref(datatype), Some(span));
        let body = self.check(body, expected);
        self.settle_selections(selections, Some(self.types.level - 1));
        (self.types.level, self.types.datatype_level) = (self.types.level - 1, outer);
        self.scope.restore(mark);
        body
    }

    /// Declares datatypes that may refer to one another, and leaves their names in scope.
    pub(super) fn declare_datatypes(
        &mut self,
        declarations: &[syntax::Datatype],
        scope: Option<Span>,
    ) -> Vec<DataId> {
        let (mut types, mut meanings) = (Declarations::new(), HashMap::new());
        let mut declared = Vec::with_capacity(declarations.len());
        for declaration in declarations {
            self.declare_once(&mut types, declaration.name);
            let data = self.add_datatype(declaration.name, &declaration.parameters, scope);
            (self.types[data].is_record, self.types[data].doc) =
                (declaration.is_record, declaration.doc.clone());
            (self.types[data].is_opaque, self.types[data].holds_opaque) =
                (declaration.is_opaque, declaration.is_opaque);
            self.types[data].representation = declaration.representation.clone();
            declared.push(data);
        }
        for (&data, declaration) in declared.iter().zip(declarations) {
            let (mut constructors, mut keys) = (Declarations::new(), Declarations::new());
            for variant in &declaration.variants {
                if !declaration.is_opaque && self.declare_once(&mut constructors, variant.name) {
                    self.declare_key(&mut keys, variant.name, &variant.notes);
                }
                let fields = self.fields(data, variant);
                let (symbol, id) = (
                    variant.name.symbol,
                    self.add_variant(data, variant.name, variant.notes.clone(), fields),
                );
                if !declaration.is_opaque {
                    let shared = meanings.get(&symbol).and_then(|&earlier| self.beside(earlier, id));
                    let meaning = shared.unwrap_or(Meaning::Constructor(id));
                    meanings.insert(symbol, meaning);
                    self.scope.bind(Namespace::Values, symbol, meaning);
                }
            }
        }
        self.check_datatype_rules(&declared, declarations);
        // Only now is it known which of their own parameters are keys.
        for (&data, declaration) in declared.iter().zip(declarations) {
            self.check_tagging(data, declaration);
            let written = declaration.variants.iter().flat_map(|variant| &variant.fields);
            let fields = self.types[data].variants.iter().flat_map(|variant| &variant.fields);
            for (written, ty) in written.zip(fields.map(|field| field.ty).collect::<Vec<_>>()) {
                self.check_keys_in(written.ty.span, ty);
            }
        }
        declared
    }

    fn declare_once(&mut self, declarations: &mut Declarations, name: Name) -> bool {
        let first = *declarations.entry(name.symbol).or_insert(name.span);
        if first != name.span {
            self.duplicate(name, first);
        }
        first == name.span
    }

    /// Keeps two fields or variants from having one name in exported data.
    fn declare_key(&mut self, keys: &mut Declarations, name: Name, notes: &Notes) {
        let key = notes.rename.as_ref().map_or(name.symbol, |rename| self.symbols.intern(rename));
        if let Some(first) = keys.insert(key, name.span) {
            self.duplicate(Name { symbol: key, ..name }, first);
        }
    }

    fn add_datatype(&mut self, name: Name, parameters: &[Name], scope: Option<Span>) -> DataId {
        let mut seen = Declarations::new();
        parameters.iter().for_each(|&parameter| _ = self.declare_once(&mut seen, parameter));
        let data = DataId(self.types.datatypes.len() as u32);
        let datatype = Datatype {
            name,
            doc: String::new(),
            is_record: false,
            is_opaque: false,
            representation: Representation::default(),
            level: self.types.level,
            scope,
            parameters: parameters.iter().map(|parameter| (parameter.symbol, self.types.generic())).collect(),
            variants: Vec::new(),
            field_types: BTreeMap::new(),
            holds_code: false,
            holds_opaque: false,
            usage: vec![Usage::default(); parameters.len()],
        };
        self.types.datatypes.push(datatype);
        self.scope.bind(Namespace::Types, name.symbol, Meaning::Datatype(data));
        data
    }

    fn fields(&mut self, data: DataId, variant: &syntax::Variant) -> Vec<Field> {
        let mark = self.scope.mark();
        // The `'a` of an enclosing function is not in scope in a field.
        for field in &variant.fields {
            field.ty.walk(&mut |part| {
                if let syntax::TypeKind::Variable(symbol) = part.kind {
                    self.scope.bind(Namespace::Types, symbol, Meaning::Datatype(data));
                }
            });
        }
        self.spend(variant.name.span, self.types[data].parameters.len());
        if !self.has_given_up {
            self.bind_type_variables(&self.types[data].parameters.clone());
        }
        let (mut names, mut keys) = (Declarations::new(), Declarations::new());
        let fields = variant.fields.iter().map(|field| {
            let ty = self.annotation(&field.ty);
            if let Some(name) = field.name.filter(|&name| self.declare_once(&mut names, name)) {
                self.declare_key(&mut keys, name, &field.notes);
                if let Some(&earlier) = self.types[data].field_types.get(&name.symbol) {
                    self.expect(field.ty.span, ty, Expected::new(earlier, Reason::SharedField(name.span)));
                }
            }
            let default = field.name.filter(|_| field.default.is_some()).map(|name| {
                let default = self.add_global(name, Body::Hidden(Term::invalid(name.span)));
                self.globals[default.0].scheme =
                    Scheme { ty: self.types.function(&[], ty), is_generic: true };
                default
            });
            Field { name: field.name, notes: field.notes.clone(), ty, default }
        });
        let fields = fields.collect();
        self.scope.restore(mark);
        fields
    }

    fn add_variant(&mut self, data: DataId, name: Name, notes: Notes, fields: Vec<Field>) -> VariantId {
        let named: Vec<(usize, Symbol, Type)> = fields
            .iter()
            .enumerate()
            .filter_map(|(at, field)| Some((at, field.name?.symbol, field.ty)))
            .collect();
        for &(_, symbol, ty) in &named {
            if let std::collections::btree_map::Entry::Vacant(entry) =
                self.types[data].field_types.entry(symbol)
            {
                entry.insert(ty);
                self.datatypes_with_field.entry(symbol).or_default().push(data);
            }
        }
        let variant = VariantId { data, index: self.types[data].variants.len() };
        let positions = named.iter().map(|&(at, symbol, _)| (symbol, at)).collect();
        self.types[data].variants.push(Variant { name, notes, fields, positions });
        if !self.types[data].is_opaque {
            self.variants_by_name.entry(name.symbol).or_default().push(variant);
        }
        variant
    }
}
