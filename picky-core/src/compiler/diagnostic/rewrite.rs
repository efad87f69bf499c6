//! Forms that were written as another language would have them, and how Picky writes them.

use super::edit::{Edit, OPENERS, around, fills_brackets, insert, remove, replace};
use crate::compiler::source::Sources;
use crate::compiler::vocabulary::infix_operator;
use crate::runtime::error::Span;

/// A call to put around an expression: the text before it, and the text after.
pub(crate) struct Wrapper(pub &'static str, pub &'static str);

#[derive(Clone, Copy)]
pub(crate) enum Rewrite {
    /// `a + b`, where `written` is the operator.
    Infix { left: Span, written: Span, right: Span },
    /// `f(x, y)`
    Call { name: Span, list: Span },
    /// `{x}`
    Unwrap { inner: Span, whole: Span },
    /// `["a" "b"]`
    List { whole: Span },
    /// `contains?` on a List.
    Member { callee: Span, list: Span, element: Span },
}

impl Rewrite {
    /// What is wrongly written.
    pub fn span(self) -> Span {
        match self {
            Self::Infix { left, right, .. } => left.to(right),
            Self::Call { name, list } => name.to(list),
            Self::Unwrap { whole, .. } | Self::List { whole } => whole,
            Self::Member { callee, list, element } => callee.to(list.max(element)),
        }
    }

    /// The right form, cut short for a message.
    pub(super) fn spelling(self, sources: &Sources) -> String {
        match self {
            Self::Infix { left, written, right } => {
                format!("{{{} {} {}}}", operator(sources, written), sources.quote(left), sources.quote(right))
            }
            Self::Call { name, list } => {
                let arguments = sources.quote(inside(list)).replace(", ", " ");
                format!("{{{}}}", [sources.text(name), &arguments].join(" ").trim_end())
            }
            Self::Unwrap { inner, .. } => sources.quote(inner),
            Self::List { whole } => format!("{{list {}}}", sources.quote(inside(whole)).replace(", ", " ")),
            Self::Member { list, element, .. } => {
                format!("{{member? {} {}}}", sources.quote(element), sources.quote(list))
            }
        }
    }

    pub(super) fn edits(self, sources: &Sources) -> Option<Vec<Edit>> {
        let (open, close) = if fills_brackets(sources, self.span()) { ("", "") } else { ("{", "}") };
        let (before, after) = around(sources, self.span());
        let gap =
            if before.ends_with(|it: char| !it.is_whitespace() && !OPENERS.contains(&it)) { " " } else { "" };
        Some(match self {
            // Grouping `a + b * c` from the left would change what its author meant.
            Self::Infix { .. } if after.split_whitespace().next().and_then(infix_operator).is_some() => {
                return None;
            }
            Self::Infix { left, written, right } => vec![
                insert(left.start, format!("{open}{} ", operator(sources, written))),
                remove(sources, written),
                insert(right.end, close),
            ],
            Self::Call { name, list } => {
                let gap = if sources.text(inside(list)).is_empty() { "" } else { " " };
                let mut edits = vec![insert(name.start, open), replace(list.start, 1, gap)];
                edits.extend(commas(sources, list));
                edits.push(replace(list.end - 1, 1, close));
                edits
            }
            Self::Unwrap { inner, whole } => vec![
                (Span { end: inner.start, ..whole }, gap.to_owned()),
                (Span { start: inner.end, ..whole }, String::new()),
            ],
            Self::List { whole } => {
                let is_spaced = sources.text(inside(whole)).starts_with(char::is_whitespace);
                let mut edits = vec![replace(whole.start, 1, if is_spaced { "{list" } else { "{list " })];
                edits.extend(commas(sources, whole));
                edits.push(replace(whole.end - 1, 1, "}"));
                edits
            }
            Self::Member { callee, list, element } if element < list => vec![(callee, "member?".to_owned())],
            Self::Member { callee, element, .. } => {
                vec![(callee, format!("member? {}", sources.text(element))), remove(sources, element)]
            }
        })
    }
}

fn operator(sources: &Sources, written: Span) -> &str {
    infix_operator(sources.text(written)).unwrap_or(sources.text(written))
}

fn inside(list: Span) -> Span {
    Span { start: list.start + 1, end: list.end - 1 }
}

/// Removes the commas that are surely outside strings. Any others are white space, and do no harm.
fn commas(sources: &Sources, list: Span) -> impl Iterator<Item = Edit> {
    let text = sources.text(list);
    let quoted = text.find('"').unwrap_or(0)..text.rfind('"').unwrap_or(0);
    let outside = text.match_indices(", ").take(100).filter(move |(at, _)| !quoted.contains(at));
    outside.map(move |(at, _)| replace(list.start + at as u32, 1, ""))
}
