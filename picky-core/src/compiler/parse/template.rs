//! The template of a `format`.

/// A part of a template.
pub(crate) enum Piece<'a> {
    Text(&'a str),
    /// `{}`
    Next,
    /// `{name}`, or `{name.field}`.
    Named(&'a str),
}

/// Splits a template at its holes. The error is a brace that opens or closes no hole.
pub(crate) fn pieces(template: &str) -> Result<Vec<Piece<'_>>, char> {
    let is_path = |hole: &str| {
        let is_odd = |c: char| c.is_whitespace() || "{[()]\":;,".contains(c);
        hole.split('.').all(|name| !name.is_empty() && !name.contains(is_odd))
            && hole.split('.').count() <= 16
    };
    let mut pieces = Vec::new();
    let mut rest = template;
    while let Some(at) = rest.find(['{', '}']) {
        let (text, braces) = rest.split_at(at);
        if braces.starts_with("{{") || braces.starts_with("}}") {
            pieces.push(Piece::Text(&rest[..=at]));
            rest = &braces[2..];
            continue;
        }
        let (hole, after) = braces.strip_prefix('{').ok_or('}')?.split_once('}').ok_or('{')?;
        let hole = match hole {
            "" => Piece::Next,
            path if is_path(path) => Piece::Named(path),
            _ => return Err('{'),
        };
        pieces.extend([Piece::Text(text), hole]);
        rest = after;
    }
    pieces.push(Piece::Text(rest));
    pieces.retain(|piece| !matches!(piece, Piece::Text("")));
    Ok(pieces)
}
