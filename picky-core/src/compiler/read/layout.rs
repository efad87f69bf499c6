//! Guessing from the indentation where closing brackets are missing.

use super::lexer::{Lexer, Token};
use super::{Dialect, FormKind, Symbols};
use crate::compiler::diagnostic::{Diagnostics, Gap};
use crate::compiler::order::Arrange;
use crate::compiler::source::File;
use crate::compiler::vocabulary::{Bracket, Keyword};
use crate::runtime::error::Span;

/// Each gap takes a pass over the tokens, which are all kept.
const MOST_GAPS: usize = 32;
const MOST_TOKENS: usize = 100_000;

#[derive(Clone, Copy)]
enum Shape {
    Open(Bracket),
    Close(Bracket),
    Keyword,
    Atom,
}

#[derive(Clone, Copy)]
struct Mark {
    shape: Shape,
    span: Span,
    column: usize,
    /// The column of the first token of its line.
    indent: usize,
}

impl Mark {
    fn starts_line(self) -> bool {
        self.column == self.indent
    }
}

/// A list whose end has not been met.
struct Open {
    mark: Mark,
    bracket: Bracket,
    /// Whether it starts with a keyword, or with a name that ends its line. Its other lines may then be indented from
    /// the start of its first, and not from its bracket.
    may_hang: bool,
    first_item: usize,
    /// The first place where the layout has ended it, or a list in it of the same kind, and the text has not.
    suspect: Option<(usize, Gap)>,
}

/// The brackets that would balance a text, in order. There are none if closing brackets alone cannot.
pub(super) fn gaps(file: &File) -> Vec<Gap> {
    let Some(mut marks) = marks(file) else { return Vec::new() };
    let mut gaps = Vec::new();
    while gaps.len() <= MOST_GAPS {
        match balance(&marks) {
            Balance::Even => {
                gaps.arrange_by_key(|gap: &Gap| (gap.after.end, std::cmp::Reverse(gap.opener)));
                return gaps;
            }
            Balance::Missing(index, gap) => {
                marks.insert(
                    index,
                    Mark { shape: Shape::Close(gap.bracket), span: gap.after, column: 1, indent: 0 },
                );
                gaps.push(gap);
            }
            Balance::Surplus => break,
        }
    }
    Vec::new()
}

fn marks(file: &File) -> Option<Vec<Mark>> {
    let (mut symbols, mut ignored) = (Symbols::default(), Diagnostics::default());
    let mut lexer = Lexer::new(file, Dialect::File, &mut symbols, &mut ignored);
    let (mut marks, mut last_line, mut indent) = (Vec::new(), None, 0);
    while let Some((token, span)) = lexer.next() {
        let bytes = file.range(span);
        let shape = match token {
            Token::Comment => continue,
            Token::Unterminated => break,
            Token::Open(opener) => Shape::Open(opener.bracket()),
            Token::Close(bracket) => Shape::Close(bracket),
            Token::Atom(FormKind::Name(_)) if Keyword::named(&file.text[bytes.clone()]).is_some() => {
                Shape::Keyword
            }
            Token::Atom(_) | Token::Field(_) => Shape::Atom,
        };
        let (line, line_bytes) = file.line_at(bytes.start);
        let column = bytes.start - line_bytes.start;
        if last_line.replace(file.line_at(bytes.end).0) != Some(line) {
            indent = column;
        }
        marks.push(Mark { shape, span, column, indent });
        if marks.len() > MOST_TOKENS {
            return None;
        }
    }
    Some(marks)
}

enum Balance {
    Even,
    /// A bracket belongs before the mark at this index.
    Missing(usize, Gap),
    Surplus,
}

fn balance(marks: &[Mark]) -> Balance {
    let mut open: Vec<Open> = Vec::new();
    let gap = |list: &Open, index: usize| {
        (index, Gap { bracket: list.bracket, opener: list.mark.span, after: marks[index - 1].span })
    };
    let missing = |list: &Open, index: usize| {
        let (index, gap) = list.suspect.unwrap_or_else(|| gap(list, index));
        Balance::Missing(index, gap)
    };
    for (index, &mark) in marks.iter().enumerate() {
        if let Some(list) = open.last_mut() {
            if list.suspect.is_none() && list.is_ended_by(mark) {
                list.suspect = Some(gap(list, index));
            }
            list.may_hang = match marks[list.first_item].shape {
                Shape::Keyword => true,
                Shape::Atom => index == list.first_item || marks[list.first_item + 1].starts_line(),
                Shape::Open(_) | Shape::Close(_) => false,
            };
        }
        match mark.shape {
            Shape::Open(bracket) => {
                open.push(Open { mark, bracket, may_hang: true, first_item: index + 1, suspect: None })
            }
            Shape::Close(bracket) => {
                let Some(list) = open.pop() else { return Balance::Surplus };
                if list.bracket != bracket {
                    return missing(&list, index);
                }
                if let Some(outer) = open.last_mut().filter(|outer| outer.bracket == bracket) {
                    outer.suspect = outer.suspect.or(list.suspect);
                }
            }
            Shape::Keyword | Shape::Atom => {}
        }
    }
    open.last().map_or(Balance::Even, |list| missing(list, marks.len()))
}

impl Open {
    /// Whether a token starts a line too far left to be part of this list.
    fn is_ended_by(&self, next: Mark) -> bool {
        let is_outside = match next.shape {
            Shape::Close(_) => next.column < self.mark.indent,
            _ => next.column <= if self.may_hang { self.mark.indent } else { self.mark.column },
        };
        next.starts_line() && is_outside
    }
}
