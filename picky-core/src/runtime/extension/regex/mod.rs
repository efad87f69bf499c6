//! `Regex`, on the regex crate.
//!
//! A search takes time in proportion to the text's length times the pattern's size, once its counted repetitions are
//! written out. So a pattern is measured before it is compiled, and both compiling and searching are paid for by that.

mod effort;
mod groups;
mod replacement;

pub use regex::Regex as Rust;
use regex::RegexBuilder;
use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::runtime::tariff;
#[cfg(feature = "compiler")]
pub(crate) use groups::Groups;
pub(crate) use replacement::Replacement;

use super::{Compile, Extension, Makes, Reads, Refusal, Source, Work};

/// A `Regex`.
pub type Regex<'t> = Source<'t, Rust>;

/// Compiling recurses over the pattern.
const DEEPEST: u32 = 64;
/// About twice what the regex crate allows by default.
pub(crate) const MOST_PARTS: usize = 250_000;
/// The most bytes that a pattern takes once it is compiled.
#[cfg(feature = "compiler")]
pub(crate) const MOST_BYTES: usize = compiled_bytes(MOST_PARTS);
/// In place of the length of the longest match.
const UNBOUNDED: u32 = u32::MAX;

/// The size of a pattern.
#[derive(Clone, Copy)]
struct Size {
    /// The places in it where a search can be at once.
    states: usize,
    /// The same, but with each range of a class counted.
    parts: usize,
}

fn size(pattern: &Hir) -> Size {
    let own = |states, parts| Size { states, parts };
    let plus = |left: Size, right: Size| {
        own(left.states.saturating_add(right.states), left.parts.saturating_add(right.parts))
    };
    match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => own(1, 1),
        HirKind::Literal(bytes) => own(bytes.0.len(), bytes.0.len()),
        HirKind::Class(Class::Unicode(class)) => own(1, class.ranges().len().max(1)),
        HirKind::Class(Class::Bytes(class)) => own(1, class.ranges().len().max(1)),
        HirKind::Capture(group) => plus(own(2, 2), size(&group.sub)),
        HirKind::Repetition(repeated) => {
            let (each, times) =
                (plus(own(1, 1), size(&repeated.sub)), repeated.max.unwrap_or(repeated.min).max(1) as usize);
            own(each.states.saturating_mul(times), each.parts.saturating_mul(times))
        }
        HirKind::Concat(all) | HirKind::Alternation(all) => all.iter().map(size).fold(own(1, 1), plus),
    }
}

/// The engine has a place for each group up to the last, even for one that `{0}` has removed.
fn last_group(pattern: &Hir) -> usize {
    let own = if let HirKind::Capture(group) = pattern.kind() { group.index as usize } else { 0 };
    pattern.kind().subs().iter().map(last_group).fold(own, usize::max)
}

/// The bytes in which a search keeps the states that it has met.
const fn cache_bytes(parts: usize) -> usize {
    (32 << 10) + 256 * if parts < 8 << 10 { parts } else { 8 << 10 }
}

const fn compiled_bytes(parts: usize) -> usize {
    (8 << 10) + 256 * parts + cache_bytes(parts)
}

/// The steps of reading a pattern share a word with its parts.
fn pack_effort(parts: usize, reading: usize) -> i64 {
    (reading.min(i32::MAX as usize) as i64) << 32 | parts as i64
}

fn unpack_effort(word: i64) -> (usize, usize) {
    (word as u32 as usize, (word >> 32) as usize)
}

/// The steps that checking a literal has paid for reading it: once to measure it, and once to compile it.
#[cfg(feature = "compiler")]
pub(crate) fn reading_steps([_, effort, _]: [i64; 3]) -> usize {
    2 * unpack_effort(effort).1
}

/// The measures are the states, the effort of compiling, and the number of groups with the longest match.
impl Compile for Rust {
    const EXTENSION: Extension = Extension::Regex;

    fn measure(text: &str, work: &mut Work) -> Result<[i64; 3], Refusal> {
        let (parsing, bytes) = (effort::parsing(text), text.len().saturating_mul(256));
        work.charge(parsing)?;
        work.reserve(bytes)?;
        let parsed = ParserBuilder::new().nest_limit(DEEPEST).build().parse(text);
        let parsed = parsed.map_err(|error| Refusal::because(error.kind()))?;
        let (translating, classes) = effort::translating(&parsed);
        work.charge(translating).and_then(|()| work.reserve(bytes.saturating_add(classes)))?;
        let pattern =
            Translator::new().translate(text, &parsed).map_err(|error| Refusal::because(error.kind()))?;
        let (Size { states, parts }, properties) = (size(&pattern), pattern.properties());
        // A search for groups keeps the place of each in every state.
        let parts = parts.saturating_mul(1 + last_group(&pattern) / 4);
        if parts > MOST_PARTS {
            return Err(Refusal::because(
                "the pattern is too large once its repetitions and classes are written out",
            ));
        }
        let longest = properties.maximum_len().map_or(UNBOUNDED, |len| len as u32);
        let shape = (groups::Groups::of(&parsed).count as i64) << 32 | i64::from(longest);
        Ok([states as i64, pack_effort(parts, parsing.saturating_add(translating)), shape])
    }

    /// Compiling reads the pattern again.
    fn cost([_, effort, _]: [i64; 3]) -> (usize, usize) {
        let (parts, reading) = unpack_effort(effort);
        (500 + 8 * parts + reading, compiled_bytes(parts))
    }

    fn compile(text: &str, [_, effort, _]: [i64; 3]) -> Self {
        let (parts, _) = unpack_effort(effort);
        let mut builder = RegexBuilder::new(text);
        builder.nest_limit(DEEPEST).size_limit(usize::MAX).dfa_size_limit(cache_bytes(parts));
        builder.build().expect("`measure` has read this pattern")
    }

    /// The host has chosen this one, so its length stands for its size.
    fn describe(&self) -> (&str, [i64; 3]) {
        (self.as_str(), [self.as_str().len() as i64, self.as_str().len() as i64, UNBOUNDED.into()])
    }
}

impl Reads<Regex<'static>> for Rust {
    #[inline(always)]
    fn extended(&self) -> Option<Regex<'_>> {
        Some(Source::of(self))
    }
}

impl Makes<Regex<'static>> for Rust {
    fn from_extended(value: Regex<'_>) -> Option<Self> {
        Some(value.to_rust())
    }
}

impl Regex<'_> {
    /// The steps of a search through this many bytes. They cover finding the compiled pattern by its text.
    #[inline(always)]
    pub(crate) fn steps(self, bytes: usize) -> usize {
        tariff::matching(bytes, self.measures[0] as usize).max(tariff::compare(self.text.len()))
    }

    /// How far past the end of a match a search may read, of the bytes that are left.
    pub(crate) fn overshoot(self, left: usize) -> usize {
        left.min(self.measures[2] as u32 as usize)
    }

    /// Its groups as they are written. The engine forgets the last ones if `{0}` has removed them.
    pub(crate) fn group_count(self) -> usize {
        // One that the host has compiled has not been measured.
        let may_hide =
            self.measures[2] >> 32 == 0 && (self.text.contains("){0}") || self.text.contains("){0,0}"));
        let parsed = may_hide.then(|| groups::Groups::read(self.text)).flatten();
        parsed
            .map_or((self.measures[2] >> 32) as usize, |groups| groups.count)
            .max(self.compiled().captures_len() - 1)
    }
}
