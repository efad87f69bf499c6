//! What an edit changes, for `picky diff`.

mod mapping;
mod pairing;
mod text;

pub use text::{write_changes, write_sides};

use super::formula::{Graph, Id};
use super::inquiry::Inquiry;
use super::meaning::{Hosting, Meaning};
use super::subject::{Aim, Draft, EntryKind, Subject};
use super::trial::{Ending, Side};
use crate::compiler::bounds::Bound;
use crate::compiler::check::Sugar;
pub use crate::compiler::diagnostic::Example;
use crate::compiler::diagnostic::{Doubt, Mistake};
use crate::compiler::interface::{Ty, are_alike};
use crate::compiler::program::{Analysis, Texts};
use crate::compiler::stack::with_deep_stack;
pub use crate::compiler::why::Clause;
use crate::runtime::embed::BUILD_LIMITS;
use crate::runtime::error::{Error, Place};

const MOST_EXAMPLES: usize = 20;
/// The guesses in a row that may bring no new pair of clauses, once there is one.
const PATIENCE: usize = 300;

/// A text that has passed the checker. Its tests and claims have not been asked, as an edit may well break them.
pub struct Version(Texts);

/// What has become of one definition.
pub struct Change {
    /// Its name, or `result`.
    pub name: String,
    /// How the versions compare.
    pub verdict: Verdict,
}

/// How two versions of a definition compare.
#[expect(missing_docs, reason = "each variant describes its fields")]
pub enum Verdict {
    /// They are proved to give the same value, or both to fail.
    Same,
    /// There is one difference for each pair of deciding clauses that has been found.
    Differs {
        differences: Vec<Difference>,
        direction: Option<Direction>,
    },
    /// They agree on so many examples. The proof has lost track at this term of the new one, if at any.
    Unknown {
        tried: usize,
        obstacle: Option<(Place, String)>,
        ran_out_of_work: bool,
    },
    Added,
    Removed,
    /// Its two types, which read alike if a datatype in them has changed, or else how they differ as data.
    Retyped([String; 2]),
}

impl Verdict {
    /// The word that users see.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Same => "same",
            Self::Differs { .. } => "differs",
            Self::Unknown { .. } => "unknown",
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Retyped(_) => "retyped",
        }
    }
}

/// What is proved of a new Boolean function, beside the old.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// It is `true` wherever the old one is.
    Looser,
    /// It is `true` only where the old one is.
    Stricter,
}

/// Arguments on which the evaluator has seen two versions differ.
pub struct Difference {
    /// The arguments, and the answers of any `extern`s.
    pub example: Example,
    /// What the old version and the new give, as they print. A failure is its code in angle brackets.
    pub results: [String; 2],
    /// What has decided each.
    pub clauses: [Option<Clause>; 2],
}

impl Analysis {
    /// The text as one side of a diff.
    ///
    /// # Errors
    /// Its mistakes.
    pub fn version(&mut self) -> Result<Version, Error> {
        self.take_errors().map(|()| Version(self.texts()))
    }
}

/// Compares each `pub` function, and a result that is one. Any other `pub` definition or result is listed if it is not the same.
///
/// # Errors
/// A definition cannot be computed, or a text is too large.
pub fn compare(old: Version, new: Version) -> Result<Vec<Change>, Error> {
    with_deep_stack(|| subjects(old, new).map(|[old, new]| changes(&old, &new)))
}

pub(super) fn subjects(Version(old): Version, Version(new): Version) -> Result<[Subject; 2], Error> {
    let too_large =
        |texts: &Texts| Error::at_place(Mistake::TooLarge(Bound::CodeSize).describe(&texts.sources), None);
    let draft = |texts| Draft::of(texts, Aim::Exports, Sugar::Dissolved).ok_or_else(|| too_large(texts));
    let (old_draft, mut new_draft) = (draft(&old)?, draft(&new)?);
    new_draft.first_tags = pairing::shared_tags(&old_draft.interface, &new_draft.interface);
    let subject = |draft, texts: Texts| {
        let error = too_large(&texts);
        let mut subject = Subject::of(draft, texts, Aim::Exports, BUILD_LIMITS).ok_or(error)?;
        subject.failure.take().map_or(Ok(subject), Err)
    };
    Ok([subject(old_draft, old)?, subject(new_draft, new)?])
}

fn changes(old: &Subject, new: &Subject) -> Vec<Change> {
    let (mut changes, mut unmatched) = (Vec::new(), Vec::from_iter(0..new.entries.len()));
    for (at, entry) in old.entries.iter().enumerate() {
        let namesake =
            unmatched.iter().position(|&other| new.entries[other].item.name.text == entry.item.name.text);
        let verdict =
            namesake.map_or(Verdict::Removed, |place| verdict([(old, at), (new, unmatched.remove(place))]));
        if entry.kind == EntryKind::Function || !matches!(verdict, Verdict::Same) {
            changes.push(Change { name: entry.item.name.text.clone(), verdict });
        }
    }
    let added = unmatched
        .into_iter()
        .map(|at| Change { name: new.entries[at].item.name.text.clone(), verdict: Verdict::Added });
    changes.into_iter().chain(added).collect()
}

/// That one returns and the other does not, or that they return different values.
pub(super) fn disagreement(graph: &mut Graph, both: &[Meaning]) -> Id {
    let (ends_alike, is_same) =
        (graph.same(both[0].returns, both[1].returns), graph.same(both[0].value, both[1].value));
    let gives_alike = graph.implies(both[0].returns, is_same);
    let agrees = graph.and(&[ends_alike, gives_alike]);
    graph.not(agrees)
}

fn verdict(both: [(&Subject, usize); 2]) -> Verdict {
    let [old, new] = both.map(|(subject, at)| (&subject.interface, &subject.entries[at]));
    let is_alike = old.1.kind == new.1.kind && are_alike((old.0, &old.1.item), (new.0, &new.1.item));
    let Some(mut inquiry) =
        is_alike.then(|| Inquiry::new(&both, Hosting::Steady, usize::MAX, BUILD_LIMITS)).flatten()
    else {
        return Verdict::Retyped([old, new].map(|(interface, entry)| match (&entry.item.ty, entry.kind) {
            (Ty::Function(_, value), EntryKind::Value) => interface.show(value),
            _ => entry.item.printed.clone(),
        }));
    };
    let recoded = mapping::difference(both.map(|(subject, at)| (subject, &subject.entries[at].item.ty)));
    let Err(doubt) = inquiry.rule_out(|graph, both| vec![disagreement(graph, both)]) else {
        return recoded.map_or(Verdict::Same, Verdict::Retyped);
    };
    let differences = differences(&mut inquiry);
    if let Some(sides) = recoded {
        return if differences.is_empty() {
            Verdict::Retyped(sides)
        } else {
            Verdict::Differs { differences, direction: None }
        };
    }
    if differences.is_empty() {
        let sources = &both[1].0.texts.sources;
        let obstacle = if let Doubt::Obscure(span) = doubt {
            Some((sources.place(span), sources.quote(span)))
        } else {
            None
        };
        return Verdict::Unknown {
            tried: inquiry.tried,
            obstacle,
            ran_out_of_work: doubt == Doubt::TooMuchWork,
        };
    }
    let is_test = matches!(&old.1.item.ty, Ty::Function(_, result) if **result == Ty::Boolean)
        && old.1.kind == EntryKind::Function;
    let direction = [Direction::Looser, Direction::Stricter].into_iter().find(|&direction| {
        let (from, to) = if direction == Direction::Looser { (0, 1) } else { (1, 0) };
        let loses = |graph: &mut Graph, both: &[Meaning]| {
            let stays_true = graph.and(&[both[to].value, both[to].returns]);
            vec![both[from].value, graph.not(stays_true), both[from].returns]
        };
        let is_seen = |it: &Difference| it.results[to] == true.to_string();
        is_test && differences.iter().any(is_seen) && inquiry.rule_out(loses).is_ok()
    });
    Verdict::Differs { differences, direction }
}

fn differ(endings: &[Ending]) -> bool {
    endings[0] != endings[1] && !endings.iter().all(|ending| matches!(ending, Ending::Fails(_)))
}

fn clauses(sides: &[Side<'_>], graph: &Graph, values: &[Id]) -> [Option<Clause>; 2] {
    [0, 1].map(|at| sides[at].why(graph, values).deciding_clause())
}

fn differences(inquiry: &mut Inquiry<'_>) -> Vec<Difference> {
    let (mut found, mut idle) = (Vec::<Difference>::new(), 0);
    inquiry.search(disagreement, &mut |inquiry, trial| {
        idle += usize::from(!found.is_empty());
        if let Some((mut values, _)) = trial.filter(|(_, endings)| differ(endings)) {
            let own = clauses(&inquiry.sides, &inquiry.graph, &values);
            if found.iter().all(|known| known.clauses != own) {
                inquiry.shrink(&mut values, &|sides, graph, values, endings| {
                    differ(endings) && clauses(sides, graph, values) == own
                });
                let results = [0, 1].map(|at| {
                    match inquiry.sides[at].run(&inquiry.graph, &values, &mut { BUILD_LIMITS }) {
                        Ending::Truth(truth) => truth.to_string(),
                        Ending::Gives(value) => value,
                        Ending::Fails(code) => format!("<{code}>"),
                        Ending::Unfinished => unreachable!("the same run has finished within less"),
                    }
                });
                found.push(Difference { example: inquiry.example(&values), results, clauses: own });
                idle = 0;
            }
        }
        idle > PATIENCE || found.len() == MOST_EXAMPLES
    });
    found.sort_by_key(|it| {
        it.clauses.clone().map(|clause| clause.map(|clause| (clause.place.line, clause.place.column)))
    });
    found
}
