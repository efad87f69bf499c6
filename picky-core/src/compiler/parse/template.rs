//! The template of a `format`.

use crate::compiler::diagnostic::{ParseMistake, quote_name};
use crate::runtime::values::spec::{Alignment, Radix, Spec};

/// A part of a template.
pub(crate) enum Piece<'a> {
    Text(&'a str),
    Hole(Hole<'a>),
}

/// `{}`, `{name}` or `{name.field}`, perhaps with `:spec` before the closing brace.
pub(crate) struct Hole<'a> {
    /// With its braces.
    pub written: &'a str,
    /// Without one, it takes the next value.
    pub path: Option<&'a str>,
    pub spec: Option<Spec>,
}

/// Splits a template at its holes.
pub(crate) fn pieces(template: &str) -> Result<Vec<Piece<'_>>, ParseMistake> {
    let mut pieces = Vec::new();
    let mut rest = template;
    while let Some(at) = rest.find(['{', '}']) {
        let (text, braces) = rest.split_at(at);
        if braces.starts_with("{{") || braces.starts_with("}}") {
            pieces.push(Piece::Text(&rest[..=at]));
            rest = &braces[2..];
            continue;
        }
        let hole = hole(braces)?;
        rest = &braces[hole.written.len()..];
        pieces.extend([Piece::Text(text), Piece::Hole(hole)]);
    }
    pieces.push(Piece::Text(rest));
    pieces.retain(|piece| !matches!(piece, Piece::Text("")));
    Ok(pieces)
}

/// The hole that a text starts with.
fn hole(text: &str) -> Result<Hole<'_>, ParseMistake> {
    const STRAY: ParseMistake = ParseMistake::TemplateBrace('{');
    let inside = text.strip_prefix('{').ok_or(ParseMistake::TemplateBrace('}'))?;
    let (path, rest) = inside.split_at(inside.find([':', '}']).ok_or(STRAY)?);
    let path = Some(path).filter(|path| !path.is_empty());
    if !path.is_none_or(is_path) {
        return Err(STRAY);
    }
    let ending_before = |after: &str| &text[..text.len() - after.len()];
    let Some(rest) = rest.strip_prefix(':') else {
        return Ok(Hole { written: ending_before(&rest[1..]), path, spec: None });
    };
    // The fill comes off first, as it may be a brace.
    let (fill, alignment, rest) = padding(rest);
    let (rest, after) = rest.split_once('}').ok_or(STRAY)?;
    let written = ending_before(after);
    let spec =
        Spec { fill, alignment, ..spec(rest).ok_or_else(|| ParseMistake::SpecShape(quote_name(written)))? };
    if spec.width.max(spec.precision.unwrap_or(0)) > Spec::LONGEST {
        return Err(ParseMistake::SpecTooWide(quote_name(written)));
    }
    Ok(Hole { written, path, spec: Some(spec) })
}

fn is_path(path: &str) -> bool {
    let is_odd = |c: char| c.is_whitespace() || "{[()]\";,".contains(c);
    path.split('.').all(|name| !name.is_empty() && !name.contains(is_odd)) && path.split('.').count() <= 16
}

/// The fill and the alignment that a spec starts with, and the rest.
fn padding(text: &str) -> (char, Option<Alignment>, &str) {
    let alignment = |mark: Option<char>| match mark? {
        '<' => Some(Alignment::Left),
        '^' => Some(Alignment::Centre),
        '>' => Some(Alignment::Right),
        _ => None,
    };
    let mut marks = text.chars();
    match (marks.next(), alignment(marks.next())) {
        (Some(fill), alignment @ Some(_)) => (fill, alignment, marks.as_str()),
        (first, _) => alignment(first).map_or((' ', None, text), |it| (' ', Some(it), &text[1..])),
    }
}

/// What follows the alignment.
fn spec(mut text: &str) -> Option<Spec> {
    let has_plus = take(&mut text, '+');
    // As in Rust, `-` asks for what happens anyway.
    if !has_plus {
        take(&mut text, '-');
    }
    let (has_prefix, has_zeros) = (take(&mut text, '#'), take(&mut text, '0'));
    let width = count(&mut text).unwrap_or(0);
    let precision = if take(&mut text, '.') { Some(count(&mut text)?) } else { None };
    let radix = match text {
        "" => None,
        "b" => Some(Radix::Binary),
        "o" => Some(Radix::Octal),
        "x" => Some(Radix::Hex),
        "X" => Some(Radix::CapitalHex),
        _ => return None,
    };
    Some(Spec { fill: ' ', alignment: None, has_plus, has_prefix, has_zeros, width, precision, radix })
}

fn take(text: &mut &str, mark: char) -> bool {
    text.strip_prefix(mark).map(|rest| *text = rest).is_some()
}

fn count(text: &mut &str) -> Option<u32> {
    let digits;
    (digits, *text) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
}

/// Where the inside of each hole starts in a string literal as it is written, with its quotes and escapes.
pub(crate) fn hole_starts(literal: &str) -> impl Iterator<Item = usize> {
    let (bytes, mut at) = (literal.as_bytes(), 0);
    let is_raw = literal.starts_with('r');
    std::iter::from_fn(move || {
        loop {
            at += match bytes.get(at..)? {
                [] => return None,
                [b'\\', b'u', b'{', ..] if !is_raw => 3,
                [b'\\', ..] if !is_raw => 2,
                [b'{', b'{', ..] => 2,
                // A fill.
                [b':', b'{', b'<' | b'^' | b'>', ..] => 3,
                [b'{', ..] => break,
                _ => 1,
            };
        }
        at += 1;
        Some(at)
    })
}
