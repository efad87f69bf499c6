//! `Version`, on semver.

use core::cmp::Ordering;
use core::fmt::{self, Write};

pub use semver::Version as Rust;
use semver::{BuildMetadata, Prerelease};

use super::{Extended, Extension, Makes, Packed, Reads, Refusal, Work};

/// A `Version`, which borrows the parts that semver's own would own.
#[derive(Clone, Copy)]
pub struct Version<'t> {
    numbers: [u64; 3],
    pre: &'t str,
    build: &'t str,
}

/// Unpacks a constant.
#[inline(always)]
pub const fn version(
    Packed { words: [major, minor, patch], texts: [pre, build] }: Packed<'_>,
) -> Version<'_> {
    Version { numbers: [major as u64, minor as u64, patch as u64], pre, build }
}

impl<'t> Version<'t> {
    /// Reads `whole`, whose suffixes are also those of `text`.
    fn read(whole: &str, text: &'t str) -> Result<Self, Refusal> {
        let Rust { major, minor, patch, .. } = Rust::parse(whole).map_err(Refusal::because)?;
        let (rest, build) = text.split_once('+').unwrap_or((text, &text[..0]));
        let pre = rest.split_once('-').map_or(&text[..0], |(_, pre)| pre);
        Ok(Version { numbers: [major, minor, patch], pre, build })
    }

    /// Takes a `v` in front too, and one or two numbers.
    pub(crate) fn read_loosely(text: &'t str) -> Option<Self> {
        let text = text.strip_prefix(['v', 'V']).unwrap_or(text);
        let (numbers, suffixes) = text.split_at(text.find(['-', '+']).unwrap_or(text.len()));
        let zeros = [".0.0", ".0", ""].get(numbers.matches('.').count())?;
        Self::read(&[numbers, zeros, suffixes].concat(), text).ok()
    }
}

impl Extended for Version<'_> {
    const EXTENSION: Extension = Extension::Version;
    const SIZE: (usize, usize) = (3, 2);
    type At<'t> = Version<'t>;

    #[inline(always)]
    fn pack<'t>(self) -> Packed<'t>
    where
        Self: 't,
    {
        Packed { words: self.numbers.map(u64::cast_signed), texts: [self.pre, self.build] }
    }

    #[inline(always)]
    fn unpack(packed: Packed<'_>) -> Version<'_> {
        version(packed)
    }

    fn parse<'t>(text: &'t str, work: &mut Work) -> Result<Version<'t>, Refusal> {
        work.charge(1 + text.len() / 16).and(work.reserve(text.len()))?;
        Version::read(text, text)
    }

    fn show(self, out: &mut dyn Write) -> fmt::Result {
        let [major, minor, patch] = self.numbers;
        write!(out, "{major}.{minor}.{patch}")?;
        let mut suffixes =
            [('-', self.pre), ('+', self.build)].into_iter().filter(|(_, text)| !text.is_empty());
        suffixes.try_for_each(|(mark, text)| write!(out, "{mark}{text}"))
    }

    /// Precedence, which pays no heed to the build.
    #[inline]
    fn compare(self, other: Self) -> Ordering {
        let pre = |version: Self| Prerelease::new(version.pre).ok();
        let by_pre = || if self.pre == other.pre { Ordering::Equal } else { pre(self).cmp(&pre(other)) };
        self.numbers.cmp(&other.numbers).then_with(by_pre)
    }

    fn canonical(self) -> Self {
        Self { build: "", ..self }
    }
}

impl Reads<Version<'static>> for Rust {
    #[inline(always)]
    fn extended(&self) -> Option<Version<'_>> {
        Some(Version { numbers: [self.major, self.minor, self.patch], pre: &self.pre, build: &self.build })
    }
}

impl Makes<Version<'static>> for Rust {
    fn from_extended(Version { numbers: [major, minor, patch], pre, build }: Version<'_>) -> Option<Self> {
        Some(Self {
            major,
            minor,
            patch,
            pre: Prerelease::new(pre).ok()?,
            build: BuildMetadata::new(build).ok()?,
        })
    }
}
