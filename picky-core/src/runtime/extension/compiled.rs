//! The types whose text is compiled before it is used: a Regex and a Zone.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::any::Any;
use core::cmp::Ordering;
use core::fmt::{self, Write};

use once_cell::race::OnceBox;

use super::{Extended, Extension, Packed, Refusal, Work};

/// The compiled form of such a type, which is its Rust type too.
pub trait Compile: Clone + Send + Sync + 'static {
    /// Which it is.
    const EXTENSION: Extension;

    /// Checks a text, and measures it for [`Self::cost`] and for its functions.
    ///
    /// # Errors
    /// The text is not one, or a limit is met.
    fn measure(text: &str, work: &mut Work) -> Result<[i64; 3], Refusal>;

    /// The steps that compiling takes, and the bytes that the result holds.
    fn cost(measures: [i64; 3]) -> (usize, usize);

    /// Compiles a text that has been measured.
    fn compile(text: &str, measures: [i64; 3]) -> Self;

    /// The text of one that the host has compiled, and what stands for its measures.
    fn describe(&self) -> (&str, [i64; 3]);
}

/// A compiled value of either type.
pub(crate) type Compiled = Arc<dyn Any + Send + Sync>;

/// [`Compile`], for a type that is known only at run time.
pub(crate) struct Compiler {
    pub cost: fn([i64; 3]) -> (usize, usize),
    pub compile: fn(&str, [i64; 3]) -> Compiled,
}

impl Compiler {
    fn of<T: Compile>() -> Self {
        Self { cost: T::cost, compile: |text, measures| Arc::new(T::compile(text, measures)) }
    }
}

impl Extension {
    /// For a type that is compiled, and of which there is a value.
    pub(crate) fn compiler(self) -> Compiler {
        match self {
            #[cfg(feature = "regex")]
            Self::Regex => Compiler::of::<super::rust::Regex>(),
            #[cfg(feature = "time")]
            Self::Zone => Compiler::of::<super::rust::Zone>(),
            _ => unreachable!("no other type is compiled"),
        }
    }
}

/// A text that is known to compile to a `T`.
pub struct Source<'t, T: 'static> {
    pub(crate) text: &'t str,
    pub(crate) measures: [i64; 3],
    state: State<'t, T>,
}

enum State<'t, T: 'static> {
    Text,
    Compiled(&'t T),
    /// A constant of native code, which is compiled on first use.
    Constant(fn() -> &'static T),
}

impl<T> Copy for State<'_, T> {}

impl<T> Clone for State<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Source<'_, T> {}

impl<T> Clone for Source<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'t, T: Compile> Source<'t, T> {
    /// A constant of native code.
    pub const fn constant(packed: Packed<'t>, compiled: fn() -> &'static T) -> Self {
        Self { text: packed.texts[0], measures: packed.words, state: State::Constant(compiled) }
    }

    /// One that the host has compiled.
    #[inline(always)]
    pub(crate) fn of(compiled: &'t T) -> Self {
        let (text, measures) = compiled.describe();
        Self { text, measures, state: State::Compiled(compiled) }
    }

    pub(crate) fn to_rust(self) -> T {
        self.if_compiled().map_or_else(|| T::compile(self.text, self.measures), T::clone)
    }

    pub(crate) fn with(self, compiled: &'t T) -> Self {
        Self { state: State::Compiled(compiled), ..self }
    }

    #[inline(always)]
    pub(crate) fn if_compiled(self) -> Option<&'t T> {
        match self.state {
            State::Text => None,
            State::Compiled(compiled) => Some(compiled),
            State::Constant(compiled) => Some(compiled()),
        }
    }

    #[inline(always)]
    pub(crate) fn compiled(self) -> &'t T {
        self.if_compiled().expect("each back end compiles an argument before it calls a function")
    }
}

impl<T: Compile> Extended for Source<'_, T> {
    const EXTENSION: Extension = T::EXTENSION;
    const SIZE: (usize, usize) = (3, 1);
    type At<'t> = Source<'t, T>;

    #[inline(always)]
    fn pack<'t>(self) -> Packed<'t>
    where
        Self: 't,
    {
        Packed { words: self.measures, texts: [self.text, ""] }
    }

    #[inline(always)]
    fn unpack(packed: Packed<'_>) -> Source<'_, T> {
        Source { text: packed.texts[0], measures: packed.words, state: State::Text }
    }

    /// This pays for the compiling too, as no run pays for that of a constant or of its input.
    fn parse<'t>(text: &'t str, work: &mut Work) -> Result<Source<'t, T>, Refusal> {
        let measures = T::measure(text, work)?;
        work.charge(T::cost(measures).0)?;
        Ok(Source { text, measures, state: State::Text })
    }

    fn show(self, out: &mut dyn Write) -> fmt::Result {
        out.write_str(self.text)
    }

    fn compare(self, other: Self) -> Ordering {
        self.text.cmp(other.text)
    }

    fn canonical(self) -> Self {
        Self { measures: [0; 3], ..self }
    }
}

/// Where native code keeps the compiled form of a constant.
pub struct Once<T>(OnceBox<T>);

impl<T: Compile> Once<T> {
    /// Holds nothing yet.
    #[expect(clippy::new_without_default, reason = "it is only ever a `static`")]
    pub const fn new() -> Self {
        Self(OnceBox::new())
    }

    /// Compiles the text, unless that has been done.
    #[inline]
    pub fn get(&self, packed: Packed<'_>) -> &T {
        self.0.get_or_init(|| Box::new(T::compile(packed.texts[0], packed.words)))
    }
}
