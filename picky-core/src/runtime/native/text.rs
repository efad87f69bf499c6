//! The functions on Strings.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use core::fmt::Write;

use super::{Counted, Gathering, List, Piece, Plain, Run};

use crate::runtime::tariff;
use crate::runtime::values::spec::{Shown, Spec};
use crate::runtime::values::{TextTest, strings};

#[inline(always)]
pub fn test_text(run: &mut Run<'_>, test: TextTest, subject: &str, other: &str) -> Option<bool> {
    if subject.len() < other.len() || (test == TextTest::Equal && subject.len() != other.len()) {
        return Some(false);
    }
    run.charge(test.steps(subject.len(), other.len())).map(|()| test.holds(subject, other))
}

#[inline]
pub fn string_append<'h>(run: &mut Run<'h>, pieces: &[&str]) -> Option<&'h str> {
    let len = pieces.iter().try_fold(0, |len: usize, piece| len.checked_add(piece.len()))?;
    run.exceed(len)?;
    let mut joined = run.string(len)?;
    pieces.iter().for_each(|piece| joined.push_str(piece));
    Some(joined.into_bump_str())
}

#[inline(always)]
fn test_pieces(run: &mut Run<'_>, test: TextTest, texts: &[&str]) -> Option<bool> {
    let (subject, pieces) = texts.split_first()?;
    if !test.is_possible(subject.len(), pieces.iter().map(|piece| piece.len()).sum()) {
        return Some(false);
    }
    let mut rest = subject.as_bytes();
    for piece in pieces {
        run.charge(tariff::compare(piece.len()))?;
        let Some(after) = rest.strip_prefix(piece.as_bytes()) else { return Some(false) };
        rest = after;
    }
    Some(true)
}

#[inline(always)]
pub fn equals_pieces(run: &mut Run<'_>, texts: &[&str]) -> Option<bool> {
    test_pieces(run, TextTest::Equal, texts)
}

#[inline(always)]
pub fn starts_with_pieces(run: &mut Run<'_>, texts: &[&str]) -> Option<bool> {
    test_pieces(run, TextTest::StartsWith, texts)
}

#[inline(always)]
pub fn first_part<'h>(run: &mut Run<'h>, text: &'h str, separator: &str) -> Option<&'h str> {
    run.scan(text).and(run.scan(separator)).map(|()| strings::first_part(text, separator))
}

#[inline]
pub fn string_length(run: &mut Run<'_>, text: &str) -> Option<i64> {
    run.exceed(text.len()).map(|()| text.chars().count() as i64)
}

#[inline]
pub fn glob(run: &mut Run<'_>, text: &str, pattern: &str) -> Option<bool> {
    run.charge(tariff::glob(text.len(), pattern.len()))
        .map(|()| strings::glob(text.as_bytes(), pattern.as_bytes()))
}

#[inline]
pub fn substring<'h>(run: &mut Run<'h>, text: &'h str, from: i64, to: i64) -> Option<&'h str> {
    let part = usize::try_from(from).ok()?..usize::try_from(to).ok()?;
    run.exceed(part.end.min(text.len()))?;
    strings::substring(text, part)
}

#[inline]
pub fn split<'h>(run: &mut Run<'h>, text: &'h str, separator: &str) -> Option<List<'h, &'h str>> {
    run.scan(text).and(run.scan(separator))?;
    let most = strings::count_matches(text, separator) + 1;
    run.charge(most)?;
    let (parts, mut len) = (run.filled(most, "")?, 0);
    strings::split(text, separator, |part| {
        parts[len] = part;
        len += 1;
    });
    Some(List::Slice(&parts[..len], None))
}

pub fn join<'h>(run: &mut Run<'h>, list: List<'h, &'h str>, separator: &str) -> Option<&'h str> {
    let (mut parts, mut len) = (Gathering::expecting(list.count()), 0_usize);
    list.each(run, |part, run| {
        len = len.checked_add(part.len() + separator.len())?;
        parts.push(part, run)
    })?;
    run.charge(len.saturating_sub(separator.len()) / 16)?;
    let mut joined = run.string(len)?;
    for (at, part) in parts.into_slice().iter().enumerate() {
        joined.push_str(if at == 0 { "" } else { separator });
        joined.push_str(part);
    }
    Some(joined.into_bump_str())
}

#[inline]
pub fn replace<'h>(run: &mut Run<'h>, text: &'h str, old: &str, new: &str) -> Option<&'h str> {
    run.scan(text).and(run.scan(old))?;
    if let (&[old], &[new]) = (old.as_bytes(), new.as_bytes()) {
        let bytes = run.filled(text.len(), 0)?;
        bytes.iter_mut().zip(text.bytes()).for_each(|(to, byte)| *to = if byte == old { new } else { byte });
        return str::from_utf8(bytes).ok();
    }
    let (matches, len) = strings::measure_replacement(text, old, new);
    run.charge(matches + len / 16)?;
    let mut replaced = run.string(len)?;
    strings::replace(text, old, new, |piece| replaced.push_str(piece));
    Some(replaced.into_bump_str())
}

#[inline]
pub fn trim<'h>(run: &mut Run<'h>, text: &'h str) -> Option<&'h str> {
    run.scan(text).map(|()| text.trim())
}

#[inline]
pub fn upcase<'h>(run: &mut Run<'h>, text: &'h str) -> Option<&'h str> {
    recase(run, text, str::make_ascii_uppercase, str::to_uppercase)
}

#[inline]
pub fn downcase<'h>(run: &mut Run<'h>, text: &'h str) -> Option<&'h str> {
    recase(run, text, str::make_ascii_lowercase, str::to_lowercase)
}

#[inline(always)]
fn recase<'h>(
    run: &mut Run<'h>,
    text: &str,
    ascii: fn(&mut str),
    other: fn(&str) -> alloc::string::String,
) -> Option<&'h str> {
    run.scan(text)?;
    if !text.is_ascii() {
        run.charge(text.len() / 2).and(run.take(3 * text.len()))?;
        return run.copy(&other(text));
    }
    let mut copy = run.string(text.len())?;
    copy.push_str(text);
    ascii(&mut copy);
    Some(copy.into_bump_str())
}

#[inline]
pub fn number_to_string<'h>(run: &mut Run<'h>, number: i64) -> Option<&'h str> {
    run.copy(strings::decimal(number, &mut [0; 20]))
}

#[inline]
pub fn string_to_number(run: &mut Run<'_>, text: &str) -> Option<Option<i64>> {
    run.scan(text).map(|()| text.parse().ok())
}

pub fn codes_to_string<'h>(run: &mut Run<'h>, codes: List<'h, i64>) -> Option<Option<&'h str>> {
    let (mut text, mut is_valid) = (run.string(codes.count().checked_mul(4)?)?, true);
    codes.each(run, |code, _| {
        let scalar = strings::scalar(code);
        is_valid &= scalar.is_some();
        text.extend(scalar);
        Some(())
    })?;
    Some(is_valid.then(|| text.into_bump_str()))
}

#[inline(always)]
pub fn error<T>(_: &mut Run<'_>, _: &str) -> Option<T> {
    None
}

/// A value as `format` shows it.
#[inline]
pub fn show<'h, T: Plain<'h>>(run: &mut Run<'h>, value: T) -> Option<&'h str> {
    let (mut printed, mut bare, mut gap) = (None, None, "");
    value.walk(run, &mut |piece, run: &mut Run<'h>| {
        match (&printed, piece) {
            (None, Piece::Text(text)) => bare = Some(text),
            (None, Piece::Number(number)) => bare = Some(number_to_string(run, number)?),
            (None, Piece::Extended(extension, packed)) => {
                run.charge(4)?;
                bare = Some(run.copy(&extension.bare(packed))?);
            }
            (None, Piece::Json(json)) => json.write(printed.insert(run.string(0)?), run)?,
            (None, _) => print(piece, printed.insert(run.string(0)?), &mut gap, run)?,
            (Some(_), _) => print(piece, printed.as_mut()?, &mut gap, run)?,
        }
        Some(())
    })?;
    bare.or(printed.map(|printed| printed.into_bump_str()))
}

/// A value as `format` shows it by a spec, which is packed in a Number.
#[inline]
pub fn show_as<'h, T: Plain<'h>>(run: &mut Run<'h>, value: T, spec: i64) -> Option<&'h str> {
    let mut first = None;
    // The first piece tells a number from anything else, so the walk stops there.
    value.walk(run, &mut |piece, _: &mut Run<'h>| {
        first = Some(piece);
        None
    });
    let number = match first? {
        Piece::Number(number) => Some(Shown::Number(number)),
        Piece::Float(float) => Some(Shown::Float(float)),
        Piece::Extended(extension, packed) => Shown::of_extended((extension, packed)),
        _ => None,
    };
    let shown = number.or_else(|| show(run, value).map(Shown::Text))?;
    let spec = Spec::unpack(spec);
    let (steps, most) = spec.cost(shown);
    run.charge(steps + tariff::pass(most))?;
    let mut out = run.string(most)?;
    spec.write(shown, &mut out).ok()?;
    Some(out.into_bump_str())
}

/// `gap` is what goes before the next piece, unless that is the end of something.
fn print<'h>(piece: Piece<'h>, out: &mut impl Write, gap: &mut &str, run: &mut Run<'h>) -> Option<()> {
    let (steps, most) = match piece {
        Piece::Text(text) => (strings::quoting_steps(text), strings::quoted_len(text)),
        Piece::Open(name) | Piece::Label(name) => (name.len() / 16, name.len()),
        Piece::Extended(extension, packed) => {
            (extension.most_bytes(packed) / 8, extension.most_bytes(packed))
        }
        Piece::Float(_) => (strings::FLOAT_STEPS, 32),
        _ => (0, 20),
    };
    // The string doubles as it grows, and leaves its old bytes behind.
    run.charge(1 + steps).and(run.take(4 * (most + 3)))?;
    let before = core::mem::replace(gap, " ");
    let written = match piece {
        Piece::Number(number) => write!(out, "{before}{number}"),
        Piece::Float(float) => write!(out, "{before}{float:?}"),
        Piece::Boolean(boolean) => write!(out, "{before}{boolean}"),
        Piece::Text(text) => write!(out, "{before}{text:?}"),
        Piece::Extended(extension, packed) => {
            out.write_str(before).and_then(|()| extension.print(packed, out))
        }
        Piece::Json(json) => {
            write!(out, "{before}<json ").ok()?;
            json.write(out, run).map(|()| out.write_char('>'))?
        }
        Piece::Open(name) => write!(out, "{before}{{{name}"),
        Piece::Label(label) => write!(out, "{before}{label}:"),
        Piece::Close => out.write_char('}'),
    };
    written.ok()
}
