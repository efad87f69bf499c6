//! What a carriage return means in each format.

use crate::InputFormat;

/// Makes each line end a `\n`.
pub fn unify(text: String, format: InputFormat) -> String {
    if !text.contains('\r') {
        return text;
    }
    let text = text.replace("\r\n", "\n");
    match format {
        // Its parser refuses one that stands alone. As a line end, it would turn the rest of a comment into a key.
        InputFormat::Toml if text.contains('\n') => text,
        InputFormat::Jsonl => between_values(&text),
        _ => text.replace('\r', "\n"),
    }
}

/// One that is inside a value of JSON is only a space.
fn between_values(text: &str) -> String {
    let (mut depth, mut is_in_string, mut is_escaped) = (0_usize, false, false);
    let respell = |letter| {
        let was_escaped = std::mem::take(&mut is_escaped);
        match letter {
            '\r' if depth == 0 && !is_in_string => return '\n',
            '\n' => (depth, is_in_string) = (0, false),
            _ if was_escaped => {}
            '\\' => is_escaped = is_in_string,
            '"' => is_in_string = !is_in_string,
            '[' | '{' if !is_in_string => depth += 1,
            ']' | '}' if !is_in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        letter
    };
    text.chars().map(respell).collect()
}
