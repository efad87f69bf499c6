//! Another way to write a rule. A crate of its own translates it into Picky's text, which is then checked like any other.

use super::{Reach, Surroundings};
use crate::compiler::interface::Item;
use crate::runtime::error::{Report, Span};

/// All that is known here of another language.
pub struct Notation {
    /// What marks a text of it in data, as in `{"key": "text"}`.
    pub key: &'static str,
    /// Definitions in Picky. A translation may call those that are `pub`.
    pub helpers: &'static str,
    /// How reasons write its values.
    pub punctuation: Punctuation,
    /// Makes the translator for one module.
    pub translator: fn(Surroundings) -> Box<dyn Translator>,
}

/// What stands around the parts of a value, and between them.
#[expect(missing_docs, reason = "their names say what they are")]
pub struct Punctuation {
    pub list: [&'static str; 2],
    pub set: [&'static str; 2],
    pub map: [&'static str; 2],
    pub json: [&'static str; 2],
    /// Before a variant's name, after that, and after its fields.
    pub variant: [&'static str; 3],
    /// `None`, and then what stands around the value of a `Some`, unless they are written as other variants are.
    pub option: Option<[&'static str; 3]>,
    /// Before the first part, and before each other.
    pub gaps: [&'static str; 2],
    pub after_key: &'static str,
    /// For each function of Picky's that reads a literal, such as `time`, the one that is called in its place.
    pub readers: &'static [(&'static str, &'static str)],
    /// Whether fields go by their names in data, and a variant that has none is the string that data has for it.
    pub uses_data_names: bool,
}

/// Turns expressions into Picky, for the rule types of one module.
pub trait Translator: Send {
    /// Translates the text of a rule.
    ///
    /// # Errors
    /// Its first mistake, which is `too-large` if it nests deeper than `reach` allows.
    fn translate(&self, text: &str, rule: &Item, reach: Reach) -> Result<Translation, Box<Report>>;

    /// Puts what is said of the translation of a text in the words of its language. The spans are the translation's.
    fn reword(&self, text: &str, rule: &Item, reports: &mut [Report]);
}

/// An expression in Picky, and how it answers to the original.
pub struct Translation {
    /// The expression.
    pub text: String,
    /// What it calls the parameters.
    pub parameters: Vec<String>,
    /// The expressions of the original, each after those inside it.
    pub parts: Vec<Part>,
    /// In the order of their starts, each before those inside it.
    pub marks: Vec<Mark>,
}

/// An expression of the original.
pub struct Part {
    /// Where it is there.
    pub span: Span,
    /// What its reasons are.
    pub role: Role,
    /// The place of the part that it is directly in.
    pub whole: Option<usize>,
}

/// How a part comes by its value.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It is written out.
    Literal,
    /// It is a name, or a field of one.
    Path,
    /// From all of its own parts.
    Operation,
    /// From the first of its own parts that is `decisive`, or else from all.
    #[expect(missing_docs, reason = "the variant describes it")]
    Logic { decisive: bool },
    /// The same over the elements of its first part, for each of which its last is asked.
    #[expect(missing_docs, reason = "the variant describes it")]
    Quantifier { decisive: bool },
}

/// An expression of the translation that stands for a part.
pub struct Mark {
    /// Where it is in the translation.
    pub span: Span,
    /// The place of that part.
    pub part: usize,
    /// What its value says of the part.
    pub encoding: Encoding,
}

/// The original may have errors that do not stop the run, so a translation has other ways to say that a part has failed.
#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    /// It is the part's value.
    Value,
    /// The part fails if it is `None`.
    Success,
    /// The part fails if it is `false`.
    Guard,
    /// It is 0 for `false`, 1 for `true`, and more for a failure.
    Outcome,
    /// The part has this answer if it is `Some`, and else the other.
    Presence(bool),
    /// Nothing.
    Other,
}

impl Translation {
    /// The way from a span of the translation to that of the innermost part that it stands for.
    pub fn origins(&self) -> impl Fn(Span) -> Span {
        let mut outer: Vec<Option<usize>> = Vec::with_capacity(self.marks.len());
        let around = |last: Option<usize>, span: Span, outer: &[Option<usize>]| {
            std::iter::successors(last, |&at| outer[at]).find(|&at| span.end <= self.marks[at].span.end)
        };
        for (at, mark) in self.marks.iter().enumerate() {
            outer.push(around(at.checked_sub(1), mark.span, &outer));
        }
        move |span| {
            let last = self.marks.partition_point(|mark| mark.span.start <= span.start).checked_sub(1);
            self.parts[around(last, span, &outer).map_or(self.parts.len() - 1, |at| self.marks[at].part)].span
        }
    }
}
