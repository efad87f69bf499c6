//! Definitions, which stand in any order and are checked in the order of their dependencies.

use foldhash::HashMap;

use super::binding::{Declared, undelayed_use};
use super::core::{Body, Group, Term, TermKind};
use super::expect::Expected;
use super::{Checker, Meaning};
use crate::compiler::diagnostic::{AttributeMistake, Mistake, Namespace, Reason};
use crate::compiler::graph;
use crate::compiler::order::Arrange;
use crate::compiler::parse::References;
use crate::compiler::parse::syntax::{self, Definition, Expr};
use crate::compiler::types::{DataId, Head, Type};
use crate::compiler::vocabulary::{Attribute, Promises};
use crate::runtime::code::GlobalId;

/// A global that has yet to be checked.
struct Member<'s> {
    id: GlobalId,
    source: Source<'s>,
}

enum Source<'s> {
    Definition(&'s Definition),
    Default(DataId, &'s syntax::Field, Type),
}

impl Member<'_> {
    fn value(&self) -> Option<&Expr> {
        match self.source {
            Source::Definition(definition) => definition.value.as_ref(),
            Source::Default(_, field, _) => field.default.as_ref(),
        }
    }
}

impl Checker<'_> {
    /// Checks the definitions of a file and the defaults of its datatypes. Returns the global of each definition.
    pub(super) fn check_definitions(
        &mut self,
        unit: &syntax::Unit,
        datatypes: &[DataId],
        exports: bool,
    ) -> Vec<GlobalId> {
        let first = GlobalId(self.globals.len());
        let mut members: Vec<Member<'_>> =
            unit.definitions.iter().map(|it| self.add_definition(it, first, exports)).collect();
        let ids = members.iter().map(|member| member.id).collect();
        for (&data, declaration) in datatypes.iter().zip(&unit.datatypes) {
            let written = declaration.variants.iter().flat_map(|variant| &variant.fields);
            let declared = self.types[data].variants.iter().flat_map(|variant| &variant.fields);
            members.extend(written.zip(declared).filter_map(|(written, field)| {
                Some(Member { id: field.default?, source: Source::Default(data, written, field.ty) })
            }));
        }
        members.arrange_by_key(|member| self.globals[member.id.0].name.span);
        let places: HashMap<GlobalId, usize> =
            members.iter().enumerate().map(|(at, member)| (member.id, at)).collect();
        let edges = members.iter().map(|member| {
            let used = member.value().map(|value| self.globals_used(value)).unwrap_or_default();
            used.iter().filter_map(|global| places.get(global).copied()).collect()
        });
        let edges: Vec<Vec<usize>> = edges.collect();
        for component in graph::components(&edges) {
            let group: Vec<&Member<'_>> = component.iter().map(|&at| &members[at]).collect();
            self.check_group(&group, graph::is_cyclic(&component, &edges));
        }
        ids
    }

    fn add_definition<'s>(
        &mut self,
        definition: &'s Definition,
        first: GlobalId,
        exports: bool,
    ) -> Member<'s> {
        let name = definition.name;
        let id = self
            .add_global(name, Body::Extern(definition.extern_parameters.iter().map(|it| it.name).collect()));
        let global = &mut self.globals[id.0];
        (global.doc, global.is_rec) = (definition.doc.clone(), definition.is_rec);
        global.promises = definition.promises;
        global.is_exported = exports && definition.is_public && name.symbol != self.underscore;
        match self.scope.get(Namespace::Values, name.symbol) {
            Some(Meaning::Global(earlier)) if earlier >= first => {
                self.globals[id.0].is_exported = false;
                self.duplicate(name, self.globals[earlier.0].name.span);
            }
            _ if name.symbol == self.underscore => {}
            _ => self.scope.bind(Namespace::Values, name.symbol, Meaning::Global(id)),
        }
        Member { id, source: Source::Definition(definition) }
    }

    /// The definitions that an expression names, and the defaults that its constructions call.
    fn globals_used(&mut self, expr: &Expr) -> Vec<GlobalId> {
        let if_some =
            self.symbols.get("if-some").filter(|&name| self.scope.get(Namespace::Values, name).is_none());
        let References { names, constructions } = References::of(expr, self.symbols, if_some);
        let mut used = Vec::new();
        for name in names {
            if let Some(Meaning::Global(global)) = self.scope.get(Namespace::Values, name.symbol) {
                used.push(global);
            }
        }
        for (constructor, mut given) in constructions {
            given.arrange();
            // Types are not known yet, so a bare name may turn out to be any variant that has it and these fields.
            let variants = match self.lookup(constructor) {
                Some(Meaning::Constructor(variant)) if !self.is_contested(constructor) => vec![variant],
                _ => self.variants_named(constructor).to_vec(),
            };
            for variant in variants {
                self.spend(expr.span, 1 + self.types[variant].fields.len());
                if self.has_given_up {
                    return used;
                }
                if !given.iter().all(|field| self.types[variant].positions.contains_key(field)) {
                    continue;
                }
                let fields = self.types[variant].fields.iter();
                let omitted = fields.filter(|field| {
                    field.name.is_some_and(|name| given.binary_search(&name.symbol).is_err())
                });
                used.extend(omitted.filter_map(|field| field.default));
            }
        }
        used
    }

    /// Γ, x̄ : σ̄ ⊢ vᵢ ⇐ σᵢ
    /// ──────────────────────────────────────────
    /// Γ ⊢ {define xᵢ vᵢ} … ⊣ Γ, x̄ : gen(Γ, σ̄)
    fn check_group(&mut self, group: &[&Member<'_>], is_recursive: bool) {
        let (faults, mark) = (self.faults, self.types.mark());
        self.types.level += 1;
        let declared: Vec<Declared> = group.iter().map(|member| self.declare_member(member)).collect();
        for (member, declared) in group.iter().zip(&declared) {
            self.check_member(member, declared);
        }
        self.settle_group();
        self.types.level -= 1;
        group.iter().for_each(|member| self.note_defaults(member.id));
        self.types.default_numbers(mark);
        let members: Vec<GlobalId> = group.iter().map(|member| member.id).collect();
        for (member, declared) in group.iter().zip(&declared) {
            if let Source::Definition(definition) = member.source {
                self.globals[member.id.0].scheme =
                    self.generalise(declared.expected.ty, definition.name.span);
                self.check_promiser(definition, declared.expected.ty);
            }
        }
        if is_recursive {
            self.check_delayed(&members);
        }
        members.iter().for_each(|member| self.globals[member.0].is_faulty = self.faults > faults);
        self.groups.push(Group { members, is_recursive, is_total: self.is_total, only_reads: false });
    }

    /// Only a function has calls to make a promise about.
    fn check_promiser(&mut self, definition: &Definition, ty: Type) {
        let Promises { budget, is_infallible } = definition.promises;
        let Some(attribute) =
            budget.map(|_| Attribute::Budget).or(is_infallible.then_some(Attribute::Infallible))
        else {
            return;
        };
        if self.types.head(ty) != Some(Head::Function) && !self.types.is_error(ty) {
            let (name, found) = (self.spell(definition.name.symbol), self.show(ty));
            self.report(
                definition.name.span,
                Mistake::Attribute(AttributeMistake::NotAFunction { attribute, name, found }),
            );
        }
    }

    fn declare_member(&mut self, member: &Member<'_>) -> Declared {
        match member.source {
            Source::Definition(definition) => {
                // An extern has one Rust function behind it, so it cannot be generic.
                let annotation = definition.annotation.as_ref();
                let declared = match &definition.value {
                    None => Declared::plain(self.annotation_or_unknown(annotation)),
                    Some(value) => self.declare(annotation, value, definition.name.span),
                };
                self.globals[member.id.0].scheme = declared.scheme;
                declared
            }
            Source::Default(data, field, ty) => {
                self.spend(field.ty.span, 4 * self.types[data].parameters.len());
                self.add_hidden_terms(field.ty.span, self.types[data].parameters.len() / 16);
                if self.has_given_up {
                    return Declared::plain(Type::ERROR);
                }
                let parameters = self.types[data].parameters.clone();
                let rigids: Vec<_> =
                    parameters.iter().map(|&(name, _)| (name, self.types.rigid(name))).collect();
                let mut substitution =
                    parameters.iter().zip(&rigids).map(|(generic, rigid)| (generic.1, rigid.1)).collect();
                let ty = self.instantiate(field.ty.span, ty, &mut substitution);
                Declared {
                    rigids,
                    expected: Expected::new(ty, Reason::Annotation(field.ty.span)),
                    ..Declared::plain(ty)
                }
            }
        }
    }

    fn check_member(&mut self, member: &Member<'_>, declared: &Declared) {
        let Some(value) = member.value() else { return self.check_extern(member.id) };
        let term = self.check_declared(value, declared);
        let global = &mut self.globals[member.id.0];
        global.body = match member.source {
            Source::Definition(_) => Body::Term(term),
            Source::Default(..) => Body::Hidden(Term {
                ty: global.scheme.ty,
                span: term.span,
                kind: TermKind::Fun(Vec::new(), term.into()),
            }),
        };
    }

    /// Only data and opaque values cross to and from the host. A function from there could loop unseen.
    fn check_extern(&mut self, id: GlobalId) {
        let (name, ty) = (self.globals[id.0].name, self.globals[id.0].scheme.ty);
        for part in self.types.arguments(ty).to_vec() {
            if self.types.holds_code(part) {
                let (name_text, found) = (self.spell(name.symbol), self.show(part));
                return self.report(name.span, Mistake::ExternType { name: name_text, found });
            }
        }
    }

    fn check_delayed(&mut self, members: &[GlobalId]) {
        let mut sorted = members.to_vec();
        sorted.arrange();
        let is_member = |term: &Term| matches!(term.kind, TermKind::Global(global) if sorted.binary_search(&global).is_ok());
        let mut values = members.iter().filter_map(|member| self.globals[member.0].body.term());
        if let Some(at) = values.find_map(|value| undelayed_use(value, &is_member)) {
            let cycle = members.iter().map(|member| self.spell(self.globals[member.0].name.symbol)).collect();
            self.report(self.globals[members[0].0].name.span, Mistake::RecNotDelayed { cycle, at });
        }
    }
}
