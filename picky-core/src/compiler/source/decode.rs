//! From the bytes of a file to its text.

/// Bytes that are neither UTF-8 nor marked as UTF-16.
#[derive(Debug, PartialEq, Eq)]
pub struct Undecodable {
    /// The text before the first bad byte.
    pub before: String,
}

impl Undecodable {
    /// The line of the first bad byte, counted from 1.
    pub fn line(&self) -> usize {
        self.before.matches('\n').count() + 1
    }
}

/// Decodes UTF-8, or UTF-16 that starts with a byte-order mark, and drops the mark.
///
/// # Errors
/// Any other encoding is refused, because a guess could silently change a string.
pub fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    let (mut text, whole) = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => match str::from_utf8(rest) {
            Ok(text) => (text.to_owned(), true),
            Err(error) => (String::from_utf8_lossy(&rest[..error.valid_up_to()]).into_owned(), false),
        },
    };
    // UTF-32, and UTF-16 with no mark, can pass for one of the above, but they are full of zeros.
    match text.find('\0') {
        None if whole => return Ok(text),
        None => {}
        Some(zero) => text.truncate(zero),
    }
    Err(Undecodable { before: text })
}

/// Returns the text up to the first bad byte, and whether that is all of it.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let (pairs, odd) = bytes.as_chunks();
    let text: String = char::decode_utf16(pairs.iter().copied().map(unit)).map_while(Result::ok).collect();
    let whole = odd.is_empty() && text.encode_utf16().count() == pairs.len();
    (text, whole)
}
