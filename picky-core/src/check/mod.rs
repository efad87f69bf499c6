//! The checker: from syntax to the typed [`core`].
//!
//! It is bidirectional over Hindley-Milner inference. `check` pushes a type that the context knows down into an
//! expression (`Γ ⊢ e ⇐ τ`), so that an error lands on the smallest wrong part. `synth` finds the type of an
//! expression (`Γ ⊢ e ⇒ τ`). Whatever neither knows is a variable, which unification solves. Both return core terms.
//!
//! After an error the checker goes on with [`Type::ERROR`], which fits anywhere.

mod annotation;
mod binding;
mod call;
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
mod function;
mod pattern;
mod scope;
mod trace;
mod unit;

use foldhash::HashMap;

pub(crate) use scope::Meaning;
pub use trace::Rule;
pub(crate) use trace::Trace;
pub(crate) use unit::LinkedUnit;

use self::core::{Checked, Global, Group, Local, Test};
use crate::bounds::{Bound, Budget};
use crate::diagnostic::{Diagnostics, Mistake};
use crate::read::{Symbol, Symbols};
use crate::source::{Sources, Span};
use crate::types::{DataId, Type, Types};

/// Checks the files of a program, each of which follows those that it imports.
pub(crate) fn check(
    units: &[LinkedUnit],
    sources: &Sources,
    symbols: &mut Symbols,
    diagnostics: &mut Diagnostics,
    trace: &mut Trace,
) -> Checked {
    let mut checker = Checker {
        underscore: symbols.intern("_"),
        sources,
        symbols,
        diagnostics,
        trace,
        types: Types::new(Bound::CheckerWork.budget(sources.len())),
        coverage_budget: Bound::CoverageWork.budget(sources.len()),
        scope: scope::Scope::default(),
        locals: Vec::new(),
        globals: Vec::new(),
        groups: Vec::new(),
        tests: Vec::new(),
        selections: Vec::new(),
        datatypes_with_field: HashMap::default(),
        visible_datatypes: Vec::new(),
        private: HashMap::default(),
        faults: 0,
        is_total: false,
        is_incomplete: false,
        has_given_up: false,
    };
    checker.declare_built_in_datatypes();
    let result = checker.check_units(units);
    let Checker { types, locals, globals, groups, tests, .. } = checker;
    Checked { types, locals, globals, groups, tests, result }
}

struct Checker<'a> {
    sources: &'a Sources,
    symbols: &'a mut Symbols,
    diagnostics: &'a mut Diagnostics,
    trace: &'a mut Trace,
    underscore: Symbol,
    types: Types,
    coverage_budget: Budget,
    scope: scope::Scope,
    locals: Vec<Local>,
    globals: Vec<Global>,
    groups: Vec<Group>,
    tests: Vec<Test>,
    /// Uses of fields whose receivers' types are not known yet.
    selections: Vec<field::Selection>,
    datatypes_with_field: HashMap<Symbol, Vec<DataId>>,
    /// The datatypes that this file defines or imports, sorted.
    visible_datatypes: Vec<DataId>,
    /// The definitions of earlier files that are not `pub`.
    private: HashMap<Symbol, Span>,
    /// How many errors, and uses of things with errors, have been met.
    faults: usize,
    is_total: bool,
    is_incomplete: bool,
    /// A limit has been passed, so nothing more is checked.
    has_given_up: bool,
}

impl Checker<'_> {
    fn report(&mut self, span: Span, mistake: impl Into<Mistake>) {
        self.faults += 1;
        if !self.has_given_up {
            let mistake = mistake.into();
            self.has_given_up = matches!(mistake, Mistake::TooLarge(_));
            self.diagnostics.report(span, mistake);
            self.has_given_up |= self.diagnostics.is_full();
        }
    }

    /// Unwraps the result of a walk over a type, which may have passed a limit.
    fn within_bounds<T>(&mut self, span: Span, result: Result<T, Bound>) -> Option<T> {
        result.map_err(|bound| self.report(span, Mistake::TooLarge(bound))).ok()
    }

    fn instantiate(&mut self, span: Span, ty: Type, substitution: &mut Vec<(Type, Type)>) -> Type {
        let copy = self.types.instantiate(ty, substitution);
        self.within_bounds(span, copy).unwrap_or(Type::ERROR)
    }

    fn spell(&self, symbol: Symbol) -> String {
        self.symbols[symbol].to_owned()
    }
}
