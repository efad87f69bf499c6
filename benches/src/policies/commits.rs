//! Taking a line of text apart.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

const KINDS: [&str; 11] =
    ["build", "chore", "ci", "docs", "feat", "fix", "perf", "refactor", "revert", "style", "test"];

picky_modules! {
    mod = "policies/commits.picky";
}

pub struct Commits;

impl Policy for Commits {
    const NAME: &str = "commits";
    type Input = String;
    type Output = bool;

    fn input(random: &mut Random) -> String {
        let prefix = random.pick(&["feat: ", "fix(parser): ", "docs(readme): ", "wip: ", ""]);
        format!(
            "{prefix}{}",
            random.pick(&["accept trailing commas", "handle an empty file.", "raise the limit on depth"])
        )
    }

    fn rust(header: &String) -> bool {
        let mut parts = header.split(": ");
        let (Some(prefix), Some(subject), None) = (parts.next(), parts.next(), parts.next()) else {
            return false;
        };
        header.chars().count() <= 72
            && prefix.split('(').next().is_some_and(|kind| KINDS.contains(&kind))
            && !subject.is_empty()
            && !subject.ends_with('.')
    }

    call_picky!(|header| rules::is_conventional(header));
}
