//! Recognising Rust's syntax in a form that is already known to be wrong.

use super::Parser;
use crate::compiler::diagnostic::{ParseMistake, prefix_call};
use crate::compiler::read::{Form, FormKind, Name};
use crate::compiler::vocabulary::Bracket;
use crate::runtime::error::Span;

/// Picky's name for an operator that Rust writes between its operands.
pub(crate) fn infix_operator(name: &str) -> Option<&str> {
    match name {
        "+" | "-" | "*" | "/" | "<" | "<=" | ">" | ">=" | "=" | "!=" | "and" | "or" => Some(name),
        "==" => Some("="),
        "&&" => Some("and"),
        "||" => Some("or"),
        "%" => Some("remainder"),
        _ => None,
    }
}

impl Parser<'_> {
    /// Explains why there are too many `parts`, if they hold `a + b` or `f(x)`.
    pub(super) fn slip(&self, parts: &[Form]) -> Option<(Span, ParseMistake)> {
        let infix = parts.windows(3).find_map(|three| {
            let operator = infix_operator(self.spelling(&three[1])?)?;
            let (left, right) = (self.sources.quote(three[0].span), self.sources.quote(three[2].span));
            let mistake = match (operator, left.as_str()) {
                ("=", _)
                    if self.is_named(&three[1], "=") && parts.len() == 3 && three[0].name().is_some() =>
                {
                    ParseMistake::EqualsSign { name: left, value: right }
                }
                _ => ParseMistake::Infix { repair: format!("{{{operator} {left} {right}}}") },
            };
            Some((three[0].span.to(three[2].span), mistake))
        });
        infix.or_else(|| {
            let (name, arguments) = self.rust_call(parts)?;
            Some((
                name.span.to(arguments),
                ParseMistake::RustCall { repair: prefix_call(self.sources, name.span, arguments) },
            ))
        })
    }

    /// Finds a name that touches a following `(`.
    pub(super) fn rust_call(&self, parts: &[Form]) -> Option<(Name, Span)> {
        parts.windows(2).find_map(|two| {
            let touches = two[0].span.end == two[1].span.start;
            let is_call = touches && matches!(two[1].kind, FormKind::List(Bracket::Round, _));
            Some((two[0].name().filter(|_| is_call)?, two[1].span))
        })
    }
}
