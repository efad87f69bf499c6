//! The checker: from syntax to the typed [`core`].
//!
//! It is bidirectional over Hindley-Milner inference. `check` pushes a type that the context knows down into an
//! expression (`Γ ⊢ e ⇐ τ`), so that an error lands on the smallest wrong part. `synth` finds the type of an
//! expression (`Γ ⊢ e ⇒ τ`). Whatever neither knows is a variable, which unification solves. Both return core terms.
//!
//! After an error the checker goes on with [`Type::ERROR`], which fits anywhere.

mod alternative;
mod annotation;
mod binding;
mod blame;
mod build;
mod call;
mod chain;
mod construct;
pub(crate) mod core;
mod coverage;
mod datatype;
mod datatype_rules;
mod definition;
mod expect;
mod expr;
mod field;
mod form;
mod format;
mod function;
mod json;
mod keys;
mod literal;
mod pattern;
mod reader;
#[cfg(feature = "regex")]
mod replacement;
mod rule;
mod scope;
mod tagging;
mod trace;
mod unit;
mod variant;

use foldhash::HashMap;

#[cfg(feature = "tools")]
pub(crate) use annotation::built_in as built_in_type;
pub(crate) use rule::{Context, RuleBody, Vocabulary, check_module};
pub(crate) use scope::Meaning;
pub use trace::Rule;
pub(crate) use trace::Trace;
pub(crate) use unit::{LinkedUnit, Role};

use self::core::{Checked, Claim, Global, Group, Local, RuleType, Settled, Term, Test};
use crate::compiler::bounds::{Bound, Budget};
use crate::compiler::diagnostic::{Diagnostics, Mistake, quote_name};
use crate::compiler::read::{Symbol, Symbols};
use crate::compiler::source::Sources;
use crate::compiler::types::{DataId, Type, Types, VariantId};
use crate::runtime::error::Span;
use crate::runtime::extension::Feature;

/// What becomes of the forms that the core has only in pieces: `from-json`, a selector on a Json, a chain of comparisons.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sugar {
    Dissolved,
    /// Each is a call of a function that holds the pieces, so that reasons and coverage can pass over those.
    #[cfg_attr(not(feature = "why"), expect(dead_code, reason = "only code with probes needs it"))]
    Wrapped,
}

/// Checks the files of a program, each of which follows those that it imports.
pub(crate) fn check(
    units: &[LinkedUnit],
    sources: &Sources,
    symbols: &mut Symbols,
    diagnostics: &mut Diagnostics,
    trace: &mut Trace,
    sugar: Sugar,
) -> Checked {
    let mut checker = Checker::new(sources, symbols, diagnostics, trace, sugar);
    let (result, _) = checker.check_units(units);
    checker.finish(result)
}

struct Checker<'a> {
    sources: &'a Sources,
    symbols: &'a mut Symbols,
    diagnostics: &'a mut Diagnostics,
    trace: &'a mut Trace,
    sugar: Sugar,
    underscore: Symbol,
    types: Types,
    coverage_budget: Budget,
    scope: scope::Scope,
    locals: Vec<Local>,
    globals: Vec<Global>,
    groups: Vec<Group>,
    /// How many of the globals were checked on an earlier occasion. Their groups are not here.
    first_global: usize,
    rules: Vec<RuleType>,
    tests: Vec<Test>,
    claims: Vec<Claim>,
    digits: HashMap<u32, String>,
    patterns: HashMap<Box<str>, [i64; 3]>,
    /// Uses of fields whose receivers' types are not known yet.
    selections: Vec<field::Selection>,
    /// The values in this group that a `format` shows with a precision.
    precisions: Vec<format::Shown>,
    /// The String literals in this group whose types were not known.
    open_literals: Vec<(Span, expect::Expected)>,
    huge_literals: Vec<(Span, Type)>,
    gated: Vec<(Feature, &'static str)>,
    json: json::Uses,
    datatypes_with_field: HashMap<Symbol, Vec<DataId>>,
    variants_by_name: HashMap<Symbol, Vec<VariantId>>,
    /// The datatypes that this file defines or imports, sorted.
    visible_datatypes: Vec<DataId>,
    /// The definitions of earlier files that are not `pub`.
    private: HashMap<Symbol, Span>,
    /// The functions of `let`s that are being checked, innermost last.
    open_functions: Vec<binding::OpenFunction>,
    choices: blame::Choices,
    /// The bytes of syntax and terms, as estimated.
    weight: usize,
    /// How many errors have been reported, counting those that repeat an earlier one.
    reports: usize,
    /// How many errors, and uses of things with errors, have been met.
    faults: usize,
    is_total: bool,
    is_incomplete: bool,
    /// A limit has been passed, so nothing more is checked.
    has_given_up: bool,
}

impl<'a> Checker<'a> {
    fn new(
        sources: &'a Sources,
        symbols: &'a mut Symbols,
        diagnostics: &'a mut Diagnostics,
        trace: &'a mut Trace,
        sugar: Sugar,
    ) -> Self {
        Self {
            underscore: symbols.intern("_"),
            sources,
            symbols,
            diagnostics,
            trace,
            sugar,
            types: Types::new(Bound::CheckerWork.budget(sources.len())),
            coverage_budget: Bound::CoverageWork.budget(sources.len()),
            scope: scope::Scope::default(),
            locals: Vec::new(),
            globals: Vec::new(),
            groups: Vec::new(),
            first_global: 0,
            rules: Vec::new(),
            tests: Vec::new(),
            claims: Vec::new(),
            digits: HashMap::default(),
            patterns: HashMap::default(),
            selections: Vec::new(),
            precisions: Vec::new(),
            open_literals: Vec::new(),
            huge_literals: Vec::new(),
            json: json::Uses::default(),
            gated: Vec::new(),
            datatypes_with_field: HashMap::default(),
            variants_by_name: HashMap::default(),
            visible_datatypes: Vec::new(),
            open_functions: Vec::new(),
            choices: blame::Choices::default(),
            private: HashMap::default(),
            weight: 0,
            reports: 0,
            faults: 0,
            is_total: false,
            is_incomplete: false,
            has_given_up: false,
        }
    }

    fn finish(self, result: Option<Term>) -> Checked {
        let Self { types, locals, globals, groups, rules, tests, claims, digits, patterns, gated, .. } = self;
        Checked {
            types,
            locals,
            globals,
            groups,
            tests,
            claims,
            result,
            digits,
            patterns,
            gated,
            rules,
            settled: Settled::default(),
        }
    }

    fn report(&mut self, span: Span, mistake: impl Into<Mistake>) {
        self.faults += 1;
        if !self.has_given_up {
            // An annotation can be read more than once. Beyond that, a repeat costs as much as a new error.
            self.reports += 1;
            let is_endless = self.reports > 3 * Bound::Errors.limit();
            let mistake = if is_endless { Mistake::TooLarge(Bound::Errors) } else { mistake.into() };
            self.has_given_up = matches!(mistake, Mistake::TooLarge(_));
            self.diagnostics.report(span, mistake);
            self.has_given_up |= self.diagnostics.is_full();
            if self.has_given_up {
                // The forms that are still open then end quickly, as each walk over a type fails at once.
                self.types.budget = Budget::new(0);
            }
        }
    }

    /// Unwraps the result of a walk over a type, which may have passed a limit.
    fn within_bounds<T>(&mut self, span: Span, result: Result<T, Bound>) -> Option<T> {
        result.map_err(|bound| self.report(span, Mistake::TooLarge(bound))).ok()
    }

    /// Pays for work that can grow faster than the text does.
    fn spend(&mut self, span: Span, steps: usize) {
        let spent = self.types.spend(steps);
        self.within_bounds(span, spent);
        self.check_memory(span);
    }

    /// Accounts for terms that no form of the text stands for.
    fn add_hidden_terms(&mut self, span: Span, count: usize) {
        /// A term and its local. They count twice, as they are still there while the code is made.
        const WEIGHT: usize = 256;
        self.weight += count * WEIGHT;
        self.check_memory(span);
    }

    fn check_memory(&mut self, span: Span) {
        let tables = size_of_val(&self.locals[..])
            + size_of_val(&self.selections[..])
            + size_of_val(&self.open_literals[..])
            + self.scope.weight();
        if self.weight + self.types.weight() + 2 * tables > Bound::CheckerMemory.limit() {
            self.report(span, Mistake::TooLarge(Bound::CheckerMemory));
        }
    }

    fn instantiate(&mut self, span: Span, ty: Type, substitution: &mut Vec<(Type, Type)>) -> Type {
        let copy = self.types.instantiate(ty, substitution);
        self.within_bounds(span, copy).unwrap_or(Type::ERROR)
    }

    /// Decides all that still waits in a group, but for the types of numbers.
    fn settle_group(&mut self) {
        self.settle_selections(0, None);
        self.settle_json_arguments();
        self.settle_literals();
        self.settle_precisions();
    }

    /// Every term that is inside no other.
    fn roots<'t>(&'t self, result: Option<&'t Term>) -> impl Iterator<Item = &'t Term> {
        let tests = self.tests.iter().flat_map(|test| [&test.actual, &test.expected]);
        self.globals[self.first_global..]
            .iter()
            .filter_map(|global| global.body.term())
            .chain(tests)
            .chain(self.claims.iter().map(|claim| &claim.function))
            .chain(result)
    }

    fn spell(&self, symbol: Symbol) -> String {
        quote_name(&self.symbols[symbol])
    }
}
