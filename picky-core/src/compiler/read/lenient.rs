//! Reading a text whose brackets do not balance, so that an editor can still say something of it.

use super::lexer::{Lexer, Token};
use super::{Dialect, Form, FormKind, Forms, Symbols, Tree, layout};
use crate::compiler::diagnostic::Diagnostics;
use crate::compiler::source::File;
use crate::runtime::error::Span;

/// Reads a file that [`read`](super::read) has refused. A list with no closing bracket ends with its last token.
///
/// Returns `None` only if it nests too deeply.
pub(crate) fn read_leniently(file: &File, max_nesting: usize, symbols: &mut Symbols) -> Option<Forms> {
    let mut gaps = layout::gaps(file).into_iter().peekable();
    let mut reported = Diagnostics::default();
    let mut lexer = Lexer::new(file, Dialect::File, symbols, &mut reported);
    let mut tree = Tree { forms: Vec::new(), open: Vec::new(), last_height: 0 };
    let (mut comments, mut last) = (Vec::new(), Span::default());
    while let Some((token, span)) = lexer.next() {
        match token {
            Token::Comment => {
                comments.push(span);
                continue;
            }
            Token::Unterminated => tree.push(Form { kind: FormKind::Invalid, span }, 0),
            Token::Atom(kind) => tree.push(Form { kind, span }, 0),
            Token::Field(symbol) => tree.select(symbol, span),
            Token::Open(opener) => tree.open(opener, span),
            Token::Close(_) => tree.close_any(span),
        }
        if tree.open.len() + tree.last_height > max_nesting {
            return None;
        }
        while gaps.next_if(|gap| gap.after == span).is_some() {
            tree.close_any(span);
        }
        last = span;
    }
    while !tree.open.is_empty() {
        tree.close_any(last);
    }
    Some(Forms { forms: tree.forms, comments })
}

impl Tree {
    fn close_any(&mut self, span: Span) {
        if let Some(list) = self.open.last() {
            let _ = self.close(list.opener.bracket(), span);
        }
    }
}
