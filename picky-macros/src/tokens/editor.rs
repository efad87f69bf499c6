//! Positions in rust-analyzer, which puts every token at line 1, column 1, but prints a span with its bytes.

use std::ops::Range;

/// The bytes in the `Debug` form of a span. Nothing promises that form, so any other is simply no position.
pub(super) fn bytes(span: &str) -> Option<Range<usize>> {
    let (start, end) = span.split_once("{ range: ")?.1.split_once(',')?.0.split_once("..")?;
    Some(start.parse().ok()?..end.parse().ok()?)
}

#[test]
fn only_a_span_of_rust_analyzer_has_bytes() {
    let span = "SpanData { range: 4..20, anchor: SpanAnchor(EditionedFileId(26, Edition2024)), ctx: SyntaxContext(0) }";
    assert_eq!(bytes(span), Some(4..20));
    assert_eq!(bytes("#0 bytes(4..20)"), None);
}
