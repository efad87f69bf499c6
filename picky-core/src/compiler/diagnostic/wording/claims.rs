//! The words for claims.

use super::{Headline, counted};
use crate::compiler::diagnostic::{ClaimMistake, Claimed, Doubt, abridge, quote_name};
use crate::runtime::error::Report;

/// The most of one value that an error shows.
const LONGEST: usize = 1_000;

pub(super) fn describe(mistake: ClaimMistake, headline: Headline<'_>) -> Report {
    let about = |Claimed { name, inherited }: &Claimed, own: &str, of_heir: &str| match inherited {
        None => headline(format!("the claim `{}` {own}", quote_name(name))),
        Some(claim) => headline(format!("this version {of_heir} the claim `{}`", quote_name(name)))
            .related(*claim, "this was compiled in, and holds of every version"),
    };
    match mistake {
        ClaimMistake::OfCode { found } => {
            headline(format!("a claim is about data, but this one takes a {found}"))
                .help("take what the function or the stream is made from")
        }
        ClaimMistake::False { claim, parameters, example, reasons } => {
            let arguments =
                parameters.iter().zip(&example.arguments).map(|(name, value)| (name, "is", value));
            let answers = example.answers.iter().map(|(name, value)| (name, "gives", value));
            let notes = arguments.chain(answers).map(|(name, verb, value)| {
                format!("when `{}` {verb} {}", quote_name(name), abridge(value, LONGEST))
            });
            Report { notes: notes.collect(), reasons, ..about(&claim, "is false", "breaks") }
        }
        ClaimMistake::Unproved { claim, doubt, tried } => {
            let report = about(&claim, "could not be proved", "could not be proved to keep");
            let report = match doubt {
                Doubt::Obscure(term) => report.related(term, "the proof knows too little of what this gives"),
                Doubt::Respelt(term) => report.related(
                    term,
                    "the new text has other names in data, which would change what this gives",
                ),
                Doubt::OpenCase => {
                    report.note("the proof has a case that it can neither rule out nor find arguments for")
                }
                Doubt::TooMuchWork => report.note("the proof has too many cases to go through"),
            };
            report.note(format!("it holds for the {} that could be tried", counted(tried, "example"))).help(
                match claim.inherited {
                    None => "claim less, or accept those examples with `#[sampled]`",
                    Some(_) => {
                        "test what the claim is about first, before anything that the proof cannot follow"
                    }
                },
            )
        }
    }
}
