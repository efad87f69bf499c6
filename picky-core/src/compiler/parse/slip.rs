//! Recognising Rust's syntax in a form that is already known to be wrong.

use super::Parser;
use crate::compiler::diagnostic::{ParseMistake, Rewrite};
use crate::compiler::read::{Form, FormKind, Name};
use crate::compiler::vocabulary::{Bracket, infix_operator};
use crate::runtime::error::Span;

impl Parser<'_> {
    /// Explains why there are too many `parts`, if they hold `a + b` or `f(x)`.
    pub(super) fn slip(&self, parts: &[Form]) -> Option<(Span, ParseMistake)> {
        let infix = parts.windows(3).find_map(|three| {
            infix_operator(self.spelling(&three[1])?)?;
            let [left, written, right] = [0, 1, 2].map(|at| three[at].span);
            let mistake = if self.is_named(&three[1], "=") && parts.len() == 3 && three[0].name().is_some() {
                ParseMistake::EqualsSign { name: left, sign: written, value: right }
            } else {
                ParseMistake::Infix { repair: Rewrite::Infix { left, written, right } }
            };
            Some((left.to(right), mistake))
        });
        infix.or_else(|| {
            let (name, list) = self.rust_call(parts)?;
            let repair = Rewrite::Call { name: name.span, list };
            Some((repair.span(), ParseMistake::RustCall { repair }))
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
