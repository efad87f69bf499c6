//! Regular expressions.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use alloc::string::String;
use alloc::vec::Vec;

use super::Cost::Product;
use super::contract::contract;
use super::typed::{parsed, typed};
use super::{Idiom, Implementation, Primitive, Sig, sig};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::extension::regex::{MOST_PARTS, Regex, Replacement};
use crate::runtime::extension::{Extension, Work};

/// The most steps that reading a pattern is charged: for the largest that may be compiled, and for each byte. Folding the
/// case of class after class can take a few times longer than that.
const READING: (usize, usize) = (2_001_000, 10_000);

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::literal(&["regex"], Extension::Regex, r#"{regex "pattern"}"#).doc(
        "A pattern in the syntax of Rust's `regex` crate, nested at most 64 deep. A search costs the text's length \
         times the pattern's size, with its counted repetitions written out.",
        r#"{regex r"\d+"}"#,
        r#"{regex "\\d+"}"#,
    ),
    typed!("matches?", matches(text: String, regex: Regex) -> Boolean)
        .cost(Product)
        .contract(contract!(steps {matching {Bytes 0} {Bytes 1}})).doc("Whether the pattern matches anywhere in it.", r#"{matches? "web-12" "^web-[0-9]+$"}"#, "true"),
    typed!("captures", captures(text: String, regex: Regex) -> (Option (List String))).cost(Product).contract(contract!(steps {+ {Widest 1} {* {matching {Bytes 0} {Bytes 1}} {+ 2 {/ {Widest 1} 16}}}}, between 0..{Widest 1}, bytes {Bytes 0}, memory {* 64 {Widest 1}})).doc(
        "Groups 1, 2 and so on of the first match. One that took no part is empty.",
        r#"{captures "a=1" "([a-z])=(-)?([0-9])"}"#,
        r#"{Some {list "a" "" "1"}}"#,
    ),
    typed!("regex-replace", regex_replace(text: String, regex: Regex, by: String) -> String).idiom(Idiom::RegexReplace).cost(Product).contract(contract!(steps {* {+ {Bytes 0} 2} {+ 1 {* {matching {Bytes 0} {Bytes 1}} {+ 2 {/ {Widest 1} 16}}} {* 3 {Bytes 2}}}}, bytes {+ {Bytes 0} {* {Bytes 2} {+ 1 {* 2 {Bytes 0}}}}}, memory {+ {* 96 {Bytes 2}} {* 3 {+ {Bytes 0} {* {Bytes 2} {+ 1 {* 2 {Bytes 0}}}}}}})).doc(
        "Replaces every match. `$1` and `${name}` stand for groups, and `$$` for `$`. Each match costs a search of the \
         rest, if matches have no greatest length.",
        r#"{regex-replace "a1 b2" "([a-z])([0-9])" "$2$1"}"#,
        r#""1a 2b""#,
    ),
    typed!("regex-find-all", regex_find_all(text: String, regex: Regex) -> (List String))
        .cost(Product)
        .contract(contract!(steps {* {+ {Bytes 0} 2} {+ 1 {matching {Bytes 0} {Bytes 1}}}}, between 0..{+ {Size 0} 1}, bytes {Bytes 0}, memory {* 96 {+ {Bytes 0} 1}}))
        .doc("Every match, with none overlapping. Each costs as in `regex-replace`.", r#"{regex-find-all "a1b22" "[0-9]+"}"#, r#"{list "1" "22"}"#),
    typed!("string->regex", string_to_regex(text: String) -> (Option Regex))
        .idiom(Idiom::ReadsPattern)
        .cost(Product)
        .contract(contract!(
            steps {+ (Amount::Constant(READING.0 as i64)) {* (Amount::Constant(READING.1 as i64)) {Bytes 0}}},
            attempts 1,
            memory {* 9_000 {Bytes 0}},
            bytes {+ (Amount::Constant(MOST_PARTS as i64)) {Bytes 0}},
            widest {Bytes 0}
        )).doc("Reads a pattern, and pays for compiling it.", r#"{string->regex "(a"}"#, "{None}"),
];

#[inline]
pub fn matches(work: &mut Work, text: &str, regex: Regex<'_>) -> Outcome<bool> {
    work.charge(regex.steps(text.len())).map(|()| regex.compiled().is_match(text))
}

/// How many times dearer a search is for keeping its groups.
fn burden(regex: Regex<'_>) -> usize {
    2 + regex.compiled().captures_len() / 8
}

pub fn captures<'t>(work: &mut Work, text: &'t str, regex: Regex<'_>) -> Outcome<Option<Vec<&'t str>>> {
    let count = regex.group_count();
    work.charge(regex.steps(text.len()).saturating_mul(burden(regex)).saturating_add(count))?;
    work.reserve(64 * count)?;
    let group = |group: Option<regex::Match<'t>>| group.map_or(&text[..0], |group| group.as_str());
    Ok(regex.compiled().captures(text).map(|groups| (1..=count).map(|at| group(groups.get(at))).collect()))
}

pub fn regex_replace(work: &mut Work, text: &str, regex: Regex<'_>, by: &str) -> Outcome<String> {
    work.scan(by)?;
    let holes = by.matches('$').count();
    let burden = if holes == 0 { 1 } else { burden(regex) };
    work.charge(regex.steps(text.len()).saturating_mul(burden).saturating_add(holes))?;
    work.reserve(holes.saturating_mul(Replacement::BYTES_PER_HOLE))?;
    let (mut replaced, mut done) = (String::new(), 0);
    // Writes what lies before a match, and pays for its replacement and for the next search.
    let mut reach = |found: regex::Match<'_>, replaced: &mut String| {
        let most = holes.saturating_mul(found.len()).saturating_add(by.len());
        let search = regex.steps(regex.overshoot(text.len() - found.start())).saturating_mul(burden);
        work.charge(search.saturating_add(holes + most / 16))?;
        // The string doubles as it grows, and is then copied to the heap.
        work.reserve((replaced.len() + text.len() - done).saturating_add(most).saturating_mul(3))?;
        replaced.push_str(&text[done..found.start()]);
        done = found.end();
        Outcome::Ok(())
    };
    if holes == 0 {
        for found in regex.compiled().find_iter(text) {
            reach(found, &mut replaced).map(|()| replaced.push_str(by))?;
        }
    } else {
        let by = Replacement::read(by);
        for groups in regex.compiled().captures_iter(text) {
            reach(groups.get_match(), &mut replaced).map(|()| by.write(&groups, &mut replaced))?;
        }
    }
    work.reserve(3 * (replaced.len() + text.len() - done))?;
    Ok(replaced + &text[done..])
}

pub fn string_to_regex<'t>(work: &mut Work, text: &'t str) -> Outcome<Option<Regex<'t>>> {
    let most = text.len().saturating_mul(READING.1).saturating_add(READING.0);
    let given = if work.steps >= most { usize::MAX } else { work.steps };
    let before = core::mem::replace(&mut work.steps, given);
    let regex = parsed::<Regex<'_>>(work, text);
    // Room is asked for before the work that needs it, so a request for more has cost little.
    work.steps = before - if matches!(regex, Err(Fault::Crowded)) { 0 } else { most.min(given - work.steps) };
    regex
}

pub fn regex_find_all<'t>(work: &mut Work, text: &'t str, regex: Regex<'_>) -> Outcome<Vec<&'t str>> {
    /// Each match is in a list that doubles as it grows, and then in another and in a cell.
    const BYTES: usize = 96;
    work.charge(regex.steps(text.len()))?;
    let mut all = Vec::new();
    for found in regex.compiled().find_iter(text) {
        work.charge(regex.steps(regex.overshoot(text.len() - found.start())).saturating_add(1))?;
        work.reserve((all.len() + 1).saturating_mul(BYTES))?;
        all.push(found.as_str());
    }
    Ok(all)
}
