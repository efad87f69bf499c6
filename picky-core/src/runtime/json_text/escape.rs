//! The `\u` escapes.

/// Reads an escape, or two that are a surrogate pair, and gives their length. Half of a pair is no character.
pub fn unicode_escape(text: &str) -> Option<(Option<char>, usize)> {
    const LENGTH: usize = r"\u0000".len();
    let unit = |at: usize| {
        let digits =
            text.get(at..at + LENGTH)?.strip_prefix(r"\u").filter(|digits| !digits.starts_with('+'))?;
        u16::from_str_radix(digits, 16).ok()
    };
    let character = char::decode_utf16([unit(0)?].into_iter().chain(unit(LENGTH))).next()?.ok();
    Some((character, LENGTH * character.map_or(1, char::len_utf16)))
}
