//! The proof that recursion ends: size-change analysis (Lee, Jones and Ben-Amram, 2001), over measures.
//!
//! The types are final by now, and positivity has ruled out every loop that does not go through a recursive name.

mod change;

use super::algebra::{Linear, Range};
use super::knowledge::{Attribute, Binder, Knowledge};
use super::measures::{Call, Measures};
use super::recursive::RecursiveTypes;
use super::walk::{Clues, Program, Reading, Walker};
use crate::compiler::bounds::{Bound, Budget, Exhausted};
use crate::compiler::check::core::{Checked, Rec, Term, TermKind};
use crate::compiler::diagnostic::{Diagnostics, Mistake, RecursiveCall, TerminationMistake, quote_name};
use crate::compiler::read::{Name, Symbols};
use crate::compiler::stack::with_deep_stack;
use crate::runtime::values::scalar::Comparison;
use change::{Change, Edge, Step};

/// A member of a recursive group. A stream counts as a function with no parameters.
struct Function<'c> {
    binder: Binder,
    name: Name,
    value: &'c Term,
}

/// Reports each cycle of calls that must end and cannot be shown to.
pub(crate) fn prove_termination(
    checked: &Checked,
    symbols: &Symbols,
    source_len: usize,
    diagnostics: &mut Diagnostics,
) {
    let groups = groups(checked);
    if groups.is_empty() {
        return;
    }
    let types = RecursiveTypes::of(&checked.types);
    let (program, mut budget) = (Program::new(checked, symbols, &types), Bound::ProofWork.budget(source_len));
    for (group, is_total) in groups {
        let Ok(cycles) = unproved(&program, &group, &mut budget) else {
            return diagnostics.report(group[0].name.span, Mistake::TooLarge(Bound::ProofWork));
        };
        for Cycle { calls, mistake } in cycles {
            let name = |member: usize| quote_name(&symbols[group[member].name.symbol]);
            let cycle = calls.iter().map(|call| RecursiveCall {
                caller: name(call.caller),
                callee: name(call.callee),
                span: call.span,
            });
            let mistake = Mistake::Termination { cycle: cycle.collect(), mistake, is_total };
            diagnostics.report(group[calls[0].caller].name.span, mistake);
        }
    }
}

/// The groups that must end, and whether `rec` is forbidden to each.
fn groups(checked: &Checked) -> Vec<(Vec<Function<'_>>, bool)> {
    let mut groups = Vec::new();

    for group in checked
        .new_groups()
        .iter()
        .filter(|group| group.is_recursive && !group.only_reads && !checked[group.members[0]].is_faulty)
    {
        let members = group.members.iter().filter(|&&member| group.is_total || !checked[member].is_rec);
        let members: Vec<_> = members
            .filter_map(|&id| {
                Some(Function {
                    binder: Binder::Global(id),
                    name: checked[id].name,
                    value: checked[id].body.term()?,
                })
            })
            .collect();
        groups.extend((!members.is_empty()).then_some((members, group.is_total)));
    }
    let tests = checked.tests.iter().flat_map(|test| [&test.actual, &test.expected]);
    for root in checked
        .new_globals()
        .iter()
        .filter_map(|global| global.body.term())
        .chain(tests)
        .chain(checked.claims.iter().map(|claim| &claim.function))
        .chain(&checked.result)
    {
        root.walk(&mut |term| {
            if let TermKind::Rec(rec) = &term.kind
                && let &Rec { name, ref value, must_end: true, .. } = &**rec
            {
                groups.push((
                    vec![Function { binder: Binder::Local(name), name: checked.locals[name.0].name, value }],
                    true,
                ));
            }
        });
    }
    groups
}

struct Cycle {
    calls: Vec<Call>,
    mistake: TerminationMistake,
}

/// Most groups pass on a first look, which is quick. The others get one that follows their helpers.
fn unproved(
    program: &Program<'_>,
    group: &[Function<'_>],
    budget: &mut Budget,
) -> Result<Vec<Cycle>, Exhausted> {
    let first = attempt(program, group, Reading::default(), budget)?;
    if first.is_empty() {
        return Ok(first);
    }
    with_deep_stack(|| {
        // A look that is only a hope may not use up the work that other groups need.
        let mut try_again = |equality_as| {
            let mut share = Budget::new(budget.left() / 8);
            let cycles = attempt(program, group, Reading { follows_helpers: true, equality_as }, &mut share);
            budget.spend(budget.left() / 8 - share.left()).and(cycles).ok()
        };
        let mut cycles = try_again(None).unwrap_or(first);
        // The hint to test with `<=` is given only where it would lead to a proof.
        let mut ends_with = |comparison| try_again(Some(comparison)).is_some_and(|cycles| cycles.is_empty());
        if !cycles.is_empty() && (ends_with(Comparison::LessOrEqual) || ends_with(Comparison::GreaterOrEqual))
        {
            cycles.iter_mut().for_each(|cycle| cycle.mistake = TerminationMistake::EqualityAsBound);
        }
        Ok(cycles)
    })
}

fn attempt(
    program: &Program<'_>,
    group: &[Function<'_>],
    reading: Reading,
    budget: &mut Budget,
) -> Result<Vec<Cycle>, Exhausted> {
    const MANY_CALLS: usize = 200;
    let mut walker = Walker::new(program, None, reading, budget.left());
    let first = (walker.known.next_value(), walker.known.facts.next_atom());
    let (members, found) =
        walker.recursive_calls(group.iter().map(|function| (function.binder, function.value)));
    let (calls, known): (Vec<&Call>, _) = (found.iter().map(|it| &it.0).collect(), &mut walker.known);
    known.facts.is_hurried = calls.len() > MANY_CALLS && !reading.follows_helpers;
    let mut measures = Measures::new(&members, &calls, first, known);
    if reading.follows_helpers {
        measures.widen(known);
    }
    let steps: Vec<Step> = calls.iter().map(|call| step(call, reading, &mut measures, known)).collect();
    budget.spend(known.facts.work.get())?;
    let cycle = |cycle: Vec<usize>| Cycle {
        mistake: cycle
            .iter()
            .map(|&at| blame(&found[at], &mut measures, known))
            .max()
            .unwrap_or(TerminationMistake::NothingShrinks),
        calls: cycle.into_iter().map(|at| calls[at].clone()).collect(),
    };
    Ok(change::unproved_cycles(group.len(), &steps, budget)?.into_iter().map(cycle).collect())
}

/// What one call does to the measures.
fn step(call: &Call, reading: Reading, measures: &mut Measures<'_>, known: &mut Knowledge<'_>) -> Step {
    /// With no more measures than this, each size is set beside every other.
    const FEW: usize = 8;
    let own = if known.is_exhausted() { &[][..] } else { &measures.of[call.caller] };
    let (befores, mut edges) = (own.to_vec(), Vec::new());
    known.spend(befores.len());
    let mut is_bounded = vec![None; befores.len()];
    for to in 0..measures.of[call.callee].len() {
        if known.is_exhausted() {
            break;
        }
        let measure = &measures.of[call.callee][to].clone();
        let Some(after) = measures.at(call.callee, measure, &call.arguments, known) else { continue };
        known.spend(befores.len() / 4);
        // On a first look, a Number that is handed on is set beside no other.
        let is_handed_on = !reading.follows_helpers && befores.iter().any(|it| it.terms == after.terms);
        let support = if is_handed_on { Vec::new() } else { known.facts.support(&after) };
        let is_thorough = befores.len() <= FEW || reading.follows_helpers;
        let near = (!is_thorough).then(|| known.facts.neighbours(&after, call.path));
        let is_near = |atom| near.as_ref().is_none_or(|near| near.binary_search(&atom).is_ok());
        for (from, before) in befores.iter().enumerate() {
            let is_same = call.caller == call.callee && from == to;
            // Asking the solver of every pair would be slow, and few pairs are related.
            let is_related = after.terms == before.terms
                || before.terms.len() == measure.terms.len()
                    && (before.atoms().any(is_near) && is_size(before, known) && is_size(measure, known)
                        || before.atoms().all(|atom| support.contains(&atom)));
            let grows_at_most = |most| known.facts.is_at_most(&(&after - before), most, call.path);
            if (is_same || is_related) && !known.is_exhausted() && grows_at_most(0) {
                edges.push(Edge {
                    from,
                    to,
                    is_strict: grows_at_most(-1),
                    is_bounded: *is_bounded[from].get_or_insert_with(|| has_floor(before, call, known)),
                });
            }
        }
    }
    if reading.follows_helpers {
        let floored = (0..befores.len()).filter(|&from| {
            !known.is_exhausted()
                && is_bounded[from].unwrap_or_else(|| has_floor(&befores[from], call, known))
        });
        edges.extend(floored.chain([Edge::GROUND]).map(Edge::to_ground));
    }
    Step { caller: call.caller, callee: call.callee, change: Change::new(edges) }
}

fn has_floor(measure: &Linear, call: &Call, known: &Knowledge<'_>) -> bool {
    is_size(measure, known) || known.facts.is_at_most(&-measure, Range::INFINITY - 1, call.path)
}

/// Whether it is a sum of lengths and nodes, and so is never negative.
fn is_size(measure: &Linear, known: &Knowledge<'_>) -> bool {
    let is_size = |atom| {
        matches!(known.owner_of(atom), Some((_, Attribute::LENGTH | Attribute::TEXT | Attribute::Nodes)))
    };
    measure.terms.iter().all(|&(atom, times)| times > 0 && is_size(atom))
}

/// The likeliest reason why a call is in a cycle that cannot be proved.
fn blame(
    (call, clues): &(Call, Clues),
    measures: &mut Measures<'_>,
    known: &mut Knowledge<'_>,
) -> TerminationMistake {
    let mut mistake = match clues {
        Clues { is_under_stream: true, .. } => return TerminationMistake::EndlessStream,
        Clues { is_used_as_value: true, .. } => return TerminationMistake::UsedAsValue,
        Clues { compares_floats: true, .. } => TerminationMistake::FloatMeasure,
        _ => TerminationMistake::NothingShrinks,
    };
    for measure in measures.of[call.callee].clone().iter().filter(|_| call.caller == call.callee) {
        let Some(change) =
            measures.at(call.callee, measure, &call.arguments, known).map(|after| &after - measure)
        else {
            continue;
        };
        let (growth, floor) =
            (known.facts.maximum(&change, call.path), known.facts.minimum(measure, call.path));
        let own = if is_size(measure, known) {
            (growth == 0 && !change.terms.is_empty()).then_some(TerminationMistake::MayBeNoShorter)
        } else if !measure.atoms().any(|atom| matches!(known.owner_of(atom), Some((_, Attribute::NUMBER)))) {
            None
        } else if floor <= -Range::INFINITY {
            (growth < 0).then_some(TerminationMistake::NoBound)
        } else {
            (growth >= 0 && !change.terms.is_empty() && known.facts.minimum(&change, call.path) < 0)
                .then_some(TerminationMistake::StepMayBeZero)
        };
        mistake = mistake.max(own.unwrap_or(mistake));
    }
    mistake
}
