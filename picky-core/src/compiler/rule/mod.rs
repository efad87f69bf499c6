//! Rules: single expressions that are read at run time, against a module that was compiled in.
//!
//! ```text
//! text ─ translate, if it is in another notation ─ check ─ proofs ─ lower ─ emit ─ link
//!                                                    └──── each goes on from the module's ────┘
//! ```

#[cfg(feature = "why")]
mod explained;
mod front;
mod notation;
#[cfg(feature = "serde")]
mod serial;
mod surroundings;
mod workbench;

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

pub use notation::{Encoding, Mark, Notation, Part, Punctuation, Role, Translation, Translator};
pub use surroundings::{Definition, Surroundings};

use self::workbench::Workbench;
use crate::compiler::diagnostic::Mistake;
use crate::compiler::load::LoadOptions;
pub use crate::compiler::program::Reach;
use crate::compiler::source::Sources;
pub use crate::compiler::vocabulary::is_built_in;
use crate::runtime::embed::{Baked, Instance};
use crate::runtime::error::{Error, Excerpts, Place, Report, Span};
use crate::runtime::values::Limits;

/// What errors call the text of a rule.
const NAME: &str = "<text>";

/// The rule types of a module that was compiled in.
pub struct Rules {
    baked: &'static Baked,
    texts: &'static [u8],
    notation: Option<&'static Notation>,
    /// It is made for the first rule.
    workbench: Mutex<Option<Box<Workbench>>>,
}

/// What a rule is written in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Language {
    /// Picky.
    Own,
    /// The [`Notation`] of its [`Rules`].
    Other,
}

/// A rule as it was given.
struct Written {
    rules: &'static Rules,
    /// The place of its type among them.
    number: usize,
    language: Language,
    text: Box<str>,
    #[cfg(feature = "why")]
    probed: std::sync::OnceLock<Option<Arc<crate::compiler::why::Probed>>>,
}

impl Rules {
    /// Takes what the macro wrote.
    pub const fn new(
        baked: &'static Baked,
        texts: &'static [u8],
        notation: Option<&'static Notation>,
    ) -> Self {
        Self { baked, texts, notation, workbench: Mutex::new(None) }
    }

    /// Checks and compiles a rule of the nth type.
    ///
    /// # Errors
    /// Every mistake in it, and every promise of its type that it may break.
    pub fn read(
        &'static self,
        number: usize,
        language: Language,
        text: &str,
        options: &LoadOptions,
    ) -> Result<LoadedRule, Error> {
        /// A longer text leaves more room behind in the workbench than is worth keeping.
        const LONG: usize = 1 << 20;
        if text.len() > options.size().limit() {
            return Err(Error::at_place(
                Mistake::TooLarge(options.size()).describe(&Sources::default()),
                None,
            ));
        }
        let written = Arc::new(Written {
            rules: self,
            number,
            language,
            text: text.into(),
            #[cfg(feature = "why")]
            probed: Default::default(),
        });
        // It is out of its place while it is used, so that a panic leaves none that is half changed.
        let mut place = self.workbench.lock().unwrap_or_else(PoisonError::into_inner);
        let mut workbench = place.take().map_or_else(|| Workbench::of(self).map(Box::new), Ok)?;
        let compiled = workbench.compile(&written, options);
        *place = (text.len() < LONG).then_some(workbench);
        drop(place);
        match compiled {
            Ok(executable) => {
                Ok(LoadedRule { instance: Instance::new(self.baked).replaced(executable), written })
            }
            Err(reports) => Err(Error::in_sources(reports, written)),
        }
    }
}

impl Written {
    fn notation(&self) -> Option<&'static Notation> {
        self.rules.notation.filter(|_| self.language == Language::Other)
    }

    /// Only an error needs these, so no rule keeps them.
    fn sources(&self) -> Sources {
        let mut sources = Sources::default();
        sources.add(NAME.to_owned(), None, &self.text);
        sources
    }
}

impl Excerpts for Written {
    fn draw(&self, report: &Report, colour: bool) -> String {
        self.sources().draw(report, colour)
    }

    fn locate(&self, span: Span) -> Option<(Place, std::ops::Range<usize>)> {
        self.sources().locate(span)
    }
}

/// What is inside a value of a generated rule type. Its one entry is the rule.
#[derive(Clone)]
pub struct LoadedRule {
    instance: Instance,
    written: Arc<Written>,
}

impl LoadedRule {
    /// The same rule with other limits.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        Self { instance: self.instance.with_limits(limits), written: self.written.clone() }
    }

    fn identity(&self) -> (Language, &str) {
        (self.written.language, &self.written.text)
    }
}

impl std::ops::Deref for LoadedRule {
    type Target = Instance;

    #[inline(always)]
    fn deref(&self) -> &Instance {
        &self.instance
    }
}

impl PartialEq for LoadedRule {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for LoadedRule {}

impl std::hash::Hash for LoadedRule {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Display for LoadedRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.written.text.fmt(f)
    }
}

impl fmt::Debug for LoadedRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.written.notation().iter().try_for_each(|notation| write!(f, "{}: ", notation.key))?;
        write!(f, "{:?}", self.written.text)
    }
}
