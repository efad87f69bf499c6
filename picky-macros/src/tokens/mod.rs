//! Rust tokens as Picky text.
//!
//! Rust splits `tree->stream` into four tokens. Their positions tell which ones touch, so the text can be written
//! out again and given to the same reader as a file. A table leads from each part of the text back to its token.

mod editor;
mod guess;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::ops::Range;

use proc_macro2::{Delimiter, Group, LineColumn, Spacing, Span, TokenStream, TokenTree};
use syn::Lit;

/// A program's text, and the tokens that it came from.
#[derive(Default)]
pub struct Transcript {
    pub text: String,
    /// Whether most tokens had no position from rustc, so that an editor may be asking, and an error may be false.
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
    /// Whether its span should be just as long as its text.
    is_measurable: bool,
    extent: OnceCell<Option<(LineColumn, LineColumn)>>,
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
        let sample = leaves.iter().step_by(1 + leaves.len() / 32);
        let is_guessed = sample
            .map(|leaf| if leaf.fitting(leaf.span.start(), leaf.span.end()).is_some() { -1 } else { 1 })
            .sum::<i32>()
            > 0;
        let mut transcript = Self { is_guessed, ..Self::default() };
        // The reader skips to the end of the line after a `;`.
        let needs_lines = leaves.iter().any(|leaf| leaf.text == ";");
        let mut brackets = Vec::new();
        for (at, leaf) in leaves.iter().enumerate() {
            if at > 0 {
                transcript.text.push_str(separator(&leaves, at, brackets.last().copied(), needs_lines));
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

    /// No tokens, for the file that `path` names. An editor would go on showing an error after the file is mended.
    pub fn of_file(path: Span) -> Self {
        Self { is_guessed: path.start() == path.end(), ..Self::default() }
    }

    /// The first and last tokens of some bytes of the text.
    pub fn tokens(&self, bytes: Range<usize>) -> Option<(Span, Span)> {
        let last = self.pieces.partition_point(|(piece, _)| piece.start < bytes.end.max(1)).checked_sub(1)?;
        let first = self.pieces.partition_point(|(piece, _)| piece.end <= bytes.start).min(last);
        Some((self.pieces[first].1, self.pieces[last].1))
    }

    /// Each token that may start a form.
    pub fn starts(&self) -> impl Iterator<Item = picky_core::runtime::error::Span> {
        let pieces =
            self.pieces.iter().filter(|(bytes, _)| !self.text[bytes.clone()].starts_with(['}', ')', ']']));
        pieces.map(|(bytes, _)| picky_core::runtime::error::Span {
            start: bytes.start as u32,
            end: bytes.end as u32,
        })
    }

    /// The Rust expression of the capture that starts at this byte.
    pub fn capture(&self, start: usize) -> Option<&TokenTree> {
        self.captures.binary_search_by_key(&start, |capture| capture.0).ok().map(|at| &self.captures[at].1)
    }
}

/// Asking rustc for a position is slow, so it is done only where the answer could change the meaning.
fn separator(leaves: &[Leaf], at: usize, bracket: Option<&str>, needs_lines: bool) -> &'static str {
    let (before, leaf) = (&leaves[at - 1], &leaves[at]);
    let gap = || Some((before.extent()?.1, leaf.extent()?.0));
    match (&before.shape, &leaf.shape) {
        (Shape::Doc, _) | (_, Shape::Doc) => "\n",
        _ if needs_lines && gap().is_some_and(|(end, start)| end.line != start.line) => "\n",
        (Shape::Open, _) | (_, Shape::Close) => "",
        // Nothing may run into a capture's name, as that is Rust's.
        (Shape::Capture(_), _) if leaf.text != "." => " ",
        (_, Shape::Capture(_)) => " ",
        _ if before.text == "'" => "",
        _ if !matches!(before.shape, Shape::Mark(_))
            && !matches!(leaf.shape, Shape::Mark(_))
            && leaf.text != "(" =>
        {
            " "
        }
        _ if gap().map_or_else(|| guess::touches(leaves, at, bracket), |(end, start)| end == start) => "",
        _ => " ",
    }
}

/// Flattens without recursion, as the reader has yet to refuse nesting that is too deep.
fn leaves(tokens: impl IntoIterator<Item = TokenTree>) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    let mut open = vec![(without_inner_docs(tokens).into_iter(), None)];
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
                leaves.push(Leaf::new(name, Shape::Capture(expression.clone()), expression.span()));
                rest.next();
            }
            (Some(TokenTree::Group(group)), _) => {
                let brackets = brackets(&group);
                leaves.extend(
                    brackets.map(|[open, _]| Leaf::new(open.to_string(), Shape::Open, group.span_open())),
                );
                let close =
                    brackets.map(|[_, close]| Leaf::new(close.to_string(), Shape::Close, group.span_close()));
                open.push((without_inner_docs(group.stream()).into_iter(), close));
            }
            (Some(token), _) => leaves.push(Leaf::atom(&token, leaves.last())),
        }
    }
    leaves
}

/// Drops the `#![doc = "…"]` that Rust makes of each `//!` and `/*! */`, which are plain comments to Picky.
pub fn without_inner_docs(tokens: impl IntoIterator<Item = TokenTree>) -> Vec<TokenTree> {
    let mut kept = Vec::new();
    for token in tokens {
        match (&kept[..], &token) {
            ([.., hash, bang], TokenTree::Group(group))
                if is_mark(bang, '!') && is_mark(hash, '#') && doc(group).is_some() =>
            {
                kept.truncate(kept.len() - 2);
            }
            _ => kept.push(token),
        }
    }
    kept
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

pub fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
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
    let Lit::Str(text) = (name == "doc").then(|| Lit::new(text.clone()))? else { return None };
    let text = text.value().replace('\r', "");
    Some(
        text.split('\n')
            .map(|line| format!("/// {}", line.strip_prefix(' ').unwrap_or(line)))
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

impl Leaf {
    fn new(text: String, shape: Shape, span: Span) -> Self {
        let is_measurable =
            text.is_ascii() && !text.contains('\n') && !matches!(shape, Shape::Doc | Shape::Capture(_));
        Self { text, shape, span, is_measurable, extent: OnceCell::new() }
    }

    fn atom(token: &TokenTree, before: Option<&Self>) -> Self {
        let (text, shape) = match token {
            TokenTree::Punct(mark) => (mark.as_char().into(), Shape::Mark(mark.spacing())),
            TokenTree::Literal(literal) => {
                let text = literal.to_string();
                let shape = if text.ends_with(['"', '#']) { Shape::String } else { Shape::Number };
                (text, shape)
            }
            word => (word.to_string(), Shape::Word),
        };
        let mut leaf = Self::new(text, shape, token.span());
        // The two tokens of `'a` share one span.
        leaf.is_measurable &= leaf.text != "'" && before.is_none_or(|before| before.text != "'");
        leaf
    }

    /// Where it starts and ends.
    fn extent(&self) -> Option<(LineColumn, LineColumn)> {
        *self.extent.get_or_init(|| {
            self.fitting(self.span.start(), self.span.end()).or_else(|| {
                let bytes = editor::bytes(&format!("{:?}", self.span))?;
                let [start, end] = [bytes.start, bytes.end].map(|column| LineColumn { line: 0, column });
                self.fitting(start, end)
            })
        })
    }

    /// A span that does not fit the text is no position: an editor or a macro made it up.
    fn fitting(&self, start: LineColumn, end: LineColumn) -> Option<(LineColumn, LineColumn)> {
        let fits = start.line == end.line && end.column == start.column + self.text.len();
        (if self.is_measurable { fits } else { start != end }).then_some((start, end))
    }
}
