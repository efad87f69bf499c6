//! Questions about all arguments: whether a `claim` holds, and whether two versions of a function differ.
//!
//! ```text
//!                              ┌─ proof ─────────────────── holds
//! typed core ─ meaning ─ formula
//!                              └─ search ─ trial, on the evaluator ─ an example
//! ```
//!
//! A proof trusts [`meaning`], [`formula`] and [`proof`], and `docs/soundness.md` says why. An example trusts only the
//! evaluator. All work is counted, and none depends on the order of a hash table, so every machine gives one verdict.

#[cfg(all(feature = "audit", feature = "tools"))]
pub mod audit;
#[cfg(feature = "tools")]
pub mod diff;
mod formula;
mod inquiry;
mod meaning;
mod proof;
mod search;
mod source;
mod subject;
mod trial;

use self::inquiry::{Inquiry, MOST_WORK};
use self::meaning::Hosting;
pub(crate) use self::subject::Aim;
use self::subject::{Draft, EntryKind, Subject};
use self::trial::Ending;
use crate::compiler::bounds::Bound;
use crate::compiler::check::Sugar;
use crate::compiler::diagnostic::{ClaimMistake, Claimed, Doubt, Mistake};
use crate::compiler::program::Texts;
use crate::compiler::stack::with_deep_stack;
use crate::runtime::error::Span;
use crate::runtime::values::Limits;

/// What has become of a claim.
pub(crate) enum Standing {
    Proved,
    /// It says `#[sampled]`, and has held for so many examples.
    #[cfg_attr(not(feature = "tools"), expect(dead_code, reason = "only the tools read it"))]
    Sampled(usize),
    Refused(Span, Mistake),
}

/// Decides the claims of some texts, in their order. Their runs share `limits`.
pub(crate) fn decide(texts: Texts, aim: Aim, mut limits: Limits) -> Vec<Standing> {
    with_deep_stack(move || {
        let mut work = Bound::ClaimWork.budget(texts.sources.len()).left();
        let Some(subject) =
            Draft::of(&texts, aim, Sugar::Dissolved).and_then(|draft| Subject::of(draft, texts, aim, limits))
        else {
            return vec![Standing::Refused(Span::default(), Mistake::TooLarge(Bound::ClaimWork))];
        };
        (0..subject.entries.len()).map(|entry| standing(&subject, entry, &mut work, &mut limits)).collect()
    })
}

fn standing(subject: &Subject, entry: usize, work: &mut usize, limits: &mut Limits) -> Standing {
    let (claim, had_room) = (&subject.entries[entry], *work >= MOST_WORK);
    let EntryKind::Claim { span, is_sampled } = claim.kind else { unreachable!("a claim is asked for") };
    let too_much = || Standing::Refused(claim.item.name.span, Mistake::TooLarge(Bound::ClaimWork));
    // Finding what it reaches is not counted as it goes.
    *work = work.saturating_sub(subject.checked.globals.len());
    let Some(mut inquiry) = Inquiry::new(&[(subject, entry)], Hosting::Fickle, *work, *limits) else {
        *work = work.saturating_sub(MOST_WORK);
        return too_much();
    };
    let steps = inquiry.limits.steps;
    let respelt = subject.respelt(claim.global).map(Doubt::Respelt);
    let found = respelt.map_or_else(|| inquire(&mut inquiry), Found::Neither);
    (*work, limits.steps) = (inquiry.work, limits.steps - (steps - inquiry.limits.steps));
    let refused = |mistake: &dyn Fn(Claimed) -> ClaimMistake| {
        // Whoever has written a replacement can change only that.
        let heir = subject.heir(claim.global);
        let claimed = Claimed { name: claim.item.name.text.clone(), inherited: heir.map(|_| span) };
        Standing::Refused(heir.unwrap_or(claim.item.name.span), Mistake::Claim(mistake(claimed)))
    };
    match found {
        Found::Proof => Standing::Proved,
        Found::Counterexample(values) => refused(&|claimed| ClaimMistake::False {
            claim: claimed,
            parameters: claim.item.parameters.clone(),
            example: inquiry.example(&values),
            #[cfg(feature = "why")]
            reasons: inquiry.sides[0].why(&inquiry.graph, &values).lines(),
            #[cfg(not(feature = "why"))]
            reasons: Vec::new(),
        }),
        Found::Neither(_) if !had_room => too_much(),
        Found::Neither(_) if is_sampled && inquiry.tried > 0 => Standing::Sampled(inquiry.tried),
        Found::Neither(doubt) => {
            refused(&|claim| ClaimMistake::Unproved { claim, doubt, tried: inquiry.tried })
        }
    }
}

enum Found {
    Proof,
    Counterexample(Vec<formula::Id>),
    Neither(Doubt),
}

fn prove(inquiry: &mut Inquiry<'_>) -> Result<(), Doubt> {
    // Most claims hold whether or not the run fails, and the ways in which it could are many.
    let proof = inquiry.rule_out(|graph, claim| vec![graph.not(claim[0].value)]);
    proof.or_else(|_| inquiry.rule_out(|graph, claim| vec![graph.not(claim[0].value), claim[0].returns]))
}

fn inquire(inquiry: &mut Inquiry<'_>) -> Found {
    let Err(doubt) = prove(inquiry) else { return Found::Proof };
    let (mut found, is_false) =
        (Found::Neither(doubt), |endings: &[Ending]| endings == [Ending::Truth(false)]);
    let goal = |graph: &mut formula::Graph, claim: &[meaning::Meaning]| {
        let is_false = graph.not(claim[0].value);
        graph.and(&[is_false, claim[0].returns])
    };
    inquiry.search(goal, &mut |inquiry, trial| {
        let Some((mut values, _)) = trial.filter(|(_, endings)| is_false(endings)) else { return false };
        inquiry.shrink(&mut values, &|_, _, _, endings| is_false(endings));
        found = Found::Counterexample(values);
        true
    });
    found
}
