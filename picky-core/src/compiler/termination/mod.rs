//! The proof that recursion ends: size-change analysis (Lee, Jones and Ben-Amram, 2001) over data, extended
//! with Numbers that approach a bound.
//!
//! [`calls`] finds what each recursive call does to the caller's parameters, and [`change`] checks that every
//! endless chain of such calls would make something descend for ever. The types are final by now, and
//! positivity has ruled out every loop that does not go through a recursive name.

mod calls;
mod change;
mod size;

use crate::compiler::bounds::{Bound, Budget};
use crate::compiler::check::core::{Body, Checked, Rec, Term, TermKind};
use crate::compiler::diagnostic::{Diagnostics, Mistake, RecursiveCall, TerminationMistake, quote_name};
use crate::compiler::read::{Name, Symbols};
use calls::Recursive;

/// Reports each cycle of calls that must end and cannot be shown to.
pub(crate) fn prove(checked: &Checked, symbols: &Symbols, source_len: usize, diagnostics: &mut Diagnostics) {
    let has_externs = checked.globals.iter().any(|global| matches!(global.body, Body::Extern(_)));
    let mut prover =
        Prover { checked, symbols, has_externs, budget: Bound::ProofWork.budget(source_len), diagnostics };
    for group in
        checked.groups.iter().filter(|group| group.is_recursive && !checked[group.members[0]].is_faulty)
    {
        let members = group.members.iter().filter(|&&member| group.is_total || !checked[member].is_rec);
        let members = members.filter_map(|&id| {
            Some(Function {
                recursive: Recursive::Global(id),
                name: checked[id].name,
                value: checked[id].body.term()?,
            })
        });
        prover.prove(&members.collect::<Vec<_>>(), group.is_total);
    }
    let tests = checked.tests.iter().flat_map(|test| [&test.actual, &test.expected]);
    for root in
        checked.globals.iter().filter_map(|global| global.body.term()).chain(tests).chain(&checked.result)
    {
        root.walk(&mut |term| {
            if let TermKind::Rec(rec) = &term.kind
                && let &Rec { name, ref value, must_end: true, .. } = &**rec
            {
                let function =
                    Function { recursive: Recursive::Local(name), name: checked.locals[name.0].name, value };
                prover.prove(&[function], true);
            }
        });
    }
}

/// A member of a recursive group. A stream counts as a function with no parameters.
struct Function<'c> {
    recursive: Recursive,
    name: Name,
    value: &'c Term,
}

struct Prover<'c> {
    checked: &'c Checked,
    symbols: &'c Symbols,
    has_externs: bool,
    budget: Budget,
    diagnostics: &'c mut Diagnostics,
}

impl Prover<'_> {
    fn prove(&mut self, group: &[Function<'_>], is_total: bool) {
        if group.is_empty() || self.diagnostics.has_passed(Bound::ProofWork) {
            return;
        }
        let outcome = calls::find(group, self.checked, self.has_externs, &mut self.budget)
            .and_then(|calls| Ok((change::unproved_cycles(group.len(), &calls, &mut self.budget)?, calls)));
        let Ok((cycles, calls)) = outcome else {
            return self.diagnostics.report(group[0].name.span, Mistake::TooLarge(Bound::ProofWork));
        };
        for cycle in cycles {
            let name = |member: usize| quote_name(&self.symbols[group[member].name.symbol]);
            let path = || cycle.iter().map(|&call| &calls[call]);
            let mistake = path().map(|call| call.mistake).max().unwrap_or(TerminationMistake::NothingShrinks);
            let shown = path().map(|call| RecursiveCall {
                caller: name(call.caller),
                callee: name(call.callee),
                span: call.span,
            });
            let first = group[calls[cycle[0]].caller].name.span;
            self.diagnostics
                .report(first, Mistake::Termination { cycle: shown.collect(), mistake, is_total });
        }
    }
}
