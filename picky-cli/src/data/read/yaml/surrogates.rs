//! Surrogate pairs in escapes. YAML has them because JSON does, but the parser refuses each half.

use saphyr_parser::{Event, ScalarStyle};

use super::events::Events;
use picky_core::runtime::json_text::unicode_escape;

/// Respells each pair as one `\U` escape.
///
/// Only the parser knows what is in double quotes, so it first reads a copy that has harmless escapes in their place.
pub fn join(text: &mut String) {
    if !text.contains(r"\ud") && !text.contains(r"\uD") {
        return;
    }
    let harmless = text.replace(r"\ud", r"\u1").replace(r"\uD", r"\u1");
    let (mut events, mut joined) = (Events::new(&harmless), String::with_capacity(text.len()));
    // The second reading will meet the same mistake, and report it.
    while let Some(event) = events.next().ok().filter(|event| *event != Event::StreamEnd) {
        if let Event::Scalar(_, ScalarStyle::DoubleQuoted, ..) = event {
            let start = events.at.max(joined.len());
            events.finish_event();
            joined.push_str(&text[joined.len()..start]);
            respell(&text[start..events.at.max(start)], &mut joined);
        }
    }
    joined.push_str(&text[joined.len()..]);
    *text = joined;
}

/// Writes as many bytes as it reads, with spaces after the closing quote, so that nothing later moves.
fn respell(mut scalar: &str, out: &mut String) {
    let end = out.len() + scalar.len();
    while let Some(at) = scalar.find(['\\', '"']) {
        let rest = &scalar[at..];
        out.push_str(&scalar[..at]);
        let length = match unicode_escape(rest) {
            Some((Some(character), length)) if character.len_utf16() == 2 => {
                out.push_str(&format!(r"\U{:08X}", u32::from(character)));
                length
            }
            _ => {
                let length = if rest.starts_with(r"\\") || rest.starts_with(r#"\""#) { 2 } else { 1 };
                out.push_str(&rest[..length]);
                length
            }
        };
        scalar = &rest[length..];
        if rest.starts_with('"') {
            out.extend(std::iter::repeat_n(' ', end - out.len() - scalar.len()));
        }
    }
    out.push_str(scalar);
    out.extend(std::iter::repeat_n(' ', end - out.len()));
}
