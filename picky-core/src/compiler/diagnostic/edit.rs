//! The small changes that repairs are made of. They leave operands where they are, with their comments and layout.

use crate::compiler::source::Sources;
use crate::runtime::error::Span;

pub(super) type Edit = (Span, String);

pub(super) const OPENERS: [char; 3] = ['{', '(', '['];
pub(super) const CLOSERS: [char; 3] = ['}', ')', ']'];

pub(super) fn insert(at: u32, text: impl Into<String>) -> Edit {
    (Span { start: at, end: at }, text.into())
}

pub(super) fn replace(start: u32, bytes: usize, text: impl Into<String>) -> Edit {
    (Span { start, end: start + bytes as u32 }, text.into())
}

/// The text of a span's file before it, and after it.
pub(super) fn around(sources: &Sources, span: Span) -> (&str, &str) {
    let file = sources.file(span);
    let range = file.range(span);
    (&file.text[..range.start], &file.text[range.end..])
}

/// Removes a span with the blanks on one side, unless that would join its neighbours.
pub(super) fn remove(sources: &Sources, span: Span) -> Edit {
    let (before, after) = around(sources, span);
    let (kept_before, kept_after) = (before.trim_end(), after.trim_start());
    let last_line = kept_before.rsplit('\n').next().unwrap_or_default();
    let may_join_comment = last_line.contains("//") || last_line.contains(';');
    if after.starts_with(CLOSERS) && !may_join_comment {
        return (
            Span { start: span.start - (before.len() - kept_before.len()) as u32, ..span },
            String::new(),
        );
    }
    let is_touched = kept_before.len() == before.len() && !before.ends_with(OPENERS);
    let end = span.end + (after.len() - kept_after.len()) as u32;
    (Span { end, ..span }, if is_touched { " " } else { "" }.to_owned())
}

/// Whether a span is all that its brackets hold.
pub(super) fn fills_brackets(sources: &Sources, span: Span) -> bool {
    let (before, after) = around(sources, span);
    before.trim_end().ends_with(OPENERS) && after.trim_start().starts_with(CLOSERS)
}

/// The bracket and the keyword of the form that declares a name, unless a comment is in the way.
pub(super) fn declaring_form(sources: &Sources, name: Span) -> Option<(u32, Span)> {
    let start = sources.file(name).start;
    let head =
        around(sources, name).0.trim_end_matches(|it: char| it.is_whitespace() || OPENERS.contains(&it));
    let bracket = head.rfind(OPENERS)?;
    let words = head[bracket + 1..].trim_start();
    let is_plain = words.chars().all(|it| it.is_ascii_lowercase() || it == '-' || it == ' ');
    let end = start + head.len() as u32;
    is_plain.then_some((start + bracket as u32, Span { start: end - words.len() as u32, end }))
}
