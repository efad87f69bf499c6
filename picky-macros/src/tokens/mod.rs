//! Rust tokens as Picky text.
//!
//! Rust splits `tree->stream` into four tokens. Their positions tell which ones touch, so the text can be written
//! out again and given to the same reader as a file. A table leads from each part of the text back to its token.

mod guess;
#[cfg(test)]
mod tests;

use std::ops::Range;

use picky_core::read::string_literal;
use proc_macro2::{Delimiter, Group, LineColumn, Spacing, Span, TokenStream, TokenTree};

/// A program's text, and the tokens that it came from.
#[derive(Default)]
pub struct Transcript {
    pub text: String,
    /// Whether most tokens had no position, as in rust-analyzer, so that the text may be wrong.
    pub is_guessed: bool,
    /// The bytes of `text` that each token became.
    pieces: Vec<(Range<usize>, Span)>,
    /// The Rust expression of each `@`, by its place in `text`.
    captures: Vec<(usize, TokenTree)>,
}

/// A token, with groups opened up.
struct Leaf {
    text: String,
    shape: Shape,
    span: Span,
    /// Where it starts and ends, if that is known.
    extent: Option<(LineColumn, LineColumn)>,
}

enum Shape {
    Word,
    Number,
    String,
    Mark(Spacing),
    Open,
    Close,
    Doc,
    Capture(TokenTree),
}

impl Transcript {
    pub fn of(tokens: impl IntoIterator<Item = TokenTree>) -> Self {
        let leaves = leaves(tokens);
        let placed = leaves.iter().filter(|leaf| leaf.extent.is_some()).count();
        let mut transcript = Self { is_guessed: 2 * placed < leaves.len(), ..Self::default() };
        let mut brackets = Vec::new();
        for (at, leaf) in leaves.iter().enumerate() {
            if at > 0 {
                transcript.text.push_str(separator(&leaves, at, brackets.last().copied()));
            }
            let start = transcript.text.len();
            transcript.text.push_str(&leaf.text);
            transcript.pieces.push((start..transcript.text.len(), leaf.span));
            match &leaf.shape {
                Shape::Open => brackets.push(leaf.text.as_str()),
                Shape::Close => _ = brackets.pop(),
                Shape::Capture(expression) => transcript.captures.push((start, expression.clone())),
                _ => {}
            }
        }
        transcript
    }

    /// The first and last tokens of some bytes of the text.
    pub fn tokens(&self, bytes: Range<usize>) -> Option<(Span, Span)> {
        let last = self.pieces.partition_point(|(piece, _)| piece.start < bytes.end.max(1)).checked_sub(1)?;
        let first = self.pieces.partition_point(|(piece, _)| piece.end <= bytes.start).min(last);
        Some((self.pieces[first].1, self.pieces[last].1))
    }

    /// The Rust expression of the capture that starts at this byte.
    pub fn capture(&self, start: usize) -> Option<&TokenTree> {
        self.captures.binary_search_by_key(&start, |capture| capture.0).ok().map(|at| &self.captures[at].1)
    }
}

fn separator(leaves: &[Leaf], at: usize, bracket: Option<&str>) -> &'static str {
    let (before, leaf) = (&leaves[at - 1], &leaves[at]);
    match (&before.shape, &leaf.shape, before.extent.zip(leaf.extent)) {
        (Shape::Doc, ..) | (_, Shape::Doc, _) => "\n",
        // Nothing may run into a capture's name, as that is Rust's.
        (Shape::Capture(_), _, _) if !matches!(leaf.shape, Shape::Close) && leaf.text != "." => " ",
        (Shape::Word | Shape::Number | Shape::Mark(_), Shape::Capture(_), _) => " ",
        (Shape::Mark(_), ..) if before.text == "'" => "",
        (.., Some(((_, end), (start, _)))) if end == start => "",
        (.., Some(((_, end), (start, _)))) if end.line != start.line => "\n",
        (.., None) if guess::touches(leaves, at, bracket) => "",
        _ => " ",
    }
}

/// Flattens without recursion, as the reader has yet to refuse nesting that is too deep.
fn leaves(tokens: impl IntoIterator<Item = TokenTree>) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    let mut open = vec![(tokens.into_iter().collect::<Vec<_>>().into_iter(), None)];
    while let Some((rest, _)) = open.last_mut() {
        match (rest.next(), rest.as_slice().first()) {
            (None, _) => leaves.extend(open.pop().and_then(|(_, close)| close)),
            (Some(TokenTree::Punct(mark)), Some(TokenTree::Group(group)))
                if mark.as_char() == '#' && doc(group).is_some() =>
            {
                leaves.push(Leaf::new(doc(group).unwrap_or_default(), Shape::Doc, mark.span()));
                rest.next();
            }
            (
                Some(TokenTree::Punct(mark)),
                Some(expression @ (TokenTree::Ident(_) | TokenTree::Group(_))),
            ) if mark.as_char() == '@' => {
                let name = if let TokenTree::Ident(name) = expression {
                    format!("@{name}")
                } else {
                    "@…".to_owned()
                };
                let mut leaf = Leaf::new(name, Shape::Capture(expression.clone()), expression.span());
                leaf.extent = extent(mark.span(), "@").map(|(start, _)| (start, expression.span().end()));
                leaves.push(leaf);
                rest.next();
            }
            (Some(TokenTree::Group(group)), _) => {
                let brackets = brackets(&group);
                leaves.extend(
                    brackets.map(|[open, _]| Leaf::new(open.to_string(), Shape::Open, group.span_open())),
                );
                let close =
                    brackets.map(|[_, close]| Leaf::new(close.to_string(), Shape::Close, group.span_close()));
                open.push((group.stream().into_iter().collect::<Vec<_>>().into_iter(), close));
            }
            (Some(token), _) => leaves.push(Leaf::atom(&token, leaves.last())),
        }
    }
    leaves
}

/// A `macro_rules!` fragment has none.
fn brackets(group: &Group) -> Option<[char; 2]> {
    match group.delimiter() {
        Delimiter::Brace => Some(['{', '}']),
        Delimiter::Parenthesis => Some(['(', ')']),
        Delimiter::Bracket => Some(['[', ']']),
        Delimiter::None => None,
    }
}

/// The tokens of a stream, with those of `macro_rules!` fragments in line.
pub fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let inline = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => flatten(group.stream()),
        other => vec![other],
    };
    stream.into_iter().flat_map(inline).collect()
}

/// The `///` lines that `[doc = "…"]` came from.
fn doc(attribute: &Group) -> Option<String> {
    let [TokenTree::Ident(name), _, TokenTree::Literal(text)] = &flatten(attribute.stream())[..] else {
        return None;
    };
    let text = string_literal(&text.to_string()).filter(|_| name == "doc")?.replace('\r', "");
    Some(
        text.split('\n')
            .map(|line| format!("/// {}", line.strip_prefix(' ').unwrap_or(line)))
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

/// A span that does not fit its token's text is no position: an editor or another macro made it up.
fn extent(span: Span, text: &str) -> Option<(LineColumn, LineColumn)> {
    let (start, end) = (span.start(), span.end());
    let is_measurable = text.is_ascii() && !text.contains('\n');
    let fits = if is_measurable {
        start.line == end.line && end.column == start.column + text.len()
    } else {
        start != end
    };
    fits.then_some((start, end))
}

impl Leaf {
    fn new(text: String, shape: Shape, span: Span) -> Self {
        let extent = if matches!(shape, Shape::Doc) { extent(span, "\n") } else { extent(span, &text) };
        Self { text, shape, span, extent }
    }

    fn atom(token: &TokenTree, before: Option<&Self>) -> Self {
        let text = token.to_string();
        let shape = match token {
            TokenTree::Punct(mark) => Shape::Mark(mark.spacing()),
            TokenTree::Literal(_) if text.ends_with(['"', '#']) => Shape::String,
            TokenTree::Literal(_) => Shape::Number,
            _ => Shape::Word,
        };
        let mut leaf = Self::new(text, shape, token.span());
        // The two tokens of `'a` share one span.
        if leaf.text == "'" || before.is_some_and(|before| before.text == "'") {
            leaf.extent = extent(token.span(), "\n");
        }
        leaf
    }
}
