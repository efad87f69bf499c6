//! The proofs alone, for properties that ask for thousands. They need a deep stack.

use super::diff::{disagreement, subjects};
use super::inquiry::Inquiry;
use super::meaning::Hosting;
use super::subject::{Aim, Draft, Subject};
use super::{Found, inquire, prove};
use crate::compiler::check::Sugar;
use crate::compiler::program::{Analysis, Source};
use crate::runtime::embed::BUILD_LIMITS;

/// How much is done for each claim.
#[derive(Clone, Copy)]
pub enum Effort {
    /// The proof, with all the work that it is allowed.
    Proof,
    /// The proof and then the search, until so much work is done.
    Interrupted(usize),
}

fn analysed<T: Send>(text: &str, then: impl FnOnce(&mut Analysis) -> T + Send) -> T {
    Analysis::of(&Source::text("<audit>", text.as_bytes()), |mut analysis| {
        analysis.take_errors().unwrap_or_else(|error| panic!("{error}\n{text}"));
        then(&mut analysis)
    })
}

/// Whether each claim of a text is proved.
///
/// # Panics
/// The text has a mistake.
pub fn proved_claims(text: &str, effort: Effort) -> Vec<bool> {
    let texts = analysed(text, |analysis| analysis.texts());
    let draft = Draft::of(&texts, Aim::Claims, Sugar::Dissolved);
    let subject =
        draft.and_then(|draft| Subject::of(draft, texts, Aim::Claims, BUILD_LIMITS)).expect("it is small");
    let is_proved = |entry| {
        let inquiry = |work| Inquiry::new(&[(&subject, entry)], Hosting::Fickle, work, BUILD_LIMITS);
        match effort {
            Effort::Proof => inquiry(usize::MAX).is_some_and(|mut it| prove(&mut it).is_ok()),
            Effort::Interrupted(work) => {
                inquiry(work).is_some_and(|mut it| matches!(inquire(&mut it), Found::Proof))
            }
        }
    };
    (0..subject.entries.len()).map(is_proved).collect()
}

/// Whether each `pub` function of one text is proved the same as the one in its place in another. There are none if a
/// definition fails.
///
/// # Panics
/// A text has a mistake.
pub fn proved_same(old: &str, new: &str) -> Vec<bool> {
    let [old, new] =
        [old, new].map(|text| analysed(text, |analysis| analysis.version().expect("it has no mistake")));
    let Ok([old, new]) = subjects(old, new) else { return Vec::new() };
    let is_same = |entry| {
        let inquiry =
            Inquiry::new(&[(&old, entry), (&new, entry)], Hosting::Steady, usize::MAX, BUILD_LIMITS);
        inquiry.is_some_and(|mut it| it.rule_out(|graph, both| vec![disagreement(graph, both)]).is_ok())
    };
    (0..old.entries.len()).map(is_same).collect()
}
