//! What the proofs say of a translation, in CEL's words.

use picky_core::compiler::rule::Translation;
use picky_core::runtime::error::{Code, Report, Span};

use crate::mistake::Reading;
use crate::read::syntax::{Key, PartId};

/// One of CEL's errors, which an expression may end in.
#[derive(Clone, Copy)]
pub struct Failure<'a> {
    pub part: PartId,
    /// The text of that part.
    pub written: &'a str,
    pub message: &'a str,
    pub guard: Guard<'a>,
}

/// What would rule a failure out.
#[derive(Clone, Copy)]
pub enum Guard<'a> {
    /// That this map has the key.
    Key(Span, Key<'a>),
    /// That this message has the field.
    Field(Span, &'a str),
    /// The same for a field that is a message, for which no default can be written.
    Message(Span, &'a str),
    /// That this list has the index.
    Index(Span, Span),
    /// That this optional has a value.
    Value(Span),
    /// That this is not zero.
    Divisor(Span),
    /// That this function holds of this string.
    Test(&'static str, Span),
    /// Nothing can, as a `dyn` may be of any type.
    Dyn,
    Unknown,
}

impl Guard<'_> {
    fn help(self, text: &str) -> String {
        let quote = |span: Span| &text[span.range()];
        match self {
            Self::Key(map, key) => {
                let key = match key {
                    Key::Field(name) => format!("\"{}\"", name.text),
                    Key::Index(index) => quote(index.span).to_owned(),
                };
                format!("test `{key} in {0}` first, or write `{0}[?{key}].orValue(…)`", quote(map))
            }
            Self::Field(of, field) => {
                format!("test `has({0}.{field})` first, or write `{0}.?{field}.orValue(…)`", quote(of))
            }
            Self::Message(of, field) => {
                format!(
                    "test `has({0}.{field})` first, or write `{0}.?{field}` and end with `.orValue(…)`",
                    quote(of)
                )
            }
            Self::Test(test, of) => format!("test `{test}({})` first", quote(of)),
            Self::Index(list, index) if quote(list).ends_with(')') => {
                format!(
                    "write `{}[?{}].orValue(…)`, or name the list with `cel.bind` and test its size",
                    quote(list),
                    quote(index)
                )
            }
            Self::Index(list, index) => {
                format!("test `size({0})` first, or write `{0}[?{1}].orValue(…)`", quote(list), quote(index))
            }
            Self::Value(of) => format!("test `{0}.hasValue()` first, or write `{0}.orValue(…)`", quote(of)),
            Self::Divisor(divisor) => format!("test `{} > 0` first", quote(divisor)),
            Self::Dyn => {
                "a `dyn` may be of any type, so only `==`, `!=` and `in` a list never fail on one".to_owned()
            }
            Self::Unknown => {
                "no test rules this out; the service can offer a function that gives an optional".to_owned()
            }
        }
    }
}

/// As the proofs name them in a sentence.
const TYPES: [(&str, &str); 5] = [
    (" Number", " int"),
    (" Float", " double"),
    (" String", " string"),
    (" List", " list"),
    (" Map", " map"),
];

/// The report's spans are those of the translation, and `raises` are its calls of `error`.
pub fn reword(report: &mut Report, text: &str, translation: &Translation, raises: &[(Span, Failure<'_>)]) {
    let raised = raises
        .iter()
        .find(|(span, _)| report.span.is_some_and(|at| span.start <= at.start && at.end <= span.end));
    report.repairs.clear();
    report.helps.clear();
    let related = report.related.iter_mut().map(|(_, label)| label);
    for words in report.notes.iter_mut().chain([&mut report.label]).chain(related) {
        *words = TYPES.iter().fold(std::mem::take(words), |words, (picky, cel)| words.replace(picky, cel));
    }
    match (report.code, raised) {
        (Code::MayFail, Some((_, failure))) => {
            report.label = format!("this may fail with \"{}\"", failure.message);
            report.headline = report.headline.replace(" with `failure`", "");
            report.helps.push(failure.guard.help(text));
        }
        (Code::MayFail, None) if report.headline.contains("extern") => {}
        (Code::MayFail, None) if report.headline.contains(Code::DivisionByZero.name()) => {
            report.helps.push("test the divisor first, as in `n > 0 && 100 / n > 1`".to_owned());
        }
        (Code::MayFail, None) => {
            let written = report.span.map_or("", |span| &text[translation.origins()(span).range()]);
            report
                .helps
                .push(format!("test the operands of `{written}` first, as in `0 < n && n < 1000 && …`"));
        }
        (Code::OverBudget, _) => {
            report.helps.push(
                "do less in the part that takes most: nest fewer macros, and write patterns as literals"
                    .to_owned(),
            );
        }
        // Every other literal has been read while it was translated.
        (Code::BadLiteral, _) => {
            let reason = report.headline.split_once(": ").map_or("", |(_, reason)| reason);
            report.headline = format!("{}: {reason}", Reading::Pattern.failure());
            report.helps.push(Reading::Pattern.help().to_owned());
        }
        (Code::TooLarge, _) => {}
        _ => report.notes.push("this is said of its translation, which `picky cel` prints".to_owned()),
    }
}
