//! Errors. The stages record each mistake as data, the `wording` modules turn it into a [`Report`], and
//! an `Error` carries reports to whoever shows them.

mod claim;
mod counterparts;
mod edit;
mod mistake;
mod promise;
mod render;
mod repair;
mod rewrite;
mod suggest;
mod syntax;
mod wording;

use crate::compiler::order::Arrange;
use crate::runtime::error::{Report, Span};
use std::borrow::Cow;

pub use claim::Example;
pub(crate) use claim::{ClaimMistake, Claimed, Doubt};
pub(crate) use mistake::{
    Count, Hint, ImportMistake, Mistake, Namespace, Reason, RecursiveCall, ReplacementMistake,
    TerminationMistake, Unread,
};
pub(crate) use promise::{
    Ceiling, Ends, Hazard, KnownRange, MayFail, OverBudget, Resource, Setter, Unbounded,
};
#[cfg(feature = "tools")]
pub use render::printable;
pub use render::render;
pub(crate) use rewrite::{Rewrite, Wrapper};
pub(crate) use suggest::guess;
pub use suggest::nearest;
pub(crate) use syntax::{AttributeMistake, Gap, ParseMistake, Part, ReadMistake, SpecPart};

use crate::compiler::bounds::Bound;
use crate::compiler::source::Sources;

/// The mistakes found so far.
#[derive(Default)]
pub struct Diagnostics {
    found: Vec<(Span, Mistake)>,
}

impl Diagnostics {
    pub(crate) fn report(&mut self, span: Span, mistake: impl Into<Mistake>) {
        let mistake = mistake.into();
        // An annotation can be read twice, but its mistakes count once.
        let is_same = |(at, known): &(Span, Mistake)| *at == span && known.code() == mistake.code();
        if self.is_full() || self.found.iter().any(is_same) {
            return;
        }
        let is_over = self.found.len() == Bound::Errors.limit();
        self.found.push((span, if is_over { Mistake::TooLarge(Bound::Errors) } else { mistake }));
    }

    /// Takes back the mismatches at these spans, when a better explanation is about to be given.
    pub(crate) fn withdraw_mismatches(&mut self, spans: &[Span]) {
        if !self.is_full() {
            self.found
                .retain(|(at, mistake)| !(spans.contains(at) && matches!(mistake, Mistake::Mismatch { .. })));
        }
    }

    /// Whether nothing is wrong.
    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub(crate) fn is_full(&self) -> bool {
        self.found.len() > Bound::Errors.limit()
    }

    pub(crate) fn has_passed(&self, bound: Bound) -> bool {
        self.found.iter().any(|(_, mistake)| matches!(mistake, Mistake::TooLarge(passed) if *passed == bound))
    }

    /// The mistakes, in the order in which they were found.
    #[cfg(feature = "tools")]
    pub(crate) fn mistakes(&self) -> impl Iterator<Item = &Mistake> {
        self.found.iter().map(|(_, mistake)| mistake)
    }

    /// Words the mistakes, in source order.
    pub fn into_reports(mut self, sources: &Sources) -> Vec<Report> {
        self.found.arrange_by_key(|(span, mistake)| {
            (matches!(mistake, Mistake::TooLarge(Bound::Errors)), span.start)
        });
        let report = |(span, mistake): (Span, Mistake)| Report {
            repairs: repair::repairs(&mistake, span, sources),
            ..mistake.describe(sources).at(span)
        };
        self.found.into_iter().map(report).collect()
    }
}

/// As [`shorten`], with no copy of what is left out.
pub(crate) fn abridge(text: &str, most: usize) -> Cow<'_, str> {
    let cut = (text.len() > most).then(|| text.char_indices().nth(most)).flatten();
    cut.map_or(text.into(), |(end, _)| format!("{}…", &text[..end]).into())
}

/// A name for a message. Many messages may repeat one, so an absurd one is cut short.
pub(crate) fn quote_name(name: &str) -> String {
    abridge(name, 200).into_owned()
}
