//! A module after every stage, on which its rules are compiled one at a time.

use std::sync::Arc;

use super::front::{Draft, Front};
use super::{Reach, Rules, Written};
use crate::compiler::bounds::Bound;
use crate::compiler::check::Sugar;
use crate::compiler::check::core::Settled;
use crate::compiler::diagnostic::{Diagnostics, Mistake, ReplacementMistake};
use crate::compiler::emit::compile;
use crate::compiler::interface::Item;
use crate::compiler::load::LoadOptions;
use crate::compiler::lower::{Foundation, lower_foundation, lower_rule};
use crate::compiler::proofs::{Inlined, Terms, hold_rule, prove_termination};
use crate::compiler::stack::with_deep_stack;
use crate::runtime::code::{Code, Executable, GlobalId};
use crate::runtime::embed::BUILD_LIMITS;
use crate::runtime::error::{self, Error, Report, Span, describe_fault};
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::values::{Constants, Meter, Value};

pub(super) struct Workbench {
    front: Front,
    foundation: Foundation,
    inlined: Inlined,
    module: Arc<Code>,
    /// A copy of the module's. Those of a rule are added to it, and then split off.
    constants: Constants,
}

impl Workbench {
    /// The error is a limit that the module has only just kept to, without the helpers.
    pub fn of(rules: &Rules) -> Result<Self, Error> {
        with_deep_stack(|| {
            let mut front = Front::of(rules, rules.notation, Sugar::Dissolved)?;
            let Front { checked, symbols, interface, sources, .. } = &mut front;
            let (mut lowered, mut foundation) =
                lower_foundation(checked, symbols, interface.linkage(), sources.len()).map_err(|_| {
                    Error::at_place(Mistake::TooLarge(Bound::CodeSize).describe(sources), None)
                })?;
            let (mut code, needs_host, inlined) =
                (compile(&mut lowered), checked.needs_host(), Inlined::of(checked));
            settle(&mut code, lowered.computed.into_iter().filter(|global| !needs_host[global.0]))?;
            foundation.make_indexes(&mut code);
            code.constants.compile_all();
            checked.settled = Settled { groups: checked.groups.len(), needs_host };
            Ok(Self { front, foundation, inlined, constants: code.constants.clone(), module: Arc::new(code) })
        })
    }

    pub fn compile(&mut self, rule: &Arc<Written>, options: &LoadOptions) -> Result<Executable, Vec<Report>> {
        let is_too_large =
            |reports: &[Report]| reports.iter().any(|report| report.code == error::Code::TooLarge);
        let shallow =
            Reach::may_be_shallow(rule.text.len()).then(|| self.attempt(rule, options, Reach::Shallow));
        let shallow = shallow.filter(|outcome| !outcome.as_ref().is_err_and(|reports| is_too_large(reports)));
        shallow.unwrap_or_else(|| with_deep_stack(|| self.attempt(rule, options, Reach::Full)))
    }

    fn attempt(
        &mut self,
        rule: &Arc<Written>,
        options: &LoadOptions,
        reach: Reach,
    ) -> Result<Executable, Vec<Report>> {
        let (files, symbols) = (self.front.sources.files().len(), self.front.symbols.count());
        let outcome = self.front.add(rule, reach).map_err(|report| vec![*report]).and_then(|draft| {
            let mut diagnostics = Diagnostics::default();
            let executable = self.stages((rule, &draft), options, reach, &mut diagnostics);
            executable.ok_or_else(|| self.front.reports((rule.number, &draft), diagnostics))
        });
        let front = &mut self.front;
        front.context.forget_rule(&mut front.checked, outcome.is_err());
        front.sources.truncate(files);
        front.symbols.truncate(symbols);
        outcome
    }

    fn stages(
        &mut self,
        (rule, draft): (&Arc<Written>, &Draft),
        options: &LoadOptions,
        reach: Reach,
        diagnostics: &mut Diagnostics,
    ) -> Option<Executable> {
        let global = self.front.check((rule.number, draft), (reach, !options.allows_rec), diagnostics)?;
        prove_termination(&self.front.checked, &self.front.symbols, self.front.sources.len(), diagnostics);
        if diagnostics.is_empty() {
            self.hold_to_promises((rule, global), options, reach, diagnostics);
        }
        diagnostics.is_empty().then_some(())?;
        let (code, mut sites) = self
            .code(global, draft.checked)
            .map_err(|span| diagnostics.report(span, Mistake::TooLarge(Bound::CodeSize)))
            .ok()?;
        let (start, origins) = (draft.checked.start, draft.translation.as_ref().map(|it| it.origins()));
        for site in &mut sites {
            let own = Span { start: site.start - start, end: site.end - start };
            *site = origins.as_ref().map_or(own, |origin| origin(own));
        }
        sites.shrink_to_fit();
        Some(Executable::new(code, sites, rule.clone()))
    }

    fn hold_to_promises(
        &self,
        (rule, global): (&Written, GlobalId),
        options: &LoadOptions,
        reach: Reach,
        diagnostics: &mut Diagnostics,
    ) {
        let Front { checked, symbols, interface, sources, .. } = &self.front;
        let (item, baked) = (&interface.rules[rule.number], rule.rules.baked);
        if item.promises.allowance().is_none() {
            return;
        }
        let (item, terms) = (
            Item { global: Some(global), ..item.clone() },
            Terms { limits: options.limits, handle_bytes: baked.handle_bytes },
        );
        hold_rule(
            (checked, symbols, &self.inlined),
            (interface, &item, terms),
            (sources.len(), reach == Reach::Shallow),
            diagnostics,
        );
        let roots =
            item.global.filter(|_| item.promises.is_infallible && baked.fallible_externs.contains(&true));
        for (_, span, called) in checked.externs_reached(roots.into_iter()) {
            if baked.fallible_externs[self.foundation.host_of(called)] {
                let (function, name) =
                    (item.name.text.clone(), symbols[checked[called].name.symbol].to_owned());
                diagnostics.report(span, ReplacementMistake::FallibleExtern { function, name });
            }
        }
    }

    /// The code of a rule, and the span of each site. The error is where it passed its limit.
    fn code(&mut self, rule: GlobalId, text: Span) -> Result<(Code, Vec<Span>), Span> {
        let module = (&self.foundation, &*self.module, std::mem::take(&mut self.constants));
        let (mut lowered, excess) = lower_rule(&self.front.checked, &self.front.symbols, module, rule, text);
        if excess.is_some() {
            lowered.functions.clear();
        }
        let (mut code, shared) = (compile(&mut lowered), &self.module.constants);
        if code.looks_up() {
            code.constants.make_indexes(&mut code.literals, shared.cells.len());
        }
        code.constants.compile_all();
        (self.constants, code.globals) = (std::mem::take(&mut code.constants), Vec::new());
        code.link(self.module.clone(), self.constants.split_off(shared));
        excess.map_or(Ok((code, lowered.sites)), Err)
    }
}

/// Makes constants of some definitions, as the build has done.
fn settle(code: &mut Code, mut globals: impl Iterator<Item = GlobalId>) -> Result<(), Error> {
    let limits = BUILD_LIMITS.steps(2 * BUILD_LIMITS.steps).memory(2 * BUILD_LIMITS.memory);
    let mut machine = Machine::new(code, no_externs, Meter::new(limits));
    let computed =
        globals.try_for_each(|global| machine.global(global).map(drop)).map_err(|stop| stop.fault());
    let kept = computed.and_then(|()| machine.heap.keep(Value::UNSET));
    drop(machine);
    code.constants.adopt(kept.map_err(|fault| Error::at_place(describe_fault(fault, None), None))?.0);
    Ok(())
}
