//! Rule types, and rules. A module is checked once; each rule is then checked as one more definition, and taken out again.

use std::mem::{swap, take};

use foldhash::HashMap;

use super::core::{Body, Checked, LocalId, RuleType, Scheme, Term, TermKind};
use super::expect::Expected;
use super::scope::Scope;
use super::unit::Exports;
use super::{Checker, LinkedUnit, Meaning, Role, Sugar, Trace};
use crate::compiler::bounds::Bound;
use crate::compiler::diagnostic::{Diagnostics, Mistake, Namespace, Reason};
use crate::compiler::parse::syntax::{self, Expr};
use crate::compiler::read::{Name, Symbol, Symbols};
use crate::compiler::source::Sources;
use crate::compiler::types::{Checkpoint, DataId, Head, VariantId};
use crate::compiler::vocabulary::is_built_in;
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;

/// Whose names a text uses.
#[derive(Clone, Copy)]
pub(crate) enum Vocabulary {
    Author,
    /// A translation has helpers too, and can count on the library, as no definition hides that.
    Translator,
}

/// What the checker must remember of a module to check its rules.
pub(crate) struct Context {
    scopes: [Scope; 2],
    /// The definitions that a rule may use, each with its name in a translation.
    pub definitions: Vec<(GlobalId, Symbol)>,
    datatypes_with_field: HashMap<Symbol, Vec<DataId>>,
    variants_by_name: HashMap<Symbol, Vec<VariantId>>,
    visible_datatypes: Vec<DataId>,
    private: HashMap<Symbol, Span>,
    types: Checkpoint,
    locals: usize,
    patterns: HashMap<Box<str>, [i64; 3]>,
    /// The first position after the module's text.
    end: u32,
}

pub(crate) struct RuleBody<'r> {
    /// The place of its type among the module's.
    pub number: usize,
    pub parameters: Vec<Symbol>,
    pub expr: &'r Expr,
    pub weight: usize,
    pub vocabulary: Vocabulary,
    pub is_total: bool,
}

/// Checks a module that has rule types. Its tests have passed, so they are not kept.
pub(crate) fn check_module(
    units: &[LinkedUnit],
    (sources, symbols, diagnostics): (&Sources, &mut Symbols, &mut Diagnostics),
    sugar: Sugar,
) -> (Checked, Context) {
    let mut trace = Trace::new(false);
    let mut checker = Checker::new(sources, symbols, diagnostics, &mut trace, sugar);
    let (_, exports) = checker.check_units(units);
    let files: Vec<_> = units.iter().map(|linked| linked.role).zip(&exports).collect();
    let context = checker.context(&files);
    (Checked { tests: Vec::new(), ..checker.finish(None) }, context)
}

impl Checker<'_> {
    pub(super) fn check_rule_type(&mut self, rule: &syntax::RuleType) -> RuleType {
        let (mark, first) = (self.scope.mark(), LocalId(self.locals.len()));
        let mut parts = Vec::new();
        for written in rule.parameters.iter().map(|(_, ty)| ty).chain([&rule.result]) {
            let ty = self.annotation(written);
            if self.types.holds_code(ty) {
                let (name, found) = (self.spell(rule.name.symbol), self.show(ty));
                self.report(written.span, Mistake::RuleType { name, found });
            }
            parts.push(ty);
        }
        let parameters: Vec<Name> = rule.parameters.iter().map(|(name, _)| *name).collect();
        parameters.iter().zip(&parts).for_each(|(&name, &ty)| _ = self.bind_distinct(name, ty, first));
        self.scope.restore(mark);
        let (ty, doc) = (self.types.apply(Head::Function, &parts), rule.doc.clone());
        RuleType { name: rule.name, doc, promises: rule.promises, parameters, ty, result: rule.result.span }
    }

    fn context(&mut self, files: &[(Role, &Exports)]) -> Context {
        let names =
            |wanted: Role| files.iter().filter(move |file| file.0 == wanted).flat_map(|file| &file.1.names);
        let built_in: Vec<_> = self.scope.bindings().collect();
        let (mut author, mut shared) = (take(&mut self.scope), HashMap::default());
        // The type of a field may come from a file that the module does not import itself.
        for &(namespace, symbol, meaning) in names(Role::Import).chain(names(Role::Root)) {
            match meaning {
                Meaning::Constructor(variant) => {
                    let beside = shared.get(&symbol).and_then(|&earlier| self.beside(earlier, variant));
                    shared.insert(symbol, beside.unwrap_or(meaning));
                    author.bind(namespace, symbol, beside.unwrap_or(meaning));
                }
                Meaning::Datatype(_) => author.bind(namespace, symbol, meaning),
                _ => {}
            }
        }
        let mut translator = author.clone();
        for (namespace, symbol, meaning) in built_in.into_iter().chain(names(Role::Helpers).copied()) {
            translator.bind(namespace, symbol, meaning);
        }
        let mut definitions = Vec::new();
        let externs = (0..self.globals.len()).filter(|&at| matches!(self.globals[at].body, Body::Extern(_)));
        let usable = externs.chain((0..self.globals.len()).filter(|&at| self.globals[at].is_exported));
        for global in usable.rev().map(GlobalId).collect::<Vec<_>>() {
            let symbol = self.globals[global.0].name.symbol;
            if author.get(Namespace::Values, symbol).is_none() {
                let is_taken =
                    is_built_in(&self.symbols[symbol]) || translator.get(Namespace::Values, symbol).is_some();
                let alias = if is_taken {
                    self.symbols.intern(&format!("{}*", &self.symbols[symbol]))
                } else {
                    symbol
                };
                author.bind(Namespace::Values, symbol, Meaning::Global(global));
                translator.bind(Namespace::Values, alias, Meaning::Global(global));
                definitions.push((global, alias));
            }
        }
        Context {
            scopes: [author, translator],
            definitions,
            datatypes_with_field: take(&mut self.datatypes_with_field),
            variants_by_name: take(&mut self.variants_by_name),
            visible_datatypes: files.iter().flat_map(|file| &file.1.datatypes).copied().collect(),
            private: take(&mut self.private),
            types: self.types.checkpoint(),
            locals: self.locals.len(),
            patterns: self.patterns.clone(),
            end: self.sources.len() as u32,
        }
    }

    /// Takes up all that has been checked so far, or gives it back.
    fn exchange(&mut self, checked: &mut Checked, context: &mut Context, vocabulary: Vocabulary) {
        swap(&mut self.types, &mut checked.types);
        swap(&mut self.locals, &mut checked.locals);
        swap(&mut self.globals, &mut checked.globals);
        swap(&mut self.digits, &mut checked.digits);
        swap(&mut self.patterns, &mut checked.patterns);
        swap(&mut self.scope, &mut context.scopes[vocabulary as usize]);
        swap(&mut self.datatypes_with_field, &mut context.datatypes_with_field);
        swap(&mut self.variants_by_name, &mut context.variants_by_name);
        swap(&mut self.visible_datatypes, &mut context.visible_datatypes);
        swap(&mut self.private, &mut context.private);
    }

    /// R : (σ̄ -> τ)    Γ, x̄ : σ̄ ⊢ e ⇐ τ
    /// ─────────────────────────────────
    ///       Γ ⊢ e is a rule of R
    fn check_rule(&mut self, rule: &RuleType, body: &RuleBody<'_>) -> GlobalId {
        let (types, result) = self.types.as_function(rule.ty).expect("a rule type is a function");
        let (span, mark) = (body.expr.span, self.scope.mark());
        let names =
            rule.parameters.iter().zip(&body.parameters).map(|(name, &symbol)| Name { symbol, ..*name });
        let locals = names.zip(types).map(|(name, ty)| self.bind_local(name, Scheme::plain(ty))).collect();
        let term = self.top_level(span, |checker| {
            checker.check(body.expr, Expected::new(result, Reason::Result(rule.result)))
        });
        self.scope.restore(mark);
        let function = Term { kind: TermKind::Fun(locals, Box::new(term)), ty: rule.ty, span };
        let global = self.add_global(rule.name, Body::Term(function));
        self.globals[global.0].scheme = Scheme::plain(rule.ty);
        self.groups.push(super::Group {
            members: vec![global],
            is_recursive: false,
            is_total: self.is_total,
            only_reads: false,
        });
        self.check_literals(None);
        self.expand_json(None);
        global
    }
}

impl Context {
    /// Adds a rule to its module, as the function of the global that is returned.
    pub fn check_rule(
        &mut self,
        checked: &mut Checked,
        body: &RuleBody<'_>,
        (sources, symbols, diagnostics): (&Sources, &mut Symbols, &mut Diagnostics),
        sugar: Sugar,
    ) -> GlobalId {
        let mut trace = Trace::new(false);
        let mut checker = Checker::new(sources, symbols, diagnostics, &mut trace, sugar);
        checker.exchange(checked, self, body.vocabulary);
        checker.types.budget = Bound::CheckerWork.budget(sources.len());
        (checker.first_global, checker.weight, checker.is_total) =
            (checker.globals.len(), body.weight, body.is_total);
        let global = checker.check_rule(&checked.rules[body.number], body);
        checker.exchange(checked, self, body.vocabulary);
        checked.groups.append(&mut checker.groups);
        global
    }

    /// Leaves only what is settled.
    pub fn forget_rule(&mut self, checked: &mut Checked, had_errors: bool) {
        if checked.types.datatypes.len() > self.types.datatypes {
            let is_old = |data: DataId| (data.0 as usize) < self.types.datatypes;
            self.datatypes_with_field.values_mut().for_each(|all| all.retain(|&data| is_old(data)));
            self.variants_by_name.values_mut().for_each(|all| all.retain(|variant| is_old(variant.data)));
            self.datatypes_with_field.retain(|_, all| !all.is_empty());
            self.variants_by_name.retain(|_, all| !all.is_empty());
        }
        if checked.patterns.len() > self.patterns.len() {
            checked.patterns.retain(|pattern, _| self.patterns.contains_key(pattern));
        }
        checked.digits.retain(|&start, _| start < self.end);
        checked.types.go_back(&self.types, had_errors);
        checked.locals.truncate(self.locals);
        checked.globals.truncate(checked.settled.needs_host.len());
        checked.groups.truncate(checked.settled.groups);
    }
}
