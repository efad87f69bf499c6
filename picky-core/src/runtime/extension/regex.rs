//! `Regex`, on the regex crate.
//!
//! A search takes time in proportion to the text's length times the pattern's size, once its counted repetitions are
//! written out. So a pattern is measured before it is compiled, and both compiling and searching are paid for by that.

pub use regex::Regex as Rust;
use regex::RegexBuilder;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::{Compile, Extension, Makes, Reads, Refusal, Source, Work};

/// A `Regex`.
pub type Regex<'t> = Source<'t, Rust>;

/// Compiling recurses over the pattern.
const DEEPEST: u32 = 64;
/// About twice what the regex crate allows by default.
const MOST_PARTS: usize = 250_000;
const UNBOUNDED: i64 = -1;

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

/// The steps that reading a pattern may take. A class is up to a thousand ranges, and folding its case far more work.
fn reading_steps(text: &str) -> usize {
    let flags = text.split("(?").skip(1).map(|after| after.split([':', ')', '<']).next().unwrap_or(after));
    let folds_case = flags.into_iter().any(|flags| flags.contains('i'));
    let is_wide = !text.is_ascii() || text.contains(['\\', '^']);
    let classes = text.bytes().filter(|byte| matches!(byte, b'[' | b'\\' | b'&' | b'~')).count();
    text.len().saturating_mul(2).saturating_add(classes.saturating_mul(if folds_case && is_wide {
        20_000
    } else {
        50
    }))
}

fn reason(error: &regex_syntax::Error) -> Refusal {
    match error {
        regex_syntax::Error::Parse(error) => Refusal::because(error.kind()),
        regex_syntax::Error::Translate(error) => Refusal::because(error.kind()),
        other => Refusal::because(other),
    }
}

/// The bytes in which a search keeps the states that it has met.
fn cache_bytes(parts: usize) -> usize {
    (32 << 10) + parts.saturating_mul(256).min(2 << 20)
}

/// The measures are the states, the parts times the groups, and the longest match.
impl Compile for Rust {
    const EXTENSION: Extension = Extension::Regex;

    fn measure(text: &str, work: &mut Work) -> Result<[i64; 3], Refusal> {
        work.charge(reading_steps(text))?;
        work.reserve(text.len().saturating_mul(256).saturating_add(text.matches('\\').count() << 13))?;
        let pattern =
            ParserBuilder::new().nest_limit(DEEPEST).build().parse(text).map_err(|error| reason(&error))?;
        let (Size { states, parts }, properties) = (size(&pattern), pattern.properties());
        // A search for groups keeps the place of each in every state.
        let parts = parts.saturating_mul(1 + properties.explicit_captures_len() / 4);
        if parts > MOST_PARTS {
            return Err(Refusal::because(
                "the pattern is too large once its repetitions and classes are written out",
            ));
        }
        Ok([states as i64, parts as i64, properties.maximum_len().map_or(UNBOUNDED, |len| len as i64)])
    }

    fn cost([_, parts, _]: [i64; 3]) -> (usize, usize) {
        let parts = parts as usize;
        (500 + 8 * parts, (8 << 10) + 256 * parts + cache_bytes(parts))
    }

    fn compile(text: &str, [_, parts, _]: [i64; 3]) -> Self {
        let mut builder = RegexBuilder::new(text);
        builder.nest_limit(DEEPEST).size_limit(usize::MAX).dfa_size_limit(cache_bytes(parts as usize));
        builder.build().expect("`measure` has read this pattern")
    }

    /// The host has chosen this one, so its length stands for its size.
    fn describe(&self) -> (&str, [i64; 3]) {
        (self.as_str(), [self.as_str().len() as i64, self.as_str().len() as i64, UNBOUNDED])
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
    /// The steps of a search through this many bytes.
    #[inline(always)]
    pub(crate) fn steps(self, bytes: usize) -> usize {
        1 + (bytes + 1).saturating_mul(self.measures[0] as usize) / 16
    }

    /// How far past the end of a match a search may read, of the bytes that are left.
    pub(crate) fn overshoot(self, left: usize) -> usize {
        usize::try_from(self.measures[2]).map_or(left, |longest| longest.min(left))
    }
}
