//! The words for each mistake, in rustc's voice.

mod attributes;
mod checking;
mod claims;
mod promises;
mod reading;

use super::Mistake;
use crate::compiler::source::Sources;
use crate::runtime::error::Report;

/// The start of a report whose code is already chosen.
type Headline<'a> = &'a dyn Fn(String) -> Report;

pub(super) fn describe(mistake: Mistake, sources: &Sources) -> Report {
    let code = mistake.code();
    checking::describe(mistake, sources, &|headline| Report::new(code, headline))
}

/// `1 field`, `2 fields`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `` `a`, `b` and `c` ``, cut short if there are many.
fn listed(names: &[String]) -> String {
    const MOST: usize = 8;
    let mut quoted: Vec<String> = names.iter().take(MOST).map(|name| format!("`{name}`")).collect();
    quoted.extend((names.len() > MOST).then(|| format!("{} more", names.len() - MOST)));
    match quoted.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => quoted.concat(),
    }
}
