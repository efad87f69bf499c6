//! Why an expression is refused, and the words for that.

use picky_core::runtime::error::{Code, Report, Span};

pub type Refused<T> = Result<T, Box<(Span, Mistake)>>;

/// Types are given as CEL writes them.
pub enum Mistake {
    Stray(char),
    Unclosed(char),
    Escape,
    OutOfRange,
    Expected(String),
    Reserved,
    HasNoField,
    TooLarge(Limit),
    Unsupported(Unsupported),
    Undeclared { name: String, nearest: Option<String> },
    UndefinedField { field: String, owner: String, nearest: Option<String> },
    NoFields(String),
    NoOverload { function: String, given: Vec<String>, help: Option<&'static str> },
    Arity { function: String, expected: usize },
    Mismatch { expected: String, found: String },
    NoRange(String),
    NoVariant { owner: String, names: Vec<String> },
    Invalid(Reading),
    RepeatedKey,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Limit {
    Bytes,
    Nesting,
    Translation,
}

impl Limit {
    pub const BYTES: usize = 100_000;
    pub const NESTING: usize = 250;
    pub const TRANSLATION: usize = 4 << 20;
}

pub enum Unsupported {
    Uint,
    Bytes,
    Message,
    TypeValue,
    TwoVariables,
    Function(String),
    Key(String),
    /// A value of this type where a `dyn` is needed.
    InDyn(String),
    Equality(String),
    /// A function of Picky's library that an import hides.
    #[cfg(feature = "tools")]
    Hidden(String),
}

/// What a string is to be read as.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Pattern,
    Timestamp,
    Duration,
    Zone,
    Quantity,
    Ip,
    Cidr,
}

impl Reading {
    pub fn failure(self) -> &'static str {
        match self {
            Self::Pattern => "invalid regular expression",
            Self::Timestamp => "invalid timestamp",
            Self::Duration => "invalid duration",
            Self::Zone => "invalid time zone",
            Self::Quantity => "invalid quantity",
            Self::Ip => "invalid IP address",
            Self::Cidr => "invalid CIDR",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Pattern => "a pattern has the syntax of RE2, with no backreferences or look-arounds",
            Self::Timestamp => "write it as \"2026-01-31T12:00:00Z\", in the years 1 to 9999",
            Self::Duration => "write it as \"1h30m\", in hours and less, and within 292 years",
            Self::Zone => "write it as \"Europe/Amsterdam\" or \"+01:00\"",
            Self::Quantity => "write it as \"500m\" or \"1.5Gi\"",
            Self::Ip => "write it as \"10.0.0.1\" or \"::1\"",
            Self::Cidr => "write it as \"10.0.0.0/8\"",
        }
    }
}

impl Mistake {
    pub fn at(self, span: Span) -> Box<(Span, Self)> {
        Box::new((span, self))
    }

    /// `text` is what it is about.
    pub fn describe(self, text: &str) -> Report {
        let syntax = |headline: String| Report::new(Code::Syntax, headline);
        let mismatch = |headline: String| Report::new(Code::TypeMismatch, headline);
        let guess = |nearest: Option<String>| nearest.map(|name| format!("did you mean `{name}`?"));
        match self {
            Self::Stray(letter) => syntax(format!("unexpected {letter:?}")).maybe_help(match letter {
                '=' => Some("compare with `==`"),
                '&' | '|' => Some("join conditions with `&&` and `||`"),
                _ => None,
            }),
            Self::Unclosed(mark) => syntax(format!("this has no closing {mark}")),
            Self::Escape => syntax("this string has an invalid escape".to_owned())
                .help("write `\\\\` for a backslash, or put an `r` before the string"),
            Self::OutOfRange => Report::new(Code::BadLiteral, "this number is out of range"),
            Self::Expected(what) if text.is_empty() => syntax(format!("expected {what}, found the end")),
            Self::Expected(what) => {
                syntax(format!("expected {what}, found `{text}`")).maybe_help(match text {
                    "and" | "or" | "not" => Some("CEL writes `&&`, `||` and `!`"),
                    _ => None,
                })
            }
            Self::Reserved => syntax(format!("`{text}` is a reserved word")),
            Self::HasNoField => syntax("the argument of `has` must select a field".to_owned())
                .help("write `has(m.key)`, or `\"key\" in m`"),
            Self::TooLarge(limit) => Report::new(
                Code::TooLarge,
                match limit {
                    Limit::Bytes => format!("the expression is longer than {} bytes", Limit::BYTES),
                    Limit::Nesting => format!("the expression nests more than {} deep", Limit::NESTING),
                    Limit::Translation => "the expression translates to too much code".to_owned(),
                },
            ),
            Self::Unsupported(what) => what.describe(),
            Self::Undeclared { name, nearest } => {
                Report::new(Code::UnboundName, format!("undeclared reference to `{name}`"))
                    .maybe_help(guess(nearest))
            }
            Self::UndefinedField { field, owner, nearest } => {
                Report::new(Code::UnknownField, format!("undefined field `{field}` of `{owner}`"))
                    .maybe_help(guess(nearest))
            }
            Self::NoFields(found) => mismatch(format!("the type `{found}` does not support field selection")),
            Self::NoOverload { function, given, help } => mismatch(format!(
                "found no matching overload for `{function}` applied to `({})`",
                given.join(", ")
            ))
            .maybe_help(help),
            Self::Arity { function, expected } => {
                let plural = if expected == 1 { "" } else { "s" };
                Report::new(Code::Arity, format!("`{function}` takes {expected} argument{plural}"))
            }
            Self::Mismatch { expected, found } => mismatch(format!("expected `{expected}`, found `{found}`")),
            Self::NoRange(found) => {
                mismatch(format!("expected a list or a map to go through, found `{found}`"))
            }
            Self::NoVariant { owner, names } => mismatch(format!("{text} is no value of `{owner}`"))
                .help(format!("its values are {}", names.join(", "))),
            Self::Invalid(reading) => Report::new(Code::BadLiteral, reading.failure()).help(reading.help()),
            Self::RepeatedKey => Report::new(Code::Duplicate, format!("the map has the key {text} twice")),
        }
    }
}

impl Unsupported {
    fn describe(self) -> Report {
        let (what, help) = match self {
            Self::Uint => ("`uint`".to_owned(), Some("use an `int`, with no `u`")),
            Self::Bytes => ("`bytes`".to_owned(), Some("use a `string`")),
            Self::Message => (
                "building a protobuf message".to_owned(),
                Some("call a function of the host's that builds it"),
            ),
            Self::TypeValue => ("`type`, or a type as a value,".to_owned(), None),
            Self::TwoVariables => {
                ("a macro with two variables".to_owned(), Some("go through the keys, and look each up"))
            }
            Self::Function(name) => {
                (format!("the function `{name}`"), Some("the host can supply a function of its own"))
            }
            Self::Key(found) => (
                format!("a map key of the type `{found}`"),
                Some("the keys of a map must be all strings or all ints"),
            ),
            Self::InDyn(found) => (
                format!("a `{found}` as a `dyn`, or among values of other types,"),
                Some("a `dyn` holds only what JSON can"),
            ),
            Self::Equality(found) => (format!("equality on `{found}`"), Some("compare its parts")),
            #[cfg(feature = "tools")]
            Self::Hidden(name) => (
                format!("an import that defines `{name}`, where the translation needs the library's,"),
                Some("rename it in the import"),
            ),
        };
        Report::new(Code::Unsupported, format!("{what} is not supported")).maybe_help(help)
    }
}
