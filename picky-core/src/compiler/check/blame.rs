//! Errors whose cause is an earlier choice of inference, which was sound but not what the author meant.
//!
//! Each choice is noted as it is made. The first clash that it explains is reported in its name, and its type then
//! becomes [`Type::ERROR`], so that other uses say nothing.

use foldhash::HashMap;

use super::core::{Term, TermKind};
use super::expect::Expected;
use super::{Checker, Meaning};
use crate::compiler::diagnostic::{Mistake, Reason, Rewrite};
use crate::compiler::types::{Clash, Head, Type};
use crate::compiler::vocabulary::Class;
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;

#[derive(Default)]
pub(super) struct Choices {
    defaults: HashMap<GlobalId, Vec<Defaulted>>,
    /// Each `{a > b}` that made `a` a function, by that function's type.
    infix_calls: HashMap<Type, Rewrite>,
    /// The callee of the latest call that was passed a function with defaults, and that function's name.
    passed: Option<(Span, Span)>,
}

/// A parameter with a variable in its type that took its default.
#[derive(Clone, Copy)]
struct Defaulted {
    index: usize,
    name: Span,
    ty: Type,
    variable: Type,
    class: Class,
}

impl Checker<'_> {
    /// Notes the parameters of a definition that are about to default.
    pub(super) fn note_defaults(&mut self, global: GlobalId) {
        let Some(TermKind::Fun(parameters, _)) = self.globals[global.0].body.term().map(|it| &it.kind) else {
            return;
        };
        for (index, parameter) in parameters.iter().map(|it| &self.locals[it.0]).enumerate() {
            let (name, ty) = (parameter.name, parameter.scheme.ty);
            if let Some((variable, class)) = self.types.open_number(ty)
                && name.symbol != self.underscore
            {
                let defaulted = Defaulted { index, name: name.span, ty, variable, class };
                self.choices.defaults.entry(global).or_default().push(defaulted);
            }
        }
    }

    /// In `{map double xs}`, the default of `double` becomes what is expected of `xs`.
    pub(super) fn note_argument(&mut self, callee: Span, argument: &Term) {
        if matches!(argument.kind, TermKind::Global(global) if self.choices.defaults.contains_key(&global)) {
            self.choices.passed = Some((callee, argument.span));
        }
    }

    /// `{f + 1}` may be meant as it is written, so it is an error only once something else disagrees.
    pub(super) fn note_infix_call(&mut self, function: Type, infix: Rewrite) {
        self.choices.infix_calls.insert(function, infix);
    }

    /// Reports the choice that led to a clash, if there is one.
    pub(super) fn blame(&mut self, span: Span, clash: Clash, found: Type, expected: Expected) -> Option<()> {
        if let Clash::Infinite { ty, .. } = clash {
            let function = self.infix_call_in(ty)?;
            return self.blame_infix(function);
        }
        let [wanted, given] = self.types.difference(expected.ty, found)?;
        if let Some(&function) = [wanted, given].iter().find(|it| self.choices.infix_calls.contains_key(it)) {
            return self.blame_infix(function);
        }
        // A function is at fault as the callee, as an earlier argument, or as the value itself.
        if let Reason::Argument(callee, index) = expected.reason {
            let passed = self.choices.passed.filter(|it| it.0 == callee).map(|(_, name)| (name, None));
            for (name, argument) in [(callee, Some(index))].into_iter().chain(passed) {
                if self.blame_function(span, name, argument, [wanted, given]).is_some() {
                    return Some(());
                }
            }
        }
        self.blame_function(span, span, None, [given, wanted])
    }

    /// `own` is the part of the type of the function at `name` that cannot be `other`.
    fn blame_function(
        &mut self,
        span: Span,
        name: Span,
        argument: Option<usize>,
        [own, other]: [Type; 2],
    ) -> Option<()> {
        let meaning = self.lookup(self.symbols.get(self.sources.text(name))?)?;
        let ty = match meaning {
            Meaning::Global(global) => self.globals[global.0].scheme.ty,
            Meaning::Local(local) => self.locals[local.0].scheme.ty,
            _ => return None,
        };
        match (self.types.head(own)?, meaning) {
            (Head::Function, _) => {
                let part = argument.and_then(|index| self.types.arguments(ty).get(index).copied());
                let function = self.infix_call_in(part.unwrap_or(ty))?;
                self.blame_infix(function)
            }
            (Head::Number | Head::Float, Meaning::Global(global)) => {
                self.blame_default(span, global, argument, [own, other])
            }
            _ => None,
        }
    }

    fn infix_call_in(&self, ty: Type) -> Option<Type> {
        self.types.parts(ty).map(|(part, _)| part).find(|part| self.choices.infix_calls.contains_key(part))
    }

    fn blame_infix(&mut self, function: Type) -> Option<()> {
        let repair = self.choices.infix_calls.remove(&function)?;
        self.types.overrule(function, Type::ERROR);
        self.report(repair.span(), Mistake::InfixCall { repair });
        Some(())
    }

    fn blame_default(
        &mut self,
        span: Span,
        global: GlobalId,
        argument: Option<usize>,
        [default, found]: [Type; 2],
    ) -> Option<()> {
        let is_cause = |it: &&Defaulted| {
            argument.is_none_or(|index| index == it.index) && self.types.could_be(it.class, found)
        };
        let &Defaulted { name: parameter, ty, variable, .. } =
            self.choices.defaults.get(&global)?.iter().find(is_cause)?;
        if self.types.is_error(variable) {
            self.faults += 1;
            return Some(());
        }
        let default = self.show(default);
        self.types.overrule(variable, found);
        let mistake = Mistake::Defaulted {
            function: self.spell(self.globals[global.0].name.symbol),
            parameter,
            default,
            found: self.show(found),
            annotation: self.show(ty),
        };
        self.types.overrule(variable, Type::ERROR);
        self.report(span, mistake);
        // Recursion cannot be judged without types, and any definition may have used this one.
        self.globals.iter_mut().for_each(|it| it.is_faulty = true);
        Some(())
    }
}
