//! Work on plain `&str`s, which the evaluator and native code each pay for and store in their own way.

use core::ops::Range;

use crate::runtime::tariff;

/// Some Floats need long arithmetic to find their shortest digits.
pub const FLOAT_STEPS: usize = 32;

/// The steps that printing a String in quotes takes. Whether a character is printable is looked up in Unicode's tables.
pub fn quoting_steps(text: &str) -> usize {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) { text.len() / 8 } else { 2 * text.len() }
}

/// The most bytes between those quotes.
pub fn quoted_len(text: &str) -> usize {
    text.chars().map(|it| it.escape_debug().len().max(it.len_utf8())).sum()
}

#[inline]
pub fn decimal(number: i64, digits: &mut [u8; 20]) -> &str {
    let (mut start, mut rest) = (digits.len(), number.unsigned_abs());
    while rest > 0 || start == digits.len() {
        start -= 1;
        (digits[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    if number < 0 {
        start -= 1;
        digits[start] = b'-';
    }
    str::from_utf8(&digits[start..]).expect("these are ASCII")
}

/// The part between two positions in scalar values, if there is one.
#[inline]
pub fn substring(text: &str, part: Range<usize>) -> Option<&str> {
    if text.as_bytes().get(..part.end)?.is_ascii() {
        return text.get(part);
    }
    let mut starts = text.char_indices().map(|(at, _)| at).chain([text.len()]);
    let (start, len) = (starts.nth(part.start)?, part.end.checked_sub(part.start)?);
    Some(&text[start..if len == 0 { start } else { starts.nth(len - 1)? }])
}

/// Visits the parts of `text` between matches of `separator`.
#[inline]
fn for_each_part<'t>(text: &'t str, separator: &str, mut visit: impl FnMut(&'t str)) {
    // Readying a general search takes longer than most texts take to scan for one byte.
    let &[byte] = separator.as_bytes() else { return text.split(separator).for_each(visit) };
    let mut start = 0;
    for part in text.as_bytes().split(|&other| other == byte) {
        visit(&text[start..start + part.len()]);
        start += part.len() + 1;
    }
}

#[inline]
pub fn split<'t>(text: &'t str, separator: &str, mut visit: impl FnMut(&'t str)) {
    for_each_part(text, separator, |part| {
        if !(separator.is_empty() && part.is_empty()) {
            visit(part);
        }
    });
}

/// The first part that [`split`] gives, where the separator is not empty.
#[inline]
pub fn first_part<'t>(text: &'t str, separator: &str) -> &'t str {
    let end = match *separator.as_bytes() {
        [byte] => text.bytes().position(|other| other == byte),
        _ => text.find(separator),
    };
    &text[..end.unwrap_or(text.len())]
}

#[inline]
pub fn count_matches(text: &str, pattern: &str) -> usize {
    match *pattern.as_bytes() {
        // Counting in bytes lets the compiler compare many at once.
        [byte] => text
            .as_bytes()
            .chunks(255)
            .map(|chunk| usize::from(chunk.iter().map(|&it| u8::from(it == byte)).sum::<u8>()))
            .sum(),
        _ => text.matches(pattern).count(),
    }
}

/// The matches that [`replace`] will find, and the length of its result.
#[inline]
pub fn measure_replacement(text: &str, old: &str, new: &str) -> (usize, usize) {
    let matches = count_matches(text, old);
    (matches, (text.len() - matches * old.len()).saturating_add(matches.saturating_mul(new.len())))
}

#[inline]
pub fn replace(text: &str, old: &str, new: &str, mut write: impl FnMut(&str)) {
    let mut between = "";
    for_each_part(text, old, |part| {
        write(core::mem::replace(&mut between, new));
        write(part);
    });
}

/// Whether a byte of a glob stands for itself.
#[inline(always)]
pub fn is_literal_in_glob(byte: u8) -> bool {
    !matches!(byte, b'*' | b'?' | b'\\')
}

/// Both are UTF-8.
#[inline]
pub fn glob(text: &[u8], pattern: &[u8]) -> bool {
    // Most texts are refused at their first byte, which is then worth no call.
    pattern.first().is_none_or(|&first| text.first() == Some(&first) || !is_literal_in_glob(first))
        && match_glob(text, pattern)
}

fn match_glob(mut text: &[u8], mut pattern: &[u8]) -> bool {
    let mut retry = None;
    loop {
        let same = text
            .iter()
            .zip(pattern)
            .take_while(|&(byte, literal)| byte == literal && is_literal_in_glob(*byte))
            .count();
        (text, pattern) = match (&text[same..], &pattern[same..]) {
            ([], []) | (_, [b'*']) => return true,
            (text, [b'*', after @ ..]) => *retry.insert((where_it_may_start(text, after), after)),
            (text @ [_, ..], [b'?', after @ ..]) => (after_first_scalar(text), after),
            ([byte, rest @ ..], [b'\\', quoted, after @ ..]) if byte == quoted => (rest, after),
            ([b'\\', rest @ ..], [b'\\']) => (rest, &[][..]),
            _ => match retry {
                Some((swallowed @ [_, ..], after)) => {
                    *retry.insert((where_it_may_start(after_first_scalar(swallowed), after), after))
                }
                _ => return false,
            },
        };
    }
}

/// The text from the first place that has the pattern's first byte, if that is a literal.
#[inline]
fn where_it_may_start<'t>(text: &'t [u8], pattern: &[u8]) -> &'t [u8] {
    match *pattern {
        [first, ..] if is_literal_in_glob(first) => {
            &text[text.iter().position(|&byte| byte == first).unwrap_or(text.len())..]
        }
        _ => text,
    }
}

#[inline]
fn after_first_scalar(text: &[u8]) -> &[u8] {
    &text[if text[0].is_ascii() { 1 } else { text[0].leading_ones() as usize }..]
}

/// The steps that reading a Float takes.
pub fn float_reading_steps(len: usize) -> usize {
    tariff::float(len.min(768), len)
}

/// Rust also reads `inf` and `NaN`, which are no numerals.
pub fn finite_float(text: &str) -> Option<f64> {
    text.parse().ok().filter(|float: &f64| float.is_finite())
}

pub fn scalar(code: i64) -> Option<char> {
    u32::try_from(code).ok().and_then(char::from_u32)
}

/// The steps that [`quote_as_json`] takes, and the most bytes that it writes.
pub fn json_quoting_cost(text: &str) -> (usize, usize) {
    (text.len() / 4, 2 + text.bytes().map(|byte| if byte < b' ' { 6 } else { 2 }).sum::<usize>())
}

pub fn quote_as_json(text: &str, out: &mut impl core::fmt::Write) -> core::fmt::Result {
    out.write_char('"')?;
    for scalar in text.chars() {
        match scalar {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(out, "{}", scalar.escape_default())?,
            ..' ' => write!(out, "\\u{:04x}", u32::from(scalar))?,
            _ => out.write_char(scalar)?,
        }
    }
    out.write_char('"')
}

/// The test that a pattern comes to and the bytes to test for, if it has no wildcard but a `*` at either end.
#[cfg(feature = "compiler")]
pub(crate) fn plain_glob(pattern: &[u8]) -> Option<(super::TextTest, Range<usize>)> {
    use super::TextTest::{Contains, EndsWith, Equal, StartsWith};
    const LONGEST: usize = 256;
    let (test, start, literal) = match pattern {
        [b'*', inside @ .., b'*'] => (Contains, 1, inside),
        [b'*', end @ ..] => (EndsWith, 1, end),
        [start @ .., b'*'] => (StartsWith, 0, start),
        whole => (Equal, 0, whole),
    };
    let is_plain = literal.len() <= LONGEST && literal.iter().all(|&byte| is_literal_in_glob(byte));
    is_plain.then_some((test, start..start + literal.len()))
}
