//! A record of what the checker did, for tools that show it.

use super::Checker;
use super::core::LocalId;
use super::scope::Meaning;
use crate::compiler::diagnostic::Namespace;
use crate::compiler::read::Name;
use crate::compiler::types::{DataId, Datatype, Type};
use crate::runtime::error::Span;

/// A typing rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Literal,
    Variable,
    Capture,
    Selector,
    Select,
    Fun,
    Call,
    Construct,
    List,
    Dict,
    Set,
    Format,
    Update,
    StreamCons,
    Let,
    Rec,
    If,
    IfSome,
    Implies,
    Logic,
    Ann,
    WithType,
    Cases,
    Invalid,
}

/// One use of a rule: `Γ ⊢ e : τ`.
#[cfg_attr(not(feature = "tools"), expect(dead_code, reason = "only the tools read it"))]
pub(crate) struct Step {
    pub rule: Rule,
    pub span: Span,
    /// The step that this is a premise of.
    pub conclusion: Option<usize>,
    /// The end of Γ, from which `Local::outer` leads to the rest.
    pub context: Option<LocalId>,
    /// The type that flowed down, if the context already knew something of it.
    pub expected: Option<Type>,
    pub ty: Type,
}

/// Records nothing unless it is on.
#[derive(Default)]
pub(crate) struct Trace {
    pub is_on: bool,
    /// In the order in which the checker began them.
    pub steps: Vec<Step>,
    /// What each use of a name meant.
    pub uses: Vec<(Span, Meaning)>,
    /// The datatype that each use of a field turned out to be of.
    pub fields: Vec<(Name, DataId)>,
    /// The definitions, datatypes and constructors that the first file can name.
    pub top_level: Vec<Meaning>,
    current: Option<usize>,
}

impl Trace {
    pub fn new(is_on: bool) -> Self {
        Self { is_on, ..Self::default() }
    }

    pub(super) fn begin(&mut self, rule: Rule, span: Span, context: Option<LocalId>, expected: Option<Type>) {
        if self.is_on {
            let conclusion = self.current.replace(self.steps.len());
            self.steps.push(Step { rule, span, conclusion, context, expected, ty: Type::ERROR });
        }
    }

    /// Names the current rule better, once the callee has shown which form a call is.
    pub(super) fn refine(&mut self, rule: Rule) {
        if let Some(current) = self.current {
            self.steps[current].rule = rule;
        }
    }

    pub(super) fn end(&mut self, ty: Type) {
        if let Some(current) = self.current {
            self.steps[current].ty = ty;
            self.current = self.steps[current].conclusion;
        }
    }

    pub(super) fn note_use(&mut self, span: Span, meaning: Meaning) {
        if self.is_on {
            self.uses.push((span, meaning));
        }
    }

    pub(super) fn note_field(&mut self, field: Name, data: DataId) {
        if self.is_on {
            self.fields.push((field, data));
        }
    }
}

impl Checker<'_> {
    /// Records what is in scope at the end of the first file.
    pub(super) fn note_top_level(&mut self) {
        if !self.trace.is_on {
            return;
        }
        let datatypes = self.types.datatypes.iter();
        let constructors = datatypes.clone().flat_map(Datatype::constructors).map(|variant| variant.name);
        let values = self.globals.iter().map(|global| global.name).chain(constructors);
        let names =
            values.map(|it| (Namespace::Values, it)).chain(datatypes.map(|it| (Namespace::Types, it.name)));
        self.trace.top_level = names
            .filter_map(|(namespace, it)| self.scope.get(namespace, it.symbol))
            .map(|meaning| match meaning {
                Meaning::SharedVariant(first) => Meaning::Constructor(first),
                other => other,
            })
            .collect();
    }
}
