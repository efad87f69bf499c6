//! Numbers and strings, spelled as Rust spells them.

use std::num::IntErrorKind;
use std::ops::Range;

use super::Literal;
use crate::compiler::diagnostic::ReadMistake;

/// Reads a word that starts with a digit, perhaps after a sign.
pub(crate) fn number(word: &str) -> Result<Literal, ReadMistake> {
    if let Ok(decimal) = word.parse() {
        return Ok(Literal::Integer(decimal));
    }
    let plain = word.replace('_', "");
    let (sign, unsigned) = plain.split_at(usize::from(plain.starts_with(['-', '+'])));
    let (radix, digits) = match unsigned.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, unsigned),
    };
    if digits.chars().all(|digit| digit.is_digit(radix)) {
        if radix == 10 && plain.parse::<i64>().is_err() {
            let nearest = plain.parse().ok().filter(|nearest: &f64| nearest.is_finite());
            return nearest.map(Literal::Huge).ok_or(ReadMistake::NumberOutOfRange);
        }
        let magnitude = i128::from_str_radix(digits, radix).map_err(|error| match error.kind() {
            IntErrorKind::PosOverflow => ReadMistake::NumberOutOfRange,
            _ => ReadMistake::BadNumber(word.to_owned()),
        })?;
        let value = if sign == "-" { -magnitude } else { magnitude };
        return i64::try_from(value).map(Literal::Integer).map_err(|_| ReadMistake::NumberOutOfRange);
    }
    match plain.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(Literal::Float(value)),
        Ok(_) => Err(ReadMistake::FloatOutOfRange),
        Err(_) => Err(ReadMistake::BadNumber(word.to_owned())),
    }
}

/// Replaces the escapes in the text between a string's quotes. The error is the bytes of a bad escape.
pub(crate) fn unescape(body: &str) -> Result<String, Range<usize>> {
    let mut text = String::with_capacity(body.len());
    let mut rest = body;
    while let Some((before, escape)) = rest.split_once('\\') {
        text.push_str(before);
        if escape.starts_with('\n') {
            rest = escape.trim_start_matches([' ', '\t', '\n']);
            continue;
        }
        let start = body.len() - escape.len();
        let bad = || start - 1..start + escape.chars().next().map_or(0, char::len_utf8);
        let (character, after) = escaped(escape).ok_or_else(bad)?;
        text.push(character);
        rest = after;
    }
    text.push_str(rest);
    Ok(text)
}

/// Reads what follows a backslash.
fn escaped(escape: &str) -> Option<(char, &str)> {
    let hexadecimal = |digits: &str| {
        let valid = digits.len() <= 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        u32::from_str_radix(digits, 16).ok().filter(|_| valid).and_then(char::from_u32)
    };
    let (letter, rest) = escape.split_at_checked(1)?;
    match letter {
        "n" => Some(('\n', rest)),
        "r" => Some(('\r', rest)),
        "t" => Some(('\t', rest)),
        "0" => Some(('\0', rest)),
        "\\" | "\"" | "'" => Some((letter.chars().next()?, rest)),
        "x" => {
            let (digits, rest) = rest.split_at_checked(2)?;
            Some((hexadecimal(digits).filter(char::is_ascii)?, rest))
        }
        "u" => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            Some((hexadecimal(&digits.replace('_', ""))?, rest))
        }
        _ => None,
    }
}

/// The text of a whole string literal, plain or raw.
pub fn string_literal(literal: &str) -> Option<String> {
    let quoted = |text: &'_ str| Some(text.strip_prefix('"')?.strip_suffix('"')?.to_owned());
    match literal.strip_prefix('r') {
        Some(raw) => quoted(raw.trim_matches('#')),
        None => unescape(&quoted(literal)?).ok(),
    }
}
